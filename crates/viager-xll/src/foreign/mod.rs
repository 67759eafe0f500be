//! The exports. All the crate's `unsafe` is here, and none of its logic.

#[cfg(windows)]
mod excel;
#[cfg(windows)]
mod oper;

use std::panic::catch_unwind;
use std::{ptr, slice};

use crate::wire_format;

/// Answers the call in its wire format, for VBA and Calc, and gives the answer's length.
///
/// If that is more than `room`, nothing is written: call again with enough. It gives -1 for a null
/// pointer, a negative count or a fault in the library.
///
/// # Safety
/// `question` points to `length` numbers, and `answer` to room for `room`.
#[unsafe(no_mangle)]
unsafe extern "system" fn viager_sheet_call(
    question: *const f64,
    length: i32,
    answer: *mut f64,
    room: i32,
) -> i32 {
    if question.is_null() || answer.is_null() || length < 0 || room < 0 {
        return -1;
    }
    // SAFETY: the caller's promise.
    let question = unsafe { slice::from_raw_parts(question, length as usize) };
    let Ok(encoded) = catch_unwind(|| wire_format::answer(question)) else { return -1 };
    if encoded.len() <= room as usize {
        // SAFETY: it fits the room that the caller promised, which is not the result's own.
        unsafe { ptr::copy_nonoverlapping(encoded.as_ptr(), answer, encoded.len()) };
    }
    encoded.len().try_into().unwrap_or(-1)
}
