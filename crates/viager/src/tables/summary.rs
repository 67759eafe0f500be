//! The facts that an inspection gives of each kind of table.

use std::fmt;

use super::data::{
    AgeShift, Causes, CurvePoints, Experience, ExposureKind, ImprovementRates, MortalityRates,
    PrintedColumns,
};
use crate::discount::Quotes;
use crate::problem::Problem;

/// What was found in a file. Its `Display` is a report of one fact a line.
#[derive(Clone, Debug, Default)]
pub struct Inspection {
    pub(super) facts: Vec<(&'static str, String)>,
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

pub(super) trait Summary {
    fn summarise(&self, report: &mut Inspection);
}

fn span(first: impl Into<i64>, count: usize) -> String {
    let first = first.into();
    format!("{first} to {}", first + count as i64 - 1)
}

fn closure(report: &mut Inspection, last_rate: f64) {
    if last_rate >= 1.0 - 1e-12 {
        report.add("closed", "yes");
    } else {
        report.add("closed", format!("no: the last rate is {last_rate}"));
    }
}

fn blanks(report: &mut Inspection, rates: &[f64]) {
    match rates.iter().filter(|rate| rate.is_nan()).count() {
        0 => {}
        count => {
            report.add("blank rates", format!("{count}, an error only for a life that needs one"))
        }
    }
}

impl Summary for MortalityRates {
    fn summarise(&self, report: &mut Inspection) {
        match self {
            Self::Ultimate { first_age, rates } => {
                report.add("kind", "ultimate mortality");
                report.add("ages", span(*first_age, rates.len()));
                closure(report, rates[rates.len() - 1]);
            }
            Self::Select { first_issue_age, period, select, first_ultimate_age, ultimate } => {
                report.add("kind", "select and ultimate mortality");
                report.add("select period", period);
                report.add("issue ages", span(*first_issue_age, select.len() / period));
                report.add("ultimate ages", span(*first_ultimate_age, ultimate.len()));
                blanks(report, select);
                closure(report, ultimate[ultimate.len() - 1]);
            }
            Self::ByBirthYear { first_age, ages, first_year, rates }
            | Self::ByCalendarYear { first_age, ages, first_year, rates } => {
                let by_birth = matches!(self, Self::ByBirthYear { .. });
                let years = if by_birth { "year of birth" } else { "calendar year" };
                report.add("kind", format!("mortality by age and {years}"));
                report.add("ages", span(*first_age, *ages));
                report.add("years", span(*first_year, rates.len() / ages));
                blanks(report, rates);
                let closed = rates.chunks(*ages).filter(|row| row.contains(&1.0)).count();
                report.add("closed", format!("in {closed} of {} years", rates.len() / ages));
            }
            Self::Decrements { first_age, causes, rates } => {
                report.add("kind", "multiple decrements");
                report.add("causes", causes.join(", "));
                report.add("ages", span(*first_age, rates.len() / causes.len()));
                closure(report, rates[rates.len() - causes.len()..].iter().sum());
            }
        }
    }
}

impl Summary for ImprovementRates {
    fn summarise(&self, report: &mut Inspection) {
        report.add("kind", if self.called_trend { "mortality trend" } else { "improvement scale" });
        report.add("ages", span(self.first_age, self.ages));
        if let Some(first_year) = self.first_year {
            report.add("years", span(first_year, self.rates.len() / self.ages));
        }
    }
}

impl Summary for CurvePoints {
    fn summarise(&self, report: &mut Inspection) {
        let values = match self.kind {
            Quotes::Spot => "spot rates",
            Quotes::Forward => "forward rates",
            _ => "discount factors",
        };
        report.add("kind", format!("interest curve of {values}"));
        let last = self.values.len() - 1;
        report.add(
            "maturities",
            format!("{} to {} years", self.maturities[0], self.maturities[last]),
        );
        report.add("values", format!("{} at first, {} at last", self.values[0], self.values[last]));
    }
}

impl Summary for Vec<f64> {
    fn summarise(&self, report: &mut Inspection) {
        report.add("kind", "rates by policy year");
        report.add("policy years", span(1, self.len()));
    }
}

impl Summary for Vec<AgeShift> {
    fn summarise(&self, report: &mut Inspection) {
        let year = |year: i32| {
            if year == i32::MIN || year == i32::MAX { "any".to_owned() } else { year.to_string() }
        };
        report.add("kind", "age shifts by year of birth");
        report.add(
            "years",
            format!("{} to {}", year(self[0].first_year), year(self[self.len() - 1].last_year)),
        );
    }
}

impl Summary for Experience {
    fn summarise(&self, report: &mut Inspection) {
        let exposures = match self.exposure {
            Some(ExposureKind::Initial) => "initial exposures",
            Some(ExposureKind::Central) => "central exposures",
            None => "exposures that the file does not call initial or central",
        };
        report.add("kind", format!("deaths and {exposures}"));
        report.add("ages", format!("{} to {}", self.ages[0], self.ages[self.ages.len() - 1]));
    }
}

impl Summary for Causes {
    fn summarise(&self, report: &mut Inspection) {
        report.add("kind", if self.lives.is_some() { "counts by cause" } else { "rates by cause" });
        report.add("causes", self.causes.join(", "));
        report.add("ages", span(self.first_age, self.values.len() / self.causes.len()));
    }
}

impl Summary for PrintedColumns {
    fn summarise(&self, report: &mut Inspection) {
        report.add("kind", "printed commutation columns");
        report.add("ages", span(self.first_age, self.d.len()));
    }
}
