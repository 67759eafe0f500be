//! A table that stops before life ends, and was given no closure.

use std::fmt::Write;

use crate::support::{Folder, assert_close, column, rows};

/// The Standard Ultimate Life Table, cut at 100.
fn folder() -> Folder {
    cut_at(100)
}

fn cut_at(age: u32) -> Folder {
    let folder = Folder::with(&[]);
    let table = rows(&folder.ok(&format!("table sult --ages 20-{age}")).out);
    let lines = table.iter().map(|row| format!("{},{}\n", row["age"], row["qx"]));
    folder.write("t.csv", "age,qx\n".to_owned() + &lines.collect::<String>());
    folder
}

/// Pensions and covers of every age, young and old in turn. The `count` keeps them off the path of
/// plain batches.
fn book(count: &str) -> String {
    let mut text = format!("id,product,age,term,deferral,duration,amount{count}\n");
    let kinds = ["annuity,AGE,,0,3", "whole-life,AGE,,0,3", "annuity,AGE,,8,0", "term,AGE,15,0,2"];
    for id in 0..280 {
        let kind = kinds[id % 4].replace("AGE", &(20 + id / 4 * 37 % 70).to_string());
        writeln!(text, "{id},{kind},1000{}", if count.is_empty() { "" } else { ",1" }).unwrap();
    }
    text
}

#[test]
fn a_row_is_refused_just_where_repeating_the_last_rate_moves_its_benefits() {
    let folder = folder();
    let command = "value p.csv --mortality t.csv --interest 3%";
    for count in ["", ",count"] {
        folder.write("p.csv", book(count));
        let [closed, repeated] = ["next-age", "repeat"].map(|closure| {
            column(&folder.ok(&format!("{command} --closure {closure}")).out, "pv_benefits")
        });
        let is_sound = |&id: &usize| (repeated[id] / closed[id] - 1.0).abs() <= 0.005;
        let sound: Vec<_> = (0..closed.len()).filter(is_sound).collect();
        assert!(sound.len() > 100 && sound.len() < closed.len() - 20, "{}", sound.len());

        let ran = folder.fails(&format!("{command} --rejects bad.csv"), 1, &["stops at 100"]);
        let valued: Vec<_> = column(&ran.out, "id").into_iter().map(|id| id as usize).collect();
        assert_eq!(valued, sound);
        let figures: Vec<_> = sound.iter().map(|&id| closed[id]).collect();
        assert_eq!(column(&ran.out, "pv_benefits"), figures);
    }
}

#[test]
fn a_book_is_asked_once() {
    let folder = folder();
    folder.write("p.csv", book(""));
    let choices = ["`next-age`", "`last-age`", "`repeat`", "more bad rows"];
    let ran = folder.fails("value p.csv --mortality t.csv --interest 3%", 1, &choices);
    assert_eq!(ran.err.matches("closure: is needed").count(), 1, "{}", ran.err);
}

#[test]
fn a_life_table_keeps_the_figures_that_hardly_rest_on_the_closure() {
    let folder = folder();
    let [unasked, closed, repeated] = ["", "--closure next-age", "--closure repeat"]
        .map(|closure| rows(&folder.ok(&format!("table t.csv --interest 6% {closure}")).out));
    assert_eq!(unasked.last().unwrap()["age"], "100");
    let mut counts = [0, 0];
    for ((unasked, closed), repeated) in unasked.iter().zip(&closed).zip(&repeated) {
        for (name, figure) in closed {
            let [a, b] = [figure, &repeated[name]].map(|text| text.parse::<f64>().unwrap());
            let is_sound = (b / a - 1.0).abs() <= 0.005;
            assert_eq!(unasked[name], if is_sound { figure } else { "" }, "{name}: {closed:?}");
            counts[usize::from(is_sound)] += 1;
        }
    }
    assert!(counts[0] > 50 && counts[1] > 50, "{counts:?}");
}

#[test]
fn an_open_group_is_still_one_when_its_table_is_read_back() {
    let folder = Folder::with(&[("t.csv", "age,qx,ex\n78,0.05,9.3\n79,0.06,8.8\n80+,1,8.29\n")]);
    folder.write("again.csv", folder.ok("table t.csv").out);
    assert_eq!(column(&folder.read("again.csv"), "qx"), [0.05, 0.06, 1.0]);
    assert_close(folder.figure("calc lifetime --age 80 --mortality again.csv"), 8.29, 1e-12);
}

#[test]
fn the_verdict_is_the_same_where_few_reach_the_end_of_the_table() {
    let folder = cut_at(110);
    let mut book = "id,product,age,age2,reversion,growth,timing,interest,amount\n".to_owned();
    for id in 0..540 {
        let product = ["annuity,AGE,,", "whole-life,AGE,,", "annuity,100,AGE,60%"][id % 3];
        let product = product.replace("AGE", &(20 + id / 18 * 3).to_string());
        let growth = ["0", "5%", "15%"][id / 3 % 3];
        let rest = ["advance,-2%", "arrears,4%"][id / 9 % 2];
        writeln!(book, "{id},{product},{growth},{rest},1000").unwrap();
    }
    folder.write("p.csv", book);
    let command = "value p.csv --mortality t.csv --rating 130%";
    let [closed, repeated] = ["next-age", "repeat"].map(|closure| {
        column(&folder.ok(&format!("{command} --closure {closure}")).out, "pv_benefits")
    });
    let is_sound = |&id: &usize| (repeated[id] / closed[id] - 1.0).abs() <= 0.005;
    let sound: Vec<_> = (0..closed.len()).filter(is_sound).map(|id| id as f64).collect();
    let ran = folder.fails(&format!("{command} --rejects bad.csv"), 1, &["stops at 110"]);
    assert_eq!(column(&ran.out, "id"), sound);
}

#[test]
fn a_curve_or_an_improvement_that_repeating_would_outrun_is_no_reason_to_ask() {
    let folder = cut_at(105);
    folder.write("curve.csv", "term,spot\n1,3%\n45,4%\n");
    for question in [
        "annuity --interest curve.csv",
        "lifetime --improvement 0.5% --base-year 2030 --birth-year 1930",
    ] {
        let command = format!("calc {question} --age 65 --mortality t.csv");
        let closed = folder.figure(&format!("{command} --closure next-age"));
        assert_eq!(folder.figure(&command), closed);
    }
}
