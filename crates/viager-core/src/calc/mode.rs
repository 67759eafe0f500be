//! The likeliest value of a lifetime (LIF-7). Of several that are as likely, the earliest.

use crate::context::ValuationContext;
use crate::distribution::Ledger;
use crate::error::ensure;
use crate::model::{HORIZON, Walk};
use crate::numeric::bisection::least;
use crate::numeric::{DIVERGENT, MOST_STEPS, earlier};
use crate::{Error, Result, Word};

/// Two densities or probabilities this close are a tie.
const TIE: f64 = 1e-10;

/// The search ends when so few are left.
const FEWEST: f64 = 1e-20;

/// How near to a break the density is read. Nearer, the rounding of the age would show.
const MARGIN: f64 = 1e-6;

/// The likeliest value so far, and its probability or density.
#[derive(Default)]
struct Best {
    value: f64,
    weight: f64,
}

impl Best {
    fn offer(&mut self, value: f64, weight: f64, tie: f64) {
        if weight > self.weight * (1.0 + tie) {
            *self = Self { value, weight };
        }
    }
}

/// The mode of a curtate lifetime, whose outcomes come in order.
pub(super) fn likeliest(ledger: &Ledger) -> Result<f64> {
    let (mut best, mut last, mut total) = (Best::default(), f64::NAN, 0.0);
    ledger.atoms(0.0, &mut |value, probability| {
        total = probability + if value.value() == last { total } else { 0.0 };
        last = value.value();
        best.offer(last, total, TIE);
    })?;
    Ok(best.value)
}

/// The mode of a complete lifetime: the best of the ends and the peaks of the smooth stretches.
pub(super) fn densest(context: &ValuationContext) -> Result<f64> {
    let rule = "has no meaning for the mode of a complete lifetime";
    ensure(context.contract.term.is_infinite(), Error::meaningless(Word::Term, rule))?;
    let lives = context.lives_of(context.contract.status)?;
    let mut walk = Walk::new(&lives, context.contract.status, context.now, context.alive);
    walk.admit()?;
    let mut best = Best { value: context.now, weight: 0.0 };
    let mut stretch = Stretch::from(walk);
    for _ in 0..MOST_STEPS {
        let from = walk.time();
        if walk.holding() < FEWEST {
            return Ok(best.value - context.now);
        }
        ensure(from < HORIZON, DIVERGENT)?;
        if from == stretch.start.time() {
            best.offer(from, walk.density()?, TIE);
        }
        let to = earlier(stretch.end, from + 1.0);
        if let Some(peak) = stretch.peak(from, to)? {
            best.offer(peak, stretch.density(peak)?, TIE);
        }
        walk.advance(to)?;
        if to == stretch.end {
            best.offer(to, stretch.density(to - MARGIN * (to - from))?, MARGIN);
            stretch = Stretch::from(walk);
        }
    }
    Err(DIVERGENT)
}

/// The times over which a density is smooth.
struct Stretch<'a> {
    start: Walk<'a>,
    end: f64,
}

impl<'a> Stretch<'a> {
    fn from(start: Walk<'a>) -> Self {
        Self { start, end: start.next_break() }
    }

    fn density(&self, time: f64) -> Result<f64> {
        self.start.at(time)?.density()
    }

    /// The sign of the slope, by a central difference of the fourth order.
    fn falls(&self, time: f64) -> Result<bool> {
        let step = ((time - self.start.time()).min(self.end - time) / 2.5).min(0.01);
        let rise = |by: f64| Ok::<_, Error>(self.density(time + by)? - self.density(time - by)?);
        Ok(8.0 * rise(step)? < rise(2.0 * step)?)
    }

    /// Where the density stops rising between two times, if it does.
    fn peak(&self, from: f64, to: f64) -> Result<Option<f64>> {
        let margin = MARGIN * (to - from);
        let (early, late) = (from.max(self.start.time() + margin), to.min(self.end - margin));
        let turns = !self.falls(early)? && self.falls(late)?;
        turns.then(|| least(early, late, &|time| self.falls(time))).transpose()
    }
}
