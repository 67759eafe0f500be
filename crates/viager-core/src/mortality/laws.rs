//! The laws of De Moivre, Weibull, and Heligman and Pollard.

use super::Outline;
use super::model::{Entry, Form, Law, Model, Yearly, ageless_law, nobody_alive, parameter};
use crate::Result;
use crate::error::ensure;
use crate::numeric::{exp, exp_m1, ln, ln_1p, pow, time_tolerance};

/// De Moivre's law, generalised: survivors are proportional to (ω − x)^α.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DeMoivre {
    end: f64,
    power: f64,
}

impl DeMoivre {
    /// The law under which nobody reaches the age `end`, ω. With a `power` α of 1, deaths are
    /// uniform.
    pub fn new(end: f64, power: f64) -> Result<Self> {
        parameter(end, end > 0.0, "omega must be above 0, not {seen}")?;
        parameter(power, power > 0.0, "alpha must be above 0, not {seen}")?;
        Ok(Self { end, power })
    }
}

ageless_law!(DeMoivre);

impl Law for DeMoivre {
    fn hazard(&self, _: &Entry, age: f64, span: f64) -> Result<f64> {
        let left = self.end - age;
        ensure(left > 0.0, nobody_alive(age, self.end))?;
        let ends = span > 0.0 && left - span <= time_tolerance(self.end);
        Ok(if ends { f64::INFINITY } else { -self.power * ln_1p(-span / left) })
    }

    fn force(&self, _: &Entry, age: f64) -> Result<f64> {
        ensure(age < self.end, nobody_alive(age, self.end))?;
        Ok(self.power / (self.end - age))
    }

    fn next_break(&self, _: &Entry, after: f64) -> f64 {
        if after < self.end { self.end } else { f64::INFINITY }
    }
}

/// Weibull's law, μ(x) = k·x^n.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weibull {
    level: f64,
    power: f64,
}

impl Weibull {
    /// The law with `level` k > 0 and `power` n > −1.
    pub fn new(level: f64, power: f64) -> Result<Self> {
        parameter(level, level > 0.0, "k must be above 0, not {seen}")?;
        parameter(power, power > -1.0, "n must be above −1, not {seen}")?;
        Ok(Self { level, power })
    }
}

ageless_law!(Weibull);

impl Law for Weibull {
    fn hazard(&self, _: &Entry, age: f64, span: f64) -> Result<f64> {
        if span == 0.0 {
            return Ok(0.0);
        }
        // (x + t)^p − x^p, as a product so that a short span keeps its digits.
        let power = self.power + 1.0;
        let gained = -exp_m1(-power * ln_1p(span / age));
        Ok(self.level / power * pow(age + span, power) * gained)
    }

    fn force(&self, _: &Entry, age: f64) -> Result<f64> {
        Ok(self.level * pow(age, self.power))
    }
}

/// Heligman and Pollard's law of the yearly odds of death, which has no last age:
/// q/p = A^((x + B)^C) + D·exp(−E·(ln x − ln F)²) + G·H^x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeligmanPollard {
    childhood: [f64; 3],
    hump: [f64; 3],
    ageing: [f64; 2],
}

impl HeligmanPollard {
    /// The law with the positive parameters `[A, B, C]`, `[D, E, F]` and `[G, H]`.
    pub fn new(childhood: [f64; 3], hump: [f64; 3], ageing: [f64; 2]) -> Result<Self> {
        for &value in childhood.iter().chain(&hump).chain(&ageing) {
            parameter(value, value > 0.0, "each of A to H must be above 0, not {seen}")?;
        }
        Ok(Self { childhood, hump, ageing })
    }
}

impl Model for HeligmanPollard {
    fn shape(&self) -> Outline {
        Outline::LAW
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }
}

impl Yearly for HeligmanPollard {
    fn rate(&self, _: &Entry, age: f64) -> Result<f64> {
        let Self { childhood: [a, b, c], hump: [d, e, f], ageing: [g, h] } = *self;
        let from_peak = ln(age / f);
        let odds = pow(a, pow(age + b, c)) + d * exp(-e * from_peak * from_peak) + g * pow(h, age);
        Ok(if odds.is_finite() { odds / (1.0 + odds) } else { 1.0 })
    }
}
