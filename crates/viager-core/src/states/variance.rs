//! The second moment of a present value.
//!
//! Let Y be the present value of what has been paid so far. The mean of Y among the lives in each
//! state moves with those lives, and each payment adds to it. A payment b adds 2·Y·b + b² to Y².

use super::dates::Dates;
use super::graph::{Graph, Situation, Target, earning_rule, follows_claims};
use super::piece::{ByPlace, Solution};
use super::polynomial::Polynomial;
use super::walk::{Move, Walk};
use crate::contract::{Due, Payments, StateSet};
use crate::error::ensure;
use crate::numeric::{DIVERGENT, earlier, sqrt, time_tolerance};
use crate::{Error, Result, Trigger, Word};

const MOST_STREAMS: usize = 24;

struct Moments<'a> {
    situation: &'a Situation<'a>,
    streams: heapless::Vec<(Dates<'a>, Target), MOST_STREAMS>,
    /// For each place, E\[Y\] over the lives in it.
    first: ByPlace<f64>,
    second: f64,
}

/// E\[(Z − centre)²\], where Z is the present value of the streams at their sizes.
pub(super) fn mean_square(
    graph: &dyn Graph,
    situation: &Situation,
    streams: &[Payments],
    centre: f64,
) -> Result<f64> {
    let (routes, mut followed, first) = (graph.routes(), StateSet::NONE, ByPlace::all(0.0));
    let mut moments =
        Moments { situation, streams: heapless::Vec::new(), first, second: centre * centre };
    moments.first[situation.state] = -centre;
    for payments in streams {
        let rule = "only a mean can be found where a benefit depends on when a state was entered";
        let is_markov = !follows_claims(payments) && !earning_rule(payments).is_earned();
        ensure(is_markov, Error::unsupported(Word::Statistic, rule))?;
        let target = routes.target(payments);
        followed = followed.with(target.possible);
        moments.streams.push((Dates::new(payments, situation), target)).map_err(|_| DIVERGENT)?;
    }
    let (mut walk, mut solution) = (Walk::new(graph, situation), Solution::new());
    walk.start(followed, None)?;
    loop {
        let time = walk.time();
        moments.pay_dates(&walk, false)?;
        walk.settle(&mut |one, chance| moments.pay_move(one, chance, time, false))?;
        moments.pay_dates(&walk, true)?;
        let Some(to) = moments.next_cut(&walk)? else { return Ok(moments.second.max(0.0)) };
        walk.advance(to, &mut |one, chance| moments.pay_move(one, chance, time, true))?;
        moments.pay_piece(&walk, &mut solution)?;
    }
}

impl Moments<'_> {
    fn present_value(&self, payments: &Payments, Due { amount, time }: Due) -> Result<f64> {
        Ok(payments.size
            * amount.value()
            * self.situation.discount.factor(self.situation.now, time)?)
    }

    /// The next time at which a payment is due or changes, unless no later one matters.
    fn next_cut(&self, walk: &Walk) -> Result<Option<f64>> {
        let (time, mut cut, mut matters) = (walk.time(), f64::INFINITY, false);
        for (dates, target) in
            self.streams.iter().filter(|(dates, _)| dates.horizon() > time + time_tolerance(time))
        {
            // A square falls more slowly than a mean if the payments outgrow the discount.
            let (chance, size) =
                (walk.chance(target.possible), sqrt(self.second.abs()) / dates.payments.size.abs());
            matters |= dates.matters(self.situation, time, [chance; 2], 1e-6 * size)?;
            let next = match dates.is_dated {
                true => dates.time_of(dates.next),
                false if time < dates.from - time_tolerance(time) => dates.from,
                false => dates.next_cut(time, self.situation, None).min(time + 0.5),
            };
            cut = earlier(cut, next);
        }
        Ok(matters.then_some(cut))
    }

    fn pay_dates(&mut self, walk: &Walk, is_in_advance: bool) -> Result<()> {
        let Situation { now, discount, .. } = *self.situation;
        for (dates, target) in &mut self.streams {
            if dates.is_in_advance == is_in_advance && dates.is_due(walk.time()) {
                let value = dates.payments.size
                    * dates.amount(dates.next)?
                    * discount.factor(now, walk.time())?;
                for place in walk.piece.within(target.states) {
                    self.second += value * (2.0 * self.first[place] + value * walk.chances[place]);
                    self.first[place] += value * walk.chances[place];
                }
                dates.next += 1.0;
            }
        }
        Ok(())
    }

    fn pay_move(&mut self, one: Move, chance: f64, time: f64, is_after: bool) -> Result<()> {
        let (moved, mut value) = (one.apply(&mut self.first), 0.0);
        for (dates, target) in &self.streams {
            if chance > 0.0
                && one.transition.is_some_and(|transition| target.has(transition))
                && let Some(due) = dates.on_move(time, is_after)?
            {
                value += self.present_value(dates.payments, due)?;
            }
        }
        self.second += value * (2.0 * moved + value * chance);
        one.to.into_iter().for_each(|to| self.first[to] += value * chance);
        Ok(())
    }

    fn pay_piece(&mut self, walk: &Walk, solution: &mut Solution) -> Result<()> {
        let Walk { piece, solution: chances, .. } = walk;
        let (middle, length) = ((piece.from + piece.to) / 2.0, piece.length());
        let mut values = heapless::Vec::<_, MOST_STREAMS>::new();
        for (Dates { payments, from, to, is_dated, .. }, target) in &self.streams {
            if !is_dated && (*from..*to).contains(&middle) {
                let unit = if payments.trigger == Trigger::While { length } else { 1.0 };
                let value = |s| {
                    Ok(unit
                        * self.present_value(
                            payments,
                            payments.due(middle, piece.from + s * length)?,
                        )?)
                };
                values.push((Polynomial::through(&value)?.0, target)).ok();
            }
        }
        let paid = |counts: &dyn Fn(&Target) -> bool| {
            let mut sum = Polynomial::ZERO;
            values
                .iter()
                .filter(|(_, target)| counts(target))
                .for_each(|(value, _)| sum.add(value));
            sum
        };
        let in_place = |place| paid(&|target| piece.within(target.states).any(|own| own == place));
        let mut gains = ByPlace::all(Polynomial::ZERO);
        for place in piece.places() {
            gains[place].add(&in_place(place).times(chances.held(place)));
        }
        for (edge, flow) in piece.edges.iter().zip(&chances.flows) {
            let value = paid(&|target| target.has(edge.transition));
            let claims = value.times(flow);
            gains[edge.to].add(&claims);
            self.second += claims.times(&value).integral();
        }
        let source = |power: usize, rates: &mut ByPlace<f64>| {
            piece.places().for_each(|place| rates[place] += gains[place].term(power));
        };
        solution.solve(piece, &self.first, Some(&source));
        for place in piece.places() {
            self.second += 2.0 * in_place(place).times(solution.held(place)).integral();
        }
        for (edge, flow) in piece.edges.iter().zip(&solution.flows) {
            self.second += 2.0 * paid(&|target| target.has(edge.transition)).times(flow).integral();
        }
        solution.finish(piece, &mut self.first);
        for place in piece.places().filter(|&place| walk.chances[place] == 0.0) {
            self.first[place] = 0.0;
        }
        Ok(())
    }
}
