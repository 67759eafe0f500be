//! What a file holds: policies, or else tables.

use std::ops::ControlFlow;
use std::path::Path;

use super::input::word_of_heading;
use crate::Word;
use crate::io::stream::{Input, Source};
use crate::problem::Problem;
use crate::tables::{self, Choice, Inspection};

/// Says how a file is read. It holds policies if its header has a word that no table has.
pub fn inspect(path: impl AsRef<Path>, choice: &Choice) -> Result<Inspection, Problem> {
    use Word::{Amount, BirthDate, IssueDate, Product};
    let path = path.as_ref();
    let open = || {
        Source::open(&Input::File(path.into()), &choice.dialect, |name| {
            word_of_heading(name).is_some()
        })
    };
    let is_of_policies = |name: &String| {
        matches!(word_of_heading(name), Some(Amount | BirthDate | IssueDate | Product))
    };
    // A pipe can be read only once.
    let source = (path.is_file() && choice.is_only_a_dialect()).then(open).and_then(Result::ok);
    let Some(source) = source.filter(|source| source.header().iter().any(is_of_policies)) else {
        return tables::inspect(path, choice);
    };
    let (mut inspection, mut rows) = (Inspection::default(), 0);
    inspection.add("file", path.display());
    inspection.add("read as", source.description());
    inspection.add("holds", "policies, by the look of its header");
    inspection.add("columns", source.header().join(", "));
    let count = |count, _| {
        rows += count;
        Ok(ControlFlow::Continue(()))
    };
    source.run(1, || (), |(), block| block.rows().len(), count)?;
    inspection.add("rows", rows);
    Ok(inspection)
}
