//! What holds for every policy that is quoted, illustrated or altered.

use crate::support::{Folder, assert_close, rows};

const BASIS: &str = r#"
[pricing]
mortality = "sult"
interest = "2%"
surrender = "95%"
surrender_charge = ["4%", "2%"]
zillmer = "1%"
initial_per_policy = 100
renewal_per_policy = 20
renewal_per_premium = "3%"
renewal_per_amount = "0.1%"
paid_up_per_amount = "0.2%"

[products]
refunded = { legs = [{ on = "annuity" }, { on = "death", per = "premiums-paid", during = "deferral", growth = "1%" }] }
"#;

const PRODUCTS: [&str; 7] = [
    "--product endowment --term 12",
    "--product endowment --term 12 --premium-frequency 12 --premium-term 9 --frequency continuous",
    "--product endowment --term 12 --bonus-rate 1% --bonus-kind simple --terminal-bonus 5%",
    "--product endowment --term 12 --age2 47 --status joint",
    "--product whole-life --premium-term 15 --rating 150%",
    "--product annuity --deferral 10 --term 4 --frequency 12",
    "--product refunded --deferral 10 --term 4",
];

/// Runs a test on each product, with a way to ask for a figure of it.
fn for_each_product(test: impl Fn(&Folder, &str, &dyn Fn(&str, &str) -> f64)) {
    let folder = Folder::with(&[("b.toml", BASIS)]);
    for product in PRODUCTS {
        let policy = format!("--basis b.toml --age 50 {product}");
        test(&folder, &policy, &|figure, more| {
            folder.figure(&format!("calc {figure} {policy} {more}"))
        });
    }
}

#[test]
fn the_amount_that_a_premium_buys_gives_that_premium_back() {
    for_each_product(|_, _, calc| {
        for (kind, figure) in [("net", "premium"), ("gross", "gross_premium")] {
            let amount = calc(
                "amount",
                &format!("--charged-premium 900 --charged-as {kind} --charged-per year"),
            );
            assert_close(calc(figure, &format!("--amount {amount}")), 900.0, 1e-12);
        }
    });
}

#[test]
fn an_alteration_that_changes_nothing_changes_nothing() {
    for_each_product(|_, _, calc| {
        for figure in
            ["premium", "gross_premium", "gross_reserve", "surrender_value", "paid_up_amount"]
        {
            let plain = calc(figure, "--amount 10000 --duration 6.5");
            for time in [0.0, 3.0, 4.25] {
                let altered =
                    calc(figure, &format!("--amount 10000 --duration 6.5 --altered-at {time}"));
                assert_close(altered, plain, 1e-11);
            }
        }
    });
}

#[test]
fn the_reserve_is_the_same_just_after_an_alteration_but_for_what_is_paid() {
    for_each_product(|_, policy, calc| {
        let bonus = if policy.contains("bonus") { "--declared-bonus 400" } else { "" };
        for time in [3.0, 4.25] {
            let before =
                calc("gross_reserve", &format!("--amount 10000 --duration {time} {bonus}"));
            let changes = [
                ("--amount 15000", 0.0),
                ("--amount 10000 --premiums-resume 6", 0.0),
                ("--paid-up --solve-amount", 0.0),
                ("--amount 9000 --paid-in 500 --alteration-charge 30", 470.0),
                ("--amount 10000 --paid-in=-200", -200.0),
            ];
            for (change, added) in changes {
                let words =
                    format!("--former-amount 10000 --duration {time} --altered-at {time} {bonus}");
                assert_close(
                    calc("gross_reserve", &format!("{words} {change}")),
                    before + added,
                    1e-11,
                );
            }
        }
    });
}

#[test]
fn a_longer_term_carries_the_value_of_the_declared_bonuses() {
    let folder = Folder::with(&[("b.toml", BASIS)]);
    let policy = "calc reserve --basis b.toml --product endowment --age 50 --amount 10000 --declared-bonus 800";
    let altered = format!("{policy} --term 20 --former-term 12 --altered-at 4");
    let before = folder.figure(&format!("{policy} --term 12 --duration 4"));
    assert_close(folder.figure(&format!("{altered} --duration 4")), before, 1e-12);
    folder.fails(&format!("{altered} --duration 5"), 2, &["former_bonus: is needed"]);
}

#[test]
fn what_the_reserve_cannot_pay_for_is_an_error() {
    let folder = Folder::with(&[("b.toml", BASIS)]);
    let policy = "calc reserve --basis b.toml --product endowment --age 50 --term 12 --amount 10000 \
                  --duration 3 --altered-at 3";
    folder.fails(&format!("{policy} --paid-in=-9000"), 1, &["paid_in: the alteration takes 9000"]);
    folder.fails(&format!("{policy} --paid-up"), 1, &["amount: the new terms cost"]);
}

#[test]
fn each_row_of_an_illustration_is_what_calc_gives_at_that_duration() {
    for_each_product(|folder, policy, calc| {
        // An illustration takes the expected bonuses as declared.
        let is_with_profits = policy.contains("bonus");
        for more in ["", "--valuation interest=3% --valuation lapses=5%"] {
            let years = rows(&folder.ok(&format!("illustrate {policy} --amount 10000 {more}")).out);
            for year in [0, 1, 5, 9, 11] {
                let bonus = if is_with_profits { 100 * year } else { 0 };
                let words =
                    format!("--amount 10000 --duration {year} --declared-bonus {bonus} {more}");
                for figure in ["reserve", "surrender_value", "paid_up_amount"] {
                    let (shown, own) =
                        (years[year][figure].parse::<f64>().unwrap(), calc(figure, &words));
                    assert!(
                        (shown - own).abs() < 1e-8,
                        "{figure} {policy} {words}: {shown}, {own}"
                    );
                }
            }
        }
    });
}
