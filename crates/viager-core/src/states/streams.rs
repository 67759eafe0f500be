//! The present values and cash flows of payments in a state, on a transition and at a date.

use super::claims;
use super::course::{Course, Weighted};
use super::dates::{Dates, multiple, pay, pay_mean};
use super::graph::{Graph, Routes, Situation, Target, earning_rule, follows_claims};
use super::polynomial::Polynomial;
use super::walk::Move;
use crate::contract::{Due, Payments, StateSet};
use crate::numeric::quadrature::nodes;
use crate::numeric::{
    CLOSE, DIVERGENT, MeanPayment, earlier, exp, nearest, next_on_grid, periods_begun,
    periods_passed, time_tolerance,
};
use crate::recursion::{Payouts, Reporting, STREAMS, SurrenderValue};
use crate::{Result, Trigger};

/// So many dates are valued side by side.
const DATES: usize = 12;
const COUNTS: [f64; DATES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0];

type Series = (Polynomial, Option<Polynomial>);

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
    let (routes, mut shared) = (Routes::of(graph), heapless::Vec::<_, STREAMS>::new());
    for &payments in group {
        if follows_claims(payments) {
            each(payments, claims::mean(graph, &routes, situation, payments, &mut reporting)?);
        } else if earning_rule(payments).is_earned() {
            let own = &mut [Stream::new(payments, &routes, situation)];
            value(graph, situation, own, &mut None, &mut reporting, each)?;
        } else {
            shared.push(Stream::new(payments, &routes, situation)).map_err(|_| DIVERGENT)?;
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
    let mut course = Course::new(situation);
    course.start(graph, situation, earning_rule(first.dates.payments), followed)?;
    loop {
        let time = course.time();
        for stream in streams.iter_mut().filter(|stream| !stream.dates.is_in_advance) {
            stream.pay_now(&course, reporting)?;
        }
        course.settle(&mut |one, chance| {
            streams.iter_mut().try_for_each(|stream| {
                stream.pay_move(one, chance, (time, false), surrender, reporting)
            })
        })?;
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
        for stream in streams.iter_mut().filter(|stream| stream.is_open) {
            stream.pay_piece(&course, reporting)?;
        }
    }
    streams.iter().for_each(|stream| each(stream.dates.payments, stream.sum));
    Ok(())
}

struct Stream<'a> {
    situation: &'a Situation<'a>,
    dates: Dates<'a>,
    target: Target,
    /// At a flat rate: the discount over 0, 1, 2, … of its periods.
    powers: Option<[f64; DATES]>,
    is_open: bool,
    sum: f64,
}

impl<'a> Stream<'a> {
    fn new(payments: &'a Payments<'a>, routes: &Routes, situation: &'a Situation<'a>) -> Self {
        let dates = Dates::new(payments, situation);
        let powers = situation.discount.flat().map(|rate| {
            let (ratio, mut power) = (exp(-rate.force() / dates.per_year), 1.0);
            [(); DATES].map(|()| {
                let next = power * ratio;
                core::mem::replace(&mut power, next)
            })
        });
        Self { situation, dates, target: routes.target(payments), powers, is_open: true, sum: 0.0 }
    }

    fn discount(&self, time: f64) -> Result<f64> {
        self.situation.discount.factor(self.situation.now, time)
    }

    fn goes_by_event(&self, reporting: &Option<&mut Reporting>) -> bool {
        reporting.as_ref().is_some_and(|reporting| reporting.goes_by_event(self.dates.payments))
    }

    /// Pays what is due at the course's very instant.
    fn pay_now(&mut self, course: &Course, reporting: &mut Option<&mut Reporting>) -> Result<()> {
        let Dates { payments, next, .. } = self.dates;
        if self.is_open && self.dates.is_due(course.time()) && !payments.on_lapse {
            self.dates.next += 1.0;
            if course.walk.chance(self.target.possible) > 0.0 {
                let (time, chance) = (self.dates.time_of(next), course.chance(self.target.states));
                let discount = self.discount(course.time())?;
                self.sum +=
                    pay(reporting, payments, time, chance, self.dates.amount(next)?, discount);
            }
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

    /// Pays what falls in the course's latest piece, but for what is due at its end.
    fn pay_piece(&mut self, course: &Course, reporting: &mut Option<&mut Reporting>) -> Result<()> {
        let (Dates { payments, origin, per_year, next, stop, .. }, piece) =
            (self.dates, &course.walk.piece);
        let (from, to) = (piece.from.max(self.dates.from), piece.to.min(self.dates.to));
        let clock = [piece.from, 1.0 / piece.length()];
        if self.dates.is_dated {
            let stop =
                stop.min(periods_begun(piece.to - origin - time_tolerance(piece.to), per_year));
            if next < stop && !payments.on_lapse {
                self.dates.next = stop;
                return self.pay_dates(
                    &course.series(&self.target),
                    clock,
                    [next, stop],
                    None,
                    reporting,
                );
            }
            return Ok(());
        }
        if from >= to {
            return Ok(());
        }
        let series = course.series(&self.target);
        if payments.is_continuous() || !payments.amounts.is_level() {
            return self.integrate(&series, clock, [from, to], reporting);
        }
        let means = (series.0.running_mean(), series.1.map(Polynomial::running_mean));
        let first = periods_passed(from - origin, per_year) + 1.0;
        let stop = periods_begun(to - origin, per_year).max(first) + 1.0;
        self.pay_dates(&means, clock, [first, stop], Some([from, to]), reporting)
    }

    /// Pays on some dates. With a `cover`, each is paid for the transitions of the period before it,
    /// and the series are running means of their flow.
    #[inline]
    fn pay_dates(
        &mut self,
        (series, weighted): &Series,
        [start, speed]: [f64; 2],
        [mut first, stop]: [f64; 2],
        cover: Option<[f64; 2]>,
        reporting: &mut Option<&mut Reporting>,
    ) -> Result<()> {
        let Dates { payments, origin, per_year, .. } = self.dates;
        let shown = cover
            .filter(|_| self.goes_by_event(reporting))
            .map_or((origin, per_year), |[_, end]| (end, f64::INFINITY));
        let [least, most] =
            cover.map_or([0.0, 1.0], |cover| cover.map(|time| (time - start) * speed));
        let step = speed / per_year;
        let so_far =
            |series: &Polynomial| if cover.is_some() { least * series.at(least) } else { 0.0 };
        let mut before = [so_far(series), weighted.as_ref().map_or(0.0, so_far)];
        while first < stop {
            let (time, count) =
                (self.dates.time_of(first), ((stop - first) as u32 as usize).min(DATES));
            let places = COUNTS.map(|later| (time - start) * speed + later * step);
            let places = places.map(|s| if s < most { s } else { most });
            let chances_of = |series: &Polynomial, before: &mut f64| {
                let mut values = series.at_each(&places);
                for (value, s) in values.iter_mut().zip(places).filter(|_| cover.is_some()) {
                    *value = *value * s - core::mem::replace(before, *value * s);
                }
                values
            };
            let chances = chances_of(series, &mut before[0]);
            let mut amounts =
                [if cover.is_some() { 1.0 } else { self.dates.amount(first)? }; DATES];
            if !payments.amounts.is_level() {
                for (amount, later) in amounts.iter_mut().zip(COUNTS).take(count) {
                    *amount = self.dates.amount(first + later)?;
                }
            }
            if let Some(weighted) = weighted {
                let pairs = chances.into_iter().zip(chances_of(weighted, &mut before[1]));
                amounts
                    .iter_mut()
                    .zip(pairs)
                    .for_each(|(amount, pair)| *amount *= multiple(pair.into()));
            }
            let discounts = self.discounts(first, count)?;
            let values = chances.iter().zip(amounts).zip(discounts).take(count);
            self.sum +=
                values.map(|((chance, amount), discount)| chance * amount * discount).sum::<f64>();
            if let Some(reporting) = reporting {
                let [probabilities, amounts, discounts] = [&chances, &amounts, &discounts]
                    .map(|list| list.get(..count).unwrap_or_default());
                (reporting.each)(&Payouts {
                    payments,
                    origin: shown.0,
                    first,
                    per_year: shown.1,
                    probabilities,
                    amounts,
                    discounts,
                });
            }
            first += DATES as f64;
        }
        Ok(())
    }

    #[inline]
    fn discounts(&self, first: f64, count: usize) -> Result<[f64; DATES]> {
        let mut discounts = [self.discount(self.dates.time_of(first))?; DATES];
        if let Some(powers) = &self.powers {
            discounts.iter_mut().zip(powers).for_each(|(discount, power)| *discount *= power);
            return Ok(discounts);
        }
        for (discount, later) in discounts.iter_mut().zip(COUNTS).take(count).skip(1) {
            *discount = self.discount(self.dates.time_of(first + later))?;
        }
        Ok(discounts)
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
