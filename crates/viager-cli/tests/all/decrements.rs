//! `viager decrements`, and benefits by cause.

use crate::support::{Folder, assert_close, column};

const COUNTS: &str = "age,lx,death,retirement\n60,1000,100,400\n61,500,50,200\n62,250,50,200\n";
const RATES: &str = "age,q_death,q_lapse\n40,0.25,0.5\n41,0.1,0.2\n";

fn folder() -> Folder {
    Folder::with(&[("counts.csv", COUNTS), ("rates.csv", RATES)])
}

#[track_caller]
fn assert_column(text: &str, name: &str, expected: &[f64]) {
    let found = column(text, name);
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_close(found, expected, 1e-14));
}

#[test]
fn counts_give_dependent_rates_and_the_order() {
    let out = folder().ok("decrements counts.csv").out;
    assert_eq!(
        out,
        "age,lx,qx,q_death,q_retirement\n60,1000,0.5,0.1,0.4\n61,500,0.5,0.1,0.4\n62,250,1,0.2,0.8\n"
    );
}

#[test]
fn each_form_follows_its_formula_and_the_assumption_is_named() {
    let folder = folder();
    let ran = folder.ok("decrements rates.csv --to corrected,independent");
    assert_column(&ran.out, "corrected_death", &[0.25 / 0.75, 0.1 / 0.9]);
    assert_column(&ran.out, "independent_death", &[1.0 - 0.25_f64.cbrt(), 1.0 - 0.7_f64.cbrt()]);
    assert!(ran.err.contains("proportional-forces") && ran.err.contains("taken as dependent"));

    let ran = folder.ok("decrements rates.csv --from independent --within-year uniform-singly");
    assert_column(&ran.out, "q_death", &[0.25 * 0.75, 0.1 * 0.9]);
    assert_column(&ran.out, "lx", &[1e6, 1e6 * 0.75 * 0.5]);
    assert!(ran.err.contains("uniform-singly"));
}

#[test]
fn what_is_printed_reads_back_whatever_the_causes_are_called() {
    for causes in ["death,retirement", "a,b", "death,dependent", "lapse,accident"] {
        let folder = Folder::with(&[("counts.csv", &COUNTS.replace("death,retirement", causes))]);
        let second = causes.split(',').nth(1).unwrap();
        for flags in ["", "--to independent,dependent,corrected", "--all-lives sult"] {
            folder.ok(&format!("decrements counts.csv {flags} -o out.csv"));
            let question = format!("--cause {second} --age 60 --interest 0 --mortality out.csv");
            assert_close(folder.figure(&format!("calc insurance {question}")), 0.8, 1e-15);
        }
    }
}

#[test]
fn other_forms_are_no_mortality_but_convert_back() {
    for (form, causes) in [("independent", "death,retirement"), ("corrected", "a,b")] {
        let folder = Folder::with(&[("counts.csv", &COUNTS.replace("death,retirement", causes))]);
        folder.ok(&format!(
            "decrements counts.csv --to {form} --within-year uniform-singly -o out.csv"
        ));
        folder.fails("table out.csv", 1, &[&format!("name {form} rates"), "viager decrements"]);
        folder.fails("decrements out.csv --from dependent", 2, &[&format!("holds {form} rates")]);
        let back = folder.ok("decrements out.csv --within-year uniform-singly").out;
        assert_column(&back, &format!("q_{}", causes.split(',').next().unwrap()), &[0.1, 0.1, 0.2]);
    }
    for heading in ["independent death,independent lapse", "q'_death,q'_lapse"] {
        let folder = Folder::with(&[("in.csv", &RATES.replace("q_death,q_lapse", heading))]);
        folder.fails("table in.csv", 1, &["name independent rates"]);
    }
}

#[test]
fn the_complement_is_all_lives_less_the_order() {
    let folder = folder();
    folder.write("all.csv", "age,qx\n59,0.5\n60,0.1\n61,0.2\n62,1\n");
    let out = folder.ok("decrements counts.csv --all-lives all.csv").out;
    assert_column(&out, "all_lives", &[1000.0, 900.0, 720.0]);
    assert_column(&out, "complement", &[0.0, 400.0, 470.0]);
    let heavy = "decrements counts.csv --all-lives all.csv#qx_factor=4.5";
    folder.fails(heavy, 1, &["at age 62, the order has 250 lives"]);
}

#[test]
fn impossible_rates_name_their_age() {
    let folder = folder();
    folder.write("in.csv", "age,q_death,q_lapse\n40,0.1,0.1\n41,0.7,0.7\n42,1,1\n");
    for form in ["dependent", "corrected"] {
        let ran = folder.fails(
            &format!("decrements in.csv --from {form}"),
            1,
            &["at age 41", "more than all"],
        );
        assert_eq!(ran.out, "");
    }
    folder.fails("decrements in.csv --from independent", 1, &["at age 42", "2 causes are certain"]);
    folder.write("one.csv", "age,lx,death\n60,100,10\n61,90,90\n");
    folder.fails("decrements one.csv", 1, &["two causes of exit or more"]);
    folder.fails("decrements counts.csv --from independent", 2, &["holds counts"]);
    folder.fails("decrements counts.csv -o counts.csv", 1, &["would overwrite an input"]);
}

#[test]
fn a_pension_scheme_pays_each_cause_its_own_benefit() {
    let folder = Folder::with_copy_of("examples/experience");
    let ran =
        folder.ok("value examples/experience/members.csv --basis examples/experience/scheme.toml");
    // The exits of service.csv from age 63, by death, withdrawal and retirement.
    let exits = [[54.0, 36.0, 910.0], [50.0, 0.0, 950.0], [20.0, 0.0, 3980.0]];
    let years = exits.iter().zip(1..);
    let paid: f64 =
        years.map(|([d, w, r], year)| (2.0 * d + 0.5 * w + 3.0 * r) / 1.03_f64.powi(year)).sum();
    assert_close(column(&ran.out, "pv_benefits")[1], 55_000.0 * paid / 6000.0, 1e-13);
}

#[test]
fn textbook_headings_give_the_same_rates() {
    let counts = "60,1000,10,90\n61,900,18,882\n";
    let rates = "60,0.01,0.09\n61,0.02,0.98\n";
    for (file, first, second) in [
        (format!("x,lx,dx,wx\n{counts}"), "q_dx", "q_wx"),
        (format!("x,lx,ix,rx\n{counts}"), "q_ix", "q_rx"),
        (format!("Alter,Aktive,Tote,Invalide\n{counts}"), "q_Tote", "q_Invalide"),
        (format!("age,qx,lapse\n{rates}"), "q_qx", "q_lapse"),
        (format!("age,qx,ix\n{rates}"), "q_qx", "q_ix"),
        ("x,q1,q2,q(τ)\n60,0.01,0.09,0.1\n61,0.02,0.98,1\n".into(), "q_q1", "q_q2"),
        ("age,death (‰),lapse %,qx (%)\n60,10,9,10\n61,20,98,100\n".into(), "q_death", "q_lapse"),
        ("age,lx,a,b,entrants\n60,1000,10,90,5\n61,900,18,882,0\n".into(), "q_a", "q_b"),
    ] {
        let out = Folder::with(&[("d.csv", &file)]).ok("decrements d.csv").out;
        assert_column(&out, first, &[0.01, 0.02]);
        assert_column(&out, second, &[0.09, 0.98]);
        assert_column(&out, "qx", &[0.1, 1.0]);
    }
}

#[test]
fn a_blank_count_is_zero_only_where_the_lives_prove_it() {
    let file = "age,lx,death,retirement\n60,1000,10,-\n61,990,,990\n";
    let out = Folder::with(&[("d.csv", file)]).ok("decrements d.csv").out;
    assert_column(&out, "q_death", &[0.01, 0.0]);
    let damaged = file.replace("1000", "1001");
    Folder::with(&[("d.csv", &damaged)]).fails("decrements d.csv", 1, &["line 2, column 4"]);
}
