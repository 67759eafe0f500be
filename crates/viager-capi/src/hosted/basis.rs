//! A basis from words as text, and from files or their content.

use core::ffi::{c_char, c_void};
use std::boxed::Box;
use std::collections::BTreeSet;
use std::format;
use std::sync::Arc;
use std::vec::Vec;

use viager::internal::{canonical, flags_as_settings};
use viager::{Assumptions, Problem, Settings};

use crate::caller::Caller;
use crate::fault::{Refusal, Result, ensure, write_text};
use crate::source::Source;
use crate::{
    VIAGER_ERROR_INPUT, VIAGER_ERROR_OBJECT, VIAGER_ERROR_UNSUPPORTED, viager_basis, viager_code,
    viager_error, viager_mortality,
};

/// A word and its text, both in UTF-8, as on the command line: `{"interest", "3%"}`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_text {
    /// The name of a flag, without its dashes.
    pub word: *const c_char,
    /// Its value.
    pub text: *const c_char,
}

/// The content of a file, to be read in place of any file of that name.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_file {
    /// The name, as a text or the basis file gives it.
    pub name: *const c_char,
    /// The bytes that the file would hold. They are copied.
    pub content: *const c_void,
    /// How many bytes there are.
    pub size: usize,
}

impl Caller {
    pub(super) fn utf8(self, name: &'static str, start: *const c_char) -> Result<&'static str> {
        let refusal = Refusal::new(VIAGER_ERROR_INPUT, name, "is not UTF-8");
        Ok(self.text(name, start)?.to_str().map_err(|_| refusal)?)
    }
}

pub(super) fn pairs(
    caller: Caller,
    texts: *const viager_text,
    count: usize,
) -> Result<Vec<(&'static str, &'static str)>> {
    let texts = caller.array("texts", texts, count)?.iter();
    let pairs = texts
        .map(|pair| Ok((caller.utf8("word", pair.word)?, caller.utf8("text", pair.text)?)))
        .collect::<Result<Vec<_>>>()?;
    ensure_all_count(&pairs)?;
    Ok(pairs)
}

/// Refuses a word that is repeated, as a text would be lost.
fn ensure_all_count(pairs: &[(&str, &str)]) -> core::result::Result<(), Problem> {
    let mut met = BTreeSet::new();
    for (word, text) in pairs {
        let name = Settings::subject_of(&canonical(word), text).map(|name| name.into_owned());
        if let Some(name) = name.and_then(|name| met.replace(name)) {
            return Err(Problem::new(format!("{name}: is given twice")));
        }
    }
    Ok(())
}

/// Hosted. Makes a basis from the words of the command line: built-in tables, laws, table and curve
/// files, conventions, and "basis" for a TOML file. Words about policies become the defaults of
/// every request. It prepares columns as they are needed, and viager_basis_close frees them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_open(
    texts: *const viager_text,
    count: usize,
    basis: *mut viager_basis,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let assumptions = load(Settings::default(), &pairs(caller, texts, count)?)?;
        caller.make(basis, (), |()| Source::Opened { assumptions, is_allocated: false })
    })
}

fn load(mut settings: Settings, pairs: &[(&str, &str)]) -> Result<Arc<Assumptions>> {
    for (word, text) in pairs {
        settings.set(word, text)?;
    }
    Ok(Arc::new(settings.load()?))
}

/// Hosted. Opens a basis as viager_basis_open does, in memory of the library's own, so that another
/// language need not know its size. The basis file, and any table or curve, may be among `files`.
/// Free it with viager_basis_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_new(
    texts: *const viager_text,
    count: usize,
    files: *const viager_file,
    file_count: usize,
    basis: *mut *mut viager_basis,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (basis, mut settings) = (caller.out("basis", basis)?, Settings::default());
        let mut names = BTreeSet::new();
        for file in caller.array("files", files, file_count)? {
            let name = caller.utf8("name", file.name)?;
            if !names.insert(name) {
                return Err(Problem::new(format!("files: two have the name {name:?}")).into());
            }
            settings.supply(name, caller.array("content", file.content.cast(), file.size)?);
        }
        let assumptions = load(settings, &pairs(caller, texts, count)?)?;
        let made = Box::into_raw(Box::new(viager_basis::BLANK));
        caller.make(made, (), |()| Source::Opened { assumptions, is_allocated: true })?;
        basis.put(made)
    })
}

/// Hosted. Frees a basis from viager_basis_new. No other thread may be using it. Its batches last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_free(
    basis: *mut viager_basis,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let refusal = Refusal::new(VIAGER_ERROR_OBJECT, "basis", "must come from viager_basis_new");
        ensure(is_allocated(caller, basis)?, refusal)?;
        caller.unmake("basis", basis)?;
        // SAFETY: only viager_basis_new makes an allocated basis, and it does so in a box.
        drop(unsafe { Box::from_raw(basis) });
        Ok(())
    })
}

fn is_allocated(caller: Caller, basis: *const viager_basis) -> Result<bool> {
    Ok(matches!(caller.object("basis", basis)?, Source::Opened { is_allocated: true, .. }))
}

/// Hosted. Frees what a basis holds. No other thread may be using it, and any later use is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_close(
    basis: *mut viager_basis,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let refusal = Refusal::new(VIAGER_ERROR_OBJECT, "basis", "needs viager_basis_free");
        ensure(!is_allocated(caller, basis)?, refusal)?;
        caller.unmake("basis", basis)
    })
}

pub(super) fn opened(
    caller: Caller,
    basis: *const viager_basis,
) -> Result<&'static Arc<Assumptions>> {
    match caller.object("basis", basis)? {
        Source::Opened { assumptions, .. } => Ok(assumptions),
        Source::Built { .. } => {
            Err(Refusal::new(VIAGER_ERROR_UNSUPPORTED, "basis", "must come from viager_basis_open")
                .into())
        }
    }
}

/// Hosted. The mortality of an opened basis, whole, as for viager_prepared_build. It borrows from
/// the basis. Words about policies, such as a rating, are not part of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_mortality(
    basis: *const viager_basis,
    mortality: *mut viager_mortality,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let own = opened(caller, basis)?.mortality()?;
        caller.make(mortality, (), |()| own)
    })
}

/// Hosted. Answers a question as `viager calc` does, on an opened basis. The "quantity" may name a
/// figure, the "product" may be one of the basis file's, and a column that the basis chooses by,
/// such as "sex", is a word too. So is a heading of the file's `[columns]`, whose unit then applies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_calc_text(
    basis: *const viager_basis,
    texts: *const viager_text,
    count: usize,
    value: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let value = caller.out("value", value)?;
        value.put(opened(caller, basis)?.calc(&pairs(caller, texts, count)?)?)
    })
}

/// Hosted. What a user should know of an opened basis's tables and its results so far: a line for
/// each note, and a closing NUL. `size` gets the bytes of that. With a `capacity` of 0 it only
/// counts them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_notes(
    basis: *const viager_basis,
    notes: *mut c_char,
    capacity: usize,
    size: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (notes, size) = (caller.room("notes", notes, capacity)?, caller.out("size", size)?);
        let lines: std::string::String = opened(caller, basis)?
            .notes()
            .into_iter()
            .map(|note| flags_as_settings(&note) + "\n")
            .collect();
        if !notes.is_empty() {
            notes.ensure_holds(lines.len() + 1)?;
            write_text(notes.into_slice(), &[&lines]);
        }
        size.put(lines.len() + 1)
    })
}
