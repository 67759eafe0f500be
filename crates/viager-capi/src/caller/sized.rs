//! Structs that carry their size, so that later versions can add fields at the end.

use super::{Caller, check, check_array};
use crate::fault::{Refusal, Result, ensure};
use crate::{VIAGER_ERROR_SIZE, viager_code};

/// More than a pointer takes: given the `sizeof` of one, a call would pass over most fields.
const LEAST_SIZE: usize = 16;

/// A `repr(C)` struct of integers, doubles and pointers that starts with its size, as a `u32`.
///
/// No field straddles a multiple of 8 bytes, so each such length is a possible earlier version.
pub(crate) trait SizedStruct: Copy + 'static {
    const NAME: &str;
    const DEFAULT: Self;
}

impl Caller {
    /// Writes the defaults into a struct of the caller's `size`.
    pub(crate) fn initialise<T: SizedStruct>(self, place: *mut T, size: usize) -> viager_code {
        self.answer(core::ptr::null_mut(), |_| {
            check(T::NAME, place)?;
            check_size::<T>(size)?;
            let defaults = T::DEFAULT;
            // SAFETY: both have at least `size` bytes, the caller's by its promise.
            unsafe {
                place.cast::<u8>().copy_from_nonoverlapping((&raw const defaults).cast(), size);
                place.cast::<u32>().write(size as u32);
            }
            Ok(())
        })
    }

    /// A copy of the caller's struct, with defaults for the fields that it lacks.
    pub(crate) fn sized<T: SizedStruct>(self, source: *const T) -> Result<T> {
        let (size, mut copy) = (self.size_of(source)?, T::DEFAULT);
        // SAFETY: both have at least `size` bytes, and any bits are a value of the struct.
        unsafe { (&raw mut copy).cast::<u8>().copy_from_nonoverlapping(source.cast(), size) };
        Ok(copy)
    }

    /// The caller's struct where it is, if it is sound and of this version.
    #[inline(always)]
    pub(crate) fn current<T: SizedStruct>(self, source: *const T) -> Option<&'static T> {
        // SAFETY: the size has just said that the whole struct is there.
        (self.size_of(source).ok()? == size_of::<T>()).then(|| unsafe { &*source })
    }

    /// An element of an array of such structs, which all have the size of the first.
    pub(crate) fn sized_at<T: SizedStruct>(self, first: *const T, index: usize) -> Result<T> {
        let offset = self.size_of(first)?.saturating_mul(index);
        check_array(T::NAME, first.cast::<u8>(), offset)?;
        self.sized(first.wrapping_byte_add(offset))
    }

    #[inline(always)]
    fn size_of<T: SizedStruct>(self, source: *const T) -> Result<usize> {
        check(T::NAME, source)?;
        // SAFETY: checked above, and every version starts with its size.
        let size = unsafe { source.cast::<u32>().read() } as usize;
        check_size::<T>(size).map(|()| size)
    }
}

#[inline(always)]
fn check_size<T: SizedStruct>(size: usize) -> Result<()> {
    const { assert!(size_of::<T>().is_multiple_of(8)) };
    let rule = "has size {seen}, and this library knows up to {limit}: was its _init called?";
    let refusal = Refusal::new(VIAGER_ERROR_SIZE, T::NAME, rule).comparing(size, size_of::<T>());
    ensure(size.is_multiple_of(8) && (LEAST_SIZE..=size_of::<T>()).contains(&size), refusal)
}
