//! Improvement, generations and age shifts, through the command line.

use std::fs;

use crate::support::{Folder, assert_close, column, repository};

/// A folder that holds the examples at its top.
fn folder() -> Folder {
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(repository().join("examples/experience")).unwrap() {
        let path = entry.unwrap().path();
        folder.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    folder
}

#[track_caller]
fn assert_rate_at_65(folder: &Folder, arguments: &str, expected: f64) {
    let ran = folder.ok(&format!("table {arguments} --ages 65"));
    assert_close(column(&ran.out, "qx")[0], expected, 1e-14);
}

#[test]
fn a_scale_applies_year_by_year_and_its_last_year_goes_on() {
    let (folder, table) = (folder(), "base.csv --improvement scale.csv");
    let in_2025 = 0.011 * 0.98 * 0.984 * 0.988_f64.powi(3);
    assert_rate_at_65(&folder, &format!("{table} --base-year 2020 --birth-year 1960"), in_2025);
    assert_rate_at_65(&folder, &format!("{table} --base-year 2020 --calendar-year 2025"), in_2025);
    let earlier = format!("{table} --base-year 2022 --calendar-year 2020");
    assert_rate_at_65(&folder, &earlier, 0.011 / 0.98 / 0.984);
}

#[test]
fn a_trend_is_exponential_when_that_is_said() {
    let folder = folder();
    let table = "base.csv --improvement trend.csv#column=women --base-year 1999 --birth-year 1960";
    folder.fails(&format!("table {table}"), 2, &["improvement_kind", "exponential"]);
    let expected = 0.011 * (-0.022_f64 * 26.0).exp();
    assert_rate_at_65(&folder, &format!("{table} --improvement-kind exponential"), expected);
}

#[test]
fn the_birth_year_picks_a_column_or_a_shift() {
    let folder = folder();
    assert_rate_at_65(&folder, "cohorts.csv --year-axis birth --birth-year 1959", 0.0106);
    assert_rate_at_65(&folder, "base.csv --age-shifts shifts.csv --birth-year 1940", 0.0122);
    assert_rate_at_65(&folder, "base.csv --age-shifts shifts.csv --birth-year 1970", 0.01);
    folder.fails("table cohorts.csv --year-axis birth", 2, &["birth_year: is needed"]);
}

#[test]
fn a_birth_year_that_changes_nothing_is_noted() {
    let folder = folder();
    assert!(
        folder.ok("table base.csv --birth-year 1960").err.contains("birth_year: has no effect")
    );
    assert_eq!(folder.ok("table cohorts.csv --year-axis birth --birth-year 1960").err, "");
}

#[test]
fn each_policy_is_valued_on_its_own_cohort() {
    let folder = folder();
    let years = (0..300).map(|row| 1930 + row * 37 % 70);
    let rows: String = years.clone().map(|year| format!("annuity,65,1,{year}\n")).collect();
    folder.write("policies.csv", format!("product,age,amount,birth_year\n{rows}"));
    let table = "[tables.t]\nfile = 'base.csv'\nimprovement = '2%'\nbase_year = 2000";
    folder.write(
        "basis.toml",
        format!("format = 1\n{table}\n[pricing]\nmortality = 't'\ninterest = '5%'\n"),
    );
    let values = column(&folder.ok("value policies.csv --basis basis.toml").out, "pv_benefits");
    assert_eq!(values.len(), 300);
    for (value, year) in values.into_iter().zip(years) {
        let step = |rate: f64, age: i32| (1.0 - rate * 0.98_f64.powi(year + age - 2000)) / 1.05;
        assert_close(value, 1.0 + step(0.011, 65) * (1.0 + step(0.0122, 66)), 1e-13);
    }
}

#[test]
fn a_hint_works_for_the_file_that_it_is_about() {
    let folder = folder();
    folder.write("two.csv", "age,men,women\n65,0.02,0.01\n66,1,1\n");
    folder.fails("table two.csv", 1, &["--column women"]);
    let couple = "calc survival --term 1 --age 65 --age2 65 --status joint --mortality base.csv";
    let projected = "table base.csv --base-year 2000 --birth-year 1960 --improvement-kind yearly";
    for (command, file) in [
        (format!("{couple} --mortality2"), "two.csv"),
        (format!("{projected} --improvement"), "trend.csv"),
    ] {
        let hint = folder.fails(&format!("{command} {file}"), 1, &["after its name"]).err;
        assert!(!hint.contains("--column"), "{hint}");
        folder.ok(&format!("{command} '{}'", hint.rsplit('"').nth(1).unwrap()));
    }
}
