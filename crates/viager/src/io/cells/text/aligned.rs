//! Cells between runs of spaces.
//!
//! Where the words line up in columns, their positions say which cell of a short line is blank.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::delimited::closing_quote;
use super::lines;
use super::records::{Index, Span};
use crate::io::cells::Reading;
use crate::io::cells::limits::COLUMNS;
use crate::problem::Outcome;

/// Where the columns are.
#[derive(Clone, Debug, Default)]
pub(crate) struct AlignedColumns {
    /// The stretch of a line, in characters, that each takes up. Empty if nothing lines up.
    spans: Vec<Range<usize>>,
    /// Whether `100 000` is one word.
    joins_thousands: bool,
}

#[derive(Clone, Debug)]
struct Word {
    bytes: Range<usize>,
    characters: Range<usize>,
    is_quoted: bool,
}

/// The words of a line, up to one more than a row may have.
fn find_words(line: &str, joins_thousands: bool, words: &mut Vec<Word>) {
    let bytes = line.as_bytes();
    let is_gap = |byte: &u8| matches!(byte, b' ' | b'\t');
    let (mut at, mut position) = (0, 0);
    words.clear();
    while at < bytes.len() && words.len() <= COLUMNS {
        if is_gap(&bytes[at]) {
            position += if bytes[at] == b'\t' { 8 - position % 8 } else { 1 };
            at += 1;
            continue;
        }
        let close = (bytes[at] == b'"').then(|| closing_quote(bytes, at)).flatten();
        let from = close.unwrap_or(at);
        let word_end = |from: usize| from + bytes[from..].iter().take_while(|b| !is_gap(b)).count();
        let mut end = word_end(from);
        while joins_thousands
            && bytes.get(end) == Some(&b' ')
            && is_spaced_number(&line[at..word_end(end + 1)])
        {
            end = word_end(end + 1);
        }
        let characters = position..position + line[at..end].chars().count();
        position = characters.end;
        words.push(Word { bytes: at..end, characters, is_quoted: close == Some(end - 1) });
        at = end;
    }
}

fn is_spaced_number(text: &str) -> bool {
    text.ends_with(|last: char| last.is_ascii_digit()) && Reading::of(text) != Reading::NoNumber
}

/// The most lines that have the same number of words.
fn lines_alike(sample: &str, joins_thousands: bool) -> usize {
    let (mut words, mut tally) = (Vec::new(), BTreeMap::<usize, usize>::new());
    for (_, line) in lines(sample) {
        find_words(line, joins_thousands, &mut words);
        *tally.entry(words.len()).or_default() += usize::from(words.len() > 1);
    }
    tally.into_values().max().unwrap_or(0)
}

impl AlignedColumns {
    /// The columns of those lines, equal in their number of words, that most other lines fit.
    pub(super) fn find(sample: &str) -> Self {
        let joins_thousands = lines_alike(sample, true) > lines_alike(sample, false);
        let mut by_count = BTreeMap::<usize, Self>::new();
        let mut all = Vec::new();
        for (_, line) in lines(sample) {
            let mut words = Vec::new();
            find_words(line, joins_thousands, &mut words);
            by_count.entry(words.len()).or_default().widen(&words);
            all.push((line, words));
        }
        all.retain(|(_, words)| words.len() > 1);
        let mut cells = Vec::new();
        let mut fitting = |columns: &Self| {
            all.iter().filter(|(line, words)| columns.place(line, words, &mut cells)).count()
        };
        let best = by_count
            .into_values()
            .filter(|columns| columns.spans.is_sorted_by(|left, right| left.end <= right.start))
            .map(|columns| (fitting(&columns), columns))
            .filter(|&(lines, _)| lines * 2 > all.len())
            .min_by_key(|&(lines, _)| Reverse(lines));
        Self { joins_thousands, ..best.unwrap_or_default().1 }
    }

    fn widen(&mut self, words: &[Word]) {
        self.spans.extend(words[self.spans.len()..].iter().map(|word| word.characters.clone()));
        for (column, Word { characters, .. }) in self.spans.iter_mut().zip(words) {
            *column = column.start.min(characters.start)..column.end.max(characters.end);
        }
    }

    /// The one column that the word lies in.
    fn of(&self, word: &Word) -> Option<usize> {
        let first = self.spans.partition_point(|column| column.end <= word.characters.start);
        let end = self.spans.partition_point(|column| column.start < word.characters.end);
        (end == first + 1).then_some(first)
    }

    /// Puts each word in its column, and says whether they all fit.
    fn place(&self, line: &str, words: &[Word], cells: &mut Vec<(usize, Word)>) -> bool {
        let is_number = |word: &Word| Reading::of(&line[word.bytes.clone()]) != Reading::NoNumber;
        cells.clear();
        for word in words {
            let column = self.of(word);
            match (cells.last_mut(), column) {
                (Some((taken, last)), _) if column.is_none_or(|column| column == *taken) => {
                    let is_phrase = last.bytes.end + 1 == word.bytes.start
                        && !last.is_quoted
                        && !(is_number(word) && (column.is_none() || is_number(last)));
                    if !is_phrase
                        || self
                            .spans
                            .get(*taken + 1)
                            .is_some_and(|next| next.start < word.characters.end)
                    {
                        return false;
                    }
                    (last.bytes.end, last.is_quoted) = (word.bytes.end, false);
                }
                (_, Some(column)) => cells.push((column, word.clone())),
                (_, None) => return false,
            }
        }
        true
    }

    /// Splits `text`, which starts on line `first_line`.
    pub(super) fn split(&self, text: &str, first_line: u64, index: &mut Index) -> Outcome<()> {
        let (mut words, mut cells) = (Vec::new(), Vec::new());
        for ((offset, line), number) in lines(text).zip(first_line..) {
            find_words(line, self.joins_thousands, &mut words);
            let mut width = self.spans.len();
            if words.is_empty() || !self.place(line, &words, &mut cells) {
                cells.clear();
                cells.extend(words.iter().cloned().enumerate());
                width = words.len();
            }
            let first = index.cells.len();
            index.cells.resize(first + width, Span::new(0, 0));
            for (column, word) in &cells {
                let (start, end) = (offset + word.bytes.start, offset + word.bytes.end);
                index.cells[first + column] = if word.is_quoted {
                    index.quoted(text, start + 1, end - 1)
                } else {
                    Span::new(start, end)
                };
            }
            index.end_record(text, number, line.len())?;
        }
        Ok(())
    }
}
