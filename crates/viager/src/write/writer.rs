//! Appending chunks to an output.

use std::io::Write;
use std::sync::Arc;

use super::destination::Destination;
use super::encoder::{Form, Plan};
use super::terminal::Table;
use super::xlsx::Xlsx;
use super::{Chunk, Column, Encoder, Format, Output, Style, Value};
use crate::problem::{Outcome, Problem};

/// The part of a format that needs the rows in order.
pub(super) trait Assembler: Send {
    fn append(&mut self, chunk: &Chunk, out: &mut Destination) -> Outcome<()>;
    fn finish(&mut self, out: &mut Destination) -> Outcome<()>;
}

/// Writes results. If it is dropped before [`finish`](Self::finish), no file appears or changes.
///
/// A closed pipe is a problem whose [`io_kind`](Problem::io_kind) is `BrokenPipe`.
pub struct Writer {
    plan: Arc<Plan>,
    assembler: Box<dyn Assembler>,
    destination: Destination,
    output: Output,
    /// The first failure. Rows are missing after it, so nothing more may succeed.
    outcome: Outcome<()>,
}

impl Writer {
    /// Prepares to write these columns. Nothing is written before the first row.
    pub fn create(output: &Output, columns: &[Column], style: &Style) -> Outcome<Self> {
        let create = || {
            let (plan, assembler) = prepare(output, columns, style)?;
            let destination = Destination::open(output)?;
            Ok(Self { plan, assembler, destination, output: output.clone(), outcome: Ok(()) })
        };
        create().map_err(|problem: Problem| problem.in_file(output))
    }

    /// An encoder for this writer's rows.
    pub fn encoder(&self) -> Encoder {
        Encoder::new(Arc::clone(&self.plan))
    }

    /// Writes the rows of a chunk.
    pub fn append(&mut self, chunk: Chunk) -> Outcome<()> {
        self.outcome.clone()?;
        let outcome = match &chunk.fault {
            Some(fault) => Err(fault.clone()),
            None if chunk.rows == 0 => Ok(()),
            None => self.assembler.append(&chunk, &mut self.destination),
        };
        self.outcome = outcome.map_err(|problem| problem.in_file(&self.output));
        self.outcome.clone().map(|()| self.plan.recycle(chunk))
    }

    /// Completes the output. A file appears now, in place of any that had its name.
    pub fn finish(mut self) -> Outcome<()> {
        self.outcome?;
        let finished = self.assembler.finish(&mut self.destination);
        let committed = finished.and_then(|()| Ok(self.destination.commit()?));
        committed.map_err(|problem| problem.in_file(&self.output))
    }
}

/// Writes a whole table on this thread.
pub fn write_table<'a>(
    output: &Output,
    columns: &[Column],
    style: &Style,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = Value<'a>>>,
) -> Outcome<()> {
    const CHUNK_ROWS: usize = 4096;
    let mut writer = Writer::create(output, columns, style)?;
    let (mut encoder, mut rows) = (writer.encoder(), rows.into_iter().peekable());
    while rows.peek().is_some() {
        rows.by_ref().take(CHUNK_ROWS).for_each(|row| encoder.row(row));
        writer.append(encoder.take())?;
    }
    writer.finish()
}

fn prepare(
    output: &Output,
    columns: &[Column],
    style: &Style,
) -> Outcome<(Arc<Plan>, Box<dyn Assembler>)> {
    let format = style.format_for(output)?;
    check_names(columns, format)?;
    let (form, assembler): (_, Box<dyn Assembler>) = match format {
        Format::Csv => {
            let csv = style.csv(output)?;
            let names: Vec<_> = columns.iter().map(|column| Column::text(&column.name)).collect();
            let mut header = Encoder::new(Arc::new(Plan::new(&names, Form::Csv(csv))));
            header.row(names.iter().map(|column| Value::Text(&column.name)));
            (Form::Csv(csv), Box::new(Lines { header: header.take().bytes }))
        }
        Format::JsonLines => (Form::json(columns), Box::new(Lines { header: Vec::new() })),
        Format::Xlsx => (Form::Values, Box::new(Xlsx::new(columns)?)),
        #[cfg(feature = "parquet")]
        Format::Parquet => (Form::Values, Box::new(super::parquet::Parquet::new(columns)?)),
        #[cfg(not(feature = "parquet"))]
        Format::Parquet => return Err(super::no_parquet()),
        Format::Table => (Form::Values, Box::new(Table::new(columns))),
    };
    Ok((Arc::new(Plan::new(columns, form)), assembler))
}

/// Where values go by name, a second column of the same name would hide the first.
fn check_names(columns: &[Column], format: Format) -> Outcome<()> {
    let mut names: Vec<_> = columns.iter().map(|column| &column.name).collect();
    names.sort_unstable();
    match names.windows(2).find(|pair| pair[0] == pair[1]) {
        Some([name, _]) if matches!(format, Format::JsonLines | Format::Parquet) => {
            Err(Problem::new(format!("two columns are named {name:?}, which this format forbids")))
        }
        _ if names.is_empty() => Err(Problem::new("results need at least one column")),
        _ => Ok(()),
    }
}

/// A format whose chunks only need to follow one another.
struct Lines {
    /// Empty once written.
    header: Vec<u8>,
}

impl Assembler for Lines {
    fn append(&mut self, chunk: &Chunk, out: &mut Destination) -> Outcome<()> {
        self.finish(out)?;
        Ok(out.write_all(&chunk.bytes)?)
    }

    fn finish(&mut self, out: &mut Destination) -> Outcome<()> {
        Ok(out.write_all(&std::mem::take(&mut self.header))?)
    }
}
