//! The format of results.

use std::str::FromStr;

use viager::Problem;
use viager::io::cells::{Decimal, Separator};

use super::Output;
use super::text::Csv;
use crate::Outcome;

/// A format for results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// UTF-8, commas, decimal points and LF, with numbers that read back exactly.
    Csv,
    /// A JSON object on each line.
    JsonLines,
    /// An Excel workbook of one sheet.
    Xlsx,
    /// Parquet, with strings and doubles that may be null.
    Parquet,
    /// Aligned columns, for reading.
    Table,
}

impl Format {
    /// The names that [`str::parse`] takes.
    pub const NAMES: &[&str] = &["csv", "jsonl", "xlsx", "parquet", "table"];
}

impl FromStr for Format {
    type Err = Problem;

    fn from_str(name: &str) -> Outcome<Self> {
        match name.to_ascii_lowercase().as_str() {
            "csv" => Ok(Self::Csv),
            "jsonl" | "ndjson" => Ok(Self::JsonLines),
            "xlsx" => Ok(Self::Xlsx),
            "parquet" | "pq" => Ok(Self::Parquet),
            "table" => Ok(Self::Table),
            _ => Err(Problem::new(format!("results cannot be written as {name:?}"))
                .with_help(format!("the formats are {}", Self::NAMES.join(", ")))),
        }
    }
}

/// How results are written. The default suits the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    /// By default it goes by the file's extension; else a terminal gets a table, and the rest CSV.
    pub format: Option<Format>,
    /// For CSV. By default a comma; a tab in a `.tsv` file; a semicolon beside a decimal comma.
    pub separator: Option<Separator>,
    /// For CSV. By default a point.
    pub decimal: Option<Decimal>,
    /// For CSV: puts `'` before text that a spreadsheet would run as a formula. It does by default.
    pub spreadsheet_safe: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { format: None, separator: None, decimal: None, spreadsheet_safe: true }
    }
}

impl Style {
    /// The format in which `output` will be written.
    pub fn format_for(&self, output: &Output) -> Outcome<Format> {
        let is_dialect = self.separator.is_some() || self.decimal.is_some();
        let format = match (self.format, output.extension().as_str()) {
            (Some(format), _) => format,
            // CSV under these names would only fail in the next program.
            (None, name @ ("xls" | "xlsm" | "xlsb" | "ods" | "json" | "gz" | "zip")) => {
                name.parse()?
            }
            (None, _) if output.is_terminal() && !is_dialect => Format::Table,
            (None, extension) => extension.parse().unwrap_or(Format::Csv),
        };
        if is_dialect && format != Format::Csv {
            Err(Problem::new("a separator or a decimal mark can be chosen only for CSV"))
        } else if matches!(format, Format::Xlsx | Format::Parquet) && output.is_terminal() {
            Err(Problem::new("this format cannot be shown in a terminal").with_help("name a file"))
        } else {
            Ok(format)
        }
    }

    pub(super) fn csv(&self, output: &Output) -> Outcome<Csv> {
        let decimal = self.decimal.unwrap_or_default();
        let separator = match self.separator {
            Some(Separator::SPACE) => {
                return Err(Problem::new("spaces cannot separate CSV cells")
                    .with_help("for aligned columns, use the format \"table\""));
            }
            Some(separator) => separator,
            None if output.extension() == "tsv" => Separator::TAB,
            None if decimal == Decimal::Comma => Separator::SEMICOLON,
            None => Separator::COMMA,
        };
        Ok(Csv { separator: separator.byte(), decimal, spreadsheet_safe: self.spreadsheet_safe })
    }
}
