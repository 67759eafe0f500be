//! Room for lists that are dear to work out, lent by a front end that has a heap.

/// Keeps lists of numbers for the one table or curve that owns it.
///
/// What it holds never changes a figure: a list that it lacks is worked out where it is needed, to the
/// same bits.
pub trait ListCache: Send + Sync {
    /// The list with this key, or an empty one if there is no room for it.
    ///
    /// A new list is made by `fill`, which is given `length` numbers and says how many it has set.
    fn list(&self, key: [u64; 2], length: usize, fill: &dyn Fn(&mut [f64]) -> usize) -> &[f64];
}
