//! The textbook rules that value payments within the year from yearly ones.

use crate::context::ValuationContext;
use crate::contract::Payments;
use crate::error::ensure;
use crate::model::{Lifetime, Walk};
use crate::numeric::{DIVERGENT, MOST_STEPS, exp, is_whole, nearest};
use crate::{
    Amounts, AnnuityMethod, Error, ForceMethod, Frequency, InsuranceMethod, Pattern, Rate, Result,
    Status, Timing, Trigger, Word,
};

/// Gives the expected present value of a stream, for a size of 1, with no approximation.
type Exact = fn(&ValuationContext, &Payments) -> Result<f64>;

/// Whether the basis names a rule for this stream.
#[inline]
pub(crate) fn applies(context: &ValuationContext, payments: &Payments) -> bool {
    let conventions = context.basis.conventions;
    payments.frequency != Frequency::YEARLY
        && match (payments.trigger, conventions.annuity_method) {
            (Trigger::At, _) | (Trigger::While, AnnuityMethod::Exact) => false,
            // Of the three rules only the traditional one changes an annuity-certain (ANN-19).
            (Trigger::While, method) => {
                payments.status != Status::Certain || method == AnnuityMethod::Traditional
            }
            (Trigger::OnExit, _) => conventions.insurance_method != InsuranceMethod::Exact,
        }
}

/// The word that names the rule for this stream.
pub(crate) fn word(payments: &Payments) -> Word {
    if payments.trigger == Trigger::While { Word::AnnuityMethod } else { Word::InsuranceMethod }
}

/// The expected present value of a stream by its rule, for a size of 1.
pub(crate) fn mean(context: &ValuationContext, payments: &Payments, exact: Exact) -> Result<f64> {
    let refuse = |holds, rule| ensure(holds, Error::unsupported(word(payments), rule));
    let in_years = |time: f64| time == f64::INFINITY || is_whole(time - payments.origin);
    refuse(in_years(payments.start()) && in_years(payments.end()), "needs terms of whole years")?;
    let rule = "needs a duration on an anniversary, or a `reserve_interpolation`";
    refuse(in_years(context.now.max(payments.start())) && in_years(context.until), rule)?;
    refuse(context.basis.lapses.is_empty(), "cannot be used with lapses")?;
    refuse(!payments.apportions, "cannot value an apportionable annuity")?;
    let is_yearly =
        payments.amounts.steps == Frequency::YEARLY && !payments.amounts.is_continuous();
    let yearly = Payments { frequency: Frequency::YEARLY, ..*payments };
    match payments.trigger {
        Trigger::While => {
            refuse(is_yearly, "needs amounts that change once a year")?;
            annuity(context, &yearly, payments.frequency, exact)
        }
        _ if is_yearly => Ok(acceleration(context, payments.frequency)? * exact(context, &yearly)?),
        _ => Ok(acceleration(context, payments.frequency)?
            * stepped_insurance(context, &yearly, payments.frequency, exact)?),
    }
}

/// ANN-17 to ANN-20.
fn annuity(
    context: &ValuationContext,
    yearly: &Payments,
    frequency: Frequency,
    exact: Exact,
) -> Result<f64> {
    let method = context.basis.conventions.annuity_method;
    let rate = if method == AnnuityMethod::Udd {
        context.basis.flat_rate(Word::AnnuityMethod)?
    } else {
        Rate::ZERO
    };
    let timing = if frequency == Frequency::Continuous { Timing::Advance } else { yearly.timing };
    let correction = match timing {
        Timing::Advance => -rate.advance_deduction(frequency),
        Timing::Arrears => rate.arrears_addition(frequency),
    };
    let annual = exact(context, &Payments { timing, ..*yearly })?;
    let value =
        rate.annuity_factor(frequency) * annual + correction * fall(context, yearly, exact)?;
    if method != AnnuityMethod::Woolhouse {
        return Ok(value);
    }
    let period = frequency.period();
    let value = value - (1.0 - period * period) / 12.0 * fall_of_slope(context, yearly)?;
    let starts_alive =
        timing == Timing::Advance && yearly.amounts.is_level() && yearly.status.is_mortal();
    let least = match starts_alive {
        true => period * exact(context, &yearly.survival_to(yearly.start().max(context.now)))?,
        false => 0.0,
    };
    let rule = "woolhouse gives {seen}, which is impossible: mortality is too high for it here";
    ensure(value >= least, Error::out_of_range(Word::AnnuityMethod, value, rule)).map(|()| value)
}

/// Each year's amount, times the fall of the pure endowment over that year.
fn fall(context: &ValuationContext, yearly: &Payments, exact: Exact) -> Result<f64> {
    if !yearly.amounts.is_level() {
        let paid = |timing| exact(context, &Payments { timing, ..*yearly });
        return Ok(paid(Timing::Advance)? - paid(Timing::Arrears)?);
    }
    let whole = ValuationContext { until: f64::INFINITY, ..*context };
    let endowment = |time: f64| {
        if time.is_finite() { exact(&whole, &yearly.survival_to(time)) } else { Ok(0.0) }
    };
    let start = yearly.start().max(context.now);
    Ok(endowment(start)? - endowment(yearly.end().min(context.until).max(start))?)
}

/// The same for E·(δ + μ), summed by parts so that the force is needed only where an amount changes.
fn fall_of_slope(context: &ValuationContext, yearly: &Payments) -> Result<f64> {
    let interest = context.basis.flat_rate(Word::AnnuityMethod)?.force();
    let lives = context.lives(yearly)?;
    let mut walk = Walk::new(&lives, yearly.status, context.now, context.alive);
    if let Some(gate) = yearly.gate_after(context.now) {
        walk.pass_gate(gate, yearly.gate_time)?;
    }
    let first = nearest(yearly.start().max(context.now) - yearly.origin);
    let last = nearest(yearly.term.min(context.until - yearly.origin)).max(first);
    let (mut sum, mut previous) = (0.0, 0.0);
    for count in 0..MOST_STEPS {
        let year = first + f64::from(count);
        let time = yearly.origin + year;
        walk.advance(time)?;
        let amount = if year < last { yearly.instalment(1.0, year)?.amount.value() } else { 0.0 };
        let discount = exp(context.log_discount(time)?);
        if amount != previous {
            let force = |life: &Lifetime| match context.basis.conventions.force_method {
                ForceMethod::Exact if !life.is_law(time) => {
                    life.force_by(ForceMethod::LogRates, time)
                }
                method => life.force_by(method, time),
            };
            sum += (amount - previous)
                * discount
                * (interest * walk.holding() + walk.decline(&force)?);
        }
        let is_negligible =
            last.is_infinite() && walk.possible() * discount * amount.abs() < 1e-20 * sum.abs();
        if year >= last || walk.is_over() || is_negligible {
            return Ok(sum);
        }
        previous = amount;
    }
    Err(DIVERGENT)
}

/// What paying a claim before the year's end adds to its value (INS-16, INS-19).
fn acceleration(context: &ValuationContext, frequency: Frequency) -> Result<f64> {
    let rate = context.basis.flat_rate(Word::InsuranceMethod)?;
    match context.basis.conventions.insurance_method {
        InsuranceMethod::Udd => Ok(rate.insurance_factor(frequency)),
        _ => rate.accumulation_factor((1.0 - frequency.period()) / 2.0),
    }
}

/// The year-end value of a pattern that steps within the year (INS-18, INS-20).
fn stepped_insurance(
    context: &ValuationContext,
    yearly: &Payments,
    frequency: Frequency,
    exact: Exact,
) -> Result<f64> {
    let Amounts { steps, cap, growth, .. } = yearly.amounts;
    let increases = yearly.amounts.has_pattern(Pattern::Increasing);
    let is_linear = growth == 0.0 && (increases || yearly.amounts.has_pattern(Pattern::Decreasing));
    let fits = frequency
        .count()
        .is_none_or(|count| count * steps.period() > 0.5 && is_whole(count * steps.period()));
    let rule = "within the year, it values only a pattern whose steps divide the frequency";
    ensure(
        is_linear && fits && (cap.is_infinite() || is_whole(cap)),
        Error::unsupported(Word::InsuranceMethod, rule),
    )?;
    let rate = match context.basis.conventions.insurance_method {
        InsuranceMethod::Udd => context.basis.flat_rate(Word::InsuranceMethod)?,
        _ => Rate::ZERO,
    };
    // 1/d − 1/d(k) and 1/i(k) − 1/i, in forms that hold at zero interest (NUM-2).
    let shortfall = match increases {
        true => rate.arrears_addition(steps) * (1.0 + rate.yearly()),
        false => rate.advance_deduction(steps) * rate.discount_factor(steps.period())?,
    } / rate.insurance_factor(steps);
    let stepped = Payments { amounts: yearly.amounts.with_steps(Frequency::YEARLY), ..*yearly };
    let level = Payments { amounts: Amounts::LEVEL, ..yearly.cut_at(cap) };
    Ok(exact(context, &stepped)? - shortfall * exact(context, &level)?)
}
