//! The profit test of a book: each policy's periods, and the measures of their sums.

use std::collections::BTreeMap;

use super::flow_totals::FlowTotals;
use super::periods::{IN_FORCE, NET_FLOW, Period, PeriodLayout, PolicyPeriods, WIDTH};
use super::projector::Step;
use crate::basis::ProfitTest;
use crate::batch::evaluator::PolicyInForce;
use crate::batch::results::Table;
use crate::batch::totals::Totals;
use crate::problem::{Outcome, Problem};
use crate::profit::{Return, Signature};
use crate::{PeriodAccount, Rate, ReserveHeld};

type Figure = fn(&PeriodAccount) -> f64;

/// The figures of a period besides its flows.
const FIGURES: [(&str, Figure); 4] = [
    ("opening_reserve", |period| period.opening_reserve),
    ("interest", |period| period.interest),
    ("closing_reserve", |period| period.closing_reserve),
    ("profit", |period| period.profit),
];

/// The figures of a policy.
pub(crate) const HEADINGS: [&str; 2] = ["npv", "pv_premiums"];

/// What a profit test is asked.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProfitOptions {
    /// The length of a period.
    pub every: Step,
    /// The reserve to hold, if not the one that `reserve` is.
    pub held: Option<ReserveHeld>,
    /// The rate at which profits are discounted.
    pub risk_discount: Option<Rate>,
}

impl ProfitOptions {
    pub(crate) fn layout(&self) -> PeriodLayout {
        let flows = (IN_FORCE + 1..NET_FLOW).map(|place| (Period::FIGURES[place], place));
        let mut others = FIGURES.iter().map(|&(name, _)| name).zip(WIDTH..);
        let columns = others.next().into_iter().chain(flows).chain(others);
        PeriodLayout {
            step: self.every.name(),
            first: 0,
            columns: columns.map(|(name, place)| (name.to_owned(), place)).collect(),
        }
    }

    /// Fills in a policy's periods, and gives its figures.
    pub(crate) fn test(
        &self,
        case: &PolicyInForce,
        periods: &mut PolicyPeriods,
    ) -> Outcome<[Option<f64>; 2]> {
        let test = ProfitTest {
            periods: self.every.frequency(),
            held: self.held,
            risk_discount: self.risk_discount,
        };
        periods.clear();
        let values =
            case.group.test_profit(case.loader, case.policy, test, &mut periods.accounts)?;
        periods.take_flows_from_accounts();
        FIGURES
            .iter()
            .zip(0..)
            .for_each(|(&(_, figure), place)| periods.take_from_accounts(place, 0, figure));
        match periods.finish() {
            true => Ok(values.map_or([None; 2], |values| values.map(Some))),
            false => Err(Problem::new("the cash flows are too large to add up")),
        }
    }

    /// A line of measures for each group. `notes` hear why any is left empty.
    pub(crate) fn measures(
        &self,
        totals: &Totals,
        flows: &FlowTotals,
        notes: &mut Vec<String>,
    ) -> Outcome<Table> {
        let names = ["policies", "npv", "pv_premiums", "margin", "irr", "payback"];
        let (mut table, layout) =
            (Table::new(totals.by.iter().cloned(), names.map(str::to_owned)), self.layout());
        let lines = totals.lines.iter().filter(|line| line.labels.len() == totals.by.len());
        let lines: BTreeMap<Vec<_>, _> =
            lines.map(|line| (line.labels.iter().map(String::as_str).collect(), line)).collect();
        let (mut without, mut with_several) = (0, 0);
        for (labels, periods) in flows.groups() {
            let Some(line) = lines.get(&labels.clone().collect::<Vec<_>>()) else { continue };
            let profits = layout.series(&periods?, "profit");
            let signature = Signature::new(&profits, self.every.frequency())?;
            let irr = match signature.rate_of_return() {
                Return::Single(rate) => Some(rate),
                other => {
                    *if other == Return::Several { &mut with_several } else { &mut without } += 1;
                    None
                }
            };
            let (npv, premiums) = (line.sums[0], line.sums[1]);
            let margin = npv
                .zip(premiums.filter(|&premiums| premiums > 0.0))
                .map(|(npv, premiums)| npv / premiums);
            let payback = self.risk_discount.and_then(|rate| signature.payback(rate));
            table.push(labels, [Some(line.policies as f64), npv, premiums, margin, irr, payback]);
        }
        for (count, why) in [(without, "no rate makes"), (with_several, "several rates make")] {
            let whose = if totals.by.is_empty() {
                String::new()
            } else {
                format!(" for {count} of the groups")
            };
            notes.extend((count > 0).then(|| {
                format!("irr: there is no single one{whose}, as {why} the profits worth 0")
            }));
        }
        let unasked = "npv, margin and payback are left empty: --risk-discount gives their rate";
        notes.extend(self.risk_discount.is_none().then(|| unasked.to_owned()));
        Ok(table)
    }
}
