//! Probabilities written out by hand, for the plain sums that results are held against.

use crate::samples::table_rate;

/// The integrated force of the Standard Ultimate Life Table.
fn hazard(age: f64, time: f64) -> f64 {
    let ageing = 1.124_f64.ln();
    0.00022 * time + 2.7e-6 * 1.124_f64.powf(age) * (ageing * time).exp_m1() / ageing
}

/// μ_x on that table.
pub fn force(age: f64) -> f64 {
    0.00022 + 2.7e-6 * 1.124_f64.powf(age)
}

/// tp_x.
pub fn lives(age: f64, time: f64) -> f64 {
    (-hazard(age, time)).exp()
}

/// r|tq_x.
pub fn dies(age: f64, after: f64, within: f64) -> f64 {
    lives(age, after) * -(-hazard(age + after, within)).exp_m1()
}

/// f(t).
pub fn density(age: f64, time: f64) -> f64 {
    lives(age, time) * force(age + time)
}

/// tp_x at whole ages on the sample table.
pub fn lives_on_table(age: f64, years: f64) -> f64 {
    let ages = age as u16..(age + years) as u16;
    ages.map(|age| if age < 110 { 1.0 - table_rate(age.into()) } else { 0.0 }).product()
}

/// v^t.
pub fn v(interest: f64, time: f64) -> f64 {
    (-interest.ln_1p() * time).exp()
}

/// A random value, as its outcomes with their probabilities.
pub struct Outcomes(pub Vec<(f64, f64)>);

impl Outcomes {
    /// A value that depends on the period of death, of which a year has `per_year`.
    pub fn by_period(age: f64, per_year: f64, value: impl Fn(f64) -> f64) -> Self {
        let periods = (0..((135.0 - age) * per_year) as u32).map(f64::from);
        Self(periods.map(|h| (value(h), dies(age, h / per_year, 1.0 / per_year))).collect())
    }

    /// A value that depends on the years of death of two lives.
    pub fn by_two_years(ages: [f64; 2], value: impl Fn(f64, f64) -> f64) -> Self {
        let [first, second] = ages.map(|age| Self::by_period(age, 1.0, |year| year).0);
        let pairs = first.iter().flat_map(|one| second.iter().map(move |other| (one, other)));
        Self(pairs.map(|(one, other)| (value(one.0, other.0), one.1 * other.1)).collect())
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().map(|(value, chance)| value * chance).sum()
    }

    pub fn variance(&self) -> f64 {
        let mean = self.mean();
        self.0.iter().map(|(value, chance)| (value - mean).powi(2) * chance).sum()
    }

    pub fn quantile(&self, probability: f64) -> f64 {
        let (mut sorted, mut below) = (self.0.clone(), 0.0);
        sorted.sort_by(|one, other| one.0.total_cmp(&other.0));
        let reaches = |(_, chance): &(f64, f64)| {
            below += chance;
            below >= probability
        };
        sorted.into_iter().find(reaches).unwrap().0
    }
}

/// The root of a function that changes sign once between two points, by bisection.
pub fn root(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    let starts_positive = function(low) > 0.0;
    for _ in 0..100 {
        let middle = (low + high) / 2.0;
        *if (function(middle) > 0.0) == starts_positive { &mut low } else { &mut high } = middle;
    }
    low
}
