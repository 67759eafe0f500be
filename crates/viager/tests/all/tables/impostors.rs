//! Figures that could pass for yearly probabilities of death.

use super::{assert_rates, assert_refused, by_age, mortality};

#[test]
fn a_heading_that_says_otherwise_is_believed() {
    let under = |header: &str| format!("{header}\n60,0.1\n61,0.25\n62,1\n");
    for (header, seems) in [
        ("age,Cumulative probability of death", "cumulative figures"),
        ("age,monthly qx", "part of a year"),
        ("age,disability rate", "another risk"),
        ("Central death rates\n\nage,Men", "central death rates"),
    ] {
        assert_refused(&under(header), &[], seems);
        assert_rates(&under(header), &[("values", "qx")], 60, &[0.1, 0.25, 1.0]);
    }
    assert_refused(&under("age (months),qx"), &[], "expected ages in years");
    assert_rates(&under("age,Disabled retiree"), &[], 60, &[0.1, 0.25, 1.0]);
}

#[test]
fn survival_from_the_first_age_is_not_taken_for_one_years() {
    let content = "age,Survival probability\n60,1\n61,0.5\n62,0.125\n63,0\n";
    assert_refused(content, &[], "--values lx");
    assert_rates(content, &[("values", "lx")], 60, &[0.5, 0.75, 1.0]);
}

#[test]
fn death_rates_that_leave_an_open_age_unfinished_may_be_central() {
    let content = "Death rates\n\nAge Men\n60 0.5\n61+ 0.75\n";
    assert_refused(content, &[], "--values mx");
    assert_rates(&content.replace("0.75", "1"), &[], 60, &[0.5, 1.0]);
}

#[test]
fn exposures_are_not_survivors() {
    let content = "Exposure to risk\n\nage,Men\n60,6312\n61,6120\n62,5877\n";
    assert_refused(content, &[], "exposures");
}

#[test]
fn a_scale_is_held_against_the_size_of_the_rates() {
    let fractions = by_age("age,qx_pct", 80..90, |age| (age / 1000.0).to_string());
    assert_refused(&fractions, &[], "--per 1\n");
    let percentages = by_age("age,qx", 20..40, |age| (age / 100.0).to_string());
    assert_refused(&percentages, &[], "--per 100");
    assert!(mortality(&percentages, &[("per", "1")]).notes.is_empty());
}

#[test]
fn a_title_or_an_upper_heading_that_says_otherwise_is_believed() {
    for (header, seems) in [
        ("Premium rates\nage,Men", "premiums"),
        ("Disability inception rates\nage,Men", "another risk"),
        ("Monthly mortality rates\nage,Men", "part of a year"),
        (",Monthly\nage,qx", "part of a year"),
        ("age,Mortality ratio", "factors"),
        ("age,With-profit lapses", "lapse rates"),
    ] {
        assert_refused(&format!("{header}\n60,0.1\n61,0.25\n62,1\n"), &[], seems);
    }
    assert_rates("Monthly bulletin\nage,Men\n60,0.1\n61,1\n", &[], 60, &[0.1, 1.0]);
    assert_refused("Commutation numbers\nage,Men\n0,1000\n1,960\n2,920\n", &[], "commutation");
    assert_refused("age,Lx,Tx\n0,9950,27000\n1,9000,17050\n2,8050,8050\n", &[], "other figures");
}

#[test]
fn figures_that_fall_with_age_are_no_death_rates() {
    let survival = |header| by_age(header, 60..80, |age| (1.0 - age / 1024.0).to_string());
    assert_refused(&survival("age,Men"), &[], "fall with age");
    assert_refused(&survival("age,qx"), &[], "--values px");
    let rates: Vec<f64> = (60..80).map(|age| f64::from(age) / 1024.0).collect();
    assert_rates(&survival("age,qx"), &[("values", "px")], 60, &rates);
    assert_refused(&by_age("age,px", 60..80, |age| (age / 1024.0).to_string()), &[], "--values qx");
}

#[test]
fn a_neighbours_scale_is_asked_about() {
    let content = by_age(",per 1000,\nage,mx,qx", 30..40, |age| format!("{age},0.0{age}"));
    assert_refused(&content, &[], "--per 1\n");
}

#[test]
fn zeros_at_the_start_may_be_padding() {
    let notes = mortality("age,qx\n0,0\n1,0\n2,0.5\n3,1\n", &[]).notes;
    assert!(notes[0].contains("before age 2 are 0"), "{notes:?}");
}
