//! Values that are dear to work out, kept for all threads within a budget of memory.
//!
//! Nothing is ever dropped from a memo, so reading it takes no lock. What a memo has no room for is
//! worked out again where it is needed, to the same bits.

use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use foldhash::fast::FixedState;

use crate::ListCache;

/// A key is looked for in so many slots in a row.
const PROBES: usize = 32;

/// The bytes that are left to some memos. Its clones share them.
#[derive(Clone)]
pub(super) struct Budget(Arc<AtomicUsize>);

impl Budget {
    pub(super) fn of_mebibytes(mebibytes: usize) -> Self {
        Self(Arc::new(AtomicUsize::new(mebibytes << 20)))
    }

    fn take(&self, bytes: usize) -> bool {
        let less = |left: usize| left.checked_sub(bytes);
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less).is_ok()
    }
}

type Slot<K, V> = OnceLock<Box<(K, V)>>;

/// A table of at most `SLOTS` values.
pub struct Memo<K, V, const SLOTS: usize> {
    slots: OnceLock<Box<[Slot<K, V>]>>,
    budget: Budget,
    /// The bytes that go back to the budget with the memo.
    taken: AtomicUsize,
}

impl<K: Hash + Eq + Copy, V, const SLOTS: usize> Memo<K, V, SLOTS> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { slots: OnceLock::new(), budget: budget.clone(), taken: AtomicUsize::new(0) }
    }

    /// The value of a key, which is made if it is new and there is room for its `bytes`.
    #[inline]
    pub(super) fn get(
        &self,
        key: K,
        bytes: impl Fn() -> usize,
        make: impl Fn() -> V,
    ) -> Option<&V> {
        let slots = self.slots.get_or_init(|| {
            let count = if self.take(SLOTS * size_of::<Slot<K, V>>()) { SLOTS } else { 0 };
            std::iter::repeat_with(OnceLock::new).take(count).collect()
        });
        let first = FixedState::default().hash_one(key) as usize % SLOTS;
        for place in first..first + PROBES {
            let slot = slots.get(place % SLOTS)?;
            let (known, value) = match slot.get() {
                Some(entry) => &**entry,
                None if self.take(bytes()) => slot.get_or_init(|| Box::new((key, make()))),
                None => return None,
            };
            if *known == key {
                return Some(value);
            }
        }
        None
    }

    fn take(&self, bytes: usize) -> bool {
        let has_room = self.budget.take(bytes);
        self.taken.fetch_add(if has_room { bytes } else { 0 }, Ordering::Relaxed);
        has_room
    }
}

impl<K, V, const SLOTS: usize> Drop for Memo<K, V, SLOTS> {
    fn drop(&mut self) {
        self.budget.0.fetch_add(*self.taken.get_mut(), Ordering::Relaxed);
    }
}

/// The lists of one curve or one table.
pub(crate) type Lists = Memo<[u64; 2], Box<[f64]>, 4096>;

impl ListCache for Lists {
    #[inline]
    fn list(&self, key: [u64; 2], length: usize, fill: &dyn Fn(&mut [f64]) -> usize) -> &[f64] {
        let make = || {
            let mut list = vec![0.0; length];
            let filled = fill(&mut list);
            list.truncate(filled);
            list.into_boxed_slice()
        };
        self.get(key, || length * size_of::<f64>(), make).map_or(&[], |list| list)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_memo_keeps_within_its_budget_and_gives_it_back() {
        let budget = Budget::of_mebibytes(1);
        let kept = |memo: &Memo<u32, u32, 64>| {
            let is_kept = |&key: &u32| memo.get(key, || 100_000, || 7 * key) == Some(&(7 * key));
            (0..20).filter(is_kept).count()
        };
        let memo = Memo::new(&budget);
        assert_eq!([kept(&memo), kept(&memo), kept(&Memo::new(&budget))], [10, 10, 0]);
        drop(memo);
        assert_eq!(kept(&Memo::new(&budget)), 10);
    }
}
