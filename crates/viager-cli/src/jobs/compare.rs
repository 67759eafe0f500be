//! Reconciling figures with those of an older system.

/// So many of the largest differences are told.
const MOST_TOLD: usize = 10;

/// How one figure differs from a column of the policy file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    /// The figure.
    pub figure: String,
    /// The column.
    pub column: String,
    /// How many policies are within the tolerance.
    pub matches: u64,
    /// How many are not.
    pub misses: u64,
    /// The largest differences, largest first; of equal ones, the first in the file.
    pub largest: Vec<Difference>,
}

/// One policy's figure in the two systems.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// The policy's id.
    pub id: String,
    /// Its line in the file.
    pub line: u64,
    /// The figure found.
    pub ours: f64,
    /// The figure in the file.
    pub theirs: f64,
    /// The first less the second.
    pub difference: f64,
}

impl Comparison {
    pub(super) fn add(
        &mut self,
        difference: f64,
        tolerance: f64,
        describe: impl FnOnce() -> Difference,
    ) {
        *if difference.abs() <= tolerance { &mut self.matches } else { &mut self.misses } += 1;
        let least = self.largest.get(MOST_TOLD - 1).map_or(0.0, |least| least.difference.abs());
        if difference.abs() > least {
            self.keep([describe()]);
        }
    }

    pub(super) fn merge(&mut self, later: Self) {
        self.matches += later.matches;
        self.misses += later.misses;
        self.keep(later.largest);
    }

    fn keep(&mut self, later: impl IntoIterator<Item = Difference>) {
        self.largest.extend(later);
        self.largest.sort_by(|a, b| b.difference.abs().total_cmp(&a.difference.abs()));
        self.largest.truncate(MOST_TOLD);
    }
}
