//! The order of those who leave by one cause, and then live on by a mortality of their own (DEC-11).

use viager::mortality::{Closure, DecrementTable, Mortality, Table};
use viager::states::{Intensity, StateModel, Transition};
use viager::{Basis, Frequency, Life, Policy, Rate, Result};

const ACTIVE: u8 = 0;
const INVALID: u8 = 1;
const GONE: u8 = 2;

/// The exits of the actives.
pub(super) struct Exits<'a> {
    pub(super) first_age: u16,
    /// The rates by cause at each age.
    pub(super) rates: &'a [Vec<f64>],
    /// Whether each cause's exits are uniform if it acts alone, and not with all acting.
    pub(super) are_independent: bool,
    /// The cause that makes an invalid.
    pub(super) cause: usize,
}

/// The invalids at each age and after the last, of `radix` actives at the first.
pub(super) fn invalids(
    exits: &Exits,
    mortality: &dyn Mortality,
    life: Life,
    radix: f64,
) -> Result<Vec<f64>> {
    let Exits { first_age, rates, are_independent, cause } = *exits;
    let causes = rates.first().map_or(0, Vec::len);
    let table_of = |cause: usize| -> Result<Box<dyn Mortality>> {
        let own: Vec<_> = rates.iter().map(|row| row[cause]).collect();
        Ok(match are_independent {
            true => Box::new(Table::new(first_age, own, Closure::Refuse)?),
            false => Box::new(DecrementTable::new(
                first_age,
                causes as u8,
                rates.concat(),
                Closure::Refuse,
            )?),
        })
    };
    let tables = (0..causes).map(table_of).collect::<Result<Vec<_>>>()?;
    let mut transitions = vec![Transition::death(INVALID, GONE, mortality)];
    for (table, number) in tables.iter().zip(0..=u8::MAX) {
        let to = if usize::from(number) == cause { INVALID } else { GONE };
        let mut exit = Transition::new(ACTIVE, to, Intensity::Of(&**table));
        exit.cause = Some(number).filter(|_| !are_independent);
        transitions.push(exit);
    }
    let model = StateModel::of_forces(3, transitions)?;
    let mut numbers = vec![0.0; rates.len() + 1];
    let mut policy = Policy::pure_endowment(0.0, numbers.len() as f64).with_life(life);
    (policy.first.age, policy.first.since_selection, policy.count) =
        (first_age.into(), f64::INFINITY, radix);
    let basis = Basis::of_interest(&Rate::ZERO).with_model(&model);
    basis.appraise(&policy)?.in_state(INVALID, Frequency::YEARLY, &mut numbers)?;
    Ok(numbers)
}
