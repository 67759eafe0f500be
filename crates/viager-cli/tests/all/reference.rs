//! The 30-digit oracle's cases, to the tolerances of `tests/reference/check.py`.

use crate::support::{Folder, Row, rows};

const DATA: &str = "tests/reference/data";

fn number(row: &Row, name: &str) -> f64 {
    row[name].parse().unwrap_or_else(|_| panic!("no {name} in {row:?}"))
}

#[test]
fn calc_gives_the_reference_cases() {
    let folder = Folder::with_copy_of(DATA);
    for (file, count) in [("cases", 1200), ("edges", 36), ("published", 41)] {
        let answers = rows(&folder.ok(&format!("calc --batch {DATA}/{file}.csv")).out);
        assert_eq!(answers.len(), count);
        for case in answers {
            let expected = number(&case, "expected");
            let relative =
                if ["variance", "sd"].contains(&&*case["statistic"]) { 1e-10 } else { 1e-12 };
            let allowed = case
                .get("tolerance")
                .map_or(relative * expected.abs() + 1e-15, |text| text.parse().unwrap());
            assert!((number(&case, "value") - expected).abs() <= allowed, "{case:?}");
        }
    }
}

#[test]
fn value_gives_the_reference_policies() {
    let folder = Folder::with_copy_of(DATA);
    for (file, count) in [("policies", 300), ("couples", 150)] {
        let results = rows(&folder.ok(&format!("value {DATA}/{file}.csv --interest 0.03")).out);
        let [policies, answers] =
            ["", "-at-3pc"].map(|ending| rows(&folder.read(&format!("{DATA}/{file}{ending}.csv"))));
        assert_eq!([results.len(), policies.len(), answers.len()], [count; 3]);
        for ((result, policy), answer) in results.iter().zip(&policies).zip(&answers) {
            let (amount, premium, benefits) = (
                number(policy, "amount"),
                number(answer, "premium"),
                number(answer, "pv_benefits"),
            );
            let scales = [
                ("premium", premium + amount / 100.0),
                ("pv_benefits", benefits + amount / 100.0),
                ("reserve", amount + premium + benefits),
            ];
            assert_eq!(result["id"], answer["id"]);
            for (figure, scale) in scales {
                assert!(
                    (number(result, figure) - number(answer, figure)).abs() <= 1e-12 * scale,
                    "{figure} of {policy:?}: {result:?}"
                );
            }
        }
    }
}
