//! From a cell to the value of its column's word.

use super::{Header, WordColumn};
use crate::io::stream::{CellParser, Parsed, Row, in_whole_units};
use crate::problem::{Outcome, Problem};
use crate::words::{LEAST_DOUBTFUL_RATE, largest};
use crate::{Name, Takes};

impl WordColumn {
    /// It reads the usual cells as [`Header::value`] would.
    pub(crate) fn parser(&self) -> CellParser {
        let word = self.key.word;
        let code =
            |name: &Name| Some(name.value as i32).filter(|&code| f64::from(code) == name.value);
        match (self.unit, word.takes()) {
            (Some(unit), _) => CellParser::InUnit(unit),
            (_, Takes::Number) => CellParser::Number,
            (_, Takes::Name) => CellParser::of_names(
                word.names().iter().filter_map(|name| Some((name.text, code(name)?))),
            ),
            (_, Takes::Date) => CellParser::Date,
            (_, Takes::Rate) => CellParser::Below(LEAST_DOUBTFUL_RATE),
            (_, Takes::Share) => CellParser::Below(f64::INFINITY),
            _ => CellParser::Never,
        }
    }
}

impl Header {
    /// Reads a row's cell from its text. One that is refused stays unread.
    #[inline(always)]
    pub(crate) fn parse(&self, column: &WordColumn, row: &Row) -> Parsed {
        match row.value(column.index) {
            "" => Parsed::Empty,
            cell => Parsed::of(self.value(column, cell).ok()),
        }
    }

    /// The number in a cell that is not empty.
    #[inline(always)]
    pub(crate) fn value(&self, column: &WordColumn, cell: &str) -> Outcome<f64> {
        let word = column.key.word;
        match column.unit {
            // The sign and the unit say the same thing, which is done once.
            Some(100.0) if cell.ends_with('%') => self.notation.value(word, cell),
            Some(_) if cell.contains(['%', '‰']) => Err(Problem::new(format!(
                "{}: {cell} has a sign, in a column that has a unit",
                word.name()
            ))),
            Some(unit) if !cell.ends_with(char::is_alphabetic) => {
                let value = self.notation.number_up_to(cell, largest(word) * unit);
                let value = value.map_err(|problem| problem.about(word.name()))?;
                let is_unclear = self.notation.numbers.is_some_and(|n| n.stored.hides_percentages);
                if is_unclear
                    && unit == 100.0
                    && word.takes() != Takes::Number
                    && value != 0.0
                    && value.abs() <= 1.0
                {
                    let rule = "may be a percent cell, which holds a fraction: xls does not tell";
                    return Err(Problem::new(format!("{}: {cell} {rule}", word.name()))
                        .with_help("save the workbook as xlsx"));
                }
                Ok(in_whole_units(value, unit))
            }
            _ => self.notation.value(word, cell),
        }
    }
}
