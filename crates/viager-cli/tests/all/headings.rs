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

/// A file with one more column.
fn with_column(heading: &str, cell: &str) -> Folder {
    folder(&format!("product,age,amount,{heading}\nannuity,40,1000,{cell}\n"))
}

#[test]
fn a_column_that_resembles_a_word_stops_the_run_and_both_ways_out_work() {
    let without = with_column("agent", "x").ok(VALUE).out;
    for (heading, cell, word, value) in [
        ("defferal", "5", "deferral", "5"),
        ("Deferred period", "5", "deferral", "5"),
        ("DurationMonths", "60", "duration", "5"),
        ("DURATIONMONTHS", "60", "duration", "5"),
        ("term_yrs", "5", "term", "5"),
        ("Interest rate", "3%", "interest", "3%"),
        ("interest (%)", "3", "interest", "3%"),
        ("Valuation interest rate", "3%", "valuation_interest", "3%"),
        ("pay_freq", "12", "frequency", "12"),
        ("Number of policies", "3", "count", "3"),
    ] {
        let file = with_column(heading, cell);
        let said = file.fails(VALUE, 1, &["line 1, column 4", &format!("looks like {word}\n")]).err;
        let offers: Vec<_> = said.lines().filter_map(|line| line.split_once("say ")).collect();
        let [used, left_out] =
            [0, 1].map(|offer| file.ok(&format!("{VALUE} {}", offers[offer].1)).out);
        assert_eq!(used, with_column(word, value).ok(VALUE).out, "{heading}");
        assert_eq!(left_out, without, "{heading}");
    }
    with_column("spouse_age", "38").fails(VALUE, 1, &["looks like age2"]);
}

#[test]
fn other_columns_do_not() {
    let everyday = "country,county,account,state,team,marital_status,premium,premium_amount,\
        current_age,product_name,surrender_value,lapse_date,exchange_rate,name,sex,intermediary";
    with_column(everyday, &["1"; 16].join(",")).ok(VALUE);
    let file = with_column("duration_months", "60");
    file.ok(&format!("{VALUE} --keep duration_months"));
    file.ok(&format!("{VALUE} --compare reserve=duration_months --tolerance 1000"));
    let batch = "calc premium --batch p.csv --mortality sult --interest 5%";
    assert!(file.ok(batch).err.contains("did you mean duration?"));
}

#[test]
fn headings_match_with_or_without_spaces() {
    let spaced = "product,age,amount,count,premium_term,sex_code\nwhole-life,40,1000,5,10,F\n";
    let joined =
        "Product,IssueAge,SUMASSURED,PolicyCount,PremiumTerm,SexCode\nwhole-life,40,1000,5,10,F\n";
    let value = format!("{VALUE} --map rating=sex_code:F=80%");
    assert_eq!(folder(joined).ok(&value).out, folder(spaced).ok(&value).out);
}

#[test]
fn a_sum_for_a_month_is_never_taken_for_that_of_a_year() {
    let yearly = folder("product,age,amount\nannuity,65,12000\n").ok(VALUE).out;
    let file = folder("product,age,Monthly pension\nannuity,65,1000\n");
    file.fails(
        &format!("{VALUE} --map 'amount=Monthly pension'"),
        1,
        &["amount=Monthly pension:monthly"],
    );
    assert_eq!(file.ok(&format!("{VALUE} --map 'amount=Monthly pension:monthly'")).out, yearly);

    let file = folder("product,age,term,amount,Prime mensuelle\nterm,40,20,1000,2\n");
    let mapped = format!("{VALUE} --charged-as gross --map 'charged_premium=Prime mensuelle'");
    file.fails(&mapped, 1, &["names a period", "--premium-frequency 12 --charged-per instalment"]);
    let out = file.ok(&format!("{mapped} --premium-frequency 12 --charged-per instalment")).out;
    assert_eq!(crate::support::column(&out, "premium"), [24.0]);
}
