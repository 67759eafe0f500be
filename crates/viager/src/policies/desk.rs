//! One thread's means of turning rows into policies.

use std::rc::Rc;

use foldhash::HashMap;

use super::portfolio::Plan;
use super::quick::Quick;
use super::tally::Tally;
use crate::basis::{LocalShelf, Reach, Terms};
use crate::problem::{Outcome, Problem};
use crate::stream::Row;
use crate::{Basis, Policy, Request, Standing, Word};

/// A file whose every row has terms of its own must not fill the memory.
const MOST_TERMS: usize = 4096;

/// A policy in force, and what it is valued on.
pub(crate) struct Case<'a> {
    pub(crate) policy: &'a Policy<'a>,
    pub(crate) terms: &'a Terms,
    shelf: &'a LocalShelf<'a>,
}

impl Case<'_> {
    /// Lends the basis, or that of a shock counted from 0, prepared for the policy.
    #[inline]
    pub(crate) fn with_basis<T>(&self, shock: Option<usize>, then: impl FnOnce(&Basis) -> T) -> T {
        self.terms.with_basis(self.shelf, Some((self.policy, Reach::Own)), shock, then)
    }
}

/// What became of a row. It has been counted, and a rejected one has been recorded.
pub(crate) enum Fate<T> {
    Valued(T),
    /// Expired, or not yet begun.
    Apart,
    Rejected,
}

pub(crate) struct Desk<'a> {
    pub(crate) plan: &'a Plan<'a>,
    pub(super) shelf: LocalShelf<'a>,
    pub(super) tally: Tally,
    /// For each of the plan's simple columns.
    pub(super) quick: Vec<Quick>,
    /// By the cells that shape them, joined.
    terms: HashMap<Vec<u8>, Outcome<Rc<Terms>>>,
    cells: Vec<u8>,
}

impl<'a> Desk<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, tally: Tally) -> Self {
        Self {
            plan,
            shelf: LocalShelf::new(&plan.assumptions.library),
            tally,
            quick: plan.simple.iter().map(Quick::of).collect(),
            terms: HashMap::default(),
            cells: Vec::new(),
        }
    }

    /// Reads a row, and does some work on its policy. The work's failure rejects the row.
    #[inline]
    pub(crate) fn take<T>(&mut self, row: &Row, work: impl FnOnce(&Case) -> Outcome<T>) -> Fate<T> {
        let counts = &mut self.tally.counts;
        counts.read += 1;
        let outcome = self.read(row, work);
        let counts = &mut self.tally.counts;
        match outcome {
            Ok(Ok(result)) => {
                counts.valued += 1;
                return Fate::Valued(result);
            }
            Ok(Err(Standing::NotBegun)) => counts.not_begun += 1,
            Ok(Err(_)) => counts.expired += 1,
            Err(_) if self.plan.header.asides.take(row, &self.plan.header.names) => {
                counts.read -= 1;
                return Fate::Rejected;
            }
            Err(problem) => {
                self.tally.reject(
                    row,
                    self.plan.locate(problem, row),
                    self.plan.header.names.len(),
                );
                return Fate::Rejected;
            }
        }
        Fate::Apart
    }

    /// The work's result, or the standing of a policy that is not in force.
    #[inline]
    fn read<T>(
        &mut self,
        row: &Row,
        work: impl FnOnce(&Case) -> Outcome<T>,
    ) -> Outcome<Result<T, Standing>> {
        row.check()?;
        let (plan, shaped) = (self.plan, self.shaped_terms(row)?);
        let terms = shaped.as_deref().map_or_else(|| plan.assumptions.usual(), Ok)?;
        terms.with_request(|request| {
            plan.fill(request, row, &self.quick, terms)?;
            let standing = request.settle()?;
            if standing != Standing::InForce {
                return Ok(Err(standing));
            }
            terms.check_second_life(request.policy.second.is_some())?;
            let result = work(&Case { policy: &request.policy, terms, shelf: &self.shelf })
                .map_err(|problem| name_the_table(problem, terms))?;
            terms.note_closure(&request.policy, &plan.assumptions.library);
            Ok(Ok(result))
        })
    }

    /// The row's own terms, if the file has columns that shape them.
    #[inline]
    fn shaped_terms(&mut self, row: &Row) -> Outcome<Option<Rc<Terms>>> {
        let Plan { header, shaping, assumptions, .. } = self.plan;
        if shaping.is_empty() && header.choosers.is_empty() {
            return Ok(None);
        }
        self.cells.clear();
        for index in shaping
            .iter()
            .map(|column| column.index)
            .chain(header.choosers.iter().map(|(index, _)| *index))
        {
            self.cells.extend_from_slice(row.trimmed(index).as_bytes());
            // No UTF-8 text holds this byte.
            self.cells.push(0xFF);
        }
        if let Some(terms) = self.terms.get(&self.cells) {
            return terms.clone().map(Some);
        }
        if self.terms.len() >= MOST_TERMS {
            self.terms.clear();
        }
        let (settings, library) = (&assumptions.settings, &assumptions.library);
        let terms = header
            .said(row, shaping)
            .and_then(|said| Terms::new(settings.resolve(&said)?, settings, library))
            .map(Rc::new);
        self.terms.insert(self.cells.clone(), terms.clone());
        terms.map(Some)
    }
}

impl Plan<'_> {
    /// Sets the words of the cells that do not shape the terms.
    #[inline]
    fn fill(
        &self,
        request: &mut Request,
        row: &Row,
        quick: &[Quick],
        terms: &Terms,
    ) -> Outcome<()> {
        for (column, quick) in self.simple.iter().zip(quick) {
            let value = row.packed(column.index).and_then(|cell| quick.read(cell));
            if value.is_some_and(|value| request.set(column.key.word, value.into()).is_ok()) {
                continue;
            }
            let (word, cell) = (column.key.word, row.trimmed(column.index));
            let outcome = match word {
                _ if !cell.is_empty() => {
                    self.header.value(column, cell).and_then(|value| Ok(request.set(word, value)?))
                }
                Word::Amount if !terms.has_amount => Err(Problem::new("amount: is needed")),
                Word::ChargedPremium => Err(Problem::new(
                    "charged_premium: is blank; write 0 where no premium is charged",
                )),
                _ => Ok(()),
            };
            outcome.map_err(|problem| problem.at_column(column.index + 1))?;
        }
        let has_amount = terms.has_amount || self.has_amount_column;
        if has_amount { Ok(()) } else { Err(Problem::new("amount: is needed")) }
    }

    /// Gives a row's problem its line and, where a word of the row is at fault, that word's column.
    fn locate(&self, problem: Problem, row: &Row) -> Problem {
        let word = problem.error().and_then(|error| error.word());
        let date = |word| match word {
            Word::Age | Word::BirthYear => Some(Word::BirthDate),
            Word::Age2 | Word::BirthYear2 => Some(Word::BirthDate2),
            Word::Duration => Some(Word::IssueDate),
            _ => None,
        };
        let column = word.and_then(|word| {
            self.header.column_of(word).or_else(|| self.header.column_of(date(word)?))
        });
        let problem =
            if problem.place().file.is_some() { problem.with_place_in_message() } else { problem };
        self.header.with_way_out(self.header.origin.locate(problem, row.line(), column))
    }
}

/// Where the data of a mortality fall short, says which mortality the row had.
#[cold]
fn name_the_table(problem: Problem, terms: &Terms) -> Problem {
    let table =
        problem.error().filter(|error| error.limit().is_some()).and_then(|error| {
            match error.word()? {
                Word::Age | Word::BirthYear | Word::Closure => terms.side(None).tables[0].as_ref(),
                Word::Age2 | Word::BirthYear2 => {
                    terms.side(None).tables[..2].iter().flatten().last()
                }
                _ => None,
            }
        });
    match table.filter(|_| std::ptr::eq(terms.side(None), &terms.pricing)) {
        Some(table) => problem.with_help(format!("the mortality is {}", table.name)),
        None => problem,
    }
}
