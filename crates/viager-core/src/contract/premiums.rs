//! What is paid for a policy.

use super::checked::{check_years, in_periods};
use super::{Amounts, Contract, Leg, Payments, Per, Product, Role, Trigger};
use crate::error::ensure;
use crate::numeric::{CLOSE, on_period, periods_begun};
use crate::words::named;
use crate::{Error, Frequency, Result, Status, Word};

named! {
    /// What a charged premium covers.
    pub enum PremiumKind {
        /// The benefits alone.
        Net = 1 "net",
        /// The benefits and the expenses.
        Gross = 2 "gross",
    }
}

named! {
    /// The period that a charged premium is for.
    pub enum PremiumPer {
        /// A whole year.
        Year = 1 "year",
        /// One instalment.
        Instalment = 2 "instalment",
    }
}

/// A policy's premiums. They are in advance, and due while its status lasts: while both live if
/// that is reversionary or exactly-one, and while the first does if there is a reversion.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Premiums<'a> {
    /// Years of premiums; 0 is a single premium. `None` is to the end of cover, and for an annuity
    /// its deferral.
    pub term: Option<f64>,
    /// Premiums a year.
    pub frequency: Frequency,
    /// How the premium runs over the years. The premium reported is that for a multiple of 1.
    pub weights: Amounts<'a>,
    /// The premium actually charged. `None` is the premium by equivalence.
    pub charged: Option<f64>,
    /// What a charged premium covers. It must be said.
    pub charged_as: Option<PremiumKind>,
    /// The period of a charged premium. It must be said where there are instalments.
    pub charged_per: Option<PremiumPer>,
    /// Whether premiums have stopped.
    pub paid_up: bool,
}

impl Premiums<'_> {
    pub(super) const LEVEL: Self = Self {
        term: None,
        frequency: Frequency::YEARLY,
        weights: Amounts::LEVEL,
        charged: None,
        charged_as: None,
        charged_per: None,
        paid_up: false,
    };
}

impl<'a> Contract<'a> {
    /// The years of premiums; 0 for a single premium.
    pub(crate) fn premium_term(&self) -> Result<f64> {
        let Premiums { term, frequency, weights, .. } = self.policy.premiums;
        let Some(term) = term.or(weights.listed_years()) else {
            return self.default_premium_term();
        };
        if term != f64::INFINITY {
            check_years(Word::PremiumTerm, term)?;
        }
        let rule = "{seen} years go past the end of cover, at {limit}";
        let too_long = Error::out_of_range(Word::PremiumTerm, term, rule).with_limit(self.end());
        ensure(term <= self.end() + CLOSE, too_long)?;
        in_periods(Word::PremiumTerm, term, frequency)
    }

    fn default_premium_term(&self) -> Result<f64> {
        let years = self.accumulation_ends();
        let Some(per_year) = self.policy.premiums.frequency.count().filter(|_| years.is_finite())
        else {
            return Ok(years);
        };
        if self.policy.first_payment.is_some() {
            let is_immediate = years <= self.policy.frequency.period();
            return Ok(if is_immediate { 0.0 } else { periods_begun(years, per_year) / per_year });
        }
        let rule = "is needed, because {seen} years are not a whole number of premium periods";
        on_period(years, per_year).ok_or(Error::missing(Word::PremiumTerm, rule).having_seen(years))
    }

    /// When premiums and lapses stop by default: where an annuity starts, or else where cover ends.
    pub(crate) fn accumulation_ends(&self) -> f64 {
        let pays_annuity = |leg: &Leg| leg.role == Role::Benefit && leg.trigger == Trigger::While;
        match self.policy.product {
            Some(Product::Annuity) => self.origin.max(0.0),
            None if self.policy.legs.iter().any(pays_annuity) => self.origin,
            _ => self.end(),
        }
    }

    pub(crate) fn premium_status(&self) -> Status {
        match self.status {
            Status::Reversionary | Status::ExactlyOne => Status::Joint,
            other => other,
        }
    }

    /// The premiums of 1 a year, or the single premium of 1, paid at this frequency.
    pub(super) fn premium_payments(&self, frequency: Frequency) -> Result<Payments<'a>> {
        let (term, weights) = (self.premium_term()?, self.policy.premiums.weights);
        let word = if weights.listed_years().is_some() {
            Word::PremiumWeights
        } else {
            Word::PremiumGrowth
        };
        let rule = "has no meaning for a single premium";
        ensure(term > 0.0 || weights.is_level(), Error::meaningless(word, rule))?;
        weights.check(term).map_err(|error| error.about(word))?;
        let trigger = if term > 0.0 { Trigger::While } else { Trigger::At };
        let term = in_periods(Word::PremiumTerm, term, frequency)?;
        let premiums = Payments::new(trigger, self.premium_status(), 0.0, term);
        Ok(Payments {
            role: Role::Premium,
            per: Per::Premium,
            frequency,
            amounts: weights,
            ..premiums
        })
    }

    /// How many instalments make the year's premium.
    pub(crate) fn instalments(&self) -> Result<f64> {
        let per_year = self.policy.premiums.frequency.count().unwrap_or(1.0);
        Ok(if self.premium_term()? > 0.0 { per_year } else { 1.0 })
    }

    /// The charged premium as a yearly total, and what it covers.
    pub(crate) fn charged(&self) -> Result<Option<(f64, PremiumKind)>> {
        let Premiums { charged, charged_as, charged_per, .. } = self.policy.premiums;
        let Some(premium) = charged else {
            return Ok(None);
        };
        let rule = "must be 0 or more, not {seen}";
        ensure(
            premium >= 0.0 && premium.is_finite(),
            Error::out_of_range(Word::ChargedPremium, premium, rule),
        )?;
        let rule = "must say whether the charged premium is `net` or `gross`";
        let kind = charged_as.ok_or(Error::missing(Word::ChargedAs, rule))?;
        let instalments = self.instalments()?;
        let rule = "must say whether the charged premium is for a `year` or an `instalment`";
        ensure(
            charged_per.is_some() || instalments == 1.0,
            Error::missing(Word::ChargedPer, rule),
        )?;
        let times = if charged_per == Some(PremiumPer::Instalment) { instalments } else { 1.0 };
        Ok(Some((premium * times, kind)))
    }
}
