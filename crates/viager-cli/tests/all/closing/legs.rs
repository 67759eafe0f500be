//! Products of legs, and premiums that are not the usual ones, beside the words of a policy.

use super::folder;
use crate::support::{Folder, assert_close};

const PRODUCTS: &str = r#"
[pricing]
mortality = "q.csv"
interest = 0
age = 60
amount = 1000
[products.twice-a-year]
term = 3
legs = [{ on = "survival" }, { on = "annuity", role = "premium", frequency = 2 }]
[products.later]
legs = [{ on = "annuity", deferral = 2 }]
"#;

/// The lives at ages 60 to 63 are 1, 0.9, 0.72 and 0.36.
fn with_products(more: &str) -> Folder {
    let folder = folder();
    folder.write("b.toml", format!("{PRODUCTS}{more}"));
    folder
}

fn figure(question: &str) -> f64 {
    with_products("").figure(&format!("calc {question} --basis b.toml"))
}

#[test]
fn a_premium_leg_has_its_own_instalments_within_the_premium_term() {
    let product = "--product twice-a-year";
    let lives = 1.0 + 0.95 + 0.9 + 0.81 + 0.72 + 0.54;
    assert_close(figure(&format!("instalment {product}")), 360.0 / lives, 1e-13);
    assert_close(figure(&format!("instalment {product} --premium-term 1")), 360.0 / 1.95, 1e-13);
    let charged = format!("reserve {product} --charged-premium 10 --charged-as net");
    assert_close(
        figure(&format!("{charged} --charged-per instalment")),
        360.0 - 10.0 * lives,
        1e-13,
    );

    for (words, said) in [
        ("", "charged_per: must say"),
        ("--charged-per year --premium-term single", "premium_term: cannot be single"),
        ("--charged-per year --premium-growth 2%", "premium_growth: belongs to each leg"),
        ("--charged-per year --steps 12", "steps: belongs to each leg"),
    ] {
        with_products("").fails(&format!("calc {charged} {words} --basis b.toml"), 2, &[said]);
    }
}

#[test]
fn premiums_and_lapses_go_on_until_an_annuity_leg_starts() {
    assert_close(figure("premium --product later"), 1080.0 / 1.9, 1e-13);
    assert_close(figure("pv-benefits --product later --lapses 50% --surrender 0"), 540.0, 1e-13);
}

#[test]
fn a_key_that_a_leg_cannot_use_is_refused() {
    for (leg, said) in [
        (r#"on = "death", timing = "arrears""#, "timing: applies only"),
        (r#"on = "survival", frequency = 12"#, "frequency: has no meaning"),
        (r#"on = "annuity", role = "premium", per = "amount""#, "per: a premium"),
    ] {
        let folder = with_products(&format!("[products.odd]\nlegs = [{{ {leg} }}]\n"));
        folder.fails("calc premium --product odd --term 3 --basis b.toml", 1, &["line 13", said]);
    }
}

#[test]
fn a_growing_premium_is_charged_as_at_issue_or_as_now() {
    let question = "pv-premiums --product endowment --term 3 --duration 1 --premium-growth 50% \
                    --charged-premium 300 --charged-as gross";
    assert_close(figure(&format!("{question} --amount-at valuation")), 300.0 + 450.0 * 0.8, 1e-13);
    assert_close(figure(&format!("{question} --amount-at issue")), 450.0 + 675.0 * 0.8, 1e-13);
    let folder = with_products("");
    folder.fails(&format!("calc {question} --basis b.toml"), 2, &["amount_at: must say"]);
}

#[test]
fn a_renewal_commission_cannot_be_several_premiums() {
    let question = "calc pv-expenses --product whole-life --charged-premium 9 --charged-as gross";
    let command = format!("{question} --renewal-per-premium 300% --basis b.toml");
    with_products("").fails(&command, 1, &["is 3 times the premium"]);
}
