//! Every quantity, figure, convention and rule for dates, taken from the vocabulary's own lists.

use viager_core::mortality::{BE_FR, BE_MR};
use viager_core::{Basis, Figure, Quantity, Rate, Result, Word};

use super::{Note, named};
use crate::case::set;

const ENDOWMENT: [(Word, f64); 5] = [
    (Word::Age, 41.3),
    (Word::Term, 20.0),
    (Word::Amount, 125_000.0),
    (Word::Frequency, 4.0),
    (Word::PremiumFrequency, 12.0),
];

const EXPENSES: [(Word, f64); 6] = [
    (Word::InitialPerPolicy, 150.0),
    (Word::InitialPerPremium, 0.4),
    (Word::RenewalPerPolicy, 25.0),
    (Word::RenewalPerPremium, 0.03),
    (Word::ClaimPerAmount, 0.002),
    (Word::ExpenseInflation, 0.02),
];

fn calc(words: impl Iterator<Item = (Word, f64)>, lapses: &[f64]) -> Result<f64> {
    let ((request, conventions), rate) = (set(words)?, Rate::effective(0.0325)?);
    let basis = Basis::new(&BE_MR, &rate).with_mortality2(&BE_FR);
    basis.with_conventions(&conventions).with_lapses(lapses).calc(&request)
}

pub fn quantities(note: Note) -> Result<()> {
    for name in Quantity::NAMES {
        let Some(quantity) = Quantity::from_code(name.value as u32) else { continue };
        let needed: &[_] = match quantity {
            Quantity::EqualAge => &[(Word::Age2, 55.0)],
            Quantity::Figure => &[named(Word::Figure, "reserve"), (Word::Duration, 7.0)],
            Quantity::Loss | Quantity::GrossLoss => &[named(Word::Statistic, "sd")],
            Quantity::RelativeLoading => {
                &[named(Word::Principle, "portfolio"), (Word::Probability, 0.99)]
            }
            Quantity::ContractsNeeded => &[
                (Word::ChargedPremium, 4800.0),
                named(Word::ChargedAs, "net"),
                named(Word::ChargedPer, "year"),
                (Word::Probability, 0.99),
            ],
            _ => &[(Word::Duration, 7.0)],
        };
        let usual = [
            (Word::Quantity, name.value),
            named(Word::Product, "endowment"),
            (Word::Age, 41.0),
            (Word::Count, 500.0),
            (Word::OtherDeferral, 5.0),
        ];
        let words = ENDOWMENT.iter().chain(&EXPENSES).chain(&usual).chain(needed).copied();
        note(
            format_args!("{}", name.text),
            calc(words.filter(|&(word, _)| quantity.uses(word)), &[]),
        );
    }
    Ok(())
}

/// A figure of the endowment with expenses, part-way through its eighth year.
fn figure(name: &str, more: &[(Word, f64)], lapses: &[f64]) -> Result<f64> {
    let question = [
        named(Word::Quantity, "figure"),
        named(Word::Figure, name),
        named(Word::Product, "endowment"),
        (Word::Duration, 7.4),
    ];
    calc(ENDOWMENT.iter().chain(&EXPENSES).chain(&question).chain(more).copied(), lapses)
}

pub fn figures(note: Note) -> Result<()> {
    let surrender = [(Word::Surrender, 0.9), (Word::Zillmer, 0.035)];
    for name in Figure::NAMES.iter().filter(|name| name.text != Figure::Amount.name()) {
        note(format_args!("{}", name.text), figure(name.text, &surrender, &[]));
    }
    note(format_args!("lapses"), figure("gross_reserve", &surrender, &[0.1, 0.05, 0.02]));
    Ok(())
}

pub fn conventions(note: Note) -> Result<()> {
    let methods = [
        (Word::AnnuityMethod, 7.0),
        (Word::InsuranceMethod, 7.0),
        (Word::ReserveInterpolation, 7.4),
    ];
    for (word, duration) in methods {
        for name in word.names() {
            let reserve = figure("reserve", &[(word, name.value), (Word::Duration, duration)], &[]);
            note(format_args!("{}/{}", word.name(), name.text), reserve);
        }
    }
    for word in [Word::Rating, Word::AddedForce, Word::AgeShift, Word::Growth, Word::PremiumGrowth]
    {
        note(
            format_args!("{}", word.name()),
            figure("reserve", &[(word, 0.07), named(Word::AmountAt, "issue")], &[]),
        );
    }
    Ok(())
}

pub fn dates(note: Note) -> Result<()> {
    for rule in Word::AgeRule.names() {
        for count in Word::DayCount.names() {
            let words = [
                named(Word::Quantity, "figure"),
                named(Word::Figure, "reserve"),
                named(Word::Product, "term"),
                (Word::Term, 25.0),
                (Word::BirthDate, 19_720_229.0),
                (Word::IssueDate, 20_111_031.0),
                (Word::ValuationDate, 20_250_630.0),
                (Word::AgeRule, rule.value),
                (Word::DayCount, count.value),
            ];
            note(format_args!("{}/{}", rule.text, count.text), calc(words.into_iter(), &[]));
        }
    }
    Ok(())
}
