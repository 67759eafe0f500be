//! The part of a sheet that the user names.

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::io::cells::{Cell, Sheet};
use crate::problem::{Outcome, Problem};

/// Lines and columns, from 1, as in `B4:F110`. `B4:F`, `B:F` and `4:110` leave some ends open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Range(RangeInclusive<u64>, RangeInclusive<u64>);

impl FromStr for Range {
    type Err = Problem;

    fn from_str(text: &str) -> Outcome<Self> {
        let corner = |text: &str, open: u64| {
            let digits = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
            let letters =
                text.strip_suffix(digits).filter(|it| it.len() < 4 && !text.is_empty())?;
            let column =
                letters.bytes().map(|letter| u64::from(letter - b'@')).reduce(|a, b| 26 * a + b);
            Some((
                if digits.is_empty() { open } else { digits.parse().ok()? },
                column.unwrap_or(open),
            ))
        };
        let bare = text.to_ascii_uppercase().replace(['$', ' '], "");
        let corners = bare.split_once(':').and_then(|(a, b)| corner(a, 1).zip(corner(b, u64::MAX)));
        let range = corners.map(|(from, to)| Self(from.0..=to.0, from.1..=to.1));
        range.filter(|range| !range.0.is_empty() && !range.1.is_empty()).ok_or_else(|| {
            Problem::new(format!("expected a range of cells such as B4:F110, found {text:?}"))
        })
    }
}

impl Range {
    /// Empties the cells outside it, so that those inside keep their places.
    pub fn crop(&self, sheet: &mut Sheet) {
        for row in &mut sheet.rows {
            let cells = row.cells.iter_mut().zip(1..);
            let outside =
                cells.filter(|(_, at)| !self.0.contains(&row.line) || !self.1.contains(at));
            outside.for_each(|(cell, _)| *cell = Cell::Empty);
        }
    }
}
