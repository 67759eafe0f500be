//! A batch of plain policies, some rows at a time, in loops that the compiler vectorises.

use core::array::from_fn;

use super::factors::{List, mask, place};
use super::layout::Columns;
use super::plain::whole_years;
use super::{Cells, Column, Plain};
use crate::valuation::Unclosed;
use crate::{Basis, Dates, Figure, Frequency, Policy, Product, Request, Timing, Word};

/// So many rows at a time: one for each bit of a `u64`.
pub(super) const CHUNK: usize = 64;

/// The figures that the columns give at once.
pub(super) const FIGURES: [Figure; 3] = [Figure::Premium, Figure::PvBenefits, Figure::Reserve];

/// Where a chunk's [`FIGURES`] go.
type Results<'r> = [&'r mut [f64; CHUNK]; 3];

pub(super) struct PlainBatch<'a> {
    columns: Columns<'a>,
    /// The list of factors, if there is one and the rows may be in it.
    list: Option<List<'a>>,
    template: Plain,
    unclosed: Option<Unclosed<'a>>,
    product: Field<'a, i32>,
    age: Field<'a, i32>,
    term: Field<'a, i32>,
    deferral: Field<'a, i32>,
    duration: Field<'a, i32>,
    premium_term: Field<'a, i32>,
    amount: Field<'a, f64>,
}

/// One word of the rows.
struct Field<'a, T> {
    cells: Option<Cells<'a>>,
    /// The template's value, or else the cells that were last converted.
    own: [T; CHUNK],
}

/// The fields of some rows, as those of a [`Plain`].
struct Chunk<'c> {
    product: &'c [i32; CHUNK],
    age: &'c [i32; CHUNK],
    term: &'c [i32; CHUNK],
    deferral: &'c [i32; CHUNK],
    duration: &'c [i32; CHUNK],
    premium_term: &'c [i32; CHUNK],
    amount: &'c [f64; CHUNK],
}

impl<'a> PlainBatch<'a> {
    /// `None` if the batch holds anything but plain policies' words and figures.
    pub(super) fn new(
        basis: &Basis<'a>,
        template: &Request,
        columns: &[Column<'a>],
        figures: &[(Figure, &mut [f64])],
    ) -> Option<Self> {
        use Word::{Age, Amount, Deferral, Duration, PremiumTerm, Term};
        let policy = &template.policy;
        let is_plain = columns.iter().enumerate().all(|(place, (word, _))| {
            Plain::WORDS.contains(word)
                && columns.iter().take(place).all(|(earlier, _)| earlier != word)
        }) && figures.iter().all(|(figure, _)| FIGURES.contains(figure))
            && template.dates == Dates::default()
            && policy.count == 1.0;
        let plain =
            Plain::of(&Policy { product: Some(Product::Term), ..*policy }).filter(|_| is_plain)?;
        let is_yearly = (plain.frequency, plain.premium_frequency, plain.timing)
            == (Frequency::YEARLY, Frequency::YEARLY, Timing::Advance);
        let cells = |word| columns.iter().find(|column| column.0 == word).map(|column| column.1);
        let field = |word, value: u32| Field { cells: cells(word), own: [value as i32; CHUNK] };
        let prepared = basis.plain_columns(policy)?;
        Some(Self {
            columns: prepared,
            list: prepared.factors().filter(|_| is_yearly),
            template: plain,
            unclosed: Unclosed::of(basis, policy.first),
            product: field(Word::Product, policy.product.map_or(0, |product| product as u32)),
            age: field(Age, plain.age),
            term: field(Term, plain.term),
            deferral: field(Deferral, plain.deferral),
            duration: field(Duration, plain.duration),
            premium_term: field(PremiumTerm, plain.premium_term),
            amount: Field { cells: cells(Amount), own: [plain.amount; CHUNK] },
        })
    }

    /// Writes the figures of `count` rows, and gives a bit for each row that it leaves undone.
    pub(super) fn value(
        &mut self,
        first: usize,
        count: usize,
        figures: &mut [(Figure, &mut [f64])],
    ) -> u64 {
        if let [(Figure::Premium, a), (Figure::PvBenefits, b), (Figure::Reserve, c)] = figures
            && let [Some(a), Some(b), Some(c)] =
                [a, b, c].map(|cells| cells.get_mut(first..)?.first_chunk_mut())
        {
            return self.value_into(first, u64::MAX, [a, b, c]);
        }
        let mut results = [[0.0; CHUNK]; 3];
        let undone = self.value_into(first, u64::MAX >> (CHUNK - count), results.each_mut());
        let [a, b, c] = &results;
        for (row, ((&a, &b), &c)) in a.iter().zip(b).zip(c).enumerate().take(count) {
            if undone >> row & 1 == 0 {
                put_row(figures, first + row, [a, b, c]);
            }
        }
        undone
    }

    /// Values the rows that have a bit in `rows`, and gives the bits of those that it leaves undone.
    fn value_into(&mut self, first: usize, rows: u64, mut results: Results) -> u64 {
        let chunk = Chunk {
            product: self.product.years(first),
            age: self.age.years(first),
            term: self.term.term(first),
            deferral: self.deferral.years(first),
            duration: self.duration.years(first),
            premium_term: self.premium_term.term(first),
            amount: self.amount.numbers(first),
        };
        let in_doubt = |table| chunk.in_doubt(table, &self.template) & rows;
        let in_doubt = self.unclosed.as_mut().map_or(0, in_doubt);
        // The list would write the figures of rows that may yet be refused.
        let list = self.list.filter(|_| in_doubt == 0);
        match list.map_or(!in_doubt, |list| chunk.look_up(list, &mut results)) & rows {
            0 => in_doubt,
            left => in_doubt | chunk.work_out(self.columns, &self.template, left, &mut results),
        }
    }
}

impl Chunk<'_> {
    /// A bit for each row whose figures may rest on closing a table that was given no closure.
    fn in_doubt(&self, table: &mut Unclosed, template: &Plain) -> u64 {
        let mut is_in_doubt =
            |row| self.policy(row, template).is_none_or(|plain| !table.clears(&plain));
        (0..CHUNK).fold(0, |rows, row| rows | u64::from(is_in_doubt(row)) << row)
    }

    #[inline(never)]
    fn look_up(&self, list: List, results: &mut Results) -> u64 {
        let places: [u32; CHUNK] = from_fn(|row| {
            let at = |field| years_at(field, row);
            let is_unusual = (at(self.deferral) != 0) | (at(self.premium_term) != Plain::USUAL);
            place(at(self.product), at(self.age), at(self.term), at(self.duration))
                | mask(is_unusual)
        });
        let mut left = 0;
        let rows = places.iter().zip(self.duration).zip(self.amount);
        for (row, ((&place, &duration), &amount)) in rows.enumerate() {
            let duration = duration as u32;
            match list.get(place, duration).and_then(|factors| factors.figures(amount, duration)) {
                Some(figures) => put(results, row, figures),
                None => left |= 1 << row,
            }
        }
        left
    }

    fn work_out(
        &self,
        columns: Columns,
        template: &Plain,
        rows: u64,
        results: &mut Results,
    ) -> u64 {
        let shared = columns.strips_for(template).filter(|_| !columns.layout.is_select);
        let mut left = 0;
        for row in (0..CHUNK).filter(|row| rows >> row & 1 == 1) {
            let figures = self.policy(row, template).and_then(|policy| {
                let (benefits, premiums) = shared.or_else(|| columns.strips_for(&policy))?;
                policy.value_on(&benefits, &premiums)
            });
            match figures {
                Some(figures) => put(results, row, figures),
                None => left |= 1 << row,
            }
        }
        left
    }

    #[inline(always)]
    fn policy(&self, row: usize, template: &Plain) -> Option<Plain> {
        let at = |field| years_at(field, row);
        Some(Plain {
            product: Product::from_code(at(self.product))?,
            age: at(self.age),
            term: at(self.term),
            deferral: at(self.deferral),
            duration: at(self.duration),
            premium_term: at(self.premium_term),
            amount: *self.amount.get(row)?,
            ..*template
        })
    }
}

#[inline(always)]
fn years_at(field: &[i32; CHUNK], row: usize) -> u32 {
    field.get(row).map_or(0, |&years| years as u32)
}

#[inline(always)]
fn put(results: &mut Results, row: usize, figures: [f64; 3]) {
    for (cells, figure) in results.iter_mut().zip(figures) {
        if let Some(cell) = cells.get_mut(row) {
            *cell = figure;
        }
    }
}

/// Writes those of a row's [`FIGURES`] that are asked for.
#[inline]
pub(super) fn put_row(figures: &mut [(Figure, &mut [f64])], row: usize, values: [f64; 3]) {
    for (figure, cells) in figures {
        let value = FIGURES.into_iter().zip(values).find(|(known, _)| known == figure);
        if let (Some(cell), Some((_, value))) = (cells.get_mut(row), value) {
            *cell = value;
        }
    }
}

impl Field<'_, i32> {
    /// The caller's own cells, if they will do.
    fn years(&mut self, first: usize) -> &[i32; CHUNK] {
        match self.cells {
            Some(Cells::Whole(cells)) if let Some(cells) = chunk_at(cells, first) => cells,
            _ => self.term(first),
        }
    }

    /// A copy, in which no whole number can pass for [`Plain::LIFE`] or [`Plain::USUAL`].
    fn term(&mut self, first: usize) -> &[i32; CHUNK] {
        let whole = |years: i32| (years as u32).min(Plain::LIFE - 1) as i32;
        self.convert(first, |years| whole_years(years) as i32, whole)
    }
}

impl Field<'_, f64> {
    fn numbers(&mut self, first: usize) -> &[f64; CHUNK] {
        match self.cells {
            Some(Cells::Numbers(cells)) if let Some(cells) = chunk_at(cells, first) => cells,
            _ => self.convert(first, |number| number, f64::from),
        }
    }
}

fn chunk_at<T>(cells: &[T], first: usize) -> Option<&[T; CHUNK]> {
    cells.get(first..)?.first_chunk()
}

impl<T> Field<'_, T> {
    #[inline(always)]
    fn convert(
        &mut self,
        first: usize,
        number: impl Fn(f64) -> T,
        whole: impl Fn(i32) -> T,
    ) -> &[T; CHUNK] {
        fn each<C: Copy, T>(cells: &[C], first: usize, into: &mut [T], convert: impl Fn(C) -> T) {
            let cells = cells.get(first..).unwrap_or(&[]);
            into.iter_mut().zip(cells).for_each(|(slot, &cell)| *slot = convert(cell));
        }
        match self.cells {
            Some(Cells::Numbers(cells)) => each(cells, first, &mut self.own, number),
            Some(Cells::Whole(cells)) => each(cells, first, &mut self.own, whole),
            None => (),
        }
        &self.own
    }
}
