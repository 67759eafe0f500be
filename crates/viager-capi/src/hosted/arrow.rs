//! Reading a record batch through the Arrow C Data Interface, in place.
//!
//! The interface is two structs that are meant to be copied. Arrow's own crates would take over the
//! caller's arrays, and would be larger than the rest of this library.

use core::ffi::{c_char, c_void};
use std::boxed::Box;
use std::vec::Vec;

use viager::Problem;
use viager::batch::{Cell, Column};
use viager::calendar::Date;

use super::frame::{Reading, Unreadable, text_cell};
use crate::VIAGER_ERROR_INPUT;
use crate::caller::Caller;
use crate::fault::{Refusal, Result, ensure};

/// The type of an Arrow array. Its fields are those of the interface.
#[repr(C)]
#[allow(missing_docs, reason = "Arrow defines the fields")]
pub struct ArrowSchema {
    pub format: *const c_char,
    pub name: *const c_char,
    pub metadata: *const c_char,
    pub flags: i64,
    pub n_children: i64,
    pub children: *const *const ArrowSchema,
    pub dictionary: *const ArrowSchema,
    pub release: *const c_void,
    pub private_data: *mut c_void,
}

/// The memory of an Arrow array. Its fields are those of the interface.
#[repr(C)]
#[allow(missing_docs, reason = "Arrow defines the fields")]
pub struct ArrowArray {
    pub length: i64,
    pub null_count: i64,
    pub offset: i64,
    pub n_buffers: i64,
    pub n_children: i64,
    pub buffers: *const *const u8,
    pub children: *const *const ArrowArray,
    pub dictionary: *const ArrowArray,
    pub release: *const c_void,
    pub private_data: *mut c_void,
}

const DAMAGED: &str = "lies outside its Arrow buffers";

/// The cell at a place in an array.
type Reader = Box<dyn Fn(usize) -> Reading<'static> + Send + Sync>;

fn malformed(rule: &'static str) -> Refusal {
    Refusal::new(VIAGER_ERROR_INPUT, "the Arrow array", rule)
}

fn count(number: i64) -> Result<usize> {
    Ok(usize::try_from(number).map_err(|_| malformed("has a negative count"))?)
}

/// The columns of a struct array, which is how a record batch is handed over.
pub(super) fn columns<'a>(
    caller: Caller,
    (schema, array): (*const ArrowSchema, *const ArrowArray),
    unreadable: &'a Unreadable,
) -> Result<Vec<Column<'a>>> {
    let whole = Array::new(caller, schema, array)?;
    let is_batch = whole.format == "+s" && whole.schema.n_children == whole.array.n_children;
    ensure(is_batch, malformed("must be a record batch: a struct with a child for each column"))?;
    let (width, present) = (count(whole.array.n_children)?, whole.validity()?);
    let schemas = caller.array("children", whole.schema.children, width)?;
    let arrays = caller.array("children", whole.array.children, width)?;
    let column = |(&schema, &array)| {
        let child = Array::new(caller, schema, array)?;
        ensure(child.end - child.start >= whole.end, malformed("has a column that is too short"))?;
        let (name, reader) = (caller.utf8("name", child.schema.name)?, child.reader()?);
        let first = whole.start;
        Ok(Column::from_fn(name, whole.end - first, move |row| {
            let cell =
                if is_set(present, first + row) { reader(first + row) } else { Ok(Cell::Empty) };
            unreadable.or_empty((name, row), cell)
        }))
    };
    schemas.iter().zip(arrays).map(column).collect()
}

impl ArrowArray {
    /// For the Python package: calls `then` with the columns of each record batch.
    ///
    /// # Safety
    /// Each is a record batch of the Arrow C Data Interface, which nothing changes during the call.
    #[doc(hidden)]
    pub unsafe fn with_columns<T>(
        batches: &[(*const ArrowSchema, *const Self)],
        then: impl FnOnce(&[Vec<Column>]) -> core::result::Result<T, Problem>,
    ) -> core::result::Result<T, Problem> {
        // SAFETY: the caller's promise.
        let (caller, unreadable) = (unsafe { Caller::trusted() }, Unreadable::default());
        let parts = batches.iter().map(|&batch| columns(caller, batch, &unreadable));
        let parts = parts.collect::<Result<Vec<_>>>();
        let outcome =
            then(&parts.map_err(|_| Problem::new("the frame's Arrow data are malformed"))?);
        unreadable.check().and(outcome)
    }
}

/// Whether a bitmap has a place set. With no bitmap, all are.
fn is_set(bits: &[u8], place: usize) -> bool {
    bits.get(place / 8).is_none_or(|byte| byte >> (place % 8) & 1 == 1)
}

struct Array {
    caller: Caller,
    schema: &'static ArrowSchema,
    array: &'static ArrowArray,
    format: &'static str,
    buffers: &'static [*const u8],
    /// The places in its buffers.
    start: usize,
    end: usize,
}

impl Array {
    fn new(caller: Caller, schema: *const ArrowSchema, array: *const ArrowArray) -> Result<Self> {
        let (schema, array) = (caller.one("schema", schema)?, caller.one("array", array)?);
        ensure(
            !schema.release.is_null() && !array.release.is_null(),
            malformed("has been released"),
        )?;
        let buffers = caller.array("buffers", array.buffers, count(array.n_buffers)?)?;
        let (format, start) = (caller.utf8("format", schema.format)?, count(array.offset)?);
        Ok(Self {
            caller,
            schema,
            array,
            format,
            buffers,
            start,
            end: start.saturating_add(count(array.length)?),
        })
    }

    /// A buffer as items of `N` bytes, which need no alignment.
    fn buffer<const N: usize>(&self, index: usize, items: usize) -> Result<&'static [[u8; N]]> {
        let start = self.buffers.get(index).ok_or(malformed("lacks a buffer"))?;
        self.caller.array(
            "an Arrow buffer",
            start.cast(),
            if self.start == self.end { 0 } else { items },
        )
    }

    fn bytes(&self, index: usize, length: usize) -> Result<&'static [u8]> {
        Ok(self.buffer::<1>(index, length)?.as_flattened())
    }

    fn validity(&self) -> Result<&'static [u8]> {
        let has_bits = self.buffers.first().is_some_and(|bits| !bits.is_null());
        if has_bits && self.array.null_count != 0 {
            self.bytes(0, self.end.div_ceil(8))
        } else {
            Ok(&[])
        }
    }

    /// Reads it from its own first cell, with its nulls and its dictionary.
    fn reader(&self) -> Result<Reader> {
        let (values, start, end) = (self.values()?, self.start, self.end);
        let present = if self.format.starts_with('+') { &[] } else { self.validity()? };
        let own = move |place: usize| match start.saturating_add(place) {
            place if place >= end => Err(DAMAGED),
            place if is_set(present, place) => values(place),
            _ => Ok(Cell::Empty),
        };
        if self.schema.dictionary.is_null() {
            return Ok(Box::new(own));
        }
        let entries = Self::new(self.caller, self.schema.dictionary, self.array.dictionary)?;
        ensure(entries.schema.dictionary.is_null(), malformed("has a dictionary of a dictionary"))?;
        let entries = entries.reader()?;
        Ok(Box::new(move |place| match own(place)? {
            Cell::Whole(entry) => entries(entry.try_into().map_err(|_| DAMAGED)?),
            Cell::Empty => Ok(Cell::Empty),
            _ => Err(DAMAGED),
        }))
    }

    fn values(&self) -> Result<Reader> {
        macro_rules! read {
            ($type:ty, $cell:expr) => {
                self.fixed(move |bytes| $cell(<$type>::from_ne_bytes(bytes)))
            };
        }
        macro_rules! whole {
            ($type:ty) => {
                read!($type, |whole: $type| Ok(Cell::of_decimal(whole.into(), 0)))
            };
        }
        // As in a Parquet file, a NaN is how a data frame leaves a cell empty.
        let unless_nan = |is_nan, cell| Ok(if is_nan { Cell::Empty } else { cell });
        let refused = |why| -> Result<Reader> { Ok(Box::new(move |_| Err(why))) };
        match self.format {
            "n" => Ok(Box::new(|_| Ok(Cell::Empty))),
            "b" => {
                let bits = self.bytes(1, self.end.div_ceil(8))?;
                Ok(Box::new(|place| Ok(is_set(bits, place).into())))
            }
            "c" => whole!(i8),
            "C" => whole!(u8),
            "s" => whole!(i16),
            "S" => whole!(u16),
            "i" => whole!(i32),
            "I" => whole!(u32),
            "l" => whole!(i64),
            "L" => whole!(u64),
            "f" => read!(f32, |number: f32| unless_nan(number.is_nan(), Cell::of_single(number))),
            "g" => read!(f64, |number: f64| unless_nan(number.is_nan(), number.into())),
            "u" => self.texts(|offset| i32::from_ne_bytes(offset).into()),
            "U" => self.texts(i64::from_ne_bytes),
            "vu" => self.text_views(),
            "tdD" => read!(i32, |days: i32| day(days.into(), 1)),
            "tss:" => read!(i64, |time| day(time, 86_400)),
            "tdm" | "tsm:" => read!(i64, |time| day(time, 86_400_000)),
            "tsu:" => read!(i64, |time| day(time, 86_400_000_000)),
            "tsn:" => read!(i64, |time| day(time, 86_400_000_000_000)),
            zoned if zoned.starts_with("ts") => {
                refused("is a time in a zone: cast the column to dates")
            }
            other => match decimal_of(other) {
                Some((places, 32)) => {
                    read!(i32, |units: i32| Ok(Cell::of_decimal(units.into(), places)))
                }
                Some((places, 64)) => {
                    read!(i64, |units: i64| Ok(Cell::of_decimal(units.into(), places)))
                }
                Some((places, 128)) => read!(i128, |units| Ok(Cell::of_decimal(units, places))),
                _ => refused("is no number, date, switch or text: cast the column to one of those"),
            },
        }
    }

    fn fixed<const N: usize>(
        &self,
        read: impl Fn([u8; N]) -> Reading<'static> + Send + Sync + 'static,
    ) -> Result<Reader> {
        let items = self.buffer::<N>(1, self.end)?;
        Ok(Box::new(move |place| read(*items.get(place).ok_or(DAMAGED)?)))
    }

    fn texts<const N: usize>(&self, offset: fn([u8; N]) -> i64) -> Result<Reader> {
        let offsets = self.buffer::<N>(1, self.end.saturating_add(1))?;
        let bytes = self.bytes(2, count(offsets.last().map_or(0, |&last| offset(last)))?)?;
        let at = move |place: usize| usize::try_from(offset(*offsets.get(place)?)).ok();
        let text = move |place| bytes.get(at(place)?..at(place + 1)?);
        Ok(Box::new(move |place| text_cell(text(place).ok_or(DAMAGED)?)))
    }

    /// A view is a length, and then a short text itself, or a prefix, a buffer and an offset. The
    /// last buffer holds the sizes of the others.
    fn text_views(&self) -> Result<Reader> {
        let (views, others) =
            (self.buffer::<16>(1, self.end)?, self.buffers.len().saturating_sub(3));
        let sizes = self.buffer::<8>(2 + others, others)?.iter().zip(2..);
        let stores =
            sizes.map(|(&size, index)| self.bytes(index, count(i64::from_ne_bytes(size))?));
        let stores = stores.collect::<Result<Vec<_>>>()?;
        let text = move |place: usize| {
            let view: &'static [u8; 16] = views.get(place)?;
            let field = |at: usize| {
                usize::try_from(i32::from_ne_bytes(*view.get(at..)?.first_chunk()?)).ok()
            };
            match field(0)? {
                length @ ..=12 => view.get(4..4 + length),
                length => stores.get(field(8)?).copied()?.get(field(12)?..)?.get(..length),
            }
        };
        Ok(Box::new(move |place| text_cell(text(place).ok_or(DAMAGED)?)))
    }
}

/// The places and the bits of a format such as `d:12,2` or `d:9,2,32`.
fn decimal_of(format: &str) -> Option<(i32, u32)> {
    let mut parts = format.strip_prefix("d:")?.split(',').skip(1);
    Some((parts.next()?.parse().ok()?, parts.next().map_or(Some(128), |bits| bits.parse().ok())?))
}

/// The day of a time since 1970, in units of which a day has so many.
fn day(time: i64, per_day: i64) -> Reading<'static> {
    let date = i32::try_from(time.div_euclid(per_day))
        .ok()
        .and_then(|days| Date::from_day_number(days).ok());
    date.map(Cell::Date).ok_or("is no day of the years 1 to 9999")
}
