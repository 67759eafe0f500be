//! Short cells as one number each, from which whole numbers, ISO dates and names are read without a
//! branch for each byte.

/// A text's first 16 bytes from the lowest up, and its length. The bytes past that mean nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    bytes: u128,
    pub(crate) length: usize,
}

impl Packed {
    /// Bytes that were copied into room of a fixed size would have to be waited for.
    #[inline]
    pub(crate) fn of(text: &str) -> Option<Self> {
        let (bytes, length) = (text.as_bytes(), text.len());
        let (first, rest) = match bytes.split_first_chunk() {
            Some((first, rest)) => (Some(u64::from_le_bytes(*first)), rest),
            None => (None, bytes),
        };
        let rest = (length <= 16).then_some(rest)?.iter();
        let rest = u128::from(rest.rfold(0, |all: u64, &byte| all << 8 | u64::from(byte)));
        Some(Self { bytes: first.map_or(rest, |first| rest << 64 | u128::from(first)), length })
    }

    /// The text of this length with which some bytes start, if they are 16 or more.
    #[inline(always)]
    pub(super) fn at_start_of((bytes, length): (&[u8], usize)) -> Option<Self> {
        Some(Self { bytes: u128::from_le_bytes(*bytes.first_chunk()?), length })
    }

    /// A number that no other text has, if it is at most 15 bytes long.
    #[inline(always)]
    pub(crate) fn key(self) -> Option<u128> {
        const MASKS: [u128; 16] = {
            let (mut masks, mut length) = ([0; 16], 0);
            while length < 16 {
                masks[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            masks
        };
        Some(self.bytes & MASKS.get(self.length)? | (self.length as u128) << 120)
    }
}

/// Eight times the byte 1.
const ONES: u64 = u64::MAX / 255;

/// A cell of one to eight digits.
#[inline(always)]
pub(crate) fn whole_number(cell: Packed) -> Option<i32> {
    let length = Some(cell.length).filter(|length| (1..=8).contains(length))?;
    eight_digits((cell.bytes as u64 ^ (ONES * u64::from(b'0'))) << (8 * (8 - length)))
}

/// A cell such as `2024-12-31`, as the number 20241231.
#[inline(always)]
pub(crate) fn iso_date(cell: Packed) -> Option<i32> {
    let ([a, b, c, d, b'-', e, f, b'-', g, h, ..], 10) = (cell.bytes.to_le_bytes(), cell.length)
    else {
        return None;
    };
    eight_digits(u64::from_le_bytes([a, b, c, d, e, f, g, h]) ^ (ONES * u64::from(b'0')))
}

/// The number whose digits are these bytes, lowest byte first, if each is below 10.
#[inline(always)]
fn eight_digits(bytes: u64) -> Option<i32> {
    let join = |parts: u64, scale: u64, bits: u32| parts.wrapping_mul(scale << bits | 1) >> bits;
    let pairs = join(bytes, 10, 8) & 0x00ff_00ff_00ff_00ff;
    let fours = join(pairs, 100, 16) & 0x0000_ffff_0000_ffff;
    let too_large = (bytes | bytes.wrapping_add(ONES * (128 - 10))) & (ONES * 128);
    (too_large == 0).then_some(join(fours, 10_000, 32) as i32)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 5000, ..Default::default() })]

        #[test]
        fn only_digits_are_a_whole_number(text in "[0-9]{0,9}[/: .é\0+-]?[0-9]{0,3}") {
            let is_short = text.len() <= 8 && text.bytes().all(|byte| byte.is_ascii_digit());
            let expected = text.parse().ok().filter(|_| is_short);
            prop_assert_eq!(whole_number(Packed::of(&text).unwrap()), expected);
        }

        #[test]
        fn only_the_iso_form_is_a_date(text in "[0-9:]{4}[-/][0-9]{1,2}-[0-9/]{2}[0\0]?") {
            let parts: Vec<_> = text.split('-').collect();
            let is_iso = parts.iter().map(|part| part.len()).eq([4, 2, 2]);
            let expected = parts.concat().parse().ok().filter(|_| is_iso);
            prop_assert_eq!(iso_date(Packed::of(&text).unwrap()), expected);
        }
    }
}
