//! The calls that need an operating system: files, and words as text.

use core::ffi::c_char;
use std::collections::BTreeSet;
use std::format;
use std::sync::Arc;
use std::vec::Vec;

use viager::{Assumptions, Problem, Settings, canonical};

use crate::caller::Caller;
use crate::fault::{Fault, Refusal, Result, write_text};
use crate::source::Source;
use crate::{
    VIAGER_ERROR_INPUT, VIAGER_ERROR_UNSUPPORTED, viager_basis, viager_code, viager_error,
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

fn pairs(
    caller: Caller,
    texts: *const viager_text,
    count: usize,
) -> Result<Vec<(&'static str, &'static str)>> {
    let read = |name, start| -> Result<_> {
        let refusal = Refusal::new(VIAGER_ERROR_INPUT, name, "is not UTF-8");
        Ok(caller.text(name, start)?.to_str().map_err(|_| refusal)?)
    };
    let texts = caller.array("texts", texts, count)?.iter();
    let pairs = texts
        .map(|pair| Ok((read("word", pair.word)?, read("text", pair.text)?)))
        .collect::<Result<Vec<_>>>()?;
    viager_text::ensure_all_count(&pairs)?;
    Ok(pairs)
}

impl viager_text {
    /// Refuses texts that would be lost: a repeated word, or a shock. The C++ classes use it too.
    #[doc(hidden)]
    pub fn ensure_all_count(pairs: &[(&str, &str)]) -> core::result::Result<(), Problem> {
        let mut met = BTreeSet::new();
        for (word, text) in pairs {
            let word = canonical(word);
            let name = match (word.as_str(), text.split_once('=')) {
                ("shock", _) => {
                    return Err(Problem::new("shock: has no meaning for one basis")
                        .with_help("open another basis, with the shocked mortality or interest"));
                }
                ("where" | "where2" | "map", _) => continue,
                ("valuation", Some((inner, _))) => format!("valuation_{}", canonical(inner)),
                ("given", Some((column, _))) => format!("given {}", canonical(column)),
                _ => word,
            };
            if let Some(name) = met.replace(name) {
                return Err(Problem::new(format!("{name}: is given twice")));
            }
        }
        Ok(())
    }
}

impl viager_basis {
    /// For the C++ classes: a basis, which must stay in its box, that stands for these
    /// assumptions. `viager_basis_close` lets go of them.
    #[doc(hidden)]
    pub fn holding(assumptions: Arc<Assumptions>) -> std::boxed::Box<Self> {
        let mut basis = std::boxed::Box::new(Self::BLANK);
        // SAFETY: the only pointer is to the box.
        unsafe { Caller::trusted() }.answer(core::ptr::null_mut(), |caller| {
            caller.make(&raw mut *basis, (), |()| Source::Opened(assumptions))
        });
        basis
    }
}

impl viager_error {
    /// For the C++ classes: what C would be told of a problem.
    #[doc(hidden)]
    pub fn of(problem: Problem) -> Self {
        let mut error = Self { code: 0, word: 0, seen: 0.0, limit: 0.0, row: 0, text: [0; 1024] };
        Fault::from(problem).report(None, Some(&mut error));
        error
    }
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
        let mut settings = Settings::default();
        for (word, text) in pairs(caller, texts, count)? {
            settings.set(word, text)?;
        }
        let assumptions = Arc::new(settings.load()?);
        caller.make(basis, (), |()| Source::Opened(assumptions))
    })
}

/// Hosted. Frees what a basis holds. No other thread may be using it, and any later use is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_close(
    basis: *mut viager_basis,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| caller.unmake("basis", basis))
}

fn opened(caller: Caller, basis: *const viager_basis) -> Result<&'static Assumptions> {
    match caller.object("basis", basis)? {
        Source::Opened(assumptions) => Ok(assumptions),
        Source::Built(_) => {
            Err(Refusal::new(VIAGER_ERROR_UNSUPPORTED, "basis", "must come from viager_basis_open")
                .into())
        }
    }
}

/// Hosted. Answers a question as `viager calc` does, on an opened basis. The "quantity" may name a
/// figure, the "product" may be one of the basis file's, and a column that the basis chooses by,
/// such as "sex", is a word too.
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
        let lines: std::string::String =
            opened(caller, basis)?.notes().into_iter().map(|note| note + "\n").collect();
        if !notes.is_empty() {
            notes.ensure_holds(lines.len() + 1)?;
            write_text(notes.lend(), &[&lines]);
        }
        size.put(lines.len() + 1)
    })
}
