//! Cash flows: the payments of a block, date by date, in the first scenario.

use super::listing::Listing;
use super::lists::{Numbers, Row};
use super::pass::{Pass, Room};
use super::payouts::{Payouts, Reporting};
use super::quadrature::{Integration, Piece};
use super::runs::{Run, Runs};
use super::schedule::Kind;
use super::span_course::SpanCourses;
use super::stream::{Latest, Stream, Variation};
use super::sums::Sums;
use super::surrenders::Surrenders;
use super::unfolding::unfold;
use crate::Result;
use crate::numeric::{DIVERGENT, Lanes};

/// Reports the streams whose bits are set. The `sums` have had the block added.
#[inline(never)]
pub(super) fn report<'a, const N: usize>(
    to: &mut Reporting,
    pass: &Pass<'_, 'a, N>,
    (streams, sums): (u16, &Sums<N>),
    surrenders: Option<&Surrenders>,
    room: &mut Room<'_, 'a, N>,
) -> Result<()> {
    for (number, leader, followers) in pass.plan.leaders(streams) {
        let mut flows = Flows { to, pass, sums, leader, followers };
        match leader.schedule.kind {
            _ if leader.payments.on_lapse => {
                flows.report_surrenders(surrenders.ok_or(DIVERGENT)?, room)
            }
            Kind::Continuous => flows.report_instants(sums.means(number).get(0)),
            _ if leader.is_folded => flows.report_folded(room),
            Kind::Claims if flows.to.is_by_event || leader.variation == Variation::BySpan => {
                flows.report_spans(room)
            }
            _ => flows.report_listed(room),
        }?;
    }
    Ok(())
}

/// The flows of streams that have the same dates and chances.
struct Flows<'f, 'r, 'p, 'a, const N: usize> {
    to: &'f mut Reporting<'r>,
    pass: &'f Pass<'p, 'a, N>,
    sums: &'f Sums<N>,
    leader: &'f Stream<'f>,
    /// A bit for each whose later payments may matter.
    followers: u16,
}

/// Payments on dates that follow each other, but for their amounts.
struct Series<'s> {
    first: f64,
    probabilities: &'s [f64],
    discounts: &'s [f64],
    /// The chance that the streams may still pay after these.
    left: f64,
    /// The time at which they are all reported, if not on their dates.
    time: Option<f64>,
}

impl<'a, const N: usize> Flows<'_, '_, '_, 'a, N> {
    #[inline(never)]
    fn report_surrenders(
        &mut self,
        surrenders: &Surrenders,
        room: &mut Room<'_, 'a, N>,
    ) -> Result<()> {
        let Self { pass, leader, .. } = *self;
        let each = |place: usize, chance: Lanes<N>, amount, discount: Lanes<N>| {
            let time = pass.times.get(place).copied().unwrap_or(f64::NAN);
            let piece =
                Piece { time, probability: chance.get(0), amount, discount: discount.get(0) };
            self.to.report_one(leader.payments, piece);
        };
        surrenders.each(leader, pass, room, each).map(drop)
    }

    /// Continuous payments, for as long as they matter beside their `sum`.
    #[inline(never)]
    fn report_instants(&mut self, sum: f64) -> Result<()> {
        let Self { pass, leader, .. } = *self;
        let (scenario, is_by_event) =
            (pass.scenarios.first().ok_or(DIVERGENT)?, self.to.goes_by_event(leader.payments));
        let mut integration = Integration::new(leader, scenario, pass.plan.moment.now, sum);
        integration.cuts = self.to.cuts;
        let each = &mut |end, piece: Piece| {
            let time = if is_by_event { end } else { piece.time };
            self.to.report_one(leader.payments, Piece { time, ..piece });
        };
        pass.integrate(&mut integration, 0, each).map(drop)
    }

    /// The claims of each span on their own.
    #[inline(never)]
    fn report_spans(&mut self, room: &mut Room<'_, 'a, N>) -> Result<()> {
        let Self { pass, leader, .. } = *self;
        let Listing { dates, factors, .. } = Listing::of(leader, pass, room)?;
        let Some(&discounts @ [_, ..]) = factors.first() else { return Ok(()) };
        let (mut exits, mut amounts) = (Row::new(), Numbers::new());
        let exits = pass.exits(leader, dates.covered(), &mut exits)?;
        for (_, stream) in pass.plan.streams_in(self.followers) {
            let is_by_span = stream.steps_by_span();
            let amounts = match is_by_span {
                true => stream.amounts_by_span(
                    pass.times.get(dates.covered()).unwrap_or_default(),
                    &mut amounts,
                ),
                false => stream.amounts_by_date(dates.first, dates.places.len(), &mut amounts),
            }?;
            for (date, (period, &discount)) in dates.periods().zip(discounts).enumerate() {
                for (span, later) in period.map(|span| (span, span.wrapping_sub(dates.opens))) {
                    let amount =
                        amounts.and_then(|all| all.get(if is_by_span { later } else { date }));
                    let time = match pass.times.get(span + 1).filter(|_| self.to.is_by_event) {
                        Some(&end) => end,
                        None => stream.schedule.time_of(dates.first + date as u32 as f64),
                    };
                    let (probability, amount) =
                        (exits.get(later).map_or(0.0, |it| it.get(0)), *amount.unwrap_or(&1.0));
                    self.to
                        .report_one(stream.payments, Piece { time, probability, amount, discount });
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn report_listed(&mut self, room: &mut Room<'_, 'a, N>) -> Result<()> {
        let Listing { dates, chances, factors, .. } = Listing::of(self.leader, self.pass, room)?;
        let (mut probabilities, discounts) = (Numbers::new(), *factors.first().ok_or(DIVERGENT)?);
        probabilities.resize(chances.len(), 0.0).ok();
        probabilities.iter_mut().zip(chances).for_each(|(own, chance)| *own = chance.get(0));
        self.report(&Series {
            first: dates.first,
            probabilities: &probabilities,
            discounts,
            left: 0.0,
            time: None,
        })
    }

    #[inline(never)]
    fn report_folded(&mut self, room: &mut Room<'_, 'a, N>) -> Result<()> {
        let Self { pass, leader, .. } = *self;
        let (courses, is_by_event) =
            (SpanCourses::of(leader, pass, room.rows)?, self.to.goes_by_event(leader.payments));
        let times = pass.times.get(..courses.spans + 1).unwrap_or_default();
        let run = &mut Run::new();
        let mut runs = Runs::new(&leader.schedule, times, pass.plan.moment.now, true, run);
        let (sources, mut probabilities) =
            (room.discounting.of(leader.schedule.grid())?, Numbers::new());
        runs.repeats &= !is_by_event;
        runs.pass(0);
        while let Some(start) = runs.run.start().filter(|_| self.followers != 0) {
            let first = runs.first + start as u32 as f64;
            let end =
                unfold(&courses, &mut runs, is_by_event, &mut probabilities).ok_or(DIVERGENT)?;
            let left = leader.possible.chance(pass.course.chances_at(Kind::Arrears, end, 0));
            // An instalment on the day on which life ends is no payment.
            while left == 0.0 && probabilities.last() == Some(&0.0) {
                probabilities.pop();
            }
            let discounts = *sources
                .factors(first, probabilities.len(), room.factors)?
                .first()
                .ok_or(DIVERGENT)?;
            let time = times.get(end).copied().filter(|_| is_by_event);
            self.report(&Series { first, probabilities: &probabilities, discounts, left, time })?;
        }
        Ok(())
    }

    /// Reports each stream, for as long as its payments matter.
    #[inline(never)]
    fn report(
        &mut self,
        series @ &Series { first, probabilities, time, .. }: &Series,
    ) -> Result<()> {
        let mut amounts = Numbers::new();
        for (number, stream) in
            self.pass.plan.streams_in(self.followers).filter(|_| !probabilities.is_empty())
        {
            let mut count = probabilities.len();
            amounts.clear();
            match stream.amounts_by_date(first, count, &mut amounts)? {
                Some(_) => amounts.iter_mut().for_each(|amount| *amount *= stream.scale),
                None => amounts.resize(count, stream.scale).map_err(|_| DIVERGENT)?,
            }
            if stream.horizon == f64::INFINITY && self.sums.is_closed(number) {
                count -= series.too_small(stream, &amounts, self.sums.means(number).get(0));
                self.followers &= !(u16::from(count < probabilities.len()) << (number & 15));
            }
            if let (Some(probabilities @ [_, ..]), Some(amounts), Some(discounts)) =
                (probabilities.get(..count), amounts.get(..count), series.discounts.get(..count))
            {
                let (origin, per_year) =
                    time.map_or(stream.schedule.grid(), |time| (time, f64::INFINITY));
                let payments = stream.payments;
                (self.to.each)(&Payouts {
                    payments,
                    origin,
                    first,
                    per_year,
                    probabilities,
                    amounts,
                    discounts,
                });
            }
        }
        Ok(())
    }
}

impl Series<'_> {
    /// How many of the last payments of a stream with no end do not matter beside its `sum`.
    #[inline(always)]
    fn too_small(&self, stream: &Stream, amounts: &[f64], sum: f64) -> usize {
        let time = stream.schedule.time_of(self.first + amounts.len() as u32 as f64);
        let payments = self.probabilities.iter().zip(amounts).zip(self.discounts).rev();
        let small = payments.take_while(|&((&chance, &amount), &discount)| {
            sum != 0.0
                && stream.matters(time, chance.max(self.left), Latest { discount, amount }, sum)
                    == Ok(false)
        });
        small.count()
    }
}
