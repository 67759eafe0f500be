//! The facts that an inspection gives of each kind of table.

use std::fmt;

use super::data::{
    AgeShift, Causes, CurvePoints, Experience, ExposureKind, ImprovementRates, MortalityRates,
};
use crate::Commutation;
use crate::discount::Quotes;
use crate::problem::Problem;

/// What was found in a file. Its `Display` is a report of one fact a line.
#[derive(Clone, Debug, Default)]
pub struct Inspection {
    pub(super) facts: Facts,
    pub(super) problem: Option<Problem>,
}

impl Inspection {
    /// What stands in the way of using the table, if anything does but the choice of one. The
    /// report tells it too.
    pub fn problem(&self) -> Option<&Problem> {
        self.problem.as_ref()
    }

    pub(crate) fn add(&mut self, name: &'static str, fact: impl ToString) {
        self.facts.push((name, fact.to_string()));
    }

    pub(super) fn fail(&mut self, problem: Problem) {
        self.add("unread", &problem);
        self.problem = Some(problem);
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, fact) in &self.facts {
            for (index, line) in fact.lines().enumerate() {
                writeln!(f, "{:15}{line}", if index == 0 { name } else { "" })?;
            }
        }
        Ok(())
    }
}

/// What each fact is about, and what it is. One that is empty is not shown.
pub(super) type Facts = Vec<(&'static str, String)>;

fn span(first: impl Into<i64>, count: usize) -> String {
    let first = first.into();
    format!("{first} to {}", first + count as i64 - 1)
}

fn closure(last_rate: f64) -> (&'static str, String) {
    let is_closed = last_rate >= 1.0 - 1e-12;
    ("closed", if is_closed { "yes".into() } else { format!("no: the last rate is {last_rate}") })
}

fn blanks(rates: &[f64]) -> (&'static str, String) {
    let count = rates.iter().filter(|rate| rate.is_nan()).count();
    let fact = (count > 0).then(|| format!("{count}, an error only for a life that needs one"));
    ("blank rates", fact.unwrap_or_default())
}

pub(super) fn mortality(table: &MortalityRates) -> Facts {
    use MortalityRates::{ByBirthYear, ByCalendarYear, Decrements, Select, Ultimate};
    match table {
        Ultimate { first_age, rates } => vec![
            ("kind", "ultimate mortality".into()),
            ("ages", span(*first_age, rates.len())),
            closure(rates[rates.len() - 1]),
        ],
        Select { first_issue_age, period, select, first_ultimate_age, ultimate } => vec![
            ("kind", "select and ultimate mortality".into()),
            ("select period", period.to_string()),
            ("issue ages", span(*first_issue_age, select.len() / period)),
            ("ultimate ages", span(*first_ultimate_age, ultimate.len())),
            blanks(select),
            closure(ultimate[ultimate.len() - 1]),
        ],
        ByBirthYear { first_age, ages, first_year, rates }
        | ByCalendarYear { first_age, ages, first_year, rates } => {
            let by_birth = matches!(table, ByBirthYear { .. });
            let years = if by_birth { "year of birth" } else { "calendar year" };
            let closed = rates.chunks(*ages).filter(|row| row.contains(&1.0)).count();
            vec![
                ("kind", format!("mortality by age and {years}")),
                ("ages", span(*first_age, *ages)),
                ("years", span(*first_year, rates.len() / ages)),
                blanks(rates),
                ("closed", format!("in {closed} of {} years", rates.len() / ages)),
            ]
        }
        Decrements { first_age, causes, rates } => vec![
            ("kind", "multiple decrements".into()),
            ("causes", causes.join(", ")),
            ("ages", span(*first_age, rates.len() / causes.len())),
            closure(rates[rates.len() - causes.len()..].iter().sum()),
        ],
    }
}

pub(super) fn improvement(scale: ImprovementRates) -> Facts {
    let kind = if scale.called_trend { "mortality trend" } else { "improvement scale" };
    let years = scale.first_year.map(|first| span(first, scale.rates.len() / scale.ages));
    let ages = span(scale.first_age, scale.ages);
    vec![("kind", kind.into()), ("ages", ages), ("years", years.unwrap_or_default())]
}

pub(super) fn curve(CurvePoints { kind, maturities, values }: CurvePoints) -> Facts {
    let kind = match kind {
        Quotes::Spot => "spot rates",
        Quotes::Forward => "forward rates",
        _ => "discount factors",
    };
    let last = values.len() - 1;
    vec![
        ("kind", format!("interest curve of {kind}")),
        ("maturities", format!("{} to {} years", maturities[0], maturities[last])),
        ("values", format!("{} at first, {} at last", values[0], values[last])),
    ]
}

pub(super) fn by_duration(rates: Vec<f64>) -> Facts {
    vec![("kind", "rates by policy year".into()), ("policy years", span(1, rates.len()))]
}

pub(super) fn shifts(shifts: Vec<AgeShift>) -> Facts {
    let [first, last] = [shifts[0].first_year, shifts[shifts.len() - 1].last_year].map(|year| {
        if matches!(year, i32::MIN | i32::MAX) { "any".into() } else { year.to_string() }
    });
    vec![("kind", "age shifts by year of birth".into()), ("years", format!("{first} to {last}"))]
}

pub(super) fn experience(Experience { ages, exposure, .. }: Experience) -> Facts {
    let exposures = match exposure {
        Some(ExposureKind::Initial) => "initial exposures",
        Some(ExposureKind::Central) => "central exposures",
        None => "exposures that the file does not call initial or central",
    };
    let ages = format!("{} to {}", ages[0], ages[ages.len() - 1]);
    vec![("kind", format!("deaths and {exposures}")), ("ages", ages)]
}

pub(super) fn causes(Causes { first_age, causes, values, lives, .. }: Causes) -> Facts {
    let kind = if lives.is_some() { "counts by cause" } else { "rates by cause" };
    let ages = span(first_age, values.len() / causes.len());
    vec![("kind", kind.into()), ("causes", causes.join(", ")), ("ages", ages)]
}

pub(super) fn printed((first_age, rows): (u16, Vec<Commutation>)) -> Facts {
    vec![("kind", "printed commutation columns".into()), ("ages", span(first_age, rows.len()))]
}
