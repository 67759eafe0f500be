//! A workbook's cells, written as comma-separated text so that one reader serves text and workbooks.
//!
//! A record starts with its line. Text is always quoted, and nothing else is.

use std::io::Write;

use crate::io::cells::{Cell, Reading};
use crate::io::cells::{push_quoted, shortest};

fn start_row(line: u64, out: &mut Vec<u8>) {
    write!(out, "{line}").ok();
}

fn push_text(text: &str, out: &mut Vec<u8>) {
    push_quoted(text, out);
}

/// Writes a number that has a decimal point so that no decimal mark makes it another number.
fn push_digits(digits: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(digits.as_bytes());
    let has_three_places = digits.as_bytes().iter().nth_back(3) == Some(&b'.');
    if has_three_places && Reading::of(digits) == Reading::Ambiguous {
        out.push(b'0');
    }
}

fn push_number(value: f64, out: &mut Vec<u8>) {
    push_digits(shortest(value, &mut zmij::Buffer::new()), out);
}

pub(super) fn push_row(line: u64, cells: &[Cell], out: &mut Vec<u8>) {
    start_row(line, out);
    for cell in cells {
        out.push(b',');
        match cell {
            Cell::Empty => {}
            Cell::Number(value) => push_number(*value, out),
            Cell::Boolean(_) | Cell::Percentage(_) => out.extend(cell.to_string().bytes()),
            Cell::Text(text) | Cell::Date(text) | Cell::Error(text) => push_text(text, out),
        }
    }
    out.push(b'\n');
}
