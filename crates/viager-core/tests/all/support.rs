//! What the topics share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use viager_core::mortality::Mortality;
use viager_core::{Basis, Conventions, ErrorKind, Frequency, Rate, Result, Word};

/// A term with no end, or the frequency of continuous payments.
pub const ENDLESS: f64 = f64::INFINITY;

/// The rates at which identities are checked.
pub const RATES: [f64; 3] = [0.05, 0.0, -0.03];

/// Numbers that nothing accepts.
pub const NOT_FINITE: [f64; 3] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

/// Holds a figure to the promised 1e-12, relative.
#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert_within(found, expected, 1e-12);
}

/// Holds a figure to a relative tolerance.
#[track_caller]
pub fn assert_within(found: f64, expected: f64, tolerance: f64) {
    let gap = (found - expected).abs();
    assert!(
        expected.is_finite() && gap <= tolerance * expected.abs(),
        "found {found:e}, expected {expected:e}: off by {:e}, allowed {tolerance:e}",
        gap / expected.abs()
    );
}

/// Holds a figure to an absolute tolerance.
#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    let gap = (found - expected).abs();
    assert!(gap <= tolerance, "found {found:e}, expected {expected:e}: allowed {tolerance:e}");
}

/// Holds a result to be a refusal of this kind, which blames this word.
#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, word: Word) {
    let error = result.unwrap_err();
    assert_eq!((error.kind(), error.word()), (kind, Some(word)), "{error}");
}

pub fn rate(interest: f64) -> Rate {
    Rate::effective(interest).unwrap()
}

/// An exact basis at a flat rate.
pub fn basis(mortality: &dyn Mortality, interest: f64) -> Basis<'_> {
    Basis::new(mortality, Box::leak(Box::new(rate(interest))))
}

/// The exact conventions, with a change.
pub fn conventions(change: impl FnOnce(&mut Conventions)) -> &'static Conventions {
    let conventions = Box::leak(Box::default());
    change(conventions);
    conventions
}

pub fn every(per_year: f64) -> Frequency {
    match per_year {
        ENDLESS => Frequency::Continuous,
        _ => Frequency::per_year(per_year as u16).unwrap(),
    }
}

/// The sum of a function over the whole numbers from `start` to before `end`.
pub fn sum(start: f64, end: f64, term: impl Fn(f64) -> f64) -> f64 {
    (start.round() as i32..end.round() as i32).map(|index| term(index.into())).sum()
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1992);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Any `f64` at all, with ordinary values and the edges of domains well represented.
pub fn any_number() -> impl Strategy<Value = f64> {
    const EDGES: &[f64] = &[0.0, -0.0, 1.0, -1.0, 0.5, 5e-324, f64::MAX, f64::MIN, 1.0 - 1e-16];
    prop_oneof![
        3 => 0.0..1.0,
        1 => -200.0..200.0,
        2 => any::<u64>().prop_map(f64::from_bits),
        2 => prop::sample::select(EDGES),
        1 => prop::sample::select(&NOT_FINITE[..]),
    ]
}

/// ∫ from `start` to `end` of a smooth function, by Boole's rule on 500 pieces.
pub fn integral(start: f64, end: f64, function: impl Fn(f64) -> f64) -> f64 {
    let step = (end - start) / 2000.0;
    let weighted = (0..=2000_u16).map(|node| {
        let weight = [14.0, 32.0, 12.0, 32.0][usize::from(node % 4)];
        (if node % 2000 == 0 { 7.0 } else { weight }) * function(start + step * f64::from(node))
    });
    weighted.sum::<f64>() * step * 2.0 / 45.0
}

/// The same, for a function that may jump `steps` times a year. It is also given its step's start.
pub fn stepped_integral(years: f64, steps: f64, function: impl Fn(f64, f64) -> f64) -> f64 {
    sum(0.0, years * steps, |step| {
        integral(step / steps, (step + 1.0) / steps, |time| function(step / steps, time))
    })
}
