//! Reads the upgrade steps in `CHANGELOG.md`. A broken promise passes its check only with one.

use std::collections::BTreeSet;
use std::fs;

use crate::tools::{Outcome, root};

/// A step has at least so many words besides its code, so that a bare list of names is none.
const LEAST_WORDS: usize = 3;

/// The names that the next release's upgrade steps have in backticks.
pub struct UpgradeSteps(BTreeSet<String>);

impl UpgradeSteps {
    pub fn read() -> Outcome<Self> {
        let text = fs::read_to_string(root().join("CHANGELOG.md"));
        Ok(Self::parse(&text.map_err(|error| format!("CHANGELOG.md: {error}"))?))
    }

    pub fn parse(changelog: &str) -> Self {
        let release = section(changelog.lines().collect(), "## Unreleased");
        let steps = format!("\n{}", section(release, "### Upgrading").join("\n"));
        let mut names = BTreeSet::new();
        for step in steps.split("\n- ").skip(1) {
            let prose = step.split('`').step_by(2).flat_map(str::split_whitespace);
            if prose.filter(|word| word.contains(char::is_alphabetic)).count() >= LEAST_WORDS {
                names.extend(step.split('`').skip(1).step_by(2).map(str::to_owned));
            }
        }
        Self(names)
    }

    /// Fails unless the steps name all that is broken. A broken type stands for its members.
    pub fn cover(&self, broken: impl Iterator<Item = String>) -> Result<(), String> {
        let broken: BTreeSet<_> = broken.collect();
        let has_step = |name: &str| {
            let mut named = broken.intersection(&self.0);
            named.any(|step| step == name || name.starts_with(&format!("{step}::")))
        };
        let lacking: Vec<_> =
            broken.iter().filter(|name| !has_step(name)).map(|name| format!("`{name}`")).collect();
        if lacking.is_empty() {
            return Ok(());
        }
        Err(format!(
            "CHANGELOG.md has no upgrade step for {}.\n\
             Put it back or, if users gain by the break, add a list item under \"## Unreleased\" \
             and \"### Upgrading\" that has the name in backticks and says what to do.",
            lacking.join(", ")
        ))
    }
}

/// The lines from a heading to the next one of its level.
fn section<'a>(lines: Vec<&'a str>, heading: &str) -> Vec<&'a str> {
    let level = heading.trim_end_matches(char::is_alphabetic);
    let after = lines.into_iter().skip_while(|line| line.trim_end() != heading).skip(1);
    after.take_while(|line| !line.starts_with(level)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHANGELOG: &str = "# Changelog\n\n## Unreleased\n\n### New\n\n- `fresh` is a new word.\n\n\
        ### Upgrading\n\n`prose` is in no step.\n\n- `Old` and `Basis::old` are gone. Take\n  a `Basis`.\n\
        - `bare`, `list`\n\n### Figures\n\n- `later` moves by a cent.\n\n\
        ## 0.1.0\n\n### Upgrading\n\n- `earlier` is gone: use another.\n";

    fn covers(broken: &[&str]) -> bool {
        UpgradeSteps::parse(CHANGELOG).cover(broken.iter().map(|&name| name.to_owned())).is_ok()
    }

    #[test]
    fn only_a_step_of_the_next_release_counts() {
        assert!(covers(&[]) && covers(&["Old", "Basis::old"]));
        for name in ["fresh", "prose", "bare", "later", "earlier", "old", "Older"] {
            assert!(!covers(&["Old", name]), "{name}");
        }
    }

    #[test]
    fn a_type_stands_for_its_members_only_if_it_is_broken_itself() {
        assert!(covers(&["Old", "Old::new"]));
        assert!(!covers(&["Basis::value"]));
    }
}
