//! The periods of many policies, added up by group.

use std::collections::BTreeMap;

use super::exact_series::SeriesSum;
use super::periods::{NET_FLOW, Period, PolicyPeriods, WIDTH};
use crate::Total;
use crate::batch::totals::{labels_in, write_label};
use crate::io::stream::Row;
use crate::problem::{Outcome, Problem};

/// A period of a group takes about a quarter of a kilobyte.
const MOST_LINES: usize = 500_000;

#[derive(Clone, Default)]
struct GroupFlows {
    periods: usize,
    sums: [SeriesSum; WIDTH],
    more: Vec<SeriesSum>,
}

impl GroupFlows {
    fn merge(&mut self, other: &Self) {
        self.periods = self.periods.max(other.periods);
        self.sums.iter_mut().zip(&other.sums).for_each(|(sum, more)| sum.merge(more));
        self.more.resize_with(self.more.len().max(other.more.len()), SeriesSum::default);
        self.more.iter_mut().zip(&other.more).for_each(|(sum, more)| sum.merge(more));
    }

    fn period(&self, number: usize) -> Outcome<Period> {
        let (mut period, mut net_flow) = (Period::default(), Total::new());
        for (figure, sum) in period.0.iter_mut().zip(&self.sums) {
            *figure = sum.get(number)?;
        }
        Period::signs()
            .for_each(|(place, sign)| self.sums[place].add_to(&mut net_flow, number, sign));
        period.0[NET_FLOW] = net_flow.get()?;
        for sum in &self.more {
            period.1.push(sum.get(number)?);
        }
        Ok(period)
    }

    fn periods(&self) -> Outcome<Vec<Period>> {
        (0..self.periods).map(|number| self.period(number)).collect()
    }
}

/// The sums of each period, by group.
#[derive(Default)]
pub struct FlowTotals {
    groups: BTreeMap<String, GroupFlows>,
    lines: usize,
    label: String,
}

impl FlowTotals {
    /// How many periods the groups have between them.
    pub fn lines(&self) -> usize {
        self.lines
    }

    /// Adds a policy to the group that its row's cells in some columns make.
    pub fn add(&mut self, row: &Row, by: &[usize], periods: &PolicyPeriods) {
        write_label(&mut self.label, row, by);
        let group = match self.groups.get_mut(&self.label) {
            Some(group) => group,
            None => self.groups.entry(self.label.clone()).or_default(),
        };
        self.lines += periods.count().saturating_sub(group.periods);
        group.periods = group.periods.max(periods.count());
        for (sum, (series, largest)) in group.sums.iter_mut().zip(periods.series()) {
            sum.add(series, largest);
        }
        group.more.resize_with(group.more.len().max(periods.more.len()), SeriesSum::default);
        for (sum, series) in group.more.iter_mut().zip(&periods.more) {
            sum.add(series, series.iter().fold(0.0, |largest, number| number.abs().max(largest)));
        }
    }

    /// Adds other sums. It fails if the groups then have too many periods.
    pub fn merge(&mut self, other: Self) -> Outcome<()> {
        for (label, more) in other.groups {
            let group = self.groups.entry(label).or_default();
            self.lines += more.periods.saturating_sub(group.periods);
            group.merge(&more);
        }
        if self.lines <= MOST_LINES {
            return Ok(());
        }
        Err(Problem::new(format!("the groups have more than {MOST_LINES} periods between them"))
            .with_help("use fewer groups or longer periods; or --by-policy, which has no limit"))
    }

    /// Each group's labels and periods, in the order of the labels.
    pub fn groups(
        &self,
    ) -> impl Iterator<Item = (impl Iterator<Item = &str> + Clone, Outcome<Vec<Period>>)> {
        self.groups.iter().map(|(label, group)| (labels_in(label), group.periods()))
    }

    /// The periods of all groups together.
    pub fn all(&self) -> Outcome<Vec<Period>> {
        let mut all = GroupFlows::default();
        self.groups.values().for_each(|group| all.merge(group));
        all.periods()
    }
}
