//! XTbML and its export as CSV.

use viager::tables::{IMPROVEMENT, ImprovementRates, MortalityRates};

use super::{assert_rates, assert_refused, assert_same, mortality, read};

const NAN: f64 = f64::NAN;

fn document(content: u32, tables: &[String]) -> String {
    format!(
        "\u{feff}<?xml version=\"1.0\"?>\n<XTbML><ContentClassification><ContentType tc=\"{content}\">\
         Kind {content}</ContentType><TableName> A &amp; B </TableName></ContentClassification>\n{}</XTbML>",
        tables.concat()
    )
}

fn table(axes: &[&str], values: &str) -> String {
    let axes: String = axes.iter().map(|axis| format!("<AxisDef id=\"{axis}\"/>")).collect();
    format!(
        "<Table><MetaData><ScalingFactor>0</ScalingFactor>{axes}</MetaData><Values>{values}</Values></Table>"
    )
}

fn axis(first: u32, values: &[&str]) -> String {
    let cells =
        values.iter().zip(first..).map(|(value, key)| format!("\n<Y t=\" {key} \">{value}</Y>"));
    format!("<Axis>{}</Axis>", cells.collect::<String>())
}

fn row(key: u32, first: u32, values: &[&str]) -> String {
    format!("<Axis t=\"{key}\">{}</Axis>", axis(first, values))
}

fn by_age(first: u32, values: &[&str]) -> String {
    table(&["Age"], &axis(first, values))
}

#[test]
fn an_ultimate_table_has_its_own_name() {
    let content = document(4, &[by_age(60, &[" .1", "2.5E-1", "1"])]);
    assert_rates(&content, &[], 60, &[0.1, 0.25, 1.0]);
    assert_eq!(mortality(&content, &[]).name, "A & B");
    let utf16: Vec<u8> = content.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(mortality(utf16, &[]).name, "A & B");
}

#[test]
fn select_parts_and_the_ultimate_table_are_one() {
    let part = |rows: &[String]| table(&["Age", "Duation"], &rows.concat());
    let content = document(
        4,
        &[
            part(&[row(40, 0, &["", "0.2"])]),
            part(&[row(42, 0, &["0.3", "0.4"])]),
            table(&["Age", "Duration"], &axis(42, &["0.5", "1"])),
        ],
    );
    let (select, ultimate) = (vec![NAN, 0.2, NAN, NAN, 0.3, 0.4], vec![0.5, 1.0]);
    let expected = MortalityRates::Select {
        first_issue_age: 40,
        period: 2,
        select,
        first_ultimate_age: 42,
        ultimate,
    };
    assert_same(&mortality(&content, &[]).data, &expected);
    assert_rates(&content, &[("table", "3")], 42, &[0.5, 1.0]);
}

#[test]
fn two_tables_by_age_are_a_question() {
    let content = document(78, &[by_age(60, &["0.1", "0.2"]), by_age(61, &["0.3", "1"])]);
    assert_refused(&content, &[], "--table 2");
    let (select, ultimate) = (vec![0.1, 0.2], vec![0.3, 1.0]);
    let expected = MortalityRates::Select {
        first_issue_age: 60,
        period: 1,
        select,
        first_ultimate_age: 61,
        ultimate,
    };
    assert_eq!(mortality(&content, &[("table", "1"), ("ultimate_table", "2")]).data, expected);
}

#[test]
fn the_numbers_outweigh_the_labels() {
    let rows = [
        ["", "", "1"],
        ["", "1", "0.75"],
        ["1", "0.5", "0.375"],
        ["0.5", "0.25", "0"],
        ["0", "0", "0"],
    ];
    let rows: String = rows.iter().zip(0..).map(|(values, age)| row(age, 1990, values)).collect();
    let rates = vec![NAN, NAN, 0.5, 1.0, NAN, 0.5, 0.5, 1.0, 0.25, 0.5, 1.0, 1.0];
    let expected = MortalityRates::ByBirthYear { first_age: 0, ages: 4, first_year: 1990, rates };
    assert_same(&mortality(document(3, &[table(&["Year", "Age"], &rows)]), &[]).data, &expected);
}

#[test]
fn the_content_type_says_what_the_values_are() {
    assert_rates(&document(57, &[by_age(1, &["500", "400", "100"])]), &[], 1, &[0.2, 0.75]);
    assert_refused(&document(80, &[by_age(1, &["0.1", "0.2"])]), &[], "\"Kind 80\"");
    assert_rates(&document(80, &[by_age(1, &["0.1", "0.2"])]), &[("values", "qx")], 1, &[0.1, 0.2]);
    let rows = [row(2020, 60, &["0.01", "-0.02"]), row(2021, 60, &["0.03", "0.04"])];
    let scale = document(22, &[table(&["Year", "Age"], &rows.concat())]);
    assert_refused(&scale, &[], "an improvement scale");
    let rates = vec![0.01, -0.02, 0.03, 0.04];
    let expected = ImprovementRates {
        first_age: 60,
        ages: 2,
        first_year: Some(2020),
        rates,
        called_trend: false,
    };
    assert_eq!(read(&IMPROVEMENT, &scale, &[]).unwrap().data, expected);
}

#[test]
fn damage_has_its_line() {
    let sound = document(4, &[by_age(60, &["0.1", "0.2", "1"])]);
    assert_refused(
        &sound.replace("0.2", "O.2"),
        &[],
        "line 5, column 1: expected a rate from 0 to 1",
    );
    assert_refused(&sound.replace("0.2", ""), &[], "line 5");
    assert_refused(&sound.replace(" 61 ", "60"), &[], "line 5");
    assert_refused(&sound.replace("Factor>0", "Factor>3"), &[], "a scaling factor of 0");
    assert_refused(&sound[..sound.len() - 20], &[], "not well formed");
    assert_refused("<html><body/></html>", &[], "found <html>");
}

#[test]
fn limits_are_refused() {
    assert_refused(&"<XTbML b='/>'>".repeat(100_000), &[], "levels allowed");
    assert_refused(&format!("<XTbML>{}</XTbML>", "<a/>".repeat(1_000_001)), &[], "nodes allowed");
    assert_refused("<!DOCTYPE a [<!ENTITY b 'c'>]><XTbML>&b;</XTbML>", &[], "DTD");
}

#[test]
fn the_export_reads_as_the_xml_does() {
    let content = "Table Name:,Invented,\nContent Type:,Annuitant Mortality,\n\n\
        Table # ,1,\nScaling Factor:,0,\n\"Row, Column (if applicable)->AxisName:\",Age,Duration\n\n\
        Row\\Column,1,2\n40,0.1,0.2\n41,0.3,\n\n\
        Table # ,2,\n\"Row, Column (if applicable)->AxisName:\",Age,\n\nRow\\Column,1,\n42,0.5,\n43,1,\n";
    let (select, ultimate) = (vec![0.1, 0.2, 0.3, NAN], vec![0.5, 1.0]);
    let expected = MortalityRates::Select {
        first_issue_age: 40,
        period: 2,
        select,
        first_ultimate_age: 42,
        ultimate,
    };
    assert_same(&mortality(content, &[]).data, &expected);
    assert_refused(
        &content.replace("Annuitant Mortality", "Claim Incidence"),
        &[],
        "Claim Incidence",
    );
}
