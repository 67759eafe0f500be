//! Random policies with their bases, as words and their texts, and a way to value them.

use std::collections::BTreeMap;
use std::fmt::Write;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use viager::batch::{Batch, Column, RowOutcome};
use viager::{Assumptions, Figure, Settings};

pub type Words = BTreeMap<String, String>;

/// Every figure of some policies, or the first refusal.
pub type Answer = Result<Vec<BTreeMap<String, f64>>, String>;

/// The tables end at 72 with a rate below 1, so that every closure differs within the cover.
pub const BASIS: &str = r#"
[tables]
select = { file = "select.csv" }
cohorts = { file = "select.csv", improvement = "0.2%", base_year = 2020 }
[curves]
curve = { file = "curve.csv", extrapolation = "flat-forward" }
[models.sickness]
states = ["well", "sick", "dead"]
transitions = { well.sick = 0.03, sick.well = 0.4, well.dead = "mortality", sick.dead = 0.2 }
[shocks]
[products]
income = { model = "sickness", legs = [{ on = "annuity", in = "sick", waiting = 0.5, frequency = 12 }] }
loan = { legs = [{ on = "death", loan = "4%" }] }
fixed-date = { legs = [{ on = "survival", status = "certain" }] }
family-income = { legs = [{ on = "annuity", status = "certain" }, { on = "annuity", size = -1 }] }
refunded = { legs = [{ on = "annuity" }, { on = "death", per = "premiums-paid", during = "deferral" }] }
"#;

/// What makes each product, besides the words that all have.
pub const PRODUCTS: [&str; 12] = [
    "product=whole-life",
    "product=term term=12",
    "product=endowment term=12",
    "product=pure-endowment term=12",
    "product=annuity deferral=6",
    "product=annuity deferral=6 term=8 guarantee=2 age2=61.5 reversion=60%",
    "product=annuity term=12 age2=62 status=reversionary premium_term=8",
    "product=endowment term=12 age2=61.5 status=last-survivor",
    "product=loan term=12 amount_at=issue",
    "product=fixed-date term=12",
    "product=family-income term=12",
    "product=refunded deferral=6",
];

pub const EXPENSES: &str = "initial_per_policy=200 renewal_per_policy=40 renewal_per_premium=3% \
    claim_per_policy=100 expense_inflation=2% expenses_at=issue";

/// Words written as `word=text word=text`.
pub fn words(text: &str) -> Words {
    let pairs = text.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    pairs.map(|(word, text)| (word.to_owned(), text.to_owned())).collect()
}

pub fn spelled(words: &Words) -> String {
    words.iter().map(|(word, text)| format!("{word}={text}")).collect::<Vec<_>>().join(" ")
}

/// These words, with others on top.
pub fn with(words: &Words, more: &str) -> Words {
    words.clone().into_iter().chain(self::words(more)).collect()
}

pub struct Draw(TestRunner);

impl Draw {
    pub fn new() -> Self {
        Self(TestRunner::deterministic())
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(0..choices.len()).new_tree(&mut self.0).unwrap().current()]
    }

    /// Adds one of these sets of words.
    pub fn add(&mut self, to: &mut Words, choices: &[&str]) {
        to.extend(words(self.one_of(choices)));
    }
}

/// The settings of a basis file with this text, which can name the files below.
pub fn settings(basis: &str) -> Result<Settings, String> {
    let (mut select, mut rates) = ("age,1,2,ultimate\n".to_owned(), "age,qx,other\n".to_owned());
    let rate = |age: i32| if age == 72 { 0.8 } else { 0.01 * 1.25_f64.powi(age - 58) };
    for age in 54..=72 {
        writeln!(rates, "{age},{:.5},{:.5}", rate(age), 0.8 * rate(age)).unwrap();
    }
    for age in 54..=70 {
        let [first, second, later] = [0.4 * rate(age), 0.7 * rate(age + 1), rate(age + 2)];
        writeln!(select, "{age},{first:.5},{second:.5},{later:.5}").unwrap();
    }
    let mut settings = Settings::default();
    for (name, content) in [
        ("basis.toml", basis),
        ("select.csv", &select),
        ("rates.csv", &rates),
        ("curve.csv", "maturity,spot\n1,0.01\n3,0.02\n6,0.024\n"),
        ("other-curve.csv", "maturity,spot\n1,0.03\n200,0.02\n"),
        ("exits.csv", "age,q_death,q_withdrawal\n60,0.01,0.05\n61,0.02,0.04\n62,0.5,0.5\n"),
        ("shifts.csv", "birth_year,shift\nbefore 1950,1\n1950+,-1\n"),
        ("printed.csv", "age,Dx,Nx,Cx,Mx\n60,100,250,10,90\n61,87,150,20,80\n62,63,63,60,60\n"),
    ] {
        settings.supply(name, content.as_bytes());
    }
    settings.set("basis", "basis.toml").map_err(|problem| problem.to_string())?;
    Ok(settings)
}

pub fn load(basis: &str) -> Result<Assumptions, String> {
    settings(basis)?.load().map_err(|problem| problem.to_string())
}

/// Every figure that these policies have, as a list for [`value`].
pub fn figures_of(basis: &Assumptions, policies: &[Words]) -> String {
    let names = Figure::NAMES.iter().map(|name| name.text);
    let all = names.clone().collect::<Vec<_>>().join(",");
    if value(basis, policies, &all).is_ok() {
        return all;
    }
    names.filter(|name| value(basis, policies, name).is_ok()).collect::<Vec<_>>().join(",")
}

/// Values policies that have the same words, as the rows of an extract.
pub fn value(basis: &Assumptions, policies: &[Words], figures: &str) -> Answer {
    let cells = |word| policies.iter().map(|policy| policy[word].as_str()).collect::<Vec<_>>();
    let cells: Vec<_> = policies[0].keys().map(|word| (word, cells(word))).collect();
    let columns: Vec<_> = cells.iter().map(|(word, cells)| Column::new(word, cells)).collect();
    let mut batch = Batch::new(basis);
    let results = batch.set("figures", figures).unwrap().value(&columns);
    let results = results.map_err(|problem| problem.to_string())?;
    let row = |(row, outcome): (usize, &RowOutcome)| match outcome {
        RowOutcome::Refused(problem) => Err(problem.to_string()),
        _ => {
            let all = results.policies().number_columns();
            Ok(all.filter_map(|(name, all)| Some((name.to_owned(), all[row]?))).collect())
        }
    };
    results.outcomes().iter().enumerate().map(row).collect()
}

/// Whether two figures differ by more than their rounding.
pub fn differ(one: f64, other: f64) -> bool {
    (one - other).abs() > 1e-10 * (1.0 + one.abs().max(other.abs()))
}

/// Whether a change was refused, or moved a figure.
pub fn counts(before: &Answer, after: &Answer) -> bool {
    let Ok(after) = after else { return true };
    let mut rows = before.as_ref().unwrap().iter().zip(after);
    rows.any(|(old, new)| {
        old.iter().any(|(name, &old)| new.get(name).is_none_or(|&new| differ(old, new)))
    })
}

#[track_caller]
pub fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
