//! Models of states, against published answers, the oracle and plain sums.

mod built_in;
mod plain_sums;

use crate::support::{Folder, assert_close, column, rows};

const DATA: &str = "crates/viager-cli/tests/data/states";

/// Each question, with its answer from a solution in multiprecision, and half its last digit.
const YARDSTICKS: [(&str, f64, f64); 23] = [
    ("survival --model disability --age 60 --term 10 --to-state healthy", 0.586873473396337, 0.0),
    ("survival --model disability --age 60 --term 10 --to-state sick", 0.202844473263081, 0.0),
    ("survival --model permanent --age 60 --term 10 --to-state healthy", 0.583952604099529, 0.0),
    ("survival --model permanent --age 60 --term 10 --to-state sick", 0.205765342559888, 0.0),
    ("premium --product income SIXTY --premium-frequency continuous", 3260.22432450984, 0.0),
    ("premium --product monthly SIXTY", 3262.76535288941, 0.0),
    ("annuity --model disability FORTY --to-state healthy", 12.8504935445772, 0.0),
    ("annuity --model disability FORTY --to-state sick", 0.317157091582064, 0.0),
    ("insurance --model disability FORTY --to-state dead", 0.0851920775352577, 0.0),
    ("reserve --product large FORTY CHARGED", 17964.03599939, 0.0),
    ("reserve --product large FORTY CHARGED --state sick", 828361.693473187, 0.0),
    ("annuity STANDARD --to-state healthy", 8.39037440776896, 0.0),
    ("annuity STANDARD --to-state sick", 2.62933571233028, 0.0),
    ("insurance STANDARD --to-state dead", 0.462346534140807, 0.0),
    ("annuity STANDARD --state sick --to-state healthy", 0.108112704485459, 0.0),
    ("annuity STANDARD --state sick --to-state sick", 10.2080625860214, 0.0),
    ("insurance STANDARD --state sick --to-state dead", 0.496672113975532, 0.0),
    ("insurance STANDARD", 0.462346534140807, 0.0),
    (
        "premium --product couple --age 50 --age2 55 --amount 10000 --interest 5%",
        333936.70350,
        5e-6,
    ),
    ("survival --model shock --age 40 --age2 50 --term 10 --to-state both", 0.97765473772268, 0.0),
    (
        "annuity --model shock --age 40 --age2 50 --term 10 --to-state both --frequency continuous --interest 5%",
        7.84871329355697,
        0.0,
    ),
    (
        "premium --model yearly --product term --age 40 --term 3 --amount 100000 --interest discount(10%)",
        10694.6361,
        5e-5,
    ),
    ("survival --model yearly --age 40 --term 2 --to-state disabled", 0.15, 0.0),
];

const SHORT_FORMS: [(&str, &str); 4] = [
    ("SIXTY", "--age 60 --term 10 --amount 20000 --interest 5%"),
    ("FORTY", "--age 40 --term 20 --frequency continuous --interest force(0.04)"),
    (
        "CHARGED",
        "--amount 100000 --duration 10 --charged-premium 5500 --charged-as net --premium-frequency continuous",
    ),
    ("STANDARD", "--model standard --age 60 --frequency continuous --interest 5%"),
];

#[test]
fn published_models_give_their_answers() {
    let folder = Folder::with_copy_of(DATA);
    for (question, expected, rounding) in YARDSTICKS {
        let question = SHORT_FORMS
            .iter()
            .fold(question.to_owned(), |question, (short, long)| question.replace(short, long));
        let found = folder.figure(&format!("calc {question} --basis {DATA}/yardsticks.toml"));
        assert!((found - expected).abs() <= rounding.max(1e-10 * expected), "{question}: {found}");
    }
}

#[test]
fn random_models_agree_with_the_oracle() {
    let (folder, data) =
        (Folder::with_copy_of("tests/reference/data"), "tests/reference/data/states");
    let keep = "--keep old_premium,old_pv_benefits,old_reserve";
    let out = folder.ok(&format!("value {data}.csv --basis {data}.toml {keep}")).out;
    assert_eq!(rows(&out).len(), 120);
    for row in rows(&out) {
        for figure in ["premium", "pv_benefits", "reserve"] {
            let [found, expected] =
                [figure, &format!("old_{figure}")].map(|name| row[name].parse::<f64>().unwrap());
            // Every amount is 1.
            assert!(
                (found - expected).abs() <= 1e-11 * expected.abs().max(0.1),
                "{figure} of {row:?}"
            );
        }
    }
}

#[test]
fn the_states_hold_everybody_and_the_flows_add_up_to_the_reserve() {
    let (folder, data) =
        (Folder::with_copy_of("tests/reference/data"), "tests/reference/data/states");
    let out = folder
        .ok(&format!("project {data}.csv --basis {data}.toml --by-policy --every quarter"))
        .out;
    let (periods, policies) = (rows(&out), rows(&folder.read(&format!("{data}.csv"))));
    for policy in policies {
        let own = || periods.iter().filter(|period| period["id"] == policy["id"]);
        let number = |text: &String| text.parse::<f64>().unwrap();
        for period in own() {
            let states = period.iter().filter(|(name, _)| name.starts_with("in_s"));
            assert_close(states.map(|(_, text)| number(text)).sum(), 1.0, 1e-13);
        }
        let (value, reserve): (f64, _) = (
            own().map(|period| number(&period["present_value"])).sum(),
            number(&policy["old_reserve"]),
        );
        assert!(
            (value - reserve).abs() <= 1e-11 * reserve.abs().max(0.1),
            "{value} for {policy:?}"
        );
    }
}

#[test]
fn a_shock_can_change_one_transition() {
    let model = |recovery| {
        format!(
            "[models.m]\nstates = ['well', 'ill', 'dead']\n\
         transitions = {{ well.ill = 0.02, ill.well = {recovery}, well.dead = 'sult', ill.dead = 'sult' }}\n\
         [products.income]\nmodel = 'm'\nlegs = [{{ on = 'annuity', in = 'ill' }}]\n[pricing]\ninterest = '3%'\n"
        )
    };
    let folder = Folder::with(&[
        ("usual.toml", &model(0.5)),
        ("slow.toml", &model(0.4)),
        (
            "book.csv",
            "product,age,term,amount,duration,state,charged_premium,charged_as\nincome,40,20,1000,3,ill,30,net\n",
        ),
    ]);
    let shocked = folder.ok("value book.csv --basis usual.toml --shock slow:ill.well=-20%").out;
    let slow = folder.ok("value book.csv --basis slow.toml").out;
    assert_close(column(&shocked, "reserve_slow")[0], column(&slow, "reserve")[0], 1e-13);
    folder.fails(
        "value book.csv --basis usual.toml --shock slow:ill.wel=-20%",
        2,
        &["no model has the transition ill.wel"],
    );
}

#[test]
fn a_fault_of_a_model_names_its_place() {
    let start = "[models.m]\nstates = ['well', 'ill', 'dead']\n";
    let folder = Folder::with(&[
        ("state.toml", &format!("{start}[models.m.transitions]\nwell.sick = 0.1\n")),
        (
            "sum.toml",
            &format!("{start}[models.m.probabilities]\nwell.ill = 0.6\nwell.dead = 0.5\n"),
        ),
        (
            "old.toml",
            &format!("{start}[models.m.probabilities]\nwell.ill = 0.9\nwell.dead = 'sult'\n"),
        ),
    ]);
    let question = "calc survival --model m --age 80 --term 20 --basis";
    folder.fails(
        &format!("{question} state.toml"),
        1,
        &["state.toml, line 4", "\"sick\" is not one of the states"],
    );
    folder.fails(
        &format!("{question} sum.toml"),
        1,
        &["sum.toml, line 4", "well in the model m", "1.1"],
    );
    folder.fails(&format!("{question} old.toml"), 1, &["well in the model m", "at age 90"]);
}

/// Under a constant force of 0.05 and δ = 0.05, the insurance's present value is uniform.
#[test]
fn small_quantities_have_their_closed_forms() {
    let folder = Folder::with(&[
        ("exits.csv", "age,q_death,q_withdrawal\n60,0.1,0.2\n61,0.2,0.8\n"),
        ("book.csv", "product,age,term,amount,count\nterm,60,1,1,100\nterm,60,1,2,50\n"),
        ("one.csv", "age,qx\n60,0.1\n61,1\n"),
    ]);
    let law = "--age 30 --mortality exponential(mu=0.05)";
    let paid = format!("{law} --interest force(0.05) --frequency continuous");
    let given_death = 20.0 - 10.0 / 0.5_f64.exp_m1();
    for (question, expected) in [
        (format!("insurance {paid} --statistic at-most --threshold 0.3"), 0.3),
        (format!("loss --product whole-life {paid} --premium-frequency continuous --statistic at-most --threshold 0"), 0.5),
        (format!("lifetime-given-death {law} --term 10"), given_death),
        ("deaths --age 60 --term 2 --count 1000 --cause death --mortality exits.csv".to_owned(), 240.0),
        // P(at most 8 of 10 survive) is 0.264, and P(at most 7) is 0.070.
        ("survivors --age 60 --term 1 --count 10 --mortality one.csv --statistic quantile --probability 25%".to_owned(), 8.0),
        // The mean is 20 and the variance 27.
        ("relative-loading --policies book.csv --probability 95% --mortality one.csv --interest 0%".to_owned(), 1.644_853_626_951_472_2 * 27_f64.sqrt() / 20.0),
    ] {
        assert_close(folder.figure(&format!("calc {question}")), expected, 1e-11);
    }
}

/// Exits are uniform over the year, and the invalids die at a constant force.
#[test]
fn the_order_of_invalids_follows_from_their_own_mortality() {
    let folder = Folder::with(&[(
        "actives.csv",
        "age,death,invalidity\n60,0.01,0.04\n61,0.02,0.05\n62,0.02,0.05\n",
    )]);
    let out = folder
        .ok("decrements actives.csv --from dependent --invalids exponential(mu=0.1) --radix 1000")
        .out;
    let (staying, new) = ((-0.1_f64).exp(), -(-0.1_f64).exp_m1() / 0.1);
    let invalids = [0.0, 40.0 * new, 40.0 * new * staying + 950.0 * 0.05 * new];
    for ((found, all), (invalids, actives)) in column(&out, "invalids")
        .into_iter()
        .zip(column(&out, "all_lives"))
        .zip(invalids.into_iter().zip([1000.0, 950.0, 883.5]))
    {
        assert_close(found, invalids, 1e-12);
        assert_close(all, invalids + actives, 1e-12);
    }
}
