//! Parses rows into policies and values them.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::input::WordColumn;
use super::parsed_rows::ParsedRows;
use super::plan::Plan;
use crate::basis::{Loader, PolicyGroup, PreparedFor};
use crate::io::stream::{Block, Parsed, Row};
use crate::problem::{Outcome, Problem};
use crate::{Basis, Error, Policy, Request, Standing, Word};

/// A book whose every row has a group of its own must not fill the memory. So many are kept, and so
/// many bytes of the cells that they go by.
const MOST_GROUPS: usize = 4096;
const MOST_KEY_BYTES: usize = 1 << 20;

/// A policy in force, and what it is valued on.
pub(crate) struct PolicyInForce<'a> {
    pub(crate) policy: &'a Policy<'a>,
    pub(crate) group: &'a PolicyGroup,
    pub(crate) loader: &'a Loader,
}

impl PolicyInForce<'_> {
    /// Calls `then` with the basis, or that of a shock counted from 0, prepared for the policy.
    #[inline]
    pub(crate) fn with_basis<T>(&self, shock: Option<usize>, then: impl FnOnce(&Basis) -> T) -> T {
        self.group.with_basis(self.loader, Some((self.policy, PreparedFor::Own)), shock, then)
    }

    /// Calls `then` with the usual basis and those of all the shocks.
    #[inline]
    pub(crate) fn with_all_bases<T>(&self, then: impl FnOnce(&Basis, &[Basis]) -> T) -> T {
        self.group.with_all_bases(self.loader, self.policy, then)
    }
}

/// What became of a row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RowOutcome<T = ()> {
    /// The policy is in force, and has its figures.
    Valued(T),
    /// Its cover ended before the valuation date.
    Expired,
    /// It is issued after the valuation date.
    NotBegun,
    /// The row cannot be valued.
    Refused(Problem),
}

impl RowOutcome {
    /// The same for a library's caller, who has settings and no flags.
    #[inline]
    pub(super) fn without_flags(self) -> Self {
        match self {
            Self::Refused(problem) => Self::Refused(problem.without_flags()),
            other => other,
        }
    }
}

/// Parses rows into policies and values them. One for each worker thread.
#[derive(Default)]
pub(crate) struct RowEvaluator {
    parsed: ParsedRows,
    /// The numbers of the rows that are parsed ahead.
    ahead: Range<u64>,
    groups: Groups,
}

/// The groups of the rows so far, by their keys.
#[derive(Default)]
struct Groups {
    by_key: HashMap<Vec<u8>, Outcome<Rc<PolicyGroup>>>,
    key_bytes: usize,
}

impl RowEvaluator {
    /// Parses the rows at some places of a block, which are the next to be evaluated. Without this, each
    /// is parsed alone.
    pub(super) fn parse_ahead(&mut self, plan: &Plan, block: Block, places: Range<usize>) {
        let first = block.row(places.start).number();
        self.ahead = first..first + places.len() as u64;
        self.parsed.parse_block(plan, block, places);
    }

    /// Reads a row, and does some work on its policy. The work's failure refuses the row.
    #[inline]
    pub(crate) fn evaluate<T>(
        &mut self,
        plan: &Plan,
        row: &Row,
        work: impl FnOnce(&PolicyInForce) -> Outcome<T>,
    ) -> RowOutcome<T> {
        self.read(plan, row, work)
            .unwrap_or_else(|problem| RowOutcome::Refused(plan.locate(problem, row)))
    }

    #[inline]
    fn read<T>(
        &mut self,
        plan: &Plan,
        row: &Row,
        work: impl FnOnce(&PolicyInForce) -> Outcome<T>,
    ) -> Outcome<RowOutcome<T>> {
        row.check()?;
        let (cells, key) = if self.ahead.contains(&row.number()) {
            self.parsed.row((row.number() - self.ahead.start) as usize)
        } else {
            self.parsed.parse_row(plan, row);
            self.ahead = 0..0;
            self.parsed.row(0)
        };
        let shaped = (!key.is_empty()).then(|| self.groups.get(key, plan, row)).transpose()?;
        let group = shaped.as_deref().map_or_else(|| plan.assumptions.usual(), Ok)?;
        group.with_request(|request| {
            for (column, &cell) in plan.simple.iter().zip(cells) {
                let is_set = match cell {
                    Parsed::Value(value) => request.set(column.key.word, value).is_ok(),
                    Parsed::Date(date) => request.set_date(column.key.word, date).is_ok(),
                    Parsed::Empty => column.key.word != Word::ChargedPremium,
                    Parsed::Unread => false,
                };
                if !is_set {
                    set_from_text(request, plan, row.value(column.index), column)?;
                }
            }
            // An extract fills in the time in a state for policies that have no model too.
            if !group.has_model() {
                request.policy.time_in_state = f64::NAN;
            }
            if !request.has_amount() {
                return Err(Error::NO_AMOUNT.into());
            }
            match request.settle()? {
                Standing::InForce => {}
                Standing::NotBegun => return Ok(RowOutcome::NotBegun),
                _ => return Ok(RowOutcome::Expired),
            }
            group.check_second_life(request.policy.second.is_some())?;
            let loader = &plan.assumptions.loader;
            let result = work(&PolicyInForce { policy: &request.policy, group, loader })
                .map_err(|problem| group.name_the_place(name_the_table(problem, group)))?;
            group.note_closure(&request.policy, loader);
            Ok(RowOutcome::Valued(result))
        })
    }
}

impl Groups {
    /// The group of a row that has this key.
    #[inline]
    fn get(&mut self, key: &[u8], plan: &Plan, row: &Row) -> Outcome<Rc<PolicyGroup>> {
        match self.by_key.get(key) {
            Some(group) => group.clone(),
            None => self.add(key, plan, row),
        }
    }

    #[inline(never)]
    fn add(&mut self, key: &[u8], plan: &Plan, row: &Row) -> Outcome<Rc<PolicyGroup>> {
        if self.by_key.len() >= MOST_GROUPS || self.key_bytes > MOST_KEY_BYTES {
            self.by_key.clear();
            self.key_bytes = 0;
        }
        let (settings, loader) = (&plan.assumptions.settings, &plan.assumptions.loader);
        let overrides = plan.header.overrides(row, &plan.shaping);
        let group = overrides.and_then(|overrides| {
            PolicyGroup::new(settings.resolve(&overrides)?, settings, loader)
        });
        let group = group.map(Rc::new);
        self.key_bytes += key.len();
        self.by_key.insert(key.to_owned(), group.clone());
        group
    }
}

/// Sets a word from the text of a cell that was not taken as it was parsed, or says what is wrong with it.
#[cold]
fn set_from_text(
    request: &mut Request,
    plan: &Plan,
    cell: &str,
    column: &WordColumn,
) -> Outcome<()> {
    let word = column.key.word;
    let outcome = match word {
        _ if !cell.is_empty() => {
            plan.header.value(column, cell).and_then(|value| Ok(request.set(word, value)?))
        }
        Word::ChargedPremium => Err(Error::BLANK_PREMIUM.into()),
        _ => Ok(()),
    };
    outcome.map_err(|problem| problem.at_column(column.index + 1))
}

/// Where the data of a mortality fall short, says which mortality the row had.
#[cold]
fn name_the_table(problem: Problem, group: &PolicyGroup) -> Problem {
    let table =
        problem.error().filter(|error| error.limit().is_some()).and_then(|error| {
            match error.word()? {
                Word::Age | Word::BirthYear | Word::Closure => {
                    group.valuing(None).tables[0].as_ref()
                }
                Word::Age2 | Word::BirthYear2 => {
                    group.valuing(None).tables[..2].iter().flatten().last()
                }
                _ => None,
            }
        });
    match table.filter(|_| std::ptr::eq(group.valuing(None), &group.pricing)) {
        Some(table) => problem.with_help(format!("the mortality is {}", table.name)),
        None => problem,
    }
}
