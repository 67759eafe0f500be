//! `viager calc` refuses a flag that does nothing beside the others.

use crate::support::Folder;

const BASIS: &str = "--age 40 --mortality sult --interest 5%";

#[test]
fn a_flag_is_refused_alone_and_taken_with_what_it_needs() {
    let folder = Folder::with(&[]);
    for (word, question, needed) in [
        ("timing", "premium --term 10 --timing arrears --product", ["term", "annuity"]),
        ("frequency", "premium --term 10 --frequency 12 --product", ["pure-endowment", "term"]),
        (
            "force_method",
            "annuity --frequency 12 --force-method log-rates",
            ["", "--annuity-method woolhouse"],
        ),
        ("lx_from", "annuity --lx-from rounded", ["", "--round-lx 0"]),
        ("sums_from", "annuity --sums-from exact", ["", "--round-columns 2"]),
        ("radix", "--radix 1000", ["annuity", "commutation-d"]),
    ] {
        let [refused, taken] = needed.map(|more| format!("calc {question} {more} {BASIS}"));
        folder.fails(&refused, 2, &[&format!("error: {word}: ")]);
        folder.ok(&taken);
    }
    folder.fails(&format!("calc annuity --age-rule last {BASIS}"), 2, &["age_rule: applies only"]);
    folder.fails(&format!("calc annuity --sheet Men {BASIS}"), 2, &["sheet: chooses within"]);
}
