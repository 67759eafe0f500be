//! Runs of spans in which a stream has like portions, so that their shape is worked out once.

use super::schedule::{DATES, Kind, Portion, Position, Schedule};
use super::timeline::Borders;
use crate::numeric::{time_tolerance, whole_near};

/// The most dates in a [`Run`] of a stream whose dates are listed one by one.
pub(super) const RUN_DATES: usize = 74;

/// Spans in a row in which a stream has like portions.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// The number of the first span, and how many there are.
    pub(super) span: usize,
    pub(super) spans: usize,
    /// The portion of the first. Each later one starts `stride` dates after the one before.
    pub(super) portion: Portion,
    pub(super) stride: usize,
}

impl Run {
    /// How many dates there are from the first that is paid to the last.
    #[inline(always)]
    pub(super) fn dates(&self) -> usize {
        (self.spans - 1) * self.stride + self.portion.count
    }
}

/// The runs of spans in which anything is paid.
pub(super) struct Runs<'r> {
    schedule: &'r Schedule,
    borders: Borders<'r>,
    most: usize,
    /// The next span, where it starts, and the first instalment that is not yet in a run.
    span: usize,
    start: Position,
    unpaid: f64,
}

impl<'r> Runs<'r> {
    /// No run has more than `most` dates.
    #[inline(always)]
    pub(super) fn new(schedule: &'r Schedule, borders: Borders<'r>, now: f64, most: usize) -> Self {
        let opens = schedule.time_of(schedule.from);
        let early = opens - 4.0 * time_tolerance(opens);
        let span = borders.times.iter().skip(1).take_while(|&&time| time < early).count();
        let time = borders.times.get(span).copied().unwrap_or(now);
        let start = schedule.position(time);
        let next = schedule.next_date(start);
        let unpaid = if time > now && next > schedule.from { next } else { schedule.from };
        Self { schedule, borders, most, span, start, unpaid }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<Run> {
        let Schedule { kind, from, to, .. } = *self.schedule;
        loop {
            let (span, start) = (self.span, self.start);
            let end = self.schedule.position(*self.borders.times.get(span + 1)?);
            let portion = match kind {
                Kind::Claims if start.exact < to => self.schedule.claims_between(start, end),
                Kind::Claims => return None,
                _ if self.unpaid < to => self.instalments_until(end),
                _ => return None,
            };
            (self.span, self.start) = (span + 1, end);
            if portion.count == 0 {
                continue;
            }
            let mut run = Run { span, spans: 1, portion, stride: portion.count };
            let (repeats, stride) = (self.borders.repeats_of(span), whole_near(portion.length));
            let (is_full, left) = match kind {
                Kind::Claims => (start.exact >= from, to - end.exact),
                _ => (portion.count as u32 as f64 == stride, to - self.unpaid),
            };
            if repeats > 0 && is_full && left >= stride && (portion.length - stride).abs() < 1e-12 {
                let room = (self.most.saturating_sub(DATES) as u32 as f64).min(left);
                let more = repeats.min((room / stride) as u32 as usize);
                (run.spans, run.stride) = (1 + more, stride as u32 as usize);
                self.span += more;
                self.start = self.schedule.position(*self.borders.times.get(self.span)?);
                self.unpaid += stride * more as u32 as f64;
            }
            return Some(run);
        }
    }

    #[inline(always)]
    fn instalments_until(&mut self, end: Position) -> Portion {
        let (first, start) = (self.unpaid, self.start.exact);
        self.unpaid = match self.schedule.next_date(end) {
            date if date < first => first,
            date if date > self.schedule.to => self.schedule.to,
            date => date,
        };
        let count = (self.unpaid - first) as u32 as usize;
        Portion { start, length: end.exact - start, first, count, cover: [start, end.exact] }
    }
}
