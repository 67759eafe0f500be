use viager_xll::{ErrorCode, Value, catalogue, wire_format};

use crate::support::{NUM, VALUE, assert_refused, call, figure, values, why};

#[test]
fn a_rate_in_a_cell_is_a_fraction_to_the_bit() {
    for rate in [0.05, 0.0, -0.005, 1e-30, 0.2, 0.1 + 0.2, 0.575, 1.0 - f64::EPSILON] {
        assert_eq!(figure("EFFECTIVE", &values![rate]), rate);
    }
    assert_eq!(figure("EFFECTIVE", &values!["150%"]), 1.5);
    assert_refused("EFFECTIVE", &values![1.0], VALUE, "interest: 1 has no percent sign");
    assert_refused("EFFECTIVE", &values!["5"], VALUE, "no percent sign");
    assert_refused("EFFECTIVE", &values![-1.0], NUM, "interest");
    let growth = Value::array(2, values!["growth", 2.0]);
    assert_refused(
        "CERTAIN",
        &values![0.05, 9.0, "", "", growth],
        VALUE,
        "growth: 2 has no percent",
    );
}

#[test]
fn a_blank_is_an_error_where_a_value_is_needed_and_else_the_default() {
    assert_refused(
        "ANNUITY",
        &values![Value::Blank, "sult", 0.05],
        VALUE,
        "age: is needed, but is blank",
    );
    assert_refused(
        "ANNUITY",
        &values![65.0, "sult", ""],
        VALUE,
        "interest: is needed, but is blank",
    );
    assert_refused(
        "ANNUITY",
        &values![65.0, "sult"],
        VALUE,
        "interest: is needed, but is left out",
    );
    let annuity = figure("ANNUITY", &values![65.0, "sult", 0.05, Value::Blank, Value::Missing, ""]);
    assert!((annuity - 13.5498).abs() < 5e-5);
}

#[test]
fn calcs_zero_is_refused_where_an_empty_cell_would_mean_something_else() {
    let zero = || Value::ZeroOrBlank;
    let annuity = values![zero(), "exponential(mu=0.02)", zero(), 1.0, zero(), "", "", zero()];
    assert_eq!(figure("ANNUITY", &annuity), 1.0);
    assert_refused("ANNUITY", &values![65.0, "sult", 0.05, zero()], VALUE, "term: is 0 or blank");
    assert_refused("TABLE", &values!["sult", zero()], VALUE, "interest: is 0 or blank");
    assert_refused("ANNUITY", &values![65.0, zero(), 0.05], VALUE, "mortality: is 0");
    assert_refused("CALC", &values![zero()], VALUE, "words: is 0 or blank");
}

#[test]
fn a_bad_argument_is_named() {
    let not_available = Value::Error(ErrorCode(42));
    for (arguments, error, reason) in [
        (values![-1.0, "sult", 0.05], NUM, "age"),
        (values!["old", "sult", 0.05], VALUE, "age: \"old\" is not a number"),
        (values![Value::Boolean(true), "sult", 0.05], VALUE, "age"),
        (values![65.0, "sult", 0.05, not_available], VALUE, "term: is an error"),
        (values![65.0, "slut", 0.05], VALUE, "sult"),
        (values![65.0, 0.05, "sult"], VALUE, "mortality: is 0.05, and must be text or a range"),
        (values![65.0, "sult", 0.05, "", "", "", 1.0], VALUE, "advance, arrears"),
        (values![65.0, "sult", 0.05, "", "", 2.5], NUM, "frequency"),
    ] {
        assert_refused("ANNUITY", &arguments, error, reason);
    }
    assert_refused("DELTA", &values![0.05, 12.0], VALUE, "VG.DELTA takes only: interest");
    assert_eq!(why("vg_annuity", &values![65.0, "sult", 0.05]), "");
    assert!(why("ANUITY", &[]).contains("must name a function"));
}

#[test]
fn options_are_a_range_or_text_and_each_must_have_a_meaning() {
    let survival = |options: Value| values![60.0, "exponential(mu=0.02)", 10.0, options];
    let range = Value::array(2, values!["Added force", 0.01, "", "", "rating", Value::Blank]);
    for options in [range, "added-force = 1%; ".into()] {
        assert!((figure("SURVIVAL", &survival(options)) - (-0.3_f64).exp()).abs() < 1e-15);
    }
    for (options, reason) in [
        ("term=5".into(), "term: is given twice"),
        ("quantity=death".into(), "quantity: is settled by this function"),
        ("timing=arrears".into(), "timing: has no meaning"),
        ("mortality2=sult".into(), "age2: is needed"),
        ("ratng=2".into(), "rating"),
        ("rating".into(), "has no ="),
        (Value::array(2, values![Value::Blank, 2.0]), "the word of row 1 is blank"),
        (Value::array(1, values!["rating", 2.0]), "width is 1"),
        (Value::array(2, values!["valuation_age", 2.0]), "valuation_age"),
    ] {
        assert_refused("SURVIVAL", &survival(options), VALUE, reason);
    }
}

#[test]
fn ranges_of_single_values_give_an_array_with_errors_in_their_places() {
    let one = |age: f64, rate: f64| call("ANNUITY", &values![age, "sult", rate]);
    let ages = Value::array(1, values![60.0, Value::Blank, 70.0]);
    let grid = values![ages.clone(), "sult", Value::array(2, values![0.03, 0.05])];
    let cells =
        vec![one(60.0, 0.03), one(60.0, 0.05), VALUE, VALUE, one(70.0, 0.03), one(70.0, 0.05)];
    assert_eq!(call("ANNUITY", &grid), Value::array(2, cells));
    assert_eq!(why("ANNUITY", &grid), "row 2, column 1: age: is needed, but is blank");
    let unlike = values![ages, "sult", Value::array(1, values![0.03, 0.05])];
    assert_refused("ANNUITY", &unlike, VALUE, "its range is 2 by 1, and an earlier one is 3 by 1");
}

#[test]
fn why_has_room_for_the_arguments_of_any_function() {
    let (why, others) = catalogue().split_last().unwrap();
    assert!(others.iter().all(|function| function.arguments.len() < why.arguments.len()));
}

#[test]
fn a_tape_carries_a_call_and_a_broken_one_is_an_error() {
    let mut call = vec![3.0, 9.0];
    call.extend("EFFECTIVE".bytes().map(f64::from));
    call.extend([6.0, 1.0, 2.0, 2.0, 0.25, 1.0]);
    assert_eq!(wire_format::answer(&call), [6.0, 1.0, 2.0, 2.0, 0.25, 5.0, 15.0]);
    for length in 0..call.len() {
        assert_eq!(wire_format::answer(&call[..length]), [5.0, 15.0]);
    }
    for count in [-1.0, 0.0, 0.5, 1e18, f64::NAN] {
        call[12] = count;
        assert_eq!(wire_format::answer(&call), [5.0, 15.0]);
    }
}

#[test]
fn an_argument_may_not_repeat_one_of_the_words_before_it() {
    let words = "quantity=survival; age=40; term=3; mortality=ilt";
    assert_refused("CALC", &values![words, "sult"], VALUE, "mortality: is given twice");
}

#[test]
fn a_shock_is_refused_and_not_passed_over() {
    let arguments = values![40.0, "sult", 3.0, "shock=up:mortality=+15%"];
    assert_refused("SURVIVAL", &arguments, VALUE, "shock: has no meaning");
}

#[test]
fn a_table_refuses_words_that_do_not_shape_it() {
    for option in ["age=50", "frequency=12", "mortality2=ilt", "valuation_interest=2%"] {
        let arguments = values!["sult", 0.05, "", option];
        assert_refused("TABLE", &arguments, VALUE, "has no meaning for a life table");
    }
}

#[test]
fn costs_need_a_figure_that_counts_them() {
    // A year's endowment at no interest costs its amount.
    let premium = |options| values![40.0, "sult", 0.0, "endowment", 1.0, 100.0, "", "", options];
    assert_refused("PREMIUM", &premium("initial_per_policy=7"), VALUE, "figure=gross-premium");
    for (options, expected) in [
        ("initial_per_policy=7; figure=gross-premium", 107.0),
        ("initial_per_policy=7; figure=net-premium", 100.0),
    ] {
        assert!((figure("PREMIUM", &premium(options)) - expected).abs() < 1e-10);
    }
    let reserve = values![40.0, "sult", 0.03, "whole-life", 5.0, "", 100.0, "", "", "zillmer=3%"];
    assert_refused("RESERVE", &reserve, VALUE, "zillmer: counts only in zillmer_reserve");
}
