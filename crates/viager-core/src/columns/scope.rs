//! Which policies a set of columns is for.

use core::hash::{Hash, Hasher};
use core::ops::RangeInclusive;

use super::sizes::{YEARS, strip_rows};
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::numeric::is_whole;
use crate::{Error, ErrorKind, Fractional, Frequency, Leg, Life, Policy, Result, Window, Word};

/// Columns for more periods a year would be large, and are rarely wanted.
const FINEST: f64 = 12.0;

/// The policies that a [`Prepared`](crate::Prepared) has columns for. It values others too, at the
/// speed of an ordinary basis.
///
/// ```
/// use viager_core::{Frequency, Scope};
///
/// let scope = Scope::YEARLY.with_frequency(Frequency::MONTHLY)?.with_birth_years(1940..=2000);
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scope {
    /// Besides the yearly one.
    pub(super) frequencies: [Option<Frequency>; 4],
    /// The ratings of the lives. Its age and birth year are not used.
    pub(super) life: Life,
    pub(super) fractional: Fractional,
    pub(super) fractional_ages: bool,
    /// The first and last age at issue, on a select mortality.
    pub(super) ages: (u16, u16),
    /// The first and last birth year, on a generational mortality.
    pub(super) birth_years: Option<(i32, i32)>,
    pub(super) factors: bool,
}

impl Scope {
    /// Yearly payments on standard lives of whole ages.
    pub const YEARLY: Self = Self {
        frequencies: [None; 4],
        life: Life::aged(0.0),
        fractional: Fractional::Udd,
        fractional_ages: false,
        ages: (0, YEARS as u16 - 1),
        birth_years: None,
        factors: false,
    };

    /// The storage of [`Scope::YEARLY`] on a mortality that is neither select nor generational.
    pub const YEARLY_STORAGE: usize = 4 * (strip_rows(1) + 1);

    /// The least scope that serves one policy. Policies with equal scopes can share their columns.
    #[inline]
    #[doc(hidden)]
    pub fn of(policy: &Policy, mortality: &dyn Mortality, fractional: Fractional) -> Self {
        let (outline, life) = (mortality.outline(), &policy.first);
        let age = (life.age + 1e-12) as u16;
        let fine = |frequency: Frequency| {
            Some(frequency).filter(|&f| f != Frequency::YEARLY && is_served(f))
        };
        let (benefits, premiums) = (fine(policy.frequency), fine(policy.premiums.frequency));
        Self {
            frequencies: [
                benefits.or(premiums),
                premiums.filter(|_| benefits.is_some() && benefits != premiums),
                None,
                None,
            ],
            fractional,
            fractional_ages: has_odd_dates(policy),
            ages: if outline.select_period > 0 { (age, age) } else { Self::YEARLY.ages },
            birth_years: life.birth_year.filter(|_| outline.generational).map(|year| (year, year)),
            ..Self::YEARLY.with_ratings_of(life)
        }
    }

    /// Whether a book is likely to have many lives like these, so that columns pay for their building.
    /// Ratings must be round, and a mortality must not need columns by both generation and age.
    #[inline]
    #[doc(hidden)]
    pub fn is_common(&self, mortality: &dyn Mortality) -> bool {
        let Life { rating, qx_factor, added_force, age_shift, since_selection, .. } = self.life;
        let is_select = || since_selection.is_finite() && mortality.outline().select_period > 0;
        let is_round = self.rates_like(&Life::aged(0.0))
            || [20.0 * rating, 20.0 * qx_factor, 2000.0 * added_force, age_shift]
                .into_iter()
                .chain(Some(since_selection).filter(|since| since.is_finite()))
                .all(is_whole);
        is_round && !(self.birth_years.is_some() && is_select())
    }

    /// Also benefits and premiums at this frequency: up to monthly, or continuous. A scope holds
    /// four besides the yearly one.
    pub fn with_frequency(mut self, frequency: Frequency) -> Result<Self> {
        let rule = "columns are prepared for at most 12 periods a year, or for continuous payments";
        ensure(is_served(frequency), Error::unsupported(Word::Frequency, rule))?;
        if frequency != Frequency::YEARLY {
            let full = Error::new(ErrorKind::Storage, "a scope holds at most five frequencies");
            let free =
                self.frequencies.iter_mut().find(|slot| slot.is_none_or(|held| held == frequency));
            *free.ok_or(full.about(Word::Frequency))? = Some(frequency);
        }
        Ok(self)
    }

    /// Also fractional ages. A table under uniform deaths needs no more storage for them.
    pub const fn with_fractional_ages(self) -> Self {
        Self { fractional_ages: true, ..self }
    }

    /// Also a list of factors, with which [`Basis::value_rows`](crate::Basis::value_rows) values
    /// yearly policies in whole years several times as fast, to the same bits. It takes 2 MiB
    /// and a few milliseconds. A select or generational mortality has none.
    pub const fn with_batches(self) -> Self {
        Self { factors: true, ..self }
    }

    /// For a basis with this rule between a table's ages.
    pub const fn with_fractional(self, fractional: Fractional) -> Self {
        Self { fractional, ..self }
    }

    /// Only these ages at issue. Each takes its own storage on a select mortality.
    pub const fn with_ages(self, ages: RangeInclusive<u16>) -> Self {
        Self { ages: (*ages.start(), *ages.end()), ..self }
    }

    /// For these birth years, each of which takes its own storage on a generational mortality.
    pub const fn with_birth_years(self, years: RangeInclusive<i32>) -> Self {
        Self { birth_years: Some((*years.start(), *years.end())), ..self }
    }

    /// For lives that are rated like this one.
    pub const fn with_ratings_of(self, life: &Life) -> Self {
        Self { life: Life { age: 0.0, birth_year: None, ..*life }, ..self }
    }

    /// Whether a life is rated as the columns are.
    #[inline]
    pub(super) fn rates_like(&self, life: &Life) -> bool {
        self.life == Life { age: 0.0, birth_year: None, ..*life }
    }
}

/// Whether any payment may fall between the birthdays and periods of age that columns have rows for.
#[inline]
fn has_odd_dates(policy: &Policy) -> bool {
    let is_odd = |years: f64| years.is_finite() && !is_whole(years);
    let has_odd_window = |leg: &Leg| matches!(leg.window, Window::Years { from, term } if is_odd(from) || is_odd(term));
    [policy.first.age, policy.deferral, policy.term].into_iter().any(is_odd)
        || policy.first_payment.is_some()
        || policy.legs.iter().any(has_odd_window)
}

fn is_served(frequency: Frequency) -> bool {
    frequency.count().is_none_or(|per_year| per_year <= FINEST)
}

/// A scope that holds a NaN serves no life, so that it equals nothing does no harm.
impl Eq for Scope {}

impl Hash for Scope {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Life { rating, qx_factor, added_force, age_shift, .. } = self.life;
        let [first, second, ..] = self.frequencies;
        (first, second, self.fractional_ages, self.ages.0, self.birth_years).hash(state);
        (rating + 3.0 * qx_factor + 5.0 * added_force + 7.0 * age_shift + 0.0)
            .to_bits()
            .hash(state);
    }
}
