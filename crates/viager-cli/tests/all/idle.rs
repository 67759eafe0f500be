//! A flag that does nothing beside the others is refused, or named in a note.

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
        (
            "death_mortality",
            "premium --term 10 --death-mortality ilt --product",
            ["annuity", "term"],
        ),
        ("lx_from", "annuity --lx-from rounded", ["", "--round-lx 0"]),
        ("sums_from", "annuity --sums-from exact", ["", "--round-columns 2"]),
        ("radix", "--radix 1000", ["annuity", "commutation-d"]),
        (
            "charged_as",
            "premium --product whole-life --charged-as net",
            ["", "--charged-premium 1 --amount 100"],
        ),
        (
            "lapse_frequency",
            "premium --product term --term 9 --lapse-frequency 4",
            ["", "--lapses 5%"],
        ),
        (
            "expense_inflation",
            "gross-premium --product whole-life --expense-inflation 2%",
            ["", "--claim-per-policy 1"],
        ),
    ] {
        let [refused, taken] = needed.map(|more| format!("calc {question} {more} {BASIS}"));
        folder.fails(&refused, 2, &[&format!("error: {word}: ")]);
        folder.ok(&taken);
    }
    folder.fails(&format!("calc annuity --age-rule last {BASIS}"), 2, &["age_rule: applies only"]);
    folder.fails(&format!("calc annuity --sheet Men {BASIS}"), 2, &["sheet: chooses within"]);
    folder.fails(&format!("calc annuity --given sex=F {BASIS}"), 2, &["given: nothing is chosen"]);
}

#[test]
fn a_curves_flags_need_a_curve() {
    let folder = Folder::with(&[("curve.csv", "maturity,spot\n1,0.02\n2,0.03\n")]);
    let question = "calc annuity --age 40 --mortality sult --extrapolation flat-spot --interest";
    folder.fails(&format!("{question} 3%"), 2, &["extrapolation: applies only to a curve"]);
    folder.ok(&format!("{question} curve.csv"));
}

#[test]
fn a_note_names_a_flag_that_changes_no_result() {
    let folder = Folder::with(&[
        ("p.csv", "product,term,amount\nendowment,10,1000\n"),
        ("b.toml", "[valuation]\ninterest = \"1%\"\n"),
        ("curve.csv", "maturity,spot\n1,0.02\n20,0.03\n"),
    ]);
    for (word, flags, needed) in [
        ("interpolation", "--interpolation linear-spot", "--valuation-interest curve.csv"),
        ("renewal_per_policy", "--renewal-per-policy 5", "--figures gross_reserve"),
        ("zillmer", "--zillmer 2%", "--figures zillmer_reserve"),
        ("surrender", "--surrender 90%", "--valuation lapses=5%"),
        ("charged_as", "--charged-as gross", "--charged-premium 90"),
        ("mortality2", "--mortality2 ilt", "--age2 40 --status joint"),
        ("interest", "--basis b.toml", "--valuation-interest 2%"),
        ("shock up", "--shock up:expenses=+10%", "--claim-per-policy 5"),
    ] {
        let [idle, used] =
            ["", needed].map(|more| folder.ok(&format!("value p.csv {BASIS} {flags} {more}")).err);
        assert!(idle.contains(&format!("note: {word}: ")), "{idle}");
        assert!(!used.contains("note:"), "{used}");
    }
    let question = format!("--product whole-life --initial-per-policy 5 {BASIS}");
    for (net, gross) in [("premium", "gross-premium"), ("loss", "gross-loss")] {
        assert!(folder.ok(&format!("calc {net} {question}")).err.contains(gross));
        assert_eq!(folder.ok(&format!("calc {gross} {question}")).err, "");
    }
    for (question, word) in [
        ("retrospective-reserve --initial-per-amount 3%", "initial_per_amount"),
        ("fund --zillmer 3%", "zillmer"),
        ("gross-loss --zillmer 3%", "zillmer"),
        ("loss --reserve-floor", "reserve_floor"),
    ] {
        let told = folder.ok(&format!("calc {question} --product whole-life {BASIS}")).err;
        assert!(told.contains(&format!("note: {word}: ")), "{told}");
    }
}

#[test]
fn a_share_of_premiums_that_may_have_lost_its_percent_sign_is_questioned() {
    let folder = Folder::with(&[]);
    let question = format!("calc gross-premium --product whole-life {BASIS} --initial-per-premium");
    folder.fails(&format!("{question} 3"), 2, &["write 3% or 300%"]);
    assert!(folder.ok(&format!("{question} 1.2")).err.contains("no percent sign"));
    for share in ["300%", "0.3", "1"] {
        assert_eq!(folder.ok(&format!("{question} {share}")).err, "");
    }
}
