use std::io::{Cursor, Write};

use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};
use zip::write::SimpleFileOptions;

use crate::io::cells::tests::seeded;
use crate::io::cells::{Book, Cell, Dialect, Kind, Sheet, SheetRow, fuzzing, limits};
use crate::problem::Outcome;

fn first_sheet(bytes: &[u8]) -> Outcome<Sheet> {
    Book::from_bytes(bytes, &Dialect::default())?.sheet_at(0)
}

fn zip(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

/// An ods file whose second sheet has these rows. `<r` is a row, `<c` a cell, `n=` a number.
fn ods(rows: &str) -> Vec<u8> {
    let words = [
        ("<r", "<table:table-row"),
        ("</r", "</table:table-row"),
        ("<c", "<table:table-cell"),
        ("</c", "</table:table-cell"),
        (" n=", " office:value-type='float' office:value="),
        (" down=", " table:number-rows-repeated="),
        (" across=", " table:number-columns-repeated="),
    ];
    let rows = words.iter().fold(rows.to_owned(), |rows, (short, long)| rows.replace(short, long));
    let content = format!(
        "<office:body><table:table table:name='Notes'/>\
         <table:table table:name='A &amp; B'>{rows}</table:table></office:body>"
    );
    zip("content.xml", content.as_bytes())
}

fn ods_sheet(rows: &str) -> Outcome<Sheet> {
    let mut book = Book::from_bytes(&ods(rows), &Dialect::default())?;
    book.sheet_at(book.sheet_index("a & b")?)
}

/// An xls file with the number 1.5 at each of these rows and columns.
fn xls(places: &[(u16, u16)]) -> Vec<u8> {
    let record = |kind: u16, data: &[u8]| {
        [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
    };
    let begin = |kind| record(0x809, &[0, 6, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let (end, sheet_at_37) = (record(0xA, &[]), record(0x85, &[37, 0, 0, 0, 0, 0, 1, 0, b'S']));
    let mut stream = [begin(5), sheet_at_37, end.clone(), begin(16)].concat();
    for (row, column) in places {
        let place = [row.to_le_bytes(), column.to_le_bytes(), [0, 0]].concat();
        stream.extend(record(0x203, &[&place[..], &1.5_f64.to_le_bytes()].concat()));
    }
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&[stream, end].concat()).unwrap();
    file.into_inner().into_inner()
}

/// An xlsx file with the number 1.5 at each of these rows and columns.
pub(crate) fn xlsx(places: &[(u32, u16)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for &(row, column) in places {
        sheet.write(row, column, 1.5).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

/// The workbook as a script would write it, with formulas that have no result yet.
fn without_results(workbook: &mut Workbook) -> Vec<u8> {
    let mut from = zip::ZipArchive::new(Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
    let mut to = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..from.len() {
        let part = from.by_index(index).unwrap();
        to.start_file(part.name().unwrap(), SimpleFileOptions::default()).unwrap();
        let xml = std::io::read_to_string(part).unwrap();
        to.write_all(xml.replace("</f><v>0</v>", "</f><v/>").as_bytes()).unwrap();
    }
    to.finish().unwrap().into_inner()
}

#[test]
fn xlsx_cells_keep_their_kinds() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("2020").unwrap();
    let (day, dated) =
        (ExcelDateTime::from_ymd(2024, 2, 29).unwrap(), Format::new().set_num_format_index(14));
    sheet.merge_range(0, 1, 0, 2, " Men ", &Format::new()).unwrap();
    sheet.write(2, 0, 0.1).unwrap().write(2, 1, true).unwrap();
    sheet.write_with_format(2, 2, &day, &dated).unwrap();
    sheet.write(2, 3, Formula::new("=A3")).unwrap();
    sheet.write(2, 4, Formula::new("=1/0").set_result("#DIV/0!")).unwrap();
    let mut book = Book::from_bytes(&without_results(&mut workbook), &Dialect::default()).unwrap();
    assert_eq!(book.description(), "xlsx, 1 sheet");
    let sheet = book.sheet_at(book.sheet_index("2020").unwrap()).unwrap();
    assert_eq!(sheet.rows[0].cells, [Cell::Empty, Cell::Text("Men".into())]);
    let values = [Cell::Number(0.1), Cell::Boolean(true), Cell::Date("2024-02-29".into())];
    let errors = [super::contents::UNCALCULATED, "#DIV/0!"].map(|text| Cell::Error(text.into()));
    assert_eq!((sheet.rows[1].line, &sheet.rows[1].cells), (3, &[&values[..], &errors].concat()));
    assert_eq!(book.sheet_index("1"), Ok(0));
    assert_eq!(book.sheet_index("2021").unwrap_err().message(), "there is no sheet \"2021\"");
}

#[test]
fn ods_repeats_are_laid_out_only_when_filled() {
    let sheet = ods_sheet(
        "<r><c table:number-columns-spanned='2'><office:annotation><text:p>no</text:p>\
         </office:annotation><text:p>a<text:s text:c='2'/>&lt;</text:p><text:p>b</text:p></c>\
         <table:covered-table-cell/>\
         <c office:value-type='date' office:date-value='2024-02-29T00:00:00'/></r>\
         <r down='2'><c across='16384'/></r>\
         <r down='2'><c/><c n='0.5' across='2'><text:p>50%</text:p></c><c across='16381'/></r>\
         <r down='1048571'><c across='16384'/></r>",
    )
    .unwrap();
    let first = [Cell::Text("a  <\nb".into()), Cell::Empty, Cell::Date("2024-02-29".into())];
    assert_eq!(sheet.rows[0].cells, first);
    assert_eq!(sheet.rows.iter().map(|row| row.line).collect::<Vec<_>>(), [1, 4, 5]);
    assert_eq!(sheet.rows[2].cells, [Cell::Empty, Cell::Number(0.5), Cell::Number(0.5)]);
}

#[test]
fn a_cell_merged_downwards_is_streamed_in_each_of_its_rows() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.merge_range(0, 1, 1, 1, "3%", &Format::new()).unwrap();
    sheet.write_column(0, 0, [1, 2, 3]).unwrap();
    let ods = ods("<r><c n='1'/><c table:number-rows-spanned='2'><text:p>3%</text:p></c></r>\
         <r><c n='2'/><table:covered-table-cell/></r><r><c n='3'/></r>");
    for (bytes, index) in [(workbook.save_to_buffer().unwrap(), 0), (ods, 1)] {
        let kind = Kind::of(&bytes).unwrap();
        let mut book = super::Workbook::open(kind, Box::new(Cursor::new(bytes))).unwrap();
        let mut rates = Vec::new();
        let mut visit = |row: SheetRow| {
            rates.push(row.cell(1).to_string());
            Ok(())
        };
        book.visit_rows(index, super::SheetExtent::Streamed, &mut visit).unwrap();
        assert_eq!(rates, ["3%", "3%", ""]);
    }
}

#[test]
fn cells_keep_their_places() {
    for bytes in [xls(&[(2, 1), (999, 3)]), xlsx(&[(2, 1), (999, 3)])] {
        let rows = first_sheet(&bytes).unwrap().rows;
        let places: Vec<_> = rows.iter().map(|row| (row.line, row.cells.len())).collect();
        assert_eq!((&places[..], rows[1].cell(3)), (&[(3, 2), (1000, 4)][..], &Cell::Number(1.5)));
    }
}

#[test]
fn cells_a_whole_sheet_apart_are_refused() {
    let sheets = [
        first_sheet(&xlsx(&[(0, 0), (1_048_575, 16_383)])),
        first_sheet(&xlsx(&[(0, 0), (1_048_575, 25)])),
        first_sheet(&xls(&[(0, 0), (65_535, 255)])),
        ods_sheet("<r><c n='1'/></r><r down='1048574'/><r><c across='25'/><c n='1'/></r>"),
        ods_sheet("<r><c n='1'/></r><r down='18446744073709551615'/><r><c n='1'/></r>"),
    ];
    for sheet in sheets {
        assert_eq!(sheet.unwrap_err().message(), limits::too_many_cells().message());
    }
    let wide = ods_sheet("<r><c n='1' across='9999999999'/></r>").unwrap_err();
    assert_eq!(wide.message(), limits::too_wide().message());
}

#[test]
fn repeats_cannot_make_a_tiny_file_huge() {
    let long = format!("<r down='9999'><c><text:p>{}</text:p></c></r>", "x".repeat(9999));
    for rows in [
        "<r down='1048576'><c n='1' across='16384'/></r>",
        "<r down='2000000'><c n='1'/></r>",
        &long,
    ] {
        assert!(ods_sheet(rows).unwrap_err().message().contains("unpack"));
    }
}

#[test]
fn an_archive_is_held_to_its_size() {
    let declaring = |size: u32| {
        let mut bytes = zip("content.xml", &[b' '; 1000]);
        let entry = bytes.windows(4).rposition(|four| four == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        first_sheet(&bytes).unwrap_err().message().to_owned()
    };
    assert!(declaring(3 << 30).ends_with("larger than the limit of 2048 MiB"));
    assert!(declaring(33 << 20).ends_with("the limit of 200 times its size"));
    assert!(declaring(999).contains("larger than"), "{}", declaring(999));
    let plain = first_sheet(&zip("policies.csv", b"id")).unwrap_err();
    assert_eq!(plain.message(), "the file is a zip archive, not a workbook");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn damage_is_never_a_panic(at: prop::sample::Index, byte: u8) {
        for mut bytes in [xls(&[(1, 1)]), xlsx(&[(1, 1)]), ods("<r><c n='1'/></r>")] {
            let at = at.index(bytes.len());
            fuzzing::workbook(&bytes[..at]);
            bytes[at] = byte;
            fuzzing::workbook(&bytes);
        }
    }
}
