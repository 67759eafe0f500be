//! Valuation from commutation columns that are taken as given.

use super::approximation;
use super::commutation::{Commutation, PrintedRows, difference};
use crate::basis::Lookup;
use crate::context::ValuationContext;
use crate::contract::Payments;
use crate::error::ensure;
use crate::mortality::model::{before_the_start, nobody_alive};
use crate::numeric::{LONGEST, entry_at, is_whole, nearest};
use crate::{
    Basis, Error, ErrorKind, Frequency, Life, Pattern, Per, Rate, Result, Role, Status, Timing,
    Trigger, Word,
};

/// Commutation columns that are used as given, even where they disagree slightly with each other.
///
/// They value yearly payments on one life at whole ages (COM-4), and instalments by a named
/// method. Anything else is refused by name: no figure ever comes from an exact engine instead.
///
/// ```
/// use viager_core::{Commutation, Policy, PrintedColumns};
///
/// let age = |d, n, c, m| Commutation { d, n: Some(n), c, m: Some(m), ..Default::default() };
/// let columns = PrintedColumns::new(98, [age(10.0, 14.0, 5.5, 9.3), age(4.0, 4.0, 3.8, 3.8)], None)?;
/// assert_eq!(columns.basis().expected_value(&Policy::annuity(98.0))?, 1.4);
/// assert!(columns.basis().expected_value(&Policy::annuity(98.5)).is_err());
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PrintedColumns<S> {
    first_age: u16,
    rows: S,
    rate: Option<Rate>,
}

/// The place where printed columns are furthest from the identities between them (COM-3).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Disagreement {
    /// The age.
    pub age: u16,
    /// The identity that fails, such as `Nx - N(x+1) = Dx`.
    pub identity: &'static str,
    /// Its left side, less its right.
    pub gap: f64,
}

impl<S: AsRef<[Commutation]> + Sync> PrintedColumns<S> {
    /// Columns with a row for each age from `first_age`. Only guarantees and the methods `udd` and
    /// `accelerated` need the `rate` that they were made with.
    pub fn new(first_age: u16, rows: S, rate: Option<Rate>) -> Result<Self> {
        let ages = rows.as_ref().len() as f64;
        let rule = "must have from 1 to 1000 ages, not {seen}";
        ensure(
            ages > 0.0 && f64::from(first_age) + ages <= LONGEST,
            Error::out_of_range(Word::PrintedColumns, ages, rule),
        )?;
        for (row, age) in rows.as_ref().iter().zip(first_age..u16::MAX) {
            for figure in
                [Some(row.d), Some(row.c), row.n, row.s, row.m, row.r].into_iter().flatten()
            {
                let rule = "holds {seen} at age {limit}, where a figure of 0 or more belongs";
                let refusal =
                    Error::out_of_range(Word::PrintedColumns, figure, rule).with_limit(age.into());
                ensure(figure >= 0.0 && figure.is_finite(), refusal)?;
            }
        }
        Ok(Self { first_age, rows, rate })
    }

    /// The basis that values from these columns and nothing else.
    pub fn basis(&self) -> Basis<'_> {
        let discount = self.rate.as_ref().map(|rate| rate as _);
        Basis { lookup: Some(Lookup::Printed(self.view())), discount, ..Basis::EMPTY }
    }

    /// The worst disagreement between the columns, if it is more than their rounding explains.
    pub fn disagreement(&self) -> Option<Disagreement> {
        self.view().disagreement(self.rate)
    }

    fn view(&self) -> PrintedRows<'_> {
        PrintedRows { first_age: self.first_age, rows: self.rows.as_ref() }
    }
}

const NOBODY: Commutation =
    Commutation { d: 0.0, n: Some(0.0), s: Some(0.0), c: 0.0, m: Some(0.0), r: Some(0.0) };

impl PrintedRows<'_> {
    /// The row of an age, which must be whole.
    pub(crate) fn at(&self, age: f64) -> Result<Commutation> {
        ensure(is_whole(age), Error::out_of_range(Word::Age, age, "must be whole, not {seen}"))?;
        self.row(nearest(age))
    }

    /// The expected present value of a stream, for a size of 1.
    pub(crate) fn mean(&self, context: &ValuationContext, payments: &Payments) -> Result<f64> {
        if payments.status == Status::Certain {
            let certain = Payments { gate: None, ..*payments };
            let Some(status) = payments.gate_after(context.now) else {
                return context.summed(&certain);
            };
            let gate = Payments { status, gate: None, ..payments.survival_to(payments.gate_time) };
            return Ok(self.mean(context, &gate)?
                * ValuationContext { now: payments.gate_time, ..*context }.summed(&certain)?);
        }
        refuse_the_inexpressible(context, payments)?;
        let life = &context.contract.policy.first;
        let age = |time: f64| nearest(life.age + life.age_shift + time);
        if !Status::First.holds(context.alive) {
            return Ok(0.0);
        }
        let alive = self.row(age(context.now))?.d;
        ensure(alive > 0.0, nobody_alive(age(context.now), self.end_of_life()))?;
        if payments.trigger == Trigger::At {
            let amount = f64::from(payments.matures_within(context.now, context.until))
                * payments.maturity()?.amount.value();
            return Ok(amount * self.row(age(payments.end()))?.d / alive);
        }
        let (start, end) = (payments.start().max(context.now), payments.end().min(context.until));
        let late =
            f64::from(payments.trigger == Trigger::While && payments.timing == Timing::Arrears);
        Ok(self.sum(
            payments,
            age(start) + late,
            age(end.max(start)) + late,
            nearest(start - payments.origin),
        )? / alive)
    }

    /// COM-4, from one age to another, where `elapsed` years of cover lie before the first.
    fn sum(&self, payments: &Payments, from: f64, to: f64, elapsed: f64) -> Result<f64> {
        let pick = |row: Commutation| {
            if payments.trigger == Trigger::While { (row.n, row.s) } else { (row.m, row.r) }
        };
        let ((first, first_sum), (last, last_sum)) = (pick(self.row(from)?), pick(self.row(to)?));
        let lacking =
            Error::new(ErrorKind::NoData, "lacks the column Nx or Mx").about(Word::PrintedColumns);
        let (first, last) = first.zip(last).ok_or(lacking)?;
        let level = difference(first, last)?;
        if payments.amounts.is_level() {
            return Ok(level);
        }
        let (first_sum, last_sum) = first_sum
            .zip(last_sum)
            .ok_or(Error::unsupported(Word::Pattern, "needs the columns Sx and Rx"))?;
        let cut_off = if last == 0.0 { 0.0 } else { (to - from) * last };
        let increasing = difference(first_sum, last_sum + cut_off)? + elapsed * level;
        let is_increasing = payments.amounts.has_pattern(Pattern::Increasing);
        Ok(if is_increasing { increasing } else { (payments.full_term + 1.0) * level - increasing })
    }

    fn row(&self, age: f64) -> Result<Commutation> {
        ensure(age >= f64::from(self.first_age), before_the_start(age, f64::from(self.first_age)))?;
        // The columns are complete if their last N is the last D and little else.
        let is_complete = || {
            self.rows
                .last()
                .is_some_and(|last| last.n.is_some_and(|n| n <= 1.000_001 * last.d + self.unit()))
        };
        let rule = "the result needs age {seen}, and the columns stop at {limit}";
        let last_age = f64::from(self.first_age) + self.rows.len() as f64 - 1.0;
        let lacking = Error::new(ErrorKind::NoData, rule)
            .about(Word::PrintedColumns)
            .having_seen(age)
            .with_limit(last_age);
        entry_at(self.rows, age - f64::from(self.first_age))
            .or_else(|| (age.is_infinite() || is_complete()).then_some(NOBODY))
            .ok_or(lacking)
    }

    fn end_of_life(&self) -> f64 {
        f64::from(self.first_age) + self.rows.iter().take_while(|row| row.d > 0.0).count() as f64
    }

    /// The last decimal place that D is printed to.
    fn unit(&self) -> f64 {
        let is_unit = |scale: &f64| {
            self.rows.iter().all(|row| (row.d * scale - nearest(row.d * scale)).abs() < 1e-4)
        };
        [1.0, 1e1, 1e2, 1e3, 1e4, 1e5].into_iter().find(is_unit).map_or(1e-6, |scale| 1.0 / scale)
    }

    fn disagreement(&self, rate: Option<Rate>) -> Option<Disagreement> {
        let pairs = || self.rows.iter().zip(self.rows.iter().skip(1));
        let implied = || {
            pairs().map(|(row, next)| row.c + next.d).sum::<f64>()
                / pairs().map(|(row, _)| row.d).sum::<f64>()
        };
        let discount = rate.map_or_else(implied, |rate| 1.0 / (1.0 + rate.yearly()));
        let (unit, mut worst) = (self.unit(), (1.0, None));
        for ((row, next), age) in pairs().zip(self.first_age..u16::MAX) {
            let fall = |own: Option<f64>, later: Option<f64>, term: Option<f64>| {
                Some((own? - later? - term?, own?))
            };
            let identities = [
                ("Nx - N(x+1) = Dx", fall(row.n, next.n, Some(row.d))),
                ("Mx - M(x+1) = Cx", fall(row.m, next.m, Some(row.c))),
                ("Sx - S(x+1) = Nx", fall(row.s, next.s, row.n)),
                ("Rx - R(x+1) = Mx", fall(row.r, next.r, row.m)),
                ("v Dx - D(x+1) = Cx", fall(Some(discount * row.d), Some(next.d), Some(row.c))),
            ];
            for (identity, (gap, size)) in
                identities.into_iter().filter_map(|(identity, fall)| Some((identity, fall?)))
            {
                let excess = gap.abs() / (3.0 * unit + 2e-5 * size);
                if excess > worst.0 {
                    worst = (excess, Some(Disagreement { age, identity, gap }));
                }
            }
        }
        worst.1
    }
}

fn refuse_the_inexpressible(context: &ValuationContext, payments: &Payments) -> Result<()> {
    let refuse = |holds, word, rule| ensure(holds, Error::unsupported(word, rule));
    let never =
        |holds, word| refuse(holds, word, "cannot be valued from printed or rounded columns");
    let whole = |time: f64, word| {
        refuse(
            time.is_infinite() || is_whole(time),
            word,
            "must be whole years on printed or rounded columns",
        )
    };
    let (basis, life, amounts) = (context.basis, &context.contract.policy.first, &payments.amounts);
    never(payments.lives() == [true, false], Word::Age2)?;
    never(!payments.apportions, Word::Apportionable)?;
    never(payments.cause.is_none(), Word::Cause)?;
    never(basis.lapses.is_empty(), Word::Lapses)?;
    never(!context.has_own_mortality(payments), Word::DeathMortality)?;
    never(matches!(basis.in_payout, [None, _]), Word::PayoutMortality)?;
    let Life { rating, qx_factor, added_force, .. } = *life;
    never(rating == 1.0, Word::Rating)?;
    never(qx_factor == 1.0, Word::QxFactor)?;
    never(added_force == 0.0, Word::AddedForce)?;
    let (growth, list) = match (payments.role, payments.per) {
        (_, Per::Premium) => (Word::PremiumGrowth, Word::PremiumWeights),
        (Role::Expense, Per::Policy) => (Word::ExpenseInflation, Word::Amounts),
        _ => (Word::Growth, Word::Amounts),
    };
    never(amounts.growth == 0.0, growth)?;
    never(amounts.steps == Frequency::YEARLY, Word::Steps)?;
    never(amounts.cap.is_infinite(), Word::Cap)?;
    never(matches!(amounts.shape, crate::contract::Shape::Pattern(_)), list)?;
    let rule = "must name an approximation, as printed or rounded columns are yearly";
    refuse(
        payments.trigger == Trigger::At || payments.frequency == Frequency::YEARLY,
        approximation::word(payments),
        rule,
    )?;
    whole(life.age + life.age_shift, Word::Age)?;
    whole(payments.start(), Word::Deferral)?;
    whole(payments.end(), Word::Term)?;
    let rule = "must be whole years on printed or rounded columns, unless `reserve_interpolation` is linear";
    refuse(
        is_whole(context.now) && (context.until.is_infinite() || is_whole(context.until)),
        Word::Duration,
        rule,
    )
}
