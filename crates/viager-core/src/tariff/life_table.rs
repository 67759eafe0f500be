//! The life table of a mortality, with its commutation columns.

use super::commutation::{Commutation, difference};
use crate::context::ValuationContext;
use crate::contract::{Contract, Payments};
use crate::error::ensure;
use crate::model::Lifetime;
use crate::mortality::{Closure, Table};
use crate::numeric::{LONGEST, Pair, finite, floor, rounded};
use crate::words::named;
use crate::{
    Amounts, Basis, Error, ErrorKind, Frequency, Life, Pattern, Policy, Result, Rounding, Status,
    Trigger, Word,
};

named! {
    /// Which figures the next ones are made from, in a table that is rounded.
    pub enum Carry {
        /// The exact figures.
        Exact = 1 "exact",
        /// The figures as printed.
        Rounded = 2 "rounded",
    }
}

/// How a life table is rounded. The default is not at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Printing {
    /// Rounds the survivors. The rates and the columns then follow from those.
    pub round_lx: Option<Rounding>,
    /// Which survivors the next age's come from. The default is the exact ones.
    pub lx_from: Carry,
    /// Rounds the commutation columns.
    pub round_columns: Option<Rounding>,
    /// Which terms N, S, M and R add up. The default is the rounded ones.
    pub sums_from: Carry,
}

impl Default for Printing {
    fn default() -> Self {
        Self {
            round_lx: None,
            lx_from: Carry::Exact,
            round_columns: None,
            sums_from: Carry::Rounded,
        }
    }
}

/// One age of a life table.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TableRow {
    /// x.
    pub age: u16,
    /// q_x.
    pub death_rate: f64,
    /// l_x.
    pub survivors: f64,
    /// d_x.
    pub deaths: f64,
    /// The complete expectation of life, unless the mortality stops short of the end of life.
    pub expectation: Option<f64>,
    /// The commutation values, if the basis has an interest.
    pub commutation: Option<Commutation>,
}

impl Basis<'_> {
    /// The youngest whole age at which there is a rate for lives like this one.
    pub fn first_age(&self, life: &Life) -> Result<u16> {
        let mortality = self.mortality_of(false)?;
        let admits = |age: u16| {
            Lifetime::new(
                mortality,
                &Life { age: age.into(), ..*life },
                self.conventions.fractional,
                false,
            )?
            .admit(0.0)
        };
        let first = mortality.outline().first_age;
        (0..LONGEST as u16)
            .find(|&age| admits(age).is_ok())
            .map_or_else(|| admits(first).map(|()| first), Ok)
    }

    /// Like [`life_table`](Self::life_table), but with every figure of a table that was given no
    /// closure.
    #[doc(hidden)]
    pub fn closed_life_table<'r>(
        &self,
        life: &Life,
        printing: &Printing,
        rows: &'r mut [TableRow],
    ) -> Result<&'r mut [TableRow]> {
        let policy = Policy::life(0.0).with_life(*life);
        let contract = Contract::of_lives(&policy)?;
        ensure(
            life.age == floor(life.age),
            Error::out_of_range(Word::Age, life.age, "must be whole, not {seen}"),
        )?;
        let rows = self.survivors(life, printing, rows)?;
        let lived = self.undiscounted()?;
        let (context, mut later) = (ValuationContext::new(&lived, &contract), None);
        let years = rows.len();
        for (year, row) in (0..years).zip(rows.iter_mut()).rev() {
            let in_year = if printing.round_lx.is_some() {
                self.years_lived(row)?
            } else {
                known(lifetime(&context, year as f64, 1.0))?.unwrap_or(0.0)
            };
            if year + 1 == years {
                later = if row.death_rate == 1.0 {
                    Some(0.0)
                } else {
                    known(lifetime(&context, years as f64, f64::INFINITY))?
                };
            }
            later = later.map(|later| in_year + (1.0 - row.death_rate) * later);
            row.expectation = later;
        }
        if self.discount.is_some() {
            commute(
                &ValuationContext::new(&Basis { lapses: &[], ..*self }, &contract),
                printing,
                rows,
            )?;
        }
        Ok(rows)
    }

    fn survivors<'r>(
        &self,
        life: &Life,
        printing: &Printing,
        rows: &'r mut [TableRow],
    ) -> Result<&'r mut [TableRow]> {
        let radix = self.conventions.radix;
        ensure(
            radix > 0.0 && radix.is_finite(),
            Error::out_of_range(Word::Radix, radix, "must be above 0, not {seen}"),
        )?;
        let lifetime =
            Lifetime::new(self.mortality_of(false)?, life, self.conventions.fractional, false)?;
        lifetime.admit(0.0)?;
        let (mut exact, mut survivors, mut count) = (radix, rounded(printing.round_lx, radix)?, 0);
        for (row, age) in rows.iter_mut().zip(life.age as u16..LONGEST as u16) {
            let Some(step) = known(lifetime.step(count as f64, 1.0))?.filter(|_| survivors > 0.0)
            else {
                break;
            };
            exact =
                step.survivors(if printing.lx_from == Carry::Exact { exact } else { survivors });
            let next = rounded(printing.round_lx, exact)?;
            let deaths = printing
                .round_lx
                .map_or(Ok(survivors * step.leave), |_| difference(survivors, next))?;
            let death_rate =
                if printing.round_lx.is_some() { deaths / survivors } else { step.leave };
            *row = TableRow {
                age,
                death_rate,
                survivors,
                deaths,
                expectation: None,
                commutation: None,
            };
            (survivors, count) = (if death_rate == 1.0 { 0.0 } else { next }, count + 1);
            if survivors == 0.0 {
                break;
            }
        }
        let rule = "the rounded survivors have not reached 0 by age {seen}";
        let is_cut_short = printing.round_lx.is_some() && survivors > 0.0;
        ensure(!is_cut_short, Error::out_of_range(Word::RoundLx, life.age + count as f64, rule))?;
        Ok(rows.get_mut(..count).unwrap_or_default())
    }

    /// The mean time lived in the year of a row whose rate is its own, and not the mortality's.
    fn years_lived(&self, row: &TableRow) -> Result<f64> {
        let (table, policy) =
            (Table::new(0, [row.death_rate], Closure::Refuse)?, Policy::life(0.0));
        let basis =
            Basis::of_mortality(&table).with_conventions(self.conventions).undiscounted()?;
        lifetime(&ValuationContext::new(&basis, &Contract::of_lives(&policy)?), 0.0, 1.0)
    }
}

/// `None` where the data stop.
fn known<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NoData => Ok(None),
        other => other.map(Some),
    }
}

/// The mean time lived in `term` years by a life alive at `now`, on a basis with no interest.
fn lifetime(context: &ValuationContext, now: f64, term: f64) -> Result<f64> {
    let lived = Payments {
        frequency: Frequency::Continuous,
        ..Payments::new(Trigger::While, Status::First, now, term)
    };
    ValuationContext { now, ..*context }.summed(&lived)
}

fn commute(context: &ValuationContext, printing: &Printing, rows: &mut [TableRow]) -> Result<()> {
    let (rate, now) = (context.basis.flat_rate(Word::Interest)?, rows.len() as f64);
    let round = |figure: f64| rounded(printing.round_columns, finite(figure)?);
    let carried =
        |figure: f64| if printing.sums_from == Carry::Rounded { round(figure) } else { Ok(figure) };
    let Some(last) = rows.last() else { return Ok(()) };
    // The four sums at the age after the last row (COM-4).
    let beyond =
        carried((last.survivors - last.deaths) * rate.discount_factor(f64::from(last.age) + 1.0)?)?;
    let rest = |trigger, pattern| match beyond == 0.0 {
        true => Ok(Some(Pair::ZERO)),
        false => {
            let stream = Payments {
                amounts: Amounts::pattern(pattern),
                ..Payments::new(trigger, Status::First, now, f64::INFINITY)
            };
            Ok(known(ValuationContext { now, ..*context }.summed(&stream))?
                .map(|value| Pair::of(beyond * value)))
        }
    };
    let mut annuities =
        (rest(Trigger::While, Pattern::Level)?, rest(Trigger::While, Pattern::Increasing)?);
    let mut claims =
        (rest(Trigger::OnExit, Pattern::Level)?, rest(Trigger::OnExit, Pattern::Increasing)?);
    let add = |(sum, sum_of_sums): &mut (Option<Pair>, Option<Pair>), term: f64| {
        let term = carried(term)?;
        *sum = sum.map(|sum| sum + term);
        let term = sum.map(|sum| carried(sum.value())).transpose()?;
        *sum_of_sums = sum_of_sums.zip(term).map(|(sum, term)| sum + term);
        let printed = |sum: &Option<Pair>| sum.map(|sum| round(sum.value())).transpose();
        Ok::<_, Error>((printed(sum)?, printed(sum_of_sums)?))
    };
    for row in rows.iter_mut().rev() {
        let age = f64::from(row.age);
        let (d, c) = (
            row.survivors * rate.discount_factor(age)?,
            row.deaths * rate.discount_factor(age + 1.0)?,
        );
        let ((n, s), (m, r)) = (add(&mut annuities, d)?, add(&mut claims, c)?);
        row.commutation = Some(Commutation { d: round(d)?, n, s, c: round(c)?, m, r });
    }
    Ok(())
}
