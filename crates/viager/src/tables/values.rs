//! What the values of a mortality table are, and turning them into probabilities of death.

use super::choice::{Choice, Values};
use super::found::{Entry, Found, ValueColumn};
use super::impostors::{self, not_mortality};
use super::role::Role;
use super::scale::{OTHER_SCALES, Scale};
use super::shape::{falls_from_radix, has_round_radix};
use crate::problem::{Outcome, Problem};

/// From this age a country's central rates rest on so few lives that they may be huge or missing.
pub(super) const SPARSE_AGE: f64 = 95.0;

/// How a table states mortality.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MortalityForm {
    Rates(Scale),
    Survival(Scale),
    Central(Scale),
    Survivors,
}

impl MortalityForm {
    /// From the choice, the headings and the numbers, in that order.
    pub fn of(table: &Found, columns: &[&ValueColumn], choice: &Choice) -> Outcome<Self> {
        let scale = || Scale::of(table, columns, choice);
        let role = columns.iter().map(|column| column.role).find(|&role| role != Role::Unknown);
        let all_survivors = columns.iter().all(|column| falls_from_radix(&column.numbers()));
        if choice.values.is_none() {
            impostors::check_headings(columns)?;
        }
        let ask = |message, flags| Err(Problem::new(message).with_help(flags));
        let form = match (choice.values, role) {
            (None, Some(Role::Survival)) if all_survivors => {
                let doubt =
                    "the probabilities of survival could be for one year, or from the first age";
                return ask(doubt, "--values px\n--values lx");
            }
            (Some(Values::Qx | Values::Rates), _) => Self::Rates(scale()?),
            (Some(Values::Mx), _) => Self::Central(scale()?),
            (Some(Values::Px), _) | (None, Some(Role::Survival)) => Self::Survival(scale()?),
            (Some(_), _) | (None, Some(Role::Survivors)) => Self::Survivors,
            (None, Some(Role::Rates | Role::DeathRates)) if all_survivors => {
                let doubt = "the heading says rates, but the values fall as survivors do";
                return ask(doubt, "--values lx\n--values qx");
            }
            (None, Some(Role::Rates | Role::DeathRates)) => Self::Rates(scale()?),
            (None, Some(Role::Central)) => {
                let flag = "to convert them by q = m / (1 + m/2):\n--values mx";
                return ask("these are central death rates, not probabilities", flag);
            }
            (None, Some(role)) => return Err(not_mortality(role.noun(), "the headings say so")),
            (None, None) if all_survivors && choice.per.is_none() => {
                impostors::check_titles(table)?;
                if table.content.is_none() && !columns.iter().any(|c| has_round_radix(&c.numbers()))
                {
                    let doubt = "the values fall from no round radix, so they could be years lived or exposures";
                    return ask(doubt, "if they are survivors:\n--values lx");
                }
                Self::Survivors
            }
            (None, None) => {
                let scale = scale()?;
                impostors::check_unheaded_rates(table, columns[0], scale)?;
                Self::Rates(scale)
            }
        };
        if let (Self::Rates(_) | Self::Survival(_), None) = (form, choice.values)
            && let Ok(rates) = form.rates(&columns[0].entries)
        {
            impostors::check_not_reversed(table, columns[0], &rates)?;
        }
        if let Self::Rates(scale) | Self::Central(scale) = form {
            for column in columns {
                impostors::check_not_percentages(table, column, scale)?;
            }
        }
        match form {
            Self::Survivors => choice.refuse("survivors", &["per"])?,
            Self::Rates(scale) => {
                if choice.per.is_none() && scale.power > 0 {
                    impostors::check_scale(table, columns[0], scale)?;
                }
                if choice.values.is_none() && role != Some(Role::Rates) {
                    impostors::check_not_central(table, columns[0], scale)?;
                }
            }
            // The few who live to the last ages may have any central rate.
            Self::Central(scale) => {
                let young = table
                    .keys
                    .partition_point(|key| key.from < SPARSE_AGE)
                    .min(table.keys.len() - 1);
                let mut entries = columns.iter().flat_map(|column| &column.entries[..young]);
                if let Some(entry) =
                    entries.find(|e| e.number().is_some_and(|m| scale.apply(e, m) > 2.0))
                {
                    return Err(entry
                        .unexpected("a central rate from 0 to 2")
                        .with_help(OTHER_SCALES));
                }
            }
            Self::Survival(_) => {}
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
                let central = scale.apply(entry, not_negative(entry, "a central rate, 0 or more")?);
                Ok(if central > 2.0 { 1.0 } else { central / (1.0 + central / 2.0) })
            }
            Self::Survivors => {
                let survivors = |entry| not_negative(entry, "a number of survivors, 0 or more");
                let now = survivors(entry)?;
                let Some(next) = next.filter(|_| now > 0.0) else { return Ok(f64::NAN) };
                let later = survivors(next)?;
                if later > now {
                    let allowed = format!("at most the {} survivors of a year before", entry.text);
                    let help = "to give such an age no deaths:\n--rising-survivors level";
                    let may_be_a_slip = now > 1.0 && later < 1.2 * now;
                    return Err(next.unexpected(&allowed).with_help(if may_be_a_slip {
                        help
                    } else {
                        ""
                    }));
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

fn not_negative(entry: &Entry, allowed: &str) -> Outcome<f64> {
    let number = entry.read(allowed)?;
    if number < 0.0 { Err(entry.unexpected(allowed)) } else { Ok(number) }
}
