//! Several causes of exit.

use viager_core::decrements::{self, Form, WithinYear};

use crate::caller::Caller;
use crate::fault::{Refusal, Result, choose, ensure_at_most};
use crate::{viager_code, viager_error};

/// A cause's probability is its exits over the lives at the start, with all causes acting.
pub const VIAGER_FORM_EXPERIMENTAL: u32 = 1;
/// The same, with those who leave by another cause exposed for half the year.
pub const VIAGER_FORM_CORRECTED: u32 = 2;
/// A cause's probability is what it would be if the cause acted alone.
pub const VIAGER_FORM_INDEPENDENT: u32 = 3;
/// Within the year, the forces of the causes keep their proportions.
pub const VIAGER_WITHIN_YEAR_PROPORTIONAL_FORCES: u32 = 1;
/// Within the year, each cause's exits would be uniform if it acted alone.
pub const VIAGER_WITHIN_YEAR_UNIFORM_SINGLY: u32 = 2;
/// The most causes that can be converted together.
pub const VIAGER_MOST_CAUSES: usize = 64;

fn form_of(name: &'static str, code: u32) -> Result<Form> {
    let forms = [
        (VIAGER_FORM_EXPERIMENTAL, Form::Experimental),
        (VIAGER_FORM_CORRECTED, Form::Corrected),
        (VIAGER_FORM_INDEPENDENT, Form::Independent),
    ];
    choose(name, code, &forms)
}

/// Finds a figure for each cause, and hands them to the caller only once all are known.
fn by_cause(
    caller: Caller,
    (name, start, causes): (&'static str, *mut f64, usize),
    find: impl FnOnce(&mut [f64]) -> viager_core::Result<()>,
) -> Result<()> {
    ensure_at_most("causes", causes, VIAGER_MOST_CAUSES)?;
    let (room, mut figures) = (caller.room(name, start, causes)?, [0.0; VIAGER_MOST_CAUSES]);
    find(figures.get_mut(..causes).unwrap_or_default())?;
    room.put_all(figures);
    Ok(())
}

/// The experimental probabilities of a closed group of `lives`, from its exits by each cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_decrements_from_counts(
    lives: f64,
    exits: *const f64,
    causes: usize,
    rates: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let exits = caller.array("exits", exits, causes)?;
        by_cause(caller, ("rates", rates, causes), |rates| {
            decrements::from_counts(lives, exits, rates)
        })
    })
}

/// Restates one year's probabilities from one VIAGER_FORM_ to another, under a VIAGER_WITHIN_YEAR_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_decrements_convert(
    rates: *const f64,
    causes: usize,
    from: u32,
    to: u32,
    within_year: u32,
    converted: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let rules = [
            (VIAGER_WITHIN_YEAR_PROPORTIONAL_FORCES, WithinYear::ProportionalForces),
            (VIAGER_WITHIN_YEAR_UNIFORM_SINGLY, WithinYear::UniformSingly),
        ];
        let (rates, rule) =
            (caller.array("rates", rates, causes)?, choose("within_year", within_year, &rules)?);
        let (from, to) = (form_of("from", from)?, form_of("to", to)?);
        by_cause(caller, ("converted", converted, causes), |converted| {
            decrements::convert(rates, from, to, rule, converted)
        })
    })
}

/// The probability of leaving by any cause, from one year's probabilities in a VIAGER_FORM_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_decrements_leaving(
    rates: *const f64,
    causes: usize,
    form: u32,
    probability: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (rates, form) = (caller.array("rates", rates, causes)?, form_of("form", form)?);
        caller.out("probability", probability)?.put(decrements::leaving_probability(rates, form)?)
    })
}

/// The order under several causes. `rates` has a row of `causes` probabilities, in a VIAGER_FORM_,
/// for each of `years`. `remaining` gets `radix`, and then those who remain after each year.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_decrements_order(
    radix: f64,
    rates: *const f64,
    years: usize,
    causes: usize,
    form: u32,
    remaining: *mut f64,
    capacity: usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (rates, form) =
            (caller.array("rates", rates, years.saturating_mul(causes))?, form_of("form", form)?);
        let remaining = caller.room("remaining", remaining, capacity)?.apart_from(rates)?;
        remaining.ensure_holds(years.saturating_add(1))?;
        if causes == 0 {
            return Err(
                Refusal::out_of_range("causes", 0.0, "must be at least 1, not {seen}").into()
            );
        }
        let rows = || (0..years).filter_map(|year| rates.get(year * causes..)?.get(..causes));
        // The checks come first, so that a failure leaves the caller's array alone.
        decrements::order(radix, [], form, &mut [0.0])?;
        rows().try_for_each(|row| decrements::staying_probability(row, form).map(drop))?;
        Ok(decrements::order(
            radix,
            rows(),
            form,
            remaining.into_slice().get_mut(..years + 1).unwrap_or_default(),
        )?)
    })
}

/// Those who are alive but have left an order, such as invalids: all lives less the order, age by age.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_decrements_complement(
    all_lives: *const f64,
    order: *const f64,
    count: usize,
    others: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (all_lives, order) =
            (caller.array("all_lives", all_lives, count)?, caller.array("order", order, count)?);
        let others =
            caller.room("others", others, count)?.apart_from(all_lives)?.apart_from(order)?;
        let mut ages = all_lives.iter().zip(order);
        ages.try_for_each(|(&all, &kept)| decrements::complement(&[all], &[kept], &mut [0.0]))?;
        Ok(decrements::complement(all_lives, order, others.into_slice())?)
    })
}
