//! One policy, from its cells to its reserve.

mod facts;
mod stages;

pub use facts::Fact;
pub use stages::Stage;

use super::evaluator::{PolicyInForce, RowEvaluator, RowOutcome};
use super::input::Header;
use super::plan::Plan;
use super::projection::{Period, Projector};
use crate::io::stream::Row;
use crate::problem::Outcome;
use crate::{Appraisal, Assumptions, Conventions, Flow, FlowKind, Rate, Total};

/// How one policy's reserve comes about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// What was read, and what follows from it.
    pub facts: Vec<Fact>,
    /// The factors and premiums, from issue to the reserve.
    pub stages: Vec<Stage>,
    /// The present value of each kind of payment, their sum and the reserve. There are none if the
    /// basis has no cash flows.
    pub totals: Vec<Stage>,
    /// What the user should know.
    pub notes: Vec<String>,
    /// The payments, in order of time.
    pub payments: Vec<Payment>,
    /// The valuation's rate, if it is flat.
    pub rate: Option<Rate>,
    /// Those of the valuation basis.
    pub conventions: Conventions,
}

/// A cash flow, with where the policy then stands.
#[derive(Clone, Copy, Debug)]
pub struct Payment {
    /// From 1.
    pub period: u32,
    /// At the start of the period.
    pub in_force: f64,
    /// The first life's age.
    pub age: f64,
    /// The cash flow.
    pub flow: Flow,
}

impl Explanation {
    /// Explains the policy of a row.
    pub fn of_row(plan: &Plan, projector: &Projector, row: &Row) -> RowOutcome<Self> {
        let explain =
            |case: &PolicyInForce| Self::new(case, projector, &plan.header, row, plan.assumptions);
        RowEvaluator::default().evaluate(plan, row, explain)
    }

    fn new(
        case: &PolicyInForce,
        projector: &Projector,
        header: &Header,
        row: &Row,
        assumptions: &Assumptions,
    ) -> Outcome<Self> {
        let loaded = case.group.valuing(projector.shock);
        let mut explanation = Self {
            facts: facts::of(case, projector.shock, header, row, &assumptions.settings)?,
            stages: Vec::new(),
            totals: Vec::new(),
            notes: Vec::new(),
            payments: Vec::new(),
            rate: loaded.interest.as_ref().and_then(|interest| interest.flat()),
            conventions: *loaded.conventions,
        };
        projector.appraise(case, |basis, appraisal| {
            let reserve = Stage::of(projector.figure, appraisal.figure(projector.figure)?);
            explanation.stages =
                stages::of(case, basis, appraisal, projector, &mut explanation.notes)?;
            let mut flows = Vec::new();
            match projector.flows(case, appraisal, &mut |flow| flows.push(*flow))? {
                None => {
                    explanation.add_up(payments(flows, case, appraisal, projector)?, reserve)?
                }
                Some(word) => explanation.notes.push(format!(
                    "only the stages are shown: with {}, the reserve is not a sum of payments",
                    word.name()
                )),
            }
            Ok(explanation)
        })
    }

    fn add_up(&mut self, payments: Vec<Payment>, reserve: Stage) -> Outcome<()> {
        self.payments = payments;
        for kind in self.kinds() {
            let value = self.present_value(|flow| flow.kind == kind)?;
            self.totals.push(Stage::money(Period::heading(kind), value, "Their present value."));
        }
        let sum = self.present_value(|_| true)?;
        self.totals.push(Stage::money("present_value", sum, "The sum over all payments."));
        let meaning =
            match (self.conventions.reserve_floor && sum < 0.0, self.conventions.round_reserve) {
                (true, _) => "Raised to the floor, as viager value gives it.",
                (_, Some(_)) => "Rounded, as viager value gives it.",
                _ => "As viager value gives it.",
            };
        self.totals.push(Stage { meaning: meaning.to_owned(), ..reserve });
        Ok(())
    }

    /// The kinds of payment that there are, in the order of the totals.
    pub fn kinds(&self) -> Vec<FlowKind> {
        let all = FlowKind::NAMES.iter().filter_map(|name| FlowKind::from_code(name.value as u32));
        all.filter(|&kind| self.payments.iter().any(|payment| payment.flow.kind == kind)).collect()
    }

    fn present_value(&self, counts: impl Fn(&Flow) -> bool) -> Outcome<f64> {
        let flows = self.payments.iter().map(|payment| payment.flow).filter(counts);
        Ok(flows.map(|flow| flow.present_value()).collect::<Total>().get()?)
    }
}

/// The flows that can happen, in order of period and time.
fn payments(
    mut flows: Vec<Flow>,
    case: &PolicyInForce,
    appraisal: &Appraisal,
    projector: &Projector,
) -> Outcome<Vec<Payment>> {
    flows.retain(|flow| flow.expected() != 0.0);
    // Streams reach one date by different sums, so times are compared to a thirtieth of a second.
    flows.sort_by_key(|flow| {
        (flow.period(projector.periods), (flow.time * 1e9).round() as u64, !flow.ends_period)
    });
    let paying = flows.last().map_or(0, |flow| flow.period(projector.periods) as usize + 1);
    let in_force = projector.in_force(appraisal, paying)?;
    let age = case.policy.first.age + case.policy.duration;
    let placed = flows.into_iter().map(|flow| {
        let period = flow.period(projector.periods);
        Payment {
            period: period + 1,
            in_force: in_force[period as usize],
            age: age + flow.time,
            flow,
        }
    });
    Ok(placed.collect())
}
