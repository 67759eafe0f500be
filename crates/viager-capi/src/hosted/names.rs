//! Listing the vocabulary at run time, for a language that cannot read the header.

use core::ffi::c_char;
use std::format;
use std::vec::Vec;

use viager::internal::canonical;
use viager::{Assumptions, Problem, Word};

use super::basis::opened;
use crate::caller::Caller;
use crate::fault::{Result, UNSET, ensure_room, write_text};
use crate::{viager_basis, viager_code, viager_error};

/// A word, or a value that goes by name.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_name {
    /// Its constant in this header, or VIAGER_UNSET for a name that a basis gives.
    pub value: f64,
    /// How it is written, in UTF-8.
    pub text: [c_char; 256],
    /// What it means, in a line.
    pub meaning: [c_char; 256],
}

fn listed<'a>(of: &str, basis: Option<&'a Assumptions>) -> Result<Vec<(f64, &'a str, &'a str)>> {
    let own = |meaning| move |name| (UNSET, name, meaning);
    Ok(match (of, Word::from_name(of)) {
        ("word", _) => Word::ALL
            .iter()
            .map(|&word| (f64::from(word as u8), word.name(), word.meaning()))
            .collect(),
        ("shock", _) => basis
            .into_iter()
            .flat_map(Assumptions::shock_names)
            .map(own("A shock of the basis."))
            .collect(),
        (_, Some(word)) => {
            let products = basis
                .filter(|_| word == Word::Product)
                .into_iter()
                .flat_map(Assumptions::product_names);
            let names = word.names().iter().map(|name| (name.value, name.text, name.meaning));
            names.chain(products.map(own("A product of the basis file."))).collect()
        }
        _ => {
            return Err(Problem::new(format!(
                "of: {of:?} is not \"word\", \"shock\" or a word of the vocabulary"
            ))
            .into());
        }
    })
}

/// Hosted. Lists names. `of` is "word" for the vocabulary, a word such as "timing" or "figure" for
/// the values that it takes by name, or "shock". An opened `basis`, which may be null, adds its
/// products and its shocks. With a `capacity` of 0 it only counts them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_names(
    basis: *const viager_basis,
    of: *const c_char,
    names: *mut viager_name,
    capacity: usize,
    count: *mut usize,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (names, count) = (caller.room("names", names, capacity)?, caller.out("count", count)?);
        let basis = (!basis.is_null()).then(|| opened(caller, basis)).transpose()?;
        let all = listed(&canonical(caller.utf8("of", of)?), basis.map(|basis| &**basis))?;
        let write = |&(value, text, meaning): &(f64, &str, &str)| {
            let mut name = viager_name { value, text: [0; _], meaning: [0; _] };
            ensure_room("a name", name.text.len(), text.len() + 1)?;
            write_text(&mut name.text, &[text]);
            write_text(&mut name.meaning, &[meaning]);
            Ok(name)
        };
        if !names.is_empty() {
            names.ensure_holds(all.len())?;
            names.put_all(all.iter().map(write).collect::<Result<Vec<_>>>()?);
        }
        count.put(all.len())
    })
}
