//! Shocks, and what the valuation basis may change.

use super::{SHORT, folder, told};
use crate::support::{assert_close, column};

const LEGS: &str = r#"
[products.costly]
legs = [{ on = "survival" }, { on = "annuity", role = "expense", per = "policy", size = 10 }]
[products.own-table]
legs = [{ on = "death", mortality = "q.csv" }]
[shocks]
deaths = { mortality = "+50%" }
"#;

#[test]
fn more_inflation_raises_only_the_expenses_after_the_valuation_date() {
    let expenses = "--renewal-per-policy 100 --expense-inflation 20% --shock up:inflation=+10%";
    for (as_at, today) in [("issue", 120.0), ("valuation", 100.0)] {
        let out = folder().ok(&format!("value {SHORT} {expenses} --expenses-at {as_at}")).out;
        let next_year = today * 0.1 * 0.8 / 1.1;
        assert_close(column(&out, "gross_reserve_up_change")[0], next_year, 1e-12);
    }
}

#[test]
fn a_shock_reaches_the_legs() {
    let folder = folder();
    folder.write("legs.toml", LEGS);
    folder.write("p.csv", "age,term,amount,duration\n60,3,1000,1\n");
    let on = "p.csv --basis legs.toml --mortality q.csv --interest 10% --product";
    let out = folder.ok(&format!("value {on} costly --shock costs:expenses=+50%")).out;
    assert_close(column(&out, "gross_reserve_costs_change")[0], 5.0 * (1.0 + 0.8 / 1.1), 1e-12);

    // The premium stays that of the rates 0.1, 0.2 and 0.5. Those to come rise to 0.3 and 0.75.
    let claims = |first: f64, then: f64| first / 1.1 + (1.0 - first) * then / 1.21;
    let premium = 1000.0 * (0.1 + 0.9 * claims(0.2, 0.5)) / 1.1 / (1.0 + 0.9 / 1.1 + 0.72 / 1.21);
    let reserve = 1000.0 * claims(0.3, 0.75) - premium * (1.0 + 0.7 / 1.1);
    let out = folder.ok(&format!("value {on} own-table")).out;
    assert_close(column(&out, "reserve_deaths")[0], reserve, 1e-12);
    for (job, total) in [("project", "total present_value"), ("explain --id 1", "present_value")] {
        let err = folder.ok(&format!("{job} {on} own-table --under deaths")).err;
        assert_close(told(&err, total), reserve, 1e-12);
    }
}

#[test]
fn a_projection_takes_a_shock_from_a_flag() {
    let err = folder().ok(&format!("project {SHORT} --shock free:interest=-10% --under free")).err;
    assert_close(told(&err, "total present_value"), 1000.0 - 300.0 * 1.8, 1e-12);
}

#[test]
fn the_change_of_a_rounded_reserve_is_in_cents_too() {
    let out =
        folder().ok(&format!("value {SHORT} --round-reserve 2 --shock free:interest=-10%")).out;
    // Before the shock: 1000 (0.2/1.1 + 0.8/1.21) - 300 (1 + 0.8/1.1) = 324.79.
    assert_eq!(column(&out, "reserve_free_change"), [135.21]);
}

#[test]
fn nothing_is_said_twice() {
    for (flags, said) in [
        ("--shock a:lapses=+1% --shock a:lapses=+2%", "two have the name"),
        ("--shock a:interest=+1%,interest=+2%", "has changed already"),
        ("--shock a:mortality=+10%,longevity=10%", "has changed already"),
        ("--shock :interest=+1%", "needs a name"),
        ("--compare reserve=amount,reserve=age", "only one column"),
    ] {
        folder().fails(&format!("value {SHORT} {flags}"), 2, &[said]);
    }
}

#[test]
fn the_tariff_cannot_differ_on_the_valuation_basis() {
    for word in ["surrender=90%", "round_premium=0"] {
        let command = format!("value {SHORT} --lapses 5% --surrender 0 --valuation {word}");
        let ran = folder().run(&command);
        assert!(ran.status != 0 && ran.err.contains("is part of the tariff"), "{ran:?}");
    }
    folder().fails(&format!("value {SHORT} --valuation age=3"), 2, &["describes the policy"]);
}
