//! The 30-digit oracle's policies with curves, lapses, surrenders, expenses and shocks.

use std::collections::BTreeMap;

use crate::support::{Folder, Row, rows};

const DATA: &str = "tests/reference/data";
const FIGURES: &str =
    "premium_factor,pv_expenses,net_reserve,gross_reserve,zillmer_reserve,surrender_value";

/// A policy file of these rows, with the columns that they fill.
fn file_of(policies: &[&Row]) -> String {
    let is_filled = |word: &&String| policies.iter().any(|policy| !policy[*word].is_empty());
    let words: Vec<_> = policies[0].keys().filter(is_filled).map(String::as_str).collect();
    let line = |policy: &&Row| {
        let cells: Vec<_> = words.iter().map(|&word| format!("\"{}\"", policy[word])).collect();
        cells.join(",") + "\n"
    };
    words.join(",") + "\n" + &policies.iter().map(line).collect::<String>()
}

#[test]
fn value_gives_the_reference_closings() {
    let folder = Folder::with_copy_of(DATA);
    let [policies, answers] =
        ["", "-figures"].map(|ending| rows(&folder.read(&format!("{DATA}/closings{ending}.csv"))));
    assert_eq!([policies.len(), answers.len()], [360; 2]);

    // A run has one list of shocks, and a charged premium in every row or in none.
    let mut runs = BTreeMap::<_, Vec<_>>::new();
    for (policy, answer) in policies.iter().zip(&answers) {
        let run = (&policy["shock"], policy["charged_premium"].is_empty());
        runs.entry(run).or_default().push((policy, answer));
    }
    let mut misses = Vec::new();
    for ((shock, _), cases) in runs {
        let policies: Vec<_> = cases.iter().map(|case| case.0).collect();
        folder.write(&format!("{DATA}/run.csv"), file_of(&policies));
        let ran = folder.ok(&format!(
            "value {DATA}/run.csv --basis {DATA}/closings.toml --shock shocked:{shock} --figures {FIGURES}"
        ));
        let results = rows(&ran.out);
        assert_eq!(results.len(), cases.len());
        for ((policy, answer), result) in cases.into_iter().zip(results) {
            assert!(policy["id"] == answer["id"] && result["id"] == answer["id"]);
            misses.extend(miss(policy, answer, &result));
        }
    }
    assert!(misses.is_empty(), "{} policies are off:\n{}", misses.len(), misses.join("\n"));
}

/// Describes the figures that are further from the oracle's than the manual allows.
fn miss(policy: &Row, answer: &Row, result: &Row) -> Option<String> {
    let number = |row: &Row, name: &str| row[name].parse().unwrap_or(f64::NAN);
    let money =
        number(policy, "amount") + number(answer, "pv_benefits") + number(answer, "premium");
    let mut figures = String::new();
    for name in answer.keys().filter(|&name| name != "id") {
        let (found, expected) = (number(result, name), number(answer, name));
        let scale = if name == "premium_factor" { 1.0 + expected } else { money };
        let is_near = (found - expected).abs() <= 1e-12 * scale;
        if !is_near {
            figures += &format!("    {name} is {found}, not {expected}\n");
        }
    }
    let filled = policy.iter().filter(|(_, cell)| !cell.is_empty());
    let words: String = filled.map(|(word, cell)| format!("{word}={cell} ")).collect();
    (!figures.is_empty()).then(|| format!("{words}\n{figures}"))
}
