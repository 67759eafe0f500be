//! Columns that are built once, for a mortality and a flat rate.

use viager_core::mortality::Mortality;
use viager_core::{Fractional, Prepared, Rate, Scope, Word};

use crate::caller::{Caller, Object, SizedStruct};
use crate::fault::{
    Refusal, Result, decode, ensure, ensure_fraction, ensure_unused, narrow, switch,
};
use crate::quote::whole_frequency;
use crate::{viager_code, viager_error, viager_mortality};

/// An object: a mortality and a flat rate, with columns that value a policy in a few look-ups.
#[repr(C)]
pub struct viager_prepared {
    opaque: [u64; 80],
}

impl Object for viager_prepared {
    type View = Prepared<&'static dyn Mortality, Columns>;
    const MARK: usize = 0x5647_5031;
}

/// One type for both sorts of storage, so that there is one copy of the code that reads them.
pub(crate) enum Columns {
    Given(&'static [f64]),
    Built(&'static mut [f64]),
}

impl AsRef<[f64]> for Columns {
    #[inline(always)]
    fn as_ref(&self) -> &[f64] {
        match self {
            Self::Given(columns) => columns,
            Self::Built(columns) => columns,
        }
    }
}

impl AsMut<[f64]> for Columns {
    fn as_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Given(_) => &mut [],
            Self::Built(columns) => columns,
        }
    }
}

/// The policies that columns are prepared for. The default, which a null scope also means, is
/// yearly payments on standard lives of whole ages.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_scope {
    /// Set by viager_scope_init.
    pub size: u32,
    /// The VIAGER_FRACTIONAL_ rule of the columns, and by default of a basis that is made from them.
    pub fractional: u32,
    /// Other frequencies than 1: up to 12, or VIAGER_PLAIN_CONTINUOUS. Unused places are 0.
    pub frequencies: [u32; 4],
    /// The first age at issue. On a select mortality, each age takes its own storage.
    pub first_age: u32,
    /// The last age at issue.
    pub last_age: u32,
    /// The first birth year, or 0. On a generational mortality, each takes its own storage.
    pub first_birth_year: i32,
    /// The last birth year, or 0.
    pub last_birth_year: i32,
    /// 1 to cover fractional ages too.
    pub fractional_ages: u32,
    /// 1 for 2 MiB more, with which viager_value_rows is several times as fast on yearly policies
    /// in whole years. The bits are the same.
    pub batches: u32,
    /// 1 to take a rate of 1 or more as it is. Otherwise 3 is refused, as it may be meant for 3%.
    pub large_rates: u32,
    /// Zero.
    pub reserved: u32,
}

impl SizedStruct for viager_scope {
    const NAME: &str = "scope";
    const DEFAULT: Self = Self {
        size: 0,
        fractional: Fractional::Udd as u32,
        frequencies: [0; 4],
        first_age: 0,
        last_age: 129,
        first_birth_year: 0,
        last_birth_year: 0,
        fractional_ages: 0,
        batches: 0,
        large_rates: 0,
        reserved: 0,
    };
}

fn scope_of(caller: Caller, scope: *const viager_scope) -> Result<Scope> {
    if scope.is_null() {
        return Ok(Scope::YEARLY);
    }
    let given = caller.sized(scope)?;
    let (first, last) = (given.first_birth_year, given.last_birth_year);
    let has_years = (first, last) != (0, 0);
    let is_ordered = given.first_age <= given.last_age
        && (!has_years || (1 <= first && first <= last && last <= 9999));
    ensure(is_ordered, Refusal::meaningless("scope", "its ages or birth years are no range"))?;
    let mut scope = Scope::YEARLY
        .with_fractional(decode("fractional", given.fractional, Fractional::from_code)?)
        .with_ages(narrow("first_age", given.first_age)?..=narrow("last_age", given.last_age)?);
    for frequency in given.frequencies.into_iter().filter(|&frequency| frequency != 0) {
        scope = scope.with_frequency(whole_frequency("frequencies", frequency)?)?;
    }
    if has_years {
        scope = scope.with_birth_years(first..=last);
    }
    ensure_unused(given.reserved)?;
    if switch("fractional_ages", given.fractional_ages)? {
        scope = scope.with_fractional_ages();
    }
    Ok(if switch("batches", given.batches)? { scope.with_batches() } else { scope })
}

fn rate_of(caller: Caller, interest: f64, scope: *const viager_scope) -> Result<Rate> {
    let allows_large_rates =
        !scope.is_null() && switch("large_rates", caller.sized(scope)?.large_rates)?;
    ensure_fraction(Word::Interest, interest, allows_large_rates)?;
    Ok(Rate::effective(interest)?)
}

/// Fills a viager_scope with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_scope_init(scope: *mut viager_scope, size: usize) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(scope, size)
}

/// How many doubles the columns take. For the default scope, on a mortality that is neither select
/// nor generational, that is VIAGER_YEARLY_STORAGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_prepared_storage(
    mortality: *const viager_mortality,
    scope: *const viager_scope,
    count: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let mortality = *caller.object("mortality", mortality)?;
        caller.out("count", count)?.put(scope_of(caller, scope)?.storage_for(mortality))
    })
}

/// Builds the columns of a mortality, which it borrows, at an effective yearly rate. They live in
/// `storage`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_prepared_build(
    mortality: *const viager_mortality,
    interest: f64,
    scope: *const viager_scope,
    storage: *mut f64,
    count: usize,
    prepared: *mut viager_prepared,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let mortality = *caller.object("mortality", mortality)?;
        let storage = Columns::Built(caller.room("storage", storage, count)?.into_slice());
        let built = Prepared::new(
            mortality,
            rate_of(caller, interest, scope)?,
            scope_of(caller, scope)?,
            storage,
        )?;
        caller.make(prepared, (), |()| built)
    })
}

/// Borrows columns that this version built earlier, such as those that `viager table --format c`
/// prints. They may be in flash. A checksum ties them to the mortality, the rate and the scope.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_prepared_from_columns(
    mortality: *const viager_mortality,
    interest: f64,
    scope: *const viager_scope,
    columns: *const f64,
    count: usize,
    prepared: *mut viager_prepared,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let mortality = *caller.object("mortality", mortality)?;
        let columns = Columns::Given(caller.array("columns", columns, count)?);
        let (rate, scope) = (rate_of(caller, interest, scope)?, scope_of(caller, scope)?);
        let taken = Prepared::from_columns(mortality, rate, scope, columns)?;
        caller.make(prepared, (), |()| taken)
    })
}
