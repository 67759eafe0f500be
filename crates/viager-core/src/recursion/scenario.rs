//! The assumptions that may differ between the scenarios of one pass.

use super::stream::Stream;
use crate::discount::Discount;
use crate::model::{Bends, Lifetime, Lives};
use crate::numeric::CLOSE;
use crate::{Result, Status};

#[derive(Clone, Copy)]
pub(crate) struct Scenario<'a> {
    pub(crate) lives: &'a Lives<'a>,
    pub(crate) discount: &'a dyn Discount,
    /// By policy year. The last goes on.
    pub(crate) lapse_rates: &'a [f64],
}

impl<'a> Scenario<'a> {
    /// Where each life's survivors bend. Scenarios can share a plan only if this is equal.
    #[inline]
    pub(crate) fn bends(&self) -> [Option<Bends>; 2] {
        let [first, second] = self.lives;
        [first.as_ref().map(Lifetime::bends), second.as_ref().map(Lifetime::bends)]
    }

    /// The first life or the second.
    #[inline(always)]
    pub(super) fn life(&self, number: usize) -> Option<&'a Lifetime<'a>> {
        self.lives.get(number)?.as_ref()
    }

    /// Whether it has the discount of another.
    #[inline]
    pub(super) fn has_discount(&self, other: &dyn Discount) -> bool {
        core::ptr::addr_eq(self.discount, other)
            || other.flat().is_some_and(|rate| self.discount.flat() == Some(rate))
    }

    /// The parts of the exits that a stream pays for.
    #[inline]
    pub(super) fn shares_of(&self, stream: &Stream) -> CauseShares<'a> {
        let [first, second] = self.lives;
        let life = if stream.payments.status == Status::Second { second } else { first };
        let (of, horizon) = (life.as_ref().zip(stream.payments.cause), stream.horizon);
        CauseShares { of, horizon, share: 1.0, until: f64::NEG_INFINITY }
    }
}

/// The part of a life's exits that is by one cause, year of age after year of age.
pub(super) struct CauseShares<'a> {
    of: Option<(&'a Lifetime<'a>, u8)>,
    horizon: f64,
    share: f64,
    until: f64,
}

impl CauseShares<'_> {
    /// In the span from a time, which is later than the last one asked for. `holding` gives the chance
    /// that the life is alive then.
    #[inline]
    pub(super) fn at(&mut self, time: f64, holding: impl Fn() -> f64) -> Result<f64> {
        if let Some((life, cause)) = self.of.filter(|_| time >= self.until)
            && time < self.horizon
            && holding() > 0.0
        {
            // A border may be a trace before the birthday that it stands for.
            (self.share, self.until) =
                (life.share(time + CLOSE, cause)?, life.next_break(time + CLOSE) - CLOSE);
        }
        Ok(self.share)
    }
}
