use std::fs;

use viager_xll::Value;

use crate::support::{VALUE, assert_refused, call, figure, values, why};

fn rates(second: Value) -> Value {
    Value::array(2, values![97.0, 0.25, 98.0, second, 99.0, 1.0])
}

#[track_caller]
fn assert_annuity(mortality: Value, expected: f64) {
    let annuity = figure("ANNUITY", &values![97.0, mortality, 0.0]);
    assert!((annuity - expected).abs() < 1e-14, "{annuity}");
}

#[test]
fn a_range_is_read_by_its_content() {
    assert_annuity(rates(0.5.into()), 2.125);
    assert_annuity(rates(0.75.into()), 1.9375);
    let survivors = values!["Age", "lx", 97.0, 800.0, 98.0, 600.0, 99.0, 300.0, 100.0, 0.0];
    assert_annuity(Value::array(2, survivors), 2.125);
    let second = Value::array(2, values![97.0, 0.5, 98.0, 1.0]);
    let joint = figure("SURVIVAL2", &values![97.0, 97.0, rates(0.5.into()), "joint", 1.0, second]);
    assert!((joint - 0.375).abs() < 1e-15);
}

#[test]
fn a_rate_that_is_no_number_is_never_zero() {
    for cell in [Value::Blank, "".into(), "0.5".into(), "n/a".into(), Value::Boolean(false), VALUE]
    {
        assert_refused(
            "ANNUITY",
            &values![97.0, rates(cell), 0.0],
            VALUE,
            "row 2, column 2 of the range",
        );
    }
    for (range, reason) in [
        (Value::array(2, values![97.0, 0.25, 98.0, 0.5, 99.0, Value::Blank]), "row 3, column 2"),
        (Value::array(2, values!["97", "0.25", 98.0, 0.5]), "row 1, column 1"),
        (Value::array(1, values![0.25, 0.5, 1.0]), "width is 1"),
        (Value::array(2, values![97.0, 0.25, 99.0, 0.5, 100.0, 1.0]), "the range of mortality"),
        (Value::array(2, values![97.0, 800.0, 98.0, 600.0, 99.0, 300.0]), "the range of mortality"),
        (rates(1.5.into()), "the range of mortality"),
    ] {
        assert_refused("ANNUITY", &values![97.0, range, 0.0], VALUE, reason);
    }
}

#[test]
fn an_option_chooses_among_the_columns_of_a_range() {
    let both = Value::array(3, values!["age", "men", "women", 98.0, 0.5, 0.25, 99.0, 1.0, 1.0]);
    let survival = |options: &str| values![98.0, both.clone(), 1.0, options];
    assert_refused("SURVIVAL", &survival(""), VALUE, "choose one: column=men; column=women");
    assert_eq!(figure("SURVIVAL", &survival("column=women")), 0.75);
}

#[test]
fn a_file_is_read_again_once_it_changes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("é.csv");
    let path = Value::from(file.to_str().unwrap());
    for (rate, annuity) in [("0.5", 2.125), ("0.75", 1.9375)] {
        fs::write(&file, format!("age,qx\n97,0.25\n98,{rate}\n99,1\n")).unwrap();
        assert_annuity(path.clone(), annuity);
    }
    fs::remove_file(&file).unwrap();
    assert_refused("ANNUITY", &values![97.0, path, 0.0], VALUE, "é.csv");
}

#[test]
fn a_file_needs_its_full_path_whether_or_not_the_current_folder_has_it() {
    for file in ["../../tests/reference/data/aggregate.csv", "nowhere.csv"] {
        assert_refused("ANNUITY", &values![65.0, file, 0.05], VALUE, "give a file's full path");
    }
}

#[test]
fn a_note_is_told_for_the_call_that_earns_it_and_no_other() {
    let too_short = Value::array(2, values![97.0, 0.25, 98.0, 0.5]);
    assert!(why("ANNUITY", &values![97.0, too_short, 0.0]).contains("closure: is needed"));
    let open = Value::array(2, values![97.0, 0.25, 98.0, 0.96875]);
    assert_annuity(open.clone(), 1.7734375);
    assert!(why("ANNUITY", &values![97.0, open.clone(), 0.0]).contains("open at its last age, 98"));
    assert_eq!(why("ANNUITY", &values![97.0, open, 0.0, 1.0]), "");
}

#[test]
fn a_whole_table_has_headings_and_a_row_for_each_age() {
    let Value::Array(table) = call("TABLE", &values![rates(0.5.into()), 0.0, "", "radix=800"])
    else {
        panic!()
    };
    let rows: Vec<_> = table.rows().collect();
    assert_eq!(rows[0], values!["age", "qx", "lx", "dx", "ex", "Dx", "Nx", "Sx", "Cx", "Mx", "Rx"]);
    assert_eq!(table.shape(), (4, 11));
    let expected = [98.0, 0.5, 600.0, 300.0, 1.0, 600.0, 900.0, 1200.0, 300.0, 600.0, 900.0];
    for (cell, expected) in rows[2].iter().zip(expected) {
        assert!(
            matches!(cell, Value::Number(figure) if (figure / expected - 1.0).abs() < 1e-14),
            "{cell}"
        );
    }
    let Value::Array(select) = call("TABLE", &values!["sssm", "", 50.0]) else { panic!() };
    assert_eq!((select.shape().1, &select.cells()[5]), (5, &50.0.into()));
    assert_refused("TABLE", &values!["sssm", "", 50.5], VALUE, "must be a whole age");
}

#[test]
fn an_illustration_has_a_row_for_each_anniversary() {
    let arguments =
        values![40.0, "sult", 0.05, "endowment", 20.0, 100_000.0, "", "", "surrender=90%"];
    let Value::Array(table) = call("ILLUSTRATE", &arguments) else { panic!() };
    let rows: Vec<_> = table.rows().collect();
    assert_eq!((table.shape(), &rows[0][5]), ((22, 7), &"surrender_value".into()));
    let Value::Number(value) = rows[6][5] else { panic!() };
    assert!((value - 0.9 * 16_721.12).abs() < 0.005, "{value}");
    let arguments = values![40.0, "sult", 0.05, "endowment", 20.0, 1.0, "", "", "guarantee=5"];
    assert_refused("ILLUSTRATE", &arguments, VALUE, "guarantee");
    assert_refused(
        "ILLUSTRATE",
        &values![40.0, "sult", 0.05, "endowment", 20.0, ""],
        VALUE,
        "amount",
    );
}
