//! What must hold for any bytes at all. The fuzz targets and the property tests call these.

use super::text::{Records, TextReader};
use super::{Book, Decimal, Dialect, Separator, number};
use crate::problem::Outcome;

/// Text reads the same in small blocks as in one, and numbers agree with the standard library.
///
/// The first byte picks the separator and the size of the blocks.
pub fn text(data: &[u8]) {
    let Some((&choice, bytes)) = data.split_first() else { return };
    if let Ok(mut book) = Book::from_bytes(bytes, &Dialect::default()) {
        book.sheet_at(0).ok();
    }
    let separators = [Separator::COMMA, Separator::SEMICOLON, Separator::TAB, Separator::SPACE];
    let separator = Some(separators[usize::from(choice % 4)]);
    // What the detector sees, and so may guess, depends on the blocks.
    let encoding = ["utf-8", "windows-1252", "utf-16le"][bytes.len() % 3].parse().ok();
    let dialect = Dialect { separator, encoding, ..Dialect::default() };
    let whole = records(bytes, &dialect, None);
    assert_eq!(records(bytes, &dialect, Some(usize::from(choice / 4) + 8)), whole);
    whole.0.iter().flat_map(|(_, cells)| cells).for_each(|cell| check_number(cell));
}

/// Any workbook is read or refused.
pub fn workbook(data: &[u8]) {
    let Ok(mut book) = Book::from_bytes(data, &Dialect::default()) else { return };
    for index in 0..book.sheet_names().len() {
        let rows = book.sheet_at(index).map(|sheet| sheet.rows).unwrap_or_default();
        assert!(rows.is_sorted_by(|above, below| above.line < below.line));
    }
}

fn check_number(cell: &str) {
    if let Ok(expected) = cell.parse::<f64>() {
        let read = number(cell, Decimal::Point);
        let is_extreme = cell.len() > 11;
        assert!(read == Some(expected) || read.is_none() && (is_extreme || !expected.is_finite()));
        assert_eq!(number(&cell.replace('.', ","), Decimal::Comma), read);
    }
}

/// Each record's line and cells, and how the reading ended.
type Transcript = (Vec<(u64, Vec<String>)>, Outcome<()>);

/// Reads in blocks of `size` bytes, or else in one.
pub(crate) fn records(bytes: &[u8], dialect: &Dialect, size: Option<usize>) -> Transcript {
    let mut rows = Vec::new();
    let mut read = || {
        let mut reader = TextReader::open(bytes, dialect, &|_| false)?;
        if let Some(size) = size {
            reader = reader.restarted(bytes, dialect, size);
        }
        let mut records = Records::default();
        while reader.next(&mut records)? {
            let outcome = reader.layout().split_records(&mut records);
            rows.extend(
                records.iter().map(|row| (row.line, row.cells().map(Into::into).collect())),
            );
            outcome?;
        }
        Ok(())
    };
    let outcome = read();
    (rows, outcome)
}
