//! The fund of a closed group of identical single-premium contracts.

use crate::error::ensure;
use crate::interest::Rate;
use crate::numeric::{exp, ln_1p};
use crate::{Error, ErrorKind, Result, Word};

/// What a fund earns.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Earnings<'a> {
    /// One rate, or force, throughout.
    Constant(Rate),
    /// An effective rate for each year, from the first. The force is constant within a year.
    Yearly(&'a [f64]),
    /// Any force δ(s), given by its integral from time 0 to the argument.
    IntegratedForce(&'a dyn Fn(f64) -> f64),
}

impl Earnings<'_> {
    /// What 1 at `start` has grown to by `end`.
    fn growth(self, start: f64, end: f64) -> Result<f64> {
        let force = match self {
            Self::Constant(rate) => rate.force() * (end - start),
            Self::Yearly(rates) => {
                let rule = "the earned rates cover {limit} years, but {seen} are needed";
                let years = rates.len() as f64;
                let lacking = Error::new(ErrorKind::NoData, rule).about(Word::EarnedInterest);
                ensure(end <= years, lacking.having_seen(end).with_limit(years))?;
                let mut force = 0.0;
                for (year, &rate) in rates.iter().enumerate().skip(start as usize) {
                    let year = year as f64;
                    if year >= end {
                        break;
                    }
                    force += ln_1p(rate) * (end.min(year + 1.0) - start.max(year));
                }
                force
            }
            Self::IntegratedForce(integral) => integral(end) - integral(start),
        };
        let rule = "the force earned up to time {seen} is not finite";
        ensure(force.is_finite(), Error::out_of_range(Word::Interest, end, rule))?;
        Ok(exp(force))
    }
}

/// The premiums of a group, which earn interest and pay its claims. It may turn negative.
///
/// Each method follows the fund to expiry. It writes the balance after each step into the start
/// of `balances`, unless that is empty, and returns what is left once the survivors too are paid.
/// `benefits` holds the death benefit of each step, or one for them all.
///
/// ```
/// use viager_core::fund::{Earnings, Fund};
///
/// let fund = Fund::new(100.0, 10.0, Earnings::Yearly(&[0.0, 0.0]))?.with_survival_benefit(5.0)?;
/// let mut balances = [0.0; 2];
/// let left = fund.observed_by_year(&[1.0, 2.0], &[100.0], &mut balances)?;
/// assert_eq!((balances, left), ([900.0, 700.0], 215.0));
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Fund<'a> {
    count: f64,
    premium: f64,
    survival_benefit: f64,
    earnings: Earnings<'a>,
    /// Multiplies the death benefit that is paid at a time.
    cover: &'a dyn Fn(f64) -> Result<f64>,
}

/// Deaths that are paid for at one time.
struct Claims {
    time: f64,
    deaths: f64,
}

impl<'a> Fund<'a> {
    /// `count` lives each pay `premium` at time 0. Nothing is paid on survival.
    pub fn new(count: f64, premium: f64, earnings: Earnings<'a>) -> Result<Self> {
        not_negative(Word::Count, count)?;
        not_negative(Word::ChargedPremium, premium)?;
        if let Earnings::Yearly(rates) = earnings {
            rates.iter().try_for_each(|&rate| Rate::effective(rate).map(drop))?;
        }
        Ok(Self { count, premium, survival_benefit: 0.0, earnings, cover: &|_| Ok(1.0) })
    }

    /// Pays this to each life that reaches expiry.
    pub fn with_survival_benefit(self, benefit: f64) -> Result<Self> {
        not_negative(Word::Amount, benefit)?;
        Ok(Self { survival_benefit: benefit, ..self })
    }

    pub(crate) fn with_cover(self, cover: &'a dyn Fn(f64) -> Result<f64>) -> Self {
        Self { cover, ..self }
    }

    /// A step for each death, paid at once, at `times` in order from 0 to `term` (FND-1, FND-2).
    pub fn death_by_death(
        self,
        term: f64,
        times: &[f64],
        benefits: &[f64],
        balances: &mut [f64],
    ) -> Result<f64> {
        not_negative(Word::Term, term)?;
        self.follow(term, times, benefits, balances, |time, previous, _| {
            let rule = "times of death must be in order from 0, but {seen} follows {limit}";
            ensure(time >= previous, refusal(rule, time, previous))?;
            let rule = "a death at time {seen} falls after the term, {limit}";
            ensure(time <= term, refusal(rule, time, term))?;
            Ok(Claims { time, deaths: 1.0 })
        })
    }

    /// A step for each year, with that year's number of deaths paid at its end (FND-4).
    pub fn observed_by_year(
        self,
        deaths: &[f64],
        benefits: &[f64],
        balances: &mut [f64],
    ) -> Result<f64> {
        self.follow(deaths.len() as f64, deaths, benefits, balances, |deaths, previous, _| {
            let time = previous + 1.0;
            let rule = "the deaths of year {limit} must be 0 or more, not {seen}";
            ensure(deaths >= 0.0, refusal(rule, deaths, time))?;
            Ok(Claims { time, deaths })
        })
    }

    /// A step for each year, with the expected deaths paid at its end (FND-3). `rates` holds
    /// qₓ, qₓ₊₁, …: the probability of dying in each year for a life that starts it.
    pub fn expected_by_year(
        self,
        rates: &[f64],
        benefits: &[f64],
        balances: &mut [f64],
    ) -> Result<f64> {
        self.follow(rates.len() as f64, rates, benefits, balances, |rate, previous, alive| {
            let time = previous + 1.0;
            let rule = "the probability of death in year {limit} must be from 0 to 1, not {seen}";
            ensure((0.0..=1.0).contains(&rate), refusal(rule, rate, time))?;
            Ok(Claims { time, deaths: alive * rate })
        })
    }

    /// `claims` reads one of `steps`, given the time of the last and the lives it left.
    fn follow(
        self,
        term: f64,
        steps: &[f64],
        benefits: &[f64],
        balances: &mut [f64],
        claims: impl Fn(f64, f64, f64) -> Result<Claims>,
    ) -> Result<f64> {
        check_lengths(steps.len(), benefits.len(), balances.len())?;
        let (mut now, mut alive, mut fund) = (0.0, self.count, self.count * self.premium);
        let mut balances = balances.iter_mut();
        for (&step, &benefit) in steps.iter().zip(benefits.iter().cycle()) {
            not_negative(Word::Amount, benefit)?;
            let Claims { time, deaths } = claims(step, now, alive)?;
            let rule = "by time {seen} there are more deaths than the {limit} lives";
            // Fractional deaths that add up to the whole group may pass it by their rounding.
            ensure(deaths - alive <= 1e-13 * self.count, refusal(rule, time, self.count))?;
            let paid = deaths * benefit * (self.cover)(time)?;
            fund = representable(fund * self.earnings.growth(now, time)? - paid)?;
            (now, alive) = (time, (alive - deaths).max(0.0));
            if let Some(balance) = balances.next() {
                *balance = fund;
            }
        }
        representable(fund * self.earnings.growth(now, term)? - alive * self.survival_benefit)
    }
}

fn check_lengths(steps: usize, benefits: usize, balances: usize) -> Result<()> {
    let rule = "give one death benefit, or one for each of the {limit} steps, not {seen}";
    ensure(benefits == 1 || benefits == steps, refusal(rule, benefits as f64, steps as f64))?;
    let short = Error::new(ErrorKind::Storage, "there is room for {seen} balances, not {limit}");
    ensure(
        balances >= steps || balances == 0,
        short.having_seen(balances as f64).with_limit(steps as f64),
    )
}

fn refusal(rule: &'static str, seen: f64, limit: f64) -> Error {
    Error::new(ErrorKind::OutOfRange, rule).having_seen(seen).with_limit(limit)
}

fn not_negative(word: Word, value: f64) -> Result<()> {
    let rule = "must be finite and 0 or more, not {seen}";
    ensure(value >= 0.0 && value.is_finite(), Error::out_of_range(word, value, rule))
}

fn representable(fund: f64) -> Result<f64> {
    ensure(fund.is_finite(), Error::new(ErrorKind::Divergent, "the fund grows too large"))?;
    Ok(fund)
}
