//! Mortality from a formula.

use core::ffi::{c_char, c_void};

use viager_core::mortality::{
    BUILT_IN, DeMoivre, DoubleMakeham, ForceFunction, HeligmanPollard, ImprovingMakeham, Makeham,
    SelectMakeham, SurvivalFunction, Weibull,
};

use crate::caller::Caller;
use crate::fault::{Refusal, Result, choose, ensure};
use crate::{
    VIAGER_ERROR_OUT_OF_RANGE, viager_code, viager_error, viager_function, viager_mortality,
};

/// Makeham's law in table form, lx = k s^x g^(c^x). Parameters: 1 - s, 1 - g, c.
pub const VIAGER_LAW_MAKEHAM_TABLE_FORM: u32 = 1;
/// De Moivre's law, lx = (omega - x)^alpha. Parameters: omega, alpha.
pub const VIAGER_LAW_DE_MOIVRE: u32 = 2;
/// Weibull's law, a force of k x^n. Parameters: k, n.
pub const VIAGER_LAW_WEIBULL: u32 = 3;
/// Heligman and Pollard's law. Parameters: A to H.
pub const VIAGER_LAW_HELIGMAN_POLLARD: u32 = 4;
/// One Makeham law below an age and another from it on. Parameters: A, B, c, the age, A, B, c.
pub const VIAGER_LAW_DOUBLE_MAKEHAM: u32 = 5;
/// A Makeham force times k^(period - t), t years after selection. Parameters: A, B, c, k, period.
pub const VIAGER_LAW_SELECT_MAKEHAM: u32 = 6;
/// A Makeham force that decays with calendar time. Parameters: A, B, c, the base year, the speed;
/// and A, B, c of a limit law, if it has one.
pub const VIAGER_LAW_PROSPECTIVE_MAKEHAM: u32 = 7;

/// The caller's function is the force of mortality at an age.
pub const VIAGER_FUNCTION_FORCE: u32 = 1;
/// The caller's function is the survivors at an age, on any scale.
pub const VIAGER_FUNCTION_SURVIVAL: u32 = 2;

/// A built-in table by its name, such as "sult" or "be-mk".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_built_in(
    name: *const c_char,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let name = caller.text("name", name)?.to_bytes();
        let unknown =
            Refusal::new(VIAGER_ERROR_OUT_OF_RANGE, "name", "is not that of a built-in table");
        let (_, table) =
            BUILT_IN.iter().find(|(known, _)| known.as_bytes() == name).ok_or(unknown)?;
        caller.make(mortality, (), |()| *table)
    })
}

/// Makeham's law, a force of a + b c^x. Gompertz's has a = 0, and a constant force has b = 0, c = 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_makeham(
    a: f64,
    b: f64,
    c: f64,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }
        .answer(error, |caller| caller.make_mortality(mortality, Makeham::new(a, b, c)?))
}

/// Any other law. `law` is a VIAGER_LAW_, which lists its parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_law(
    law: u32,
    parameters: *const f64,
    count: usize,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        make_law(caller, law, caller.array("parameters", parameters, count)?, mortality)
    })
}

fn make_law(
    caller: Caller,
    law: u32,
    parameters: &[f64],
    place: *mut viager_mortality,
) -> Result<()> {
    match (law, parameters) {
        (VIAGER_LAW_MAKEHAM_TABLE_FORM, &[s, g, c]) => {
            caller.make_mortality(place, Makeham::from_table_form(s, g, c)?)
        }
        (VIAGER_LAW_DE_MOIVRE, &[end, power]) => {
            caller.make_mortality(place, DeMoivre::new(end, power)?)
        }
        (VIAGER_LAW_WEIBULL, &[level, power]) => {
            caller.make_mortality(place, Weibull::new(level, power)?)
        }
        (VIAGER_LAW_HELIGMAN_POLLARD, &[a, b, c, d, e, f, g, h]) => {
            caller.make_mortality(place, HeligmanPollard::new([a, b, c], [d, e, f], [g, h])?)
        }
        (VIAGER_LAW_DOUBLE_MAKEHAM, &[a, b, c, age, a2, b2, c2]) => {
            let (young, old) = (Makeham::new(a, b, c)?, Makeham::new(a2, b2, c2)?);
            caller.make_mortality(place, DoubleMakeham::new(young, age, old)?)
        }
        (VIAGER_LAW_SELECT_MAKEHAM, &[a, b, c, factor, period]) => {
            let (years, rule) = (period as u16, "must be a whole number of years, not {seen}");
            ensure(f64::from(years) == period, Refusal::out_of_range("period", period, rule))?;
            caller.make_mortality(place, SelectMakeham::new(Makeham::new(a, b, c)?, factor, years)?)
        }
        (VIAGER_LAW_PROSPECTIVE_MAKEHAM, &[a, b, c, year, speed]) => caller
            .make_mortality(place, ImprovingMakeham::new(Makeham::new(a, b, c)?, year, speed)?),
        (VIAGER_LAW_PROSPECTIVE_MAKEHAM, &[a, b, c, year, speed, a2, b2, c2]) => {
            let (base, limit) = (Makeham::new(a, b, c)?, Makeham::new(a2, b2, c2)?);
            caller.make_mortality(place, ImprovingMakeham::towards(base, year, speed, limit)?)
        }
        _ => {
            let rule = "{seen} is not the code of a law with {limit} parameters";
            let refusal = Refusal::new(VIAGER_ERROR_OUT_OF_RANGE, "law", rule);
            Err(refusal.comparing(law as usize, parameters.len()).into())
        }
    }
}

/// The caller's own mortality. `kind` is a VIAGER_FUNCTION_. The function is smooth except at the
/// ages in `breaks`, which the mortality borrows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_function(
    kind: u32,
    function: viager_function,
    context: *mut c_void,
    breaks: *const f64,
    count: usize,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let function = caller.needed_function(function, context)?;
        let breaks = caller.finite("breaks", breaks, count)?;
        let kinds = [(VIAGER_FUNCTION_FORCE, true), (VIAGER_FUNCTION_SURVIVAL, false)];
        if choose("kind", kind, &kinds)? {
            caller.make_around(
                mortality,
                function,
                |force| ForceFunction::new(force, breaks),
                |law| law,
            )
        } else {
            caller.make_around(
                mortality,
                function,
                |lx| SurvivalFunction::new(lx, breaks),
                |law| law,
            )
        }
    })
}
