//! A stream on tables under uniform deaths, a year at a time: on two lives, or with amounts that
//! change yearly.
//!
//! A year of payments meets at most two years of a life's age. So a life has four *outcomes* in it:
//! it is dead already, dies before its birthday, dies after it, or survives. Given the two lives'
//! outcomes, the year's payments have the same value in every year. Those sixteen weights are found
//! once, and a year then takes one rate from each table. Nothing is subtracted.

use core::array::from_fn;

use super::columns::{FEWEST, YEARS};
use crate::contract::Payments;
use crate::lives::{Lifetime, Lives, UniformYears, Walk};
use crate::numeric::{exp, floor, hair, is_whole, nearest, periods_begun};
use crate::scene::Scene;
use crate::{Alive, Frequency, Rate, Status, Timing, Trigger};

/// A number for each outcome of one life.
type Outcomes = [f64; 4];

/// The mean for a size of 1, if every life that the stream depends on has uniform deaths.
pub(super) fn mean(scene: &Scene, payments: &Payments, rate: Rate) -> Option<f64> {
    let Payments { trigger, status, origin, amounts, .. } = *payments;
    let (per_year, gate) = (payments.frequency.count()?, payments.gate_after(scene.now));
    // Any other gate would make the lives depend on each other.
    let is_fit = matches!(gate, None | Some(Status::First | Status::Second | Status::Joint))
        && trigger != Trigger::At
        && status != Status::Certain
        && payments.cause.is_none()
        && !payments.is_continuous()
        && (amounts.is_level() || amounts.steps == Frequency::YEARLY && !amounts.is_continuous())
        && scene.basis.lapses.is_empty()
        && scene.until == f64::INFINITY;
    if !is_fit {
        return None;
    }
    let lives = scene.lives(payments).ok()?;
    let mut walk = Walk::new(&lives, status, scene.now, scene.alive);
    walk.admit().ok()?;
    if let Some(gate) = gate {
        walk.pass_gate(gate, payments.gate_time).ok()?;
    }
    let stream = Stream { payments, lives: &lives, per_year, now: scene.now, force: rate.force() };

    // Periods count from the origin. Those up to `middle` leave whole years to the end.
    let (skipped, last) = (nearest(payments.skip * per_year), nearest(payments.term * per_year));
    let first = periods_begun(scene.now - origin, per_year).max(skipped);
    let year_end = if last.is_finite() { last } else { 0.0 };
    let middle = year_end - floor((year_end - first) / per_year) * per_year;
    if first > last || !(amounts.is_level() || is_whole(middle / per_year)) {
        return None;
    }

    let leaving = walk.advance(stream.time_of(first)).ok()?;
    let is_between_dates = first > skipped && stream.time_of(first) > scene.now + hair(scene.now);
    let stub = match (trigger, payments.timing) {
        _ if !is_between_dates => 0.0,
        (Trigger::OnExit, _) => leaving,
        (_, Timing::Arrears) => walk.holding() / per_year,
        (_, Timing::Advance) => 0.0,
    };
    let mut value = match stub > 0.0 {
        true => stub * stream.discount(first) * stream.amount(first - 1.0)?,
        false => 0.0,
    };
    if middle > first {
        value += stream.years(&walk, first, middle - first, 1.0)?;
        walk.advance(stream.time_of(middle)).ok()?;
    }
    value += stream.years(&walk, middle, per_year, (last - middle) / per_year)?;
    (value.is_finite() && value.abs() >= FEWEST).then_some(value)
}

struct Stream<'a> {
    payments: &'a Payments<'a>,
    lives: &'a Lives<'a>,
    per_year: f64,
    now: f64,
    force: f64,
}

impl Stream<'_> {
    fn time_of(&self, period: f64) -> f64 {
        self.payments.origin + period / self.per_year
    }

    fn discount(&self, period: f64) -> f64 {
        exp(-self.force * (self.time_of(period) - self.now))
    }

    fn amount(&self, period: f64) -> Option<f64> {
        let Payments { amounts, full_term, .. } = self.payments;
        if amounts.is_level() {
            return Some(1.0);
        }
        let inside = (period + 0.5) / self.per_year;
        Some(amounts.at(inside, inside, *full_term).ok()?.value())
    }

    /// The first `periods` periods of each of so many years, from a period that the walk is at.
    fn years(&self, walk: &Walk, first: f64, periods: f64, years: f64) -> Option<f64> {
        if years == 0.0 || walk.is_over() {
            return Some(0.0);
        }
        let [none, one, other, both] = walk.chances();
        let (time, status) = (walk.time(), self.payments.status);
        let ([a, b], [needs_a, needs_b]) = (self.lives, status.lives());
        let mut a = Course::new(a.as_ref().filter(|_| needs_a), time, one + both, none + other)?;
        let mut b = Course::new(b.as_ref().filter(|_| needs_b), time, other + both, none + one)?;
        let weights = self.weights(a.to_birthday, b.to_birthday, periods);

        let (mut sum, mut discount, yearly) = (0.0, self.discount(first), exp(-self.force));
        for year in (0..=YEARS as u32).map(f64::from) {
            if year == years || !status.possible().holds(Alive::of(a.is_left(), b.is_left())) {
                // Each life's outcomes add up to the probability of passing any gate.
                return Some(sum / (none + one + other + both));
            }
            let (a, b) = (a.next_year()?, b.next_year()?);
            let paid = dot(combine(a, weights), b);
            sum += discount * self.amount(first + year * self.per_year)? * paid;
            discount *= yearly;
        }
        None
    }

    /// The value at a year's start of its first `periods` payments, for each pair of outcomes.
    fn weights(&self, to_birthday: f64, to_birthday2: f64, periods: f64) -> [Outcomes; 4] {
        let Payments { trigger, status, timing, .. } = *self.payments;
        // A life's fate in a period: it is dead (0), dies (1) or stays alive (2).
        let pays: [[f64; 3]; 3] = from_fn(|x| {
            from_fn(|y| {
                let holds = |least| status.holds(Alive::of(x >= least, y >= least));
                f64::from(match (trigger, timing) {
                    (Trigger::OnExit, _) => holds(1) && !holds(2),
                    (_, Timing::Advance) => holds(1),
                    (_, Timing::Arrears) => holds(2),
                })
            })
        });
        let step = exp(-self.force / self.per_year);
        let mut value = match (trigger, timing) {
            (Trigger::OnExit, _) => step,
            (_, Timing::Advance) => 1.0 / self.per_year,
            (_, Timing::Arrears) => step / self.per_year,
        };
        let (mut a, mut b) = (Stretch::around(to_birthday), Stretch::around(to_birthday2));
        let (mut weights, length) = ([[0.0; 4]; 4], 1.0 / self.per_year);
        for period in 1..periods as u32 + 1 {
            let fates = |[early, late]: &mut [Stretch; 2]| {
                (early.fates(f64::from(period) * length), late.fates(f64::from(period) * length))
            };
            let ((early, late), (early2, late2)) = (fates(&mut a), fates(&mut b));
            // For each fate of the first life, and each outcome of the second.
            let paid = pays.map(|pays| {
                let [dead, dying, alive] = pays.map(|pays| pays * value);
                let given = |[x, y, z]: [f64; 3]| dead * x + dying * y + alive * z;
                [dead, given(early2), given(late2), alive]
            });
            let [if_dead, _, if_alive] = paid;
            let more = [if_dead, combine(early, paid), combine(late, paid), if_alive];
            for (weight, more) in weights.as_flattened_mut().iter_mut().zip(more.as_flattened()) {
                *weight += more;
            }
            value *= step;
        }
        weights
    }
}

/// A part of a year of payments, over which the deaths of one outcome are spread evenly.
struct Stretch {
    start: f64,
    end: f64,
    density: f64,
    /// Where in it the last period ended.
    reached: f64,
}

impl Stretch {
    /// The parts before and after a birthday.
    fn around(birthday: f64) -> [Self; 2] {
        [(0.0, birthday), (birthday, 1.0)].map(|(start, end)| {
            let density = if end > start { 1.0 / (end - start) } else { 0.0 };
            Self { start, end, density, reached: start }
        })
    }

    /// The probability of each fate in the next period, which ends at this time.
    #[inline(always)]
    fn fates(&mut self, time: f64) -> [f64; 3] {
        let Self { start, end, density, reached } = *self;
        let within = if time > start { time } else { start };
        self.reached = if time < end - hair(YEARS as f64) { within } else { end };
        [reached - start, self.reached - reached, end - self.reached].map(|span| span * density)
    }
}

#[inline]
fn dot([a, b, c, d]: Outcomes, [w, x, y, z]: Outcomes) -> f64 {
    (a * w + c * y) + (b * x + d * z)
}

/// The sum of rows, each times its share.
#[inline(always)]
fn combine<const ROWS: usize>(shares: [f64; ROWS], rows: [Outcomes; ROWS]) -> Outcomes {
    let terms = shares.into_iter().zip(rows).map(|(share, row)| row.map(|cell| share * cell));
    let add = |[a, b, c, d]: Outcomes, [w, x, y, z]: Outcomes| [a + w, b + x, c + y, d + z];
    terms.reduce(add).unwrap_or_default()
}

/// One life, from one year of payments to the next.
struct Course<'a> {
    /// `None` for a life that is dead, or that does not matter.
    rates: Option<UniformYears<'a>>,
    /// The part of a year of payments that comes before the birthday.
    to_birthday: f64,
    dead: f64,
    /// The deaths of the whole year of age in which the next year of payments starts.
    deaths: f64,
    /// Those left at the end of that year of age.
    survivors: f64,
}

impl<'a> Course<'a> {
    fn new(life: Option<&'a Lifetime<'a>>, time: f64, alive: f64, dead: f64) -> Option<Self> {
        let Some(life) = life.filter(|_| alive > 0.0) else {
            return Some(Self {
                rates: None,
                to_birthday: 1.0,
                dead,
                deaths: 0.0,
                survivors: alive,
            });
        };
        let mut rates = UniformYears::of(life, time)?;
        let (to_birthday, rate) = (1.0 - rates.since_birthday, rates.next()?);
        let at_birthday = alive / (1.0 - rate + to_birthday * rate);
        let (deaths, survivors) = (at_birthday * rate, at_birthday * (1.0 - rate));
        Some(Self { rates: Some(rates), to_birthday, dead, deaths, survivors })
    }

    fn is_left(&self) -> bool {
        self.deaths + self.survivors > 0.0
    }

    /// The probability of each outcome in the next year of payments.
    #[inline]
    fn next_year(&mut self) -> Option<Outcomes> {
        let rate = match &mut self.rates {
            Some(rates) if self.survivors > 0.0 => rates.next()?,
            _ => 0.0,
        };
        let (dead, early) = (self.dead, self.deaths * self.to_birthday);
        (self.deaths, self.survivors) = (self.survivors * rate, self.survivors * (1.0 - rate));
        let late = self.deaths * (1.0 - self.to_birthday);
        self.dead += early + late;
        Some([dead, early, late, self.survivors + self.deaths * self.to_birthday])
    }
}
