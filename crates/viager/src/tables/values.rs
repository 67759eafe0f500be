//! What the values of a mortality table are, and turning them into probabilities of death.

use super::choice::{Choice, Values};
use super::found::{Column, Entry, Found};
use super::heading::Role;
use super::scale::Scale;
use super::words::Words;
use crate::problem::{Outcome, Problem};

/// How a table states mortality.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Rates(Scale),
    Survival(Scale),
    Central(Scale),
    Survivors,
}

const CHOOSE: &str = "if they are probabilities of death after all, say --values qx";

impl Form {
    /// From the choice, the headings and the numbers, in that order.
    pub fn of(table: &Found, columns: &[&Column], choice: &Choice) -> Outcome<Self> {
        let scale = || Scale::of(table, columns, choice);
        let role = columns.iter().map(|column| column.role).find(|&role| role != Role::Unknown);
        let all_survivors = columns.iter().all(|column| falls_from_radix(&column.numbers()));
        let form = match (choice.values, role) {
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
            (None, None) if all_survivors && choice.per.is_none() => Self::Survivors,
            (None, None) => {
                let scale = scale()?;
                refuse_impostors(table, columns[0], scale)?;
                Self::Rates(scale)
            }
        };
        if form == Self::Survivors && choice.per.is_some() {
            return Err(Problem::new("--per has no meaning for survivors"));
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

/// Whether numbers start, after any zeros, from a radix, and fall from there as survivors do.
fn falls_from_radix(numbers: &[f64]) -> bool {
    let start = numbers.iter().position(|&number| number != 0.0).unwrap_or(numbers.len());
    let numbers = &numbers[start..];
    let [first, second, .., last] = *numbers else { return false };
    let is_radix = first >= 1000.0 || [1.0, 100.0].contains(&first);
    let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
    // One misprint is for the reader of survivors to point at.
    is_radix && second >= first / 2.0 && last < first && rises <= numbers.len() / 20
}

fn not_mortality(seems: &str, why: &str) -> Problem {
    Problem::new(format!("expected mortality, but this seems to be {seems}: {why}"))
        .with_help(CHOOSE)
}

/// Where no heading says what the values are, the titles and the numbers must allow mortality.
fn refuse_impostors(table: &Found, column: &Column, scale: Scale) -> Outcome<()> {
    if table.content.is_none() {
        let titles = table.titles.iter().chain(&table.sheet);
        let says_mortality =
            Words::new(&table.description()).has("life table*|mortality table*|qx");
        let mut roles = titles.map(|title| Role::of_heading(title));
        let other = roles.find(|role| {
            matches!(
                role,
                Role::Improvement | Role::Lapses | Role::Factors | Role::Spot | Role::Forward
            )
        });
        if let Some(role) = other.filter(|_| !says_mortality) {
            return Err(not_mortality(role.noun(), "the title says so"));
        }
    }
    let at = |ages: std::ops::Range<f64>| -> Vec<f64> {
        let rows =
            table.keys.iter().zip(&column.entries).filter(|(key, _)| ages.contains(&key.from));
        let mut rates: Vec<f64> =
            rows.filter_map(|(_, e)| Some(scale.apply(e, e.number()?))).collect();
        rates.sort_by(f64::total_cmp);
        rates
    };
    let (young, old) = (at(20.0..50.0), at(70.0..100.0));
    if young.len() < 10 {
        return Ok(());
    }
    let usual = young[young.len() / 2];
    if usual > 0.25 && at(0.0..f64::INFINITY).iter().all(|&value| value < 3.0) {
        let why = format!("half of the values from age 20 to 50 are {usual} or more");
        return Err(not_mortality("factors, or rates that need --per", &why));
    }
    if old.len() >= 10
        && old[old.len() / 2] <= 2.0 * usual
        && usual < 1.0
        && table.content.is_none()
    {
        let why = "the values are hardly higher after age 70 than before 50";
        return Err(not_mortality("an improvement scale, lapse rates or interest", why));
    }
    Ok(())
}
