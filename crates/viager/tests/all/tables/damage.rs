//! Damage is an error at its cell, and never a shorter table.

use viager::tables::{MORTALITY, MortalityRates};

use super::{assert_refused, by_age, mortality, read};

/// Spoils each row of a sound file in turn, and expects an error on that line or the next.
fn spoil_each_row(sound: &str, words: super::Words, column: usize, spoilt: &[&str]) {
    mortality(sound, words);
    let rows: Vec<Vec<&str>> = sound.lines().map(|line| line.split(',').collect()).collect();
    for (row, text) in (1..rows.len()).flat_map(|row| spoilt.iter().map(move |text| (row, text))) {
        let mut rows = rows.clone();
        rows[row][column] = text;
        let content = rows.iter().map(|row| row.join(",") + "\n").collect::<String>();
        let problem = read(&MORTALITY, &content, words).expect_err(&content);
        let place = (problem.place().line, problem.place().column);
        assert_eq!(place, (Some(row as u64 + 1), Some(column + 1)), "{content}{problem}");
    }
}

#[test]
fn a_bad_rate_is_an_error_on_any_row() {
    let sound = by_age("age,qx", 60..66, |age| (age / 100.0).to_string());
    spoil_each_row(&sound, &[], 1, &["abc", "-0.1", "1.5", "", "NaN", "inf", "#N/A", "-", "0.1.2"]);
    let select = by_age("age,1,2,ultimate", 60..65, |_| "0.1,0.2,0.3".to_owned());
    (1..4).for_each(|column| spoil_each_row(&select, &[], column, &["abc", "-0.1", "1.5"]));
}

#[test]
fn bad_survivors_are_an_error_on_any_row() {
    let sound = by_age("age,lx", 60..66, |age| (6600.0 - 100.0 * age).to_string());
    spoil_each_row(&sound, &[], 1, &["abc", "-1", ""]);
    assert_refused(
        "age,lx\n1,100\n2,90\n3,91\n4,0\n",
        &[],
        "line 4, column 2: expected at most the 90",
    );
    assert_refused("age,lx\n1,100\n2,0\n3,50\n4,0\n", &[], "line 3, column 2");
}

#[test]
fn a_bad_age_is_an_error_on_any_row() {
    let spoilt = ["abc", "", "-1", "6O", "x", "62.5", "999", "1e9"];
    spoil_each_row(&by_age("age,qx", 60..66, |age| (age / 100.0).to_string()), &[], 0, &spoilt);
    spoil_each_row(
        &by_age("age,lx", 60..66, |age| (6600.0 - 100.0 * age).to_string()),
        &[],
        0,
        &spoilt,
    );
    spoil_each_row(
        &by_age("age,1,2,ultimate", 60..65, |_| "0.1,0.2,0.3".to_owned()),
        &[],
        0,
        &spoilt,
    );
}

#[test]
fn ages_must_each_come_once() {
    assert_refused("age,qx\n1,0.1\n2,0.2\n4,0.3\n5,1\n", &[], "line 4, column 1: age 3 is missing");
    assert_refused(
        "age,qx\n1,0.1\n2,0.2\n2,0.3\n3,1\n",
        &[],
        "line 4, column 1: age 2 is also on line 3",
    );
    assert_refused("age,qx\n1,0.1\n2,0.2\nsee note\n4,0.3\n5,1\n", &[], "age 3 is missing");
    assert_refused("age,qx\n1,0.1\n2+,0.2\n3,0.3\n", &[], "lies within");
    assert_refused("age,qx\n1,0.1\n2,0.2\n3,1\n40,0.3\n", &[], "line 5");
    assert_refused(
        "age,1,ultimate\n1,0.1,0.2\n2,0.1,0.2\n4,0.1,0.2\n5,0.1,0.2\n",
        &[],
        "age 3 is missing",
    );
}

#[test]
fn a_wholly_spoilt_row_is_not_a_title_or_a_note() {
    assert_refused("age,qx\n60,0.1\n61,0.2\n6", &[], "line 4");
    assert_refused("age,qx\n60,0.1\n61,0.2\n61,abc\n", &[], "line 4");
    assert_refused("age,qx\n60,0.1\n61,0.2\n#REF!,#REF!\n", &[], "line 4, column 1");
    assert_refused("age,qx\n#REF!,#REF!\n60,0.1\n61,0.2\n", &[], "line 2, column 1");
}

#[test]
fn a_table_read_sideways_keeps_its_places() {
    assert_refused("age,60,61,62\nqx,0.1,abc,1\n", &[], "line 2, column 3");
    assert_refused("age,60,61,62\nqx,0.1,,1\n", &[], "line 2, column 3");
}

#[test]
fn a_long_file_is_not_searched_for_a_table() {
    assert_refused(&("1,".repeat(999) + "1\n").repeat(1001), &[], "the limit of 1000000 cells");
}

#[test]
fn an_unquoted_comma_is_not_the_end_of_a_number() {
    assert_refused("age,qx\n1,0.1\n2,0,2\n3,1\n", &[], "line 3, column 3");
}

#[test]
fn a_mistyped_label_does_not_shorten_a_stacked_table() {
    let content =
        "sex,age,qx\nM,1,0.1\nM,2,0.2\nM,3,0.3\nN,4,1\nF,1,0.1\nF,2,0.2\nF,3,0.3\nF,4,1\n";
    assert_refused(content, &[("where", "sex=M")], "line 5, column 1");
}

#[test]
fn rates_are_held_against_survivors() {
    let rounded = "age,qx,lx\n60,0.01234,1000\n61,0.02345,988\n62,0.5,965\n";
    assert_eq!(mortality(rounded, &[]).notes, [""; 0]);
    let wrong = rounded.replace("0.02345", "0.03245");
    assert_refused(&wrong, &[], "line 3, column 2: at age 61");
    assert!(mortality(&wrong, &[("values", "qx")]).notes[0].ends_with("the rates are used"));
    super::assert_rates(&wrong, &[("values", "lx")], 60, &[0.012, 23.0 / 988.0]);
}

#[test]
fn doubts_are_noted() {
    let early = mortality("age,qx\n1,0.5\n2,1\n3,0.4\n", &[]);
    assert_eq!(early.data, MortalityRates::Ultimate { first_age: 1, rates: vec![0.5, 1.0] });
    assert!(early.notes[0].starts_with("life ends at age 2"));
    assert!(mortality("age,qx\n1,0.5\n2,0\n", &[]).notes[0].contains("padding"));
    let shorter =
        mortality("age,active,retired\n1,0.1,\n2,0.2,0.3\n3,,1\n", &[("column", "retired")]);
    assert_eq!(shorter.notes, ["retired has values only from age 2 to 3"]);
    assert!(
        mortality("age,lx,deaths\n1,100,1\n2,80,1\n3,60,1\n", &[]).notes[0]
            .contains("do not fall by")
    );
    let level = mortality("age,lx\n1,100\n2,80\n3,81\n4,40\n", &[("rising_survivors", "level")]);
    assert_eq!(level.data, MortalityRates::Ultimate { first_age: 1, rates: vec![0.2, 0.0, 0.5] });
    assert_eq!(level.notes.len(), 1);
}

#[test]
fn what_is_not_mortality_is_called_what_it_seems() {
    assert_refused("duration,rate\n1,0.1\n2,0.05\n", &[], "by duration");
    assert_refused("age,lapse\n1,0.1\n2,0.05\n", &[], "lapse rates");
    assert_refused("age,improvement\n1,0.01\n2,0.02\n", &[], "an improvement scale");
    assert_refused("Improvement scale\nage,male\n1,0.01\n2,0.02\n", &[], "an improvement scale");
    assert_refused("term,spot\n1,0.01\n2,0.02\n", &[], "an interest curve");
    assert_refused("age,deaths,exposure\n1,1,10\n2,0,10\n", &[], "numbers of deaths");
    assert_refused(&by_age("age,male", 20..60, |_| "0.9".to_owned()), &[], "factors");
    assert_refused(&by_age("age,male", 20..100, |_| "0.015".to_owned()), &[], "hardly higher");
    assert_refused("age,qx\n1,1\n2,0.9\n3,0.7\n", &[], "--values lx");
    assert_refused("age,mu\n1,0.1\n2,0.2\n", &[], "its columns are mu");
    assert_refused("", &[], "the file is empty");
    assert_refused("age,qx\n", &[], "no table");
}

#[test]
fn a_table_with_no_readable_row_is_refused_at_its_first_cell() {
    assert_refused("age;qx\n60;0·1\n61;0·2\n", &[], "line 2, column 2: expected a number");
    assert_refused("age;qx\n60/61;0,1\n61/62;0,2\n", &[], "line 2, column 1: expected the age");
    assert_refused("\n", &[], "the file is empty");
}
