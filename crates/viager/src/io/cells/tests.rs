use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::Decimal::{Comma, Point};
use super::*;

/// Property tests that try the same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let cases = [
        ("12", Point, 12.0),
        (" +.5\u{a0}", Point, 0.5),
        ("5.", Point, 5.0),
        ("−0,25", Comma, -0.25),
        ("1,234,567.89", Point, 1_234_567.89),
        ("1.234.567,89", Comma, 1_234_567.89),
        ("1\u{202f}234,5", Comma, 1234.5),
        ("1'234.5", Point, 1234.5),
        ("100 000", Point, 1e5),
        ("1e+07", Point, 1e7),
        ("1,234E−03", Comma, 0.001234),
        ("3%", Point, 0.03),
        ("1,1 %", Comma, 0.011),
        ("0.7‰", Point, 0.0007),
        ("9007199254740993", Point, 9_007_199_254_740_992.0),
    ];
    for (text, decimal, expected) in cases {
        assert_eq!(number(text, decimal), Some(expected), "{text}");
    }
}

#[test]
fn what_is_no_number_is_refused() {
    let cases = "|.|-|%|e5|.e5|1e|nan|inf|infinity|1e999|--1|1-|0x10|1_000|１２|12,34|1,2345|0,123\
                 |1234,567|,123|1,234 567|1.2.3|1 2|1,234e5|1.5,000|5%%|1e-99999999999";
    for text in cases.split('|') {
        assert_eq!(number(text, Point), None, "{text}");
    }
}

#[test]
fn the_decimal_mark_is_proven_or_left_open() {
    let proven = |cells: &str| DecimalEvidence::from_iter(cells.split('|')).proven();
    let cases = ["12|31.01.2024|1,234", "1,234|0,123", "1,234|1,234,567", "0,1|0,2|1.5"];
    assert_eq!(cases.map(proven), [None, Some(Comma), Some(Point), None]);
}

#[test]
fn encodings_are_told_apart() {
    let text = "âge;qx\n65;0,1 €\n";
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let files = [
        text.into(),
        format!("\u{feff}{text}").into(),
        b"\xE2ge;qx\n65;0,1 \x80\n".into(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
    ];
    for bytes in files {
        assert_eq!(decode(&bytes, None).as_deref(), Ok(text));
    }
    let unmarked = decode(&wide("", u16::to_be_bytes), None).unwrap_err();
    assert!(unmarked.to_string().contains("--encoding utf-16le or utf-16be"));
    let broken = decode(b"\xEF\xBB\xBFa\r\nb\xFF", None).unwrap_err();
    assert_eq!((broken.message(), broken.place().line), ("the text is not valid UTF-8", Some(2)));
}

#[test]
fn every_guess_has_an_override() {
    let mut dialect = Dialect::default();
    for (&(word, _), text) in Dialect::WORDS.iter().zip(["Latin-1", "~", "comma", "2"]) {
        dialect.set(word, text).unwrap();
    }
    assert_eq!((dialect.decimal, dialect.sheet.as_deref()), (Some(Comma), Some("2")));
    let mut book = Book::from_bytes("é~1,2\n".as_bytes(), &dialect).unwrap();
    assert_eq!(book.description(), "text, windows-1252, '~'");
    assert_eq!(book.sheet_at(0).unwrap().rows[0].cell(0).text(), Some("Ã©"));
    for (word, text) in [("encoding", "ebcdic"), ("separator", "\""), ("decimal", ";"), ("x", "")] {
        assert!(dialect.set(word, text).is_err(), "{word}");
    }
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES as u64).unwrap();
    assert_eq!(read_file(&file).unwrap().len(), limits::FILE_BYTES);
    file.as_file().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
    let refusal = read_file(&file).unwrap_err();
    assert_eq!(refusal.message(), "the file is larger than the limit of 64 MiB");
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn decimals_are_rounded_once(whole in "[0-9]{0,10}", fraction in "[0-9]{1,10}") {
        let expected = |exponent| format!("{whole}.{fraction}e{exponent}").parse().ok();
        prop_assert_eq!(number(&format!("{whole}.{fraction}"), Point), expected(0));
        prop_assert_eq!(number(&format!("{whole},{fraction}%"), Comma), expected(-2));
    }
}
