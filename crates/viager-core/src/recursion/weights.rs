//! Folding: all that a stream pays in a span, as three weights.

use super::discounts::Discounts;
use super::runs::{RUN_DATES, Run, Runs};
use super::schedule::{DATES, Kind};
use super::shares::{Shares, weighted_sum};
use super::stream::{Latest, Stream, Variation};
use super::timeline::{Borders, SPANS};
use crate::contract::Due;
use crate::discount::Discount;
use crate::numeric::quadrature::nodes;
use crate::numeric::{DIVERGENT, earlier, time_tolerance};
use crate::{Result, Trigger};

/// A number for each span of a block.
pub(super) type Row = [f64; SPANS];

/// What a stream's payments in each span are worth on one discount, for the numbers of the span's
/// [`Course`](super::span::Course). They are the sums over its dates of [`Shares`] times values.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub(super) level: Row,
    pub(super) end: Row,
    pub(super) bend: Row,
    pub(super) latest: Latest,
}

/// The weights of a stream in one block, on each of up to `N` discounts.
pub(super) struct Weights<const N: usize> {
    /// The spans from the first in which anything is paid to the last.
    pub(super) first: usize,
    pub(super) end: usize,
    pub(super) rows: [Rows; N],
    /// Whether two lives are followed. Otherwise no course bends, and those weights need not be found.
    has_bends: bool,
    shares: Shares,
}

impl<const N: usize> Weights<N> {
    #[inline(always)]
    pub(super) const fn new(has_bends: bool) -> Self {
        let (row, latest) = ([0.0; SPANS], Latest { discount: 0.0, amount: 0.0 });
        let rows = [Rows { level: row, end: row, bend: row, latest }; N];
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
        if kind == Kind::Continuous {
            return self.fold_instants(stream, borders.times, now, discounts);
        }
        let has_amounts = stream.variation == Variation::ByDate;
        let mut runs = Runs::new(
            &stream.schedule,
            borders,
            now,
            if has_amounts { RUN_DATES } else { usize::MAX },
        );
        let mut sources = heapless::Vec::<_, N>::new();
        while let Some(run) = runs.next() {
            if sources.is_empty() {
                (self.first, self.end) = (run.span, run.span);
                for discount in discounts {
                    sources.push(Discounts::new(*discount, now, &stream.schedule)).ok();
                }
            }
            for rows in self.rows.iter_mut().take(sources.len()) {
                (self.end..run.span).for_each(|idle| rows.set(idle, [0.0; 3]));
            }
            self.end = run.span + run.spans;
            self.shares.set(kind, &run.portion);
            let fold = Fold {
                run: &run,
                shares: &self.shares,
                has_ends: kind != Kind::Claims,
                has_bends: self.has_bends,
            };
            if has_amounts {
                fold.with_amounts(stream, &mut sources, &mut self.rows)?;
                continue;
            }
            for (source, rows) in sources.iter_mut().zip(&mut self.rows) {
                let discount = match source.listed(run.portion.first, run.dates()) {
                    Some(factors) => fold.listed(factors, rows),
                    None => fold.unlisted(source, rows)?,
                };
                rows.latest = Latest { discount, amount: 1.0 };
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
            for (discount, rows) in discounts.iter().zip(&mut self.rows) {
                let weights = of_instants(stream, span, (now, *discount), &mut rows.latest)?;
                rows.set(self.end, weights);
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
    latest: &mut Latest,
) -> Result<[f64; 3]> {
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
            *latest = Latest { discount, amount };
        }
        from = to;
    }
    Ok(match payments.trigger {
        Trigger::OnExit => [plain / length, 0.0, (plain - 2.0 * linear) / length],
        _ => [plain - linear, linear, square - linear],
    })
}

impl Rows {
    #[inline(always)]
    fn set(&mut self, span: usize, weights: [f64; 3]) {
        if let (Some(level), Some(end), Some(bend)) =
            (self.level.get_mut(span), self.end.get_mut(span), self.bend.get_mut(span))
        {
            [*level, *end, *bend] = weights;
        }
    }
}

/// The folding of one run.
#[derive(Clone, Copy)]
struct Fold<'f> {
    run: &'f Run,
    shares: &'f Shares,
    has_ends: bool,
    has_bends: bool,
}

impl Fold<'_> {
    /// From the value of each date of the run. Gives the last of those.
    #[inline(always)]
    fn listed(self, values: &[f64], rows: &mut Rows) -> f64 {
        let Shares { level, end, bend } = self.shares;
        if let ([value], 1) = (values, self.run.spans) {
            rows.set(self.run.span, [level[0] * value, end[0] * value, bend[0] * value]);
            return *value;
        }
        sum_row(self.run, level, values, &mut rows.level);
        if self.has_ends {
            sum_row(self.run, end, values, &mut rows.end);
        }
        if self.has_bends {
            sum_row(self.run, bend, values, &mut rows.bend);
        }
        values.last().copied().unwrap_or(0.0)
    }

    /// From factors that are worked out for each span. Gives the last.
    #[inline(never)]
    fn unlisted(self, source: &mut Discounts, rows: &mut Rows) -> Result<f64> {
        let (Run { span, spans, stride, portion }, Shares { level, end, bend }) =
            (*self.run, self.shares);
        let mut factors = [0.0; DATES];
        let factors = factors.get_mut(..portion.count).ok_or(DIVERGENT)?;
        let weights = |factors: &[f64]| {
            [weighted_sum(level, factors), weighted_sum(end, factors), weighted_sum(bend, factors)]
        };
        let (mut date, stride, mut scale) = (portion.first, stride as u32 as f64, 1.0);
        if let Discounts::Flat(flat) = source {
            flat.fill(1.0, factors);
            let [level, end, bend] = weights(factors);
            for span in span..span + spans {
                scale = flat.factor(date);
                rows.set(span, [level * scale, end * scale, bend * scale]);
                date += stride;
            }
        } else {
            for span in span..span + spans {
                source.write(date, factors)?;
                rows.set(span, weights(factors));
                date += stride;
            }
        }
        Ok(factors.last().map_or(0.0, |last| last * scale))
    }

    /// Where each date has an amount of its own.
    #[inline(never)]
    fn with_amounts(
        self,
        stream: &Stream,
        sources: &mut [Discounts],
        all: &mut [Rows],
    ) -> Result<()> {
        let (mut amounts, mut values, first) =
            ([1.0; RUN_DATES], [0.0; RUN_DATES], self.run.portion.first);
        let dates = ..self.run.dates();
        let (amounts, values) =
            amounts.get_mut(dates).zip(values.get_mut(dates)).ok_or(DIVERGENT)?;
        stream.scale_dates(first, amounts)?;
        for (source, rows) in sources.iter_mut().zip(all) {
            source.write(first, values)?;
            let last = |numbers: &[f64]| numbers.last().copied().unwrap_or(0.0);
            rows.latest = Latest { discount: last(values), amount: last(amounts) };
            values.iter_mut().zip(&*amounts).for_each(|(value, amount)| *value *= amount);
            self.listed(values, rows);
        }
        Ok(())
    }
}

/// One weight of each span of a run, from the value of each of its dates.
#[inline(never)]
fn sum_row(run: &Run, shares: &[f64; DATES], values: &[f64], row: &mut Row) {
    let weights = row.get_mut(run.span..).unwrap_or_default();
    match (run.portion.count, run.stride) {
        (1, 1) => {
            weights.iter_mut().zip(values).for_each(|(weight, value)| *weight = shares[0] * value)
        }
        // A known count lets the compiler unroll the sum.
        (12, 12) => {
            for (weight, year) in weights.iter_mut().zip(values.as_chunks::<12>().0) {
                *weight = weighted_sum(shares, year);
            }
        }
        (count, stride) => {
            for (weight, span) in weights.iter_mut().zip(0..run.spans) {
                let own = values.get(span * stride..).and_then(|later| later.get(..count));
                *weight = weighted_sum(shares, own.unwrap_or_default());
            }
        }
    }
}
