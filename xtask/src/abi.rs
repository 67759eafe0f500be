//! Holds the C ABI and the C++ classes against their baselines. Anything may be added. What goes
//! or changes needs its upgrade step.
//!
//! The headers stand for the libraries: viager.h is made from the Rust source, and the examples
//! chore checks that the library exports just what it declares.

mod c;
mod cpp;

use std::fs;

use crate::changelog::UpgradeSteps;
use crate::header;
use crate::tools::{Outcome, root};

const C_BASELINE: &str = "baselines/c-abi.h";
const CPP_BASELINE: &str = "baselines/cpp.txt";
const CPP_HEADERS: [&str; 7] = [
    "viager.hpp",
    "viager/batch.hpp",
    "viager/columns.hpp",
    "viager/names.hpp",
    "viager/parts.hpp",
    "viager/request.hpp",
    "viager/support.hpp",
];

pub fn check(update: bool) -> Outcome {
    header::write(true)?;
    let read = |name: &str| -> Outcome<String> {
        fs::read_to_string(root().join(name)).map_err(|error| format!("{name}: {error}").into())
    };
    let header = without_comments(&read("include/viager.h")?);
    let mut classes = String::new();
    for name in CPP_HEADERS {
        classes += &cpp::declarations(&without_comments(&read(&format!("include/{name}"))?));
    }
    c::try_changes(&header)?;
    println!("planted removals and changes are caught");
    let surfaces = [
        (C_BASELINE, c::compare(&read(C_BASELINE)?, &header)?, header),
        (CPP_BASELINE, cpp::compare(&read(CPP_BASELINE)?, &classes), classes),
    ];
    let steps = UpgradeSteps::read()?;
    for (baseline, breaks, today) in surfaces {
        verdict(&breaks, &steps, update).map_err(|fault| format!("{baseline}: {fault}"))?;
        if update {
            fs::write(root().join(baseline), today)?;
        }
        println!("{baseline} holds");
    }
    Ok(())
}

/// What is gone or has changed.
#[derive(Default)]
struct Breaks {
    names: Vec<String>,
    report: String,
}

fn verdict(breaks: &Breaks, steps: &UpgradeSteps, may_record: bool) -> Result<(), String> {
    let told = |advice: &str| format!("a promise is broken:\n{}\n{advice}", breaks.report);
    steps.cover(breaks.names.iter().cloned()).map_err(|fault| told(&fault))?;
    if breaks.names.is_empty() || may_record {
        return Ok(());
    }
    Err(told("To record it, run: cargo xtask abi --update"))
}

/// The code alone, with no blank lines. No string in the headers holds the mark of a comment.
fn without_comments(header: &str) -> String {
    let lines = header.lines().filter_map(|line| line.split("//").next());
    let is_comment = |line: &str| ["/*", " *"].iter().any(|mark| line.starts_with(mark));
    let code = lines.map(str::trim_end).filter(|line| !line.is_empty() && !is_comment(line));
    code.map(|line| format!("{line}\n")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_break_is_recorded_only_with_its_step() {
        let steps = UpgradeSteps::parse(
            "## Unreleased\n### Upgrading\n- `viager_a`: call another function.",
        );
        let of = |name: &str| Breaks { names: vec![name.into()], report: String::new() };
        assert_eq!(verdict(&Breaks::default(), &steps, false), Ok(()));
        assert_eq!(verdict(&of("viager_a"), &steps, true), Ok(()));
        assert!(verdict(&of("viager_a"), &steps, false).unwrap_err().ends_with("--update"));
        assert!(verdict(&of("viager_b"), &steps, true).unwrap_err().contains("`viager_b`"));
    }
}
