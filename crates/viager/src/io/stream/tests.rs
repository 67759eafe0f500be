use std::fmt::Write;
use std::ops::ControlFlow;
use std::sync::Mutex;

use rust_xlsxwriter::Workbook;
use tempfile::NamedTempFile;

use super::input::Bytes;
use super::source::open_feed;
use super::*;
use crate::io::cells::workbook::tests::xlsx;
use crate::io::cells::{Decimal, Dialect, Kind};
use crate::problem::{Outcome, Problem};

fn is_known(name: &str) -> bool {
    ["id", "age", "amount"].contains(&name)
}

fn open_as(bytes: impl AsRef<[u8]>, dialect: &Dialect) -> Outcome<Source> {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Source::open(&Input::from_path(file.path()), dialect, is_known)
}

pub(crate) fn open(bytes: impl AsRef<[u8]>) -> Outcome<Source> {
    open_as(bytes, &Dialect::default())
}

/// Each row as `number@line:cell¦cell` or as its fault, and how the run ended.
pub(crate) fn rows(source: Source, threads: usize) -> (Vec<String>, Outcome<()>) {
    let show = |row: Row| match row.check() {
        Ok(()) => {
            format!("{}@{}:{}", row.number(), row.line(), Vec::from_iter(row.cells()).join("¦"))
        }
        Err(fault) => format!("{}: {}", fault.place(), fault.message()),
    };
    let mut all = Vec::new();
    let work = |(): &mut (), block: Block| Vec::from_iter(block.rows().map(show));
    let outcome = source.run(
        threads,
        || (),
        work,
        |rows, progress| {
            all.extend(rows);
            assert_eq!(progress.rows, all.len() as u64);
            Ok(ControlFlow::Continue(()))
        },
    );
    (all, outcome)
}

const LONG: u64 = 30_000;

/// A header and enough plain rows for several blocks.
fn long(separator: char) -> String {
    (1..=LONG).fold(format!("id{separator}amount\n"), |mut text, id| {
        writeln!(text, "{id:020}{separator}1000").unwrap();
        text
    })
}

#[test]
fn the_header_is_found_below_titles() {
    let source = open("Extract, 2024\nage;as at 1 May\n\n id ;;age;\n007;x;40;\n").unwrap();
    assert_eq!(
        (source.header(), source.header_line()),
        (&["id", "", "age"].map(String::from)[..], 4)
    );
    assert_eq!(source.description(), "text, UTF-8, semicolons");
    assert_eq!(rows(source, 1).0, ["1@5:007¦x¦40¦"]);
    assert_eq!(open("Title\na,b\n1,2\n").unwrap().header(), ["a", "b"]);
    assert!(open("\n \n").err().unwrap().message().starts_with("the file is empty"));
}

#[test]
fn an_uneven_row_is_reported_and_not_dropped() {
    let expected = [
        "line 2: the row has 1 cell, but the header has 2",
        "line 4: the row has 3 cells, but the header has 2",
        "3@5:c¦1¦¦",
    ];
    assert_eq!(rows(open("id,age\na\n,\nb,1,5\nc,1,,\n").unwrap(), 1).0, expected);
}

#[test]
fn rows_keep_their_order_and_lines_on_any_number_of_threads() {
    let (mut text, mut expected) = (String::from("id,amount\r\n"), Vec::new());
    for number in 1..=LONG {
        write!(text, "\"é,\r\n\"\"{number}\"\"\",{number}\r\n\r\n").unwrap();
        expected.push(format!("{number}@{}:é,\r\n\"{number}\"¦{number}", 3 * number - 1));
    }
    text.push_str("\"open,1\r\n");
    for threads in [1, 2, 7] {
        let (all, outcome) = rows(open(&text).unwrap(), threads);
        assert!(all == expected, "{threads} threads");
        assert_eq!(outcome.unwrap_err().place().line, Some(3 * LONG + 2));
    }
}

#[test]
fn one_thread_is_the_callers_own() {
    let (seen, mut last) = (Mutex::new(Vec::new()), None);
    let new_worker = || seen.lock().unwrap().push(std::thread::current().id());
    let source = open(long(',')).unwrap();
    let sink = |(), progress| {
        last = Some(progress);
        Ok(ControlFlow::Continue(()))
    };
    source.run(1, new_worker, |(), _| (), sink).unwrap();
    assert_eq!(*seen.lock().unwrap(), [std::thread::current().id()]);
    let size = long(',').len() as u64;
    assert_eq!(last, Some(Progress { rows: LONG, done: size, total: Some(size) }));
}

#[test]
fn the_sink_can_stop_the_run() {
    for answer in [Ok(ControlFlow::Break(())), Err(Problem::new("full"))] {
        let mut calls = 0;
        let sink = |(), _| {
            calls += 1;
            answer.clone()
        };
        let outcome = open(long(',')).unwrap().run(3, || (), |(), _| (), sink);
        assert_eq!((calls, outcome), (1, answer.map(drop)));
    }
}

#[test]
#[should_panic = "in a worker"]
fn a_panic_does_not_leave_other_threads_waiting() {
    let work = |(): &mut (), _: Block| panic!("in a worker");
    open(long(',')).unwrap().run(3, || (), work, |(), _| Ok(ControlFlow::Continue(()))).unwrap();
}

#[test]
fn a_late_byte_decides_the_encoding_or_is_refused() {
    let last = |start: &str, end: &[u8]| {
        let (all, outcome) =
            rows(open([start.as_bytes(), long(',').as_bytes(), end].concat()).unwrap(), 2);
        outcome.map(|()| all.last().unwrap().split_once(':').unwrap().1.to_owned())
    };
    assert_eq!(last("", b"Zo\xE9,1").as_deref(), Ok("Zoé¦1"));
    assert_eq!(last("", "Zoé,1".as_bytes()).as_deref(), Ok("Zoé¦1"));
    let mixed = last("Société\n", b"Zo\xE9,1").unwrap_err();
    assert_eq!(
        (mixed.message(), mixed.place().line),
        ("the text is not valid UTF-8", Some(LONG + 3))
    );
}

#[test]
fn a_late_decimal_mark_is_never_misread() {
    let read = |text: &str| {
        let numbers = open(text).unwrap().numbers([1]);
        ["1.5", "1,5", "1.234", "1,234"].map(|cell| numbers.read(cell).ok())
    };
    assert_eq!(read(&(long(';') + "x;1,5")), [Some(1.5), Some(1.5), None, None]);
    assert_eq!(read(&long(',')), [Some(1.5), None, None, None]);
    assert_eq!(read("id;amount\n1.5;2,5"), [None, Some(1.5), Some(1234.0), Some(1.234)]);
    assert_eq!(read("id;amount\n1,5;2.5"), [Some(1.5), None, Some(1.234), Some(1234.0)]);
    let told = Dialect { decimal: Some(Decimal::Comma), ..Dialect::default() };
    assert_eq!(open_as(long(','), &told).unwrap().numbers([1]).read("1,234"), Ok(1.234));
}

fn policies_workbook(sheets: &[&str]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Notes").unwrap();
    for &name in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_row(1, 0, ["id", "amount", "age"]).unwrap();
        sheet.write(2, 0, " a\n\"b").unwrap().write(2, 1, 1.234).unwrap().write(2, 2, 40).unwrap();
        sheet.write_row(4, 0, ["007", "2,5"]).unwrap().write_row(5, 2, [1, 2]).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_sheet_reads_like_text() {
    let source = open(policies_workbook(&["Life"])).unwrap();
    assert_eq!(source.description(), "xlsx, sheet \"Life\"");
    let numbers = source.numbers([1]);
    assert_eq!(
        ["1.2340", "2,5", "1.234"].map(|cell| numbers.read(cell).unwrap()),
        [1.234, 2.5, 1234.0]
    );
    let stray = "line 6: the row has 4 cells, but the header has 3";
    assert_eq!(rows(source, 2).0, ["1@3: a\n\"b¦1.2340¦40", "2@5:007¦2,5", stray]);
}

#[test]
fn two_sheets_of_rows_are_a_question() {
    let bytes = policies_workbook(&["Men", "Women"]);
    assert_eq!(open(&bytes).err().unwrap().help(), Some("--sheet \"Men\"\n--sheet \"Women\""));
    let dialect = Dialect { sheet: Some("women".into()), ..Dialect::default() };
    assert_eq!(open_as(&bytes, &dialect).unwrap().description(), "xlsx, sheet \"Women\"");
}

#[test]
fn a_further_sheet_is_a_question_only_if_it_could_hold_rows() {
    let with = |rows: &[[&str; 3]], is_hidden: bool| {
        let mut workbook = Workbook::new();
        let first = workbook.add_worksheet();
        first.write_row_matrix(0, 0, [["id", "age", "amount"], ["A", "40", "1000"]]).unwrap();
        let second = workbook.add_worksheet().set_hidden(is_hidden);
        second.write_row_matrix(0, 0, rows.iter().copied()).unwrap();
        open(workbook.save_to_buffer().unwrap()).map(drop)
    };
    assert!(with(&[["B", "50", "2000"]], false).is_err());
    assert!(with(&[["nr", "Eintr", "VS"], ["B", "50", "2000"]], false).is_err());
    assert!(with(&[["B", "50", "2000"]], true).unwrap_err().help().unwrap().ends_with("(hidden)"));
    assert_eq!(with(&[["age", "qx", ""], ["40", "0.001", ""]], false), Ok(()));
    assert_eq!(with(&[["Run", "17", ""], ["By", "the actuary", ""]], true), Ok(()));
}

#[test]
fn a_nearly_empty_sheet_is_refused() {
    let refusal = open(xlsx(&[(0, 0), (1_048_575, 25)])).err().unwrap();
    assert!(refusal.message().starts_with("the sheet spans more than the limit"));
}

#[test]
fn a_workbook_can_come_through_a_pipe() {
    let (kind, bytes) = Bytes::piped(std::io::Cursor::new(policies_workbook(&["Life"]))).unwrap();
    assert_eq!(kind, Kind::Zip);
    let feed = open_feed((kind, bytes), &Dialect::default(), &is_known).unwrap();
    assert_eq!(feed.sheet.as_deref(), Some("Life"));
}
