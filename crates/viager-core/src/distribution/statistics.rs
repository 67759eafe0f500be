//! Moments and quantiles of a present value, from its outcomes.

use super::ledger::Ledger;
use super::outcomes::{Outcome, Spread};
use crate::error::ensure;
use crate::numeric::bisection::{Bound, least, narrow};
use crate::numeric::{DIVERGENT, Pair, finite, sqrt};
use crate::states::Solver;
use crate::{Alive, Error, Result, Word};

/// A probability that rounding leaves this far short of a step still reaches it (NUM-13).
const SLACK: f64 = 1e-12;
const HIGHEST_ORDER: u8 = 16;

/// What to say of a random quantity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Statistic {
    /// E\[Z\].
    #[default]
    Mean,
    /// Var Z.
    Variance,
    /// The standard deviation.
    Sd,
    /// E\[Z^j\], for an order j from 1 to 16.
    Moment(u8),
    /// The least z with P(Z ≤ z) ≥ this probability, which lies strictly between 0 and 1.
    Quantile(f64),
    /// The likeliest value of a lifetime; the earliest, if several are as likely.
    Mode,
    /// P(Z ≤ this figure).
    AtMost(f64),
}

impl Ledger<'_> {
    pub(crate) fn statistic(&self, statistic: Statistic) -> Result<f64> {
        if let Some(model) = self.context.basis.model {
            return self.on_model(model, statistic);
        }
        finite(match statistic {
            Statistic::AtMost(figure) => self.chance_of_at_most(figure),
            Statistic::Mean => self.moment(1),
            Statistic::Moment(order) => self.moment(order),
            Statistic::Variance => self.variance(),
            Statistic::Sd => self.variance().map(sqrt),
            Statistic::Quantile(probability) => self.quantile(probability),
            Statistic::Mode => {
                Err(Error::meaningless(Word::Statistic, "`mode` applies only to a lifetime"))
            }
        }?)
    }

    fn on_model(&self, model: &dyn Solver, statistic: Statistic) -> Result<f64> {
        let (situation, mut mean) = (self.context.situation(None)?, 0.0);
        for stream in &self.streams {
            mean += stream.size * self.context.summed(stream)?;
        }
        let about = |centre| model.mean_square(&situation, &self.streams, centre);
        let rule = "on a model of states there is a mean, a variance, an sd and a second moment";
        finite(match statistic {
            Statistic::Mean | Statistic::Moment(1) => mean,
            Statistic::Moment(2) => about(0.0)?,
            Statistic::Variance => about(mean)?,
            Statistic::Sd => sqrt(about(mean)?),
            _ => return Err(Error::unsupported(Word::Statistic, rule)),
        })
    }

    /// An outcome that is the figure but for its rounding counts as that figure.
    fn chance_of_at_most(&self, figure: f64) -> Result<f64> {
        let refusal =
            Error::out_of_range(Word::Threshold, figure, "must be a finite number, not {seen}");
        ensure(figure.is_finite(), refusal)?;
        let tally = self.tally(figure)?;
        let is_on_step = !tally.is_crossed && tally.least_above - figure <= 1e-14 * figure.abs();
        let tally = if is_on_step { self.tally(tally.least_above)? } else { tally };
        Ok(tally.below.value().min(1.0))
    }

    /// Hands over values, each with its probability, that have the moments up to this order.
    pub(crate) fn atoms(&self, order: f64, each: &mut dyn FnMut(Pair, f64)) -> Result<()> {
        let mut each =
            |value: Pair, probability| finite(value.value()).map(|_| each(value, probability));
        self.outcomes(order, &mut |outcome| match outcome {
            Outcome::Atom(value, probability) => each(value, probability),
            Outcome::Spread(spread) => spread.sample(&mut each),
        })
    }

    fn moment(&self, order: u8) -> Result<f64> {
        let rule = "must be a whole number from 1 to 16, not {seen}";
        let refusal = Error::out_of_range(Word::Order, f64::from(order), rule);
        ensure((1..=HIGHEST_ORDER).contains(&order), refusal)?;
        let mut sum = Pair::ZERO;
        self.atoms(f64::from(order), &mut |value, probability| {
            sum = sum + (0..order).fold(probability, |product, _| product * value.value());
        })?;
        Ok(sum.value())
    }

    /// Centred as it goes, since E\[Z²\] − E\[Z\]² loses its digits near zero interest (NUM-3).
    fn variance(&self) -> Result<f64> {
        let (mut mean, mut weight, mut squares) = (Pair::ZERO, 0.0, Pair::ZERO);
        self.atoms(2.0, &mut |value, probability| {
            if probability > 0.0 {
                let (gap, total) = (value.minus(mean), weight + probability);
                squares = squares + gap * (gap * probability) * (weight / total);
                // The new mean is a move from the weightier of the two, whose digits it keeps.
                mean = match weight > probability {
                    true => mean + gap * (probability / total),
                    false => value + -gap * (weight / total),
                };
                weight = total;
            }
        })?;
        Ok(squares.value())
    }

    fn quantile(&self, probability: f64) -> Result<f64> {
        let quantile = narrow(f64::MIN, f64::MAX, &mut |threshold| {
            let tally = self.tally(threshold)?;
            Ok(match tally.reaches(probability)? {
                true => Bound::AtMost(tally.greatest_below),
                false => Bound::AtLeast(tally.least_above),
            })
        })?;
        ensure(quantile.abs() < f64::MAX, DIVERGENT).map(|()| quantile)
    }

    /// Whether the value is at most `threshold` with this probability.
    pub(crate) fn is_within(&self, threshold: f64, probability: f64) -> Result<bool> {
        self.tally(threshold)?.reaches(probability)
    }

    fn tally(&self, threshold: f64) -> Result<Tally> {
        let on_both_deaths = self.single_status().is_none() && self.context.alive == Alive::Both;
        let rule = "no quantile is available where continuous payments depend on both deaths";
        let is_continuous = self.streams.iter().any(|stream| stream.is_continuous());
        ensure(!(on_both_deaths && is_continuous), Error::unsupported(Word::Statistic, rule))?;
        let mut tally = Tally {
            threshold,
            below: Pair::ZERO,
            greatest_below: f64::MIN,
            least_above: f64::MAX,
            is_crossed: false,
        };
        self.outcomes(0.0, &mut |outcome| match outcome {
            Outcome::Atom(value, probability) => {
                tally.count(value.value(), probability);
                Ok(())
            }
            Outcome::Spread(spread) => tally.count_spread(spread),
        })?;
        Ok(tally)
    }
}

/// P(Z ≤ threshold), and the outcomes nearest to the threshold.
struct Tally {
    threshold: f64,
    below: Pair,
    greatest_below: f64,
    least_above: f64,
    /// Whether the values pass through the threshold continuously, so that it is on no step.
    is_crossed: bool,
}

impl Tally {
    fn reaches(&self, probability: f64) -> Result<bool> {
        let rule = "must lie between 0 and 1, and at least 1e-12 from each, not {seen}";
        let refusal = Error::out_of_range(Word::Probability, probability, rule);
        ensure((SLACK..=1.0 - SLACK).contains(&probability), refusal)?;
        Ok(self.below.value() >= probability * if self.is_crossed { 1.0 } else { 1.0 - SLACK })
    }

    fn count(&mut self, value: f64, probability: f64) {
        if value <= self.threshold {
            self.below = self.below + probability;
            self.greatest_below = self.greatest_below.max(value);
        } else {
            self.least_above = self.least_above.min(value);
        }
    }

    /// Within a piece the value turns at most once. On each side it is monotone.
    fn count_spread(&mut self, spread: &Spread) -> Result<()> {
        let (from, to) = (spread.from, spread.to);
        let nudge = (to - from) * 1e-6;
        let rises = |time: f64| Ok(spread.value(time + nudge)?.minus(spread.value(time)?) > 0.0);
        let rises_last = rises(to - nudge)?;
        if rises(from)? == rises_last {
            return self.count_monotone(spread, from, to);
        }
        let turn = least(from, to - nudge, &|time| Ok(rises(time)? == rises_last))? + nudge / 2.0;
        self.count_monotone(spread, from, turn)?;
        self.count_monotone(spread, turn, to)
    }

    fn count_monotone(&mut self, spread: &Spread, from: f64, to: f64) -> Result<()> {
        let threshold = self.threshold;
        let value = |time| spread.value(time).map(Pair::value);
        let (first, last) = (value(from)?, value(to)?);
        let mut crossing = to;
        if (first <= threshold) != (last <= threshold) {
            crossing =
                least(from, to, &|time| Ok((value(time)? <= threshold) == (last <= threshold)))?;
            self.is_crossed |= first != threshold && last != threshold;
            (self.greatest_below, self.least_above) = (threshold, threshold);
        }
        let by_crossing = spread.probability_by(crossing)?;
        self.count(first, by_crossing - spread.probability_by(from)?);
        self.count(last, spread.probability_by(to)? - by_crossing);
        Ok(())
    }
}
