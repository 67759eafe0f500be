//! What the readers of all workbook formats share.

use std::io::{Read, Seek};

use crate::problem::Problem;

/// What stands for a formula that was saved without its result. Left empty, it would be a default.
pub(super) const UNCALCULATED: &str = "#formula-never-calculated!";

/// Where a workbook's bytes are.
pub(crate) trait Storage: Read + Seek + Send {}

impl<T: Read + Seek + Send> Storage for T {}

#[derive(Default)]
pub(super) struct Contents {
    pub(super) names: Vec<String>,
    pub(super) hidden: Vec<bool>,
    pub(super) is_1904: bool,
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the workbook cannot be read: {cause}"))
}
