//! Words that meet in one policy. At no interest, the lives at ages 60 to 63 are 1, 0.9, 0.72 and 0.36.

use super::folder;
use crate::support::assert_close;

const POLICY: &str = "--mortality q.csv --interest 0 --age 60 --amount 1000";

#[test]
fn a_surrender_value_follows_a_life_that_does_not_keep_the_policy_in_force() {
    // Lapses that pay the whole reserve change nothing.
    let question = "calc pv-benefits --product annuity --deferral 2 --age2 60 --status reversionary \
        --premium-term single --valuation lapses=50% --surrender 100%";
    let expected = 1000.0 * (0.72 * 0.28 + 0.36 * 0.64);
    assert_close(folder().figure(&format!("{question} {POLICY}")), expected, 1e-12);
}

#[test]
fn a_leg_that_outlasts_its_policys_status_is_still_surrendered() {
    let folder = folder();
    folder.write("b.toml", "[products.P]\nlegs = [{ on = \"survival\", status = \"second\" }]\n");
    let question = "calc pv-benefits --basis b.toml --product P --term 3 --age2 60 --status joint \
        --premium-term single --valuation lapses=50% --surrender 100%";
    assert_close(folder.figure(&format!("{question} {POLICY}")), 360.0, 1e-12);
}

#[test]
fn an_interpolated_annuity_comes_into_payment_only_if_its_life_saw_the_deferral_out() {
    let folder = folder();
    let value = |words: &str| {
        let question = "calc pv-benefits --product annuity --reserve-interpolation linear";
        folder.figure(&format!("{question} {POLICY} {words}"))
    };
    assert_eq!(value("--deferral 1 --duration 0.5 --guarantee 2 --alive none"), 0.0);
    assert_eq!(value("--deferral 1 --duration 0.5 --age2 60 --reversion 60% --alive second"), 0.0);
    // Two instalments are to come on the anniversary before, and one on the next.
    let in_payment =
        "--deferral 0.5 --premium-term single --duration 0.75 --guarantee 2 --alive none";
    assert_close(value(in_payment), 0.25 * 2000.0 + 0.75 * 1000.0, 1e-12);
}

#[test]
fn an_interpolation_is_refused_by_name_where_it_cannot_apply() {
    let folder = folder();
    for (question, duration) in [
        ("reserve", 3.5),
        ("retrospective-reserve", 1.5),
        ("recursive-reserve", 1.5),
        ("fund", 1.5),
    ] {
        let words = "--product whole-life --reserve-interpolation linear --duration";
        let ran = folder.run(&format!("calc {question} {POLICY} {words} {duration}"));
        assert!(ran.err.starts_with("error: reserve_interpolation: "), "{}", ran.err);
    }
}

#[test]
fn every_reserve_is_rounded_and_floored() {
    let folder = folder();
    for question in ["reserve", "retrospective-reserve", "recursive-reserve"] {
        let value = |words: &str| {
            let policy = "--product term --term 2 --duration 1";
            folder.figure(&format!("calc {question} {policy} {POLICY} {words}"))
        };
        // 200 − 280/1.9, and 0 − 100/1.9.
        assert_eq!(value("--round-reserve 2"), 52.63);
        assert_eq!(value("--amounts 1,0 --round-reserve 2"), -52.63);
        assert_eq!(value("--amounts 1,0 --reserve-floor"), 0.0);
    }
}

#[test]
fn a_policy_with_no_premium_left_keeps_its_amount_when_paid_up() {
    let folder = folder();
    let question =
        format!("calc paid-up-amount --product endowment --term 3 --duration 1 {POLICY}");
    for words in ["--paid-up --surrender 90%", "--premium-term single --surrender 0"] {
        assert_eq!(folder.figure(&format!("{question} {words}")), 1000.0);
    }
    let reserve = 1000.0 * (1.0 - 1.8 / 2.62);
    assert_close(folder.figure(&format!("{question} --surrender 90%")), 0.9 * reserve, 1e-12);
}

#[test]
fn a_paid_up_policy_is_valued_once_its_refund_has_lapsed() {
    let folder = folder();
    let refund = r#"{ on = "death", per = "premiums-paid", during = "deferral" }"#;
    folder.write("b.toml", format!("[products.R]\nlegs = [{refund}, {{ on = \"annuity\" }}]\n"));
    let question = format!(
        "calc reserve --basis b.toml --product R --deferral 2 --paid-up {POLICY} --duration"
    );
    assert_close(folder.figure(&format!("{question} 2")), 1500.0, 1e-12);
    assert!(folder.run(&format!("{question} 1")).err.starts_with("error: paid_up: "));
}

#[test]
fn printed_columns_value_a_guarantee_and_name_the_word_that_they_cannot() {
    let folder = folder();
    let columns =
        "age,Dx,Nx,Cx,Mx\n60,100,298,10,100\n61,90,198,18,90\n62,72,108,36,72\n63,36,36,36,36\n";
    folder.write("columns.csv", columns);
    let basis = "--printed-columns columns.csv --interest 0 --age 60";
    for (deferral, expected) in [(0, 2.0 + 1.08), (1, 0.9 * 2.0 + 0.36)] {
        let question = format!("calc annuity --guarantee 2 --deferral {deferral} {basis}");
        assert_close(folder.figure(&question), expected, 1e-12);
    }
    for (words, word) in [
        ("--premium-growth 2%", "premium_growth"),
        ("--premium-weights 1,2", "premium_weights"),
        ("--renewal-per-policy 1 --expense-inflation 2%", "expense_inflation"),
    ] {
        let ran =
            folder.run(&format!("calc gross-premium --product term --term 2 {words} {basis}"));
        assert!(ran.err.starts_with(&format!("error: {word}: ")), "{}", ran.err);
    }
}
