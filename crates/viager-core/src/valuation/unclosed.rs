//! Which plain policies of a batch cannot rest on the closing of a table, told from their ages alone.

use crate::mortality::last_age_if_unclosed;
use crate::numeric::floor;
use crate::{Basis, Frequency, Life, Plain, Policy, Product, Timing};

/// The ages up to which a table with no closure is safe for level products on one life.
pub(crate) struct Unclosed<'a> {
    basis: Basis<'a>,
    life: Life,
    /// The youngest age with a rate.
    start: u32,
    /// Cover that ends by this age does not need the closure.
    end: u32,
    /// Cover for life hardly rests on it, if what is left of the cover starts below this age. It is
    /// found when a policy first needs it.
    first_in_doubt: Option<u32>,
}

impl<'a> Unclosed<'a> {
    /// For lives that differ from this one only in their age. It is `None` if the basis's mortality
    /// has a closure, or needs none.
    pub(crate) fn of(basis: &Basis<'a>, life: Life) -> Option<Self> {
        let mortality = basis.mortality_of(false).ok()?;
        let (last_age, outline) = (last_age_if_unclosed(mortality)?, mortality.outline());
        let shift = life.age_shift + mortality.age_shift(life.birth_year).unwrap_or(0.0);
        Some(Self {
            basis: *basis,
            life,
            start: -floor(shift - f64::from(outline.first_age)) as u32,
            end: floor(f64::from(last_age) + 1.0 - shift) as u32,
            // Each select life has columns of its own, so one age says nothing of another.
            first_in_doubt: (outline.select_period > 0).then_some(0),
        })
    }

    /// Whether a policy is sure to pass the check of its closure. All that are asked about have the
    /// same frequency and timing.
    #[inline]
    pub(crate) fn clears(&mut self, policy: &Plain) -> bool {
        let Plain { age, term, deferral, duration, frequency, timing, .. } = *policy;
        if term != Plain::LIFE {
            return age.saturating_add(deferral).saturating_add(term) <= self.end;
        }
        let limit =
            self.first_in_doubt.unwrap_or_else(|| self.find_first_in_doubt(frequency, timing));
        age.saturating_add(deferral.max(duration)) < *self.first_in_doubt.insert(limit)
    }

    /// The closure's share of N and of M grows with age, so the safe ages come first.
    #[cold]
    fn find_first_in_doubt(&self, frequency: Frequency, timing: Timing) -> u32 {
        let is_safe = |age: u32| {
            [Product::Annuity, Product::WholeLife].into_iter().all(|product| {
                let first = Life { age: age.into(), ..self.life };
                let policy = Policy { first, frequency, timing, ..Policy::new(product, 0.0) };
                self.basis.value(&policy).is_ok()
            })
        };
        let (mut safe, mut in_doubt) = (self.start, self.end);
        while safe < in_doubt {
            let middle = safe.midpoint(in_doubt);
            if is_safe(middle) { safe = middle + 1 } else { in_doubt = middle }
        }
        safe
    }
}
