//! The shortest path: a product on one life, in whole years.

use super::columns::{Columns, FEWEST, NEVER, Strip, YEARS};
use crate::contract::check_years;
use crate::numeric::LONGEST;
use crate::{Alive, Basis, Error, ErrorKind, Frequency, Policy, Product, Timing, Valuation, Word};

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
            & policy.legs.is_empty()
            & policy.amounts.is_plain()
            & (policy.guarantee == 0.0)
            & !policy.apportionable
            & policy.cause.is_none()
            & policy.first_payment.is_none()
            & premiums.weights.is_plain()
            & premiums.charged.is_none()
            & !premiums.paid_up;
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
    fn is_valid(&self) -> bool {
        let (for_life, end) = (self.term == Self::LIFE, self.deferral.wrapping_add(self.term));
        let term_fits =
            (for_life == (self.product == Product::WholeLife)) | (self.product == Product::Annuity);
        (self.age.max(self.deferral).max(self.duration) <= MOST_YEARS)
            & (for_life | (self.term.wrapping_sub(1) < MOST_YEARS))
            & term_fits
            & (self.duration <= end)
            & ((self.premium_term <= end.min(MOST_YEARS))
                | (self.premium_term == Self::USUAL)
                | (for_life & (self.premium_term == Self::LIFE)))
            & (self.amount >= 0.0)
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

    /// The benefits for an amount of 1 between two ages, on the scale of the columns.
    #[inline(always)]
    fn cost(&self, benefits: &Strip, from: usize, to: usize) -> f64 {
        let (from, to) = (from * benefits.per_year, to * benefits.per_year);
        if self.product == Product::Annuity {
            let late = usize::from(self.timing == Timing::Arrears && !benefits.is_continuous);
            return benefits.instalments(from + late, to + late) / benefits.per_year as f64;
        }
        // Selects rather than branches, as term and endowment policies come in any order.
        let only_if =
            |is_paid: bool, value: f64| f64::from_bits(value.to_bits() * u64::from(is_paid));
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
        let (issue, duration) = (self.age as usize, self.duration as usize);
        let (now, start) = (issue + duration, issue + self.deferral as usize);
        let end = start + self.term as usize;
        let is_annuity = self.product == Product::Annuity;
        let per_year = benefits.per_year;
        let last = match self.premium_term {
            Self::USUAL if is_annuity => start,
            Self::USUAL => end,
            term => issue + term as usize,
        };
        let (at_issue, alive) =
            (benefits.survivors(issue * per_year), benefits.survivors(now * per_year));
        let cost = self.amount * self.cost(benefits, start, end);
        let (premium, to_come) = match last > issue {
            true => (cost / premiums.paying(issue, last), premiums.paying(now, last)),
            false => (cost / at_issue, 0.0),
        };
        let (share, times) =
            (1.0 / alive, if last > issue { premiums.per_year as f64 } else { 1.0 });
        let pv_benefits = self.amount * (self.cost(benefits, now.max(start), end) / alive);
        let reserve = if duration == 0 { 0.0 } else { pv_benefits - premium * to_come * share };
        let is_sound =
            (alive.min(at_issue) >= FEWEST) & (premium + pv_benefits + reserve).is_finite();
        is_sound.then_some([premium * times + 0.0, pv_benefits + 0.0, reserve + 0.0])
    }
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

impl<'a> Columns<'a> {
    /// The strips of a policy's benefits and premiums.
    #[inline(always)]
    pub(super) fn strips_for(&self, policy: &Plain) -> Option<(Strip<'a>, Strip<'a>)> {
        let path = self.layout.path(policy.age, policy.birth_year)?;
        let strip = |frequency| self.strip(path, self.layout.strip(frequency)?, 0);
        Some((strip(policy.frequency)?, strip(policy.premium_frequency)?))
    }

    /// The commonest policies, each with its own copy of the formulas, in which most fields are
    /// constants and nothing is called.
    #[inline(always)]
    pub(super) fn quick_quote(&self, policy: &Plain) -> Option<Valuation> {
        use Product::{Annuity, Endowment, Term, WholeLife};
        let Plain { product, age, term, amount, duration, birth_year, .. } = *policy;
        let usual = |product, term| Plain {
            duration,
            birth_year,
            ..Plain::new(product, age, term, amount)
        };
        let is_within = |years: u32| u64::from(age) + u64::from(years) <= YEARS as u64;
        if *policy != usual(product, term) || !is_within(duration) {
            return None;
        }
        let strip = self.quick_strip(self.layout.path(age, birth_year)?)?;
        let figures = match (product, term) {
            (Annuity, Plain::LIFE) => usual(Annuity, Plain::LIFE).value_on(&strip, &strip),
            (WholeLife, Plain::LIFE) => usual(WholeLife, Plain::LIFE).value_on(&strip, &strip),
            _ if !is_within(term) => None,
            (Endowment, _) => usual(Endowment, term).value_on(&strip, &strip),
            (Term, _) => usual(Term, term).value_on(&strip, &strip),
            (Annuity, _) => usual(Annuity, term).value_on(&strip, &strip),
            _ => None,
        };
        figures.map(valuation)
    }

    #[inline]
    pub(super) fn quote(&self, policy: &Plain) -> Option<Valuation> {
        let (benefits, premiums) = self.strips_for(policy)?;
        policy.value_on(&benefits, &premiums).map(valuation)
    }
}

#[inline(always)]
fn valuation([premium, pv_benefits, reserve]: [f64; 3]) -> Valuation {
    Valuation { premium: Some(premium), pv_benefits, reserve }
}

impl<'a> Basis<'a> {
    /// The prepared columns, if they alone give this life's net premium and reserve.
    #[inline]
    pub(super) fn plain_columns(&self, policy: &Policy) -> Option<Columns<'a>> {
        let is_plain = self.pricing.is_none()
            && matches!(self.on_death, [None, _])
            && self.conventions.keep_net_figures();
        self.engine?.columns().filter(|columns| is_plain && columns.serve(self, &policy.first))
    }

    /// The valuation of a plain policy, if the columns give it.
    #[inline]
    pub(crate) fn quote(&self, policy: &Policy) -> Option<Valuation> {
        let one = self.plain_columns(policy)?.quote(&Plain::of(policy)?)?;
        if policy.count == 1.0 {
            return Some(one);
        }
        let all = |figure: f64| {
            Some(figure * policy.count + 0.0).filter(|all| all.is_finite() && policy.count >= 0.0)
        };
        Some(Valuation {
            premium: Some(all(one.premium?)?),
            pv_benefits: all(one.pv_benefits)?,
            reserve: all(one.reserve)?,
        })
    }
}
