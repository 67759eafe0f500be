//! Each line of the page of symbols gives its value, as a command and as a Rust call.

use viager::*;

use crate::support::{Folder, assert_close, repository};

/// Runs some statements and then some expressions, and gives the text of each beside its value.
macro_rules! shown {
    ({ $($setup:tt)* } $($call:expr,)*) => {{
        $($setup)*
        (stringify!($($setup)*), [$((stringify!($call), $call)),*])
    }};
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn every_symbol_has_the_value_shown() -> Result<()> {
    let (setup, calls) = shown! {
        {
            let rate = Rate::effective(0.05)?;
            let basis = Basis::new(&mortality::SULT, &rate);
            let (life, spouse) = (Policy::life(40.0), Life::aged(35.0));
            let (whole_life, annuity) = (Policy::whole_life(40.0), Policy::annuity(40.0));
            let (term, endowment) = (Policy::term(40.0, 20.0), Policy::endowment(40.0, 20.0));
            let mut conventions = Conventions::default();
            (conventions.expenses.initial_per_amount, conventions.zillmer) = (0.025, Some(0.025));
            let loaded = basis.with_conventions(&conventions);
            let mut rows = [TableRow::default(); 41];
            let table = basis.life_table(&Life::aged(0.0), &Printing::default(), &mut rows)?;
            let columns = table[40].commutation.unwrap();
        }
        rate.force(),
        rate.discount_rate(),
        rate.nominal(Frequency::MONTHLY),
        rate.nominal_discount(Frequency::MONTHLY),
        rate.discount_factor(10.0)?,
        rate.annuity_factor(Frequency::MONTHLY),
        rate.advance_deduction(Frequency::MONTHLY),
        basis.expected_value(&Policy::annuity_certain(10.0))?,
        basis.accumulated_value(&Policy::annuity_certain(10.0).in_arrears())?,
        basis.expected_value(&Policy::annuity_certain(f64::INFINITY).in_arrears())?,
        basis.survival(&life, 20.0)?,
        basis.death(&life, 0.0, 1.0)?,
        basis.death(&life, 20.0, 5.0)?,
        basis.force(&life, 0.0)?,
        basis.density(&life, 30.0)?,
        basis.lifetime(&life, Statistic::Mean)?,
        basis.curtate_lifetime(&life, Statistic::Mean)?,
        basis.lifetime(&life.with_term(20.0), Statistic::Mean)?,
        basis.lifetime(&life, Statistic::Quantile(0.5))?,
        basis.lifetime(&life, Statistic::Mode)?,
        basis.survival(&life.with_second(spouse, Status::Joint), 20.0)?,
        basis.equal_age(&life.with_second(spouse, Status::Joint), 1.0)?,
        basis.expected_value(&Policy::pure_endowment(40.0, 20.0))?,
        basis.expected_value(&whole_life)?,
        basis.expected_value(&term)?,
        basis.expected_value(&endowment)?,
        basis.expected_value(&whole_life.with_deferral(20.0))?,
        basis.expected_value(&whole_life.with_frequency(Frequency::Continuous))?,
        basis.expected_value(&whole_life.with_amounts(Amounts::pattern(Pattern::Increasing)))?,
        basis.expected_value(&term.with_amounts(Amounts::pattern(Pattern::Decreasing)))?,
        basis.expected_value(&Policy::term(40.0, 3.0).with_amounts(Amounts::listed(&[900.0, 500.0, 200.0])))?,
        basis.present_value(&whole_life, Statistic::Moment(2))?,
        basis.present_value(&whole_life, Statistic::Variance)?,
        basis.expected_value(&annuity)?,
        basis.expected_value(&annuity.in_arrears())?,
        basis.expected_value(&annuity.with_frequency(Frequency::Continuous))?,
        basis.expected_value(&annuity.with_term(20.0).with_frequency(Frequency::MONTHLY))?,
        basis.expected_value(&annuity.with_deferral(25.0))?,
        basis.expected_value(&annuity.with_guarantee(10.0))?,
        basis.expected_value(&annuity.with_amounts(Amounts::pattern(Pattern::Increasing)))?,
        basis.expected_value(&annuity.with_amounts(Amounts::LEVEL.with_growth(0.02)))?,
        basis.accumulated_value(&annuity.with_term(20.0))?,
        basis.expected_value(&annuity.with_second(spouse, Status::Joint))?,
        basis.expected_value(&annuity.with_second(spouse, Status::LastSurvivor))?,
        basis.expected_value(&annuity.with_second(spouse, Status::Reversionary))?,
        basis.expected_value(&annuity.with_reversion(spouse, 0.6))?,
        basis.figure(&endowment, Figure::Premium)?,
        basis.figure(&endowment.with_premium_frequency(Frequency::MONTHLY), Figure::Premium)?,
        loaded.figure(&endowment, Figure::GrossPremium)?,
        basis.premium_by(&endowment, PremiumRule::Quantile(0.99))?,
        basis.value(&endowment.with_duration(5.0))?.reserve,
        basis.appraise(&endowment.with_duration(5.0))?.retrospective_reserve()?,
        loaded.figure(&endowment.with_duration(5.0), Figure::ZillmerReserve)?,
        basis.figure(&endowment.with_duration(5.0), Figure::FptReserve)?,
        basis.loss(&endowment, Statistic::Sd)?,
        columns.d,
        columns.n.unwrap(),
        columns.c,
        columns.m.unwrap(),
    };
    let page = std::fs::read_to_string(repository().join("docs/symbols.md")).unwrap();
    assert!(squeezed(&page).contains(&squeezed(setup)));
    let (folder, mut flags, mut calls) = (Folder::with(&[]), "", calls.into_iter());
    for line in page.lines() {
        match line.split('`').collect::<Vec<_>>()[..] {
            ["Each command is ", command, "."] => flags = command.split_once('…').unwrap().1,
            [_, command, " | ", rust, shown] => {
                let (call, value) = calls.next().unwrap();
                assert_eq!(squeezed(rust), squeezed(call));
                assert_close(value, shown.trim_matches(['|', ' ']).parse().unwrap(), 5e-7);
                assert_close(folder.figure(&format!("calc {command} {flags}")), value, 1e-13);
            }
            _ => {}
        }
    }
    assert_eq!(calls.next(), None);
    Ok(())
}
