//! Turning rows into chunks, on any thread.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use viager::Problem;
use viager::io::cells::Decimal;
use viager::io::cells::shortest;

use super::text::{Csv, push_json_text};
use super::{OutputColumn, Value};

/// What a writer shares with its encoders.
#[derive(Debug)]
pub(super) struct EncodingPlan {
    pub(super) columns: Vec<OutputColumn>,
    pub(super) form: RowEncoding,
    /// Chunks that have been written, kept for their memory.
    spare: Mutex<Vec<Chunk>>,
}

/// What an encoder makes of a row.
#[derive(Debug)]
pub(super) enum RowEncoding {
    Csv(Csv),
    /// With what comes before each column's value.
    Json(Vec<Vec<u8>>),
    /// The values are kept, because the format cannot be made in separate pieces.
    Values,
}

impl RowEncoding {
    pub(super) fn json(columns: &[OutputColumn]) -> Self {
        let key = |(index, column): (usize, &OutputColumn)| {
            let mut key = vec![if index == 0 { b'{' } else { b',' }];
            push_json_text(&column.name, &mut key);
            key.push(b':');
            key
        };
        Self::Json(columns.iter().enumerate().map(key).collect())
    }
}

impl EncodingPlan {
    pub(super) fn new(columns: &[OutputColumn], form: RowEncoding) -> Self {
        Self { columns: columns.to_vec(), form, spare: Mutex::default() }
    }

    pub(super) fn recycle(&self, mut chunk: Chunk) {
        /// More than a run on many cores has in hand at a time.
        const MOST_SPARE: usize = 64;
        chunk.bytes.clear();
        chunk.text.clear();
        chunk.values.clear();
        chunk.rows = 0;
        if let Ok(mut spare) = self.spare.lock()
            && spare.len() < MOST_SPARE
        {
            spare.push(chunk);
        }
    }
}

/// Some rows, ready for the [`Writer`](super::Writer) whose encoder made them.
#[derive(Clone, Debug, Default)]
pub struct Chunk {
    /// The rows as CSV or JSON.
    pub(super) bytes: Vec<u8>,
    /// For other formats, the rows' values and their text.
    values: Vec<Kept>,
    text: String,
    pub(super) rows: usize,
    /// Set by a value that did not suit the columns.
    pub(super) fault: Option<Problem>,
}

#[derive(Clone, Debug)]
enum Kept {
    Absent,
    Text(Range<usize>),
    Number(f64),
}

impl Chunk {
    /// The values that were kept, in rows of `width`.
    pub(super) fn values(
        &self,
        width: usize,
    ) -> impl Iterator<Item = impl Iterator<Item = Value<'_>>> {
        self.values.chunks(width).map(|row| {
            row.iter().map(|kept| match kept {
                Kept::Absent => Value::Absent,
                Kept::Text(range) => Value::Text(&self.text[range.clone()]),
                Kept::Number(value) => Value::Number(*value),
            })
        })
    }

    fn keep(&mut self, value: Value, column: &OutputColumn) {
        let (start, buffer) = (self.text.len(), &mut zmij::Buffer::new());
        self.text.push_str(match value {
            Value::Absent => return self.values.push(Kept::Absent),
            Value::Number(value) if !column.is_text => {
                return self.values.push(Kept::Number(value));
            }
            Value::Number(value) => shortest(value, buffer),
            Value::Text(text) => text,
        });
        self.values.push(Kept::Text(start..self.text.len()));
    }

    fn push_json(&mut self, key: &[u8], value: Value, column: &OutputColumn) {
        let (out, buffer) = (&mut self.bytes, &mut zmij::Buffer::new());
        out.extend_from_slice(key);
        match value {
            Value::Absent => out.extend_from_slice(b"null"),
            Value::Text(text) => push_json_text(text, out),
            Value::Number(value) if column.is_text => push_json_text(shortest(value, buffer), out),
            Value::Number(value) => out.extend_from_slice(shortest(value, buffer).as_bytes()),
        }
    }

    #[inline(always)]
    fn push_csv(&mut self, csv: &Csv, value: Value) {
        match value {
            Value::Absent => {}
            Value::Text(text) => csv.push_text(text, &mut self.bytes),
            Value::Number(value) => csv.push_number(value, &mut self.bytes),
        }
        self.bytes.push(csv.separator);
    }

    /// Gives `push` each value that suits its column, with the column's index.
    #[inline(always)]
    fn push_row<'a>(
        &mut self,
        columns: &[OutputColumn],
        values: impl IntoIterator<Item = Value<'a>>,
        push: impl Fn(&mut Self, usize, Value<'a>),
    ) {
        let mut count = 0;
        for value in values {
            match (value, columns.get(count)) {
                (_, None) => {}
                (Value::Text(_), Some(column)) if !column.is_text => self.refuse(column, "text"),
                (Value::Number(number), Some(column)) if !number.is_finite() => {
                    self.refuse(column, "a number that is not finite");
                }
                _ => push(self, count, value),
            }
            count += 1;
        }
        if count != columns.len() {
            self.fault = Some(Problem::new("a row of results needs one value for each column"));
        }
        self.rows += 1;
    }

    #[cold]
    fn refuse(&mut self, column: &OutputColumn, what: &str) {
        self.fault = Some(Problem::new(format!("the column {:?} cannot hold {what}", column.name)));
    }
}

/// Turns rows into chunks. Each thread needs its own, which it can clone from another.
#[derive(Clone, Debug)]
pub struct Encoder {
    plan: Arc<EncodingPlan>,
    chunk: Chunk,
}

impl Encoder {
    pub(super) fn new(plan: Arc<EncodingPlan>) -> Self {
        Self { plan, chunk: Chunk::default() }
    }

    /// Adds a row, with a value for each column. Values that do not suit the columns make
    /// [`Writer::append`](super::Writer::append) fail.
    #[inline]
    pub fn row<'a>(&mut self, values: impl IntoIterator<Item = Value<'a>>) {
        let (EncodingPlan { columns, form, .. }, chunk) = (&*self.plan, &mut self.chunk);
        match form {
            RowEncoding::Csv(csv) => {
                let start = chunk.bytes.len();
                chunk.push_row(columns, values, |chunk, _, value| chunk.push_csv(csv, value));
                chunk.bytes.pop();
                if chunk.bytes.len() == start {
                    // Readers skip an empty line.
                    chunk.bytes.extend_from_slice(b"\"\"");
                }
                chunk.bytes.push(b'\n');
            }
            RowEncoding::Json(keys) => {
                chunk.push_row(columns, values, |chunk, index, value| {
                    chunk.push_json(&keys[index], value, &columns[index]);
                });
                chunk.bytes.extend_from_slice(b"}\n");
            }
            RowEncoding::Values => {
                chunk.push_row(columns, values, |chunk, at, value| chunk.keep(value, &columns[at]));
            }
        }
    }

    /// Like [`row`](Self::row), and faster for the usual results in the usual CSV.
    #[inline(always)]
    pub(crate) fn id_and_figures(&mut self, id: Value, figures: [f64; 3]) {
        match (&self.plan.form, &self.plan.columns[..], id) {
            (
                RowEncoding::Csv(csv),
                [OutputColumn { is_text: true, .. }, _, _, _],
                Value::Text(id),
            ) if csv.decimal == Decimal::Point && figures.iter().sum::<f64>().is_finite() => {
                csv.push_line(id, figures, &mut self.chunk.bytes);
                self.chunk.rows += 1;
            }
            _ => self.row([id].into_iter().chain(figures.map(Value::Number))),
        }
    }

    /// The rows since the last call.
    pub fn take(&mut self) -> Chunk {
        let spare = self.plan.spare.lock().ok().and_then(|mut spare| spare.pop());
        std::mem::replace(&mut self.chunk, spare.unwrap_or_default())
    }
}
