use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tempfile::{NamedTempFile, tempdir};
use viager::io::cells::{Book, Cell, Decimal, Dialect, Separator};
use viager::io::stream::{Input, Source};

use super::Value::{Absent, Number, Text};
use super::*;
use crate::Outcome;

const ROWS: [[Value; 2]; 4] = [
    [Text("=1+1"), Number(0.1 + 0.2)],
    [Text("007"), Number(-0.0)],
    [Text("a,\"b\"\n"), Absent],
    [Number(4.0), Number(-1250.5)],
];

fn columns() -> [OutputColumn; 2] {
    [OutputColumn::text("id"), OutputColumn::number("amount")]
}

fn save(path: &Path) -> Outcome<()> {
    write_table(&Output::from_path(path), &columns(), &Style::default(), ROWS)
}

fn bytes(name: &str, style: &Style, rows: &[[Value; 2]]) -> Outcome<Vec<u8>> {
    let folder = tempdir().unwrap();
    let path = folder.path().join(name);
    write_table(&Output::from_path(&path), &columns(), style, rows.iter().copied())?;
    Ok(fs::read(path).unwrap())
}

fn text(name: &str, style: &Style) -> String {
    String::from_utf8(bytes(name, style, &ROWS).unwrap()).unwrap()
}

#[test]
fn csv_has_one_dialect_unless_asked() {
    assert_eq!(
        text("out", &Style::default()),
        "id,amount\n\"'=1+1\",0.30000000000000004\n007,0\n\"a,\"\"b\"\"\n\",\n4,-1250.5\n"
    );
    assert_eq!(bytes("out.TSV", &Style::default(), &[]).unwrap(), b"id\tamount\n");
    let comma = Style { decimal: Some(Decimal::Comma), ..Style::default() };
    assert!(text("out.csv", &comma).ends_with("\n4;-1250,5\n"));
    let both = Style { separator: Some(Separator::COMMA), ..comma };
    assert!(text("out.csv", &both).ends_with("\n4,\"-1250,5\"\n"));
    assert!(bytes("out.xlsx", &both, &[]).is_err());
    assert!(bytes("out.ods", &Style::default(), &[]).is_err());
}

#[test]
fn csv_disarms_formulas_and_leaves_numbers() {
    let style = Style::default();
    let rows = [" =A1", "@x", "-1+1", "-1.5"].map(|id| [Text(id), Number(-1.0)]);
    let expected = b"id,amount\n\"' =A1\",-1\n\"'@x\",-1\n\"'-1+1\",-1\n-1.5,-1\n";
    assert_eq!(bytes("out.csv", &style, &rows).unwrap(), expected);
}

#[test]
fn json_lines() {
    let expected = r#"{"id":"=1+1","amount":0.30000000000000004}
{"id":"007","amount":0}
{"id":"a,\"b\"\n","amount":null}
{"id":"4","amount":-1250.5}
"#;
    assert_eq!(text("out.jsonl", &Style::default()), expected);
    let control = bytes("out.jsonl", &Style::default(), &[[Text("\\\u{1b}é"), Absent]]).unwrap();
    assert!(control.starts_with(r#"{"id":"\\\u001bé","#.as_bytes()));
}

#[test]
fn a_table_lines_up_and_shows_control_characters() {
    let style = Style { format: Some(Format::Table), ..Style::default() };
    let rows = [[Text("槐"), Number(1250.5)], [Text("\u{1b}["), Number(2.25)], [Text("x"), Absent]];
    let expected = "id        amount\n槐       1250.5\n\\u{1b}[     2.25\nx\n";
    assert_eq!(String::from_utf8(bytes("out", &style, &rows).unwrap()).unwrap(), expected);
    let long = bytes("out", &style, &[[Text("x"), Number(1.0)]; 1500]).unwrap();
    assert_eq!(long, format!("id  amount\n{}", "x        1\n".repeat(1500)).as_bytes());
}

#[test]
fn text_stays_text_in_xlsx() {
    let file = bytes("out.xlsx", &Style::default(), &ROWS).unwrap();
    let rows = Book::from_bytes(&file, &Dialect::default()).unwrap().sheet_at(0).unwrap().rows;
    assert_eq!(rows[1].cells, [Cell::Text("=1+1".into()), Cell::Number(0.1 + 0.2)]);
    assert_eq!([rows[2].cell(0).text(), rows[4].cell(0).text()], [Some("007"), Some("4")]);
}

#[test]
fn xlsx_has_limits() {
    let write = |rows: &[[Value; 2]]| bytes("out.xlsx", &Style::default(), rows).map(drop);
    assert_eq!(write(&[[Text(&"é".repeat(32_767)), Absent]]), Ok(()));
    let long = write(&[[Text(&"é".repeat(32_768)), Absent]]).unwrap_err();
    assert_eq!(long.message(), "a cell of a sheet holds at most 32767 characters");
    let tall = write(&vec![[Absent; 2]; 1_048_576]).unwrap_err();
    assert_eq!(tall.message(), "a sheet holds at most 1048575 rows below its header");
}

#[cfg(feature = "parquet")]
#[test]
fn parquet_reads_back_across_row_groups() {
    let id = "x".repeat(3 << 18);
    let file =
        bytes("out.parquet", &Style::default(), &[&[[Text(&id), Absent]; 12][..], &ROWS].concat());
    let last = [["=1+1", "0.30000000000000004"], ["007", "0"], ["a,\"b\"\n", ""], ["4", "-1250.5"]];
    assert_eq!(read_back(&file.unwrap())[12..], last);
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("out.csv");
    fs::write(&path, "old").unwrap();
    let bad_rows =
        [&[Text("a"), Number(f64::NAN)][..], &[Absent, Text("a")], &[Absent], &[Absent; 3]];
    for bad in bad_rows {
        let mut writer =
            Writer::create(&Output::from_path(&path), &columns(), &Style::default()).unwrap();
        let mut encoder = writer.encoder();
        encoder.row(ROWS[0]);
        writer.append(encoder.take()).unwrap();
        encoder.row(bad.iter().copied());
        assert!(writer.append(encoder.take()).is_err() && writer.finish().is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn an_output_is_never_an_input_or_another_output() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::write(at("in"), "").unwrap();
    fs::write(at("other"), "").unwrap();
    fs::hard_link(at("in"), at("linked")).unwrap();
    fs::create_dir(at("sub")).unwrap();
    let is_apart =
        |name| Output::from_path(at(name)).check_apart_from([Input::from_path(at("in"))]).is_ok();
    assert_eq!(["linked", "sub/../in", "other", "new"].map(is_apart), [false, false, true, true]);
    let is_apart = |name| {
        Output::from_path(at("new")).check_apart_from_output(&Output::from_path(at(name))).is_ok()
    };
    assert_eq!(["sub/../new", "newer"].map(is_apart), [false, true]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_permissions_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    let mode = |name| fs::metadata(at(name)).unwrap().permissions().mode() & 0o777;
    fs::write(at("usual"), "").unwrap();
    symlink("target", at("link")).unwrap();
    save(&at("link")).unwrap();
    assert_eq!(mode("target"), mode("usual"));
    fs::set_permissions(at("target"), fs::Permissions::from_mode(0o640)).unwrap();
    save(&at("link")).unwrap();
    assert!(at("link").is_symlink());
    assert_eq!((mode("target"), fs::read_dir(&folder).unwrap().count()), (0o640, 3));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_keeps_its_kind_in_every_format() {
    for name in Format::NAMES.iter().filter(|&&name| name != "parquet" || cfg!(feature = "parquet"))
    {
        let style = Style { format: name.parse().ok(), ..Style::default() };
        let full = write_table(&Output::from_path("/dev/full"), &columns(), &style, ROWS);
        assert_eq!(full.unwrap_err().io_kind(), Some(std::io::ErrorKind::StorageFull), "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_recognisable() {
    use std::os::fd::AsRawFd;
    let (reader, pipe) = std::io::pipe().unwrap();
    let output = Output::from_path(format!("/dev/fd/{}", pipe.as_raw_fd()));
    let writer = Writer::create(&output, &columns(), &Style::default()).unwrap();
    drop(reader);
    assert_eq!(writer.finish().unwrap_err().io_kind(), Some(std::io::ErrorKind::BrokenPipe));
}

/// The cells of each row of a file of results, as the readers of policies see them.
fn read_back(bytes: &[u8]) -> Vec<[String; 2]> {
    let (file, mut all) = (NamedTempFile::new().unwrap(), Vec::new());
    fs::write(&file, bytes).unwrap();
    let source =
        Source::open(&Input::from_path(file.path()), &Dialect::default(), |name| name == "id");
    let run = source.unwrap().run(
        1,
        || (),
        |(), block| {
            Vec::from_iter(block.rows().map(|row| [0, 1].map(|at| row.cell(at).to_owned())))
        },
        |rows, _| {
            all.extend(rows);
            Ok(std::ops::ControlFlow::Continue(()))
        },
    );
    run.map(|()| all).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn csv_reads_back_exactly(id in "[aé ,;\"\r\n=]{0,12}", amount in prop::num::f64::NORMAL) {
        let verbatim = Style { spreadsheet_safe: false, ..Style::default() };
        let file = bytes("out.csv", &verbatim, &[[Text(&id), Number(amount)]]).unwrap();
        let [read_id, read_amount] = &read_back(&file)[0];
        prop_assert_eq!((read_id, read_amount.parse()), (&id, Ok(amount)));
    }
}
