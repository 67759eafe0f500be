//! Prepared columns, built when a policy first needs them.

use std::borrow::Cow;
use std::sync::Arc;

use super::memo::{Budget, Memo};
use crate::mortality::Mortality;
use crate::{Prepared, Rate, Scope};

/// What the columns of one set of assumptions may take, on all threads together.
const MEBIBYTES: usize = 96;

type Unboxed = Prepared<Arc<dyn Mortality>, Vec<f64>>;

/// They are handed about for every policy, and would be large to move.
pub(crate) type Columns = Box<Unboxed>;

/// The columns keep their mortality alive, so no other can have its address while they are kept.
type ColumnKey = (usize, u64, Scope);

/// Which policies to prepare for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PreparedFor {
    /// Those that share their columns with this one.
    Own,
    /// Those that differ from it only in their product, years and amount.
    AllAges,
}

pub(crate) struct ColumnCache(Memo<ColumnKey, Result<Columns, Arc<dyn Mortality>>, 16384>);

impl Default for ColumnCache {
    fn default() -> Self {
        Self(Memo::new(&Budget::of_mebibytes(MEBIBYTES)))
    }
}

impl ColumnCache {
    /// Columns that the cache has no room for are built for this one use, so that no figure depends on
    /// what it holds.
    #[inline]
    pub(super) fn get(
        &self,
        mortality: &Arc<dyn Mortality>,
        rate: Rate,
        scope: Scope,
    ) -> Option<Cow<'_, Columns>> {
        let key = (Arc::as_ptr(mortality).addr(), rate.force().to_bits(), scope);
        let length = || scope.storage_for(mortality);
        let build = || {
            Prepared::new(Arc::clone(mortality), rate, scope, vec![0.0; length()])
                .map(Box::new)
                .map_err(|_| Arc::clone(mortality))
        };
        match self.0.get(key, || size_of::<Unboxed>() + length() * size_of::<f64>(), build) {
            Some(kept) => kept.as_ref().ok().map(Cow::Borrowed),
            None => build().ok().map(Cow::Owned),
        }
    }
}
