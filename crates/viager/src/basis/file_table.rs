//! From the rates of a file to a mortality, with the end that the file and the closure give it.

use std::sync::Arc;

use crate::mortality::{
    Closure, DecrementTable, GenerationalTable, Grid, Mortality, OpenEnded, SelectTable, Table,
    YearAxis, open_group_rates,
};
use crate::problem::{Outcome, Problem};
use crate::tables::{MortalityRates, OpenAge};

pub(super) struct FileTable {
    pub(super) model: Arc<dyn Mortality>,
    /// The rates, and the closure that they need when they are written out for another program.
    pub(super) rates: (MortalityRates, Closure),
    pub(super) group: Option<OpenGroup>,
}

/// A last age, such as 80+, whose lives have the expectation of life that the file states.
#[derive(Clone, Copy)]
pub(crate) struct OpenGroup {
    pub(crate) age: u16,
    /// Whether the file's rate is 1, and so is that of the whole group and not of one year.
    pub(crate) has_rate_of_one: bool,
}

impl FileTable {
    pub(super) fn new(
        mut rates: MortalityRates,
        open_age: Option<OpenAge>,
        closure: Option<Closure>,
    ) -> Outcome<Self> {
        let group = open_age.and_then(|open| add_rates_of_group(&mut rates, open));
        let closed = from_rates(rates.clone(), closure.unwrap_or_default())?;
        let outline = closed.outline();
        let last_age = outline.last_age.unwrap_or_default();
        // The 1 of a group with no expectation says only that everybody dies some day.
        let ends_in_group = !outline.open
            && last_age > outline.first_age
            && open_age.is_some_and(|open| open.age == last_age && group.is_none())
            && !matches!(closure, Some(Closure::NextAge | Closure::LastAge));
        let model: Arc<dyn Mortality> = match group {
            Some(group) => Arc::new(OpenEnded::with_group(closed, group.age)),
            None if ends_in_group => {
                drop_last_age(&mut rates);
                Arc::new(OpenEnded::after(closed, last_age - 1, closure))
            }
            None if outline.open && closure.is_none() => {
                Arc::new(OpenEnded::after(closed, last_age, None))
            }
            None => closed,
        };
        // Another program will not check a closure that nobody chose, so it must not assume one.
        let unasked = if model.outline().open { Closure::Refuse } else { Closure::NextAge };
        Ok(Self { model, rates: (rates, closure.unwrap_or(unasked)), group })
    }
}

fn add_rates_of_group(rates: &mut MortalityRates, open: OpenAge) -> Option<OpenGroup> {
    let MortalityRates::Ultimate { rates, .. } = rates else { return None };
    let printed = *rates.last()?;
    let yearly = open_group_rates(printed, open.expectation?)?;
    rates.splice(rates.len() - 1.., yearly);
    Some(OpenGroup { age: open.age, has_rate_of_one: printed == 1.0 })
}

fn drop_last_age(rates: &mut MortalityRates) {
    match rates {
        MortalityRates::Ultimate { rates, .. } | MortalityRates::Select { ultimate: rates, .. } => {
            rates.pop();
        }
        MortalityRates::Decrements { causes, rates, .. } => {
            rates.truncate(rates.len() - causes.len())
        }
        MortalityRates::ByBirthYear { ages, rates, .. }
        | MortalityRates::ByCalendarYear { ages, rates, .. } => {
            *rates = rates.chunks(*ages).flat_map(|row| &row[..*ages - 1]).copied().collect();
            *ages -= 1;
        }
    }
}

/// The mortality that some rates make.
pub fn from_rates(rates: MortalityRates, closure: Closure) -> Outcome<Arc<dyn Mortality>> {
    let by_year = |first_age, ages: usize, first_year, rates, axis| {
        GenerationalTable::new(Grid::new(first_age, ages as u16, first_year, rates)?, axis, closure)
    };
    Ok(match rates {
        MortalityRates::Ultimate { first_age, rates } => {
            Arc::new(Table::new(first_age, rates, closure)?)
        }
        MortalityRates::Select {
            first_issue_age,
            period,
            select,
            first_ultimate_age,
            ultimate,
        } => Arc::new(SelectTable::new(
            first_issue_age,
            period as u16,
            select,
            Table::new(first_ultimate_age, ultimate, closure)?,
        )?),
        MortalityRates::ByBirthYear { first_age, ages, first_year, rates } => {
            Arc::new(by_year(first_age, ages, first_year, rates, YearAxis::Birth)?)
        }
        MortalityRates::ByCalendarYear { first_age, ages, first_year, rates } => {
            Arc::new(by_year(first_age, ages, first_year, rates, YearAxis::Calendar)?)
        }
        MortalityRates::Decrements { first_age, causes, rates } => {
            let count = causes
                .len()
                .try_into()
                .map_err(|_| Problem::new("a decrement table has at most 255 causes"))?;
            Arc::new(DecrementTable::new(first_age, count, rates, closure)?)
        }
    })
}
