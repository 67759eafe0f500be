//! What the values of a mortality table are, and turning them into probabilities of death.

use super::choice::{Choice, Values};
use super::found::{Column, Entry, Found};
use super::impostors::{self, not_mortality};
use super::role::Role;
use super::scale::Scale;
use super::shape::falls_from_radix;
use crate::problem::{Outcome, Problem};

/// How a table states mortality.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Rates(Scale),
    Survival(Scale),
    Central(Scale),
    Survivors,
}

impl Form {
    /// From the choice, the headings and the numbers, in that order.
    pub fn of(table: &Found, columns: &[&Column], choice: &Choice) -> Outcome<Self> {
        let scale = || Scale::of(table, columns, choice);
        let role = columns.iter().map(|column| column.role).find(|&role| role != Role::Unknown);
        let all_survivors = columns.iter().all(|column| falls_from_radix(&column.numbers()));
        if choice.values.is_none() {
            impostors::check_headings(columns)?;
        }
        let form = match (choice.values, role) {
            (None, Some(Role::Survival)) if all_survivors => {
                return Err(Problem::new(
                    "the probabilities of survival could be for one year, or from the first age",
                )
                .with_help("choose one:\n  --values px\n  --values lx"));
            }
            (Some(Values::Qx | Values::Rates), _) => Self::Rates(scale()?),
            (Some(Values::Mx), _) => Self::Central(scale()?),
            (Some(Values::Px), _) | (None, Some(Role::Survival)) => Self::Survival(scale()?),
            (Some(_), _) | (None, Some(Role::Survivors)) => Self::Survivors,
            (None, Some(Role::Rates | Role::DeathRates)) if all_survivors => {
                return Err(Problem::new(
                    "the heading says rates, but the values fall as survivors do",
                )
                .with_help("choose one:\n  --values lx\n  --values qx"));
            }
            (None, Some(Role::Rates | Role::DeathRates)) => Self::Rates(scale()?),
            (None, Some(Role::Central)) => {
                return Err(Problem::new("these are central death rates, not probabilities")
                    .with_help("--values mx converts them by q = m / (1 + m/2)"));
            }
            (None, Some(role)) => return Err(not_mortality(role.noun(), "the headings say so")),
            (None, None) if all_survivors && choice.per.is_none() => {
                impostors::check_unheaded_survivors(table, columns[0])?;
                Self::Survivors
            }
            (None, None) => {
                let scale = scale()?;
                impostors::check_unheaded_rates(table, columns[0], scale)?;
                Self::Rates(scale)
            }
        };
        if form == Self::Survivors && choice.per.is_some() {
            return Err(Problem::new("--per has no meaning for survivors"));
        }
        if let Self::Rates(scale) = form {
            impostors::check_scale(table, columns[0], scale, choice)?;
            if choice.values.is_none() && role != Some(Role::Rates) {
                impostors::check_not_central(table, columns[0], scale)?;
            }
        }
        Ok(form)
    }

    pub fn describe(self) -> String {
        match self {
            Self::Rates(scale) => format!("probabilities of death, per {}", scale.per()),
            Self::Survival(scale) => format!("probabilities of survival, per {}", scale.per()),
            Self::Central(scale) => format!("central death rates, per {}", scale.per()),
            Self::Survivors => "survivors".to_owned(),
        }
    }

    /// The rate of one cell, or NaN for a blank. Survivors need the `next` cell of the same life.
    pub fn rate(self, entry: &Entry, next: Option<&Entry>) -> Outcome<f64> {
        match self {
            Self::Rates(scale) => scale.probability(entry),
            Self::Survival(scale) => Ok(1.0 - scale.probability(entry)?),
            Self::Central(scale) => {
                let allowed = "a central rate from 0 to 2";
                let central = scale.apply(entry, entry.read(allowed)?);
                if !central.is_nan() && !(0.0..=2.0).contains(&central) {
                    return Err(entry.unexpected(allowed));
                }
                Ok(central / (1.0 + central / 2.0))
            }
            Self::Survivors => {
                let now = survivors(entry)?;
                let Some(next) = next.filter(|_| now > 0.0) else { return Ok(f64::NAN) };
                let later = survivors(next)?;
                if later > now {
                    let allowed = format!("at most the {} survivors of a year before", entry.text);
                    return Err(next
                        .unexpected(&allowed)
                        .with_help("--rising-survivors level gives such an age no deaths"));
                }
                Ok((now - later) / now)
            }
        }
    }

    /// The rates down a column.
    pub fn rates(self, entries: &[Entry]) -> Outcome<Vec<f64>> {
        let rates =
            entries.iter().enumerate().map(|(row, entry)| self.rate(entry, entries.get(row + 1)));
        let rates: Vec<f64> = rates.collect::<Outcome<_>>()?;
        if let (Self::Survivors, Some(end)) = (self, rates.iter().position(|&rate| rate == 1.0))
            && let Some(revived) = entries[end + 1..].iter().position(|e| e.number() > Some(0.0))
        {
            let message = format!(
                "there are no survivors here, but {} later",
                entries[end + 1 + revived].text
            );
            return Err(entries[end + 1].problem(message));
        }
        Ok(rates)
    }
}

fn survivors(entry: &Entry) -> Outcome<f64> {
    let allowed = "a number of survivors, 0 or more";
    let number = entry.read(allowed)?;
    if number < 0.0 { Err(entry.unexpected(allowed)) } else { Ok(number) }
}
