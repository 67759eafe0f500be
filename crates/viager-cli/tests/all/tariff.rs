//! Legacy tariffs. `tests/tariff/legacy.py` made the old figures, in decimal arithmetic.

use crate::support::{Folder, column, rows};

const DATA: &str = "tests/tariff/data";

#[test]
fn three_tariffs_are_matched_to_the_cent() {
    let folder = Folder::with_copy_of(DATA);
    for tariff in ["from-rates", "from-law", "from-print"] {
        let ran = folder.ok(&format!("value {DATA}/{tariff}.csv --basis {DATA}/{tariff}.toml"));
        let old = folder.read(&format!("{DATA}/{tariff}.csv"));
        assert_eq!(rows(&ran.out).len(), 1000);
        assert!(column(&ran.out, "premium") == column(&old, "old_premium"), "{tariff}");
        assert!(column(&ran.out, "reserve") == column(&old, "old_reserve"), "{tariff}");
        assert!(!ran.err.contains("disagree"), "{}", ran.err);
    }
}

#[test]
fn altered_policies_of_a_continental_tariff_are_matched_to_the_cent() {
    let folder = Folder::with_copy_of(DATA);
    let names = ["amount", "gross_premium", "gross_reserve", "surrender_value", "paid_up_amount"];
    let (mut ours, mut old, figures) = (Vec::new(), Vec::new(), names.join(","));
    for file in ["continental", "continental-charged"].map(|name| format!("{DATA}/{name}.csv")) {
        let ran = folder.ok(&format!(
            "value {file} --basis {DATA}/continental.toml --figures {figures} --keep old_amount"
        ));
        ours.extend(rows(&ran.out));
        old.extend(rows(&folder.read(&file)));
    }
    assert_eq!((ours.len(), old.len()), (1000, 1000));
    for (ours, old) in ours.iter().zip(&old) {
        for name in names {
            // The tariff has no premium to show once the last has been paid.
            let Ok(theirs) = old[&format!("old_{name}")].parse::<f64>() else { continue };
            let gap = (ours[name].parse::<f64>().unwrap() - theirs).abs();
            assert!(gap <= 0.005_000_1, "{}: {name} is {}, not {theirs}", old["id"], ours[name]);
        }
    }
}

#[test]
fn a_comparison_counts_lists_and_sums_the_differences() {
    let file = "id,product,age,term,amount,duration,old\na,endowment,40,5,100,5,100.01\nb,endowment,40,5,7,5,7.02\nc,term,40,5,9,5,-3\n";
    let folder = Folder::with(&[("p.csv", file)]);
    let command = "value p.csv --mortality sult --interest 5% --compare reserve=old --group-by product --totals t.csv";
    let ran = folder.fails(
        &format!("{command} --tolerance 0.01"),
        1,
        &["reserve against old: 1 within the tolerance, 2 outside it"],
    );
    assert_eq!(column(&ran.out, "reserve_difference"), [-0.01, -0.02, 3.0]);
    assert_eq!(column(&folder.read("t.csv"), "reserve_difference"), [-0.03, 3.0]);
    assert_eq!(ran.err.lines().rev().take(3).map(|line| &line[..1]).collect::<String>(), "abc");
    folder.ok(&format!("{command} --tolerance 3"));

    folder.write("p.csv", file.replace("-3", ""));
    folder.fails(command, 1, &["line 4, column 7: old"]);
}

#[test]
fn what_columns_cannot_express_is_refused_by_name() {
    let folder = Folder::with_copy_of(DATA);
    let refusals = [
        ("annuity --age 40.5", "age: must be whole"),
        ("annuity --age 40 --frequency 12", "annuity_method: must name an approximation"),
        (
            "insurance --age 40 --frequency continuous",
            "insurance_method: must name an approximation",
        ),
        ("annuity --age 40 --growth 2%", "growth: cannot be valued"),
        ("annuity --age 40 --age2 40 --status joint", "age2: cannot be valued"),
        ("annuity --age 40 --rating 150%", "rating: cannot be valued"),
        ("annuity --age 40 --statistic variance", "only expected present values"),
        ("reserve --product whole-life --age 40 --duration 0.5", "duration: must be whole"),
    ];
    for basis in [
        "--mortality be-mk --round-columns 2".to_owned(),
        format!("--printed-columns {DATA}/columns.csv"),
    ] {
        for (question, said) in refusals {
            folder.fails(&format!("calc {question} --interest 4% {basis}"), 1, &[said]);
        }
    }
}

#[test]
fn printed_columns_are_used_as_given_with_a_note_if_they_disagree() {
    let folder = Folder::with(&[(
        "c.csv",
        "age,Dx,Nx,Cx,Mx\n97,1000.0,1900.0,400.0,1000.0\n98,600.0,800.0,400.0,600.0\n99,200.0,200.0,200.0,200.0\n",
    )]);
    let ran = folder.ok("calc annuity --age 97 --printed-columns c.csv");
    assert_eq!(ran.out, "1.9\n");
    assert!(
        ran.err.contains("Nx - N(x+1) = Dx is off by 100") && ran.err.contains("age 97"),
        "{}",
        ran.err
    );
}

#[test]
fn the_binary_form_of_a_duration_does_not_tip_a_rounding() {
    // In the last year the factor is 0.125, so a tenth of the way on the reserve is just 90.
    let folder = Folder::with(&[("q.csv", "age,qx\n86,0.5\n87,0.125\n88,1\n")]);
    let policy = "--product term --age 60 --term 28 --amount 800 --paid-up --interest 0 \
                  --mortality q.csv --reserve-interpolation linear";
    for (duration, mode, reserve) in
        [("27.1", "down", 90.0), ("27.9", "up", 10.0), ("27.15", "up", 85.0)]
    {
        let command =
            format!("calc reserve {policy} --duration {duration} --round-reserve '2 {mode}'");
        assert_eq!(folder.figure(&command), reserve, "at {duration}");
    }
}

#[test]
fn a_date_of_birth_picks_the_generation_that_is_rounded() {
    let folder = Folder::with(&[
        ("g.csv", "age,1960,1961\n60,0.504,0.254\n61,0.5,0.5\n62,1,1\n"),
        ("p.csv", "birth_date,issue_date\n1960-05-01,2020-05-01\n1961-05-01,2021-05-01\n"),
    ]);
    let words = "--product term --term 1 --amount 100 --duration 0 --interest 0 \
                 --mortality g.csv --year-axis birth --radix 100";
    for rounding in ["--round-lx 0", "--round-columns 0"] {
        let out = folder.ok(&format!("value p.csv {words} {rounding}")).out;
        assert_eq!(column(&out, "premium"), [50.0, 25.0], "{rounding}");
    }
}
