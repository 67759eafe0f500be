//! Filling the columns from a mortality.

use super::layout::{Layout, Row, StripLayout};
use super::sizes::{YEARS, strip_rows};
use crate::context::ValuationContext;
use crate::contract::{Contract, Payments};
use crate::model::{Lifetime, Step};
use crate::mortality::Mortality;
use crate::numeric::{Pair, exp};
use crate::{Basis, Conventions, Frequency, Life, Policy, Result, Status, Trigger};

const NO_DATA: Row = [f64::NAN; 4];

/// Past this force of interest, the discount over a lifetime leaves the range of an `f64`.
const STRONGEST: f64 = 1.0;

/// Where there are no data the rows stay empty, and the recursion says why.
pub(super) fn fill(mortality: &dyn Mortality, layout: &Layout, mut rows: &mut [Row]) {
    for life in layout.lives() {
        let life = youngest(mortality, layout, &life);
        for strip in layout.strips.iter().flatten() {
            for phase in strip.phases() {
                let Some(own) = rows.split_off_mut(..strip_rows(strip.per_year)) else { return };
                own.fill(NO_DATA);
                Plan { mortality, layout, life: life.as_ref(), strip, phase }.fill(own);
            }
        }
    }
}

/// The life that a path starts with: the youngest for which there are data.
fn youngest(mortality: &dyn Mortality, layout: &Layout, first: &Life) -> Option<Life> {
    let is_served = layout.rate.force().abs() <= STRONGEST
        && !(layout.is_select && first.since_selection != 0.0);
    let fractional = layout.scope.fractional;
    let admits = |life: &Life| {
        is_served
            && life
                .check()
                .and_then(|()| Lifetime::new(mortality, life, fractional, false)?.admit(0.0))
                .is_ok()
    };
    let years = if layout.is_select { 1 } else { YEARS };
    (0..years).map(|year| Life { age: first.age + year as f64, ..*first }).find(admits)
}

/// What one strip holds, at one of its phases.
struct Plan<'a> {
    mortality: &'a dyn Mortality,
    layout: &'a Layout,
    /// The life that it starts with, unless it has no data at all.
    life: Option<&'a Life>,
    strip: &'a StripLayout,
    phase: f64,
}

/// One row's stretch of time, and its discounted figures.
struct Period {
    from: f64,
    to: f64,
    survivors: f64,
    /// `None` where the data stop.
    deaths: Option<f64>,
}

impl Plan<'_> {
    fn first_row(&self) -> usize {
        self.life.map_or(0, |life| life.age as usize * self.strip.per_year)
    }

    /// The periods from the first row on, for as long as there are data.
    fn periods(&self) -> impl Iterator<Item = Period> {
        let fractional = self.layout.scope.fractional;
        let lifetime =
            self.life.and_then(|life| Lifetime::new(self.mortality, life, fractional, false).ok());
        let step = move |from: f64, to: f64| lifetime.as_ref()?.step(from, to - from).ok();
        let time_of = |period: u32| (f64::from(period) + self.phase) / self.strip.per_year as f64;
        let discount = |time: f64| exp(-self.layout.rate.force() * time);
        let mut later = step(0.0, time_of(0)).map(|step| step.stay);
        (0..u32::MAX).map_while(move |period| {
            let (alive, from, to) = (later?, time_of(period), time_of(period + 1));
            let step = if alive == 0.0 { Some(Step::STAY) } else { step(from, to) };
            later = step.map(|step| step.survivors(alive));
            let deaths = step.map(|step| alive * step.leave * discount(to));
            Some(Period { from, to, survivors: alive * discount(from), deaths })
        })
    }

    fn fill(&self, rows: &mut [Row]) {
        let Some([of_ages @ .., older, never]) = rows.get_mut(self.first_row()..) else { return };
        let (count, mut filled) = (of_ages.len(), 0);
        for (row, period) in of_ages.iter_mut().zip(self.periods()) {
            filled += 1;
            let terms = self.terms(&period, filled == count);
            let (paid, claims) = terms.unwrap_or_default();
            *row = [period.survivors, paid, claims, 0.0];
            match terms {
                None => break,
                Some(_) if filled < count => (),
                Some(_) if period.survivors == 0.0 => (*older, *never) = ([0.0; 4], [0.0; 4]),
                Some(_) => *never = [0.0; 4],
            }
        }
        let (mut instalments, mut claims) = (Pair::ZERO, Pair::ZERO);
        for [_, paid, claim, later_claims] in of_ages.iter_mut().take(filled).rev() {
            (instalments, claims) = (instalments + *paid, claims + *claim);
            (*paid, *later_claims) = (instalments.value(), claims.value());
        }
    }

    /// What a period adds to N and to M. The last one adds all that lies beyond it too.
    fn terms(&self, period: &Period, is_last: bool) -> Option<(f64, f64)> {
        let Period { from, to, survivors, deaths } = *period;
        if survivors == 0.0 || !(is_last || self.strip.frequency == Frequency::Continuous) {
            return Some((survivors, deaths?));
        }
        let until = if is_last { f64::INFINITY } else { to };
        let walked = |trigger| self.walked(*self.life?, trigger, from, until).ok();
        let instalments = self.strip.per_year as f64 * walked(Trigger::While)?;
        Some((survivors * instalments, survivors * walked(Trigger::OnExit)?))
    }

    /// The value of the payments of 1 up to `until`, for a life that is alive at `now`.
    fn walked(&self, life: Life, trigger: Trigger, now: f64, until: f64) -> Result<f64> {
        let conventions =
            Conventions { fractional: self.layout.scope.fractional, ..Conventions::EXACT };
        let basis = Basis::new(self.mortality, &self.layout.rate).with_conventions(&conventions);
        let policy = Policy::life(0.0).with_life(life);
        let contract = Contract::of_lives(&policy)?;
        let stream = Payments::new(trigger, Status::First, now, f64::INFINITY);
        let context = ValuationContext { now, until, ..ValuationContext::new(&basis, &contract) };
        context.summed(&Payments { frequency: self.strip.frequency, ..stream })
    }
}
