//! The headings of a policy file, and the lines around its policies.

use crate::support::Folder;

const VALUE: &str = "value p.csv --mortality sult --interest 5%";
const CLEAN: &str = "product,age,term,amount,duration\nterm,40,20,1000,2.5\n";

fn folder(file: &str) -> Folder {
    Folder::with(&[("p.csv", file)])
}

#[test]
fn a_unit_in_brackets_is_read_and_any_other_is_offered() {
    let clean = folder(CLEAN).ok(VALUE).out;
    let units =
        "product,Âge (en années),Term [yrs],amount (EUR),duration (months)\nterm,40,20,1000,30\n";
    assert_eq!(folder(units).ok(VALUE).out, clean);

    let file = folder("product,age,term,amount,duration_mth\nterm,40,20,1000,30\n");
    let map = "--map duration=duration_mth:months";
    file.fails(VALUE, 1, &[map]);
    assert_eq!(file.ok(&format!("{VALUE} {map}")).out, clean);
}

#[test]
fn a_policy_that_has_lost_its_separators_is_not_taken_for_a_note() {
    folder(&format!("{CLEAN}Van der Berg;whole life;40;20;1000\n")).fails(VALUE, 1, &["line 3"]);
    let ends = folder(&format!("{CLEAN}Total (1 policy),,,1000,\n1 row selected.\n")).ok(VALUE);
    assert!(ends.err.contains("lines 3, 4 are passed over"), "{}", ends.err);
}
