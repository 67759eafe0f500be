//! Holds what users can depend on against the files in `baselines/`.

mod command_line;
mod listing;
mod names;
mod rust;

use std::fs;

use listing::Listing;

use crate::catalogue;
use crate::changelog::UpgradeSteps;
use crate::tools::{Outcome, root};

/// Gives the names by which an upgrade step must speak of a subject and of some of its facts.
type Naming = fn(&str, &[&str]) -> Vec<String>;

/// Fails on any difference. With `update` it records additions, and breaks that have an upgrade step.
pub fn check(update: bool) -> Outcome {
    let [core, facade] = rust::list(["viager_core", "viager"])?;
    let surfaces: [(_, _, Naming); 4] = [
        ("viager-core.txt", core, names::in_rust),
        ("viager.txt", facade, names::in_rust),
        ("command-line.txt", command_line::list()?, names::on_the_command_line),
        ("worksheets.txt", Listing::parse(&catalogue::listing()?.join("\n")), names::in_worksheets),
    ];
    let (steps, mut faults) = (UpgradeSteps::read()?, Vec::new());
    for (name, today, naming) in surfaces {
        let path = root().join("baselines").join(name);
        let promised = fs::read_to_string(&path).map_err(|error| format!("{name}: {error}"))?;
        match verdict(&Listing::parse(&promised), &today, naming, &steps, update) {
            Err(fault) => faults.push(format!("baselines/{name}: {fault}")),
            Ok(()) if update => fs::write(path, today.to_string())?,
            Ok(()) => println!("baselines/{name} holds"),
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n\n").into()) }
}

fn verdict(
    promised: &Listing,
    today: &Listing,
    naming: Naming,
    steps: &UpgradeSteps,
    may_record: bool,
) -> Result<(), String> {
    let (removed, added) = (promised.without(today), today.without(promised));
    let marked = |mark: char, listing: &Listing| -> String {
        listing.to_string().lines().map(|line| format!("{mark} {line}\n")).collect()
    };
    let difference = marked('-', &removed) + &marked('+', &added);
    let broken = removed.promises().flat_map(|(subject, facts)| naming(subject, &facts));
    steps.cover(broken).map_err(|fault| format!("a promise is broken:\n{difference}{fault}"))?;
    if difference.is_empty() || may_record {
        return Ok(());
    }
    Err(format!(
        "this is not recorded:\n{difference}To record it, run: cargo xtask baselines --update"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict_with(steps: &str, today: &str, may_record: bool) -> Result<(), String> {
        let promised = Listing::parse("word age => takes Number\nhas --age => calc | value\n");
        let steps = UpgradeSteps::parse(&format!("## Unreleased\n### Upgrading\n{steps}"));
        verdict(&promised, &Listing::parse(today), names::on_the_command_line, &steps, may_record)
    }

    fn verdict_on(today: &str, may_record: bool) -> Result<(), String> {
        verdict_with("", today, may_record)
    }

    #[test]
    fn order_makes_no_difference() {
        assert_eq!(
            verdict_on("has --age => value | calc\nword age => takes Number", false),
            Ok(())
        );
    }

    #[test]
    fn an_addition_must_be_recorded() {
        let today = "word age => takes Number\nhas --age => calc | table | value";
        let fault = verdict_on(today, false).unwrap_err();
        assert!(fault.contains("\n+ has --age => table\n") && fault.ends_with("--update"));
        assert_eq!(verdict_on(today, true), Ok(()));
    }

    #[test]
    fn a_removal_or_a_change_cannot_be_recorded_without_its_step() {
        for (today, told) in [
            ("has --age => calc | value", "\n- word age => takes Number\n"),
            (
                "word age => takes Date\nhas --age => calc | value",
                "\n- word age => takes Number\n+ word age => takes Date\n",
            ),
            ("word age => takes Number\nhas --age => calc", "\n- has --age => value\n"),
        ] {
            assert!(verdict_on(today, true).unwrap_err().contains(told), "{today}");
        }
    }

    #[test]
    fn a_break_with_its_step_can_be_recorded() {
        let (today, step) = ("word age => takes Number", "- `--age` is gone: give `--birth-date`.");
        assert_eq!(verdict_with(step, today, true), Ok(()));
        assert!(verdict_with(step, today, false).unwrap_err().ends_with("--update"));
        assert!(verdict_with(step, "", true).unwrap_err().contains("no upgrade step for `age`."));
    }
}
