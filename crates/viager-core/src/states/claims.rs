//! Annuities that start on a transition, and follow each claim from the day that it began.
//!
//! The chance of a payment is an integral over the time of entry. Where a claim's continuance does not
//! depend on that time, the claims join one pool at their first payment.

use super::continuance::Continuance;
use super::course::{Course, Weighted};
use super::dates::{Dates, pay, pay_mean};
use super::graph::{Graph, Situation, Target, rule_of};
use super::salary::{ASIDE, Earnings};
use super::walk::Move;
use crate::Result;
use crate::contract::{Payments, StateSet};
use crate::numeric::quadrature::nodes;
use crate::numeric::{CLOSE, MeanPayment, earlier, next_on_grid, time_tolerance};
use crate::recursion::Reporting;

/// So many dates are valued together. Select claims are followed from the start for each such block.
const BLOCK: usize = 128;
/// The nodes of a stretch of a continuous annuity.
const NODES: usize = 8;
const LONGEST_STRETCH: f64 = 0.25;

/// A date of payment, or a node of a continuous annuity.
#[derive(Clone, Copy)]
struct Date {
    time: f64,
    amount: f64,
    /// A node's weight, in years.
    weight: f64,
    /// The chance that it is paid.
    paid: Weighted,
    /// The chance that a claim is yet to begin, at the last entry that it pays for.
    to_come: Weighted,
}

struct Claims<'a> {
    situation: &'a Situation<'a>,
    dates: Dates<'a>,
    entries: Target,
    waiting: f64,
    continuance: Continuance<'a>,
    earnings: Option<Earnings<'a>>,
    /// The entry of the claim in payment, and its multiple of the amount.
    current: Option<(f64, f64)>,
    /// The time of the latest date, and the chance that the pool was paid then.
    pool: (f64, Weighted),
    /// Whether the course has made the moves of its instant.
    is_settled: bool,
}

/// The expected present value of such an annuity, for a size of 1.
#[inline(never)]
pub(super) fn mean(
    graph: &dyn Graph,
    situation: &Situation,
    payments: &Payments,
    reporting: &mut Option<&mut Reporting>,
) -> Result<f64> {
    let (rule, dates, now) = (rule_of(payments), Dates::new(payments, situation), situation.now);
    let (state, entries) = (rule.states.only().unwrap_or(0), graph.routes().entries(rule));
    let continuance = Continuance::new(graph, situation, payments, (state, dates.is_in_advance))?;
    let mut course = Course::new(graph, situation);
    course.start(rule, entries.possible, None)?;
    let mut current = None;
    if situation.state == state {
        let entry = if rule.waiting > 0.0 || continuance.is_select {
            situation.entry()?
        } else {
            now - 1.0
        };
        continuance.with_cohort(entry, |cohort| cohort.admit(now))?;
        let [_, multiple] = course.chance(StateSet::of(state));
        current = Some((entry, multiple));
    }
    let (earnings, waiting) = (course.earned.as_ref().map(|earned| earned.earnings), rule.waiting);
    let pool = (now, [0.0; 2]);
    let mut claims = Claims {
        situation,
        dates,
        entries,
        waiting,
        continuance,
        earnings,
        current,
        pool,
        is_settled: false,
    };
    let (mut block, mut sum) = (heapless::Vec::<Date, BLOCK>::new(), 0.0);
    loop {
        claims.list_dates(
            &course,
            reporting.as_ref().and_then(|reporting| reporting.cuts),
            &mut block,
        )?;
        let is_last = claims.find_chances(&mut course, &mut block)?;
        if !claims.pay_block(&block, &mut sum, reporting)? || is_last {
            return Ok(sum);
        }
        if claims.continuance.is_select {
            course.start(rule, entries.possible, None)?;
            claims.is_settled = false;
        }
    }
}

impl Claims<'_> {
    /// Lists the next dates.
    fn list_dates(
        &mut self,
        course: &Course,
        cuts: Option<(f64, f64)>,
        block: &mut heapless::Vec<Date, BLOCK>,
    ) -> Result<()> {
        let date =
            |time, amount, weight| Date { time, amount, weight, paid: [0.0; 2], to_come: [0.0; 2] };
        block.clear();
        while self.dates.next < self.dates.stop && !block.is_full() {
            let next = self.dates.next;
            block.push(date(self.dates.time_of(next), self.dates.amount(next)?, 1.0)).ok();
            self.dates.next += 1.0;
        }
        while !self.dates.is_dated && self.dates.from < self.dates.to && !block.is_full() {
            let from = self.dates.from;
            let mut to =
                earlier(self.dates.next_cut(from, self.situation, cuts), from + LONGEST_STRETCH);
            for delay in [0.0, self.waiting] {
                to = earlier(to, self.next_break(course, from - delay)? + delay);
            }
            // Where a table ends, a stretch is shortened as its claims run out.
            let is_running = from >= self.situation.now + self.waiting && self.pool.1 != [0.0; 2];
            if is_running || !self.continuance.is_select {
                to = self.continuance.smooth_until(from, to).unwrap_or(to);
            }
            for (time, weight) in nodes(from, to) {
                let amount = self.dates.payments.due((from + to) / 2.0, time)?.amount.value();
                block.push(date(time, amount, weight)).ok();
            }
            self.dates.from = to;
        }
        Ok(())
    }

    /// The next time at which the chance of an entry, or of a claim's end, may not be smooth.
    fn next_break(&self, course: &Course, after: f64) -> Result<f64> {
        let Situation { now, contract, .. } = *self.situation;
        let origins =
            [now, 0.0, -contract.policy.first.age, self.current.map_or(now, |(entry, _)| entry)];
        let yearly = origins
            .map(|origin| next_on_grid(origin, 1.0, after))
            .into_iter()
            .fold(f64::INFINITY, earlier);
        let own = self.continuance.next_break(after.max(now))?;
        Ok(earlier(earlier(yearly, own), course.walk.next_yearly_break(after)))
    }

    /// Finds the chance of each payment of a block. Says whether no later one can be made.
    fn find_chances(&mut self, course: &mut Course, block: &mut [Date]) -> Result<bool> {
        let now = self.situation.now;
        if let Some((entry, multiple)) = self.current {
            let aside = if self.dates.is_in_advance { -CLOSE } else { CLOSE };
            let early =
                block.iter().take_while(|date| date.time < entry + self.waiting + aside).count();
            if let Some(later @ [_, ..]) = block.get_mut(early..) {
                self.add_cohort(entry, (now, false), [1.0, multiple], later)?;
                self.current = self.current.filter(|_| self.continuance.is_select);
            }
        }
        let mut rest = &mut *block;
        while let Some(&Date { time, .. }) = rest.first() {
            self.enter_until(time - self.waiting, course, rest)?;
            let Some(date) = rest.split_off_first_mut() else { break };
            date.to_come = course.chance(self.entries.possible);
            let (since, pool) = self.pool;
            if !self.continuance.is_select && pool != [0.0; 2] {
                let staying = self
                    .continuance
                    .with_cohort(since, |cohort| cohort.staying(since, time, false))?;
                date.paid[0] += pool[0] * staying;
                date.paid[1] += pool[1] * staying * self.increased(since + self.aside(), time);
            }
            self.pool = (time, date.paid);
        }
        Ok(block.len() < BLOCK)
    }

    /// An instalment in arrears is paid before the increase of its date.
    fn aside(&self) -> f64 {
        if self.dates.is_dated && !self.dates.is_in_advance { -ASIDE } else { 0.0 }
    }

    fn increased(&self, from: f64, date: f64) -> f64 {
        self.earnings.map_or(1.0, |earnings| earnings.increased(from, date + self.aside()))
    }

    /// Follows the course to the last entry that the first of these dates pays for.
    fn enter_until(&mut self, last: f64, course: &mut Course, dates: &mut [Date]) -> Result<()> {
        while course.walk.chance(self.entries.possible) > 0.0 {
            let from = course.time();
            let (gap, tolerance) = (last - from, time_tolerance(from + 100.0));
            let is_due = gap > tolerance || (self.dates.is_in_advance && gap >= -tolerance);
            let is_settled = self.is_settled;
            self.is_settled |= is_due;
            let mut to = last;
            if gap > tolerance && self.continuance.is_select {
                to = dates.iter().map(|date| next_on_grid(date.time, 1.0, from)).fold(to, earlier);
            }
            let mut on_move = |one: Move, chance| match one.transition {
                Some(transition) if self.entries.has(transition) => {
                    self.add_cohort(from, (from, true), chance, dates)
                }
                _ => Ok(()),
            };
            if is_due && !is_settled {
                course.settle(&mut on_move)?;
            }
            if gap <= tolerance {
                break;
            }
            course.advance(earlier(to, self.continuance.next_break(from)?), &mut on_move)?;
            self.is_settled = false;
            self.enter_piece(course, dates)?;
        }
        Ok(())
    }

    /// Adds the claims that begin in the course's latest piece.
    fn enter_piece(&self, course: &Course, dates: &mut [Date]) -> Result<()> {
        let (piece, (flow, weighted)) = (&course.walk.piece, course.series(&self.entries));
        let (mut from, speed) = (piece.from, 1.0 / piece.length());
        while from < piece.to && flow.terms().iter().any(|&term| term != 0.0) {
            let to = self.continuance.smooth_until(from, piece.to)?;
            for (time, weight) in nodes(from, to) {
                let s = (time - piece.from) * speed;
                let chance = [flow.at(s), weighted.as_ref().unwrap_or(&flow).at(s)];
                self.add_cohort(
                    time,
                    (time, true),
                    chance.map(|flow| flow * weight * speed),
                    dates,
                )?;
            }
            from = if to > from { to } else { piece.to };
        }
        Ok(())
    }

    /// Adds claims that began at `entry`, and have this chance at a time, to the dates that pay them.
    fn add_cohort(
        &self,
        entry: f64,
        (start, is_entry): (f64, bool),
        chance: Weighted,
        dates: &mut [Date],
    ) -> Result<()> {
        if chance == [0.0; 2] {
            return Ok(());
        }
        let count = if self.continuance.is_select { dates.len() } else { 1 };
        self.continuance.with_cohort(entry, |cohort| {
            let (mut since, mut staying) = (start, 1.0);
            for date in dates.iter_mut().take(count) {
                staying *= cohort.staying(since, date.time, is_entry && since == start)?;
                if staying == 0.0 {
                    break;
                }
                date.paid[0] += chance[0] * staying;
                date.paid[1] += chance[1] * staying * self.increased(start, date.time);
                since = date.time;
            }
            Ok(())
        })
    }

    /// Pays a block. Says whether later payments can matter.
    fn pay_block(
        &self,
        block: &[Date],
        sum: &mut f64,
        reporting: &mut Option<&mut Reporting>,
    ) -> Result<bool> {
        let Situation { now, discount, .. } = *self.situation;
        let dates = Dates { from: now + self.waiting + 1.0, ..self.dates };
        for stretch in block.chunks(if dates.is_dated { 1 } else { NODES }) {
            let mut sums = MeanPayment::default();
            for &Date { time, amount, weight, paid, .. } in
                stretch.iter().filter(|date| date.paid != [0.0; 2])
            {
                let discount = discount.factor(now, time)?;
                match dates.is_dated {
                    true => *sum += pay(reporting, dates.payments, time, paid, amount, discount),
                    false => sums.add(paid.map(|chance| chance * weight), time, amount, discount),
                }
            }
            *sum += pay_mean(
                &sums,
                reporting,
                dates.payments,
                None,
                stretch.iter().map(|date| date.weight).sum(),
            );
            let Some(&Date { time, paid, to_come, .. }) = stretch.last() else { break };
            let left = [paid[0] + to_come[0], paid[1] + to_come[1]];
            if time > dates.from && !dates.matters(self.situation, time, left, *sum)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
