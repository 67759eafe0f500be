//! Mortality from tables, and from other mortalities. Each kind has its own call, so that a program
//! links only the kinds that it uses.

use viager_core::Life;
use viager_core::mortality::{
    AgeShifts, Closure, DecrementTable, GenerationalTable, Grid, Improved, Improvement, Mortality,
    Rated, SelectTable, Table, YearAxis,
};

use crate::caller::{Caller, Object};
use crate::fault::{Result, choose, decode, narrow};
use crate::{viager_code, viager_error};

/// A generational table's years are years of birth: a life stays in one row.
pub const VIAGER_AXIS_BIRTH: u32 = 1;
/// A generational table's years are calendar years: a life follows a diagonal.
pub const VIAGER_AXIS_CALENDAR: u32 = 2;
/// A year of improvement multiplies a death rate by 1 - r.
pub const VIAGER_IMPROVEMENT_YEARLY: u32 = 1;
/// A year of improvement multiplies a death rate by exp(-r).
pub const VIAGER_IMPROVEMENT_EXPONENTIAL: u32 = 2;

/// An object: how lives die. One of the viager_mortality_ calls makes it.
#[repr(C)]
pub struct viager_mortality {
    opaque: [u64; 24],
}

impl Object for viager_mortality {
    type View = &'static dyn Mortality;
    const MARK: usize = 0x5647_4d31;
}

impl Caller {
    pub(crate) fn make_mortality(
        self,
        place: *mut viager_mortality,
        mortality: impl Mortality + 'static,
    ) -> Result<()> {
        self.make(place, mortality, |mortality| mortality)
    }
}

fn closure_of(code: u32) -> Result<Closure> {
    decode("closure", code, Closure::from_code)
}

fn table(first_age: u32, rates: &'static [f64], closure: u32) -> Result<Table<&'static [f64]>> {
    Ok(Table::new(narrow("first_age", first_age)?, rates, closure_of(closure)?)?)
}

fn grid(first_age: u32, ages: u32, first_year: i32, cells: &[f64]) -> Result<Grid<&[f64]>> {
    Ok(Grid::new(narrow("first_age", first_age)?, narrow("ages", ages)?, first_year, cells)?)
}

/// A table of yearly death rates from `first_age`. It borrows `rates`, which may be in flash.
/// `closure` is a VIAGER_CLOSURE_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_table(
    first_age: u32,
    rates: *const f64,
    count: usize,
    closure: u32,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let rates = caller.array("rates", rates, count)?;
        caller.make_mortality(mortality, table(first_age, rates, closure)?)
    })
}

/// A table from survivors, lx. It keeps its rates in `storage`, of `count` doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_survivors(
    first_age: u32,
    survivors: *const f64,
    count: usize,
    closure: u32,
    storage: *mut f64,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let survivors = caller.array("survivors", survivors, count)?;
        let storage = caller.room("storage", storage, count)?.apart_from(survivors)?;
        storage.put_all(survivors.iter().copied());
        let (first_age, closure) = (narrow("first_age", first_age)?, closure_of(closure)?);
        caller.make_mortality(
            mortality,
            Table::from_survivors(first_age, storage.into_slice(), closure)?,
        )
    })
}

/// A select table. `select` has a row of `period` rates for each age at selection from `first_age`,
/// and `ultimate` a rate for each attained age from `ultimate_age`. It borrows both. A NaN in
/// `select` fails only the lives that need that cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_select(
    first_age: u32,
    period: u32,
    select: *const f64,
    select_count: usize,
    ultimate_age: u32,
    ultimate: *const f64,
    ultimate_count: usize,
    closure: u32,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let select = caller.array("select", select, select_count)?;
        let ultimate =
            table(ultimate_age, caller.array("ultimate", ultimate, ultimate_count)?, closure)?;
        let (first_age, period) = (narrow("first_age", first_age)?, narrow("period", period)?);
        caller.make_mortality(mortality, SelectTable::new(first_age, period, select, ultimate)?)
    })
}

/// A generational table. `rates`, which it borrows, has a row of `ages` rates for each year from
/// `first_year`. A NaN fails only the lives that need that cell. `axis` is a VIAGER_AXIS_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_generational(
    first_age: u32,
    ages: u32,
    first_year: i32,
    rates: *const f64,
    count: usize,
    axis: u32,
    closure: u32,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let axes =
            [(VIAGER_AXIS_BIRTH, YearAxis::Birth), (VIAGER_AXIS_CALENDAR, YearAxis::Calendar)];
        let rates = grid(first_age, ages, first_year, caller.array("rates", rates, count)?)?;
        let table =
            GenerationalTable::new(rates, choose("axis", axis, &axes)?, closure_of(closure)?)?;
        caller.make_mortality(mortality, table)
    })
}

/// A table of exits by several causes, all acting together. `rates`, which it borrows, has a row of
/// `causes` rates for each age from `first_age`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_decrements(
    first_age: u32,
    causes: u32,
    rates: *const f64,
    count: usize,
    closure: u32,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let rates = caller.array("rates", rates, count)?;
        let (first_age, causes) = (narrow("first_age", first_age)?, narrow("causes", causes)?);
        caller.make_mortality(
            mortality,
            DecrementTable::new(first_age, causes, rates, closure_of(closure)?)?,
        )
    })
}

/// `base`, the mortality of `base_year`, projected by a scale. It borrows both. `scale` has a row
/// of `ages` figures for each year from `first_year`, and its last row goes on. `improvement` is a
/// VIAGER_IMPROVEMENT_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_improved(
    base: *const viager_mortality,
    base_year: i32,
    first_age: u32,
    ages: u32,
    first_year: i32,
    scale: *const f64,
    count: usize,
    improvement: u32,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let kinds = [
            (VIAGER_IMPROVEMENT_YEARLY, Improvement::Yearly),
            (VIAGER_IMPROVEMENT_EXPONENTIAL, Improvement::Exponential),
        ];
        let base = *caller.base("base", base, mortality)?;
        let scale = grid(first_age, ages, first_year, caller.array("scale", scale, count)?)?;
        let kind = choose("improvement", improvement, &kinds)?;
        caller.make_mortality(mortality, Improved::new(base, base_year, scale, kind)?)
    })
}

/// `base`, read at an age that is shifted by year of birth. `shifts` has the years to add for each
/// year of birth from `first_year`. It borrows both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_age_shifts(
    base: *const viager_mortality,
    first_year: i32,
    shifts: *const f64,
    count: usize,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let base = *caller.base("base", base, mortality)?;
        let shifts = caller.array("shifts", shifts, count)?;
        caller.make_mortality(mortality, AgeShifts::new(base, first_year, shifts)?)
    })
}

/// `base`, which it borrows, made heavier or lighter for everybody: a best estimate or a shock. The
/// four numbers are the words of those names, and 1, 1, 0, 0 changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_mortality_rated(
    base: *const viager_mortality,
    rating: f64,
    qx_factor: f64,
    added_force: f64,
    age_shift: f64,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let base = *caller.base("base", base, mortality)?;
        let mut life = Life::aged(0.0);
        (life.rating, life.qx_factor) = (rating, qx_factor);
        (life.added_force, life.age_shift) = (added_force, age_shift);
        caller.make_mortality(mortality, Rated::like(base, &life)?)
    })
}
