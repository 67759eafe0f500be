//! Holds the C ABI and the C++ classes against their baselines. Anything may be added, and nothing
//! may go or change.
//!
//! The headers stand for the libraries: viager.h is made from the Rust source, and the examples
//! chore checks that the library exports just what it declares.

mod c;
mod cpp;

use std::fs;

use crate::header;
use crate::tools::{Outcome, root};

const C_BASELINE: &str = "baselines/c-abi.h";
const CPP_BASELINE: &str = "baselines/cpp.txt";
const CPP_HEADERS: [&str; 6] = [
    "viager.hpp",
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
    if update {
        fs::create_dir_all(root().join("baselines"))?;
        fs::write(root().join(C_BASELINE), header)?;
        return Ok(fs::write(root().join(CPP_BASELINE), classes)?);
    }
    c::compare(&read(C_BASELINE)?, &header)
        .map_err(|error| format!("this breaks programs built with {C_BASELINE}:\n{error}"))?;
    c::try_changes(&header)?;
    println!("{C_BASELINE} holds, and planted removals and changes are caught");
    cpp::compare(&read(CPP_BASELINE)?, &classes)
        .map_err(|error| format!("this breaks programs written for {CPP_BASELINE}:\n{error}"))?;
    println!("{CPP_BASELINE} holds");
    Ok(())
}

/// The code alone, with no blank lines. No string in the headers holds the mark of a comment.
fn without_comments(header: &str) -> String {
    let lines = header.lines().filter_map(|line| line.split("//").next());
    let is_comment = |line: &str| ["/*", " *"].iter().any(|mark| line.starts_with(mark));
    let code = lines.map(str::trim_end).filter(|line| !line.is_empty() && !is_comment(line));
    code.map(|line| format!("{line}\n")).collect()
}
