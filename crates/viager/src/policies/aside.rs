//! Lines below the header that are no policies: units, rules, the header again, totals and notes.
//!
//! Only a line that cannot be valued is looked at, and the tests are narrow, so that a damaged
//! policy stays an error.

use std::collections::BTreeSet;
use std::sync::Mutex;

use crate::cells::{Reading, trim};
use crate::stream::{Row, lock};
use crate::words::canonical;

/// The units that figures are read in anyway. A line that says "months" or "%" stays an error.
pub(super) const UNITS: &str =
    "year years yrs an ans années jaar jaren jahre jahren eur euro euros usd gbp chf € $ £";
const TOTALS: &str = "total totals grand_total subtotal sum somme sous_total total_général totaal \
    eindtotaal subtotaal summe gesamt gesamtsumme insgesamt zwischensumme";
const NOTES: &str = "source sources note notes remarque bron noot quelle hinweis anmerkung";
const ROWS: &str = "row rows record records lignes rijen zeilen";
/// A line with one cell of this many words is prose.
const PROSE: usize = 3;
/// Prose with this many figures may be a policy that has lost its separators.
const FIGURES: usize = 3;
/// So many lines are named in the note.
const MOST_NAMED: usize = 10;

/// The lines that were passed over: how many, and the first few.
#[derive(Debug, Default)]
pub(crate) struct Asides(Mutex<(u64, BTreeSet<u64>)>);

impl Asides {
    /// Whether a row that could not be valued is no policy at all. If so, it is noted.
    #[cold]
    pub(crate) fn take(&self, row: &Row, header: &[String]) -> bool {
        let cells: Vec<&str> = row.cells().map(trim).filter(|cell| !cell.is_empty()).collect();
        // A heading that is merged down into the line of units is there too.
        let mut columns = row.cells().map(trim).zip(header);
        let is_aside = cells.iter().eq(header.iter().filter(|name| !name.is_empty()))
            || cells.iter().all(|cell| is_unit_or_rule(cell))
            || (cells.iter().any(|cell| is_among(UNITS, cell))
                && columns.all(|(cell, name)| cell == name || is_unit_or_rule(cell)))
            || is_count(&cells)
            || is_total(&cells, header.len())
            || is_note(&cells);
        if is_aside {
            let (count, lines) = &mut *lock(&self.0);
            *count += 1;
            lines.insert(row.line());
            if lines.len() > MOST_NAMED {
                lines.pop_last();
            }
        }
        is_aside
    }

    pub(crate) fn count(&self) -> u64 {
        lock(&self.0).0
    }

    pub(crate) fn note(&self) -> Option<String> {
        let (count, lines) = &*lock(&self.0);
        let named = lines.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
        let what = "units, headings, totals or notes";
        match *count - lines.len() as u64 {
            _ if *count == 0 => None,
            _ if *count == 1 => Some(format!("line {named} is passed over, as {what}")),
            0 => Some(format!("lines {named} are passed over, as {what}")),
            more => Some(format!("lines {named} and {more} more are passed over, as {what}")),
        }
    }
}

pub(super) fn is_among(names: &str, cell: &str) -> bool {
    let name = canonical(cell.trim_matches(['(', ')', '[', ']', ':']));
    names.split(' ').any(|known| known == name)
}

fn is_number(cell: &str) -> bool {
    Reading::of(cell) != Reading::NoNumber
}

fn is_unit_or_rule(cell: &str) -> bool {
    cell.chars().all(|mark| "-=_+:`".contains(mark)) || is_among(UNITS, cell)
}

/// A word for a total, and sums in some of the other columns.
fn is_total(cells: &[&str], width: usize) -> bool {
    cells.split_first().is_some_and(|(label, sums)| {
        let label = label.split_once(" (").map_or(*label, |(word, _)| word);
        is_among(TOTALS, label) && cells.len() < width && sums.iter().all(|sum| is_number(sum))
    })
}

/// The `3 rows selected.` that a database ends with.
fn is_count(cells: &[&str]) -> bool {
    let [text] = cells else { return false };
    let words: Vec<&str> = text.trim_end_matches('.').split(' ').collect();
    matches!(words[..], [count, rows] | [count, rows, _] if is_number(count) && is_among(ROWS, rows))
}

/// Prose, which its own commas may have cut into cells, or a line such as `* provisional`.
fn is_note(cells: &[&str]) -> bool {
    let Some((first, rest)) = cells.split_first() else { return false };
    let words = || first.split_whitespace().filter(|word| !word.contains(char::is_numeric));
    let is_marked = (first.starts_with(['*', '#', '(', '©']) && words().count() > 1)
        || first.split_once(':').is_some_and(|(lead, _)| is_among(NOTES, lead));
    let figures = first.split([' ', ',', ';', '|', '\t']).filter(|word| is_number(word));
    let is_prose = rest.is_empty() && words().count() >= PROSE && figures.count() < FIGURES;
    (is_marked || is_prose) && !rest.iter().any(|cell| is_number(cell))
}
