//! Policy files as other systems write them.

use crate::support::{Folder, assert_close, column, rows};

const BASIS: &str = "--mortality sult --interest 5%";
const CLEAN: &str =
    "id,product,age,term,amount,duration\nA,endowment,40,20,12500.5,2.5\nB,whole-life,35,,1000,0\n";

fn results(file: &str, flags: &str) -> String {
    Folder::with(&[("p.csv", file)]).ok(&format!("value p.csv {BASIS} {flags}")).out
}

#[track_caller]
fn refused(file: &str, flags: &str, said: &[&str]) {
    Folder::with(&[("p.csv", file)]).fails(&format!("value p.csv {BASIS} {flags}"), 1, said);
}

#[test]
fn an_untidy_file_gives_the_clean_results() {
    let untidy = "\u{feff}Bestand 2024\r\n\r\nID;Produkt;Eintrittsalter;Laufzeit;Betrag;Duration\r\nA; Endowment ;40;20;12.500,50;2,5\r\n;;;;;\r\nB;WHOLE LIFE;35;;1.000;0\r\n";
    assert_eq!(results(untidy, ""), results(CLEAN, ""));
}

#[test]
fn columns_values_and_units_are_mapped() {
    let extract =
        "nr,code,entry,term,cents,months,amount\nA,E,40,20,1250050,30,9\nB,w,35,,100000,0,9\n";
    let flags = "--map id=nr --map product=code:E=endowment,W=whole-life --map age=entry --map amount=cents:cents --map duration=months:months";
    assert_eq!(results(extract, flags), results(CLEAN, ""));
    refused(
        &extract.replace(",w,", ",X,"),
        flags,
        &["line 3, column 2: code: \"X\" is not one of E, W"],
    );
    refused(extract, "--map age=entri", &["line 1", "no column \"entri\"", "did you mean entry?"]);

    let own_codes = "product,age,amount,rate\nW,35,1000,2.5\n";
    let flags = "--map product=product:W=whole-life --map interest=rate:percent";
    assert_eq!(
        results(own_codes, flags),
        results("product,age,amount,interest\nwhole-life,35,1000,2.5%\n", "")
    );
}

#[test]
fn a_doubtful_cell_is_refused_with_its_place() {
    let row = |cells: &str| format!("product,age,term,amount,interest,frequency\n{cells}\n");
    refused(&row("term,40,10,1000,3,1"), "", &["line 2, column 5", "write 3% or 300%"]);
    refused(&row("trem,40,10,1000,,1"), "", &["line 2, column 1", "did you mean term?"]);
    refused(&row("term,40,10,,,1"), "", &["column 4: amount: is needed"]);
    refused(&row("term,40,,1000,,1"), "", &["column 3: term: is needed"]);
    refused(
        &row("term,-1,10,1000,,1"),
        "",
        &["column 2: age: must be from 0 to 1000 years, not -1"],
    );
    refused(&row("term,NaN,10,1000,,1"), "", &["column 2"]);
    refused(
        &row("term,40,10.5,1000,,1"),
        "",
        &["column 3: term: 10.5 years are not a whole number of periods"],
    );
    refused(&row("whole-life,40,10,1000,,1"), "", &["column 3: term: has no meaning"]);
    refused(
        &row("term,40,10,1000,,0"),
        "",
        &["column 6: frequency: must be a whole number from 1"],
    );
    refused("product;age;amount\nwhole-life;40;1,234\n", "", &["column 3", "--decimal"]);
    refused("product,age,Age,amount\nterm,1,2,3\n", "", &["columns 2 and 3 both stand for age"]);
    refused("product,agee,amount\nterm,1,2\n", "", &["there is no column age", "--map age=agee"]);
}

#[test]
fn an_unused_column_is_named() {
    let folder = Folder::with(&[("p.csv", "product,age,amount,agent\nwhole-life,40,1,x\n")]);
    let said = folder.ok(&format!("value p.csv {BASIS}")).err;
    assert!(said.contains("note: columns not used: \"agent\""), "{said}");
}

#[test]
fn dates_give_the_same_as_ages_typed_in() {
    let typed = results("product,age,term,amount,duration\nendowment,40,20,1000,9\n", "");
    let dated = |birth: &str, issue: &str| {
        format!("product,birth_date,issue_date,term,amount\nendowment,{birth},{issue},20,1000\n")
    };
    let flags = "--valuation-date 2024-03-01 --age-rule last";
    for (birth, issue) in [
        ("1974-12-25", "2015-03-01"),
        ("25/12/1974", "01/03/2015"),
        ("12/25/1974", "3/1/2015"),
        ("25.12.1974", "1 Mar 2015"),
        ("27388", "20150301"),
    ] {
        assert_eq!(results(&dated(birth, issue), flags), typed, "{birth}");
    }
    refused(&dated("05/12/1974", "01/03/2015"), flags, &["column 2", "--date-order"]);
    assert_eq!(
        results(&dated("05/12/1974", "01/03/2015"), &format!("{flags} --date-order day-first")),
        typed
    );
    for birth in ["1974", "25/12/74", "1975-02-29"] {
        refused(&dated(birth, "2015-03-01"), flags, &["column 2: birth_date", "is not a date"]);
    }
}

#[test]
fn policies_out_of_force_are_counted_apart() {
    let file = "id,product,age,issue_date,term,amount,count\nold,term,40,2000-01-01,10,1,1\nnew,term,40,2030-01-01,10,1,1\nnow,endowment,40,2014-12-31,10,100,3\n";
    let ran = Folder::with(&[("p.csv", file)])
        .ok(&format!("value p.csv {BASIS} --valuation-date 2024-12-31"));
    assert!(ran.err.contains("3 rows read: 1 valued, 1 expired, 1 not yet begun"), "{}", ran.err);
    assert_eq!(
        rows(&ran.out).iter().map(|row| row["reserve"].as_str()).collect::<Vec<_>>(),
        ["", "", "300"]
    );
}

#[test]
fn a_charged_premium_is_declared_and_never_blank() {
    let file = |premium: &str| {
        format!(
            "product,age,term,amount,duration,premium_frequency,charged_premium\npure-endowment,40,2,1000,1,2,{premium}\n"
        )
    };
    let flags = "--charged-as net --charged-per instalment --valuation-mortality exponential(mu=0.2) --valuation-interest 0";
    let out = results(&file("100"), flags);
    assert_eq!(column(&out, "premium"), [200.0]);
    assert_close(
        column(&out, "reserve")[0],
        1000.0 * (-0.2_f64).exp() - 100.0 * (1.0 + (-0.1_f64).exp()),
        1e-14,
    );
    refused(&file(""), flags, &["column 7: charged_premium: is blank"]);
    refused(&file("100"), "--charged-as net", &["charged_per: must say"]);
}

#[test]
fn lines_that_are_no_policies_are_passed_over_with_a_note() {
    let (header, policies) = CLEAN.split_once('\n').unwrap();
    let report = format!(
        "{header}\n,,years,years,EUR,years\n--,---,---,---,---,---\n{policies}{header}\n\
        Total,,,,13500.5,\n* provisional\nSource: our system, 31/12/2024\n(2 rows affected)\n"
    );
    let ran = Folder::with(&[("p.csv", &report)]).ok(&format!("value p.csv {BASIS}"));
    assert_eq!(ran.out, results(CLEAN, ""));
    assert!(ran.err.contains("lines 2, 3, 6, 7, 8, 9, 10 are passed over"), "{}", ran.err);
    assert!(ran.err.contains("2 rows read: 2 valued"), "{}", ran.err);

    for damaged in ["C", "C,endow", "#12,term", "POL 12 A", ",,,,,months", "Total,term,40,,1,0"] {
        refused(&format!("{CLEAN}{damaged}\n"), "", &["line 4"]);
    }
}

#[test]
fn a_kept_column_does_not_take_the_name_of_a_result() {
    let kept = results("product,age,amount,reserve\nwhole-life,35,1000,007\n", "--keep reserve");
    assert_eq!(rows(&kept)[0]["input_reserve"], "007");
}

#[test]
fn usual_headings_and_currency_signs_need_no_flag() {
    let extract = "Policy Number,Product,Age at entry,Policy Term,Sum Assured,Duration\n\
        A,endowment,40,20,\"$12,500.50\",2.5\nB,whole-life,35,,1000 €,0\n";
    assert_eq!(results(extract, ""), results(CLEAN, ""));
    let both = "id,product,age,amount,face_amount\nB,whole-life,35,1000,7\n";
    assert_eq!(results(both, ""), results("id,product,age,amount\nB,whole-life,35,1000\n", ""));
}

#[test]
fn months_may_be_named_in_four_languages() {
    let born = |date: &str| {
        let file =
            format!("product,birth_date,issue_date,amount\nwhole-life,{date},2020-01-01,1\n");
        results(&file, "--valuation-date 2024-12-31")
    };
    for date in ["25MAR1980", "25 mars 1980", "25-mrt-1980", "25. März 1980"] {
        assert_eq!(born(date), born("1980-03-25"), "{date}");
    }
}

#[test]
fn a_column_that_only_has_a_words_name_can_be_left_out() {
    let plain = results("product,age,amount\nwhole-life,35,1000\n", "");
    let extract = "product,age,amount,status,dob\nwhole-life,35,1000,in force,1980-01-01\n";
    refused(extract, "", &["column 4", "--map status= leaves"]);
    assert_eq!(results(extract, "--map status="), plain);

    let dated =
        "product,age,birth_date,issue_date,amount\nwhole-life,44,1980-01-01,2015-01-01,1000\n";
    refused(dated, "--valuation-date 2015-01-01", &["--map age= leaves"]);
    assert_eq!(results(dated, "--valuation-date 2015-01-01 --map age="), plain);
    let ages = dated.replace("1980-01-01", "65");
    refused(&ages, "--valuation-date 2015-01-01 --map age=", &["\"65\" is not a date"]);
}

#[test]
fn a_header_too_far_down_is_refused_with_the_limit() {
    let file = "a title\n".repeat(100) + "product,age,amount\nwhole-life,40,1000\n";
    let folder = Folder::with(&[("p.csv", &file)]);
    folder.fails("value p.csv --mortality sult --interest 5%", 1, &["among the first 100 rows"]);
}
