//! Folding: all that a stream pays in a span, as three weights.

use super::borders::Borders;
use super::discounts::Discounts;
use super::runs::{RUN_DATES, Run, Runs};
use super::schedule::{DATES, Kind};
use super::shares::{Shares, weighted_sum};
use super::span::Course;
use super::stream::{Latest, Stream, Variation};
use super::timeline::SPANS;
use crate::contract::Due;
use crate::discount::Discount;
use crate::numeric::quadrature::nodes;
use crate::numeric::{DIVERGENT, earlier, time_tolerance};
use crate::{Result, Trigger};

/// What a stream's payments in a span are worth, for the numbers of the span's [`Course`]. They are the
/// sums over its dates of [`Shares`] times values.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Weight {
    pub(super) level: f64,
    pub(super) end: f64,
    pub(super) bend: f64,
}

impl Weight {
    const ZERO: Self = Self { level: 0.0, end: 0.0, bend: 0.0 };

    /// The value of the payments, on exits or else while the status holds.
    #[inline(always)]
    pub(super) fn times(&self, course: Course, is_on_exits: bool) -> f64 {
        match is_on_exits {
            true => self.level * course.exits + self.bend * course.bend,
            false => (self.level * course.start + self.end * course.end) + self.bend * course.bend,
        }
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        Self { level: self.level * factor, end: self.end * factor, bend: self.bend * factor }
    }
}

/// A stream's weight in each span of a block, on one discount.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) weights: [Weight; SPANS],
    /// The last payment of the block, if it has any.
    pub(super) latest: Option<Latest>,
}

/// The weights of a stream in one block, on each of up to `N` discounts.
pub(super) struct Weights<const N: usize> {
    /// The spans from the first in which anything is paid to the last.
    pub(super) first: usize,
    pub(super) end: usize,
    pub(super) rows: [Row; N],
    /// Whether two lives are followed. Otherwise no course bends, and those weights need not be found.
    has_bends: bool,
    shares: Shares,
}

impl<const N: usize> Weights<N> {
    #[inline(always)]
    pub(super) const fn new(has_bends: bool) -> Self {
        let rows = const { [Row { weights: [Weight::ZERO; SPANS], latest: None }; N] };
        Self { first: 0, end: 0, rows, has_bends, shares: Shares::NONE }
    }

    /// Finds the weights of the spans between these borders, discounted to `now`.
    #[inline(never)]
    pub(super) fn fold(
        &mut self,
        stream: &Stream,
        borders: Borders,
        now: f64,
        discounts: &[&dyn Discount],
    ) -> Result<()> {
        let kind = stream.schedule.kind;
        (self.first, self.end) = (0, 0);
        self.rows.iter_mut().for_each(|row| row.latest = None);
        if kind == Kind::Continuous {
            return self.fold_instants(stream, borders.times, now, discounts);
        }
        let has_amounts = stream.variation == Variation::ByDate;
        let most = if has_amounts { RUN_DATES } else { usize::MAX };
        let mut runs = Runs::new(&stream.schedule, borders, now, most);
        let mut sources = heapless::Vec::<_, N>::new();
        while let Some(run) = runs.next() {
            if sources.is_empty() {
                (self.first, self.end) = (run.span, run.span);
                Discounts::of_each(discounts, now, stream.schedule.dates(), &mut sources);
            }
            if run.span > self.end || run.pieces > 1 {
                for row in self.rows.iter_mut().take(sources.len()) {
                    row.weights.get_mut(self.end..run.end()).unwrap_or_default().fill(Weight::ZERO);
                }
            }
            let is_latest = run.end() > self.end;
            self.end = self.end.max(run.end());
            self.shares.set(kind, &run.portion);
            let fold = Fold {
                run: &run,
                shares: &self.shares,
                has_ends: kind != Kind::Claims,
                has_bends: self.has_bends,
                is_latest,
            };
            if has_amounts {
                fold.with_amounts(stream, &mut sources, &mut self.rows)?;
                continue;
            }
            for (source, row) in sources.iter_mut().zip(&mut self.rows) {
                let discount = match source.listed(run.portion.first, run.dates()) {
                    Some(factors) => fold.listed(factors, row),
                    None => fold.unlisted(source, row)?,
                };
                if is_latest {
                    row.latest = Some(Latest { discount, amount: 1.0 });
                }
            }
        }
        Ok(())
    }

    /// Continuous payments on linear survivors: quadrature over the amounts and the discount alone.
    #[inline(never)]
    fn fold_instants(
        &mut self,
        stream: &Stream,
        times: &[f64],
        now: f64,
        discounts: &[&dyn Discount],
    ) -> Result<()> {
        let cover = &stream.schedule;
        let early = cover.from - 4.0 * time_tolerance(cover.from);
        self.first = times.iter().skip(1).take_while(|&&time| time < early).count();
        self.end = self.first;
        for &span in
            times.array_windows().skip(self.first).take_while(|[start, _]| *start < cover.to)
        {
            for (discount, row) in discounts.iter().zip(&mut self.rows) {
                let weight = of_instants(stream, span, (now, *discount), &mut row.latest)?;
                row.set(self.end, weight);
            }
            self.end += 1;
        }
        Ok(())
    }
}

fn of_instants(
    stream: &Stream,
    [start, end]: [f64; 2],
    (now, discount): (f64, &dyn Discount),
    latest: &mut Option<Latest>,
) -> Result<Weight> {
    let (payments, cover) = (stream.payments, &stream.schedule);
    let (mut from, last, length) = (start.max(cover.from), end.min(cover.to), end - start);
    // The integrals of the value, times 1, u and u², where u is the part of the span.
    let (mut plain, mut linear, mut square) = (0.0, 0.0, 0.0);
    while from < last - time_tolerance(last) {
        let to = earlier(earlier(last, payments.next_cut(from)), discount.next_break(now, from));
        for (node, width) in nodes(from, to) {
            let Due { amount, time } = payments.due((from + to) / 2.0, node)?;
            let (amount, discount) = (amount.value(), discount.factor(now, time)?);
            let (value, part) = (width * amount * discount, (node - start) / length);
            plain += value;
            linear += value * part;
            square += value * part * part;
            *latest = Some(Latest { discount, amount });
        }
        from = to;
    }
    Ok(match payments.trigger {
        Trigger::OnExit => {
            Weight { level: plain / length, end: 0.0, bend: (plain - 2.0 * linear) / length }
        }
        _ => Weight { level: plain - linear, end: linear, bend: square - linear },
    })
}

impl Row {
    #[inline(always)]
    fn set(&mut self, span: usize, weight: Weight) {
        if let Some(own) = self.weights.get_mut(span) {
            *own = weight;
        }
    }
}

/// The folding of one run.
struct Fold<'f> {
    run: &'f Run,
    shares: &'f Shares,
    has_ends: bool,
    has_bends: bool,
    /// Whether it reaches further than any run before it.
    is_latest: bool,
}

impl Fold<'_> {
    /// The weight of a span whose dates have these values.
    #[inline(always)]
    fn weight(&self, values: &[f64]) -> Weight {
        let Shares { level, end, bend } = self.shares;
        Weight {
            level: weighted_sum(level, values),
            end: if self.has_ends { weighted_sum(end, values) } else { 0.0 },
            bend: if self.has_bends { weighted_sum(bend, values) } else { 0.0 },
        }
    }

    /// From the value of each date of the run. Gives the last of those.
    #[inline(always)]
    fn listed(&self, values: &[f64], row: &mut Row) -> f64 {
        let Shares { level, end, bend } = self.shares;
        match (self.run.portion.count, self.run.stride) {
            (1, 1) if self.run.pieces == 1 => {
                let (one, weights) = (self.weight(&[1.0]), row.weights.get_mut(self.run.span..));
                let spans = weights.unwrap_or_default().iter_mut().zip(values);
                spans.for_each(|(weight, &value)| *weight = one.scaled(value));
            }
            (1, _) => {
                let one = self.weight(&[1.0]);
                for (span, date) in self.run.places() {
                    row.set(span, one.scaled(values.get(date).copied().unwrap_or(f64::NAN)));
                }
            }
            // A known count lets the compiler unroll the sums.
            (12, 12) if self.run.pieces == 1 => {
                let (years, weights) = (values.as_chunks().0, row.weights.get_mut(self.run.span..));
                let weights = weights.unwrap_or_default();
                sum_years(level, years, weights, |weight, level| {
                    *weight = Weight { level, ..Weight::ZERO }
                });
                if self.has_ends {
                    sum_years(end, years, weights, |weight, end| weight.end = end);
                }
                if self.has_bends {
                    sum_years(bend, years, weights, |weight, bend| weight.bend = bend);
                }
            }
            _ => self.listed_by_span(values, row),
        }
        values.last().copied().unwrap_or(0.0)
    }

    #[inline(never)]
    fn listed_by_span(&self, values: &[f64], row: &mut Row) {
        for (span, date) in self.run.places() {
            let own = values.get(date..date + self.run.portion.count);
            row.set(span, self.weight(own.unwrap_or_default()));
        }
    }

    /// From factors that are worked out for each span. Gives the last.
    #[inline(never)]
    fn unlisted(&self, source: &mut Discounts, row: &mut Row) -> Result<f64> {
        let Run { portion, spans, stride, .. } = *self.run;
        let mut factors = [1.0; DATES];
        let (factors, mut last) = (factors.get_mut(..portion.count).ok_or(DIVERGENT)?, 0.0);
        if let Discounts::Flat(flat) = source {
            flat.fill(1.0, factors);
            let (first, mut scale) = (self.weight(factors), flat.factor(portion.first));
            let ratio = if spans > 1 && stride > 0 { flat.over(stride as u32 as f64) } else { 1.0 };
            let weights = row.weights.get_mut(self.run.span..self.run.end()).unwrap_or_default();
            let mut set = |weight: &mut Weight| {
                (*weight, last, scale) = (first.scaled(scale), scale, scale * ratio)
            };
            match self.run.pieces {
                0 | 1 => weights.iter_mut().for_each(set),
                pieces => weights.iter_mut().step_by(pieces).for_each(&mut set),
            }
            return Ok(factors.last().map_or(0.0, |factor| factor * last));
        }
        for (span, date) in self.run.places() {
            let factors = source.find(portion.first + date as u32 as f64, factors)?;
            row.set(span, self.weight(factors));
            last = factors.last().copied().unwrap_or(0.0);
        }
        Ok(last)
    }

    /// Where each date has an amount of its own.
    #[inline(never)]
    fn with_amounts(
        &self,
        stream: &Stream,
        sources: &mut [Discounts],
        rows: &mut [Row],
    ) -> Result<()> {
        let ([mut amounts, mut values], dates) = ([[0.0; RUN_DATES]; 2], ..self.run.dates());
        let (amounts, values) =
            amounts.get_mut(dates).zip(values.get_mut(dates)).ok_or(DIVERGENT)?;
        amounts.fill(1.0);
        stream.scale_dates(self.run.portion.first, amounts)?;
        for (source, row) in sources.iter_mut().zip(rows) {
            source.write(self.run.portion.first, values)?;
            if let (Some(&discount), Some(&amount), true) =
                (values.last(), amounts.last(), self.is_latest)
            {
                row.latest = Some(Latest { discount, amount });
            }
            values.iter_mut().zip(&*amounts).for_each(|(value, amount)| *value *= amount);
            self.listed(values, row);
        }
        Ok(())
    }
}

/// Sets one weight of each year, from the values of its monthly dates.
#[inline(never)]
fn sum_years(
    shares: &[f64; DATES],
    years: &[[f64; 12]],
    weights: &mut [Weight],
    set: impl Fn(&mut Weight, f64),
) {
    weights
        .iter_mut()
        .zip(years)
        .for_each(|(weight, year)| set(weight, weighted_sum(shares, year)));
}
