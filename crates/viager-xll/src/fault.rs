//! Why a call has no answer.

use viager::{ErrorKind, Problem};

use crate::{ErrorCode, Value};

pub(crate) type Outcome<T> = Result<T, Problem>;

/// What a cell shows for a problem.
pub(crate) fn shown(problem: &Problem) -> Value {
    Value::Error(match problem.error().map(|error| error.kind()) {
        None | Some(ErrorKind::Meaningless | ErrorKind::Missing) => ErrorCode::VALUE,
        Some(_) => ErrorCode::NUM,
    })
}

/// The problem and its remedy, on one line.
pub(crate) fn reason(problem: &Problem) -> String {
    problem.to_string().lines().map(str::trim).collect::<Vec<_>>().join("; ")
}
