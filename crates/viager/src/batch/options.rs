//! What a batch is asked, besides its rows.

use std::collections::BTreeSet;

use super::figure_set::{FigureSet, figure_named};
use super::plan::Plan;
use super::projection::{ProfitOptions, ProjectionOptions, Step};
use super::task::Task;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{Key, Notation, canonical, name_among, number_of};
use crate::{PremiumKind, Rate, ReserveHeld, Word};

/// What a [`Batch`](super::Batch) does with a book.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Job {
    /// Each policy's figures, as `viager value` gives them.
    Value,
    /// Expected cash flows by period, as `viager project` does.
    Project,
    /// Expected profits by period and their measures, as `viager profit` does.
    Profit,
    /// The capital for life underwriting risk, as `viager solvency` does.
    Solvency,
    /// Each policy's values by year, as `viager illustrate` does.
    Illustrate,
}

/// Each setting, and the jobs that it means something for.
const SETTINGS: [(&str, &[Job]); 12] = {
    use Job::{Illustrate, Profit, Project, Solvency, Value};
    [
        ("figures", &[Value]),
        ("group_by", &[Value, Project, Profit, Solvency]),
        ("every", &[Project, Profit]),
        ("reserve", &[Project, Profit]),
        ("under", &[Project]),
        ("with_reserves", &[Project]),
        ("split_premiums", &[Project]),
        ("risk_discount", &[Profit]),
        ("detail", &[Solvency]),
        ("id", &[Illustrate]),
        ("skip_refused", &[Value, Project, Profit, Solvency, Illustrate]),
        ("threads", &[Value, Project, Profit, Solvency, Illustrate]),
    ]
};

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    /// The settings that have a text.
    given: BTreeSet<String>,
    figures: Vec<String>,
    pub(super) group_by: Vec<String>,
    projection: ProjectionOptions,
    profit: ProfitOptions,
    is_detailed: bool,
    id: Option<String>,
    pub(super) skips_refused: bool,
    pub(super) threads: usize,
}

impl Options {
    pub(super) fn set(&mut self, name: &str, text: &str) -> Outcome<()> {
        let (name, text) = (canonical(name), text.trim());
        let list =
            || text.split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned);
        let wrong = |wanted: &str| Problem::new(format!("{name}: {text:?} is not {wanted}"));
        let switch = || {
            Notation::default()
                .value(Word::PaidUp, text)
                .map(|code| code == 1.0)
                .map_err(|_| wrong("true or false"))
        };
        let named = Some(text.to_owned()).filter(|name| !name.is_empty());
        match name.as_str() {
            "figures" => {
                list().try_for_each(|name| figure_named(&name).map(drop))?;
                self.figures = list().collect();
            }
            "group_by" => self.group_by = list().collect(),
            "every" => {
                let step = Step::ALL.iter().find(|step| step.name() == canonical(text));
                self.projection.every = *step.ok_or_else(|| wrong("year, quarter or month"))?;
            }
            "reserve" => {
                let code = named.map(|_| {
                    name_among(ReserveHeld::NAMES, text).map_err(|_| wrong("net, gross or none"))
                });
                self.profit.held =
                    code.transpose()?.and_then(|code| ReserveHeld::from_code(code as u32));
            }
            "under" => self.projection.under = named,
            "with_reserves" => self.projection.with_reserves = switch()?,
            "split_premiums" => self.projection.splits_premiums = switch()?,
            "risk_discount" => {
                let rate = named.map(|_| {
                    Ok::<_, Problem>(Rate::effective(number_of(Word::RiskDiscount, text)?)?)
                });
                self.profit.risk_discount = rate.transpose()?;
            }
            "detail" => self.is_detailed = switch()?,
            "id" => self.id = named,
            "skip_refused" => self.skips_refused = switch()?,
            "threads" => self.threads = text.parse().map_err(|_| wrong("a whole number"))?,
            _ => {
                let known = SETTINGS.map(|(name, _)| name);
                let problem = Problem::new(format!("{name:?} is not one of {}", known.join(", ")));
                return Err(match Key::named(&name).is_some() || name == "shock" {
                    true => problem.with_help("it is a setting of the basis"),
                    false => problem.suggesting(closest(&name, known)),
                });
            }
        }
        let is_given = !text.is_empty()
            && switch() != Ok(false)
            && (name != "every" || self.projection.every != Step::Year);
        self.given.retain(|known| *known != name);
        self.given.extend(is_given.then_some(name));
        Ok(())
    }

    /// The task of a job. A setting that means nothing for it is refused.
    pub(super) fn task(&self, plan: &Plan, job: Job) -> Outcome<Task> {
        if let Some((name, jobs)) =
            SETTINGS.iter().find(|(name, jobs)| self.given.contains(*name) && !jobs.contains(&job))
        {
            let jobs: Vec<_> = jobs.iter().map(|job| format!("{job:?}").to_lowercase()).collect();
            return Err(Problem::new(format!(
                "{name}: applies only to the job {}",
                jobs.join(" or ")
            )));
        }
        let (every, by) = (self.projection.every, &self.group_by);
        match job {
            Job::Value => Task::valuation(plan, FigureSet::new(&self.figures, &[], plan)?, by),
            Job::Project => {
                let reserve = match self.profit.held {
                    Some(ReserveHeld::Nothing) => {
                        return Err(Problem::new("reserve: `none` applies only to the job profit"));
                    }
                    held => held.map(|held| {
                        if held == ReserveHeld::Net { PremiumKind::Net } else { PremiumKind::Gross }
                    }),
                };
                Task::projection(
                    plan,
                    &ProjectionOptions { reserve, ..self.projection.clone() },
                    by,
                )
            }
            Job::Profit => Task::profit(plan, ProfitOptions { every, ..self.profit }, by),
            Job::Solvency => Task::solvency(plan, self.is_detailed, by),
            Job::Illustrate => Task::illustration(plan, self.id.clone()),
        }
    }
}
