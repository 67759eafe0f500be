//! An exact sum that takes little room.

use crate::Total;
use crate::problem::Outcome;

/// A sum as a few floats whose bits do not overlap, least first (Shewchuk's expansion).
///
/// It gives what a [`Total`] would, in a twentieth of the room, which counts where every figure of
/// every group has one.
#[derive(Clone, Default)]
pub(super) struct Sum(Vec<f64>);

impl Sum {
    pub(super) fn add(&mut self, mut term: f64) {
        if term == 0.0 {
            return;
        }
        self.0.retain_mut(|part| {
            let sum = term + *part;
            let of_part = sum - term;
            (*part, term) = ((term - (sum - of_part)) + (*part - of_part), sum);
            // After an overflow the rest is NaN, and the sum alone says so.
            part.abs() > 0.0
        });
        self.0.push(term);
    }

    pub(super) fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|&part| self.add(part));
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = f64> {
        self.0.iter().copied()
    }

    pub(super) fn get(&self) -> Outcome<f64> {
        Ok(self.parts().collect::<Total>().get()?)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn sum_of(terms: &[f64]) -> Sum {
        let mut sum = Sum::default();
        terms.iter().for_each(|&term| sum.add(term));
        sum
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn has_the_bits_of_a_total_however_it_is_shared_out(
            terms in prop::collection::vec((-1.0..1.0f64, -120..60), 1..80),
            cut in any::<prop::sample::Index>(),
        ) {
            let terms: Vec<_> = terms.iter().map(|&(size, power)| libm::scalbn(size, power)).collect();
            let (first, rest) = terms.split_at(cut.index(terms.len()));
            let mut sum = sum_of(rest);
            sum.merge(&sum_of(first));
            let total: Total = terms.iter().copied().collect();
            prop_assert_eq!(sum.get().unwrap().to_bits(), total.get().unwrap().to_bits());
        }
    }

    #[test]
    fn an_overflow_is_an_error_and_does_not_grow() {
        let sum = sum_of(&[f64::MAX; 100]);
        assert!(sum.get().is_err() && sum.0.len() == 1);
    }
}
