//! What the benchmark programs share.

pub mod mix;

use std::time::Instant;

/// The result of a benchmark program.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The best time of several runs, in nanoseconds for each of `count` items.
pub fn nanoseconds_each(count: usize, runs: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min) * 1e9 / count as f64
}
