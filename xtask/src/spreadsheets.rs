//! TODO

use crate::tools::Outcome;

pub fn check() -> Outcome {
    Err("this chore is not written".into())
}

pub fn bench() -> Outcome {
    Err("this chore is not written".into())
}
