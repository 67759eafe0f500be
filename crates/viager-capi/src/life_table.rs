//! Life tables out, and printed commutation columns in.

use viager_core::{
    Carry, Commutation, Life, Policy, PrintedColumns, Printing, Rate, Request, TableRow, Word,
};

use crate::caller::{Caller, Object};
use crate::fault::{Refusal, Result, UNSET, decode, ensure, ensure_unused, given, narrow};
use crate::setting::{Value, misplaced};
use crate::source::{Purpose, Source};
use crate::{
    VIAGER_ERROR_MISSING, viager_basis, viager_code, viager_error, viager_output, viager_request,
};

/// The age, x.
pub const VIAGER_TABLE_AGE: u32 = 101;
/// The death rate, qx.
pub const VIAGER_TABLE_DEATH_RATE: u32 = 102;
/// The survivors, lx.
pub const VIAGER_TABLE_SURVIVORS: u32 = 103;
/// The deaths, dx.
pub const VIAGER_TABLE_DEATHS: u32 = 104;
/// The complete expectation of life.
pub const VIAGER_TABLE_EXPECTATION: u32 = 105;
/// The commutation column Dx.
pub const VIAGER_TABLE_D: u32 = 106;
/// Nx.
pub const VIAGER_TABLE_N: u32 = 107;
/// Sx.
pub const VIAGER_TABLE_S: u32 = 108;
/// Cx.
pub const VIAGER_TABLE_C: u32 = 109;
/// Mx.
pub const VIAGER_TABLE_M: u32 = 110;
/// Rx.
pub const VIAGER_TABLE_R: u32 = 111;
/// The doubles of storage that a life table, or printed columns, need for each age.
pub const VIAGER_AGE_STORAGE: usize = 24;

/// An object: commutation columns that are used as given, even where they disagree slightly.
#[repr(C)]
pub struct viager_printed {
    opaque: [u64; 24],
}

impl Object for viager_printed {
    type View = PrintedColumns<&'static [Commutation]>;
    const MARK: usize = 0x5647_4331;
}

fn reader(column: u32) -> Option<fn(&TableRow) -> Option<f64>> {
    Some(match column {
        VIAGER_TABLE_AGE => |row| Some(row.age.into()),
        VIAGER_TABLE_DEATH_RATE => |row| Some(row.death_rate),
        VIAGER_TABLE_SURVIVORS => |row| Some(row.survivors),
        VIAGER_TABLE_DEATHS => |row| Some(row.deaths),
        VIAGER_TABLE_EXPECTATION => |row| row.expectation,
        VIAGER_TABLE_D => |row| Some(row.commutation?.d),
        VIAGER_TABLE_N => |row| row.commutation?.n,
        VIAGER_TABLE_S => |row| row.commutation?.s,
        VIAGER_TABLE_C => |row| Some(row.commutation?.c),
        VIAGER_TABLE_M => |row| row.commutation?.m,
        VIAGER_TABLE_R => |row| row.commutation?.r,
        _ => return None,
    })
}

/// The life and the rounding that a request gives a life table. Its age is NaN if not given.
fn life_and_printing(
    caller: Caller,
    source: &viager_request,
    request: &mut Request,
) -> Result<(Life, Printing)> {
    use Word as W;
    ensure(
        source.leg_count == 0,
        Refusal::meaningless("legs", "have no meaning for a life table"),
    )?;
    let mut printing = Printing::default();
    let carry = |word: Word, code: f64| {
        let whole = code as u32;
        decode(word.name(), whole, |_| Carry::from_code(whole).filter(|_| f64::from(whole) == code))
    };
    source.each_word(caller, &mut |word, value| {
        match (word, value) {
            (W::RoundLx, Value::Rounding(rounding)) => printing.round_lx = Some(rounding),
            (W::RoundColumns, Value::Rounding(rounding)) => printing.round_columns = Some(rounding),
            (W::LxFrom, Value::Number(code)) => printing.lx_from = carry(word, code)?,
            (W::SumsFrom, Value::Number(code)) => printing.sums_from = carry(word, code)?,
            (W::Age | W::BirthYear | W::CalendarYear | W::SinceSelection, _)
            | (W::Rating | W::QxFactor | W::AddedForce | W::AgeShift, _) => {
                value.set(request, word)?
            }
            _ => return Err(misplaced(word).into()),
        }
        Ok(())
    })?;
    Ok((request.policy.first, printing))
}

fn tabulate<'a>(
    caller: Caller,
    source: &Source,
    given: &viager_request,
    rows: &'a mut [TableRow],
) -> Result<&'a [TableRow]> {
    let mut count = 0;
    let group = source.group(None, false)?;
    group.with_request(&mut |request| {
        let (mut life, printing) = life_and_printing(caller, given, request)?;
        let rule = "is needed, because each age at issue has its own rates on a select table; \
            viager_basis_mortality gives the whole table, and since_selection its ultimate rates";
        let has_path = !life.age.is_nan() || life.since_selection == f64::INFINITY;
        ensure(
            has_path || !group.has_select_file(),
            Refusal::of_word(VIAGER_ERROR_MISSING, Word::Age, rule),
        )?;
        group.with_basis(Purpose::Question, &Policy::life(0.0), &mut |basis| {
            if life.age.is_nan() {
                life.age = basis.first_age(&life)?.into();
            }
            count = basis.life_table(&life, &printing, rows)?.len();
            Ok(())
        })
    })?;
    Ok(rows.get(..count).unwrap_or(&[]))
}

/// The life table of the request's first life. It starts with the radix at the life's age, or else
/// at the table's first. The request may also set round_lx, round_columns, lx_from and sums_from.
/// The table stops where life, the data or `capacity` rows end. Each output takes a VIAGER_TABLE_
/// column, with VIAGER_UNSET for a figure that is not known. The work is done in `storage`:
/// VIAGER_AGE_STORAGE doubles a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_life_table(
    basis: *const viager_basis,
    request: *const viager_request,
    storage: *mut f64,
    storage_count: usize,
    outputs: *const viager_output,
    output_count: usize,
    capacity: usize,
    rows: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (basis, rows) = (caller.object("basis", basis)?, caller.out("rows", rows)?);
        let (given, outputs) =
            (caller.sized(request)?, caller.array("outputs", outputs, output_count)?);
        let storage = caller.room("storage", storage, storage_count)?;
        let table =
            tabulate(caller, basis, &given, storage.rows::<_, VIAGER_AGE_STORAGE>(capacity)?)?;
        let open = |output: &viager_output| -> Result<_> {
            ensure_unused(output.reserved)?;
            let values = caller.room("values", output.values, capacity)?.apart_from(table)?;
            Ok((decode("figure", output.figure, reader)?, values))
        };
        outputs.iter().try_for_each(|output| open(output).map(drop))?;
        for (read, values) in outputs.iter().flat_map(open) {
            values.put_all(table.iter().map(|row| read(row).unwrap_or(UNSET)));
        }
        rows.put(table.len())
    })
}

/// Printed commutation columns of `count` ages from `first_age`. `n`, `s`, `m` and `r` may be null,
/// and `interest`, the rate that they were made with, VIAGER_UNSET: what needs them is then
/// refused. The columns are copied into `storage`: VIAGER_AGE_STORAGE doubles an age.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_printed_columns(
    first_age: u32,
    d: *const f64,
    n: *const f64,
    s: *const f64,
    c: *const f64,
    m: *const f64,
    r: *const f64,
    count: usize,
    interest: f64,
    storage: *mut f64,
    storage_count: usize,
    printed: *mut viager_printed,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let sums = |name, start: *const f64| {
            caller.array(name, start, if start.is_null() { 0 } else { count })
        };
        let (d, c) = (caller.array("d", d, count)?, caller.array("c", c, count)?);
        let [n, s, m, r] = [sums("n", n)?, sums("s", s)?, sums("m", m)?, sums("r", r)?];
        let storage = caller.room("storage", storage, storage_count)?;
        let storage = [d, n, s, c, m, r]
            .into_iter()
            .try_fold(storage, |room, column| room.apart_from(column))?;
        let rows = storage.rows::<Commutation, VIAGER_AGE_STORAGE>(count)?;
        for (age, (row, (&d, &c))) in rows.iter_mut().zip(d.iter().zip(c)).enumerate() {
            let sum = |column: &[f64]| column.get(age).copied().and_then(given);
            *row = Commutation { d, n: sum(n), s: sum(s), c, m: sum(m), r: sum(r) };
        }
        let rate = given(interest).map(Rate::effective).transpose()?;
        let columns = PrintedColumns::new(narrow("first_age", first_age)?, &*rows, rate)?;
        caller.make(printed, (), |()| columns)
    })
}

/// The age at which printed columns disagree most with each other, and by how much. If their
/// rounding explains every gap, those are -1 and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_printed_disagreement(
    printed: *const viager_printed,
    age: *mut i32,
    gap: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (age, gap) = (caller.out("age", age)?, caller.out("gap", gap)?);
        let worst = caller.object("printed", printed)?.disagreement();
        age.put(worst.map_or(-1, |worst| worst.age.into()))?;
        gap.put(worst.map_or(0.0, |worst| worst.gap))
    })
}
