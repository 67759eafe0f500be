//! The present values and cash flows of payments in a state, on a transition and at a date.

use super::claims;
use super::course::{Course, Weighted};
use super::dates::{Dates, pay, pay_mean};
use super::folding::{Folded, Weighting};
use super::graph::{Graph, Situation, Target, earning_rule, follows_claims};
use super::listing::{Series, report_dates};
use super::polynomial::Polynomial;
use super::walk::Move;
use crate::contract::{Due, Payments, StateSet};
use crate::numeric::quadrature::nodes;
use crate::numeric::{
    CLOSE, DIVERGENT, MeanPayment, earlier, exp_m1, nearest, next_on_grid, periods_begun,
    periods_passed, time_tolerance,
};
use crate::recursion::{Discounts, Reporting, STREAMS, SurrenderValue};
use crate::{Result, Trigger};

/// Hands over each stream with its expected present value, for a size of 1. Those whose amounts
/// depend on nothing but the time share one walk.
pub(super) fn means(
    graph: &dyn Graph,
    situation: &Situation,
    group: &[&Payments],
    mut surrender: Option<SurrenderValue>,
    mut reporting: Option<&mut Reporting>,
    each: &mut dyn FnMut(&Payments, f64),
) -> Result<()> {
    let mut shared = heapless::Vec::<_, STREAMS>::new();
    for &payments in group {
        if follows_claims(payments) {
            each(payments, claims::mean(graph, situation, payments, &mut reporting)?);
        } else if earning_rule(payments).is_earned() {
            let own = &mut [Stream::new(payments, graph, situation)];
            value(graph, situation, own, &mut None, &mut reporting, each)?;
        } else {
            shared.push(Stream::new(payments, graph, situation)).map_err(|_| DIVERGENT)?;
        }
    }
    value(graph, situation, &mut shared, &mut surrender, &mut reporting, each)
}

#[inline(never)]
fn value(
    graph: &dyn Graph,
    situation: &Situation,
    streams: &mut [Stream],
    surrender: &mut Option<SurrenderValue>,
    reporting: &mut Option<&mut Reporting>,
    each: &mut dyn FnMut(&Payments, f64),
) -> Result<()> {
    let Some(first) = streams.first() else { return Ok(()) };
    let followed =
        streams.iter().fold(StateSet::NONE, |set, stream| set.with(stream.target.possible));
    let mut course = Course::new(graph, situation);
    course.start(earning_rule(first.dates.payments), followed, situation.solved)?;
    let (mut folded, mut series) = (Folded::new(), Polynomial::ZERO);
    loop {
        let time = course.time();
        if course.may_change_at_once() {
            for stream in streams.iter_mut().filter(|stream| !stream.dates.is_in_advance) {
                stream.pay_now(&course, reporting)?;
            }
            course.settle(&mut |one, chance| {
                streams.iter_mut().try_for_each(|stream| {
                    stream.pay_move(one, chance, (time, false), surrender, reporting)
                })
            })?;
        }
        let mut horizon = f64::NEG_INFINITY;
        for stream in streams.iter_mut() {
            stream.pay_now(&course, reporting)?;
            let chance = course.chance(stream.target.possible);
            stream.is_open =
                stream.is_open && stream.dates.matters(situation, time, chance, stream.sum)?;
            horizon = if stream.is_open { horizon.max(stream.dates.horizon()) } else { horizon };
        }
        if horizon <= time + time_tolerance(time) {
            break;
        }
        let cuts = reporting
            .as_ref()
            .and_then(|reporting| reporting.cuts.filter(|_| reporting.is_by_event));
        let to = cuts.map_or(horizon, |(origin, per_year)| {
            earlier(horizon, next_on_grid(origin, per_year, time))
        });
        course.advance(to, &mut |one, chance| {
            streams.iter_mut().try_for_each(|stream| {
                stream.pay_move(one, chance, (time, true), surrender, reporting)
            })
        })?;
        folded.forget();
        for stream in streams.iter_mut().filter(|stream| stream.is_open) {
            stream.pay_piece(&course, &mut series, &mut folded, reporting)?;
        }
    }
    streams.iter().for_each(|stream| each(stream.dates.payments, stream.sum));
    Ok(())
}

struct Stream<'a> {
    situation: &'a Situation<'a>,
    dates: Dates<'a>,
    target: Target,
    discounts: Discounts<'a>,
    /// For claims at a flat rate: the share by which the discount falls from one date to the next.
    fall: Option<f64>,
    is_open: bool,
    sum: f64,
}

impl<'a> Stream<'a> {
    #[inline(always)]
    fn new(payments: &'a Payments<'a>, graph: &dyn Graph, situation: &'a Situation<'a>) -> Self {
        let (dates, target) = (Dates::new(payments, situation), graph.routes().target(payments));
        let discounts =
            Discounts::new(situation.discount, situation.now, (dates.origin, dates.per_year));
        let flat = situation.discount.flat().filter(|_| payments.trigger == Trigger::OnExit);
        let fall = flat.map(|rate| -exp_m1(-rate.force() / dates.per_year));
        Self { situation, dates, target, discounts, fall, is_open: true, sum: 0.0 }
    }

    fn discount(&self, time: f64) -> Result<f64> {
        self.situation.discount.factor(self.situation.now, time)
    }

    fn goes_by_event(&self, reporting: &Option<&mut Reporting>) -> bool {
        reporting.as_ref().is_some_and(|reporting| reporting.goes_by_event(self.dates.payments))
    }

    /// Pays what is due at the course's very instant.
    #[inline(always)]
    fn pay_now(&mut self, course: &Course, reporting: &mut Option<&mut Reporting>) -> Result<()> {
        let is_due =
            self.is_open && self.dates.is_due(course.time()) && !self.dates.payments.on_lapse;
        if is_due { self.pay_next(course, reporting) } else { Ok(()) }
    }

    fn pay_next(&mut self, course: &Course, reporting: &mut Option<&mut Reporting>) -> Result<()> {
        let Dates { payments, next, .. } = self.dates;
        self.dates.next += 1.0;
        if course.walk.chance(self.target.possible) > 0.0 {
            let (time, chance) = (self.dates.time_of(next), course.chance(self.target.states));
            let discount = self.discount(course.time())?;
            self.sum += pay(reporting, payments, time, chance, self.dates.amount(next)?, discount);
        }
        Ok(())
    }

    fn pay_move(
        &mut self,
        one: Move,
        chance: Weighted,
        (time, is_after): (f64, bool),
        surrender: &mut Option<SurrenderValue>,
        reporting: &mut Option<&mut Reporting>,
    ) -> Result<()> {
        let payments = self.dates.payments;
        let (amount, paid) = match (one.transition, surrender) {
            _ if chance == [0.0; 2] => return Ok(()),
            (Some(transition), _) if self.target.has(transition) => {
                let Some(due) = self.dates.on_move(time, is_after)? else { return Ok(()) };
                (due.amount.value(), due.time)
            }
            (None, Some(value)) if payments.on_lapse && one.to.is_none() => {
                let everybody = self.situation.contract.policy.everybody();
                (value(nearest(time * self.dates.per_year), everybody)?, time)
            }
            _ => return Ok(()),
        };
        let shown =
            if self.goes_by_event(reporting) { time + f64::from(is_after) * CLOSE } else { paid };
        self.sum += pay(reporting, payments, shown, chance, amount, self.discount(paid)?);
        Ok(())
    }

    /// Pays what falls in the course's latest piece, but for what is due at its end. `series` is room.
    fn pay_piece(
        &mut self,
        course: &Course,
        series: &mut Polynomial,
        folded: &mut Folded,
        reporting: &mut Option<&mut Reporting>,
    ) -> Result<()> {
        let (Dates { payments, origin, per_year, next, stop, .. }, piece) =
            (self.dates, &course.walk.piece);
        let (from, to) = (piece.from.max(self.dates.from), piece.to.min(self.dates.to));
        let clock = course.walk.clock();
        let (numbers, cover) = if self.dates.is_dated {
            let stop =
                stop.min(periods_begun(piece.to - origin - time_tolerance(piece.to), per_year));
            if next >= stop || payments.on_lapse {
                return Ok(());
            }
            self.dates.next = stop;
            ([next, stop], None)
        } else if from >= to {
            return Ok(());
        } else if payments.is_continuous() || self.dates.level.is_none() {
            return self.integrate(&course.series(&self.target), clock, [from, to], reporting);
        } else {
            let first = periods_passed(from - origin, per_year) + 1.0;
            ([first, periods_begun(to - origin, per_year).max(first) + 1.0], Some([from, to]))
        };
        course.write_weighted_series(&self.target, series);
        self.sum += match cover {
            None => self.value_of_instalments(series, clock, numbers, folded)?,
            Some(cover) => self.value_of_claims(series, clock, numbers, cover, folded)?,
        };
        let Some(reporting) = reporting else { return Ok(()) };
        // With discounts of their own, the flows leave the value as it is without them.
        let Situation { discount, now, .. } = *self.situation;
        let dates = (&self.dates, &mut Discounts::new(discount, now, (origin, per_year)));
        report_dates(dates, course.series(&self.target), clock, numbers, cover, reporting)
    }

    /// Of the dates from the first of two `numbers` to before the second.
    #[inline(always)]
    fn value_of_instalments(
        &mut self,
        chance: &Polynomial,
        clock: [f64; 2],
        numbers: [f64; 2],
        folded: &mut Folded,
    ) -> Result<f64> {
        let (amount, weighting) =
            self.dates.level.map_or((1.0, Weighting::Value), |level| (level, Weighting::Discount));
        folded.fold(
            (&self.dates, &mut self.discounts),
            numbers,
            (clock, chance.terms().len()),
            weighting,
        )?;
        Ok(amount * folded.of(chance, 0))
    }

    /// Each date pays for what has flowed within the `cover` since the date before. Summed by parts,
    /// that is all the flow so far on each date but the last, times the fall of the discount to the next.
    #[inline(always)]
    fn value_of_claims(
        &mut self,
        flow: &mut Polynomial,
        clock @ [start, speed]: [f64; 2],
        [first, stop]: [f64; 2],
        cover: [f64; 2],
        folded: &mut Folded,
    ) -> Result<f64> {
        let weighting =
            if self.fall.is_some() { Weighting::Discount } else { Weighting::FallOfDiscount };
        let (last, powers) = (stop - 1.0, flow.needed_terms() + 1);
        folded.fold(
            (&self.dates, &mut self.discounts),
            [first, last],
            (clock, powers),
            weighting,
        )?;
        flow.take_running_mean();
        let between = self.fall.unwrap_or(1.0) * folded.of(flow, 1);
        let [from, to] = cover.map(|time| (time - start) * speed);
        let (before, after) = (from * flow.at(from), to * flow.at(to));
        let [at_first, at_last] = folded.outer_discounts;
        Ok(between + (at_last * after - at_first * before))
    }

    /// Pays between two times, by quadrature.
    fn integrate(
        &mut self,
        (series, weighted): &Series,
        [start, speed]: [f64; 2],
        [mut from, end]: [f64; 2],
        reporting: &mut Option<&mut Reporting>,
    ) -> Result<()> {
        let (payments, cuts) =
            (self.dates.payments, reporting.as_ref().and_then(|reporting| reporting.cuts));
        let is_annuity = payments.trigger == Trigger::While;
        while from < end {
            let to = earlier(end, self.dates.next_cut(from, self.situation, cuts));
            let (mut sums, mut date) = (MeanPayment::default(), None);
            for (time, weight) in nodes(from, to) {
                let (s, weight) =
                    ((time - start) * speed, if is_annuity { weight } else { weight * speed });
                let chance = series.at(s);
                let chances = [chance, weighted.as_ref().map_or(chance, |weighted| weighted.at(s))];
                let Due { amount, time } = payments.due((from + to) / 2.0, time)?;
                sums.add(
                    chances.map(|chance| chance * weight),
                    time,
                    amount.value(),
                    self.discount(time)?,
                );
                date = payments.frequency.count().map(|_| time);
            }
            let date = if self.goes_by_event(reporting) { Some(to) } else { date };
            self.sum += pay_mean(
                &sums,
                reporting,
                payments,
                date,
                if is_annuity { to - from } else { 1.0 },
            );
            from = to;
        }
        Ok(())
    }
}
