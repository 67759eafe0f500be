//! TODO

use crate::tools::Outcome;

pub fn check(_update: bool) -> Outcome {
    Err("this chore is not written".into())
}
