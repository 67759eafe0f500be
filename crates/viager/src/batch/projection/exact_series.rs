//! Sums of many series of numbers, place by place, that do not depend on the order of the series.
//!
//! Each number is cut into three digits of 32 bits, and digits of one weight are added as integers. The
//! weights go by the largest number of its own series, of which at least 64 bits are kept.

use crate::Total;
use crate::problem::Outcome;

const DIGIT_BITS: i32 = 32;

/// The weights stay where they and their rounding constants are normal numbers. A smaller series is
/// kept to fewer bits, and a larger one is an overflow.
const LOWEST_WEIGHT: i32 = -30;
const HIGHEST_WEIGHT: i32 = 29;

/// It holds the sums of up to 2³¹ series.
#[derive(Clone, Default)]
pub(super) struct SeriesSum {
    /// The sums of the digits of each weight, lowest first. A digit of weight w is a count of 2^(32w).
    digits: Vec<Vec<i64>>,
    lowest: i32,
    has_overflowed: bool,
}

fn unit(weight: i32) -> f64 {
    f64::from_bits(((1023 + DIGIT_BITS * weight) as u64) << 52)
}

impl SeriesSum {
    /// Adds a series, of which no number is larger in size than `largest`.
    #[inline]
    pub(super) fn add(&mut self, series: &[f64], largest: f64) {
        if largest == 0.0 {
            return;
        }
        let exponent = (largest.to_bits() >> 52) as i32 - 1023;
        let top = exponent.div_euclid(DIGIT_BITS).max(LOWEST_WEIGHT + 2);
        if top > HIGHEST_WEIGHT {
            self.has_overflowed = true;
            return;
        }
        let [low, middle, high] = self.digits_from(top - 2, series.len());
        // Adding such a constant rounds a number to whole units, which its last bits then count.
        let constants = [top, top - 1, top - 2].map(|weight| unit(weight) * (3_u64 << 51) as f64);
        for (((&number, high), middle), low) in series.iter().zip(high).zip(middle).zip(low) {
            let mut rest = number;
            for (digit, constant) in [high, middle, low].into_iter().zip(constants) {
                let shifted = rest + constant;
                rest -= shifted - constant;
                *digit =
                    digit.wrapping_add(shifted.to_bits().wrapping_sub(constant.to_bits()) as i64);
            }
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.has_overflowed |= other.has_overflowed;
        for (more, weight) in other.digits.iter().zip(other.lowest..) {
            let [sums] = self.digits_from::<1>(weight, more.len());
            sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        }
    }

    /// Adds the sum at a place to a total, with a sign.
    pub(super) fn add_to(&self, total: &mut Total, place: usize, sign: f64) {
        total.add(if self.has_overflowed { f64::INFINITY } else { 0.0 });
        for (sums, weight) in self.digits.iter().zip(self.lowest..) {
            let sum = sums.get(place).copied().unwrap_or(0);
            let halves = [sum >> DIGIT_BITS << DIGIT_BITS, sum & i64::from(u32::MAX)];
            total.extend(halves.map(|half| sign * half as f64 * unit(weight)));
        }
    }

    pub(super) fn get(&self, place: usize) -> Outcome<f64> {
        let mut total = Total::new();
        self.add_to(&mut total, place, 1.0);
        Ok(total.get()?)
    }

    /// The sums of `N` weights from one on, each with at least so many places.
    #[inline]
    fn digits_from<const N: usize>(&mut self, weight: i32, length: usize) -> [&mut [i64]; N] {
        if self.digits.is_empty() {
            self.lowest = weight;
        }
        while self.lowest > weight {
            self.digits.insert(0, Vec::new());
            self.lowest -= 1;
        }
        let first = (weight - self.lowest) as usize;
        if self.digits.len() < first + N {
            self.digits.resize(first + N, Vec::new());
        }
        let mut digits = self.digits[first..].iter_mut();
        std::array::from_fn(|_| {
            digits.next().map_or(&mut [][..], |sums| {
                if sums.len() < length {
                    sums.resize(length, 0);
                }
                sums
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn sum_of<'a>(all: impl Iterator<Item = &'a [f64; 2]>) -> SeriesSum {
        let mut sum = SeriesSum::default();
        all.for_each(|series| sum.add(series, series[0].abs().max(series[1].abs())));
        sum
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn numbers_near_the_largest_of_their_series_add_up_exactly_in_any_order(
            terms in prop::collection::vec((1.0..2.0f64, -2.0..-1.0f64, -200..200), 1..80),
            cut in any::<prop::sample::Index>(),
        ) {
            let series = |&(large, small, power)| [libm::scalbn(large, power), libm::scalbn(small, power - 11)];
            let all: Vec<_> = terms.iter().map(series).collect();
            let (first, rest) = all.split_at(cut.index(all.len()));
            let mut sum = sum_of(rest.iter().rev());
            sum.merge(&sum_of(first.iter()));
            for place in 0..2 {
                let total: Total = all.iter().map(|series| series[place]).collect();
                prop_assert_eq!(sum.get(place).unwrap(), total.get().unwrap());
            }
        }
    }

    #[test]
    fn an_overflow_is_an_error() {
        assert!(sum_of([[1e300, 0.0]].iter()).get(0).is_err());
    }
}
