//! Why a call has no answer.

use viager::{ErrorKind, Problem};

use crate::{ErrorCode, Value};

pub(crate) type Outcome<T> = Result<T, Problem>;

/// A host's current folder is not the workbook's, and moves whenever a file is opened.
pub(crate) const FULL_PATH: &str = "give a file's full path, as the workbook's folder is not known";

/// What a cell shows for a problem.
pub(crate) fn shown(problem: &Problem) -> Value {
    Value::Error(match problem.error().map(|error| error.kind()) {
        None | Some(ErrorKind::Meaningless | ErrorKind::Missing) => ErrorCode::VALUE,
        Some(_) => ErrorCode::NUM,
    })
}

/// The problem and its remedy, on one line.
pub(crate) fn reason(problem: &Problem) -> String {
    let mut problem = problem.clone();
    if problem.io_kind() == Some(std::io::ErrorKind::NotFound) {
        problem = problem.with_help(FULL_PATH);
    }
    let lines: Vec<_> = problem.to_string().lines().map(|line| line.trim().to_owned()).collect();
    with_options_for_flags(lines.join("; ").replace(":; ", ": "))
}

/// The library's messages name the flags of the command line.
pub(crate) fn with_options_for_flags(message: String) -> String {
    match message.contains(" --") {
        true => message + " (in a sheet, --word value is the option word=value)",
        false => message,
    }
}
