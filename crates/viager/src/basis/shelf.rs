//! Prepared columns, built when a policy first needs them and kept within a budget.
//!
//! What is on the shelf never changes a figure: columns that were dropped are built again.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex, OnceLock};

use foldhash::HashMap;

use super::library::lock;
use crate::mortality::Mortality;
use crate::{Rate, Scope};

/// In numbers of 8 bytes: 128 MiB.
const BUDGET: usize = 16 << 20;

pub(crate) type Columns = crate::Prepared<Arc<dyn Mortality>, Vec<f64>>;

/// The columns keep their mortality alive, so no other can have its address while they are kept.
type Key = (usize, u64, Scope);

/// Which policies to prepare for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Those that share their columns with this one.
    Own,
    /// Those that differ from it only in their product, years and amount.
    AllAges,
}

struct Kept<T> {
    columns: HashMap<Key, T>,
    size: usize,
}

impl<T> Default for Kept<T> {
    fn default() -> Self {
        Self { columns: HashMap::default(), size: 0 }
    }
}

impl<T: Clone> Kept<T> {
    fn insert(&mut self, key: Key, columns: T, size: usize) -> T {
        if self.size + size > BUDGET {
            *self = Self::default();
        }
        self.size += size;
        self.columns.entry(key).or_insert(columns).clone()
    }
}

#[inline]
fn key(mortality: &Arc<dyn Mortality>, rate: Rate, scope: Scope) -> Key {
    (Arc::as_ptr(mortality).addr(), rate.force().to_bits(), scope)
}

/// A source of prepared columns.
pub(crate) trait Lender {
    type Loan: Clone;

    fn lend(&self, mortality: &Arc<dyn Mortality>, rate: Rate, scope: Scope) -> Option<Self::Loan>;

    fn columns(loan: &Self::Loan) -> &Columns;
}

/// The shelf that all threads share.
#[derive(Default)]
pub(crate) struct Shelf(Mutex<Kept<Arc<Columns>>>);

impl Lender for Shelf {
    type Loan = Arc<Columns>;

    fn lend(&self, mortality: &Arc<dyn Mortality>, rate: Rate, scope: Scope) -> Option<Self::Loan> {
        let key = key(mortality, rate, scope);
        let known = lock(&self.0).columns.get(&key).cloned();
        known.or_else(|| {
            let size = scope.storage_for(mortality);
            let columns = Columns::new(Arc::clone(mortality), rate, scope, vec![0.0; size]).ok()?;
            Some(lock(&self.0).insert(key, Arc::new(columns), size))
        })
    }

    fn columns(loan: &Self::Loan) -> &Columns {
        loan
    }
}

/// The first columns that a question borrowed, which it most often needs again.
#[derive(Default)]
pub(super) struct Held(OnceLock<(Key, Arc<Columns>)>);

impl<'a> Lender for (&'a Held, &Shelf) {
    type Loan = Cow<'a, Arc<Columns>>;

    #[inline]
    fn lend(&self, mortality: &Arc<dyn Mortality>, rate: Rate, scope: Scope) -> Option<Self::Loan> {
        let (&(Held(held), shelf), key) = (self, key(mortality, rate, scope));
        if let Some((_, columns)) = held.get().filter(|(held, _)| *held == key) {
            return Some(Cow::Borrowed(columns));
        }
        let columns = shelf.lend(mortality, rate, scope)?;
        held.get_or_init(|| (key, Arc::clone(&columns)));
        Some(Cow::Owned(columns))
    }

    fn columns(loan: &Self::Loan) -> &Columns {
        loan
    }
}

/// One thread's view of the shelf, which takes no lock and touches no shared count.
pub(crate) struct LocalShelf<'a> {
    shared: &'a Shelf,
    #[expect(
        clippy::redundant_allocation,
        reason = "threads must not contend for the shared count"
    )]
    kept: RefCell<Kept<Rc<Arc<Columns>>>>,
}

impl<'a> LocalShelf<'a> {
    pub(crate) fn new(library: &'a super::Library) -> Self {
        Self { shared: &library.shelf, kept: RefCell::default() }
    }
}

impl Lender for LocalShelf<'_> {
    type Loan = Rc<Arc<Columns>>;

    #[inline]
    fn lend(&self, mortality: &Arc<dyn Mortality>, rate: Rate, scope: Scope) -> Option<Self::Loan> {
        let (key, mut kept) = (key(mortality, rate, scope), self.kept.borrow_mut());
        kept.columns.get(&key).cloned().or_else(|| {
            let columns = self.shared.lend(mortality, rate, scope)?;
            let size = columns.columns().len();
            Some(kept.insert(key, Rc::new(columns), size))
        })
    }

    fn columns(loan: &Self::Loan) -> &Columns {
        loan
    }
}
