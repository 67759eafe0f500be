//! `viager calc`: how questions are put, and refused.

use crate::support::{Folder, assert_close, rows};

const ANNUITY: &str = "calc annuity --age 65 --mortality sult";

#[test]
fn every_form_of_a_rate_is_the_same_rate() {
    let folder = Folder::with(&[]);
    for form in [
        "21%",
        "'21 %'",
        "force(0.1906203596086497)",
        "nominal(20%,2)",
        "discount(17.355371900826446%)",
        "nominal-discount(0.18181818181818182,2)",
    ] {
        assert_close(
            folder.figure(&format!("calc discount-factor --term 0.5 --interest {form}")),
            1.0 / 1.1,
            1e-15,
        );
    }
    assert_close(folder.figure("calc accumulation-factor --interest -0,5%"), 0.995, 1e-15);
}

#[test]
fn laws_are_typed_as_calls() {
    let folder = Folder::with(&[]);
    let death =
        |law: &str| folder.figure(&format!("calc death --age 30 --term 1 --mortality '{law}'"));
    // Only the digits of s and g, not their nearest f64s, give the built-in to this many places.
    assert_close(
        death("makeham(s=0.999441703848, g=0.999733441115, c=1.101077536030)"),
        death("be-mr"),
        1e-14,
    );
    assert_close(death("Makeham(c=1.124,a=0.00022,b=2.7e-6)"), death("sult"), 1e-14);
    assert_close(
        death("select-makeham(A=0.00022,B=2.7e-6,c=1.124,k=0.9,period=2)"),
        death("sssm"),
        1e-14,
    );
    assert_close(
        death("double-makeham(A=1,B=0,c=1,x0=30.5,D=3,E=0,f=1)"),
        1.0 - (-2.0_f64).exp(),
        1e-14,
    );
    assert_close(death("heligman-pollard(A=0.5,B=1,C=9,D=2,E=1,F=30,G=1,H=1)"), 0.75, 1e-14);
    assert_close(death("be-mr#age_shift=-5"), death("be-mr-5"), 1e-14);
}

#[test]
fn lists_are_typed_with_commas() {
    let value =
        Folder::with(&[]).figure("calc annuity-certain --amounts 100,200,400 --interest 100%");
    assert_close(value, 300.0, 1e-15);
}

#[test]
fn bad_usage_is_named_and_exits_with_2() {
    let folder = Folder::with(&[]);
    let refusals = [
        ("calc anuity".to_owned(), "did you mean annuity?"),
        (format!("{ANNUITY} --interest 5"), "write 5% or 500%"),
        (ANNUITY.to_owned(), "interest: is needed"),
        (format!("{ANNUITY} --interest 5% --timing arears"), "did you mean arrears?"),
        (
            format!("{ANNUITY} --interest 5% --probability 0.5"),
            "probability: applies only to the statistic `quantile`",
        ),
        (format!("{ANNUITY} --interest 5% --mortality2 be-fr"), "age2: is needed"),
        (format!("{ANNUITY} --interest 5% --age2 60"), "status: is needed"),
        (
            format!("{ANNUITY} --interest 5% --premium-term 5"),
            "premium_term: has no meaning for annuity",
        ),
        (format!("{ANNUITY} --interest 5% --amounts 100,000"), "part of a longer number"),
        (format!("{ANNUITY} --interest 5% --column Men"), "sult is not one"),
        (
            "calc insurance --age 65 --mortality sult --interest 5% --guarantee 5".to_owned(),
            "guarantee: has no meaning for insurance",
        ),
        (
            "calc survival --age 65 --term 1 --mortality sult --interest 5%".to_owned(),
            "interest: has no meaning for survival",
        ),
        (
            "calc survival --age 65 --term 1 --mortality makeham(A=1)".to_owned(),
            "makeham(A=,B=,c=) or makeham(s=,g=,c=)",
        ),
    ];
    for (command, said) in refusals {
        assert_eq!(folder.fails(&command, 2, &[said]).out, "");
    }
}

#[test]
fn a_question_with_no_answer_exits_with_1() {
    let folder = Folder::with(&[]);
    folder.fails(
        "calc annuity --age 5 --mortality ilt --interest 5%",
        1,
        &["age: 5 is below the mortality's first age, 13"],
    );
    folder.fails(
        "calc annuity --age 5 --mortality exponential(mu=0.01) --interest -5%",
        1,
        &["diverges"],
    );
    folder.fails("calc annuity --age 5 --mortality none.csv --interest 5%", 1, &["none.csv"]);
}

#[test]
fn a_batch_answers_the_good_rows_and_passes_the_rest_through() {
    let file = "note,quantity,age,term,guarantee\n\"a, b\",survival,50,25,\nbad,insurance,50,,5\n007,annuity,98,,\n";
    let folder = Folder::with(&[("q.csv", file)]);
    let command = "calc --batch q.csv --mortality de-moivre(omega=100) --interest 0";
    let ran = folder.fails(
        command,
        1,
        &["q.csv, line 3, column 5: guarantee: has no meaning for insurance"],
    );
    let answers = rows(&ran.out);
    assert_eq!(
        [&answers[0]["note"], &answers[1]["value"], &answers[2]["note"]],
        ["a, b", "", "007"]
    );
    assert_close(answers[0]["value"].parse().unwrap(), 0.5, 1e-15);
    assert_close(answers[2]["value"].parse().unwrap(), 1.5, 1e-15);
    assert!(
        folder
            .run(&format!("{command} --json"))
            .out
            .lines()
            .nth(1)
            .unwrap()
            .ends_with("\"value\":null}")
    );

    folder.write("q.csv", &ran.out);
    assert_eq!(folder.run(command).out, ran.out);
}

#[test]
fn json_holds_the_question_and_its_value() {
    let out = Folder::with(&[]).ok("calc annuity-certain --term 3 --interest 0 --json").out;
    assert_eq!(
        out,
        "{\"quantity\":\"annuity-certain\",\"term\":\"3\",\"interest\":\"0\",\"value\":3}\n"
    );
}
