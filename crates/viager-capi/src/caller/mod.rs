//! Every use of a caller's pointer, with all the checks that can be made on one.

mod object;
mod room;
mod sized;

use core::ffi::{CStr, c_char, c_void};

pub(crate) use object::Object;
pub(crate) use room::{Out, Room};
pub(crate) use sized::SizedStruct;

use crate::fault::{Fault, Refusal, Result, ensure};
use crate::{VIAGER_ERROR_POINTER, VIAGER_OK, viager_code, viager_error, viager_function};

/// The caller's promise to keep the header's rules for pointers.
///
/// What it lends is `'static`, since only the caller knows how long its memory lasts.
#[derive(Clone, Copy)]
pub(crate) struct Caller(());

impl Caller {
    /// # Safety
    ///
    /// Each pointer that is handed to the methods must be null, misaligned or valid for its type
    /// and count, and stay so for as long as anything made from it is used.
    #[inline(always)]
    pub(crate) unsafe fn trusted() -> Self {
        Self(())
    }

    /// Runs the body of an export, and turns its outcome, or a panic, into a status code.
    #[inline(always)]
    pub(crate) fn answer(
        self,
        error: *mut viager_error,
        body: impl FnOnce(Self) -> Result<()>,
    ) -> viager_code {
        self.answer_rows(error, |caller| body(caller).map(|()| None))
    }

    /// The same for a batch, whose body gives the first row that failed, if any did, and why.
    #[inline(always)]
    pub(crate) fn answer_rows(
        self,
        error: *mut viager_error,
        body: impl FnOnce(Self) -> Result<Option<(usize, Fault)>>,
    ) -> viager_code {
        // SAFETY: the pointer is aligned, so by the promise it is null or the caller's own error.
        let details = || if error.is_aligned() { unsafe { error.as_mut() } } else { None };
        let run = || match body(self) {
            Ok(None) => VIAGER_OK,
            Ok(Some((row, fault))) => fault.report(Some(row), details()),
            Err(fault) => fault.report(None, details()),
        };
        #[cfg(feature = "std")]
        return std::panic::catch_unwind(core::panic::AssertUnwindSafe(run)).unwrap_or_else(|_| {
            let bug =
                Refusal::new(crate::VIAGER_ERROR_INTERNAL, "viager", "a bug stopped the call");
            Fault::from(bug).report(None, details())
        });
        #[cfg(not(feature = "std"))]
        run()
    }

    /// An array, which may be null if it is empty.
    #[inline]
    pub(crate) fn array<T>(
        self,
        name: &'static str,
        start: *const T,
        count: usize,
    ) -> Result<&'static [T]> {
        if count == 0 {
            return Ok(&[]);
        }
        check_array(name, start, count)?;
        // SAFETY: checked above, and valid by the promise.
        Ok(unsafe { core::slice::from_raw_parts(start, count) })
    }

    /// One struct.
    #[cfg(feature = "std")]
    pub(crate) fn one<T>(self, name: &'static str, place: *const T) -> Result<&'static T> {
        check(name, place)?;
        // SAFETY: checked above, and valid by the promise.
        Ok(unsafe { &*place })
    }

    /// An array of numbers that the core would check only once it uses them.
    pub(crate) fn finite(
        self,
        name: &'static str,
        start: *const f64,
        count: usize,
    ) -> Result<&'static [f64]> {
        let numbers = self.array(name, start, count)?;
        match numbers.iter().find(|number| !number.is_finite()) {
            Some(&seen) => {
                Err(Refusal::out_of_range(name, seen, "must be finite, not {seen}").into())
            }
            None => Ok(numbers),
        }
    }

    /// A string that ends in a NUL.
    pub(crate) fn text(self, name: &'static str, start: *const c_char) -> Result<&'static CStr> {
        check(name, start)?;
        // SAFETY: not null, and terminated by the promise.
        Ok(unsafe { CStr::from_ptr(start) })
    }

    /// The caller's function as a closure. With no function, it gives NaN.
    pub(crate) fn function(
        self,
        function: viager_function,
        context: *mut c_void,
    ) -> impl Fn(f64) -> f64 + Copy + Send + Sync + 'static {
        let address = context.expose_provenance();
        move |argument| {
            let context = core::ptr::with_exposed_provenance_mut(address);
            // SAFETY: the header asks for a function that any thread may call with its context.
            function.map_or(f64::NAN, |function| unsafe { function(context, argument) })
        }
    }

    /// The same, for a function that must be there.
    pub(crate) fn needed_function(
        self,
        function: viager_function,
        context: *mut c_void,
    ) -> Result<impl Fn(f64) -> f64 + Copy + Send + Sync + 'static> {
        ensure(function.is_some(), Refusal::new(VIAGER_ERROR_POINTER, "function", "is null"))?;
        Ok(self.function(function, context))
    }
}

#[inline(always)]
fn check<T>(name: &'static str, pointer: *const T) -> Result<()> {
    let refusal = Refusal::new(VIAGER_ERROR_POINTER, name, "is null or misaligned");
    ensure(!pointer.is_null() & pointer.is_aligned(), refusal)
}

#[inline]
fn check_array<T>(name: &'static str, start: *const T, count: usize) -> Result<()> {
    check(name, start)?;
    let bytes = count.saturating_mul(size_of::<T>());
    let fits = bytes <= isize::MAX as usize && start.addr().checked_add(bytes).is_some();
    ensure(fits, Refusal::new(VIAGER_ERROR_POINTER, name, "is said to be longer than memory"))
}

#[cfg(all(test, feature = "std"))]
mod tests {
    #[test]
    fn a_panic_becomes_a_status_code() {
        // SAFETY: the only pointer is null.
        let code = unsafe { super::Caller::trusted() }.answer(core::ptr::null_mut(), |_| panic!());
        assert_eq!(code, crate::VIAGER_ERROR_INTERNAL);
    }
}
