use super::{CLOSING, SHORT, folder, told};
use crate::support::{assert_close, column, rows};

#[test]
fn the_payments_are_those_worked_by_hand() {
    let ran = folder().ok(&format!("explain {SHORT} --id A"));
    let expected = [
        ("premium", 0.0, 1.0, 300.0),
        ("claim", 1.0, 0.2, 1000.0),
        ("premium", 1.0, 0.8, 300.0),
        ("claim", 2.0, 0.4, 1000.0),
        ("maturity", 2.0, 0.4, 1000.0),
    ];
    assert_eq!(rows(&ran.out).len(), expected.len());
    for (row, (kind, time, probability, amount)) in rows(&ran.out).iter().zip(expected) {
        let number = |name: &str| row[name].parse::<f64>().unwrap();
        assert_eq!((&*row["kind"], number("time"), number("age")), (kind, time, 61.0 + time));
        assert_close(number("probability"), probability, 1e-14);
        assert_close(number("amount"), amount, 1e-14);
        assert_close(number("discount"), 1.1f64.powf(-time), 1e-14);
    }
    assert_close(told(&ran.err, "issue_premium_factor"), 1.0 + 0.9 / 1.1 + 0.72 / 1.21, 1e-14);
    assert_close(told(&ran.err, "premium_factor"), 1.0 + 0.8 / 1.1, 1e-14);
    assert_close(
        told(&ran.err, "reserve"),
        200.0 / 1.1 + 800.0 / 1.21 - 300.0 - 240.0 / 1.1,
        1e-13,
    );
}

#[test]
fn every_policy_of_the_closing_adds_up_to_its_printed_reserve() {
    let folder = folder();
    let valued = rows(&folder.ok(&format!("value {CLOSING}")).out);
    let in_force: Vec<_> = valued.iter().filter(|row| !row["reserve"].is_empty()).collect();
    assert_eq!(in_force.len(), 6);
    for row in in_force {
        let ran = folder.ok(&format!("explain {CLOSING} --id {}", row["id"]));
        let reserve = row["reserve"].parse().unwrap();
        assert_eq!(told(&ran.err, "reserve"), reserve);
        assert_close(column(&ran.out, "present_value").iter().sum(), reserve, 1e-11);
    }
}

#[test]
fn it_says_where_each_word_comes_from() {
    let err = folder().ok(&format!("explain {CLOSING} --id 000520")).err;
    let lines: Vec<_> =
        err.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "product code PEN60 column Tariff",
        "sex2 F column Spouse sex",
        "amount 9600 column Capital: 9.600,00",
        "birth_date 1955-09-02 column Born: 02/09/1955",
        "valuation_date 2024-12-31 flag",
        "age2 62 from the dates",
        "mortality2 mortality.csv#column=Women closing.toml, line 21",
    ] {
        assert!(lines.iter().any(|told| told == line), "no {line:?} in:\n{err}");
    }
}

#[test]
fn a_basis_with_no_flows_shows_its_stages() {
    let folder = folder();
    let out = folder
        .ok(&format!("explain {SHORT} --id A --radix 1000 --round-columns 2 --round-factor 3"))
        .out;
    let stage = |name: &str| {
        let row = rows(&out).into_iter().find(|row| row["stage"] == name);
        row.unwrap_or_else(|| panic!("no {name} in:\n{out}"))["value"].parse::<f64>().unwrap()
    };
    // D is 1000/1.1^60 = 3.2843, 900/1.1^61 = 2.6871 and 720/1.1^62 = 1.9543.
    assert_eq!((stage("D(60)"), stage("D(61)")), (3.28, 2.69));
    assert_eq!(stage("premium_factor"), 1.725);
    assert_close(stage("reserve"), 1000.0 * stage("benefit_factor") - 300.0 * 1.725, 1e-13);
    for flags in [
        "--round-factor 4",
        "--premium-frequency 12 --charged-per year --annuity-method traditional",
        "--frequency 12 --insurance-method accelerated",
    ] {
        let ran = folder.ok(&format!("explain {SHORT} --id A {flags}"));
        assert!(ran.out.starts_with("stage,") && ran.err.contains("only the stages"), "{ran:?}");
        folder.ok(&format!("explain {SHORT} --id A {flags} -o a.xlsx"));
    }
}

#[test]
fn a_straight_line_shows_its_two_ends() {
    let folder = folder();
    folder.write("short.csv", folder.read("short.csv").replace("1000,1,", "1000,1.5,"));
    let out = folder.ok(&format!("explain {SHORT} --id A --reserve-interpolation linear")).out;
    let end = rows(&out).into_iter().find(|row| row["stage"] == "reserve(2)").unwrap();
    assert_close(end["value"].parse().unwrap(), 1000.0 / 1.1 - 300.0, 1e-13);
}

#[test]
fn the_id_must_name_one_policy_in_force() {
    let folder = folder();
    folder.fails(&format!("explain {CLOSING} --id 117"), 1, &["no policy has the id \"117\""]);
    folder.fails(&format!("explain {CLOSING} --id 000401"), 1, &["line 7", "has expired"]);
    folder.fails(&format!("explain {CLOSING} --id 000688"), 1, &["has not yet begun"]);
    let bad = "B,endowment,old,3,1000,1,300,net\n";
    folder.write("short.csv", folder.read("short.csv") + bad);
    folder.ok(&format!("explain {SHORT} --id A"));
    folder.fails(&format!("explain {SHORT} --id B"), 1, &["line 3", "age"]);
    folder.write("short.csv", folder.read("short.csv") + &bad.replace('B', "A"));
    folder.fails(&format!("explain {SHORT} --id A"), 1, &["repeated, on lines 2, 4"]);
}

#[test]
fn with_no_ids_a_row_goes_by_its_number() {
    let folder = folder();
    folder.write("short.csv", "product,age,amount\nannuity,60,1\nannuity,62,100\n");
    assert_eq!(column(&folder.ok(&format!("explain {SHORT} --id 2")).out, "age")[0], 62.0);
    folder.fails(&format!("explain {SHORT} --id A"), 1, &["--map id=COLUMN"]);
    folder.fails(&format!("explain {SHORT} --id 1 -o q.csv"), 1, &["would overwrite an input"]);
}
