//! The textbook rules that value payments within the year from yearly ones.

use crate::contract::Payments;
use crate::direct::{DIVERGENT, Ledger, MOST_STEPS, finite};
use crate::error::ensure;
use crate::lives::{Lifetime, Walk};
use crate::mortality::DeMoivre;
use crate::numeric::{exp, exp_m1, is_whole, nearest};
use crate::scene::Scene;
use crate::{
    Amounts, AnnuityMethod, Basis, Error, ForceMethod, Frequency, InsuranceMethod, Pattern, Policy,
    Rate, Result, Statistic, Status, Timing, Trigger, Word,
};

/// Whether the basis names a rule for this stream.
#[inline]
pub(crate) fn applies(scene: &Scene, payments: &Payments) -> bool {
    let conventions = scene.basis.conventions;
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

pub(crate) fn mean(scene: &Scene, payments: &Payments) -> Result<f64> {
    let refuse = |holds, rule| ensure(holds, Error::unsupported(word(payments), rule));
    let in_years = |time: f64| time == f64::INFINITY || is_whole(time - payments.origin);
    refuse(in_years(payments.start()) && in_years(payments.end()), "needs terms of whole years")?;
    let rule = "needs a duration on an anniversary, or a `reserve_interpolation`";
    refuse(in_years(scene.now.max(payments.start())) && in_years(scene.until), rule)?;
    refuse(scene.basis.lapses.is_empty(), "cannot be used with lapses")?;
    refuse(!payments.apportions, "cannot value an apportionable annuity")?;
    let is_yearly =
        payments.amounts.steps == Frequency::YEARLY && !payments.amounts.is_continuous();
    let yearly = Payments { frequency: Frequency::YEARLY, ..*payments };
    match payments.trigger {
        Trigger::While => {
            refuse(is_yearly, "needs amounts that change once a year")?;
            annuity(scene, &yearly, payments.frequency)
        }
        _ if is_yearly => Ok(acceleration(scene, payments.frequency)? * scene.exact_mean(&yearly)?),
        _ => Ok(acceleration(scene, payments.frequency)?
            * stepped_insurance(scene, &yearly, payments.frequency)?),
    }
}

/// ANN-17 to ANN-20.
fn annuity(scene: &Scene, yearly: &Payments, frequency: Frequency) -> Result<f64> {
    let method = scene.basis.conventions.annuity_method;
    let rate = if method == AnnuityMethod::Udd {
        scene.basis.flat_rate(Word::AnnuityMethod)?
    } else {
        Rate::ZERO
    };
    let timing = if frequency == Frequency::Continuous { Timing::Advance } else { yearly.timing };
    let correction = match timing {
        Timing::Advance => -rate.advance_deduction(frequency),
        Timing::Arrears => rate.arrears_addition(frequency),
    };
    let annual = scene.exact_mean(&Payments { timing, ..*yearly })?;
    let value = rate.annuity_factor(frequency) * annual + correction * fall(scene, yearly)?;
    if method != AnnuityMethod::Woolhouse {
        return Ok(value);
    }
    let period = frequency.period();
    let value = value - (1.0 - period * period) / 12.0 * fall_of_slope(scene, yearly)?;
    let starts_alive =
        timing == Timing::Advance && yearly.amounts.is_level() && yearly.status.is_mortal();
    let least = match starts_alive {
        true => period * scene.exact_mean(&yearly.survival_to(yearly.start().max(scene.now)))?,
        false => 0.0,
    };
    let rule = "woolhouse gives {seen}, which is impossible: mortality is too high for it here";
    ensure(value >= least, Error::out_of_range(Word::AnnuityMethod, value, rule)).map(|()| value)
}

/// Each year's amount, times the fall of the pure endowment over that year.
fn fall(scene: &Scene, yearly: &Payments) -> Result<f64> {
    if !yearly.amounts.is_level() {
        let paid = |timing| scene.exact_mean(&Payments { timing, ..*yearly });
        return Ok(paid(Timing::Advance)? - paid(Timing::Arrears)?);
    }
    let whole = Scene { until: f64::INFINITY, ..*scene };
    let endowment = |time: f64| {
        if time.is_finite() { whole.exact_mean(&yearly.survival_to(time)) } else { Ok(0.0) }
    };
    let start = yearly.start().max(scene.now);
    Ok(endowment(start)? - endowment(yearly.end().min(scene.until).max(start))?)
}

/// The same for E·(δ + μ), summed by parts so that the force is needed only where an amount changes.
fn fall_of_slope(scene: &Scene, yearly: &Payments) -> Result<f64> {
    let interest = scene.basis.flat_rate(Word::AnnuityMethod)?.force();
    let lives = scene.lives(yearly)?;
    let mut walk = Walk::new(&lives, yearly.status, scene.now, scene.alive);
    if let Some(gate) = yearly.gate_after(scene.now) {
        walk.pass_gate(gate, yearly.gate_time)?;
    }
    let first = nearest(yearly.start().max(scene.now) - yearly.origin);
    let last = nearest(yearly.term.min(scene.until - yearly.origin)).max(first);
    let (mut sum, mut previous) = (0.0, 0.0);
    for count in 0..MOST_STEPS {
        let year = first + f64::from(count);
        let time = yearly.origin + year;
        walk.advance(time)?;
        let amount = if year < last { yearly.instalment(1.0, year)?.amount.value() } else { 0.0 };
        let discount = exp(scene.log_discount(time)?);
        if amount != previous {
            let force = |life: &Lifetime| match scene.basis.conventions.force_method {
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
fn acceleration(scene: &Scene, frequency: Frequency) -> Result<f64> {
    let rate = scene.basis.flat_rate(Word::InsuranceMethod)?;
    match scene.basis.conventions.insurance_method {
        InsuranceMethod::Udd => Ok(rate.insurance_factor(frequency)),
        _ => rate.accumulation_factor((1.0 - frequency.period()) / 2.0),
    }
}

/// The variance of a level insurance by the rule of moments (INS-5, INS-17), in a form that does not
/// cancel (NUM-3): that of the accelerated year-end claim, and that of its time within the year.
pub(crate) fn insurance_variance(scene: &Scene) -> Result<f64> {
    let (rate, amount) = (scene.basis.flat_rate(Word::InsuranceMethod)?, scene.contract.amount);
    let frequency = scene.contract.policy.frequency;
    let (gain, spread) = match scene.basis.conventions.insurance_method {
        InsuranceMethod::Udd => {
            let (one_year, claim) = (DeMoivre::new(1.0, 1.0)?, Policy::whole_life(0.0));
            let claim = claim.with_frequency(frequency).with_amount(1.0 + rate.yearly());
            let spread = Basis::new(&one_year, &rate).present_value(&claim, Statistic::Variance)?;
            (rate.advance_deduction(frequency) * rate.nominal_discount(frequency), spread)
        }
        _ => (exp_m1(rate.force() * (1.0 - frequency.period()) / 2.0), 0.0),
    };
    let doubled = rate.at_multiple_of_force(2.0)?;
    let doubled = Basis { discount: Some(&doubled), engine: None, ..*scene.basis };
    let (mut ledger, mut square) = (Ledger::new(*scene)?, 0.0);
    scene.contract.benefits(&mut |payments| {
        let yearly = Payments { frequency: Frequency::YEARLY, ..*payments };
        if payments.trigger == Trigger::OnExit {
            square = amount * amount * Scene { basis: &doubled, ..*scene }.exact_mean(&yearly)?;
            ledger.add(&yearly, amount * gain)?;
        }
        ledger.add(&yearly, amount)
    })?;
    finite(ledger.statistic(Statistic::Variance)? + square * spread)
}

/// The year-end value of a pattern that steps within the year (INS-18, INS-20).
fn stepped_insurance(scene: &Scene, yearly: &Payments, frequency: Frequency) -> Result<f64> {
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
    let rate = match scene.basis.conventions.insurance_method {
        InsuranceMethod::Udd => scene.basis.flat_rate(Word::InsuranceMethod)?,
        _ => Rate::ZERO,
    };
    // 1/d − 1/d(k) and 1/i(k) − 1/i, in forms that hold at zero interest (NUM-2).
    let shortfall = match increases {
        true => rate.arrears_addition(steps) * (1.0 + rate.yearly()),
        false => rate.advance_deduction(steps) * rate.discount_factor(steps.period())?,
    } / rate.insurance_factor(steps);
    let stepped = Payments { amounts: yearly.amounts.with_steps(Frequency::YEARLY), ..*yearly };
    let level = Payments { amounts: Amounts::LEVEL, ..yearly.cut_at(cap) };
    Ok(scene.exact_mean(&stepped)? - shortfall * scene.exact_mean(&level)?)
}
