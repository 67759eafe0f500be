//! Objects: Rust values that live in opaque structs of the caller's.

use super::{Caller, check};
use crate::fault::{Refusal, Result, ensure};
use crate::{VIAGER_ERROR_OBJECT, VIAGER_ERROR_POINTER};

/// An opaque struct of the header.
pub(crate) trait Object {
    /// What the rest of the library sees of it.
    type View: 'static;
    /// Tells it from objects of other types.
    const MARK: usize;
}

/// How an object lies in its struct.
#[repr(C)]
struct Filled<V, I, P> {
    /// Depends on the address, so that a copy is refused along with memory that was never filled.
    stamp: usize,
    view: V,
    inner: I,
    outer: P,
}

fn stamp<O: Object>(place: *const O) -> usize {
    place.addr() ^ O::MARK
}

impl Caller {
    /// Makes an object whose view borrows from parts that it keeps.
    #[inline(always)]
    pub(crate) fn make<O: Object, P: 'static>(
        self,
        place: *mut O,
        parts: P,
        view: impl FnOnce(&'static P) -> O::View,
    ) -> Result<()> {
        self.make_around(place, parts, |parts| parts, |parts| view(parts))
    }

    /// Makes an object in three layers, each of which may borrow from the one before.
    #[inline(always)]
    pub(crate) fn make_around<O: Object, I: 'static, P: 'static>(
        self,
        place: *mut O,
        inner: I,
        outer: impl FnOnce(&'static I) -> P,
        view: impl FnOnce(&'static P) -> O::View,
    ) -> Result<()> {
        const {
            assert!(size_of::<Filled<O::View, I, P>>() <= size_of::<O>());
            assert!(align_of::<Filled<O::View, I, P>>() <= align_of::<O>());
        }
        check("the object to make", place)?;
        let filled = place.cast::<Filled<O::View, I, P>>();
        // SAFETY: the place is checked and large enough, and the stamp stops any use after a move.
        unsafe {
            (&raw mut (*filled).inner).write(inner);
            (&raw mut (*filled).outer).write(outer(&(*filled).inner));
            (&raw mut (*filled).view).write(view(&(*filled).outer));
            (&raw mut (*filled).stamp).write(stamp(place));
        }
        Ok(())
    }

    /// The view of an object that was made.
    #[inline(always)]
    pub(crate) fn object<O: Object>(
        self,
        name: &'static str,
        place: *const O,
    ) -> Result<&'static O::View> {
        check(name, place)?;
        let filled = place.cast::<Filled<O::View, (), ()>>();
        // SAFETY: the place is checked, and the stamp is a plain number.
        let is_made = unsafe { (&raw const (*filled).stamp).read() } == stamp(place);
        ensure(is_made, Refusal::new(VIAGER_ERROR_OBJECT, name, "was never made, or has moved"))?;
        // SAFETY: the stamp shows that `make` wrote a view here.
        Ok(unsafe { &(*filled).view })
    }

    /// Drops an object's view, and leaves it as if it had never been made.
    #[cfg(feature = "std")]
    pub(crate) fn unmake<O: Object>(self, name: &'static str, place: *mut O) -> Result<()> {
        self.object(name, place)?;
        let filled = place.cast::<Filled<O::View, (), ()>>();
        // SAFETY: there is a view, and with the stamp gone it is never read or dropped again.
        unsafe {
            (&raw mut (*filled).stamp).write(0);
            (&raw mut (*filled).view).drop_in_place();
        }
        Ok(())
    }

    /// The view of an object, where null is no object.
    pub(crate) fn optional<O: Object>(
        self,
        name: &'static str,
        place: *const O,
    ) -> Result<Option<&'static O::View>> {
        (!place.is_null()).then(|| self.object(name, place)).transpose()
    }

    /// The same, for the object that another is about to be made from.
    pub(crate) fn base<O: Object>(
        self,
        name: &'static str,
        place: *const O,
        derived: *const O,
    ) -> Result<&'static O::View> {
        let view = self.object(name, place)?;
        let refusal = Refusal::new(VIAGER_ERROR_POINTER, name, "cannot be the object to make");
        ensure(place != derived, refusal).map(|()| view)
    }
}
