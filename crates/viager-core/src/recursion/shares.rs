//! How the chance of a payment on each date of a span follows from the span's [`Course`].

use super::schedule::{DATES, Kind, Portion};
use super::span::Course;

/// The chance of a payment on date j is level·start + end·end + bend·bend, with the shares of that date
/// and the numbers of the course. For claims it is level·exits + bend·bend.
pub(super) struct Shares {
    pub(super) level: [f64; DATES],
    pub(super) end: [f64; DATES],
    pub(super) bend: [f64; DATES],
}

const NUMBERS: [f64; DATES] =
    [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 13.0];

impl Shares {
    pub(super) const NONE: Self =
        Self { level: [0.0; DATES], end: [0.0; DATES], bend: [0.0; DATES] };

    /// Becomes the shares of a portion's dates. Those past its count mean nothing.
    #[inline(always)]
    pub(super) fn set(&mut self, kind: Kind, portion: &Portion) {
        match portion.count {
            1 => self.set_first::<1>(kind, portion),
            _ => self.set_all(kind, portion),
        }
    }

    #[inline(never)]
    fn set_all(&mut self, kind: Kind, portion: &Portion) {
        self.set_first::<DATES>(kind, portion);
    }

    /// A known count lets the compiler take several dates at once.
    #[inline(always)]
    fn set_first<const COUNT: usize>(&mut self, kind: Kind, portion: &Portion) {
        let Self { level, end, bend } = self;
        let dates = level.iter_mut().zip(end).zip(bend).zip(&NUMBERS).take(COUNT);
        if kind != Kind::Claims {
            for (((level, end), bend), number) in dates {
                let part = portion.part_at(portion.first + number);
                (*level, *end, *bend) = (1.0 - part, part, part * (part - 1.0));
            }
            return;
        }
        // A period's claims count as if all fell in the middle of what the span covers of it.
        let [opens, closes] = portion.cover;
        for (((level, _), bend), number) in dates {
            let date = portion.first + number;
            let from = portion.part_at(if date - 1.0 > opens { date - 1.0 } else { opens });
            let to = portion.part_at(if date < closes { date } else { closes });
            (*level, *bend) = (to - from, (to - from) * (1.0 - (from + to)));
        }
    }

    /// Adds the chance of a payment on each date to a number of its own.
    #[inline(always)]
    pub(super) fn add_chances<const BENDS: bool>(
        &self,
        kind: Kind,
        course: Course,
        chances: &mut [f64],
    ) {
        let Course { start, end, exits, bend } = course;
        let (start, end) = if kind == Kind::Claims { (exits, 0.0) } else { (start, end) };
        let add = |chances: &mut [f64]| {
            for (((chance, a), b), c) in
                chances.iter_mut().zip(&self.level).zip(&self.end).zip(&self.bend)
            {
                *chance +=
                    if BENDS { (a * start + b * end) + c * bend } else { a * start + b * end };
            }
        };
        match chances.len() {
            1 => chances.first_chunk_mut::<1>().into_iter().for_each(|date| add(date)),
            12 => chances.first_chunk_mut::<12>().into_iter().for_each(|year| add(year)),
            _ => add(chances),
        }
    }
}

/// Σ share × number over the dates of a span. The even and the odd terms are added up side by side, which
/// vectorises on any processor.
#[inline(always)]
pub(super) fn weighted_sum(shares: &[f64; DATES], numbers: &[f64]) -> f64 {
    let ((pairs, rest), (shares, _)) = (numbers.as_chunks::<2>(), shares.as_chunks::<2>());
    let (mut even, mut odd) = (-0.0, -0.0);
    for (numbers, shares) in pairs.iter().zip(shares) {
        (even, odd) = (even + numbers[0] * shares[0], odd + numbers[1] * shares[1]);
    }
    match (rest, shares.get(pairs.len())) {
        ([last], Some([share, _])) => (even + odd) + last * share,
        _ => even + odd,
    }
}
