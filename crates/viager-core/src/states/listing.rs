//! Cash flows: the payments of a stream on each of its dates in a piece.

use super::dates::{Dates, multiple};
use super::polynomial::Polynomial;
use crate::Result;
use crate::numeric::{DIVERGENT, counting};
use crate::recursion::{Discounts, Payouts, Reporting};

/// So many dates are taken side by side.
const COUNTS: [f64; 12] = counting();

/// A series, and the one that is weighted by what has been earned, where that differs.
pub(super) type Series = (Polynomial, Option<Polynomial>);

/// Reports the dates from `first` to before `stop`. With a `cover`, each is paid for the transitions of
/// the period before it, and the series are their flow.
#[inline(never)]
pub(super) fn report_dates(
    (dates, discounts): (&Dates, &mut Discounts),
    (mut series, mut weighted): Series,
    [start, speed]: [f64; 2],
    [mut first, stop]: [f64; 2],
    cover: Option<[f64; 2]>,
    reporting: &mut Reporting,
) -> Result<()> {
    let Dates { payments, origin, per_year, .. } = *dates;
    let shown = cover.filter(|_| reporting.goes_by_event(payments));
    let shown = shown.map_or((origin, per_year), |[_, end]| (end, f64::INFINITY));
    let [least, most] = cover.map_or([0.0, 1.0], |cover| cover.map(|time| (time - start) * speed));
    let (step, mut before) = (speed / per_year, [0.0; 2]);
    if cover.is_some() {
        series.take_running_mean();
        weighted.iter_mut().for_each(Polynomial::take_running_mean);
        before =
            [Some(&series), weighted.as_ref()].map(|it| it.map_or(0.0, |it| least * it.at(least)));
    }
    while first < stop {
        let (time, count) =
            (dates.time_of(first), ((stop - first) as u32 as usize).min(COUNTS.len()));
        let places = COUNTS.map(|later| (time - start) * speed + later * step);
        let places = places.map(|s| if s < most { s } else { most });
        let chances_of = |series: &Polynomial, before: &mut f64| {
            let mut values = series.at_each(&places);
            for (value, s) in values.iter_mut().zip(places).filter(|_| cover.is_some()) {
                *value = *value * s - core::mem::replace(before, *value * s);
            }
            values
        };
        let chances = chances_of(&series, &mut before[0]);
        let mut amounts = [if cover.is_some() { 1.0 } else { dates.amount(first)? }; COUNTS.len()];
        if !payments.amounts.is_level() {
            for (amount, later) in amounts.iter_mut().zip(COUNTS).take(count) {
                *amount = dates.amount(first + later)?;
            }
        }
        if let Some(weighted) = &weighted {
            let pairs = chances.into_iter().zip(chances_of(weighted, &mut before[1]));
            amounts
                .iter_mut()
                .zip(pairs)
                .for_each(|(amount, pair)| *amount *= multiple(pair.into()));
        }
        let mut factors = [0.0; COUNTS.len()];
        discounts.write(first, factors.get_mut(..count).ok_or(DIVERGENT)?)?;
        let [probabilities, amounts, discounts] =
            [&chances, &amounts, &factors].map(|list| list.get(..count).unwrap_or_default());
        let (origin, per_year) = shown;
        (reporting.each)(&Payouts {
            payments,
            origin,
            first,
            per_year,
            probabilities,
            amounts,
            discounts,
        });
        first += COUNTS.len() as f64;
    }
    Ok(())
}
