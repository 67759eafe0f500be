//! Searches in one variable that is not negative.

/// The least `f64` from `low` to `high` at which a rising condition holds; `high` if there is none.
pub(crate) fn least_where(low: f64, high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    if holds(low) {
        return low;
    }
    // Such numbers are ordered as their bits are, so at most 64 halvings reach neighbours.
    let (mut low, mut high) = (low.to_bits(), high.to_bits());
    while low + 1 < high {
        let middle = low.midpoint(high);
        if holds(f64::from_bits(middle)) { high = middle } else { low = middle }
    }
    f64::from_bits(high)
}

/// How well a model fits at one value of its parameter.
pub(super) struct Misfit {
    pub(super) size: f64,
    /// Has the sign of the derivative of `size`.
    pub(super) slope: f64,
}

/// Where the misfit is least, from `grid(0)` to `grid(last)`; nowhere if that far end is as good.
///
/// The grid finds the best of several dips. The slope then finds its bottom to full precision,
/// where the misfit itself is too flat to give more than half the digits.
pub(super) fn best_fit(
    last: u8,
    grid: impl Fn(u8) -> f64,
    misfit: impl Fn(f64) -> Misfit,
) -> Option<f64> {
    let (mut best, mut least) = (0, f64::INFINITY);
    for index in 0..last {
        let size = misfit(grid(index)).size;
        if size < least {
            (best, least) = (index, size);
        }
    }
    let (low, high) = (grid(best.saturating_sub(1)), grid(best + 1));
    let bottom = least_where(low, high, |at| misfit(at).slope >= 0.0);
    (misfit(bottom).size + 1e-9 < misfit(grid(last)).size).then_some(bottom)
}
