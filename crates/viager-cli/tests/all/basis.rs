//! The basis file.

use crate::support::{Folder, assert_close, column, rows};

const BASIS: &str = r#"
format = 1

[tables.men]
file = "tables/two.csv"
column = "Men"
[tables.women]
file = "tables/two.csv"
column = "Women"

[pricing]
mortality = { by = "sex", M = "men", F = "women" }
interest = 0

[products.R60]
product = "annuity"
timing = "arrears"
reversion = "60%"

[products.refund]
term = 2
premium_term = "single"
legs = [{ on = "survival" }, { on = "death", per = "premiums-paid" }]

[columns]
age = "entry"
"#;

fn folder(policies: &str) -> Folder {
    Folder::with(&[
        ("in/basis.toml", BASIS),
        ("in/tables/two.csv", "age,Men qx,Women qx\n60,0.5,0.25\n61,0.5,0.5\n62,1,1\n"),
        ("p.csv", policies),
    ])
}

#[test]
fn each_life_goes_by_its_own_column() {
    let folder = folder("product,entry,sex,age2,sex2,amount\nR60,60,M,60,F,1\nannuity,60,f,,,1\n");
    let out = folder.ok("value p.csv --basis in/basis.toml").out;
    let reversion = 0.6 * (0.5 * 0.75 + 0.75 * 0.375);
    assert_close(column(&out, "premium")[0], 0.5 + 0.25 + reversion, 1e-14);
    assert_close(column(&out, "premium")[1], 1.0 + 0.75 + 0.375, 1e-14);

    folder.write("p.csv", "product,entry,sex,age2,sex2,amount\nR60,60,M,60,,1\n");
    folder.fails(
        "value p.csv --basis in/basis.toml",
        1,
        &["line 2, column 5: sex2: \"\" is not one of M, F"],
    );
    folder.write("p.csv", "product,entry,amount\nR60,60,1\n");
    folder.fails("value p.csv --basis in/basis.toml", 1, &["there is no column \"sex\""]);
}

#[test]
fn a_product_of_legs_is_used_by_name() {
    // With no interest, premiums that come back on death leave the survivors to pay for themselves.
    let out = folder("product,entry,sex,amount\nrefund,60,M,1000\n")
        .ok("value p.csv --basis in/basis.toml")
        .out;
    assert_close(column(&out, "premium")[0], 1000.0, 1e-14);
    folder("product,entry,sex,amount\nrefnd,60,M,1\n").fails(
        "value p.csv --basis in/basis.toml",
        1,
        &["column 1", "did you mean refund?"],
    );
}

#[test]
fn a_column_beats_a_flag_which_beats_the_file() {
    let folder = folder(
        "product,entry,sex,term,amount,interest\npure-endowment,60,M,1,1,\npure-endowment,60,M,1,1,100%\n",
    );
    let premiums = |flags: &str| {
        column(&folder.ok(&format!("value p.csv --basis in/basis.toml {flags}")).out, "premium")
    };
    for (flags, expected) in
        [("", [0.5, 0.25]), ("--interest 25%", [0.4, 0.25]), ("--mortality women", [0.75, 0.375])]
    {
        premiums(flags)
            .into_iter()
            .zip(expected)
            .for_each(|(premium, expected)| assert_close(premium, expected, 1e-15));
    }
    assert_close(
        folder.figure("calc survival --age 60 --term 1 --basis in/basis.toml --given sex=F"),
        0.75,
        1e-15,
    );
}

#[test]
fn shocks_change_the_valuation_and_not_the_premium() {
    let folder = folder("product,entry,sex,term,amount\nterm,60,F,1,1000\n");
    let out = folder.ok("value p.csv --basis in/basis.toml --shock up:mortality=+20% --shock dear:interest=+25%").out;
    for (name, expected) in [
        ("premium", 250.0),
        ("reserve_up", 50.0),
        ("reserve_up_change", 50.0),
        ("reserve_dear", -50.0),
    ] {
        assert_close(column(&out, name)[0], expected, 1e-14);
    }
    folder.fails(
        "value p.csv --basis in/basis.toml --shock up:mortality=1.2",
        2,
        &["takes a change in percent"],
    );
}

#[test]
fn a_curve_cannot_price_but_an_annuity_in_payment_needs_no_price() {
    let files = [
        ("curve.csv", "term,spot\n1,25%\n2,100%\n"),
        ("p.csv", "product,age,term,amount,duration\nannuity,40,6,1,3\n"),
    ];
    let (folder, command) =
        (Folder::with(&files), "value p.csv --mortality exponential(mu=1) --interest curve.csv");
    let ran = folder.ok(command);
    assert_eq!(rows(&ran.out)[0]["premium"], "");
    assert_close(
        column(&ran.out, "reserve")[0],
        1.0 + 0.8 * (-1.0_f64).exp() + 0.25 * (-2.0_f64).exp(),
        1e-14,
    );
    folder.write("p.csv", "product,age,term,amount,duration\nterm,40,5,1,3\n");
    folder.fails(command, 1, &["cannot price at issue"]);
}

#[test]
fn a_fault_in_the_file_is_told_once_with_its_line() {
    let faults = [
        ("format = 2\nother = 1", "line 1: this release reads format 1, not 2"),
        (
            "[pricing]\nintrest = 0",
            "line 2: \"intrest\" is not a word of the vocabulary\n  did you mean interest?",
        ),
        ("[pricing]\n\ninterest = 3", "line 3: interest: 3 has no percent sign"),
        ("interest = 0", "belongs under [pricing]"),
        ("[valuation]\nterm = 5", "line 2: term: describes the policy"),
        (
            "[tables.a]\nmortality = \"sult\"\nratign = 2",
            "line 3: \"ratign\" cannot be said of sult\n  did you mean rating?",
        ),
        ("[products.a]\nlegs = [{ on = \"deth\" }]", "line 2: on: \"deth\" is not one of"),
        (
            "[columns]\nage = { from = \"x\", unit = \"weeks\" }",
            "line 2: \"weeks\" is not one of the units",
        ),
        ("[pricing\n", "b.toml, line 1"),
    ];
    for (file, said) in faults {
        let ran = Folder::with(&[("b.toml", file)]).fails(
            "value p.csv --basis b.toml",
            1,
            &["b.toml", said],
        );
        assert_eq!(ran.err.matches("error:").count(), 1);
    }
}

#[test]
fn a_basis_file_past_its_limit_is_refused() {
    let folder = Folder::with(&[("b.toml", &format!("a = [{}]", "1,".repeat(3 << 20)))]);
    folder.fails("calc annuity --basis b.toml", 1, &["limit of 4 MiB"]);
}

#[test]
fn a_choice_may_go_by_a_word_that_is_a_flag() {
    let basis = "format = 1\n[pricing]\nmortality = \"exponential(mu=0.02)\"\n\
        interest = { by = \"term\", 1 = \"25%\", otherwise = \"0%\" }\n";
    let policy = "product,age,amount\npure-endowment,40,1\n";
    let folder = Folder::with(&[("b.toml", basis), ("p.csv", policy)]);
    let expected = (-0.02_f64).exp() / 1.25;
    let figure = folder.figure("calc pure-endowment --age 40 --term 1 --basis b.toml");
    assert_close(figure, expected, 1e-14);
    let valued = folder.ok("value p.csv --term 1 --basis b.toml").out;
    assert_close(column(&valued, "pv_benefits")[0], expected, 1e-14);
}
