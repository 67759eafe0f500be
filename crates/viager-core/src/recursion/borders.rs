//! The borders of a block's spans, and the patterns in which their lengths repeat.

use crate::numeric::time_tolerance;

/// Spans whose lengths come round again.
#[derive(Clone, Copy, Default)]
pub(super) struct Pattern {
    /// How many spans make one round.
    pub(super) pieces: usize,
    /// Bit n is set if span n + `pieces` is as long as span n.
    repeats: u32,
}

impl Pattern {
    #[inline]
    pub(super) fn of(times: &[f64], pieces: usize) -> Self {
        let tolerance = time_tolerance(times.first().copied().unwrap_or(0.0)) / 4.0;
        let later = times.get(pieces..).unwrap_or_default();
        let (mut repeats, mut next) = (0, f64::NAN);
        for (later, time) in later.iter().zip(times).rev() {
            let round = later - time;
            (repeats, next) = (repeats << 1 | u32::from((round - next).abs() <= tolerance), round);
        }
        Self { pieces, repeats }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Borders<'t> {
    pub(super) times: &'t [f64],
    /// That of spans of one length, and that of the cuts of a year.
    pub(super) patterns: &'t [Pattern; 2],
}

impl Borders<'_> {
    /// The borders of the first spans.
    #[inline]
    pub(super) fn of_first(self, spans: usize) -> Self {
        Self { times: self.times.get(..spans + 1).unwrap_or_default(), ..self }
    }

    /// How many spans go on in a pattern, after the round that starts with this span.
    #[inline(always)]
    pub(super) fn repeats(self, pattern: &Pattern, span: usize) -> usize {
        let left = self.times.len().saturating_sub(span + pattern.pieces + 1);
        left.min((pattern.repeats >> (span & 31)).trailing_ones() as usize)
    }
}
