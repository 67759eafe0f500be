//! A mortality and a rate that own their columns.

use super::layout::{Columns, Layout};
use super::{Plain, Scope, build, checksum, factors};
use crate::basis::Lookup;
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::{Basis, Conventions, Error, ErrorKind, Fractional, Rate, Result, Valuation};

/// A mortality and a flat rate, with columns that value level payments on one life in nanoseconds.
///
/// ```
/// use viager_core::mortality::SULT;
/// use viager_core::{Policy, Prepared, Rate, Scope};
///
/// let storage = [0.0; Scope::YEARLY_STORAGE];
/// let prepared = Prepared::new(&SULT, Rate::effective(0.05)?, Scope::YEARLY, storage)?;
/// let valuation = prepared.basis().value(&Policy::endowment(40.0, 20.0).with_duration(5.0))?;
/// assert!((valuation.reserve - 0.16721).abs() < 1e-5);
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prepared<M, S> {
    mortality: M,
    layout: Layout,
    storage: S,
}

impl<M: Mortality, S: AsRef<[f64]> + Sync> Prepared<M, S> {
    /// Builds the columns in `storage`, which holds at least [`Scope::storage_for`] numbers.
    pub fn new(mortality: M, rate: Rate, scope: Scope, mut storage: S) -> Result<Self>
    where
        S: AsMut<[f64]>,
    {
        let layout = Layout::new(&mortality, rate, scope);
        check_room(&layout, storage.as_ref())?;
        if let Some([rows @ .., sum]) = storage.as_mut().as_chunks_mut().0.get_mut(..layout.rows())
        {
            build::fill(&mortality, &layout, rows);
            if let Some((rows, list)) = rows.split_at_mut_checked(layout.strip_rows()) {
                factors::fill(Columns { layout: &layout, rows }, list);
            }
            *sum = checksum::of(&mortality, &layout, rows);
        }
        Ok(Self { mortality, layout, storage })
    }

    /// Takes [`columns`](Self::columns) that were built earlier, such as an array in flash. A
    /// checksum refuses damaged ones, and those of another mortality, rate, scope or release.
    pub fn from_columns(mortality: M, rate: Rate, scope: Scope, columns: S) -> Result<Self> {
        let layout = Layout::new(&mortality, rate, scope);
        check_room(&layout, columns.as_ref())?;
        let rule =
            "these columns are damaged, or are for another mortality, rate, scope or release";
        let rows = columns.as_ref().as_chunks().0;
        let fit = rows.len() == layout.rows()
            && matches!(rows, [rows @ .., sum] if *sum == checksum::of(&mortality, &layout, rows));
        ensure(fit, Error::new(ErrorKind::Meaningless, rule))?;
        Ok(Self { mortality, layout, storage: columns })
    }

    /// The basis of this mortality and rate, with the scope's rule between a table's ages. It values
    /// any policy, with the columns where it can.
    pub fn basis(&self) -> Basis<'_> {
        let conventions = Conventions::exact_under(self.fractional());
        Basis {
            lookup: Some(Lookup::Prepared(self.view())),
            conventions,
            ..Basis::new(&self.mortality, &self.layout.rate)
        }
    }

    /// The scope's rule between a table's ages.
    #[doc(hidden)]
    pub fn fractional(&self) -> Fractional {
        self.layout.scope.fractional
    }

    /// The columns, in a layout that may differ between releases. A NaN marks an age with no data.
    pub fn columns(&self) -> &[f64] {
        self.storage.as_ref().get(..4 * self.layout.rows()).unwrap_or(&[])
    }

    /// Values a policy in whole years from the columns alone, to the same bits as [`Basis::value`].
    /// Firmware that calls nothing else does not link the recursion.
    #[inline]
    pub fn quote(&self, policy: &Plain) -> Result<Valuation> {
        self.view().quote(policy).ok_or_else(|| policy.fault())
    }

    /// The same bits in half the time, for the commonest policies: yearly, in advance, with no
    /// deferral and the usual premiums. `None` leaves a policy to [`quote`](Self::quote).
    #[doc(hidden)]
    #[inline(always)]
    pub fn quick_quote(&self, policy: &Plain) -> Option<Valuation> {
        self.view().quick_quote(policy)
    }

    #[inline]
    fn view(&self) -> Columns<'_> {
        Columns { layout: &self.layout, rows: self.storage.as_ref().as_chunks().0 }
    }
}

fn check_room(layout: &Layout, storage: &[f64]) -> Result<()> {
    let needed = layout.rows().saturating_mul(4);
    let short =
        Error::new(ErrorKind::Storage, "the columns need room for {limit} numbers, not {seen}");
    ensure(
        storage.len() >= needed,
        short.having_seen(storage.len() as f64).with_limit(needed as f64),
    )
}
