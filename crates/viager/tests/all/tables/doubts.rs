//! A doubt is a question, and each answer that it offers works.

use viager::Problem;
use viager::tables::{
    BY_DURATION, CURVE, IMPROVEMENT, ImprovementRates, MORTALITY, MortalityRates,
};

use super::{assert_fails, assert_rates, assert_refused, by_age, mortality, read};

/// The lines of flags that a refusal offers, without their remarks.
fn offered<T: std::fmt::Debug>(outcome: Result<T, Problem>) -> Vec<String> {
    let problem = outcome.unwrap_err();
    let lines = problem.help().unwrap_or("").lines().filter(|line| line.starts_with("  --"));
    lines.map(|line| line.split('#').next().unwrap().trim().to_owned()).collect()
}

fn gompertz(age: f64) -> f64 {
    2e-5 * 1.1_f64.powf(age)
}

#[test]
fn select_rates_just_under_their_rows_ultimate_rate_may_go_by_attained_age() {
    let table = |step: f64| {
        by_age("age,0,1,ultimate", 20..80, |age| {
            let rates = [(0.7, 0.0), (0.97, step), (1.0, 2.0 * step)];
            rates.map(|(share, later)| (share * gompertz(age + later)).to_string()).join(",")
        })
    };
    let answers = ["--select-rows issue-age", "--select-rows attained-age"];
    assert_eq!(offered(read(&MORTALITY, table(0.0), &[])), answers);
    let selected_at_20 = |content, words| match mortality(content, words).data {
        MortalityRates::Select { select, .. } => select[..2].to_vec(),
        other => panic!("{other:?}"),
    };
    let expected = [0.7 * gompertz(20.0), 0.97 * gompertz(21.0)];
    assert_eq!(selected_at_20(table(0.0), &[("select_rows", "attained-age")]), expected);
    assert_eq!(selected_at_20(table(1.0), &[]), expected);
}

#[test]
fn rates_as_high_as_percentages_are_asked_about_in_every_kind_of_table() {
    let percent = |age: f64| 100.0 * gompertz(age);
    for (header, columns) in [("age,qx", 1), ("age,1,ultimate", 2), ("age,Born 1960,Born 1961", 2)]
    {
        let table =
            |ages| by_age(header, ages, |age| vec![percent(age).to_string(); columns].join(","));
        assert!(offered(read(&MORTALITY, table(41..61), &[])).contains(&"--per 100".into()));
        mortality(table(41..61), &[("per", "1")]);
        mortality(table(42..61), &[]);
    }
    let closed_early = by_age("age,qx", 20..51, |age| if age < 50.0 { "0.05" } else { "1" }.into());
    assert_eq!(mortality(closed_early, &[]).notes, [""; 0]);
    let proven = by_age("age,qx,lx", 0..30, |age| format!("0.5,{}", 2_f64.powf(30.0 - age)));
    assert_rates(&proven, &[], 0, &[0.5; 30]);
}

#[test]
fn a_trend_that_is_negative_everywhere_has_two_meanings() {
    let content = "age,M\n60,-0.02\n61,0\n";
    let answers = ["--negative-trend improvement", "--negative-trend worsening"];
    assert_eq!(offered(read(&IMPROVEMENT, content, &[])), answers);
    for (answer, rate, called_trend) in [("improvement", 0.02, true), ("worsening", -0.02, false)] {
        let scale = read(&IMPROVEMENT, content, &[("negative_trend", answer)]).unwrap().data;
        let rates = vec![rate, 0.0];
        assert_eq!(
            scale,
            ImprovementRates { first_age: 60, ages: 2, first_year: None, rates, called_trend }
        );
    }
    assert_fails(read(&IMPROVEMENT, "age,2020,2021\n60,-0.02,-0.01\n", &[]), "negative");
}

#[test]
fn forward_rates_by_month_may_be_for_a_month() {
    for content in [
        "month,forward\n1,0.01\n2,0.01\n",
        "tenor,forward\n1M,0.01\n2M,0.01\n",
        "term,monthly spot rate\n1,0.01\n2,0.01\n",
    ] {
        let answers = ["--rate-period year", "--rate-period month"];
        assert_eq!(offered(read(&CURVE, content, &[])), answers);
        let rate =
            |period| read(&CURVE, content, &[("rate_period", period)]).unwrap().data.values[0];
        assert_eq!(rate("year"), 0.01);
        assert!((rate("month") - 0.126_825_030_131_969_72).abs() < 1e-15);
    }
    read(&CURVE, "month,annual forward rate\n1,0.01\n2,0.01\n", &[]).unwrap();
}

#[test]
fn persistency_is_not_taken_for_lapses() {
    for header in ["duration,persistency", "duration,rate", "duration,lapse"] {
        let content = format!("{header}\n1,0.75\n2,0.875\n");
        let answers = ["--values persistency", "--values rates"];
        assert_eq!(offered(read(&BY_DURATION, &content, &[])), answers);
        let rates = |values| read(&BY_DURATION, &content, &[("values", values)]).unwrap().data;
        assert_eq!([rates("persistency"), rates("rates")], [[0.25, 0.125], [0.75, 0.875]]);
    }
}

#[test]
fn figures_with_no_round_radix_are_survivors_only_on_request() {
    let content = "age,Anni vissuti\n60,8000\n61,6000\n62,3000\n";
    assert_eq!(offered(read(&MORTALITY, content, &[])), ["--values lx"]);
    assert_rates(content, &[("values", "lx")], 60, &[0.25, 0.5]);
}

#[test]
fn a_choice_that_would_fail_is_not_offered() {
    let offers = |content, words| offered(read(&MORTALITY, content, words));
    assert_eq!(offers("age,qx\n60,150\n61,2500\n", &[]), ["--per 10000", "--per 100000"]);
    assert_eq!(
        offers("age,qx\n0,0.1\n1-4,0.2\n5+,1\n", &[]),
        ["--expand constant-force", "--expand udd"]
    );
    assert_eq!(offers("age,qx\n60,0.1\n6O,0.2\n62,0.3\n63,1\n", &[]), [""; 0]);
    assert_eq!(offers("age,qx,ex\n60,0.1,1.5\n61,1,-1\n", &[("column", "men")]), ["--column qx"]);
    let damaged = "age,men,women\n60,0.1,0.1\n61,0.2,-1\n";
    assert_eq!(offers(damaged, &[]), ["--column men"]);
    assert_refused(damaged, &[], "column women cannot be read: line 3, column 3");
}

#[test]
fn an_exit_that_is_not_death_is_not_taken_for_it() {
    let content = "age,q_withdrawal,q_retirement\n60,0.1,0.2\n61,0.2,0.8\n";
    assert_eq!(offered(read(&MORTALITY, content, &[])), ["--values qx", "--values decrements"]);
}
