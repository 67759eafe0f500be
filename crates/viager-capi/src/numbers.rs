//! Small calculations that need no basis.

use viager_core::Total;
use viager_core::calendar::{self, AgeRule, Date, DayCount};
use viager_core::principles::Moments;

use crate::caller::Caller;
use crate::fault::{Result, decode};
use crate::{setting, viager_code, viager_error};

/// Rounds as a decimal calculator would, by a VIAGER_ROUNDING_: 2.675 goes half up to 2.68.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_round(
    figure: f64,
    digits: i32,
    rounding: u32,
    rounded: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        caller
            .out("rounded", rounded)?
            .put(setting::rounding(digits.into(), rounding)?.apply(figure)?)
    })
}

/// The exact sum of an array, rounded once. It has the same bits in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_total(
    terms: *const f64,
    count: usize,
    total: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let sum: Total = caller.array("terms", terms, count)?.iter().copied().collect();
        caller.out("total", total)?.put(sum.get()?)
    })
}

fn date(digits: u32) -> Result<Date> {
    Ok(Date::new((digits / 10_000) as i32, digits / 100 % 100, digits % 100)?)
}

/// The years from one date to a later one, both as yyyymmdd, by a VIAGER_AGE_RULE_ and a
/// VIAGER_DAY_COUNT_: an age, or with the exact rule a duration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_years(
    from: u32,
    to: u32,
    age_rule: u32,
    day_count: u32,
    years: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let rule = decode("age_rule", age_rule, AgeRule::from_code)?;
        let day_count = decode("day_count", day_count, DayCount::from_code)?;
        caller.out("years", years)?.put(calendar::age(date(from)?, date(to)?, rule, day_count)?)
    })
}

/// The total premium with which a mixed portfolio meets its claims with this probability, by the
/// normal approximation, and the share by which it exceeds their mean. Each of `kinds` of
/// independent contract has a count, and the mean and variance of one present value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_portfolio_premium(
    counts: *const f64,
    means: *const f64,
    variances: *const f64,
    kinds: usize,
    probability: f64,
    premium: *mut f64,
    loading: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (premium, loading) = (caller.out("premium", premium)?, caller.out("loading", loading)?);
        let (means, variances) =
            (caller.array("means", means, kinds)?, caller.array("variances", variances, kinds)?);
        let moments =
            means.iter().zip(variances).map(|(&mean, &variance)| Moments { mean, variance });
        let all = Moments::of_portfolio(
            caller.array("counts", counts, kinds)?.iter().copied().zip(moments),
        )?;
        let (total, share) =
            (all.percentile_premium(1.0, probability)?, all.relative_loading(1.0, probability)?);
        premium.put(total)?;
        loading.put(share)
    })
}
