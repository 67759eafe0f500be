//! How the columns lie in their storage, and the sums that are read from them.
//!
//! A *path* is the mortality that one life meets: there is one for each age at selection and each
//! birth year that makes a difference. A path has a *strip* for each frequency, with a row for each
//! period of age. Fractional ages add strips that start part-way through a period: *phases*.

use super::Scope;
use super::sizes::{FACTOR_ROWS, YEARS, strip_rows};
use crate::mortality::Mortality;
use crate::mortality::model::{Entry, Form};
use crate::{Fractional, Frequency, Life, Rate};

/// D, N, C and M for one period of age. N adds up the instalments of 1 from this period on.
pub(super) type Row = [f64; 4];

/// The Chebyshev–Lobatto points of a period, (1 − cos(kπ/12))/2. Every second one is such a set too.
pub(super) const PHASES: [f64; 13] = [
    0.0,
    0.017_037_086_855_465_858,
    0.066_987_298_107_780_68,
    0.146_446_609_406_726_24,
    0.25,
    0.370_590_477_448_739_6,
    0.5,
    0.629_409_522_551_260_4,
    0.75,
    0.853_553_390_593_273_7,
    0.933_012_701_892_219_3,
    0.982_962_913_144_534_1,
    1.0,
];

/// A difference of tail sums that is this much smaller than they are is added up term by term.
const CANCELLATION: f64 = 256.0;

/// Survivors whose discounted number is below this may have lost terms to underflow.
pub(super) const FEWEST: f64 = 1e-100;

/// How a strip reaches the ages between its rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Between {
    Nothing,
    /// Survivors are linear, so a blend of two rows is exact. It holds (1 + i) to the period.
    Linear(f64),
    /// Interpolation between phases, of which every `stride`-th is kept.
    Phases {
        stride: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct StripLayout {
    pub(super) frequency: Frequency,
    /// Rows a year. A continuous strip has one.
    pub(super) per_year: usize,
    pub(super) between: Between,
    /// The first row within a path.
    offset: usize,
}

impl StripLayout {
    /// The phases that have rows. The last point of a period is the next row's first.
    pub(super) fn phases(&self) -> impl Iterator<Item = f64> + use<> {
        let (count, is_kept): (_, fn(usize) -> bool) = match self.between {
            Between::Phases { stride: 1 } => (12, |_| true),
            Between::Phases { .. } => (12, |index| index & 1 == 0),
            _ => (1, |_| true),
        };
        PHASES
            .into_iter()
            .enumerate()
            .take(count)
            .filter(move |&(index, _)| is_kept(index))
            .map(|(_, phase)| phase)
    }

    fn rows(&self) -> usize {
        strip_rows(self.per_year) * self.phases().count()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) rate: Rate,
    pub(super) scope: Scope,
    pub(super) strips: [Option<StripLayout>; 5],
    /// Whether each age at issue has a path of its own.
    pub(super) is_select: bool,
    pub(super) is_law: bool,
    /// Whether each birth year has.
    pub(super) is_generational: bool,
    pub(super) ages: usize,
    pub(super) cohorts: usize,
    path_rows: usize,
}

impl Layout {
    pub(super) fn new(mortality: &dyn Mortality, rate: Rate, scope: Scope) -> Self {
        let outline = mortality.outline();
        let is_select = outline.select_period > 0 && scope.life.since_selection.is_finite();
        let is_generational = outline.generational && scope.birth_years.is_some();
        let (is_law, is_smooth) = match mortality.form() {
            Form::Law(law) => (true, law.next_break(&Entry::ANYBODY, 0.0).is_infinite()),
            Form::Yearly(_) => (false, true),
        };
        let is_linear = !is_law
            && scope.fractional == Fractional::Udd
            && !mortality.rating().then(scope.life.ratings()).changes_force();
        let has_phases = scope.fractional_ages && is_smooth && !is_select && !is_generational;
        let (mut strips, mut path_rows) = ([None; 5], 0);
        let frequencies =
            [Frequency::YEARLY].into_iter().chain(scope.frequencies.into_iter().flatten());
        for (slot, frequency) in strips.iter_mut().zip(frequencies) {
            let between = match frequency.count() {
                Some(per_year) if is_linear => {
                    Between::Linear(crate::numeric::exp(rate.force() / per_year))
                }
                per_year if has_phases => {
                    Between::Phases { stride: if per_year >= Some(12.0) { 2 } else { 1 } }
                }
                _ => Between::Nothing,
            };
            let per_year = frequency.count().map_or(1, |per_year| per_year as usize);
            path_rows +=
                slot.insert(StripLayout { frequency, per_year, between, offset: path_rows }).rows();
        }
        let count = |first: i64, last: i64| usize::try_from(last - first + 1).unwrap_or(0);
        let ages = if is_select {
            count(scope.ages.0.into(), i64::from(scope.ages.1).min(YEARS as i64))
        } else {
            1
        };
        let cohorts = scope
            .birth_years
            .filter(|_| is_generational)
            .map_or(1, |(first, last)| count(first.into(), last.into()));
        Self { rate, scope, strips, is_select, is_law, is_generational, ages, cohorts, path_rows }
    }

    /// The rows of every path.
    pub(super) fn strip_rows(&self) -> usize {
        self.path_rows.saturating_mul(self.ages).saturating_mul(self.cohorts)
    }

    /// Whether a list of [factors](super::factors) follows them.
    pub(super) fn has_factors(&self) -> bool {
        self.scope.factors && !self.is_select && !self.is_generational
    }

    /// All the rows. The last holds the checksum.
    pub(super) fn rows(&self) -> usize {
        self.strip_rows().saturating_add(if self.has_factors() { FACTOR_ROWS + 1 } else { 1 })
    }

    /// The life of each path, in order: at its age of selection, or else at 0.
    pub(super) fn lives(&self) -> impl Iterator<Item = Life> {
        let Scope { life, ages: (first_age, _), birth_years, .. } = &self.scope;
        let first_age = if self.is_select { usize::from(*first_age) } else { 0 };
        (0..self.cohorts).flat_map(move |cohort| {
            let birth_year = birth_years.map(|(first, _)| first.wrapping_add(cohort as i32));
            (first_age..first_age + self.ages).map(move |age| Life {
                age: age as f64,
                birth_year,
                ..*life
            })
        })
    }

    /// The first row of the path for an age at issue and a birth year.
    #[inline(always)]
    pub(super) fn path(&self, age: u32, birth_year: Option<i32>) -> Option<usize> {
        if !self.is_select && !self.is_generational {
            return Some(0);
        }
        let age =
            if self.is_select { age.checked_sub(self.scope.ages.0.into())? as usize } else { 0 };
        let cohort = match self.scope.birth_years.filter(|_| self.is_generational) {
            Some((first, _)) => usize::try_from(birth_year?.checked_sub(first)?).ok()?,
            None => 0,
        };
        (age < self.ages && cohort < self.cohorts)
            .then(|| (cohort * self.ages + age) * self.path_rows)
    }

    #[inline]
    pub(super) fn strip(&self, frequency: Frequency) -> Option<&StripLayout> {
        self.strips.iter().flatten().find(|strip| strip.frequency == frequency)
    }
}

impl Scope {
    /// How many numbers the columns take.
    pub fn storage_for(&self, mortality: &dyn Mortality) -> usize {
        Layout::new(mortality, Rate::ZERO, *self).rows().saturating_mul(4)
    }
}

/// The columns of a [`Prepared`](crate::Prepared).
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    pub(super) layout: &'a Layout,
    pub(super) rows: &'a [Row],
}

impl<'a> Columns<'a> {
    /// The yearly strip, which comes first in every path, for look-ups alone. Its shape is constant.
    #[inline(always)]
    pub(super) fn quick_strip(&self, path: usize) -> Option<Strip<'a>> {
        let rows = self.rows.get(path..)?.get(..strip_rows(1))?;
        Some(Strip { rows, per_year: 1, is_continuous: false, is_quick: true })
    }

    /// A strip of the path that starts at a row, for one of its phases.
    #[inline]
    pub(super) fn strip(
        &self,
        path: usize,
        layout: &StripLayout,
        phase: usize,
    ) -> Option<Strip<'a>> {
        let length = strip_rows(layout.per_year);
        let rows = self.rows.get(path + layout.offset + phase * length..)?.get(..length)?;
        Some(Strip {
            rows,
            per_year: layout.per_year,
            is_continuous: layout.frequency == Frequency::Continuous,
            is_quick: false,
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Strip<'a> {
    rows: &'a [Row],
    pub(super) per_year: usize,
    pub(super) is_continuous: bool,
    /// Whether a sum that must be added up term by term is NaN instead.
    is_quick: bool,
}

/// The period that never comes. Every later number stands for it too.
pub(super) const NEVER: usize = 1 << 20;

impl Strip<'_> {
    #[inline(always)]
    fn row(&self, period: usize) -> &Row {
        let older = self.rows.len().saturating_sub(2);
        self.rows.get(period.min(older) + usize::from(period >= NEVER)).unwrap_or(&[f64::NAN; 4])
    }

    /// D.
    #[inline(always)]
    pub(super) fn survivors(&self, period: usize) -> f64 {
        self.row(period)[0]
    }

    /// C.
    #[inline(always)]
    pub(super) fn deaths(&self, period: usize) -> f64 {
        self.row(period)[2]
    }

    /// N(from) − N(to).
    #[inline(always)]
    pub(super) fn instalments(&self, from: usize, to: usize) -> f64 {
        let sum = self.row(from)[1] - self.row(to)[1];
        match sum * CANCELLATION < self.row(to)[1] && from < to {
            true if self.is_continuous || self.is_quick => f64::NAN,
            true => add_up(self.rows, from, to, |row| row[0]),
            false => sum,
        }
    }

    /// Instalments of 1 a year, from an age up to the age at which they stop.
    #[inline(always)]
    pub(super) fn yearly(&self, age: usize, last: usize) -> f64 {
        self.instalments(age.min(last) * self.per_year, last * self.per_year) / self.per_year as f64
    }

    /// M(from) − M(to).
    #[inline(always)]
    pub(super) fn claims(&self, from: usize, to: usize) -> f64 {
        let sum = self.row(from)[3] - self.row(to)[3];
        match sum * CANCELLATION < self.row(to)[3] && from < to {
            true if self.is_quick => f64::NAN,
            true => add_up(self.rows, from, to, |row| row[2]),
            false => sum,
        }
    }
}

/// NUM-8: a short term, or old ages that outweigh it at a negative rate.
#[cold]
#[inline(never)]
fn add_up(rows: &[Row], from: usize, to: usize, term: fn(&Row) -> f64) -> f64 {
    rows.get(from..to).map_or(f64::NAN, |rows| rows.iter().map(term).sum())
}
