//! Status codes, errors and the version.

use core::ffi::c_char;

/// What a call returns: VIAGER_OK, or one of the VIAGER_ERROR_ codes.
pub type viager_code = i32;

/// The call succeeded.
pub const VIAGER_OK: viager_code = 0;
/// A pointer is null or misaligned, or an output overlaps another array.
pub const VIAGER_ERROR_POINTER: viager_code = 1;
/// A struct was not set up by its `_init` call, or is from a later version of this header.
pub const VIAGER_ERROR_SIZE: viager_code = 2;
/// An object was never made, or has been copied or moved since.
pub const VIAGER_ERROR_OBJECT: viager_code = 3;
/// A value lies outside what is allowed.
pub const VIAGER_ERROR_OUT_OF_RANGE: viager_code = 10;
/// A word has no meaning for this request, or contradicts another.
pub const VIAGER_ERROR_MEANINGLESS: viager_code = 11;
/// A word that the request needs was not given.
pub const VIAGER_ERROR_MISSING: viager_code = 12;
/// A table or curve has no figure where the request needs one.
pub const VIAGER_ERROR_NO_DATA: viager_code = 13;
/// The value is infinite, or too large for a double.
pub const VIAGER_ERROR_DIVERGENT: viager_code = 14;
/// An array is too short. The error's `limit` is the length needed.
pub const VIAGER_ERROR_STORAGE: viager_code = 15;
/// The request has a meaning, but the chosen method cannot express it.
pub const VIAGER_ERROR_UNSUPPORTED: viager_code = 16;
/// An iteration did not settle, or the data do not fit the model.
pub const VIAGER_ERROR_NO_SOLUTION: viager_code = 17;
/// By its dates, the policy has expired or has not begun.
pub const VIAGER_ERROR_NOT_IN_FORCE: viager_code = 18;
/// Some rows of a batch failed. The others have their figures.
pub const VIAGER_ERROR_ROWS: viager_code = 20;
/// A file or a text could not be read.
pub const VIAGER_ERROR_INPUT: viager_code = 21;
/// A bug in the library. It was stopped, and the program can go on.
pub const VIAGER_ERROR_INTERNAL: viager_code = 99;

/// Why a call failed. It needs no setting up, and is written only on failure.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_error {
    /// What the call returned.
    pub code: viager_code,
    /// The VIAGER_WORD_ at fault, or 0.
    pub word: u32,
    /// The value that was refused, or VIAGER_UNSET.
    pub seen: f64,
    /// The bound that it passed, or VIAGER_UNSET.
    pub limit: f64,
    /// With VIAGER_ERROR_ROWS, the first row that failed, from 0. The other fields are about it.
    pub row: u64,
    /// The message, in UTF-8. The bare library prints no numbers: it gives the rule that was
    /// broken, with `{seen}` and `{limit}` where those belong.
    pub text: [c_char; 1024],
}

/// The version of the library, in the form of VIAGER_VERSION.
#[unsafe(no_mangle)]
pub extern "C" fn viager_version() -> u32 {
    const fn part(digits: &str) -> u32 {
        match u32::from_str_radix(digits, 10) {
            Ok(number) => number,
            Err(_) => 0,
        }
    }
    const {
        part(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
            + part(env!("CARGO_PKG_VERSION_MINOR")) * 1_000
            + part(env!("CARGO_PKG_VERSION_PATCH"))
    }
}

/// A few words for any status code. The text is never null, and is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn viager_code_text(code: viager_code) -> *const c_char {
    let text = match code {
        VIAGER_OK => c"success",
        VIAGER_ERROR_POINTER => c"a pointer is null, misaligned or overlaps another",
        VIAGER_ERROR_SIZE => c"a struct has the wrong size",
        VIAGER_ERROR_OBJECT => c"an object was never made, or has moved",
        VIAGER_ERROR_OUT_OF_RANGE => c"a value is out of range",
        VIAGER_ERROR_MEANINGLESS => c"a word has no meaning here",
        VIAGER_ERROR_MISSING => c"a word is missing",
        VIAGER_ERROR_NO_DATA => c"a table or curve lacks a figure",
        VIAGER_ERROR_DIVERGENT => c"the value is not finite",
        VIAGER_ERROR_STORAGE => c"an array is too short",
        VIAGER_ERROR_UNSUPPORTED => c"the method cannot express the request",
        VIAGER_ERROR_NO_SOLUTION => c"no solution was found",
        VIAGER_ERROR_NOT_IN_FORCE => c"the policy is not in force",
        VIAGER_ERROR_ROWS => c"some rows failed",
        VIAGER_ERROR_INPUT => c"a file or a text could not be read",
        VIAGER_ERROR_INTERNAL => c"a bug in the library was stopped",
        _ => c"unknown status code",
    };
    text.as_ptr()
}
