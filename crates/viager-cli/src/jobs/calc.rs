//! `viager calc --batch`: a file of questions, printed back with their answers.

use std::ops::ControlFlow;

use viager::Problem;
use viager::internal::{Header, find_column};
use viager::io::stream::{Block, Input};
use viager::{Assumptions, Word};

use super::tally::{Counts, Faults};
use super::{Report, Watch};
use crate::write::{Chunk, Encoder, Output, OutputColumn, Style, Value, Writer};

/// A file of questions, and where the answers go.
#[derive(Clone, Debug)]
pub struct QuestionsJob {
    /// The questions.
    pub input: Input,
    /// Where they are printed back.
    pub output: Output,
    /// How.
    pub style: Style,
    /// How many threads to use; 0 is one for each core.
    pub threads: usize,
}

impl QuestionsJob {
    /// Answers every row that can be answered. A bad one gets an empty `value`, and a fault.
    pub fn run(&self, assumptions: &Assumptions, watch: Watch) -> Result<Report, Problem> {
        let (source, header) = Header::open(&self.input, None, assumptions, |_| true)?;
        if !assumptions.settings.says(Word::Quantity) && header.column_of(Word::Quantity).is_none()
        {
            find_column(&header.names, "quantity").map_err(|problem| header.locate(problem))?;
        }
        self.output.check_apart_from_inputs(assumptions, Some(&self.input))?;
        // An earlier run's answers are replaced, so that a file can be run again.
        let place =
            header.names.iter().position(|name| name == "value").unwrap_or(header.names.len());
        let mut columns: Vec<_> = header.names.iter().map(OutputColumn::text).collect();
        columns.splice(place..(place + 1).min(columns.len()), [OutputColumn::number("value")]);
        let mut writer = Writer::create(&self.output, &columns, &self.style)?;
        let (encoder, mut counts, mut faults) =
            (writer.encoder(), Counts::default(), Faults::default());
        source.run(
            self.threads,
            || encoder.clone(),
            |encoder, block| answer(assumptions, &header, (place, columns.len()), encoder, block),
            |(chunk, problems), progress| {
                (counts.read, counts.rejected) =
                    (progress.rows, counts.rejected + problems.len() as u64);
                faults.extend(problems);
                watch(progress);
                writer.append(chunk).map(ControlFlow::Continue)
            },
        )?;
        self.output.check_apart_from_inputs(assumptions, None)?;
        writer.finish()?;
        counts.valued = counts.read - counts.rejected;
        let misspelt = header.look_alike_notes(&[place], &assumptions.settings).into_iter();
        Ok(Report {
            counts,
            faults: faults.0,
            notes: misspelt.chain(header.other_lines_note()).chain(assumptions.notes()).collect(),
            is_complete: true,
            ..Report::default()
        })
    }
}

fn answer(
    assumptions: &Assumptions,
    header: &Header,
    (place, width): (usize, usize),
    encoder: &mut Encoder,
    block: Block,
) -> (Chunk, Vec<Problem>) {
    let mut problems = Vec::new();
    for row in block.rows() {
        let answer =
            row.check().and_then(|()| assumptions.answer(&header.overrides(&row, &header.words)?));
        let value = answer.map_err(|problem| {
            let problem = if problem.place().file.is_some() {
                problem.with_place_in_message()
            } else {
                problem
            };
            problems.push(header.origin.locate(problem, row.line(), None));
        });
        encoder.row((0..width).map(|index| {
            if index == place { value.ok().into() } else { Value::Text(row.cell(index)) }
        }));
    }
    (encoder.take(), problems)
}
