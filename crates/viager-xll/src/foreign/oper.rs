//! Excel's XLOPER12, to and from a [`Value`].

use std::{ptr, slice};

use crate::{Array, ErrorCode, Value};

/// A longer range is taken for whole columns.
const MOST_ROWS: usize = 65_535;

const NUMBER: u32 = 0x1;
const TEXT: u32 = 0x2;
const BOOLEAN: u32 = 0x4;
const ERROR: u32 = 0x10;
const ARRAY: u32 = 0x40;
const MISSING: u32 = 0x80;
const BLANK: u32 = 0x100;
const INTEGER: u32 = 0x800;
const EXCEL_FREES: u32 = 0x1000;
const ADD_IN_FREES: u32 = 0x4000;

const LONGEST_TEXT: usize = 32_767;

#[repr(C)]
pub(super) struct Oper {
    content: Content,
    kind: u32,
}

#[repr(C)]
union Content {
    number: f64,
    /// Its length, and then its UTF-16 units.
    text: *mut u16,
    /// Also a boolean or an error's code.
    integer: i32,
    array: Cells,
    /// Kinds that we do not use make it this long.
    size: [u32; 6],
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Cells {
    first: *mut Oper,
    rows: i32,
    columns: i32,
}

const _: () = assert!(size_of::<Oper>() == 32 && std::mem::offset_of!(Oper, kind) == 24);

impl Oper {
    pub(super) const MISSING: Self = Self { content: Content { size: [0; 6] }, kind: MISSING };

    /// A copy of its value.
    ///
    /// # Safety
    /// `oper` is null, or a valid XLOPER12.
    #[inline]
    pub(super) unsafe fn read(oper: *const Self) -> Value {
        // SAFETY: in a valid XLOPER12 the kind tells the field, and a pointer covers its count.
        unsafe {
            let Some(Self { content, kind }) = oper.as_ref() else { return Value::Missing };
            match kind & !(EXCEL_FREES | ADD_IN_FREES) {
                MISSING => Value::Missing,
                BLANK => Value::Blank,
                NUMBER => Value::Number(content.number),
                INTEGER => Value::Number(content.integer.into()),
                BOOLEAN => Value::Boolean(content.integer != 0),
                ERROR => Value::Error(ErrorCode(content.integer)),
                TEXT if !content.text.is_null() => {
                    let units = slice::from_raw_parts(content.text.add(1), (*content.text).into());
                    Value::from_utf16(units)
                }
                ARRAY if content.array.count() > 0 => {
                    let cells = slice::from_raw_parts(content.array.first, content.array.count());
                    let cells = Self::up_to_last_filled_row(cells, content.array.columns as usize);
                    if cells.len() > Array::MOST_CELLS {
                        return Value::Error(ErrorCode::VALUE);
                    }
                    let cells = cells.iter().map(|cell| Self::read(cell)).collect();
                    Value::array(content.array.columns as usize, cells)
                }
                _ => Value::Error(ErrorCode::VALUE),
            }
        }
    }

    /// An XLOPER12 that owns its text or cells, until it is given to [`Self::release`].
    pub(super) fn new(value: &Value) -> Self {
        let (kind, content) = match value {
            Value::Missing => return Self::MISSING,
            Value::Blank | Value::ZeroOrBlank => return Self { kind: BLANK, ..Self::MISSING },
            Value::Number(number) => (NUMBER, Content { number: *number }),
            Value::Boolean(truth) => (BOOLEAN, Content { integer: (*truth).into() }),
            Value::Error(ErrorCode(code)) => (ERROR, Content { integer: *code }),
            Value::Text(text) => {
                let units = text.encode_utf16().take(LONGEST_TEXT);
                let counted: Box<[u16]> =
                    [units.clone().count() as u16].into_iter().chain(units).collect();
                (TEXT, Content { text: Box::into_raw(counted).cast() })
            }
            Value::Array(array) => {
                let (rows, columns) = array.shape();
                let cells: Box<[Self]> = array.cells().iter().map(Self::new).collect();
                let (first, rows, columns) =
                    (Box::into_raw(cells).cast(), rows as i32, columns as i32);
                (ARRAY, Content { array: Cells { first, rows, columns } })
            }
        };
        Self { content, kind }
    }

    /// The cells of a range. One that is so long as to be whole columns ends at its last filled row.
    fn up_to_last_filled_row(cells: &[Self], width: usize) -> &[Self] {
        if cells.len() / width <= MOST_ROWS {
            return cells;
        }
        let last = cells.iter().rposition(|cell| cell.kind != BLANK).unwrap_or(0);
        // A single row would be repeated to fit another range.
        &cells[..(last / width + 1).max(2) * width]
    }

    /// A result, which Excel hands back to `xlAutoFree12`.
    pub(super) fn result(value: &Value) -> *mut Self {
        let mut oper = Self::new(value);
        oper.kind |= ADD_IN_FREES;
        Box::into_raw(Box::new(oper))
    }

    /// Frees its text or cells.
    ///
    /// # Safety
    /// It came from [`Self::new`].
    pub(super) unsafe fn release(self) {
        // SAFETY: these are the boxes that `new` made, with the lengths that it recorded.
        unsafe {
            let Self { content, kind } = self;
            match kind & !ADD_IN_FREES {
                TEXT => {
                    let length = 1 + usize::from(*content.text);
                    drop(Box::from_raw(ptr::slice_from_raw_parts_mut(content.text, length)));
                }
                ARRAY => {
                    let cells =
                        ptr::slice_from_raw_parts_mut(content.array.first, content.array.count());
                    Box::from_raw(cells).into_iter().for_each(|cell| cell.release());
                }
                _ => {}
            }
        }
    }
}

impl Cells {
    /// None, if it is no array or more than memory can hold.
    fn count(self) -> usize {
        let count = i64::from(self.rows.max(0)) * i64::from(self.columns.max(0));
        if self.first.is_null() || count > (isize::MAX as usize / size_of::<Oper>()) as i64 {
            0
        } else {
            count as usize
        }
    }
}
