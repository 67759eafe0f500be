//! Finds the files of a crate that import each other in a circle.

mod imports;

use std::collections::{BTreeSet, VecDeque};

use imports::Imports;

use crate::tools::{Outcome, root};

pub fn check(crates: &[String]) -> Outcome {
    let mut faults = Vec::new();
    for name in crates {
        let imports = imports::read(&root().join("crates").join(name).join("src"))?;
        match circles(&imports)[..] {
            [] => println!("none of the {} files of {name} is in a circle", imports.len()),
            ref found => faults.push(format!("in {name}:\n\n{}", found.join("\n"))),
        }
    }
    match faults.is_empty() {
        true => Ok(()),
        false => Err(format!("files import each other in a circle {}", faults.join("\n")).into()),
    }
}

/// A shortest circle through each file that is in one, as lines of text. The shortest come first.
fn circles(imports: &Imports) -> Vec<String> {
    let mut found: Vec<_> = imports.keys().filter_map(|file| way_back(imports, file)).collect();
    found.sort_by_key(Vec::len);
    let mut shown = BTreeSet::new();
    found.retain(|way| way.iter().filter(|&&file| shown.insert(file)).count() > 0);
    let step = |pair: &[&str]| {
        let names = Vec::from_iter(imports[pair[0]][pair[1]].iter().map(String::as_str));
        format!("{} takes {} from {}\n", pair[0], names.join(", "), pair[1])
    };
    found.iter().map(|way| way.windows(2).map(step).collect()).collect()
}

/// The shortest chain of imports that starts and ends at this file.
fn way_back<'a>(imports: &'a Imports, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for next in imports[*way.last()?].keys().filter(|&next| seen.insert(next)) {
            let longer = [&way[..], &[next.as_str()]].concat();
            if next == start {
                return Some(longer);
            }
            ways.push_back(longer);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// The circles of a crate in which `top.rs` takes `Low` from `parts/low.rs`, which has this code.
    fn circles_with(low: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("parts")).unwrap();
        for (name, code) in [
            ("lib.rs", "mod parts; mod top; pub use top::Top; pub use parts::Low;"),
            ("top.rs", "use crate::Low; pub struct Top(Low); pub fn run() {}"),
            ("parts/mod.rs", "mod low; mod side; pub use low::*; pub use side::Side;"),
            ("parts/side.rs", "pub struct Side(crate::Top);"),
            ("parts/low.rs", &format!("pub struct Low; {low}")),
        ] {
            fs::write(folder.path().join(name), code).unwrap();
        }
        circles(&imports::read(folder.path()).unwrap()).join("\n")
    }

    #[test]
    fn a_circle_is_found_however_its_imports_are_written() {
        for code in [
            "use crate::Top;",
            "use crate::{top::{Top as Upper}};",
            "use super::super::top; fn f(_: top::Top) {}",
            "use crate::top::{self}; fn f(_: top::Top) {}",
            "fn f() { use crate::{Low, Top}; }",
            "fn f() { assert!(size_of::<crate::Top>() == 0); }",
            "mod inner { use super::super::super::Top; }",
        ] {
            let expected =
                "parts/low.rs takes Top from top.rs\ntop.rs takes Low from parts/low.rs\n";
            assert_eq!(circles_with(code), expected, "{code}");
        }
        let expected = "parts/low.rs takes Side from parts/side.rs\n\
            parts/side.rs takes Top from top.rs\ntop.rs takes Low from parts/low.rs\n";
        assert_eq!(circles_with("use super::Side;"), expected);
    }

    #[test]
    fn tests_comments_and_other_crates_make_no_circle() {
        for code in [
            "",
            "#[cfg(test)] mod tests { use crate::Top; }",
            "/// See [`crate::Top`].\nfn f() {}",
            "use other::top::Top;",
        ] {
            assert_eq!(circles_with(code), "", "{code}");
        }
    }
}
