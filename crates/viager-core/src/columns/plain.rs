//! The shortest path: a product on one life, in whole years.

use super::layout::{FEWEST, NEVER, Strip};
use crate::numeric::{LONGEST, check_years};
use crate::{Alive, Error, ErrorKind, Frequency, Policy, Product, Timing, Word};

/// A level product on one standard life, in whole years: what [`Prepared::quote`](crate::Prepared::quote)
/// values. Its fields mean what those of a [`Policy`] do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plain {
    /// The kind of policy.
    pub product: Product,
    /// The age at issue.
    pub age: u32,
    /// Years of cover, or [`Plain::LIFE`].
    pub term: u32,
    /// Years before cover starts.
    pub deferral: u32,
    /// Years since issue.
    pub duration: u32,
    /// Years of premiums, 0 for a single premium, or [`Plain::USUAL`].
    pub premium_term: u32,
    /// The sum assured, or an annuity's yearly amount.
    pub amount: f64,
    /// The benefits' periods a year.
    pub frequency: Frequency,
    /// Premiums a year.
    pub premium_frequency: Frequency,
    /// When an annuity's instalment is paid.
    pub timing: Timing,
    /// Picks the cohort of a generational mortality.
    pub birth_year: Option<i32>,
}

const MOST_YEARS: u32 = LONGEST as u32;

impl Plain {
    /// The term of a policy with no end.
    pub const LIFE: u32 = NEVER as u32;

    /// The default premium term: to the end of cover, and for an annuity its deferral.
    pub const USUAL: u32 = u32::MAX;

    /// The words in which the rows of a batch may differ, and still share their columns.
    #[doc(hidden)]
    pub const WORDS: [Word; 7] = {
        use Word::{Age, Amount, Deferral, Duration, PremiumTerm, Term};
        [Word::Product, Age, Term, Deferral, Duration, PremiumTerm, Amount]
    };

    /// A product with yearly payments, at issue.
    pub const fn new(product: Product, age: u32, term: u32, amount: f64) -> Self {
        Self {
            product,
            age,
            term,
            deferral: 0,
            duration: 0,
            premium_term: Self::USUAL,
            amount,
            frequency: Frequency::YEARLY,
            premium_frequency: Frequency::YEARLY,
            timing: Timing::Advance,
            birth_year: None,
        }
    }

    /// A policy's plain form, whatever its lives' ratings. Years that are not whole make it invalid.
    #[inline]
    pub(super) fn of(policy: &Policy) -> Option<Self> {
        let premiums = &policy.premiums;
        let is_plain = policy.second.is_none()
            & policy.status.is_none()
            & policy.reversion.is_none_or(|share| share == 0.0)
            & matches!(policy.alive, None | Some(Alive::First))
            & policy.state.is_none()
            & policy.time_in_state.is_nan()
            & policy.legs.is_empty()
            & policy.amounts.is_plain()
            & (policy.guarantee == 0.0)
            & !policy.apportionable
            & policy.cause.is_none()
            & policy.first_payment.is_none()
            & premiums.weights.is_plain()
            & premiums.charged.is_none()
            & !premiums.paid_up
            & !policy.has_rare_words();
        Some(Self {
            product: policy.product.filter(|_| is_plain)?,
            age: whole_years(policy.first.age),
            term: whole_years(policy.term),
            deferral: whole_years(policy.deferral),
            duration: whole_years(policy.duration),
            premium_term: premiums.term.map_or(Self::USUAL, whole_years),
            amount: policy.amount,
            frequency: policy.frequency,
            premium_frequency: premiums.frequency,
            timing: policy.timing,
            birth_year: policy.first.birth_year,
        })
    }

    /// Whether the policy has a meaning. It has no branches, because products come in any order.
    #[inline(always)]
    pub(super) fn is_valid(&self) -> bool {
        let (for_life, end) = (self.term == Self::LIFE, self.deferral.wrapping_add(self.term));
        (self.age.max(self.deferral).max(self.duration) <= MOST_YEARS)
            & (for_life | (self.term.wrapping_sub(1) < MOST_YEARS))
            & self.term_fits()
            & (self.duration <= end)
            & ((self.premium_term <= end.min(MOST_YEARS))
                | (self.premium_term == Self::USUAL)
                | (for_life & (self.premium_term == Self::LIFE)))
            & (self.amount >= 0.0)
    }

    /// Whether the product may have an end, or must.
    #[inline(always)]
    pub(super) fn term_fits(&self) -> bool {
        let for_life = self.term == Self::LIFE;
        (for_life == (self.product == Product::WholeLife)) | (self.product == Product::Annuity)
    }

    /// The years of premiums; 0 for a single one.
    #[inline(always)]
    pub(super) fn premium_years(&self) -> usize {
        match self.premium_term {
            Self::USUAL if self.product == Product::Annuity => self.deferral as usize,
            Self::USUAL => self.deferral as usize + self.term as usize,
            term => term as usize,
        }
    }

    /// Why the columns gave no figures.
    #[cold]
    pub(super) fn fault(&self) -> Error {
        let years = |years: u32| if years == Self::LIFE { f64::INFINITY } else { f64::from(years) };
        let end = years(self.deferral) + years(self.term);
        let spans = [
            (Word::Age, self.age),
            (Word::Deferral, self.deferral),
            (Word::Duration, self.duration),
        ];
        if let Some(error) =
            spans.into_iter().find_map(|(word, span)| check_years(word, span.into()).err())
        {
            return error;
        }
        let late = |word, time| {
            Error::out_of_range(word, years(time), "{seen} is past the end of cover, at {limit}")
                .with_limit(end)
        };
        if self.is_valid() && self.amount.is_finite() {
            Error::new(
                ErrorKind::NoData,
                "the prepared columns do not cover this age, term, birth year or frequency",
            )
        } else if !(self.amount >= 0.0 && self.amount.is_finite()) {
            Error::out_of_range(Word::Amount, self.amount, "must be 0 or more, not {seen}")
        } else if !(Self { duration: 0, premium_term: 0, ..*self }).is_valid() {
            Error::out_of_range(
                Word::Term,
                years(self.term),
                "{seen} years do not suit this product",
            )
        } else if years(self.duration) > end {
            late(Word::Duration, self.duration)
        } else {
            late(Word::PremiumTerm, self.premium_term)
        }
    }

    /// The benefits for an amount of 1 between two rows, on the scale of the columns.
    #[inline(always)]
    pub(super) fn cost(&self, benefits: &Strip, from: usize, to: usize) -> f64 {
        if self.product == Product::Annuity {
            let late = usize::from(self.timing == Timing::Arrears && !benefits.is_continuous);
            return benefits.instalments(from + late, to + late) / benefits.per_year as f64;
        }
        only_if(self.product != Product::PureEndowment, benefits.claims(from, to))
            + only_if(
                matches!(self.product, Product::Endowment | Product::PureEndowment),
                benefits.survivors(to),
            )
    }

    /// The premium, the value of the benefits and the reserve, or `None` if any is in doubt.
    #[inline(always)]
    pub(super) fn value_on(&self, benefits: &Strip, premiums: &Strip) -> Option<[f64; 3]> {
        if !self.is_valid() {
            return None;
        }
        // Adding 0 takes the sign off −0.
        self.factors(benefits, premiums).figures(self.amount + 0.0, self.duration)
    }

    /// A NaN stands for what the columns cannot give.
    #[inline(always)]
    pub(super) fn factors(&self, benefits: &Strip, premiums: &Strip) -> Factors {
        let (issue, duration) = (self.age as usize, self.duration as usize);
        let (now, start) = (issue + duration, issue + self.deferral as usize);
        let end = start + self.term as usize;
        let (last, per_year) = (issue + self.premium_years(), benefits.per_year);
        let cost = |from: usize| self.cost(benefits, from * per_year, end * per_year);
        let (at_issue, alive) =
            (benefits.survivors(issue * per_year), benefits.survivors(now * per_year));
        let (paid, to_come) = match last > issue {
            true => (premiums.yearly(issue, last), premiums.yearly(now, last)),
            false => (at_issue, 0.0),
        };
        let (paid, alive) = (
            if at_issue >= FEWEST { paid } else { f64::NAN },
            if alive >= FEWEST { alive } else { f64::NAN },
        );
        Factors {
            premium: cost(start) / paid,
            benefits: cost(now.max(start)) / alive,
            premiums: to_come / alive,
        }
    }
}

/// What a policy's figures are multiples of.
#[derive(Clone, Copy)]
pub(super) struct Factors {
    /// The yearly premium for an amount of 1.
    pub(super) premium: f64,
    /// The value of the benefits to come, for an amount of 1.
    pub(super) benefits: f64,
    /// The value of premiums to come of 1 a year.
    pub(super) premiums: f64,
}

impl Factors {
    /// The premium, the value of the benefits and the reserve, if the amount and they are sound.
    #[inline(always)]
    pub(super) fn figures(self, amount: f64, duration: u32) -> Option<[f64; 3]> {
        let (premium, pv_benefits) = (amount * self.premium, amount * self.benefits);
        let reserve = pv_benefits - premium * self.premiums;
        // The reserve is finite only if all the figures are.
        let is_sound = amount.is_sign_positive() && reserve.is_finite();
        is_sound.then(|| [premium, pv_benefits, only_if(duration > 0, reserve)])
    }
}

/// Selects rather than branches, as policies of each kind come in any order.
#[inline(always)]
fn only_if(holds: bool, value: f64) -> f64 {
    const MASKS: &[u64; 2] = &[0, u64::MAX];
    f64::from_bits(value.to_bits() & MASKS.get(usize::from(holds)).unwrap_or(&0))
}

/// A whole number of years, [`Plain::LIFE`] for infinity, and otherwise a number that no field takes.
#[inline(always)]
pub(super) fn whole_years(years: f64) -> u32 {
    // Adding 2^52 leaves the nearest whole number in the low bits.
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let is_whole = (years + SHIFT) - SHIFT == years && (0.0..=LONGEST).contains(&years);
    let other = if years == f64::INFINITY { Plain::LIFE } else { Plain::USUAL - 1 };
    if is_whole { (years + SHIFT).to_bits() as u32 } else { other }
}
