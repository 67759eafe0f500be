//! Projects one policy: which cash flows, under which shock, in what periods.

use super::periods::{Period, PeriodLayout, PolicyPeriods};
use crate::batch::evaluator::PolicyInForce;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::canonical;
use crate::{Appraisal, Assumptions, Basis, ErrorKind, Figure, Flow, Frequency, PremiumKind, Word};

/// The length of a period. The first one starts at the valuation date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A year.
    #[default]
    Year,
    /// A quarter of a year.
    Quarter,
    /// A twelfth of a year.
    Month,
}

impl Step {
    /// Every step, longest first.
    pub const ALL: &[Self] = &[Self::Year, Self::Quarter, Self::Month];

    /// How it is written, in a flag and as a heading.
    pub fn name(self) -> &'static str {
        match self {
            Self::Year => "year",
            Self::Quarter => "quarter",
            Self::Month => "month",
        }
    }

    pub(crate) fn frequency(self) -> Frequency {
        match self {
            Self::Year => Frequency::YEARLY,
            Self::Quarter => Frequency::QUARTERLY,
            Self::Month => Frequency::MONTHLY,
        }
    }
}

/// Which cash flows to show, and in what periods.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProjectionOptions {
    /// The length of a period.
    pub every: Step,
    /// Whether the flows are those of the net or the gross reserve, if not the job's default.
    pub reserve: Option<PremiumKind>,
    /// A shock of the basis, by name.
    pub under: Option<String>,
    /// Whether to add the reserve at each period's end.
    pub with_reserves: bool,
    /// Whether to add the risk and the savings part of the premiums.
    pub splits_premiums: bool,
}

/// Options that have been held against the basis.
#[derive(Clone, Copy)]
pub struct Projector {
    pub(crate) periods: Frequency,
    /// The reserve that the flows add up to.
    pub(crate) figure: Figure,
    pub(crate) shock: Option<usize>,
    /// How many states the basis file's models have between them.
    states: usize,
    with_reserves: bool,
    splits_premiums: bool,
}

impl ProjectionOptions {
    /// Holds the options against a basis. `is_gross` makes the gross reserve the default.
    pub fn projector(&self, assumptions: &Assumptions, is_gross: bool) -> Outcome<Projector> {
        let figure = match self.reserve.or(is_gross.then_some(PremiumKind::Gross)) {
            None => Figure::Reserve,
            Some(PremiumKind::Net) => Figure::NetReserve,
            Some(_) => Figure::GrossReserve,
        };
        let names: Vec<_> = assumptions.settings.shocks().map(|shock| &*shock.name).collect();
        let find = |name: &String| {
            names.iter().position(|known| known == name).ok_or_else(|| {
                let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
                Problem::new(format!("under: {name:?} is not a shock; the basis has {known}"))
                    .suggesting(closest(name, names.iter().copied()))
                    .of_usage()
            })
        };
        let shock = self.under.as_ref().map(find).transpose()?;
        if shock
            .and_then(|shock| assumptions.settings.shocks().nth(shock))
            .is_some_and(|shock| shock.mass_lapse != 0.0)
        {
            return Err(Problem::new(
                "under: a mass lapse changes reserves, and has no cash flows to project",
            )
            .of_usage());
        }
        Ok(Projector {
            periods: self.every.frequency(),
            figure,
            shock,
            states: assumptions.settings.states().len(),
            with_reserves: self.with_reserves,
            splits_premiums: self.splits_premiums,
        })
    }

    /// The usual figures, the policies in each state of any model, and what else was asked for.
    pub(crate) fn layout(&self, assumptions: &Assumptions) -> PeriodLayout {
        let states = assumptions
            .settings
            .states()
            .into_iter()
            .map(|state| format!("in_{}", canonical(&state)));
        let mut columns: Vec<_> =
            Period::FIGURES.iter().map(|&name| name.to_owned()).chain(states).zip(0..).collect();
        let asked = [
            ("reserve", self.with_reserves),
            ("risk_premium", self.splits_premiums),
            ("savings_premium", self.splits_premiums),
        ];
        let asked = asked.into_iter().zip(columns.len()..).filter(|((_, is_asked), _)| *is_asked);
        columns.extend(asked.map(|((name, _), place)| (name.to_owned(), place)));
        PeriodLayout { step: self.every.name(), first: 1, columns }
    }
}

impl Projector {
    /// Calls `then` with the basis that it projects on, and a policy's appraisal on it.
    pub(crate) fn appraise<T>(
        &self,
        case: &PolicyInForce,
        then: impl FnOnce(&Basis, &Appraisal) -> Outcome<T>,
    ) -> Outcome<T> {
        case.with_basis(self.shock, |basis| {
            case.group
                .with_appraisal(basis, case.policy, self.shock, |appraisal| then(basis, appraisal))
        })
    }

    pub(crate) fn kind(&self, appraisal: &Appraisal) -> PremiumKind {
        match self.figure {
            Figure::NetReserve => PremiumKind::Net,
            Figure::GrossReserve => PremiumKind::Gross,
            _ => appraisal.reserve_kind(),
        }
    }

    /// Hands over the flows. If the reserve is not a sum of flows, gives the word that makes it so.
    pub(crate) fn flows(
        &self,
        case: &PolicyInForce,
        appraisal: &Appraisal,
        each: &mut dyn FnMut(&Flow),
    ) -> Outcome<Option<Word>> {
        self.obstacle(case, appraisal.flows(self.kind(appraisal), self.periods, each))
    }

    /// The word that keeps a reserve from being a sum of flows, if that is why they failed.
    fn obstacle(&self, case: &PolicyInForce, flows: crate::Result<()>) -> Outcome<Option<Word>> {
        let Err(error) = flows else { return Ok(None) };
        let is_rounded = case.group.valuing(self.shock).printing.round_columns.is_some();
        match (error.kind(), error.word()) {
            (ErrorKind::Unsupported, Some(Word::PrintedColumns)) if is_rounded => {
                Ok(Some(Word::RoundColumns))
            }
            (ErrorKind::Unsupported, Some(word)) => Ok(Some(word)),
            _ => Err(error.into()),
        }
    }

    /// The policies in force at the start of each period, for the `paying` periods at least.
    pub(crate) fn in_force(&self, appraisal: &Appraisal, paying: usize) -> Outcome<Vec<f64>> {
        let mut numbers = Vec::new();
        let outcome = appraisal.in_force(self.periods, &mut |number| numbers.push(number));
        let is_for_ever = is_for_ever(outcome, numbers.len() >= paying)?;
        numbers.resize(if is_for_ever { paying } else { numbers.len().max(paying) }, 0.0);
        Ok(numbers)
    }

    /// Fills in a policy's periods, and gives its reserve.
    pub(crate) fn project(
        &self,
        case: &PolicyInForce,
        periods: &mut PolicyPeriods,
    ) -> Outcome<f64> {
        periods.clear();
        self.appraise(case, |_, appraisal| {
            let projected = appraisal.project(self.kind(appraisal), self.periods, periods);
            let reserve = appraisal.figure(self.figure)?;
            if let Some(word) = self.obstacle(case, projected)? {
                let rule = "gives present values, but no cash flows to project";
                return Err(Problem::new(rule).about(word.name()));
            }
            let outcome = appraisal.project_in_force(self.periods, |chances, count| {
                periods.add_in_force(chances, count)
            });
            let [paying, in_force] = periods.lengths();
            if is_for_ever(outcome, in_force >= paying)? {
                periods.keep_in_force_for(paying);
            }
            if self.with_reserves || self.splits_premiums {
                appraisal.project_reserves(
                    self.kind(appraisal),
                    self.periods,
                    self.splits_premiums,
                    &mut periods.accounts,
                )?;
                periods.take_from_accounts(self.states, 1, |period| period.closing_reserve);
                periods.take_from_accounts(self.states + 1, 1, |period| period.risk_premium);
                periods.take_from_accounts(self.states + 2, 1, |period| period.savings_premium());
            }
            if !periods.finish() {
                return Err(Problem::new("the cash flows are too large to add up"));
            }
            let (count, columns) =
                (periods.count(), case.group.pricing.model.iter().flat_map(|model| &model.columns));
            for (&column, state) in columns.zip(0..) {
                periods.more_at(column).resize(count, 0.0);
                appraisal.in_state(state, self.periods, periods.more_at(column))?;
            }
            Ok(reserve)
        })
    }
}

/// A perpetuity is in force for ever. That is no error once it has been followed for as long as it pays.
fn is_for_ever(outcome: crate::Result<()>, is_followed: bool) -> Outcome<bool> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Divergent && is_followed => Ok(true),
        outcome => Ok(outcome.map(|()| false)?),
    }
}
