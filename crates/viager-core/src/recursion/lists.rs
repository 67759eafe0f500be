//! The lists that a pass keeps on the stack.

use super::timeline::BORDERS;
use crate::numeric::Lanes;

/// The most dates whose numbers are worked out at once. It is more than a block has borders.
pub(super) const DATES: usize = 72;

/// Room for a number for each of those.
pub(super) type Numbers = heapless::Vec<f64, DATES>;

/// A number for each border or span, in `N` scenarios. An empty row stands for zeros.
pub(super) type Row<const N: usize> = heapless::Vec<Lanes<N>, BORDERS>;

/// Empty lists. As a constant, all their room is filled with zeros, which takes time. Made one by one,
/// they are moved, which takes a device's stack.
#[inline(always)]
pub(super) fn empty<T, const ROOM: usize, const COUNT: usize>() -> [heapless::Vec<T, ROOM>; COUNT] {
    match cfg!(target_os = "none") {
        true => [const { heapless::Vec::new() }; COUNT],
        false => core::array::from_fn(|_| heapless::Vec::new()),
    }
}
