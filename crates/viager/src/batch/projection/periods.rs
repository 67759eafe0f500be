//! What is expected in each period.

use crate::words::canonical;
use crate::{Assumptions, FlowKind, Periods};

/// The places of three of the [`Period::FIGURES`]. Those of the kinds of flow are their codes.
pub(super) const IN_FORCE: usize = 0;
pub(super) const NET_FLOW: usize = 7;
pub(super) const PRESENT_VALUE: usize = 8;
pub(super) const WIDTH: usize = Period::FIGURES.len();

/// What is expected in one period.
///
/// It has the [`FIGURES`](Self::FIGURES), and then the policies in each state of the basis file's models.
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

    /// The heading of each of its [`numbers`](Self::numbers).
    pub fn headings(assumptions: &Assumptions) -> Vec<String> {
        let states = assumptions
            .settings
            .states()
            .into_iter()
            .map(|state| format!("in_{}", canonical(&state)));
        Self::FIGURES.iter().map(|&name| name.to_owned()).chain(states).collect()
    }

    /// Its figures, and then the policies in each state.
    pub fn numbers(self) -> impl Iterator<Item = f64> {
        self.0.into_iter().chain(self.1)
    }

    /// One of the [`FIGURES`](Self::FIGURES), by name.
    pub fn figure(&self, name: &str) -> Option<f64> {
        Self::FIGURES.iter().position(|&known| known == name).map(|place| self.0[place])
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

/// One policy's periods, as a series for each figure. A series stops where only zeros would follow.
#[derive(Default)]
pub struct PolicyPeriods {
    series: [Vec<f64>; WIDTH],
    /// Each series' sum, and the size of its largest number.
    sums: Period,
    largest: [f64; WIDTH],
    count: usize,
    /// The policies in each state.
    pub(super) states: Vec<Vec<f64>>,
}

impl PolicyPeriods {
    pub(super) fn clear(&mut self) {
        self.series.iter_mut().for_each(Vec::clear);
    }

    /// The periods that have a payment, and those that have a number in force.
    pub(super) fn lengths(&self) -> [usize; 2] {
        [PRESENT_VALUE, IN_FORCE].map(|place| self.series[place].len())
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
        let states = |number| {
            self.states.iter().map(move |series| series.get(number).copied().unwrap_or(0.0))
        };
        (0..self.count).map(move |number: usize| {
            Period(figures(number), states(number).collect()).with_net_flow()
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

impl Periods for PolicyPeriods {
    #[inline]
    fn sums(&mut self, kind: FlowKind, first: usize, count: usize) -> [&mut [f64]; 2] {
        let [flows @ .., values] = &mut self.series;
        [&mut flows[kind as usize], values].map(|series| {
            if series.len() < first + count {
                series.resize(first + count, 0.0);
            }
            &mut series[first..first + count]
        })
    }

    #[inline]
    fn in_force(&mut self, chances: &[f64], count: f64) {
        self.series[IN_FORCE].extend(chances.iter().map(|chance| chance * count));
    }
}
