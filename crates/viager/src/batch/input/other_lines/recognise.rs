//! Telling what one line is, from its cells alone.

use super::scale::ScaleCheck;
use crate::batch::input::Header;
use crate::batch::input::phrases::{
    Label, UNITS, is_among, is_failure, is_marked_as_note, is_number, is_unit_or_rule, row_count,
};
use crate::io::cells::trim;
use crate::io::stream::{Block, Numbers, Row, Source};
use crate::problem::{Outcome, Problem};
use crate::words::{Measure, Notation, is_date};
use crate::{Takes, Word};

/// What a line that is no policy is.
#[derive(Debug)]
pub(super) enum LineKind {
    /// Units, a rule, the header again, or a note that is marked as one.
    Remark,
    /// Text with no mark: a note if a blank line sets it off, and otherwise a damaged row.
    Prose(Outcome<()>),
    /// A total or a row count, to be held against the rows.
    Claim(Claim),
    /// It ends the run.
    Fault(Problem),
}

/// What a line says of the rows.
#[derive(Debug)]
pub(super) struct Claim {
    pub(super) label: String,
    pub(super) rows: Option<u64>,
    /// Each number of the line, with the index of its column.
    pub(super) figures: Vec<(usize, String)>,
}

/// What the header leads one to expect of a row.
pub(super) struct RowPattern {
    pub(super) names: Vec<String>,
    pub(super) is_text: bool,
    pub(super) numbers: Numbers,
    /// The columns of numbers that a total may add up, each with whether it holds a word that does.
    pub(super) summed: Vec<(usize, bool)>,
    words: Vec<(usize, Word)>,
    id: Option<usize>,
    /// The columns of ages and dates of birth, or else of amounts. A policy has a figure in one.
    anchors: Vec<usize>,
    /// The columns in which a total would have its label: the first, the id, and the first of text.
    labelled: Vec<usize>,
    product: Option<usize>,
    scale: ScaleCheck,
}

impl RowPattern {
    pub(super) fn new(header: &Header, source: &Source) -> Self {
        let words: Vec<_> =
            header.words.iter().map(|column| (column.index, column.key.word)).collect();
        let word_at = |index| words.iter().find(|&&(at, _)| at == index).map(|&(_, word)| word);
        let summed = (0..header.names.len()).filter_map(|index| match word_at(index) {
            Some(word) => (word == Word::Count || Measure::of(word) == Measure::Money)
                .then_some((index, true)),
            None => {
                let is_numeric = source.sample().take(8).any(|row| is_number(row.cell(index)));
                (is_numeric && header.id != Some(index)).then_some((index, false))
            }
        });
        let mut anchors: Vec<_> = [Word::Age, Word::BirthDate]
            .into_iter()
            .filter_map(|word| header.column_of(word))
            .collect();
        if anchors.is_empty() {
            anchors.extend(header.column_of(Word::Amount));
        }
        let is_text = |&index: &usize| {
            source
                .sample()
                .take(8)
                .all(|row| !row.value(index).is_empty() && !is_number(row.cell(index)))
        };
        let first_text =
            (0..header.names.len()).find(is_text).filter(|&index| word_at(index).is_none());
        let mut labelled: Vec<_> = [Some(0), header.id, first_text].into_iter().flatten().collect();
        labelled.sort_unstable();
        labelled.dedup();
        Self {
            labelled,
            names: header.names.clone(),
            is_text: source.is_text(),
            numbers: header.notation.numbers.unwrap_or_else(|| source.numbers([])),
            summed: summed.collect(),
            id: header.id,
            anchors,
            product: header.column_of(Word::Product),
            scale: ScaleCheck::new(header),
            words,
        }
    }

    /// Whether no row of a block needs a look of its own. One loop down each column tells that sooner.
    pub(super) fn has_only_policies(&self, block: Block) -> bool {
        self.anchors.iter().any(|&index| block.all_texts(index, ends_as_figure))
            && self.labelled.iter().all(|&index| block.all_texts(index, is_surely_no_label))
            && block.has_whole_rows()
    }

    /// What a line below the header is, unless it is to be valued.
    #[inline(always)]
    pub(super) fn below_header(&self, row: &Row) -> Option<LineKind> {
        let has_figure = |&index: &usize| {
            row.holds_figure(index) || ends_as_figure(row.trimmed(index).as_bytes())
        };
        let may_be_label = |&index: &usize| {
            !row.holds_figure(index) && Label::may_be(row.trimmed(index).as_bytes())
        };
        let is_usual = self.anchors.iter().any(has_figure)
            && !self.labelled.iter().any(may_be_label)
            && row.check().is_ok();
        if is_usual { None } else { self.unusual(row) }
    }

    #[inline(never)]
    fn unusual(&self, row: &Row) -> Option<LineKind> {
        let cells: Vec<&str> = row.cells().map(trim).collect();
        let filled: Vec<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let (first, text) = (*filled.first()?, filled.join(" "));
        let fitting = self.fitting(&cells);
        if let Some(claim) = self.claim(&cells, &text) {
            return Some(claim.map_or_else(LineKind::Fault, LineKind::Claim));
        }
        if fitting < 2 && is_failure(&text) {
            return Some(LineKind::Fault(failure(&text)));
        }
        // A heading that is merged down into the line of units is there too.
        let mut columns = cells.iter().zip(&self.names);
        let is_layout = filled.iter().eq(self.names.iter().filter(|name| !name.is_empty()))
            || filled.iter().all(|cell| is_unit_or_rule(cell))
            || (filled.iter().any(|cell| is_among(UNITS, cell))
                && columns.all(|(cell, name)| cell == name || is_unit_or_rule(cell)));
        if is_layout {
            return Some(LineKind::Remark);
        }
        if fitting > 0 || has_lost_separators(&filled) || self.is_spaced_row(&text) {
            return None;
        }
        if is_marked_as_note(first) {
            return Some(
                self.scale.check(&text).map_or_else(LineKind::Fault, |()| LineKind::Remark),
            );
        }
        let is_word =
            |word: &&str| word.chars().filter(|letter| letter.is_alphabetic()).count() > 1;
        let words = text.split(' ').filter(is_word).filter(|word| !word.contains(char::is_numeric));
        let figures = text.split(' ').filter(|word| is_number(word));
        // Where flags give every figure, a row may be nothing but text.
        let is_prose = !self.anchors.is_empty() || row.check().is_err();
        (is_prose && words.count() > figures.count())
            .then(|| LineKind::Prose(self.scale.check(&text)))
    }

    /// Two stray quotes make one cell of the rows between them, and leave a row that looks whole.
    pub(super) fn swallowed_rows(&self, row: &Row) -> Option<LineKind> {
        let index = row.cells().position(|cell| cell.contains(['\n', '\r']))?;
        let cells: Vec<&str> = row.cells().collect();
        let mut lines = cells[index].split(['\n', '\r']);
        let (first, last) = (lines.next()?, lines.next_back()?);
        let is_row = |line: Vec<&str>| line.len() == cells.len() && self.fitting(&line) >= 2;
        let has_rows = [',', ';', '\t', '|'].into_iter().any(|mark| {
            is_row(cells[..index].iter().copied().chain(first.split(mark)).collect())
                && is_row(last.split(mark).chain(cells[index + 1..].iter().copied()).collect())
        });
        let problem = || Problem::new("a quote opens here, and takes the rows below into one cell");
        has_rows.then(|| {
            LineKind::Fault(problem().at_column(index + 1).with_help("remove the stray quotes"))
        })
    }

    /// Refuses a line above the header that is no title. Gives its claim, if it has one.
    pub(super) fn title(&self, cells: &[&str]) -> Outcome<Option<Claim>> {
        let filled: Vec<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let text = filled.join(" ");
        // Above the header, `Total portfolio` is a title and `Total,,,9000` a claim.
        let is_in_columns = |claim: &Claim| {
            let is_summed = |index| self.summed.contains(&(index, true));
            claim.rows.is_some() || claim.figures.iter().any(|&(index, _)| is_summed(index))
        };
        if let Some(claim) = self.claim(cells, &text).and_then(Result::ok).filter(is_in_columns) {
            return Ok(Some(claim));
        }
        if is_failure(&text) {
            return Err(failure(&text));
        }
        let is_marked = filled.first().is_some_and(|first| is_marked_as_note(first));
        let product = self.product.and_then(|index| cells.get(index));
        let is_row = self.fitting(cells) >= self.words.len().clamp(1, 2)
            || product.is_some_and(|name| {
                filled.len() > 1 && Notation::default().value(Word::Product, name).is_ok()
            })
            || (!is_marked && has_lost_separators(&filled));
        if is_row || self.is_spaced_row(&text) {
            return Err(Problem::new("this looks like a row, but it stands above the header")
                .with_help("move the header to the top; if the line is a title, remove it"));
        }
        self.scale.check(&text).map(|()| None)
    }

    /// Whether a text ends in a whole row that has spaces in place of its separators.
    fn is_spaced_row(&self, text: &str) -> bool {
        let words: Vec<&str> = text.split_whitespace().collect();
        let cells = &words[words.len().saturating_sub(self.names.len())..];
        self.fitting(cells) >= self.words.len().max(3)
    }

    /// How many cells hold what their column's word takes.
    fn fitting(&self, cells: &[&str]) -> usize {
        let fits = |&&(index, word): &&(usize, Word)| {
            cells.get(index).is_some_and(|cell| match word.takes() {
                Takes::Date => is_date(cell),
                Takes::Name => Notation::default().value(word, cell).is_ok(),
                _ => is_number(cell),
            })
        };
        self.words.iter().filter(fits).count()
    }

    fn claim(&self, cells: &[&str], text: &str) -> Option<Outcome<Claim>> {
        let is_filled = |index: Option<usize>| cells.get(index?).filter(|cell| !cell.is_empty());
        if let Some(rows) = row_count(text) {
            return Some(Ok(Claim {
                label: text.to_owned(),
                rows: Some(rows),
                figures: Vec::new(),
            }));
        }
        let first_text = cells.iter().position(|cell| !cell.is_empty() && !is_number(cell));
        let labelled = |index| Some((index, Label::of(is_filled(Some(index))?)?));
        let (index, kind) = first_text.into_iter().chain(self.id).find_map(labelled)?;
        let (label, is_in_front) = (cells[index].to_owned(), index == 0 || self.id == Some(index));
        let is_policy = self.anchors.iter().any(|&index| is_filled(Some(index)).is_some())
            && is_filled(self.product).is_some_and(|product| *product != label);
        let numbers = cells.iter().enumerate().filter(|(_, cell)| is_number(cell));
        let figures: Vec<_> = numbers.map(|(index, cell)| (index, cell.to_string())).collect();
        let rows = label.split_once(['(', ':']).and_then(|(_, rest)| row_count(rest));
        match kind {
            _ if is_policy && !(kind == Label::Total && is_in_front) => None,
            Label::Average => Some(Err(Problem::new(format!("{label:?} is no policy"))
                .with_help("remove the line; if it is a policy, give it another name"))),
            // `Total: 9000`, in one cell, is a bad row unless it is set off as a note.
            Label::MaybeTotal if figures.is_empty() && rows.is_none() => None,
            _ => Some(Ok(Claim { label, rows, figures })),
        }
    }
}

/// Whether a cell ends as a number or a date does. A date may end in a time, and that in `Z` or `PM`.
#[inline(always)]
fn ends_as_figure(cell: &[u8]) -> bool {
    matches!(cell, [.., b'0'..=b'9' | b'Z' | b'M'])
}

/// Whether a cell that may have padding cannot be the label of a total.
#[inline(always)]
fn is_surely_no_label(cell: &[u8]) -> bool {
    match cell {
        [] | [_] | [b'0'..=b'9', .., b'0'..=b'9'] => true,
        [first, .., last] => {
            first.is_ascii_graphic() && last.is_ascii_graphic() && !Label::may_be(cell)
        }
    }
}

fn failure(text: &str) -> Problem {
    Problem::new(format!("the export failed with {text:?}, so rows may be missing"))
        .with_help("export the file again")
}

/// Whether the cells are those of a row that has another separator, or that has slipped sideways.
fn has_lost_separators(filled: &[&str]) -> bool {
    let pieces = || filled.iter().flat_map(|cell| cell.split([';', ',', '|', '\t']));
    let is_figure = |piece: &&str| is_number(piece) || is_date(trim(piece));
    let figures = pieces().filter(is_figure).count();
    // `Run,17,Date,2024-12-31` has a name for each figure, and is no row.
    let is_named = pieces().step_by(2).all(|piece| !is_figure(&piece));
    figures >= 2 && pieces().count() >= 3 && !is_named
}
