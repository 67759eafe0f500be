//! The caller's memory for results: checked first, and written last.

use core::ops::Range;
use core::ptr::NonNull;

use super::{Caller, check, check_array};
use crate::VIAGER_ERROR_POINTER;
use crate::fault::{Refusal, Result, ensure, ensure_room};

/// The place of one result.
#[derive(Clone, Copy)]
pub(crate) struct Out<T>(*mut T);

/// The place of an array of results, or storage that the library works in.
pub(crate) struct Room<T> {
    name: &'static str,
    start: *mut T,
    count: usize,
}

impl Caller {
    #[inline(always)]
    pub(crate) fn out<T>(self, name: &'static str, place: *mut T) -> Result<Out<T>> {
        check(name, place).map(|()| Out(place))
    }

    /// An array to write, which may be null if it is empty.
    pub(crate) fn room<T>(
        self,
        name: &'static str,
        start: *mut T,
        count: usize,
    ) -> Result<Room<T>> {
        if count == 0 {
            return Ok(Room { name, start: NonNull::dangling().as_ptr(), count });
        }
        check_array(name, start, count).map(|()| Room { name, start, count })
    }
}

impl<T> Out<T> {
    #[inline(always)]
    pub(crate) fn put(self, value: T) -> Result<()> {
        // SAFETY: checked when it was made, and valid by the caller's promise.
        unsafe { self.0.write(value) };
        Ok(())
    }
}

impl<T: Copy> Room<T> {
    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(crate) fn ensure_holds(&self, needed: usize) -> Result<()> {
        ensure_room(self.name, self.count, needed)
    }

    /// Writes one element, if there is such a place.
    pub(crate) fn put(&self, index: usize, value: T) {
        if index < self.count {
            // SAFETY: within the array, which was checked and is valid by the caller's promise.
            unsafe { self.start.add(index).write(value) };
        }
    }

    pub(crate) fn put_all(&self, values: impl IntoIterator<Item = T>) {
        values.into_iter().enumerate().for_each(|(index, value)| self.put(index, value));
    }

    /// Refuses a room that shares memory with an array that is in use.
    pub(crate) fn apart_from<U>(self, other: &[U]) -> Result<Self> {
        let Range { start, end } = other.as_ptr_range();
        let own = self.start.addr()..self.start.wrapping_add(self.count).addr();
        let is_apart = own.start.max(start.addr()) >= own.end.min(end.addr());
        ensure(is_apart, Refusal::new(VIAGER_ERROR_POINTER, self.name, "overlaps another array"))?;
        Ok(self)
    }

    /// The whole room, for the core to write in.
    pub(crate) fn into_slice(self) -> &'static mut [T] {
        // SAFETY: checked when it was made, and used by nothing else by the caller's promise.
        unsafe { core::slice::from_raw_parts_mut(self.start, self.count) }
    }
}

impl Room<f64> {
    /// The room as `count` blank rows of the core's own, of which each may take `WIDTH` numbers.
    pub(crate) fn rows<R: Copy + Default, const WIDTH: usize>(
        self,
        count: usize,
    ) -> Result<&'static mut [R]> {
        const { assert!(size_of::<R>() <= 8 * WIDTH && align_of::<R>() <= align_of::<f64>()) };
        self.ensure_holds(count.saturating_mul(WIDTH))?;
        let rows = Room { name: self.name, start: self.start.cast::<R>(), count };
        rows.put_all(core::iter::repeat_n(R::default(), count));
        Ok(rows.into_slice())
    }
}
