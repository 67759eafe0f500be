//! Mortality from the caller's own function.

use super::model::{Entry, Law, ageless_law};
use crate::error::ensure;
use crate::numeric::quadrature::integrate;
use crate::numeric::{ln, next_among, time_tolerance};
use crate::{Error, ErrorKind, Function, Result, Word};

/// Beyond this integrated force, survival is 0 in an `f64`.
const CERTAIN_DEATH: f64 = 750.0;
const MOST_PIECES: u32 = 100_000;

/// A force of mortality μ(x), given as a function of age.
///
/// ```
/// use viager_core::mortality::ForceFunction;
/// use viager_core::{Basis, Policy};
///
/// let force = |age: f64| if age < 50.0 { 0.01 } else { 0.02 };
/// let mortality = ForceFunction::new(&force, &[50.0]);
/// let survival = Basis::of_mortality(&mortality).survival(&Policy::life(40.0), 20.0)?;
/// assert!((survival - (-0.3f64).exp()).abs() < 1e-15);
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ForceFunction<'a> {
    force: Function<'a>,
    breaks: &'a [f64],
}

impl<'a> ForceFunction<'a> {
    /// The function must be finite, not negative, and smooth except at the ages in `breaks`.
    pub const fn new(force: Function<'a>, breaks: &'a [f64]) -> Self {
        Self { force, breaks }
    }
}

ageless_law!(ForceFunction<'_>);

impl Law for ForceFunction<'_> {
    /// Integrates piece by piece, halving a piece until its two halves agree with it.
    fn hazard(&self, entry: &Entry, age: f64, span: f64) -> Result<f64> {
        let over = |from, to| integrate(from, to, &|time| self.force(entry, age + time));
        let (mut hazard, mut from, mut width) = (0.0, 0.0, 1.0_f64);
        for _ in 0..MOST_PIECES {
            if from >= span || hazard > CERTAIN_DEATH {
                return Ok(hazard);
            }
            let next_break = self.next_break(entry, age + from + time_tolerance(age + from)) - age;
            let to = (from + width).min(next_break).min(span);
            let middle = (from + to) / 2.0;
            let halves = over(from, middle)? + over(middle, to)?;
            if (halves - over(from, to)?).abs() <= 1e-13 * halves
                || to - from <= time_tolerance(age + to)
            {
                (hazard, from, width) = (hazard + halves, to, (2.0 * width).min(1.0));
            } else {
                width = middle - from;
            }
        }
        let rule = "the force function is too rough to integrate from age {seen}";
        Err(Error::new(ErrorKind::NoSolution, rule).about(Word::Mortality).having_seen(age))
    }

    fn force(&self, _: &Entry, age: f64) -> Result<f64> {
        let force = (self.force)(age);
        let rule =
            "the force function gives {seen} at age {limit}; it must be finite and 0 or more";
        let refusal = Error::out_of_range(Word::Mortality, force, rule).with_limit(age);
        ensure(force >= 0.0 && force.is_finite(), refusal).map(|()| force)
    }

    fn next_break(&self, _: &Entry, after: f64) -> f64 {
        next_among(self.breaks, after)
    }
}

/// A survival function S(x), or any multiple of one, given as a function of age.
///
/// A small probability of death is a difference of two of its values, and has fewer correct digits
/// than under a [`ForceFunction`]. The force is found by numerical differentiation.
#[derive(Clone, Copy)]
pub struct SurvivalFunction<'a> {
    survival: Function<'a>,
    breaks: &'a [f64],
}

impl<'a> SurvivalFunction<'a> {
    /// The function must never rise, and be smooth except at the ages in `breaks`, among them the
    /// age at which it reaches 0.
    pub const fn new(survival: Function<'a>, breaks: &'a [f64]) -> Self {
        Self { survival, breaks }
    }

    fn alive_at(&self, age: f64) -> Result<f64> {
        let alive = (self.survival)(age);
        let rule =
            "the survival function gives {seen} at age {limit}, where the life must be alive";
        let refusal = Error::out_of_range(Word::Age, alive, rule).with_limit(age);
        ensure(alive > 0.0 && alive.is_finite(), refusal).map(|()| alive)
    }
}

ageless_law!(SurvivalFunction<'_>);

impl Law for SurvivalFunction<'_> {
    fn hazard(&self, _: &Entry, age: f64, span: f64) -> Result<f64> {
        // Below the normal numbers the function has lost its digits.
        let later = (self.survival)(age + span);
        let ratio = if later.is_subnormal() { 0.0 } else { later } / self.alive_at(age)?;
        let rule = "the survival function must lie from 0 to its earlier values at age {seen}";
        let refusal = Error::out_of_range(Word::Mortality, age + span, rule);
        ensure((0.0..=1.0 + 1e-14).contains(&ratio), refusal)?;
        Ok((-ln(ratio)).max(0.0))
    }

    /// A five-point difference, taken on the side where the function is smooth for longer.
    fn force(&self, entry: &Entry, age: f64) -> Result<f64> {
        const WEIGHTS: [f64; 5] = [25.0, -48.0, 36.0, -16.0, 3.0];
        let last_break = self
            .breaks
            .iter()
            .fold(0.0, |last: f64, &at| if at <= age { last.max(at) } else { last });
        let (behind, ahead) = (age - last_break, self.next_break(entry, age) - age);
        let room = if ahead >= behind.min(1.0) { ahead } else { -behind };
        let step = (room.abs() / 8.0).min(1.0 / 512.0).copysign(room);
        let terms = WEIGHTS.iter().zip(0_u8..);
        let fall: f64 = terms.map(|(w, k)| w * (self.survival)(age + f64::from(k) * step)).sum();
        Ok((fall / (12.0 * step) / self.alive_at(age)?).max(0.0))
    }

    fn next_break(&self, _: &Entry, after: f64) -> f64 {
        next_among(self.breaks, after)
    }

    fn has_exact_force(&self) -> bool {
        false
    }
}
