//! Cash flows: the payments of a block, date by date.

use super::block::Block;
use super::borders::Borders;
use super::date_list::{DateList, Payouts};
use super::plan::{Plan, Scenario};
use super::quadrature::{Integration, Piece};
use super::runs::{RUN_DATES, Runs};
use super::schedule::Kind;
use super::span::Span;
use super::stream::{Stream, Variation};
use super::weights::Weights;
use crate::contract::Payments;
use crate::{Frequency, Result, Trigger};

/// Where a pass reports its cash flows. Each stream's come in order of time. The claims of a period
/// come in several parts if it lies in several spans.
pub(crate) struct Reporting<'r> {
    /// The origin and the dates a year at which continuous payments are cut.
    pub(crate) cuts: Option<(f64, f64)>,
    /// Whether claims are cut there too, and are reported when they arise, not when they are paid.
    pub(crate) is_by_event: bool,
    pub(crate) each: &'r mut dyn FnMut(&Payouts),
}

impl Reporting<'_> {
    /// Whether a stream's payments are reported at the end of the stretch in which they arise.
    #[inline]
    pub(crate) fn goes_by_event(&self, payments: &Payments) -> bool {
        self.is_by_event && payments.trigger == Trigger::OnExit
    }

    /// Reports one stream's payments in a block, for as long as they matter beside its `sum`.
    #[inline(always)]
    pub(super) fn report(
        &mut self,
        plan: &Plan,
        block: &Block,
        scenario: &Scenario,
        spans: &[Span],
        stream: &Stream,
        sum: f64,
    ) -> Result<()> {
        let (now, borders) = (plan.moment.now, block.cuts.borders().of_first(spans.len()));
        match stream.schedule.kind {
            _ if stream.payments.on_lapse => {
                self.report_surrenders(now, block, scenario, spans, stream)
            }
            Kind::Continuous => {
                let integration = Integration::new(stream, scenario, now, sum);
                self.report_instants(integration, borders.times, spans, stream.payments)
            }
            _ => self.report_dates(now, (borders, spans), scenario, stream, sum),
        }
    }

    fn report_one(
        &mut self,
        payments: &Payments,
        Piece { time, probability, amount, discount }: Piece,
    ) {
        (self.each)(&Payouts {
            payments,
            origin: time,
            first: 0.0,
            per_year: 1.0,
            probabilities: &[probability],
            amounts: &[amount],
            discounts: &[discount],
        });
    }

    #[inline(never)]
    fn report_surrenders(
        &mut self,
        now: f64,
        block: &Block,
        scenario: &Scenario,
        spans: &[Span],
        stream: &Stream,
    ) -> Result<()> {
        let mut weights = Weights::<1>::new(false);
        weights.fold(
            stream,
            block.cuts.borders().of_first(spans.len()),
            now,
            &[scenario.discount],
        )?;
        let paying = weights.rows[0].weights.get(weights.first..weights.end).unwrap_or_default();
        block.surrenders((weights.first, paying), spans, |time, probability, amount, discount| {
            self.report_one(stream.payments, Piece { time, probability, amount, discount });
        })
    }

    #[inline(never)]
    fn report_instants(
        &mut self,
        mut integration: Integration,
        times: &[f64],
        spans: &[Span],
        payments: &Payments,
    ) -> Result<()> {
        integration.cuts = self.cuts;
        if !self.goes_by_event(payments) {
            return integration
                .run(times, spans, &mut |piece| self.report_one(payments, piece))
                .map(drop);
        }
        times.array_windows().zip(spans).try_for_each(|(times @ &[_, time], span)| {
            let each = &mut |piece| self.report_one(payments, Piece { time, ..piece });
            integration.run(times, core::slice::from_ref(span), each).map(drop)
        })
    }

    #[inline(never)]
    fn report_dates(
        &mut self,
        now: f64,
        (borders, spans): (Borders, &[Span]),
        scenario: &Scenario,
        stream: &Stream,
        sum: f64,
    ) -> Result<()> {
        let paying = spans.iter().rposition(|span| stream.possible.chance(span.start()) != 0.0);
        let Some(spans) = paying.and_then(|last| spans.get(..last + 1)) else { return Ok(()) };
        let (borders, schedule) = (borders.of_first(spans.len()), &stream.schedule);
        let is_by_event = self.goes_by_event(stream.payments);
        // The claims of one period can have two amounts, if those step within the year.
        let is_by_span = is_by_event
            || (stream.variation == Variation::BySpan
                && stream.payments.amounts.steps != Frequency::YEARLY);
        let mut list = DateList::new(stream, scenario, (borders.times, spans), now, sum);
        let mut runs = Runs::new(schedule, borders, now, if is_by_span { 0 } else { RUN_DATES });
        let mut next = runs.next();
        while let Some(run) = next {
            list.add(&run)?;
            next = runs.next();
            if next.is_some_and(|next| !is_by_span && list.has_room_for(&next)) {
                continue;
            }
            let dates = match borders.times.get(run.span + 1).filter(|_| is_by_event) {
                Some(&end) => (end, f64::INFINITY),
                None => (schedule.origin, schedule.per_year),
            };
            if !list.hand_over(dates, self.each)? {
                break;
            }
        }
        Ok(())
    }
}
