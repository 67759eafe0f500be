//! The work of each command, from files to files.

mod calc;
mod compare;
mod decrements;
mod explain;
mod fit;
mod invalids;
mod loading;
mod portfolio;
mod project;
mod record;
mod report;
mod source;
mod table;
mod tally;
mod value;

pub use calc::QuestionsJob;
pub use compare::Comparison;
pub use decrements::DecrementsJob;
pub use explain::ExplainJob;
pub use fit::{Band, FitJob, Fitted, FittedAge, Method};
pub use loading::moments;
pub use portfolio::{PolicyFile, Record};
pub use project::{Forecast, ProjectJob};
pub use report::{Report, Watch, draft_results};
pub use source::{Language, SourceJob};
pub use table::write_life_table;
pub use value::ValueJob;
