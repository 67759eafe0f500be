//! Invented mortalities of every kind, and random policies to value on them.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use viager_core::mortality::*;
use viager_core::{Fractional, Frequency, Life, Policy, Product, Timing};

use crate::support::{ENDLESS, every};

/// The yearly rate of the sample tables.
pub fn table_rate(age: f64) -> f64 {
    0.0005 + 0.02 * (-age).exp() + 0.6 / (1.0 + ((102.0 - age) / 9.0).exp())
}

fn rates(ages: std::ops::Range<u16>) -> Vec<f64> {
    ages.map(|age| table_rate(age.into())).collect()
}

/// Ages 0 to 109, and everybody left dies at 110.
pub static TABLE: LazyLock<Table<Vec<f64>>> =
    LazyLock::new(|| Table::new(0, rates(0..110), Closure::NextAge).unwrap());

/// Selection at 20 to 79 for three years, with blanks at 30 and at 70.
fn select_table() -> SelectTable<Vec<f64>> {
    let cell = |age: u16, year: u16| match (age, year) {
        (30, 0) | (70, 2) => f64::NAN,
        _ => table_rate(f64::from(age + year)) * (0.4 + 0.2 * f64::from(year)),
    };
    let cells = (20..80).flat_map(|age| (0..3).map(move |year| cell(age, year))).collect();
    SelectTable::new(20, 3, cells, Table::new(23, rates(23..115), Closure::LastAge).unwrap())
        .unwrap()
}

/// Those born from 1950 to 1952. The oldest have no rates before 46.
fn cohort_table() -> GenerationalTable<Vec<f64>> {
    let cell = |year: u16, age: u16| match (year, age) {
        (0, ..46) => f64::NAN,
        _ => table_rate(age.into()) * (1.0 - 0.03 * f64::from(year)),
    };
    let cells = (0..3).flat_map(|year| (0..120).map(move |age| cell(year, age))).collect();
    let grid = Grid::new(0, 120, 1950, cells).unwrap();
    GenerationalTable::new(grid, YearAxis::Birth, Closure::NextAge).unwrap()
}

/// A mortality that prints as its name.
pub struct Sample {
    pub name: &'static str,
    pub mortality: Box<dyn Mortality>,
}

impl std::fmt::Debug for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

impl Sample {
    pub fn is_complete(&self) -> bool {
        COMPLETE.iter().any(|sample| sample.name == self.name)
    }
}

fn sample(name: &'static str, mortality: impl Mortality + 'static) -> Sample {
    Sample { name, mortality: Box::new(mortality) }
}

/// Mortalities that have a rate for every life from 20 to 90, and on which all lives end.
static COMPLETE: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let old = Makeham::new(0.002, 2e-5, 1.1).unwrap();
    let humped = HeligmanPollard::new([5e-4, 0.01, 0.1], [1e-3, 10.0, 20.0], [5e-5, 1.1]);
    vec![
        sample("sult", SULT),
        sample("sssm", SSSM),
        sample("be-mr", BE_MR),
        sample("ilt", ILT),
        sample("table", &*TABLE),
        sample("weibull", Weibull::new(2e-12, 5.5).unwrap()),
        sample("de moivre", DeMoivre::new(125.5, 1.5).unwrap()),
        sample("double makeham", DoubleMakeham::new(BE_FR, 70.5, old).unwrap()),
        sample("heligman-pollard", humped.unwrap()),
    ]
});

/// Mortalities with gaps, with tails that may diverge, or that differ by generation.
static AWKWARD: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let open = |closure| Table::new(18, rates(18..100), closure).unwrap();
    let scale = Grid::new(0, 111, 2000, vec![0.01; 111]).unwrap();
    let cliff = [rates(0..60), vec![0.0, 0.999_999, 0.0], rates(63..90), vec![1.0]].concat();
    vec![
        sample("next-age", open(Closure::NextAge)),
        sample("last-age", open(Closure::LastAge)),
        sample("repeat", open(Closure::Repeat)),
        sample("refuse", open(Closure::Refuse)),
        sample("long", Table::new(0, rates(0..150), Closure::NextAge).unwrap()),
        sample("cliff", Table::new(0, cliff, Closure::Refuse).unwrap()),
        sample("select", select_table()),
        sample("cohorts", cohort_table()),
        sample("improved", Improved::new(&*TABLE, 2000, scale, Improvement::Yearly).unwrap()),
        sample("shifted", AgeShifts::new(&*TABLE, 1950, [2.0, 0.5, -3.0]).unwrap()),
        sample("prospective", ImprovingMakeham::new(BE_MR, 2000.0, 0.01).unwrap()),
        sample("exponential", Makeham::exponential(0.25).unwrap()),
        sample("short de moivre", DeMoivre::new(100.0, 0.5).unwrap()),
    ]
});

pub fn sample_named(name: &str) -> &'static Sample {
    COMPLETE.iter().chain(AWKWARD.iter()).find(|sample| sample.name == name).unwrap()
}

pub fn complete_mortality() -> impl Strategy<Value = &'static Sample> {
    select(COMPLETE.iter().collect::<Vec<_>>())
}

pub fn any_mortality() -> impl Strategy<Value = &'static Sample> {
    select(COMPLETE.iter().chain(AWKWARD.iter()).collect::<Vec<_>>())
}

pub fn any_fractional() -> impl Strategy<Value = Fractional> {
    select(&[Fractional::Udd, Fractional::ConstantForce, Fractional::Balducci][..])
}

pub fn any_frequency() -> impl Strategy<Value = Frequency> {
    select(&[1.0, 1.0, 2.0, 4.0, 12.0, ENDLESS][..]).prop_map(every)
}

/// Rates that are met in practice, with zero and its neighbours.
pub fn usual_interest() -> impl Strategy<Value = f64> {
    prop_oneof![3 => -0.05..0.2, 1 => select(&[0.0, 1e-9, -1e-12][..])]
}

/// A part of a year: often none, and often a payment date.
pub fn any_part() -> impl Strategy<Value = f64> {
    prop_oneof![3 => Just(0.0), 1 => select(&[0.25, 0.5, 7.0 / 12.0][..]), 2 => 0.0..1.0]
}

/// A standard life half of the time, and otherwise a rated or shifted one.
pub fn any_rating() -> impl Strategy<Value = Life> {
    (0..14).prop_map(|kind| {
        let mut life = Life::aged(0.0);
        match kind {
            0 => life.rating = 1.5,
            1 => life.qx_factor = 0.8,
            2 => life.added_force = 0.004,
            3 => life.age_shift = -3.0,
            4 => life.age_shift = 1.25,
            5 => life.since_selection = ENDLESS,
            6 => life.since_selection = 1.0,
            _ => (),
        }
        life
    })
}

prop_compose! {
    /// A level product on one life, at a duration within its cover.
    pub fn any_policy(ages: std::ops::Range<u8>)(
        product in (1..=6_u32).prop_map(|code| Product::from_code(code.min(5)).unwrap()),
        (age, age_part) in (ages, any_part()),
        (term, for_life) in (1..30_u8, any::<bool>()),
        deferral in select(&[0.0, 0.0, 0.0, 1.0, 10.0][..]),
        (passed, duration_part) in (prop_oneof![1 => Just(0.0), 4 => 0.0..1.1], any_part()),
        (frequency, premium_frequency) in (any_frequency(), any_frequency()),
        premium_term in select(&[None, None, Some(0.0), Some(1.0), Some(15.0)][..]),
        (in_arrears, guarantee) in (any::<bool>(), select(&[0.0, 0.0, 5.0][..])),
    ) -> Policy<'static> {
        let (term, is_annuity) = (f64::from(term), product == Product::Annuity);
        let mut policy = Policy::new(product, f64::from(age) + age_part)
            .with_amount(1000.0)
            .with_deferral(deferral)
            .with_frequency(frequency)
            .with_premium_frequency(premium_frequency);
        let end = deferral + term;
        policy.duration = ((passed * end).floor() + duration_part).min(end);
        policy.premiums.term = premium_term.map(|years: f64| years.min(end));
        if product != Product::WholeLife && !(is_annuity && for_life) {
            policy.term = term;
        }
        if is_annuity {
            policy.timing = if in_arrears { Timing::Arrears } else { Timing::Advance };
            policy.guarantee = term.min(guarantee);
        }
        policy
    }
}
