//! Holds what users can depend on against the files in `baselines/`.

mod command_line;
mod listing;
mod rust;

use std::fs;
use std::io::ErrorKind;

use listing::Listing;

use crate::catalogue;
use crate::tools::{Outcome, root};

/// Fails on any difference. With `update` it records additions, and still fails on anything else.
pub fn check(update: bool) -> Outcome {
    let [core, facade] = rust::list(["viager_core", "viager"])?;
    let surfaces = [
        ("viager-core.txt", core),
        ("viager.txt", facade),
        ("command-line.txt", command_line::list()?),
        ("worksheets.txt", Listing::parse(&catalogue::listing()?.join("\n"))),
    ];
    let mut faults = Vec::new();
    for (name, today) in surfaces {
        let path = root().join("baselines").join(name);
        let promised = match fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Listing::default(),
            text => Listing::parse(&text?),
        };
        match verdict(&promised, &today, update) {
            Err(fault) => faults.push(format!("baselines/{name}: {fault}")),
            Ok(()) if update => {
                fs::create_dir_all(root().join("baselines"))?;
                fs::write(path, today.to_string())?;
            }
            Ok(()) => println!("baselines/{name} holds"),
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n\n").into()) }
}

fn verdict(promised: &Listing, today: &Listing, may_add: bool) -> Result<(), String> {
    let (removed, added) = (promised.without(today), today.without(promised));
    let marked = |mark: char, listing: &Listing| -> String {
        listing.to_string().lines().map(|line| format!("{mark} {line}\n")).collect()
    };
    let difference = marked('-', &removed) + &marked('+', &added);
    if !removed.is_empty() {
        Err(format!(
            "something promised is gone or changed:\n{difference}\
             Put it back. If it was never released, delete it from that file."
        ))
    } else if !added.is_empty() && !may_add {
        Err(format!(
            "something is new:\n{difference}\
             To promise it for good, run: cargo xtask baselines --update"
        ))
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict_on(today: &str, may_add: bool) -> Result<(), String> {
        let promised = Listing::parse("fn f(f64)\nhas --age => calc | value\n");
        verdict(&promised, &Listing::parse(today), may_add)
    }

    #[test]
    fn order_makes_no_difference() {
        assert_eq!(verdict_on("has --age => value | calc\nfn f(f64)", false), Ok(()));
    }

    #[test]
    fn an_addition_must_be_recorded() {
        let today = "fn f(f64)\nhas --age => calc | table | value";
        let fault = verdict_on(today, false).unwrap_err();
        assert!(fault.contains("\n+ has --age => table\n") && fault.ends_with("--update"));
        assert_eq!(verdict_on(today, true), Ok(()));
    }

    #[test]
    fn a_removal_or_a_change_cannot_be_recorded() {
        for (today, told) in [
            ("has --age => calc | value", "\n- fn f(f64)\n"),
            ("fn f(f32)\nhas --age => calc | value", "\n- fn f(f64)\n+ fn f(f32)\n"),
            ("fn f(f64)\nhas --age => calc", "\n- has --age => value\n"),
        ] {
            assert!(verdict_on(today, true).unwrap_err().contains(told), "{today}");
        }
    }
}
