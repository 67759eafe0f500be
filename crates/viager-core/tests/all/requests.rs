//! Every quantity through a request, as the front ends ask for it.

use std::collections::BTreeSet;

use viager_core::mortality::SULT;
use viager_core::{ErrorKind, Quantity, Request, Result, Takes, Word};

use crate::reference::{Outcomes, density, dies, force, lives, v};
use crate::support::*;

/// A request written as `quantity word=value …`, with lists as `1,2,3`.
pub fn request(text: &str) -> Result<Request<'static>> {
    let mut request = Request::default();
    for pair in text.split_whitespace() {
        let (word, value) = pair.split_once('=').unwrap_or(("quantity", pair));
        let word = Word::from_name(word).unwrap();
        let name = word.names().iter().find(|name| name.text == value);
        if matches!(word.takes(), Takes::Numbers | Takes::Rates) {
            let list: Vec<_> = value.split(',').map(|number| number.parse().unwrap()).collect();
            request.set_list(word, list.leak())?;
        } else {
            request.set(word, name.map_or_else(|| value.parse().unwrap(), |name| name.value))?;
        }
    }
    Ok(request)
}

fn calc(text: &str) -> Result<f64> {
    basis(&SULT, 0.05).calc(&request(text)?)
}

/// Φ⁻¹(0.95), from mpmath.
const Z_95: f64 = 1.644_853_626_951_472_6;

fn annuity(age: f64, term: f64) -> f64 {
    sum(0.0, term, |year| v(0.05, year) * lives(age, year))
}

fn of_lifetimes() -> Vec<(&'static str, f64)> {
    let (p, q) = (lives(80.0, 5.0), dies(80.0, 2.0, 3.0));
    vec![
        ("survival age=80 term=5", p),
        ("survival age=78 duration=2 term=7", p),
        ("survival birth_date=19400101 issue_date=20200101 term=5", p),
        ("death age=80 deferral=2 term=3", q),
        ("force age=80", force(80.0)),
        ("density age=80 term=5", density(80.0, 5.0)),
        ("lifetime age=80 term=5", integral(0.0, 5.0, |time| lives(80.0, time))),
        (
            "curtate-lifetime age=80 statistic=median",
            Outcomes::by_period(80.0, 1.0, |k| k).quantile(0.5),
        ),
        ("equal-age age=80 age2=70", ((1.124_f64.powi(80) + 1.124_f64.powi(70)) / 2.0).log(1.124)),
        ("survivors age=80 term=5 count=10 statistic=sd", (10.0 * p * (1.0 - p)).sqrt()),
        ("deaths age=80 deferral=2 term=3 count=10", 10.0 * q),
        ("deaths-covariance age=80 deferral=2 term=3 other_deferral=5 count=10", -10.0 * p * q),
    ]
}

fn of_interest() -> Vec<(&'static str, f64)> {
    let (nominal, discount) = (2.0 * (v(0.05, -0.5) - 1.0), 2.0 * (1.0 - v(0.05, 0.5)));
    let both = nominal * discount;
    vec![
        ("annuity-certain term=2 timing=arrears", v(0.05, 1.0) + v(0.05, 2.0)),
        ("annuity-certain amounts=2,3", 2.0 + 3.0 / 1.05),
        ("accumulated-certain term=2", 1.05 + 1.1025),
        ("effective-interest", 0.05),
        ("force-of-interest", 1.05_f64.ln()),
        ("discount-rate", 1.0 / 21.0),
        ("nominal-interest frequency=2", nominal),
        ("nominal-discount frequency=2", discount),
        ("real-interest growth=0.02", 0.03 / 1.02),
        ("discount-factor term=2", 1.0 / 1.1025),
        ("accumulation-factor", 1.05),
        ("alpha frequency=2", 0.05 / 21.0 / both),
        ("beta frequency=2", (0.05 - nominal) / both),
        ("gamma frequency=2", (discount - 1.0 / 21.0) / both),
    ]
}

fn of_contracts() -> Vec<(&'static str, f64)> {
    let endowment = Outcomes::by_period(80.0, 1.0, |k| v(0.05, (k + 1.0).min(5.0)));
    let (mean, deviation) = (endowment.mean(), endowment.variance().sqrt());
    let (survival, reserve) =
        (v(0.05, 5.0) * lives(80.0, 5.0), 1.0 - annuity(82.0, 3.0) / annuity(80.0, 5.0));
    vec![
        ("insurance age=80 term=5", mean - survival),
        ("pure-endowment age=80 term=5 statistic=moment order=2", survival * v(0.05, 5.0)),
        ("endowment age=80 term=5 statistic=quantile probability=0.95", endowment.quantile(0.95)),
        ("annuity age=80 term=5 amount=12", 12.0 * annuity(80.0, 5.0)),
        ("accumulated-annuity age=80 term=5", annuity(80.0, 5.0) / survival),
        ("figure figure=premium product=endowment age=80 term=5", mean / annuity(80.0, 5.0)),
        (
            "figure figure=premium product=endowment age=80 term=5 principle=equivalence count=10",
            mean / annuity(80.0, 5.0),
        ),
        ("loss product=endowment age=80 term=5 premium_term=single statistic=sd", deviation),
        ("gross-loss product=endowment age=80 term=5 duration=2", reserve),
        ("retrospective-reserve product=endowment age=80 term=5 duration=2", reserve),
        ("recursive-reserve product=endowment age=80 term=5 duration=2", reserve),
        (
            "fund product=endowment age=80 term=5 duration=2 count=10",
            10.0 * lives(80.0, 2.0) * reserve,
        ),
        (
            "fund product=endowment age=80 term=5 premium_term=single count=10 observed_deaths=1,2 earned_interest=0.1",
            (11.0 * mean - 1.0) * 1.1 - 2.0,
        ),
        (
            "fund product=endowment age=80 term=5 premium_term=single count=2 death_times=1",
            2.0 * mean * v(0.05, -5.0) - v(0.05, -4.0) - 1.0,
        ),
        (
            "fund product=endowment age=80 deferral=1 amounts=3,2 premium_term=single amount=1 charged_premium=2 \
             charged_as=net count=10 observed_deaths=1,2,3 earned_interest=0.1",
            (20.0 * 1.1 * 1.1 - 2.0 * 3.0) * 1.1 - 3.0 * 2.0 - 4.0 * 2.0,
        ),
        (
            "fund product=term age=80 deferral=1 term=4 pattern=decreasing steps=2 frequency=continuous \
             premium_term=single amount=4 amount_at=issue charged_premium=2 charged_as=net count=10 \
             death_times=0.5,1.75,3",
            20.0 * v(0.05, -5.0) - 3.5 * v(0.05, -3.25) - 2.5 * v(0.05, -2.0),
        ),
        (
            "lifetime-given-death age=80 term=5",
            integral(0.0, 5.0, |time| time * density(80.0, time)) / dies(80.0, 0.0, 5.0),
        ),
        (
            "relative-loading product=endowment age=80 term=5 premium_term=single count=4 probability=0.95",
            Z_95 * deviation / mean / 2.0,
        ),
        (
            "contracts-needed product=endowment age=80 term=5 premium_term=single amount=1 charged_premium=0.81 charged_as=net probability=0.95",
            (Z_95 * deviation / (0.81 - mean)).powi(2).ceil(),
        ),
    ]
}

fn of_life_tables() -> Vec<(&'static str, f64)> {
    let d = |age| 1e6 * lives(0.0, age) * v(0.05, age);
    let c = |age| d(age) * dies(age, 0.0, 1.0) / 1.05;
    vec![
        ("lx age=80.5", 1e6 * lives(0.0, 80.5)),
        ("commutation-d age=80", d(80.0)),
        ("commutation-n age=80", sum(80.0, 140.0, d)),
        ("commutation-s age=80", sum(80.0, 140.0, |age| (age - 79.0) * d(age))),
        ("commutation-c age=80", c(80.0)),
        ("commutation-m age=80", sum(80.0, 140.0, c)),
        ("commutation-r age=80", sum(80.0, 140.0, |age| (age - 79.0) * c(age))),
    ]
}

/// Requests that between them ask for every quantity, each with its answer.
pub fn examples() -> Vec<(&'static str, f64)> {
    [of_lifetimes(), of_interest(), of_contracts(), of_life_tables()].concat()
}

/// PRM-8, PRM-10, FND-3, FND-4
#[test]
fn every_quantity_has_its_value() {
    let mut asked = BTreeSet::new();
    for (text, expected) in examples() {
        let found = calc(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!((found / expected - 1.0).abs() <= 1e-12, "{text}: {found} is not {expected}");
        asked.insert(request(text).unwrap().quantity().unwrap().name());
    }
    assert_eq!(asked, Quantity::NAMES.iter().map(|name| name.text).collect());
}

#[test]
fn a_refusal_names_the_word_at_fault() {
    use ErrorKind::{Meaningless, Missing, OutOfRange, Unsupported};
    let cases = [
        ("age=40", Missing, Word::Quantity),
        ("annuity", Missing, Word::Age),
        ("survival age=40", Missing, Word::Term),
        ("endowment age=40", Missing, Word::Term),
        ("insurance age=40 pattern=decreasing", Missing, Word::Term),
        ("annuity age=40 age2=38", Missing, Word::Status),
        ("annuity age=40 status=joint", Missing, Word::Age2),
        ("annuity age=40 rating2=1.5", Missing, Word::Age2),
        ("annuity age=40 statistic=quantile", Missing, Word::Probability),
        ("figure age=40 product=whole-life", Missing, Word::Figure),
        ("loss age=40", Missing, Word::Product),
        (
            "loss age=40 product=whole-life charged_premium=250 charged_as=net",
            Missing,
            Word::Amount,
        ),
        (
            "contracts-needed age=40 product=whole-life probability=0.9",
            Missing,
            Word::ChargedPremium,
        ),
        ("insurance age=40 guarantee=5", Meaningless, Word::Guarantee),
        ("insurance age=40 timing=arrears", Meaningless, Word::Timing),
        ("insurance age=40 age2=38 status=reversionary", Meaningless, Word::Status),
        ("insurance age=40 cause=1", Meaningless, Word::Cause),
        ("death age=40 cause=1", Meaningless, Word::Cause),
        ("annuity age=40 probability=0.5", Meaningless, Word::Probability),
        ("annuity age=40 statistic=mode", Meaningless, Word::Statistic),
        ("annuity age=40 cap=5", Meaningless, Word::Cap),
        ("annuity age=40 steps=12", Meaningless, Word::Steps),
        ("annuity age=40 amounts=1,2 pattern=increasing", Meaningless, Word::Pattern),
        ("annuity age=40 birth_date=19800101 issue_date=20200101", Meaningless, Word::Age),
        ("annuity-certain term=5 age=40", Meaningless, Word::Age),
        ("discount-rate term=5", Meaningless, Word::Term),
        ("discount-factor term=life", Meaningless, Word::Term),
        ("force age=40 term=life", Meaningless, Word::Term),
        ("density age=40 term=life", Meaningless, Word::Term),
        ("equal-age age=40 age2=38 term=life", Meaningless, Word::Term),
        ("lx age=40 age2=38", Meaningless, Word::Age2),
        (
            "figure figure=reserve product=whole-life age=40 principle=quantile probability=0.9",
            Meaningless,
            Word::Principle,
        ),
        ("annuity age=-1", OutOfRange, Word::Age),
        ("annuity age=40 age2=-1 status=joint", OutOfRange, Word::Age2),
        (
            "relative-loading product=whole-life age=40 amount=0 probability=0.9",
            OutOfRange,
            Word::Amount,
        ),
        ("annuity age=40 term=2.5", OutOfRange, Word::Term),
        ("annuity age=40 term=5 guarantee=6", OutOfRange, Word::Guarantee),
        ("annuity age=40 frequency=0", OutOfRange, Word::Frequency),
        ("annuity age=40 rating=150", OutOfRange, Word::Rating),
        ("annuity age=40 age2=38 reversion=60", OutOfRange, Word::Reversion),
        ("commutation-d age=40.5", OutOfRange, Word::Age),
        (
            "fund product=term age=40 term=2 count=9 observed_deaths=1",
            Unsupported,
            Word::PremiumTerm,
        ),
        ("deaths age=40 term=5 statistic=mode", Unsupported, Word::Statistic),
        (
            "retrospective-reserve product=annuity age=60 guarantee=5 duration=1",
            Unsupported,
            Word::Guarantee,
        ),
    ];
    for (text, kind, word) in cases {
        assert_eq!(
            calc(text).map_err(|error| (error.kind(), error.word())),
            Err((kind, Some(word))),
            "{text}"
        );
    }
}
