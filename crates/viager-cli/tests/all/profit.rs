//! Profit tests and projected reserves.

use crate::support::{Folder, assert_close, column, rows};

const TEXTBOOK: &str = "examples/profit/policies.csv --basis examples/profit/basis.toml";

/// The chapter 13 of Dickson, Hardy and Waters. The exact figures are from multiprecision.
#[test]
fn the_textbooks_test_is_reproduced() {
    let folder = Folder::with_copy_of("examples");
    let test = format!("profit {TEXTBOOK} --risk-discount 10% --totals t.csv --reserve");
    let out = folder.ok(&format!("{test} net")).out;
    let (profits, reserves) = (column(&out, "profit"), column(&out, "closing_reserve"));
    let alive = |years| (0..years).map(|year| 0.99 - 0.001 * f64::from(year)).product::<f64>();
    let measure = |name| column(&folder.read("t.csv"), name)[0];
    let figures = [
        (reserves[1] / alive(1), 410.047_313_6, 5e-8),
        (reserves[5] / alive(5), 1_219.938_267, 5e-7),
        (profits[0], -700.0, 1e-10),
        (profits[1], 121.165_659_5, 5e-8),
        (profits[2] / alive(1), 126.985_54, 5e-6),
        (profits[10] / alive(9), 128.707_387_7, 5e-8),
        (profits[2], 125.715_684_6, 5e-8),
        (profits[10], 113.365_865_7, 5e-8),
        (measure("npv"), 74.130_043_390, 5e-10),
        (measure("irr"), 0.124_250_778_31, 5e-12),
        (measure("margin"), 0.007_654_540_81, 5e-12),
        (measure("payback"), 9.0, 0.0),
    ];
    for (found, expected, allowed) in figures {
        assert!((found - expected).abs() <= allowed, "{found} is not {expected}");
    }

    let ran = folder.ok(&format!("{test} none"));
    assert!((measure("npv") - 270.394_005_787).abs() <= 5e-10);
    assert!(ran.err.contains("irr: there is no single one, as several rates"), "{}", ran.err);
    let premium = folder.figure(
        "calc premium --basis examples/profit/basis.toml --product term --age 60 --term 10 \
         --amount 100000 --margin 5% --risk-discount 10% --reserve-held net",
    );
    assert!((premium - 1_575.209_930_198).abs() <= 5e-10, "{premium}");
}

const BASIS: &str = r#"
[pricing]
mortality = "sult"
interest = "2%"
surrender = "90%"
charged_as = "gross"
charged_per = "year"
initial_per_policy = 200
renewal_per_policy = 30
renewal_per_premium = "3%"

[valuation]
interest = "3%"
lapses = "4%"
initial_per_policy = 150
renewal_per_policy = 40
renewal_per_premium = "2%"
claim_per_policy = 100

[models.sickness]
states = ["healthy", "sick", "dead"]
transitions = { healthy.sick = 0.05, sick.healthy = 0.3, healthy.dead = "sult", sick.dead = 0.1 }

[products]
income = { model = "sickness", frequency = 4, legs = [{ on = "annuity", in = "sick" }] }
refunded = { legs = [{ on = "annuity" }, { on = "death", per = "premiums-paid", during = "deferral" }] }
"#;

/// Policies of each kind, with the states that each can be in.
const POLICIES: [(&str, &[&str]); 6] = [
    ("--product endowment --term 8 --premium-frequency 12 --charged-premium 1200", &[""]),
    (
        "--product term --term 8 --frequency continuous --commission 30%;2% --charged-premium 90",
        &[""],
    ),
    ("--product annuity --deferral 3 --term 5 --frequency 12 --charged-premium 15000", &[""]),
    ("--product refunded --deferral 4 --term 4 --charged-premium 9000", &[""]),
    (
        "--product endowment --term 8 --declared-bonus 500 --terminal-bonus 10% --charged-premium 1300",
        &[""],
    ),
    ("--product income --term 8 --charged-premium 900", &["healthy", "sick"]),
];

/// Each policy at issue, on an anniversary and between two, as the flags of a run.
fn runs() -> impl Iterator<Item = (String, f64, &'static [&'static str])> {
    POLICIES.into_iter().flat_map(|(policy, states)| {
        [0.0, 2.0, 1.3]
            .map(|duration| (format!("one.csv --basis b.toml {policy}"), duration, states))
    })
}

fn folder(basis: &str) -> Folder {
    Folder::with(&[("b.toml", basis), ("one.csv", "id,age,amount\nA,55,10000\n")])
}

#[test]
fn a_projected_reserve_is_that_of_each_state_times_its_chance() {
    let folder = folder(BASIS);
    for (run, duration, states) in runs() {
        let out = folder.ok(&format!("project {run} --duration {duration} --with-reserves")).out;
        let (years, held) = (rows(&out), column(&out, "reserve"));
        for year in [1, 4] {
            let later = duration + year as f64;
            let in_state = |state: &&str| {
                let (chance, flag) = match *state {
                    "" => ("in_force".to_owned(), String::new()),
                    state => (format!("in_{state}"), format!("--state {state}")),
                };
                let out = folder.ok(&format!("value {run} --duration {later} {flag}")).out;
                years[year][&chance].parse::<f64>().unwrap() * column(&out, "reserve")[0]
            };
            let expected: f64 = states.iter().map(in_state).sum();
            assert!(
                (held[year - 1] - expected).abs() < 1e-8,
                "{run} at {later}: {held:?}, {expected}"
            );
        }
    }
}

#[test]
fn there_is_no_profit_after_issue_if_all_goes_as_the_valuation_expects() {
    let folder = folder(BASIS);
    for ((run, duration, _), every) in runs().zip(["year", "month"].into_iter().cycle()) {
        let ran = folder.ok(&format!("profit {run} --duration {duration} --every {every}"));
        let profits = column(&ran.out, "profit");
        assert!(
            profits[1..].iter().all(|&profit| profit == 0.0),
            "{run} at {duration}: {profits:?}"
        );
        assert!(ran.err.contains("irr: there is no single one"), "{}", ran.err);
    }
}

#[test]
fn at_the_earned_rate_the_npv_does_not_depend_on_the_reserves() {
    let folder = folder(&format!("{BASIS}[experience]\ninterest = \"5%\"\nlapses = \"7%\"\n"));
    for (run, _, _) in runs().filter(|&(_, duration, _)| duration == 0.0) {
        let [none, net, gross] = ["none", "net", "gross"].map(|held| {
            let flags = "--duration 0 --risk-discount 5% --totals t.csv";
            folder.ok(&format!("profit {run} {flags} --reserve {held}"));
            column(&folder.read("t.csv"), "npv")[0]
        });
        assert_close(net, none, 1e-10);
        assert_close(gross, none, 1e-10);
    }
}

#[test]
fn a_premium_is_its_risk_and_its_savings_parts() {
    let folder = Folder::with(&[
        ("q.csv", "age,qx\n60,0.1\n61,0.2\n62,1\n"),
        ("one.csv", "product,age,term,amount,duration\nendowment,60,2,1000,0\n"),
    ]);
    let out = folder.ok("project one.csv --mortality q.csv --interest 25% --split-premiums").out;
    let premium = (0.1 * 800.0 + 0.9 * 640.0) / (1.0 + 0.9 * 0.8);
    let reserve = 800.0 - premium;
    assert_close(column(&out, "savings_premium")[0], 0.8 * reserve, 1e-13);
    assert_close(column(&out, "risk_premium")[0], 0.8 * 0.1 * (1000.0 - reserve), 1e-13);
}

#[test]
fn a_policy_that_begins_later_is_valued_only_on_request() {
    let file = "product,age,term,amount,issue_date\nterm,60,1,1000,2025-12-31\n";
    let folder = Folder::with(&[("q.csv", "age,qx\n60,0.1\n61,1\n"), ("one.csv", file)]);
    let run = "value one.csv --mortality q.csv --interest 25% --valuation-date 2024-12-31";
    assert!(folder.ok(run).err.contains("not yet"));
    let out = folder.ok(&format!("{run} --new-business")).out;
    assert_close(column(&out, "pv_benefits")[0], 100.0 * 0.64, 1e-13);
}

/// Nobody dies and money earns nothing, so a value is the sum of its payments.
#[test]
fn best_estimate_words_add_up_as_their_payments_do() {
    let folder = Folder::with(&[("q.csv", "age,qx\n60,0\n61,0\n62,0\n63,0\n64,1\n")]);
    let value = |figure: &str, words: &str| {
        folder
            .figure(&format!("calc {figure} --mortality q.csv --interest 0 --amount 1200 {words}"))
    };
    let sold = "--product term --age 60 --term 3 --charged-premium 100 --charged-as gross";
    let gross = |words: &str| value("gross_reserve", &format!("{sold} {words}"));
    assert_close(gross("--commission 50%;10%"), 70.0 - 300.0, 1e-13);
    // Half lapse after a year, and give back 80% of the 50 paid so far. A quarter then give back 30% of 60.
    let lapsing = gross("--commission 50%;10% --clawback 80%;30% --lapses 50%");
    assert_close(lapsing, 57.5 - 175.0 - 0.5 * 40.0 - 0.25 * 18.0, 1e-13);
    assert_close(gross("--renewal-per-policy 12 --expense-frequency 12"), 35.0 - 300.0, 1e-13);

    let dated = "--product annuity --age 60 --term 2 --frequency 12 --issue-date 2024-01-01 \
                 --valuation-date 2024-01-01 --paid-up --indexation-date 2000-07-01";
    let indexed = value("pv_benefits", &format!("{dated} --indexation 10%;20%"));
    assert_close(indexed, 600.0 + 1200.0 * 1.1 + 600.0 * 1.32, 1e-13);
    let deferred = format!("{dated} --indexation 10% --deferral 1 --index-in-deferral");
    assert_close(value("pv_benefits", &deferred), 660.0 + 1452.0 + 600.0 * 1.331, 1e-13);
}
