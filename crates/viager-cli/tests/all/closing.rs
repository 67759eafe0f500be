//! Shocks, legs, `viager project`, `viager explain` and the record of a run.

mod combinations;
mod explain;
mod legs;
mod project;
mod record;
mod reference;
mod shocks;

use crate::support::Folder;

const CLOSING: &str = "extract.csv --basis closing.toml --valuation-date 2024-12-31";
/// One policy, on a table short enough to work by hand.
const SHORT: &str = "short.csv --mortality q.csv --interest 10%";

/// The manual's closing, and the files of [`SHORT`].
fn folder() -> Folder {
    let folder = Folder::with(&[
        ("q.csv", "age,qx\n60,0.1\n61,0.2\n62,0.5\n63,1\n"),
        (
            "short.csv",
            "id,product,age,term,amount,duration,charged_premium,charged_as\n\
             A,endowment,60,3,1000,1,300,net\n",
        ),
    ]);
    for name in ["extract.csv", "closing.toml", "mortality.csv", "curve.csv"] {
        let path = crate::support::repository().join("examples/closing").join(name);
        folder.write(name, std::fs::read(path).unwrap());
    }
    folder
}

/// The number after a name at the start of a line of standard error: the last, if there are several.
#[track_caller]
fn told(err: &str, name: &str) -> f64 {
    let rest = err.lines().rev().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    let rest = rest.unwrap_or_else(|| panic!("no {name} in:\n{err}"));
    rest.split_whitespace().next().unwrap().parse().unwrap()
}
