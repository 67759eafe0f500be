//! Several causes of exit from one group: their yearly probabilities, and the orders they leave.
//!
//! A slice of rates holds one year's probability for each cause. Results go to the start of a
//! slice of the caller's, which holds nothing of use after an error.
//!
//! ```
//! use viager_core::decrements::{Form, WithinYear, convert};
//!
//! let mut experimental = [0.0; 2];
//! let (from, to) = (Form::Independent, Form::Experimental);
//! convert(&[0.25, 0.5], from, to, WithinYear::UniformSingly, &mut experimental)?;
//! assert_eq!(experimental, [0.1875, 0.4375]);
//! # Ok::<(), viager_core::Error>(())
//! ```

mod uniform;

use crate::error::ensure;
use crate::numeric::{exp_m1, ln, ln_1p};
use crate::{Error, ErrorKind, Result, Total, Word};
use uniform::update;

/// Probabilities whose sum is this near to 1 were meant to add up to it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// What the probability of a cause means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Exits by the cause over lives at the start, with all causes acting; also called dependent
    /// (DEC-1).
    Experimental,
    /// The same, with those who leave by another cause exposed for half the year (DEC-2).
    Corrected,
    /// The probability if the cause acted alone (DEC-5).
    Independent,
}

/// How the causes act within the year. Only [`Form::Independent`] depends on it (DEC-8).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WithinYear {
    /// The forces keep their proportions, as when each is constant, or when each cause's exits are
    /// uniform with all acting. In a year that nobody survives, every cause that acts is certain.
    ProportionalForces,
    /// Each cause's exits would be uniform if it acted alone.
    UniformSingly,
}

/// The experimental probabilities of a closed group of `lives`, from its exits by cause.
pub fn from_counts(lives: f64, exits: &[f64], rates: &mut [f64]) -> Result<()> {
    let rule = "the lives must be finite and above 0, not {seen}";
    ensure(lives > 0.0 && lives.is_finite(), Error::out_of_range(Word::Count, lives, rule))?;
    let rates = room(rates, exits.len())?;
    let mut total = Total::new();
    for (&count, rate) in exits.iter().zip(rates) {
        let rule = "the exits by a cause must be finite and 0 or more, not {seen}";
        ensure(count >= 0.0 && count.is_finite(), Error::out_of_range(Word::Count, count, rule))?;
        *rate = (count / lives).min(1.0);
        total.add(count);
    }
    let total = total.get()?;
    let refusal = Error::out_of_range(Word::Count, total, "{seen} exits exceed the {limit} lives");
    ensure(total - lives <= 0.5 * ROUNDING * lives, refusal.with_limit(lives))
}

/// Restates one year's probabilities in another form, for any number of causes.
///
/// Probabilities that cannot hold together are refused (NUM-15).
pub fn convert(
    rates: &[f64],
    from: Form,
    to: Form,
    within_year: WithinYear,
    converted: &mut [f64],
) -> Result<()> {
    let year = Year::new(rates, from)?;
    let converted = room(converted, rates.len())?;
    if from == to {
        fill(converted, rates.iter().copied());
        return Ok(());
    }
    match (from, within_year) {
        (Form::Independent, WithinYear::ProportionalForces) => year.share_by_force(converted)?,
        (Form::Independent, WithinYear::UniformSingly) => fill(converted, uniform::exits(rates)),
        _ => fill(converted, year.observed()),
    }
    match (to, within_year) {
        (Form::Experimental, _) => {}
        (Form::Corrected, _) => {
            update(converted, |exits| exits / (1.0 - 0.5 * (year.leaving - exits)));
        }
        (Form::Independent, WithinYear::ProportionalForces) => {
            update(converted, |exits| -exp_m1(-year.force() * (exits / year.leaving)));
        }
        (Form::Independent, WithinYear::UniformSingly) => {
            uniform::solve(year.observed(), year.force(), converted)?;
        }
    }
    Ok(())
}

/// p: the probability of leaving by no cause. For independent probabilities it is Karup's product
/// (DEC-6).
pub fn staying_probability(rates: &[f64], form: Form) -> Result<f64> {
    Ok(Year::new(rates, form)?.staying)
}

/// 1 − p: the probability of leaving by some cause, with all its digits when it is small.
pub fn leaving_probability(rates: &[f64], form: Form) -> Result<f64> {
    Ok(Year::new(rates, form)?.leaving)
}

/// The order under several causes, such as that of actives, widows or single lives (DEC-9, DEC-10).
///
/// It writes `radix`, and then those who remain after each of `years`.
pub fn order<'a>(
    radix: f64,
    years: impl IntoIterator<Item = &'a [f64]>,
    form: Form,
    remaining: &mut [f64],
) -> Result<()> {
    let rule = "the radix must be finite and above 0, not {seen}";
    ensure(radix > 0.0 && radix.is_finite(), Error::out_of_range(Word::Count, radix, rule))?;
    let short = Error::new(ErrorKind::Storage, "an order needs room for one more than its years");
    let (mut lives, mut places) = (radix, remaining.iter_mut());
    *places.next().ok_or(short)? = lives;
    for rates in years {
        lives *= staying_probability(rates, form)?;
        *places.next().ok_or(short)? = lives;
    }
    Ok(())
}

/// Those who are alive but have left an order, such as invalids or remarried widows: the table of
/// all lives less the order, age by age (DEC-9, DEC-10).
///
/// An order that outnumbers all lives is refused (NUM-15).
pub fn complement(all_lives: &[f64], order: &[f64], others: &mut [f64]) -> Result<()> {
    let refusal = |rule, seen: f64, limit: f64| {
        Error::new(ErrorKind::OutOfRange, rule).having_seen(seen).with_limit(limit)
    };
    let rule = "the order has {seen} ages, but the table of all lives has {limit}";
    let unequal = refusal(rule, order.len() as f64, all_lives.len() as f64);
    ensure(order.len() == all_lives.len(), unequal)?;
    let others = room(others, order.len())?;
    for (years, ((&all, &within), other)) in all_lives.iter().zip(order).zip(others).enumerate() {
        for lives in [all, within] {
            let rule = "at duration {limit}, the lives must be finite and 0 or more, not {seen}";
            ensure(lives >= 0.0 && lives.is_finite(), refusal(rule, lives, years as f64))?;
        }
        // Two long products that should agree may differ by their rounding.
        let rule = "at duration {limit}, the order exceeds the table of all lives by {seen}";
        ensure(within - all <= 1e-13 * all, refusal(rule, within - all, years as f64))?;
        *other = (all - within).max(0.0);
    }
    Ok(())
}

/// One year's probabilities, known to be possible together.
#[derive(Clone, Copy)]
struct Year<'a> {
    rates: &'a [f64],
    form: Form,
    staying: f64,
    leaving: f64,
}

impl<'a> Year<'a> {
    fn new(rates: &'a [f64], form: Form) -> Result<Self> {
        for (index, &rate) in rates.iter().enumerate() {
            let rule = "that of cause {limit} must be from 0 to 1, not {seen}";
            let refusal = Error::out_of_range(Word::Probability, rate, rule);
            ensure((0.0..=1.0).contains(&rate), refusal.with_limit(index as f64 + 1.0))?;
        }
        let year = Self { rates, form, staying: 1.0, leaving: 0.0 };
        if form == Form::Independent {
            return Ok(rates.iter().fold(year, |year, rate| Self {
                staying: year.staying * (1.0 - rate),
                leaving: year.leaving + (1.0 - year.leaving) * rate,
                ..year
            }));
        }
        let mut total: Total = year.observed().collect();
        let leaving = total.get()?;
        total.add(-1.0);
        let staying = -total.get()?;
        let rule = "together the causes would remove {seen} of the lives, which is more than all";
        ensure(staying >= -ROUNDING, Error::out_of_range(Word::Probability, leaving, rule))?;
        let (staying, leaving) = if staying > ROUNDING { (staying, leaving) } else { (0.0, 1.0) };
        Ok(Self { staying, leaving, ..year })
    }

    /// The experimental probabilities, from any form but the independent one.
    fn observed(self) -> impl Iterator<Item = f64> + Clone {
        // DEC-3 for any number of causes: over the lives at mid-year, exits are c/(1 − c/2).
        let is_corrected = self.form == Form::Corrected;
        let central = |rate: &f64| rate / (1.0 - 0.5 * rate);
        let exposed = 1.0 + 0.5 * self.rates.iter().map(central).sum::<f64>();
        self.rates
            .iter()
            .map(move |rate| if is_corrected { central(rate) / exposed } else { *rate })
    }

    /// −ln p, which is infinite if nobody stays.
    fn force(self) -> f64 {
        if self.leaving < 0.5 { -ln_1p(-self.leaving) } else { -ln(self.staying) }
    }

    /// Shares the exits among independent causes in proportion to their forces.
    fn share_by_force(self, exits: &mut [f64]) -> Result<()> {
        let certain = self.rates.iter().filter(|&&rate| rate == 1.0).count();
        let rule = "{seen} causes are certain, so proportional forces cannot share out the exits";
        ensure(certain < 2, Error::out_of_range(Word::Probability, certain as f64, rule))?;
        let force = |rate: f64| if certain == 0 { -ln_1p(-rate) } else { f64::from(rate == 1.0) };
        fill(exits, self.rates.iter().map(|&rate| force(rate)));
        let total: f64 = exits.iter().sum();
        update(exits, |force| self.leaving * (force / total));
        Ok(())
    }
}

/// The first `needed` places of the caller's slice.
fn room(places: &mut [f64], needed: usize) -> Result<&mut [f64]> {
    let short = Error::new(ErrorKind::Storage, "there is room for {seen} results, not {limit}");
    let short = short.having_seen(places.len() as f64).with_limit(needed as f64);
    places.get_mut(..needed).ok_or(short)
}

fn fill(places: &mut [f64], values: impl Iterator<Item = f64>) {
    places.iter_mut().zip(values).for_each(|(place, value)| *place = value);
}
