//! Runs the examples of the README and the manual.
//!
//! In a `console` block, a line `$ viager …` or `$ cat FILE` is run, and the lines after it are
//! what it must print: standard output, then standard error. A line `...` stands for any lines,
//! and `…` for any characters. A command may end in `> FILE`, and go on after a `\`. Each page has
//! one folder, which starts with a copy of `examples`.

use std::fs;

use crate::support::{Folder, repository};

/// Each command of a page, with the lines that it must print.
fn examples(page: &str) -> Vec<(String, Vec<String>)> {
    let blocks = page.split("```console\n").skip(1).map(|block| block.split("```").next().unwrap());
    let mut examples: Vec<(String, Vec<String>)> = Vec::new();
    for line in blocks
        .flat_map(|block| block.replace("\\\n", "").lines().map(str::to_owned).collect::<Vec<_>>())
    {
        match line.strip_prefix("$ ") {
            Some(command) => examples.push((command.to_owned(), Vec::new())),
            None => examples.last_mut().unwrap().1.push(line),
        }
    }
    examples
}

fn printed(folder: &Folder, command: &str) -> String {
    if let Some(file) = command.strip_prefix("cat ") {
        return folder.read(file);
    }
    let (command, file) =
        command.split_once(" > ").map_or((command, None), |(command, file)| (command, Some(file)));
    let arguments =
        command.strip_prefix("viager ").or(command.strip_prefix("cargo run --release -- "));
    let ran = folder.run(arguments.unwrap_or_else(|| panic!("cannot run {command:?}")));
    file.inspect(|file| folder.write(file, &ran.out)).map_or(ran.out, |_| String::new()) + &ran.err
}

fn line_fits(pattern: &str, line: &str) -> bool {
    let Some((start, later)) = pattern.split_once('…') else {
        return pattern.trim_end() == line.trim_end();
    };
    line.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|skip| rest.get(skip..)).any(|rest| line_fits(later, rest))
    })
}

fn fits(patterns: &[String], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([gap, later @ ..], _) if gap == "..." => {
            (0..=lines.len()).any(|skip| fits(later, &lines[skip..]))
        }
        ([pattern, later @ ..], [line, rest @ ..]) => line_fits(pattern, line) && fits(later, rest),
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

#[test]
fn every_example_prints_what_the_page_shows() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let (mut count, mut misses) = (0, String::new());
    for page in pages.chain([repository().join("README.md")]) {
        let folder = Folder::with_copy_of("examples");
        for (command, expected) in
            examples(&fs::read_to_string(&page).unwrap().replace("\r\n", "\n"))
        {
            let printed = printed(&folder, &command);
            if !fits(&expected, &printed.lines().collect::<Vec<_>>()) {
                misses +=
                    &format!("\n{}: $ {command}\n{printed}", page.file_name().unwrap().display());
            }
            count += 1;
        }
    }
    assert!(count > 0 && misses.is_empty(), "these print something else:{misses}");
}
