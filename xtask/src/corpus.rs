//! The check against real files. It is an example of `viager`, so that this crate stays light.

use std::path::Path;

use crate::tools::{Outcome, cargo, run};

pub fn check(folder: &Path) -> Outcome {
    let folder = folder.canonicalize().map_err(|error| format!("{}: {error}", folder.display()))?;
    run(cargo().args(["run", "--quiet", "--package", "viager", "--example", "corpus"]).arg(folder))
}
