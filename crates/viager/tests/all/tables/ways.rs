//! The user can say where a table is, whatever its layout.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Workbook};
use viager::io::cells::{Book, Cell, Dialect};
use viager::tables::{CURVE, MORTALITY, MortalityRates};

use super::{assert_fails, assert_rates, assert_refused, by_age, mortality, read};

const RATES: [f64; 3] = [0.1, 0.25, 1.0];

#[test]
fn where_works_on_any_column() {
    let coded = "age,male,qx\n60,0,0.2\n61,0,0.3\n62,0,1\n60,1,0.1\n61,1,0.25\n62,1,1\n";
    assert_refused(coded, &[], "--where male=1");
    for filter in ["male=1", "2=1"] {
        assert_rates(coded, &[("where", filter)], 60, &RATES);
    }
    let loaded =
        "age,load,qx\n60,1.5,0.1\n60,2.5,0.2\n61,1.5,0.25\n61,2.5,0.3\n62,1.5,1\n62,2.5,1\n";
    assert_rates(loaded, &[("where", "load=1.5")], 60, &RATES);
    let phases = "age,phase,qx\n58,0,0.01\n59,0,0.02\n60,1,0.1\n61,1,0.25\n62,1,1\n";
    assert_rates(phases, &[("where", "phase=1")], 60, &RATES);
    let both = "issue_age,age,duration,qx\n59,59,1,0.05\n59,60,2,0.2\n59,61,3,0.5\n\
        60,60,1,0.1\n60,61,2,0.25\n60,62,3,1\n";
    assert_rates(both, &[("where", "issue_age=60")], 60, &RATES);
}

#[test]
fn a_named_column_of_ages_needs_only_to_begin_with_numbers() {
    let content = "연령,qx\n60세,0.1\n61세,0.25\n62세 이상,1\n1) 통계청\n";
    assert_refused(content, &[], "--age-column 1");
    for name in ["1", "연령"] {
        assert_rates(content, &[("age_column", name)], 60, &RATES);
    }
    let open = mortality(content, &[("age_column", "1")]).open_age;
    assert_eq!(open.map(|open| open.age), Some(62));
    assert_refused("연령,qx\n60세,0.1\n61세,0.25\n62세,\n", &[("age_column", "1")], "line 4");
}

#[test]
fn maturities_in_an_unknown_unit_are_not_taken_for_years() {
    let curve = |content, words| read(&CURVE, content, words).map(|it| it.data.maturities);
    let (months, mixed) = ("x,spot\n6개월,0.01\n12개월,0.02\n", "x,spot\n6개월,0.01\n1년,0.02\n");
    assert_fails(curve(months, &[("age_column", "1")]), "--maturity-unit month");
    let words = &[("age_column", "1"), ("maturity_unit", "months")];
    assert_eq!(curve(months, words), Ok(vec![0.5, 1.0]));
    assert_fails(curve(mixed, words), "one unit");
}

#[test]
fn a_range_and_a_direction_say_where_the_table_is() {
    let cluttered = "7,8,9,10\n1,age,qx,2\n2,60,0.1,x\n3,61,0.25,0\n4,62,1,\n5,63,oops,4\n";
    for range in ["B2:C5", "$b$2:$c$5", "B3:C5"] {
        assert_rates(cluttered, &[("range", range)], 60, &RATES);
    }
    assert_refused(cluttered, &[("range", "B2:C")], "line 6, column 3");
    for range in ["B2", "C5:B2", ":", "2B:5C"] {
        assert_refused(cluttered, &[("range", range)], "such as B4:F110");
    }
    let across = "Wiek,60,61,62\nK,0.2,0.3,1\nM,0.1,0.25,1\n";
    assert_refused(across, &[], "--direction across");
    assert_rates(across, &[("direction", "across"), ("column", "M")], 60, &RATES);
    let bare = "1,2,3\n60,61,62\n0.1,0.25,1\n";
    assert_rates(bare, &[("direction", "across"), ("range", "2:3")], 60, &RATES);
    assert_rates(bare, &[("direction", "across"), ("age_column", "2")], 60, &RATES);
    let dated = "Date,6 Mo,1 Yr,2 Yr\n03/01/2024,0.05,0.04,0.03\n03/04/2024,0.01,0.02,0.03\n";
    let curve = read(
        &CURVE,
        dated,
        &[("direction", "across"), ("column", "03/04/2024"), ("values", "spot")],
    )
    .unwrap()
    .data;
    assert_eq!((curve.maturities, curve.values), (vec![0.5, 1.0, 2.0], vec![0.01, 0.02, 0.03]));
}

#[test]
fn central_rates_may_end_in_a_huge_or_a_missing_one() {
    let rates = |ending: [&str; 3]| {
        let content = format!(
            "Year Age Male\n2020 107 0.5\n2020 108 {}\n2020 109 {}\n2020 110+ {}\n",
            ending[0], ending[1], ending[2]
        );
        match mortality(content, &[("values", "mx")]).data {
            MortalityRates::Ultimate { rates, .. } => rates,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(rates(["0.5", "0.5", "6.0"]), [0.4, 0.4, 0.4, 1.0]);
    assert_eq!(rates(["0.5", "0.5", "."]), [0.4; 3]);
    assert_eq!(rates(["3.0", ".", "."]), [0.4, 1.0]);
    assert_eq!(rates([".", "6.0", "."]), [0.4]);
    assert_refused("age,mx\n60,0.5\n61,3\n62,0.5\n", &[("values", "mx")], "line 3");
    assert_refused("age,mx\n60,0.5\n61,.\n62,0.5\n", &[("values", "mx")], "line 3");
}

#[test]
fn an_open_age_comes_with_the_expectation_of_its_own_group() {
    let open = |content: &str, words| {
        mortality(content, words).open_age.map(|it| (it.age, it.expectation))
    };
    let sexes = ",Men,,Women,\nage,qx,ex,qx,ex\n79,0.1,8,0.05,10\n80+,1,7.5,1,9.5\n";
    assert_eq!(open(sexes, &[("column", "Women")]), Some((80, Some(9.5))));
    let unsure = "age,q_m,q_f,ex\n79,0.1,0.05,10\n80+,1,1,9.5\n";
    assert_eq!(open(unsure, &[("column", "q_f")]), Some((80, None)));
    assert_eq!(open("age,qx,ex\n79,0.1,8\n80,1,7.5\n", &[]), Some((80, Some(7.5))));
    assert_eq!(open("age,qx,ex\n79,0.1,1.4\n80,1,0.5\n", &[]), None);
    assert_eq!(open(&by_age("age,qx", 60..70, |_| "0.1".into()), &[]), None);
}

#[test]
fn a_hidden_sheet_is_read_only_on_request_and_its_percentages_once() {
    let mut book = Workbook::new();
    let (sheet, percent) =
        (book.add_worksheet().set_name("Old").unwrap(), Format::new().set_num_format("0%"));
    sheet
        .set_hidden(true)
        .write_row(0, 0, ["age", "qx (%)"])
        .unwrap()
        .write_column(1, 0, [60, 61, 62])
        .unwrap();
    sheet.write_column_with_format(1, 1, RATES, &percent).unwrap();
    book.add_worksheet().set_active(true).write(0, 0, "Read me").unwrap();
    let bytes = book.save_to_buffer().unwrap();
    assert_fails(read(&MORTALITY, &bytes, &[]), "a hidden sheet:\n    --sheet Old");
    let expected = MortalityRates::Ultimate { first_age: 60, rates: RATES.to_vec() };
    assert_eq!(mortality(&bytes, &[("sheet", "Old")]).data, expected);
}

#[test]
fn workbooks_tell_their_percentages_placeholders_and_hidden_sheets() {
    let mut xlsx = Workbook::new();
    xlsx.add_worksheet().set_hidden(true);
    let sheet = xlsx.add_worksheet().set_active(true);
    for (column, code) in [(0, "0.00%"), (1, r#"0.0"%""#)] {
        sheet.write_with_format(0, column, 0.07, &Format::new().set_num_format(code)).unwrap();
    }
    sheet.write(0, 2, Formula::new("=2+3")).unwrap();
    sheet.write(0, 3, Formula::new("=2+3").set_result("5")).unwrap();
    let content = "<style:style style:name='ta2'><style:table-properties table:display='false'/>\
        </style:style><office:body><table:table table:name='Old' table:style-name='ta2'/>\
        <table:table table:name='New'><table:table-row>\
        <table:table-cell office:value-type='percentage' office:value='0.07'/>\
        <table:table-cell office:value-type='float' office:value='0.07'/>\
        <table:table-cell table:formula='of:=2+3'/>\
        <table:table-cell table:formula='of:=2+3' office:value-type='float' office:value='5'/>\
        <table:table-cell table:formula='of:=T(1)'><text:p/></table:table-cell>\
        </table:table-row></table:table></office:body>";
    let mut ods = zip::ZipWriter::new(Cursor::new(Vec::new()));
    ods.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    ods.write_all(content.as_bytes()).unwrap();
    for bytes in [xlsx.save_to_buffer().unwrap(), ods.finish().unwrap().into_inner()] {
        let mut book = Book::from_bytes(&bytes, &Dialect::default()).unwrap();
        assert_eq!([book.is_hidden(0), book.is_hidden(1)], [true, false]);
        let cells = book.sheet_at(1).unwrap().rows.remove(0).cells;
        let shown: Vec<_> = cells.iter().map(Cell::to_string).collect();
        assert_eq!(shown, ["7%", "0.07", "#formula-never-calculated!", "5"]);
    }
}
