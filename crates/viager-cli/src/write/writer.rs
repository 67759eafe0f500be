//! Appending chunks to an output.

use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::sync::Arc;

use viager::Problem;

use super::assembler::Assembler;
use super::destination::Destination;
use super::encoder::{EncodingPlan, RowEncoding};
use super::terminal::TerminalTable;
use super::xlsx::Xlsx;
use super::{Chunk, Drafts, Encoder, Format, Output, OutputColumn, Style, Value};
use crate::Outcome;

/// Writes results. If it is dropped before [`finish`](Self::finish), no file appears or changes.
///
/// A closed pipe is a problem whose [`io_kind`](Problem::io_kind) is `BrokenPipe`.
pub struct Writer {
    plan: Arc<EncodingPlan>,
    assembler: Box<dyn Assembler>,
    destination: Destination,
    output: Output,
    /// The first failure. Rows are missing after it, so nothing more may succeed.
    outcome: Outcome<()>,
}

impl Writer {
    /// Prepares to write these columns. Nothing is written before the first row.
    pub fn create(output: &Output, columns: &[OutputColumn], style: &Style) -> Outcome<Self> {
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
    pub fn finish(self) -> Outcome<()> {
        self.complete()?.commit()
    }

    /// Completes the output. A file appears when it is committed.
    pub fn complete(mut self) -> Outcome<Drafts> {
        self.outcome?;
        let finished = self.assembler.finish(&mut self.destination);
        finished
            .and_then(|()| Ok(Drafts::from_destination(&self.output, self.destination)?))
            .map_err(|problem| problem.in_file(&self.output))
    }
}

/// Writes a whole table on this thread.
pub fn write_table<'a>(
    output: &Output,
    columns: &[OutputColumn],
    style: &Style,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = Value<'a>>>,
) -> Outcome<()> {
    draft_table(output, columns, style, rows)?.commit()
}

/// The same, for a table that appears together with other outputs.
pub fn draft_table<'a>(
    output: &Output,
    columns: &[OutputColumn],
    style: &Style,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = Value<'a>>>,
) -> Outcome<Drafts> {
    const CHUNK_ROWS: usize = 4096;
    let mut writer = Writer::create(output, columns, style)?;
    let (mut encoder, mut rows) = (writer.encoder(), rows.into_iter().peekable());
    while rows.peek().is_some() {
        rows.by_ref().take(CHUNK_ROWS).for_each(|row| encoder.row(row));
        writer.append(encoder.take())?;
    }
    writer.complete()
}

fn prepare(
    output: &Output,
    columns: &[OutputColumn],
    style: &Style,
) -> Outcome<(Arc<EncodingPlan>, Box<dyn Assembler>)> {
    let format = style.format_for(output)?;
    let columns = &distinct(columns)?;
    let (form, assembler): (_, Box<dyn Assembler>) = match format {
        Format::Csv => {
            let csv = style.csv(output)?;
            let names: Vec<_> =
                columns.iter().map(|column| OutputColumn::text(&column.name)).collect();
            let mut header =
                Encoder::new(Arc::new(EncodingPlan::new(&names, RowEncoding::Csv(csv))));
            header.row(names.iter().map(|column| Value::Text(&column.name)));
            (RowEncoding::Csv(csv), Box::new(PlainLines { header: header.take().bytes }))
        }
        Format::JsonLines => {
            (RowEncoding::json(columns), Box::new(PlainLines { header: Vec::new() }))
        }
        Format::Xlsx => (RowEncoding::Values, Box::new(Xlsx::new(columns)?)),
        #[cfg(feature = "parquet")]
        Format::Parquet => (RowEncoding::Values, Box::new(super::parquet::Parquet::new(columns)?)),
        #[cfg(not(feature = "parquet"))]
        Format::Parquet => return Err(Problem::no_parquet()),
        Format::Table => (RowEncoding::Values, Box::new(TerminalTable::new(columns))),
    };
    Ok((Arc::new(EncodingPlan::new(columns, form)), assembler))
}

/// Databases and spreadsheets take `id` and `ID` for one name. So text that has the name of a
/// figure gets `input_` before it, and any other name that comes again gets `_2` after it.
fn distinct(columns: &[OutputColumn]) -> Outcome<Vec<OutputColumn>> {
    // In the notation of the field, `Dx` is not `dx`.
    let folded = |name: &str| if name == "Dx" { name.to_owned() } else { name.to_lowercase() };
    let figures = columns.iter().filter(|column| !column.is_text);
    let figures: HashSet<_> = figures.map(|column| folded(&column.name)).collect();
    let mut taken = HashMap::new();
    let rename = |column: &OutputColumn| {
        let is_like_figure = column.is_text && figures.contains(&folded(&column.name));
        let stem = format!("{}{}", if is_like_figure { "input_" } else { "" }, column.name);
        let mut name = stem.clone();
        while taken.contains_key(&folded(&name)) {
            let number = taken.entry(folded(&stem)).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        taken.insert(folded(&name), 1_u32);
        OutputColumn { name, ..column.clone() }
    };
    match columns {
        [] => Err(Problem::new("results need at least one column")),
        _ => Ok(columns.iter().map(rename).collect()),
    }
}

/// A format whose chunks only need to follow one another.
struct PlainLines {
    /// Empty once written.
    header: Vec<u8>,
}

impl Assembler for PlainLines {
    fn append(&mut self, chunk: &Chunk, out: &mut Destination) -> Outcome<()> {
        self.finish(out)?;
        Ok(out.write_all(&chunk.bytes)?)
    }

    fn finish(&mut self, out: &mut Destination) -> Outcome<()> {
        Ok(out.write_all(&std::mem::take(&mut self.header))?)
    }
}
