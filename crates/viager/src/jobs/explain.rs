//! `viager explain`: one policy, from its cells to its reserve.

mod facts;
mod stages;
mod workbook;

use std::sync::Mutex;

pub use facts::Fact;
pub use stages::Stage;

use super::project::View;
use super::{Outlook, Period, PolicyFile};
use crate::batch::{Case, RowOutcome};
use crate::policies::{Header, Portfolio};
use crate::problem::{Outcome, Problem};
use crate::stream::lock;
use crate::stream::{Input, Row};
use crate::write::{Column, Format, Output, Style, Value, write_table};
use crate::{Appraisal, Assumptions, Conventions, Flow, FlowKind, Rate, Total};

/// So many lines of a repeated id are named.
const MOST_NAMED: usize = 10;

/// The headings of the payments after that of the period, and how many decimals a terminal shows.
const HEADINGS: [(&str, u8); 8] = [
    ("in_force", 8),
    ("time", 4),
    ("age", 4),
    ("kind", 0),
    ("probability", 8),
    ("amount", 2),
    ("discount", 8),
    ("present_value", 2),
];

/// Which policy to explain, and where to.
#[derive(Clone, Debug)]
pub struct ExplainJob {
    /// Where the policies are.
    pub input: Input,
    /// The policy's id, as `viager value` prints it.
    pub id: String,
    /// Which flows, and in what periods. They are those of the usual reserve by default.
    pub outlook: Outlook,
    /// Where the payments go. A workbook gets the whole explanation, with formulas.
    pub output: Output,
    /// How they are written.
    pub style: Style,
}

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
    payments: Vec<Payment>,
    /// The valuation's rate, if it is flat.
    rate: Option<Rate>,
    conventions: Conventions,
}

/// A cash flow, with where the policy then stands.
#[derive(Clone, Copy, Debug)]
struct Payment {
    /// From 1.
    period: u32,
    /// At the start of the period.
    in_force: f64,
    age: f64,
    flow: Flow,
}

impl ExplainJob {
    /// Finds the policy and values it. Other rows are not valued, so their faults do not matter.
    pub fn explain(&self, assumptions: &Assumptions) -> Result<Explanation, Problem> {
        let file = PolicyFile {
            input: self.input.clone(),
            threads: 1,
            rejects: None,
            spreadsheet_safe: true,
            record: None,
        };
        let portfolio = Portfolio::open(&file, assumptions)?;
        portfolio.check_outputs(&[&self.output])?;
        self.style.format_for(&self.output).map_err(|problem| problem.in_file(&self.output))?;
        let (view, origin) =
            (self.outlook.view(assumptions, false)?, portfolio.plan.header.origin.clone());
        let has_ids = portfolio.plan.header.id.is_some();
        let found = Mutex::new((Vec::new(), None));
        let report = portfolio.run(
            &|_| (),
            || (),
            |(), desk, block| {
                let (header, (lines, fate)) = (&desk.plan.header, &mut *lock(&found));
                let is_wanted = |row: &Row| header.id_of(row).trim() == self.id.trim();
                for row in block.rows().filter(is_wanted).take(MOST_NAMED - lines.len()) {
                    lines.push(row.line());
                    let explain =
                        |case: &Case| Explanation::new(case, &view, header, &row, assumptions);
                    *fate = Some(desk.take(&row, explain));
                }
            },
            |()| Ok(()),
        )?;
        let (lines, fate) = &mut *lock(&found);
        let mut explanation = match (&lines[..], fate.take()) {
            ([_], Some(RowOutcome::Valued(explanation))) => explanation,
            ([_], Some(RowOutcome::Refused(problem))) => return Err(problem),
            ([line], _) => {
                return Err(origin.locate(self.apart(report.counts.expired > 0), *line, None));
            }
            (lines, _) => return Err(origin.name(self.not_one(lines, has_ids))),
        };
        explanation.notes.splice(..0, report.notes);
        // The row may have named more files since the first check.
        assumptions.check_output(&self.output, None).map(|()| explanation)
    }

    /// Writes the payments or, if there are none, the stages.
    pub fn write(&self, explanation: &Explanation) -> Result<(), Problem> {
        let period = self.outlook.every.name();
        if self.style.format_for(&self.output)? == Format::Xlsx {
            let workbook = workbook::of(explanation, period);
            return self
                .output
                .write_whole(&workbook.map_err(|problem| problem.in_file(&self.output))?);
        }
        if explanation.totals.is_empty() {
            let columns = [Column::text("stage"), Column::number("value"), Column::text("meaning")];
            let rows = explanation.stages.iter().map(|stage| {
                [Value::Text(&stage.name), stage.value.into(), Value::Text(&stage.meaning)]
            });
            return write_table(&self.output, &columns, &self.style, rows);
        }
        let column = |(name, places)| match name {
            "kind" => Column::text(name),
            _ => Column::number(name).shown_to(places),
        };
        let columns: Vec<_> = [(period, 0)].into_iter().chain(HEADINGS).map(column).collect();
        let rows = explanation.payments.iter().map(Payment::cells);
        write_table(&self.output, &columns, &self.style, rows)
    }

    fn apart(&self, has_expired: bool) -> Problem {
        let standing = if has_expired { "has expired" } else { "has not yet begun" };
        Problem::new(format!("on the valuation date, {:?} {standing} and has no reserve", self.id))
    }

    fn not_one(&self, lines: &[u64], has_ids: bool) -> Problem {
        let named: Vec<_> = lines.iter().map(u64::to_string).collect();
        let (id, more) = (&self.id, if lines.len() == MOST_NAMED { ", …" } else { "" });
        match lines {
            [] if has_ids => Problem::new(format!("no policy has the id {id:?}")),
            [] => Problem::new(format!("no policy has the id {id:?}")).with_help(
                "the file has no column id, so its rows are numbered from 1; --map id=COLUMN names one",
            ),
            _ => Problem::new(format!("the id {id:?} is repeated, on lines {}{more}", named.join(", "))),
        }
    }
}

impl Explanation {
    fn new(
        case: &Case,
        view: &View,
        header: &Header,
        row: &Row,
        assumptions: &Assumptions,
    ) -> Outcome<Self> {
        let side = case.terms.side(view.shock);
        let mut explanation = Self {
            facts: facts::of(case, view.shock, header, row, &assumptions.settings)?,
            stages: Vec::new(),
            totals: Vec::new(),
            notes: Vec::new(),
            payments: Vec::new(),
            rate: side.interest.as_ref().and_then(|interest| interest.flat()),
            conventions: side.conventions,
        };
        view.appraise(case, |basis, appraisal| {
            let reserve = Stage::of(view.figure, appraisal.figure(view.figure)?);
            explanation.stages = stages::of(case, basis, appraisal, view, &mut explanation.notes)?;
            let mut flows = Vec::new();
            match view.flows(case, appraisal, &mut |flow| flows.push(*flow))? {
                None => explanation.add_up(payments(flows, case, appraisal, view)?, reserve)?,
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
    fn kinds(&self) -> Vec<FlowKind> {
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
    case: &Case,
    appraisal: &Appraisal,
    view: &View,
) -> Outcome<Vec<Payment>> {
    flows.retain(|flow| flow.expected() != 0.0);
    // Streams reach one date by different sums, so times are compared to a thirtieth of a second.
    flows.sort_by_key(|flow| {
        (flow.period(view.periods), (flow.time * 1e9).round() as u64, !flow.ends_period)
    });
    let paying = flows.last().map_or(0, |flow| flow.period(view.periods) as usize + 1);
    let in_force = view.in_force(appraisal, paying)?;
    let age = case.policy.first.age + case.policy.duration;
    let placed = flows.into_iter().map(|flow| {
        let period = flow.period(view.periods);
        Payment {
            period: period + 1,
            in_force: in_force[period as usize],
            age: age + flow.time,
            flow,
        }
    });
    Ok(placed.collect())
}

impl Payment {
    /// Its period, and a value for each of the [`HEADINGS`].
    fn cells(&self) -> [Value<'static>; 9] {
        let Self { period, in_force, age, flow } = *self;
        [
            f64::from(period).into(),
            in_force.into(),
            flow.time.into(),
            age.into(),
            flow.kind.name().into(),
            flow.probability.into(),
            flow.amount.into(),
            flow.discount.into(),
            flow.present_value().into(),
        ]
    }
}
