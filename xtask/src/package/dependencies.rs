//! The licences and the number of the crates that are built into what the project ships.

use std::collections::BTreeSet;

use spdx::{Expression, ParseMode};

use crate::tools::{Outcome, capture, cargo};

const SHIPPED: [&str; 4] = ["viager-cli", "viager-capi", "viager-py", "viager-xll"];

/// None of these asks more of a user than to keep a notice.
const ALLOWED: [&str; 7] =
    ["Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "CC0-1.0", "MIT", "Unicode-3.0", "Zlib"];

/// The most crates that each may need on Linux, to build and to run.
const CEILINGS: [(&str, usize); 3] = [("viager-core", 5), ("viager", 80), ("viager-cli", 130)];

pub fn check() -> Outcome {
    let shipped = dependencies(&SHIPPED, &["--all-features", "--target", "all"])?;
    let refused: Vec<_> = shipped
        .iter()
        .filter(|(_, licence)| !is_allowed(licence))
        .map(|(name, licence)| format!("\n  {name}: {licence:?}"))
        .collect();
    if !refused.is_empty() {
        let allowed = ALLOWED.join(", ");
        return Err(format!("these cannot be had under {allowed}:{}", refused.concat()).into());
    }
    println!("the licences of {} crates are allowed", shipped.len());
    for (name, ceiling) in CEILINGS {
        let count = dependencies(&[name], &["--target", "x86_64-unknown-linux-gnu"])?.len();
        if count > ceiling {
            return Err(format!("{name} needs {count} crates, and may need {ceiling}").into());
        }
        println!("{name} needs {count} crates");
    }
    Ok(())
}

/// The name and the licence of each crate from outside the project that these packages need.
fn dependencies(packages: &[&str], options: &[&str]) -> Outcome<BTreeSet<(String, String)>> {
    let tree = capture(
        cargo()
            .args(["tree", "--locked", "--edges", "normal,build", "--prefix", "none"])
            .args(["--format", "{p}|{l}|"])
            .args(packages.iter().map(|name| format!("--package={name}")))
            .args(options),
    )?;
    let foreign = tree.lines().filter(|line| !line.starts_with("viager"));
    let crates = foreign.filter_map(|line| {
        let mut fields = line.split('|').map(str::to_owned);
        fields.next().zip(fields.next())
    });
    Ok(crates.collect())
}

fn is_allowed(licence: &str) -> bool {
    Expression::parse_mode(licence, ParseMode::LAX).is_ok_and(|choices| {
        choices.evaluate(|one| one.license.id().is_some_and(|id| ALLOWED.contains(&id.name)))
    })
}

#[cfg(test)]
mod tests {
    use super::is_allowed;

    #[test]
    fn one_choice_must_be_allowed_in_all_its_parts() {
        for licence in ["MIT", "GPL-3.0-only OR MIT", "Unlicense/MIT", "(MIT OR ISC) AND Zlib"] {
            assert!(is_allowed(licence), "{licence}");
        }
        for licence in ["", "GPL-3.0-only", "MIT AND GPL-3.0-only", "ask the author"] {
            assert!(!is_allowed(licence), "{licence}");
        }
    }
}
