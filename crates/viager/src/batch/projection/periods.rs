//! What is expected in each period.

use crate::basis::Accounts;
use crate::{FlowKind, PeriodAccount, Periods};

/// The places of three of the [`Period::FIGURES`]. Those of the kinds of flow are their codes.
pub(super) const IN_FORCE: usize = 0;
pub(super) const NET_FLOW: usize = 7;
pub(super) const PRESENT_VALUE: usize = 8;
pub(super) const WIDTH: usize = Period::FIGURES.len();

/// What is expected in one period.
///
/// It has the [`FIGURES`](Self::FIGURES), and then any more that were asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Period(pub [f64; WIDTH], pub Vec<f64>);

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

    /// The figure at a place among those.
    pub fn at(&self, place: usize) -> f64 {
        self.0.get(place).or_else(|| self.1.get(place - WIDTH)).copied().unwrap_or(0.0)
    }

    /// The heading that flows of a kind are added up under.
    pub(crate) fn heading(kind: FlowKind) -> &'static str {
        Self::FIGURES[kind as usize]
    }

    /// The place of each kind of flow, and its sign in the net flow.
    pub(super) fn signs() -> impl Iterator<Item = (usize, f64)> {
        let sign = |place| if place == FlowKind::Premium as usize { -1.0 } else { 1.0 };
        (IN_FORCE + 1..NET_FLOW).map(move |place| (place, sign(place)))
    }

    fn with_net_flow(mut self) -> Self {
        self.0[NET_FLOW] =
            Self::signs().map(|(place, sign)| sign * self.0[place]).sum::<f64>() + 0.0;
        self
    }
}

/// Which figures of each period are shown, and how the periods are numbered.
#[derive(Clone, Debug, Default)]
pub struct PeriodLayout {
    /// What a period is called, such as `month`.
    pub step: &'static str,
    /// The number of the first.
    pub first: u32,
    /// Each heading, with the place of its figure in a [`Period`].
    pub columns: Vec<(String, usize)>,
}

impl PeriodLayout {
    /// The numbers of each period's line: its own, and then its figures.
    pub fn lines(
        &self,
        periods: impl IntoIterator<Item = Period>,
    ) -> impl Iterator<Item = impl Iterator<Item = f64>> {
        periods.into_iter().zip(self.first..).map(|(period, number)| {
            [f64::from(number)]
                .into_iter()
                .chain(self.columns.iter().map(move |&(_, place)| period.at(place)))
        })
    }

    /// The figure with this heading in each period. It is 0 if there is no such heading.
    pub fn series(&self, periods: &[Period], name: &str) -> Vec<f64> {
        let place = self.columns.iter().find(|(known, _)| known == name).map(|&(_, place)| place);
        periods.iter().map(|period| place.map_or(0.0, |place| period.at(place))).collect()
    }
}

/// One policy's periods, as a series for each figure. A series stops where only zeros would follow.
#[derive(Default)]
pub struct PolicyPeriods {
    series: [Vec<f64>; WIDTH],
    /// Each series' sum, and the size of its largest number.
    sums: Period,
    largest: [f64; WIDTH],
    count: usize,
    /// The series of any more figures.
    pub(super) more: Vec<Vec<f64>>,
    pub(super) accounts: Accounts,
}

impl PolicyPeriods {
    pub(super) fn clear(&mut self) {
        self.series.iter_mut().chain(&mut self.more).for_each(Vec::clear);
        self.accounts.0.clear();
    }

    /// The series of one more figure, by its place among those.
    pub(super) fn more_at(&mut self, place: usize) -> &mut Vec<f64> {
        self.more.resize_with(self.more.len().max(place + 1), Vec::new);
        &mut self.more[place]
    }

    /// Makes such a series from the accounts, from one period on.
    pub(super) fn take_from_accounts(
        &mut self,
        place: usize,
        first: usize,
        figure: fn(&PeriodAccount) -> f64,
    ) {
        self.more_at(place);
        self.more[place].extend(self.accounts.0.iter().skip(first).map(figure));
    }

    /// Takes each kind of flow from the accounts.
    pub(super) fn take_flows_from_accounts(&mut self) {
        for (kind, series) in self.series[IN_FORCE + 1..NET_FLOW].iter_mut().enumerate() {
            series.extend(self.accounts.0.iter().map(|period| period.flows[kind]));
        }
    }

    /// The periods that have a payment, and those that have a number in force.
    pub(super) fn lengths(&self) -> [usize; 2] {
        [PRESENT_VALUE, IN_FORCE].map(|place| self.series[place].len())
    }

    /// Takes the chances of being in force at the start of the next periods, for so many policies.
    #[inline]
    pub(super) fn add_in_force(&mut self, chances: &[f64], count: f64) {
        self.series[IN_FORCE].extend(chances.iter().map(|chance| chance * count));
    }

    pub(super) fn keep_in_force_for(&mut self, periods: usize) {
        self.series[IN_FORCE].truncate(periods);
    }

    /// Adds the series up, once they are whole. Says whether all their numbers are finite.
    pub(super) fn finish(&mut self) -> bool {
        self.count = 1;
        for (place, series) in self.series.iter_mut().enumerate() {
            series.truncate(
                series.iter().rposition(|&number| number != 0.0).map_or(0, |last| last + 1),
            );
            (self.sums.0[place], self.largest[place]) = sum_and_largest(series);
            self.count = self.count.max(series.len());
        }
        let length = |series: &Vec<f64>| {
            series.iter().rposition(|&number| number != 0.0).map_or(0, |last| last + 1)
        };
        self.count = self.more.iter().map(length).fold(self.count, usize::max);
        self.sums = std::mem::take(&mut self.sums).with_net_flow();
        self.sums.0.iter().all(|sum| sum.is_finite())
    }

    /// How many periods there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Each figure's series, and the size of its largest number. That of the net flow is empty.
    pub(super) fn series(&self) -> impl Iterator<Item = (&[f64], f64)> {
        self.series.iter().map(Vec::as_slice).zip(self.largest)
    }

    /// The periods in order.
    pub fn each(&self) -> impl Iterator<Item = Period> {
        let figures = |number| {
            self.series.each_ref().map(|series| series.get(number).copied().unwrap_or(0.0))
        };
        let more =
            |number| self.more.iter().map(move |series| series.get(number).copied().unwrap_or(0.0));
        (0..self.count).map(move |number: usize| {
            Period(figures(number), more(number).collect()).with_net_flow()
        })
    }

    /// Each figure but the number in force, over all periods; and then a reserve.
    pub(crate) fn totals(&self, reserve: f64) -> [Option<f64>; WIDTH] {
        std::array::from_fn(|place| Some(self.sums.0.get(place + 1).copied().unwrap_or(reserve)))
    }
}

/// Four sums run side by side, which vectorises on any processor.
#[inline]
fn sum_and_largest(series: &[f64]) -> (f64, f64) {
    let (fours, rest) = series.as_chunks::<4>();
    let (mut sums, mut largest) = ([0.0; 4], [0.0; 4]);
    let mut add = |numbers: &[f64]| {
        for ((sum, largest), number) in sums.iter_mut().zip(&mut largest).zip(numbers) {
            *sum += number;
            *largest = if number.abs() > *largest { number.abs() } else { *largest };
        }
    };
    add(rest);
    fours.iter().rev().for_each(|four| add(four));
    ((sums[0] + sums[2]) + (sums[1] + sums[3]), largest.into_iter().fold(0.0, f64::max))
}

/// So many numbers of a series from one on. The series grows to hold them.
#[inline(always)]
fn part_of(series: &mut Vec<f64>, first: usize, count: usize) -> &mut [f64] {
    if series.len() < first + count {
        series.resize(first + count, 0.0);
    }
    &mut series[first..first + count]
}

impl Periods for PolicyPeriods {
    #[inline]
    fn sums(&mut self, kind: FlowKind, first: usize, count: usize) -> [&mut [f64]; 2] {
        let [flows @ .., values] = &mut self.series;
        [part_of(&mut flows[kind as usize], first, count), part_of(values, first, count)]
    }
}
