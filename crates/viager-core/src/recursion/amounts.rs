//! A stream's amounts on its dates, and in its spans.

use super::lists::Numbers;
use super::schedule::{Kind, Schedule};
use super::stream::{Stream, Variation};
use crate::Result;
use crate::contract::Payments;
use crate::numeric::{CLOSE, DIVERGENT, periods_begun, periods_passed, time_tolerance};

/// Makes it so many ones.
#[inline(always)]
fn ones(room: &mut Numbers, count: usize) -> Result<&mut [f64]> {
    room.clear();
    room.resize(count, 1.0).map_err(|_| DIVERGENT)?;
    Ok(room)
}

impl Stream<'_> {
    /// The amounts of so many dates from one on, unless they are level or go by the span.
    #[inline(always)]
    pub(super) fn amounts_by_date<'r>(
        &self,
        first: f64,
        count: usize,
        room: &'r mut Numbers,
    ) -> Result<Option<&'r [f64]>> {
        match self.variation {
            Variation::None | Variation::BySpan => Ok(None),
            _ => self.varying_amounts(first, ones(room, count)?).map(Some),
        }
    }

    #[inline(never)]
    fn varying_amounts<'r>(&self, first: f64, values: &'r mut [f64]) -> Result<&'r [f64]> {
        let Payments { amounts, full_term, .. } = self.payments;
        let Schedule { kind, per_year, .. } = self.schedule;
        let period = first - f64::from(kind != Kind::Advance);
        match self.variation {
            Variation::ByStep(1) => amounts.scale(period, *full_term, values)?,
            Variation::ByStep(dates @ 2..) => {
                let (step, passed) = (period as u32 / dates, (period as u32 % dates) as usize);
                let (dates, mut end) = (dates as usize, values.len());
                let steps = (passed + end).div_ceil(dates).min(end);
                amounts.scale(
                    step.into(),
                    *full_term,
                    values.get_mut(..steps).ok_or(DIVERGENT)?,
                )?;
                // From the last step back, so that no amount is overwritten before it is spread.
                for step in (0..steps).rev() {
                    let amount = values.get(step).copied().unwrap_or(f64::NAN);
                    let start = (step * dates).saturating_sub(passed);
                    values.get_mut(start..end).unwrap_or_default().fill(amount);
                    end = start;
                }
            }
            _ => {
                for (value, later) in values.iter_mut().zip(0_u32..) {
                    let due = self.payments.instalment(per_year, period + f64::from(later))?;
                    *value = due.amount.value() * per_year;
                }
            }
        }
        Ok(values)
    }

    /// The amount of each span that starts at one of these times, if they go by the span.
    #[inline(always)]
    pub(super) fn amounts_by_span<'r>(
        &self,
        starts: &[f64],
        room: &'r mut Numbers,
    ) -> Result<Option<&'r [f64]>> {
        match self.steps_by_span() {
            true => self.stepping_amounts(starts, ones(room, starts.len())?).map(Some),
            false => Ok(None),
        }
    }

    #[inline(never)]
    fn stepping_amounts<'r>(&self, starts: &[f64], values: &'r mut [f64]) -> Result<&'r [f64]> {
        let Payments { amounts, term, full_term, .. } = *self.payments;
        let (origin, steps) = (self.schedule.origin, amounts.steps.count().unwrap_or(1.0));
        let step_at = |time: f64| periods_passed(time - origin + time_tolerance(time), steps);
        let (Some(&start), Some(&end)) = (starts.first(), starts.last()) else { return Ok(values) };
        let (opens, closes) = (step_at(start), step_at(end));
        let is_cut_short = closes + 1.0 > term * steps;
        let last = if is_cut_short { closes.min(periods_begun(term, steps) - 1.0) } else { closes };
        let last = last.max(0.0);
        let first = opens.min(last).max(0.0);
        let count = (last - first) as u32 as usize + 1;
        if count == values.len() && closes - opens == last - first {
            return amounts.scale(first, full_term, values).map(|()| &*values);
        }
        let mut room = Numbers::new();
        let room = ones(&mut room, count)?;
        amounts.scale(first, full_term, room)?;
        // Many spans may lie in one step. Well before its end, none can be in the next.
        let (mut amount, mut lasts) = (f64::NAN, f64::NEG_INFINITY);
        for (value, &time) in values.iter_mut().zip(starts) {
            if time >= lasts {
                let step = step_at(time);
                amount =
                    *room.get((step - first) as u32 as usize).or(room.last()).unwrap_or(&f64::NAN);
                lasts = origin + (step + 1.0) / steps - CLOSE;
            }
            *value = amount;
        }
        Ok(values)
    }
}
