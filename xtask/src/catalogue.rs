//! TODO

use crate::tools::Outcome;

pub fn write(_check: bool) -> Outcome {
    Err("this chore is not written".into())
}
