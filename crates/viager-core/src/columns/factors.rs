//! The factors of every yearly policy in whole years, listed so that a batch only multiplies.
//!
//! There is a place for each product, age at the end of cover and age now. It holds what
//! [`Plain::factors`] gives, so the list never changes a bit.

use super::Plain;
use super::layout::{Columns, Row};
use super::plain::Factors;
use super::sizes::{AGE_BITS, PLACES};
use crate::Product;

/// The end of a cover for life. Other ends, and all ages, are below it.
const FOR_LIFE: u32 = (1 << AGE_BITS) - 1;

/// What is needed at issue lies apart from what is needed later, so that less must be in the cache.
#[derive(Clone, Copy)]
pub(super) struct List<'a> {
    premium: &'a [f64; PLACES],
    benefits_and_premiums: &'a [[f64; 2]; PLACES],
}

/// Fills the list from the columns of an ultimate mortality.
pub(super) fn fill(columns: Columns, rows: &mut [Row]) {
    let Some((premium, rest)) = rows.as_flattened_mut().split_at_mut_checked(PLACES) else {
        return;
    };
    for (place, (premium, later)) in (0_u32..).zip(premium.iter_mut().zip(rest.as_chunks_mut().0)) {
        (*premium, *later) = factors_at(columns, place)
            .map_or((f64::NAN, [f64::NAN; 2]), |of| (of.premium, [of.benefits, of.premiums]));
    }
}

fn factors_at(columns: Columns, place: u32) -> Option<Factors> {
    let product = Product::from_code((place >> (2 * AGE_BITS)) + 1)?;
    let (end, age) = (place >> AGE_BITS & FOR_LIFE, place & FOR_LIFE);
    let term = if end == FOR_LIFE { Plain::LIFE } else { end.checked_sub(age)? };
    let policy = Some(Plain::new(product, age, term, 1.0)).filter(Plain::term_fits)?;
    let (benefits, premiums) = columns.strips_for(&policy)?;
    Some(policy.factors(&benefits, &premiums))
}

/// The place at issue of a yearly policy with no deferral and the usual premiums. It is past the
/// list if the policy is not in it. There is no branch, so that a loop of these is vectorised.
#[inline(always)]
pub(super) fn place(product: u32, age: u32, term: u32, duration: u32) -> u32 {
    let for_life = mask(term == Plain::LIFE);
    let years = (duration & for_life) | (term & !for_life);
    let (product, last) = (product.wrapping_sub(1), age.wrapping_add(years));
    let all =
        product | age | years | duration | last.wrapping_add(1) | years.wrapping_sub(duration);
    let end = (last | for_life) & FOR_LIFE;
    (product << AGE_BITS | end) << AGE_BITS | age | mask(all >> AGE_BITS != 0) | mask(term == 0)
}

/// All bits, or none.
#[inline(always)]
pub(super) fn mask(holds: bool) -> u32 {
    u32::from(holds).wrapping_neg()
}

impl<'a> Columns<'a> {
    /// The list of factors, if the scope has one.
    pub(super) fn factors(&self) -> Option<List<'a>> {
        let rows = self.rows.get(self.layout.strip_rows()..).filter(|_| self.layout.has_factors());
        List::in_rows(rows?)
    }
}

impl<'a> List<'a> {
    fn in_rows(rows: &'a [Row]) -> Option<Self> {
        let (premium, rest) = rows.as_flattened().split_first_chunk()?;
        Some(Self { premium, benefits_and_premiums: rest.as_chunks().0.first_chunk()? })
    }

    /// The factors of the policy at a [`place`], so many years after issue.
    #[inline(always)]
    pub(super) fn get(self, place: u32, duration: u32) -> Option<Factors> {
        let premium = *self.premium.get(place as usize)?;
        let [benefits, premiums] = *self.benefits_and_premiums.get((place + duration) as usize)?;
        Some(Factors { premium, benefits, premiums })
    }
}
