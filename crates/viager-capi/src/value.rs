//! One policy: its figures and its cash flows.

use viager_core::{Appraisal, Basis, Figure, Policy, PolicyYear, PremiumKind};

use crate::caller::{Caller, Out, Room};
use crate::fault::{Result, UNSET, decode};
use crate::request::{frequency_of, of_policy, with_request};
use crate::source::Purpose;
use crate::{viager_basis, viager_code, viager_error, viager_request, viager_valuation};

/// A payment that may be made.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct viager_flow {
    /// A VIAGER_FLOW_KIND_: what it is for.
    pub kind: u32,
    /// The period that it falls in, from 0 at the valuation date.
    pub period: u32,
    /// Years from the valuation date.
    pub time: f64,
    /// The probability that it is paid.
    pub probability: f64,
    /// What is then paid.
    pub amount: f64,
    /// The value at the valuation date of 1 at that time.
    pub discount: f64,
    /// What it adds to the reserve: the product of those three, and negative for a premium.
    pub present_value: f64,
}

/// A policy on an anniversary, and in the year that then starts. A figure that is not known is
/// VIAGER_UNSET.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct viager_year {
    /// The years since issue.
    pub duration: f64,
    /// The first life's age.
    pub age: f64,
    /// The premiums of the year.
    pub premium: f64,
    /// What a death at the start of the year pays. It is not known where it depends on the cause.
    pub death_benefit: f64,
    /// The reserve.
    pub reserve: f64,
    /// The surrender value. It is known if the basis has the word `surrender`.
    pub surrender_value: f64,
    /// The amount of paid-up cover that this buys.
    pub paid_up_amount: f64,
}

/// The most years that an illustration can have.
pub const VIAGER_MOST_YEARS: usize = 128;

/// Calls `then` with the basis and the policy of a call, which must be in force.
fn with_policy(
    caller: Caller,
    basis: *const viager_basis,
    request: *const viager_request,
    body: &mut dyn FnMut(&Basis, &Policy) -> Result<()>,
) -> Result<()> {
    let basis = caller.object("basis", basis)?;
    with_request(caller, (basis, request), of_policy, None, &mut |group, request| {
        group.with_policy(request, body)
    })
}

/// The same with the policy's appraisal. That is large, and so is used where it lies.
fn with_appraisal(
    caller: Caller,
    basis: *const viager_basis,
    request: *const viager_request,
    body: &mut dyn FnMut(&Appraisal) -> Result<()>,
) -> Result<()> {
    with_policy(caller, basis, request, &mut |basis, policy| {
        body(basis.appraise(policy).as_ref().map_err(|error| *error)?)
    })
}

/// Counts a series, and then writes it if there is room. With no room at all, only counts it.
fn write_series<T: Copy>(
    room: &Room<T>,
    count: Out<usize>,
    series: impl Fn(&mut dyn FnMut(T)) -> viager_core::Result<()>,
) -> Result<()> {
    let mut length = 0_usize;
    series(&mut |_| length = length.saturating_add(1))?;
    if !room.is_empty() {
        room.ensure_holds(length)?;
        let mut places = 0..length;
        series(&mut |item| places.next().into_iter().for_each(|place| room.put(place, item)))?;
    }
    count.put(length)
}

/// Answers the request's `quantity`: a probability, an expectation, an annuity, an insurance, a
/// rate, a commutation value, or any statistic of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_calc(
    basis: *const viager_basis,
    request: *const viager_request,
    value: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (source, value) = (caller.object("basis", basis)?, caller.out("value", value)?);
        with_request(caller, (source, request), |_| true, None, &mut |group, request| {
            group.with_basis(Purpose::Question, &request.policy, &mut |basis| {
                let found = basis.calc(request)?;
                group.note_closure(basis, request)?;
                value.put(found)
            })
        })
    })
}

/// A policy's premium, and its prospective reserve at its duration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_value(
    basis: *const viager_basis,
    request: *const viager_request,
    valuation: *mut viager_valuation,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let valuation = caller.out("valuation", valuation)?;
        with_policy(caller, basis, request, &mut |basis, policy| {
            valuation.put(basis.value(policy)?.into())
        })
    })
}

/// Any figures of a policy, its intermediate factors among them: one of `values` for each
/// VIAGER_FIGURE_ in `figures`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_figures(
    basis: *const viager_basis,
    request: *const viager_request,
    figures: *const u32,
    count: usize,
    values: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let figures = caller.array("figures", figures, count)?;
        let values = caller.room("values", values, count)?.apart_from(figures)?;
        with_appraisal(caller, basis, request, &mut |appraisal| {
            let find = |&code: &u32| -> Result<f64> {
                Ok(appraisal.figure(decode("figures", code, Figure::from_code)?)?)
            };
            // The appraisal keeps its present values, so finding the figures twice costs little.
            figures.iter().try_for_each(|code| find(code).map(drop))?;
            values.put_all(figures.iter().flat_map(find));
            Ok(())
        })
    })
}

/// A policy's expected cash flows, stream by stream, with `periods` a year. Their present values
/// add up to the reserve that `kind`, a VIAGER_PREMIUM_KIND_, names, before any floor or rounding.
/// With a `capacity` of 0 it only counts them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_flows(
    basis: *const viager_basis,
    request: *const viager_request,
    kind: u32,
    periods: f64,
    flows: *mut viager_flow,
    capacity: usize,
    count: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (kind, periods) =
            (decode("kind", kind, PremiumKind::from_code)?, frequency_of(periods)?);
        let (flows, count) = (caller.room("flows", flows, capacity)?, caller.out("count", count)?);
        with_appraisal(caller, basis, request, &mut |appraisal| {
            write_series(&flows, count, |each| {
                appraisal.flows(kind, periods, &mut |flow| {
                    each(viager_flow {
                        kind: flow.kind as u32,
                        period: flow.period(periods),
                        time: flow.time,
                        probability: flow.probability,
                        amount: flow.amount,
                        discount: flow.discount,
                        present_value: flow.present_value(),
                    });
                })
            })
        })
    })
}

/// The number of policies expected in force at the start of each period, from the valuation date
/// on, with `periods` a year. With a `capacity` of 0 it only counts the periods.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_in_force(
    basis: *const viager_basis,
    request: *const viager_request,
    periods: f64,
    in_force: *mut f64,
    capacity: usize,
    count: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (periods, count) = (frequency_of(periods)?, caller.out("count", count)?);
        let in_force = caller.room("in_force", in_force, capacity)?;
        with_appraisal(caller, basis, request, &mut |appraisal| {
            write_series(&in_force, count, |each| appraisal.in_force(periods, each))
        })
    })
}

/// A policy's values on each anniversary from its duration on. With a `capacity` of 0 it only counts
/// the years, which takes as long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_illustrate(
    basis: *const viager_basis,
    request: *const viager_request,
    years: *mut viager_year,
    capacity: usize,
    count: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (years, count) = (caller.room("years", years, capacity)?, caller.out("count", count)?);
        with_appraisal(caller, basis, request, &mut |appraisal| {
            let mut found = [PolicyYear::default(); VIAGER_MOST_YEARS];
            let length = appraisal.illustrate(&mut found)?;
            write_series(&years, count, |each| {
                for year in found.iter().take(length) {
                    each(viager_year {
                        duration: year.duration,
                        age: year.age,
                        premium: year.premium,
                        death_benefit: year.death_benefit.unwrap_or(UNSET),
                        reserve: year.reserve,
                        surrender_value: year.surrender_value.unwrap_or(UNSET),
                        paid_up_amount: year.paid_up_amount.unwrap_or(UNSET),
                    });
                }
                Ok(())
            })
        })
    })
}

/// The last age of an open table, if the policy runs past it and so its figures depend on the
/// closure. Otherwise -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_closed_age(
    basis: *const viager_basis,
    request: *const viager_request,
    age: *mut i32,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let age = caller.out("age", age)?;
        with_policy(caller, basis, request, &mut |basis, policy| {
            age.put(basis.closed_age(policy).map_or(-1, i32::from))
        })
    })
}
