//! Solvency II's life module, and the shocks that it needs.

use crate::support::{Folder, assert_close, column, rows};

fn capital(out: &str, risk: &str) -> f64 {
    rows(out).iter().find(|row| row["risk"] == risk).unwrap()["capital"].parse().unwrap()
}

#[test]
fn the_aggregation_and_both_risk_margins_have_their_values() {
    let folder = Folder::with(&[]);
    let future: Vec<_> = (0..25).map(|year| (100 - 4 * year).to_string()).collect();
    let flags = format!("--capitals 10,20,30,40,50,60,70 --future-capital {}", future.join(","));
    for (date, margin) in [("2027-01-29", 60.694_818_469_78), ("2027-01-30", 37.198_897_401_10)] {
        let out = folder.ok(&format!("solvency {flags} --interest 3% --valuation-date {date}")).out;
        assert!((capital(&out, "life") - 162.018_517_460_2).abs() <= 5e-11);
        assert!((capital(&out, "risk_margin") - margin).abs() <= 5e-12, "{out}");
    }
}

const BOOK: &str = "id,product,age,term,amount,duration,charged_premium\n\
                    T,term,60,2,1000,0,300\nP,pension,60,3,100,1,0\n";
const BASIS: &str = r#"
[pricing]
mortality = "q.csv"
interest = "0%"
charged_as = "gross"
[valuation]
lapses = "50%"
[products]
pension = { product = "annuity" }
[solvency]
revisable = ["pension"]
"#;

fn folder() -> Folder {
    let rates = "age,qx\n60,0.1\n61,0.2\n62,0.3\n63,1\n";
    Folder::with(&[("p.csv", BOOK), ("b.toml", BASIS), ("q.csv", rates)])
}

/// The term policy's reserve, from its two death rates and its lapse rate.
fn term(first: f64, second: f64, lapse: f64) -> f64 {
    1000.0 * first - 300.0 + (1.0 - first) * (1.0 - lapse) * (1000.0 * second - 300.0)
}

#[test]
fn each_policy_counts_only_where_its_provision_rises() {
    let out = folder().ok("solvency p.csv --basis b.toml --detail").out;
    let best = term(0.1, 0.2, 0.5);
    let capitals = [
        ("mortality", term(0.115, 0.23, 0.5) - best),
        ("longevity", 100.0 * 0.2 * 0.2),
        ("disability", 0.0),
        ("expense", 0.0),
        ("revision", 0.03 * 180.0),
        ("lapse_up", term(0.1, 0.2, 0.75) - best),
        ("lapse_down", 0.0),
        ("lapse_mass", -0.4 * best),
        ("lapse", -0.4 * best),
        ("catastrophe", term(0.1015, 0.2, 0.5) - best),
        ("best_estimate", best + 180.0),
    ];
    for (risk, expected) in capitals {
        assert!((capital(&out, risk) - expected).abs() < 1e-11, "{risk} is not {expected}: {out}");
    }
    let out = folder().ok("solvency p.csv --basis b.toml --solvency mortality=30%").out;
    assert_close(capital(&out, "mortality"), term(0.13, 0.26, 0.5) - best, 1e-12);
}

#[test]
fn anybody_can_use_its_shocks() {
    let (folder, best) = (folder(), term(0.1, 0.2, 0.5));
    let shocks = [
        ("mortality_points=1%", term(0.11, 0.21, 0.5)),
        ("mortality=+50%,years=1", term(0.15, 0.2, 0.5)),
        ("lapse_points=10%", term(0.1, 0.2, 0.6)),
        ("lapses=-50%,lapse_cap=20%", term(0.1, 0.2, 0.3)),
        ("mass_lapse=40%", 0.6 * best),
        ("curve=25%", 80.0 - 300.0 + 0.45 * (128.0 - 240.0)),
    ];
    for (shock, expected) in shocks {
        let out = folder.ok(&format!("value p.csv --basis b.toml --shock s:{shock}")).out;
        assert_close(column(&out, "reserve_s")[0], expected, 1e-12);
    }
}

#[test]
fn the_bits_are_the_same_on_any_number_of_threads() {
    let folder = folder();
    let policies =
        (0..30_000).map(|id| format!("{id},term,60,2,{}.3,0.25,{}\n", 900 + id, id % 700));
    folder.write("p.csv", BOOK.to_owned() + &policies.collect::<String>());
    let on = |threads| folder.ok(&format!("solvency p.csv --basis b.toml --threads {threads}")).out;
    assert_eq!(on(1), on(5));
}
