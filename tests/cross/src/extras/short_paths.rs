//! The short paths of prepared columns: batches, and tables under uniform deaths.

use viager_core::mortality::{Closure, SULT, Table};
use viager_core::{
    Amounts, Cells, Figure, Frequency, Life, Policy, Prepared, Rate, Request, Result, Scope,
    Status, Word,
};

use super::Note;

const ROWS: usize = 150;

/// Only the host's stack has room for the list of factors, which must not change a bit.
const HAS_LIST: bool = cfg!(panic = "unwind");

pub fn batches(note: Note) -> Result<()> {
    let scope = if HAS_LIST { Scope::YEARLY.with_batches() } else { Scope::YEARLY };
    let mut storage = [0.0; if HAS_LIST { 256 * 1024 } else { Scope::YEARLY_STORAGE }];
    let prepared = Prepared::new(&SULT, Rate::effective(0.035)?, scope, &mut storage[..])?;
    let column = |first: i32, count: i32| -> [i32; ROWS] {
        core::array::from_fn(|row| first + 7 * row as i32 % count)
    };
    let (products, ages, terms) = (column(2, 3), column(20, 45), column(12, 25));
    let (durations, amounts) = (column(0, 12), column(1000, 997));
    let columns = [
        (Word::Product, Cells::Whole(&products)),
        (Word::Age, Cells::Whole(&ages)),
        (Word::Term, Cells::Whole(&terms)),
        (Word::Duration, Cells::Whole(&durations)),
        (Word::Amount, Cells::Whole(&amounts)),
    ];
    let mut reserves = [0.0; ROWS];
    let (figures, mut fault) = (&mut [(Figure::Reserve, &mut reserves[..])], Ok(()));
    let on_fault = &mut |_, error| fault = Err(error);
    prepared.basis().value_rows(&Request::default(), &columns, figures, on_fault)?;
    (0..ROWS).for_each(|row| note(format_args!("{row}"), Ok(reserves[row])));
    fault
}

pub fn uniform_deaths(note: Note) -> Result<()> {
    let rates: [f64; 100] = core::array::from_fn(|age| 4e-4 + (age * age * age) as f64 / 3e6);
    let table = Table::new(0, rates, Closure::NextAge)?;
    let scope = Scope::YEARLY.with_frequency(Frequency::MONTHLY)?;
    let mut storage = [0.0; 16 * 1024];
    let prepared = Prepared::new(&table, Rate::effective(0.025)?, scope, &mut storage[..])?;
    let (endowment, spouse) = (Policy::endowment(41.37, 20.0), Life::aged(38.81));
    let pension = Policy::annuity(63.42).with_frequency(Frequency::MONTHLY);
    let policies = [
        ("endowment", endowment.with_premium_frequency(Frequency::MONTHLY)),
        ("joint", endowment.with_second(spouse, Status::Joint)),
        ("last-survivor", endowment.with_second(spouse, Status::LastSurvivor)),
        ("pension", pension),
        ("reversion", pension.with_reversion(spouse, 0.6)),
        ("growing", pension.with_amounts(Amounts::LEVEL.with_growth(0.02))),
    ];
    for (name, policy) in policies {
        let valuation = prepared.basis().value(&policy.with_duration(7.29));
        note(format_args!("{name}"), valuation.map(|valuation| valuation.reserve));
    }
    Ok(())
}
