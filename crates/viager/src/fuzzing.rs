//! Entries for the fuzz targets. No bytes at all may make them panic or hang.

pub use crate::io::cells::fuzzing::{text, workbook};
use crate::tables::{self, Choice, MortalityRates};
use crate::words::{DateOrder, Notation, flat_rate, law};
use crate::{Settings, Takes, Word};

/// Any file is read as a table, or refused. What is read as mortality is probabilities.
///
/// The length picks the reader, since all nine on every input would make a run too slow.
pub fn tables(bytes: &[u8]) {
    let (name, choice) = ("table", &Choice::default());
    match bytes.len() % 12 {
        0 => drop(tables::IMPROVEMENT.read_bytes(bytes, name, choice)),
        1 => drop(tables::CURVE.read_bytes(bytes, name, choice)),
        2 => drop(tables::BY_DURATION.read_bytes(bytes, name, choice)),
        3 => drop(tables::SHIFTS.read_bytes(bytes, name, choice)),
        4 => drop(tables::EXPERIENCE.read_bytes(bytes, name, choice)),
        5 => drop(tables::CAUSES.read_bytes(bytes, name, choice)),
        6 => drop(tables::PRINTED.read_bytes(bytes, name, choice)),
        7 => drop(tables::inspect::inspect_bytes(bytes, name, choice).map(|it| it.to_string())),
        _ => {
            if let Ok(reading) = tables::MORTALITY.read_bytes(bytes, name, choice)
                && let MortalityRates::Ultimate { rates, .. } = reading.data
            {
                assert!(rates.iter().all(|rate| (0.0..=1.0).contains(rate)));
            }
        }
    }
}

/// Any text is read as a basis file, and each line as each kind of value, or refused. No file is
/// opened.
pub fn words(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    crate::basis::BasisFile::parse(&text, "basis.toml".as_ref()).ok();
    for line in text.lines().take(8) {
        let notation = Notation {
            date_order: line.contains('/').then_some(DateOrder::DayFirst),
            ..Notation::default()
        };
        for word in [
            Word::Term,
            Word::Frequency,
            Word::Growth,
            Word::Reversion,
            Word::PaidUp,
            Word::BirthDate,
        ] {
            let value = notation.value(word, line).unwrap_or(0.0);
            assert!(value.is_finite() || (value == f64::INFINITY && word.takes() == Takes::Number));
        }
        notation.list(Word::Amounts, line, false).ok();
        Notation::rounding(Word::RoundLx, line).ok();
        let _ = (law(line), flat_rate(line, notation));
        for name in ["map", "shock", "given", "valuation"] {
            Settings::default().set(name, line).ok();
        }
    }
}
