//! What an inspection says.

use viager::internal::inspect;

use super::{Words, assert_fails, saved};

/// The report, without the line that names the file.
fn report(content: &str, words: Words) -> String {
    saved(inspect, content, words).unwrap().to_string().split_once('\n').unwrap().1.to_owned()
}

#[test]
fn a_table_is_described() {
    let expected = "\
read as        text, UTF-8, semicolons, decimal comma
name           sample
title          Invented
rows           lines 3 to 4, keyed by column 1
column         2: qx per 1000
kind           ultimate mortality
ages           60 to 61
closed         no: the last rate is 0
values         probabilities of death, per 1000
doubt          the last rate, at age 61, is 0: it may be padding
";
    assert_eq!(report("Invented\nage;qx per 1000\n60;1,5\n61;0\n", &[]), expected);
}

#[test]
fn every_kind_is_recognised() {
    for (content, kind) in [
        ("age,1,ultimate\n40,0.1,0.2\n41,0.1,1\n", "select period  1"),
        ("age,men,women\n40,0.1,0.2\n41,0.1,1\n", "--column women"),
        ("age,q_death,q_lapse\n40,0.1,0.2\n", "causes         death, lapse"),
        ("age,improvement\n40,0.01\n", "improvement scale"),
        ("term,spot\n1,0.01\n", "interest curve of spot rates"),
        ("duration,lapse\n1,0.01\n", "rates by policy year"),
        ("birth_year,shift\n1950,1\n", "age shifts"),
        ("age,deaths,exposure\n40,1,20\n", "deaths and exposures"),
        ("age,Dx,Nx,Cx,Mx\n40,1,2,3,4\n", "commutation columns"),
        (
            "id,age,amount\nA,40,1000\nB,40,2000\n",
            "columns        id, age, amount\nrows           2",
        ),
    ] {
        let report = report(content, &[]);
        assert!(report.contains(kind), "{report}");
    }
}

#[test]
fn damage_is_reported_and_a_bad_choice_refused() {
    let inspection = saved(inspect, "age,qx\n40,0.1\n41,abc\n", &[]).unwrap();
    assert_eq!(inspection.problem().unwrap().place().line, Some(3));
    assert!(inspection.to_string().contains("found \"abc\""));
    assert_fails(saved(inspect, "age,qx\n40,0.1\n", &[("column", "men")]), "selects nothing");
}
