//! The C++ classes, through the program `viager-cxx/tests/cpp/front_end.cpp`.

use std::io::Write;
use std::process::{Command, Stdio};

use super::{Line, Lines, Run};

pub(super) fn run(run: &Run, reads_file: bool) -> Option<Lines> {
    let mut told = String::new();
    for (kind, pairs) in
        [("basis", &run.basis), ("batch", &run.batch_settings()), ("cell", &run.words())]
    {
        told.extend(pairs.iter().map(|(name, text)| format!("{kind}\t{name}\t{text}\n")));
    }
    if run.verb != "calc" {
        told.extend(
            run.columns()
                .iter()
                .map(|(name, cells)| format!("column\t{name}\t{}\n", cells.join("\t"))),
        );
    }
    told += &if reads_file { format!("{}\t{}", run.verb, run.subject) } else { run.verb.clone() };

    let program = std::env::var_os("VIAGER_CPP_FRONT_END").expect("the program should be named");
    let mut child =
        Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(told.as_bytes()).unwrap();
    let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let line = |line: &str| {
        let cells = line.split_terminator('\t');
        match line.strip_prefix("refused: ") {
            Some(message) => Line::refused(message),
            None if line.starts_with(char::is_alphabetic) => {
                Line::Headings(cells.map(str::to_owned).collect())
            }
            None => Line::Figures(cells.map(|cell| cell.parse().ok()).collect()),
        }
    };
    Some(printed.lines().map(line).collect())
}
