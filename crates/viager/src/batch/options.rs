//! What a batch is asked, besides its rows.

use super::figure_set::{FigureSet, figure_named};
use super::plan::Plan;
use super::projection::{ProjectionOptions, Step};
use super::task::Task;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{Key, Notation, canonical};
use crate::{PremiumKind, Word};

const SETTINGS: [&str; 7] =
    ["figures", "group_by", "every", "reserve", "under", "skip_refused", "threads"];

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    figures: Vec<String>,
    pub(super) group_by: Vec<String>,
    projection: ProjectionOptions,
    pub(super) skips_refused: bool,
    pub(super) threads: usize,
}

impl Options {
    pub(super) fn set(&mut self, name: &str, text: &str) -> Outcome<()> {
        let (name, text) = (canonical(name), text.trim());
        let list =
            || text.split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned);
        let wrong = |wanted: &str| Problem::new(format!("{name}: {text:?} is not {wanted}"));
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
                let kinds = [PremiumKind::Net, PremiumKind::Gross];
                let kind = kinds.into_iter().find(|kind| kind.name() == canonical(text));
                let kind = kind.map(Some).or(text.is_empty().then_some(None));
                self.projection.reserve = kind.ok_or_else(|| wrong("net or gross"))?;
            }
            "under" => {
                self.projection.under = Some(text.to_owned()).filter(|name| !name.is_empty())
            }
            "skip_refused" => {
                let switch = Notation::default().value(Word::PaidUp, text);
                self.skips_refused = switch.map_err(|_| wrong("true or false"))? == 1.0;
            }
            "threads" => self.threads = text.parse().map_err(|_| wrong("a whole number"))?,
            _ => {
                let problem =
                    Problem::new(format!("{name:?} is not one of {}", SETTINGS.join(", ")));
                return Err(match Key::named(&name).is_some() || name == "shock" {
                    true => problem.with_help("it is a setting of the basis"),
                    false => problem.suggesting(closest(&name, SETTINGS)),
                });
            }
        }
        Ok(())
    }

    /// The length of a period, if the call projects.
    pub(super) fn step(&self, projects: bool) -> Option<Step> {
        projects.then_some(self.projection.every)
    }

    /// A projection or a valuation. An option of the other is refused.
    pub(super) fn task(&self, plan: &Plan, projects: bool) -> Outcome<Task> {
        let ProjectionOptions { reserve, under, .. } = &self.projection;
        match projects {
            true if self.figures.is_empty() => {
                Task::projection(plan, &self.projection, &self.group_by)
            }
            true => Err(Problem::new("figures: has no meaning for a projection")),
            false if under.is_some() || reserve.is_some() => {
                Err(Problem::new("under, reserve: apply only to a projection")
                    .with_help("a valuation gives every shock, and `figures` adds other reserves"))
            }
            false => {
                Task::valuation(plan, FigureSet::new(&self.figures, &[], plan)?, &self.group_by)
            }
        }
    }
}
