//! The value of a folded stream in each span of a block.

use super::lists::{Numbers, Row};
use super::moments::{Folding, Moments};
use super::pass::{Pass, Room};
use super::runs::{Portion, Run, Runs};
use super::schedule::{ends_of, slack};
use super::span_course::{Shape, SpanCourses};
use super::stream::{Latest, Stream};
use crate::Result;
use crate::numeric::Lanes;

/// It leaves out the amounts that go by the span, so that streams which differ only in those share it.
pub(super) struct Folded<const N: usize> {
    /// The first span in which it pays, and its value in each from there on.
    first: usize,
    values: Row<N>,
    /// The discount and the amount of its last payment, if it has no end.
    last: Option<(Lanes<N>, f64)>,
}

impl<const N: usize> Folded<N> {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self { first: 0, values: Row::new(), last: None }
    }

    #[inline(never)]
    pub(super) fn find<'a>(
        &mut self,
        stream: &Stream,
        pass: &Pass<'_, 'a, N>,
        room: &mut Room<'_, 'a, N>,
    ) -> Result<()> {
        let courses = SpanCourses::of(stream, pass, room.rows)?;
        let run = &mut Run::new();
        let mut runs = Runs::new(&stream.schedule, pass.times, pass.plan.moment.now, true, run);
        let (shape, has_amounts, dates) =
            (courses.shape, stream.folds_amounts(), runs.dates_until(ends_of(pass.times).1));
        let needed = match pass.times.get(courses.spans..) {
            Some(&[end, _, ..]) => runs.dates_until(end),
            _ => dates,
        };
        // Each shape has a loop of its own.
        let add = match (shape.is_claims, shape.has_bend) {
            (true, false) => Self::add::<true, false>,
            (true, true) => Self::add::<true, true>,
            (false, false) => Self::add::<false, false>,
            (false, true) => Self::add::<false, true>,
        };
        let (sources, room) = (room.discounting.of(stream.schedule.grid())?, &mut *room.factors);
        Folding { stream, shape, dates, needed, has_amounts, sources, room }
            .run(&mut runs, |portion, pieces, moments| {
                add(self, &courses, portion, pieces, moments)
            })?;
        if stream.horizon == f64::INFINITY && pass.may_go_on(stream) && dates > 0 {
            let (date, mut amount) = (runs.first + (dates - 1) as u32 as f64, Numbers::new());
            let amount =
                if has_amounts { stream.amounts_by_date(date, 1, &mut amount)? } else { None };
            let discounts = Lanes::picked(&sources.factors(date, 1, room)?, 0);
            self.last = Some((discounts, *amount.and_then(<[f64]>::first).unwrap_or(&1.0)));
        }
        Ok(())
    }

    /// Adds a portion's value in each year to that of its span.
    #[inline(never)]
    fn add<const IS_CLAIMS: bool, const HAS_BEND: bool>(
        &mut self,
        courses: &SpanCourses<N>,
        &portion: &Portion,
        pieces: usize,
        moments: &[Moments<N>],
    ) {
        let (shape, mut span) = (Shape { is_claims: IS_CLAIMS, has_bend: HAS_BEND }, portion.span);
        self.first = if self.values.is_empty() { span } else { self.first };
        let spans = span.wrapping_sub(self.first) + moments.len().saturating_sub(1) * pieces + 1;
        self.values.resize(self.values.len().max(spans), Lanes::ZERO).ok();
        let (first, values) = (self.first, self.values.as_mut_slice());
        for moments in moments {
            let Some(sum) = values.get_mut(span.wrapping_sub(first)) else { return };
            *sum = *sum + moments.value(shape, &portion, &courses.in_span(shape, span));
            span += pieces;
        }
    }

    /// The value of one of the streams that share it, between these borders; and its last payment in a scenario.
    #[inline(always)]
    pub(super) fn value(
        &self,
        stream: &Stream,
        times: &[f64],
        room: &mut Numbers,
    ) -> Result<(Lanes<N>, impl Fn(usize) -> Option<Latest>)> {
        let (mut starts, last) = (times.get(self.first..).unwrap_or_default(), self.last);
        // The amounts are those of all its spans, wherever life ends.
        if stream.steps_by_span() {
            let is_covered = |time: &&f64| **time < stream.horizon - slack(stream.horizon);
            let covered = starts.iter().rev().skip(1).skip_while(|time| !is_covered(time)).count();
            starts = starts.get(..covered.max(self.values.len())).unwrap_or_default();
        }
        let amounts = stream.amounts_by_span(starts, room)?;
        let scale = stream.scale * amounts.and_then(<[f64]>::last).unwrap_or(&1.0);
        let latest = move |lane| {
            last.map(|(all, amount)| Latest { discount: all.get(lane), amount: amount * scale })
        };
        Ok((Lanes::weighted_sum(&self.values, amounts) * stream.scale, latest))
    }
}
