//! The rates that stand for a mortality in source code.

use viager::Problem;
use viager::internal::LifeTableOptions;
use viager::internal::LoadedMortality;
use viager::mortality::Closure;
use viager::tables::MortalityRates;
use viager::{Assumptions, Basis, Life, Printing, TableRow};

use crate::Outcome;

/// A table may be closed where no more than this share of its lives is left.
const NEGLIGIBLE: f64 = 1e-16;

/// A file's own rates if nothing changes them, and otherwise those that lives meet.
pub(super) fn of(
    job: &LifeTableOptions,
    assumptions: &Assumptions,
) -> Outcome<(MortalityRates, Closure)> {
    let group = assumptions.usual()?;
    let (table, life) = (group.table()?, group.life()?);
    let is_whole = job.issue_age.is_none() && job.ages.is_none();
    let is_plain = life == Life::aged(0.0) && group.pricing.printing.round_lx.is_none();
    if let Some((rates, closure)) = table.as_read.as_ref().filter(|_| is_whole && is_plain) {
        return Ok(((**rates).clone(), *closure));
    }
    if !table.causes.is_empty() {
        let rule = format!("{}: a decrement table is written only as it was read", table.name);
        return Err(Problem::new(rule).with_help("leave out the ratings, roundings and ages"));
    }
    let is_select = table.model.outline().select_period > 0 && job.issue_age.is_none();
    let rows = if is_select {
        LifeTableOptions::default().tabulate(assumptions)
    } else {
        job.yearly_rows(assumptions)
    }?;
    let (first_age, closure) = (rows[0].age, closure(&rows));
    if closure == Closure::Refuse {
        let last_age = rows[rows.len() - 1].age;
        assumptions.loader.note(format!(
            "{}: lives are left after age {last_age}, so the closure refuses a result that needs them",
            table.name
        ));
    }
    let rates = rows.iter().map(|row| row.death_rate).collect();
    if !is_select {
        return Ok((MortalityRates::Ultimate { first_age, rates }, closure));
    }
    if group.pricing.printing.round_lx.is_some() {
        return Err(Problem::new("round_lx: needs one column of survivors")
            .with_help("--issue-age follows one select life"));
    }
    let ages = job.ages.clone().unwrap_or(0..=rows[rows.len() - 1].age);
    let (first_issue_age, select) = select_rates(table, life, ages)?;
    let period = table.model.outline().select_period.into();
    let (first_ultimate_age, ultimate) = (first_age, rates);
    Ok((
        MortalityRates::Select { first_issue_age, period, select, first_ultimate_age, ultimate },
        closure,
    ))
}

/// Rows that stop while lives are left must not pass for a whole table.
fn closure(rows: &[TableRow]) -> Closure {
    let left = rows.iter().map(|row| 1.0 - row.death_rate).product::<f64>();
    if left <= NEGLIGIBLE { Closure::NextAge } else { Closure::Refuse }
}

/// The first of these ages at which lives are selected, and the rows from it to the last.
fn select_rates(
    table: &LoadedMortality,
    life: Life,
    ages: std::ops::RangeInclusive<u16>,
) -> Outcome<(u16, Vec<f64>)> {
    let (basis, period) = (Basis::of_mortality(&table.model), table.model.outline().select_period);
    let rate = |selected: u16, year: u16| {
        let mut life = life;
        (life.age, life.since_selection) = (f64::from(selected) + f64::from(year), year.into());
        let mut row = [TableRow::default()];
        let rows =
            basis.closed_life_table(&life, &Printing::default(), &mut row).unwrap_or_default();
        rows.first().map_or(f64::NAN, |row| row.death_rate)
    };
    let row = |age| (age, (0..period).map(|year| rate(age, year)).collect::<Vec<_>>());
    let is_blank = |(_, row): &(u16, Vec<f64>)| row.iter().all(|rate| rate.is_nan());
    let mut rows: Vec<_> = ages.map(row).skip_while(is_blank).collect();
    rows.truncate(rows.iter().rposition(|row| !is_blank(row)).map_or(0, |last| last + 1));
    let none = || Problem::new(format!("ages: {} selects no lives at these ages", table.name));
    Ok((rows.first().ok_or_else(none)?.0, rows.into_iter().flat_map(|(_, row)| row).collect()))
}
