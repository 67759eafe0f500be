//! TODO

use crate::tools::Outcome;

pub fn check(_install: bool) -> Outcome {
    Err("this chore is not written".into())
}
