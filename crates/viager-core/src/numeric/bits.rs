//! Small sets of numbers, as the bits of one integer.

/// The numbers of the bits that are set, lowest first.
#[inline(always)]
pub(crate) fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = u8> {
    let mut left = bits.into();
    core::iter::from_fn(move || {
        let lowest = (left != 0).then_some(left.trailing_zeros() as u8)?;
        left &= left - 1;
        Some(lowest)
    })
}
