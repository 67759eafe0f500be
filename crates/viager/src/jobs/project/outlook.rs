//! Which cash flows are looked at, and their sums in each period.

use crate::batch::Case;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::{
    Appraisal, Assumptions, Basis, ErrorKind, Figure, Flow, FlowKind, Frequency, PremiumKind, Word,
};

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

    fn frequency(self) -> Frequency {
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
pub struct Outlook {
    /// The length of a period.
    pub every: Step,
    /// Whether the flows are those of the net or the gross reserve, if not the job's default.
    pub reserve: Option<PremiumKind>,
    /// A shock of the basis, by name.
    pub under: Option<String>,
}

/// An outlook that has been held against the basis.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(crate) periods: Frequency,
    /// The reserve that the flows add up to.
    pub(crate) figure: Figure,
    pub(crate) shock: Option<usize>,
}

impl Outlook {
    pub(crate) fn view(&self, assumptions: &Assumptions, is_gross: bool) -> Outcome<View> {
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
        Ok(View { periods: self.every.frequency(), figure, shock })
    }
}

impl View {
    /// Lends the basis that it looks at, and a policy's appraisal on it.
    pub(crate) fn appraise<T>(
        &self,
        case: &Case,
        then: impl FnOnce(&Basis, &Appraisal) -> Outcome<T>,
    ) -> Outcome<T> {
        case.with_basis(self.shock, |basis| {
            case.terms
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
        case: &Case,
        appraisal: &Appraisal,
        each: &mut dyn FnMut(&Flow),
    ) -> Outcome<Option<Word>> {
        let Err(error) = appraisal.flows(self.kind(appraisal), self.periods, each) else {
            return Ok(None);
        };
        let is_rounded = case.terms.side(self.shock).printing.round_columns.is_some();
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
        let length = match appraisal.in_force(self.periods, &mut |number| numbers.push(number)) {
            // A perpetuity is in force for ever, and is followed while its payments count.
            Err(error) if error.kind() == ErrorKind::Divergent && numbers.len() >= paying => paying,
            outcome => outcome.map(|()| numbers.len().max(paying))?,
        };
        numbers.resize(length, 0.0);
        Ok(numbers)
    }

    /// Fills in a policy's periods, and gives its reserve.
    pub(crate) fn project(&self, case: &Case, periods: &mut Vec<Period>) -> Outcome<f64> {
        periods.clear();
        self.appraise(case, |_, appraisal| {
            let reserve = appraisal.figure(self.figure)?;
            let mut add = |flow: &Flow| {
                let number = flow.period(self.periods) as usize;
                periods.resize(periods.len().max(number + 1), Period::default());
                periods[number].add(flow);
            };
            if let Some(word) = self.flows(case, appraisal, &mut add)? {
                let rule = "gives present values, but no cash flows to project";
                return Err(Problem::new(rule).about(word.name()));
            }
            let in_force = self.in_force(appraisal, periods.len())?;
            periods.resize(in_force.len(), Period::default());
            periods.iter_mut().zip(in_force).for_each(|(period, number)| period.0[0] = number);
            while periods.len() > 1 && periods.last() == Some(&Period::default()) {
                periods.pop();
            }
            Ok(reserve)
        })
    }
}

/// What is expected in one period.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Period(pub(crate) [f64; Self::FIGURES.len()]);

impl Period {
    /// The policies in force at its start; each kind of flow; all that goes out, less the premiums;
    /// and the value of that at the valuation date.
    pub const FIGURES: &[&str] = &[
        "in_force",
        "premiums",
        "claims",
        "annuities",
        "maturities",
        "surrenders",
        "expenses",
        "net_flow",
        "present_value",
    ];

    /// One of the [`FIGURES`](Self::FIGURES), by name.
    pub fn figure(&self, name: &str) -> Option<f64> {
        Self::FIGURES.iter().position(|&known| known == name).map(|place| self.0[place])
    }

    /// The heading that flows of a kind are added up under. Those headings are in the kinds' order.
    pub(crate) fn heading(kind: FlowKind) -> &'static str {
        Self::FIGURES[kind as usize]
    }

    fn add(&mut self, flow: &Flow) {
        self.0[flow.kind as usize] += flow.expected();
        let [.., net_flow, present_value] = &mut self.0;
        let mut undiscounted = *flow;
        undiscounted.discount = 1.0;
        *net_flow += undiscounted.present_value();
        *present_value += flow.present_value();
    }

    /// Each figure's sum over a policy's periods.
    pub(crate) fn over_all(periods: &[Self]) -> [f64; Self::FIGURES.len()] {
        std::array::from_fn(|place| periods.iter().rev().map(|period| period.0[place]).sum())
    }
}
