//! The work of the `viager` command, from files to files.

mod calc;
mod compare;
mod decrements;
mod explain;
mod fit;
mod inspect;
mod project;
mod record;
mod sheet;
mod source;
mod sum;
mod table;
mod totals;
mod value;

pub use calc::BatchJob;
pub use compare::{Comparison, Difference};
pub use decrements::DecrementsJob;
pub use explain::{ExplainJob, Explanation, Fact, Stage};
pub use fit::{Band, FitJob, Fitted, FittedAge, Method};
pub use inspect::inspect;
pub(crate) use project::{Ledger, PolicyPeriods, View};
pub use project::{Outlook, Period, ProjectJob, Step};
pub use record::Record;
pub(crate) use sheet::{Sheet, figure_named};
pub use source::{Language, SourceJob};
pub use table::TableJob;
pub(crate) use totals::Groups;
pub use totals::{Line, Totals};
pub use value::ValueJob;

use crate::Assumptions;
pub use crate::policies::{Counts, PolicyFile};
use crate::problem::{Outcome, Problem};
use crate::stream::{Digest, Input, Progress};
use crate::write::{Drafts, Output};

/// Hears how far a job has come, after each block of rows.
pub type Watch<'a> = &'a (dyn Fn(Progress) + Sync);

/// What a job has to tell, besides its results.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// What became of the rows.
    pub counts: Counts,
    /// The first bad rows.
    pub faults: Vec<Problem>,
    /// What the user should know.
    pub notes: Vec<String>,
    /// Whether the results were written. They are not after a bad row, unless rejects have a file.
    pub is_complete: bool,
    /// The sums of the results.
    pub totals: Totals,
    /// How the results differ from an older system's.
    pub comparisons: Vec<Comparison>,
    /// That of the policies, if a record is kept.
    pub(crate) digest: Option<Digest>,
    /// The outputs that are complete, until they are committed together.
    pub(crate) drafts: Drafts,
}

impl Assumptions {
    /// Refuses an output that would replace the input or a file that has been read.
    pub(crate) fn check_output(&self, output: &Output, input: Option<&Input>) -> Outcome<()> {
        output.check_apart_from(self.files().into_iter().map(Input::File).chain(input.cloned()))
    }
}
