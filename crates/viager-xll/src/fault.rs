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
    let mut problem = problem.clone().without_flags();
    if problem.io_kind() == Some(std::io::ErrorKind::NotFound) {
        problem = problem.with_help(FULL_PATH);
    }
    let lines: Vec<_> = problem.to_string().lines().map(|line| line.trim().to_owned()).collect();
    as_options(&lines.join("; ").replace(":; ", ": "))
}

/// An option in a sheet has no quotes of its own: `column="Men"` is `column=Men`.
pub(crate) fn as_options(message: &str) -> String {
    let (mut options, mut rest) = (String::new(), message);
    while let Some((before, after)) = rest.split_once("=\"")
        && let Some((value, after)) = after.split_once('"')
    {
        options += &format!("{before}={value}");
        rest = after;
    }
    options + rest
}
