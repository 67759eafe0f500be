//! Solving a model by age, once for all its policies. [`solved`](super::solved) has the layout.

use super::graph::{Graph, Situation, SolvedRow, transitions};
use super::polynomial::Polynomial;
use super::solved::{BAND_YEARS, ROW_TERMS};
use super::transition::Intensity;
use super::walk::{LONGEST_PIECE, Walk};
use crate::contract::{Contract, StateSet};
use crate::numeric::{ceil, floor};
use crate::{Fractional, Policy, Rate};

/// Policies solve their own pieces where these would be shorter, and past so many rows in a band.
const SHORTEST_PIECE: f64 = 1.0 / 16.0;
const MOST_ROWS: usize = 1 << 13;

/// A row may be off by this much of the size of its series.
const NEGLIGIBLE: f64 = 1e-15;

/// At least so many of those in a state are in it at the end of a piece too. It is above a half, so that
/// the chances within the piece tell well which those at its start were.
const LEAST_STAYING: f64 = 0.6;

pub(super) fn solve_band(
    graph: &dyn Graph,
    number: usize,
    fractional: Fractional,
    each: &mut dyn FnMut(&SolvedRow),
) {
    let states = usize::from(graph.states());
    let rows_of_piece = 1 + states * (states + graph.routes().count());
    let (mut from, mut rows) = (BAND_YEARS * number as f64, rows_of_piece);
    let end = from + BAND_YEARS;
    while from < end && rows <= MOST_ROWS {
        // Equal parts of what is left need the fewest pieces.
        let end_within = |longest: f64| match ceil((end - from) / longest) {
            1.0 => end,
            parts => from + (end - from) / parts,
        };
        let mut to = end_within(LONGEST_PIECE);
        while to - from >= SHORTEST_PIECE {
            to = match solve_piece(graph, fractional, [from, to], &mut |_| ()) {
                Ok(()) => break,
                Err(Obstacle::Break(age)) => age,
                Err(Obstacle::TooLong(length)) => end_within(length.min(0.8 * (to - from))),
            };
        }
        if to - from < SHORTEST_PIECE {
            from = floor(from) + 1.0;
            continue;
        }
        each(&row_of(&[from, to], 1.0));
        solve_piece(graph, fractional, [from, to], each).ok();
        (from, rows) = (to, rows + rows_of_piece);
    }
}

pub(super) fn goes_by_age(graph: &dyn Graph) -> bool {
    !graph.is_yearly()
        && transitions(graph).all(|one| {
            let outline = match one.intensity {
                Intensity::Of(mortality) => Some(mortality.outline()),
                _ => None,
            };
            outline.is_none_or(|outline| outline.select_period == 0 && !outline.generational)
                && !one.is_of_second_life
                && one.exact_age().is_none()
                && one.stress.is_none()
        })
}

/// Why a piece cannot be solved.
enum Obstacle {
    /// It has to end at this age, which is its start if no piece will do.
    Break(f64),
    /// A shorter one may do, of no more than so many years.
    TooLong(f64),
}

/// Hands over the series of a piece between two ages.
fn solve_piece(
    graph: &dyn Graph,
    fractional: Fractional,
    [from, to]: [f64; 2],
    each: &mut dyn FnMut(&SolvedRow),
) -> Result<(), Obstacle> {
    const TOO_LONG: Obstacle = Obstacle::TooLong(LONGEST_PIECE);
    let age = floor(from);
    let policy = Policy::life(age);
    let contract = &Contract::of_lives(&policy).map_err(|_| Obstacle::Break(from))?;
    for state in 0..graph.states() {
        let situation = Situation {
            contract,
            now: from - age,
            state,
            until: f64::INFINITY,
            discount: &Rate::ZERO,
            fractional,
            stress: None,
            lapses: None,
            lapse_rates: &[],
            solved: None,
        };
        let mut walk = Walk::new(graph, &situation);
        walk.start(StateSet::all(graph.states()), None)
            .and_then(|()| walk.advance(to - age, &mut |_, _| Ok(())))
            .map_err(|_| Obstacle::Break(from))?;
        let Walk { piece, solution, chances, .. } = &walk;
        if piece.edges.iter().any(|edge| edge.passes_on > 0.0) {
            return Err(Obstacle::Break(from));
        } else if piece.to < to - age {
            // Rounding may lose the difference between the two ends.
            let is_break = age + piece.to < to
                && walk.hazards.iter().any(|hazard| hazard.next_break(piece.from) <= piece.to);
            return Err(match is_break {
                true => Obstacle::Break(age + piece.to),
                false => Obstacle::TooLong(2.0 * piece.length()),
            });
        } else if chances[state] < LEAST_STAYING {
            return Err(TOO_LONG);
        }
        for other in 0..graph.states() {
            each(&centred(solution.held(other), ROW_TERMS, 1.0).ok_or(TOO_LONG)?);
        }
        for transition in 0..graph.routes().count() {
            let mut flows = piece.edges.iter().zip(&solution.flows);
            let flow = flows.find(|(edge, _)| usize::from(edge.transition) == transition);
            // Its s runs twice as fast. A last term of 0 leaves room for its integral.
            let flow = flow.map_or(&Polynomial::ZERO, |(_, flow)| flow);
            each(&centred(flow, ROW_TERMS - 1, 0.5).ok_or(TOO_LONG)?);
        }
    }
    Ok(())
}

/// A multiple of a series about the middle of its piece, if so many terms can give it.
fn centred(series: &Polynomial, terms: usize, times: f64) -> Option<SolvedRow> {
    let mut series = series.centred();
    let error = series.shorten_to(terms);
    let size: f64 = series.terms().iter().map(|term| term.abs()).sum();
    (error <= NEGLIGIBLE * size).then(|| row_of(series.terms(), times))
}

fn row_of(numbers: &[f64], times: f64) -> SolvedRow {
    let mut row = [0.0; ROW_TERMS];
    row.iter_mut().zip(numbers).for_each(|(own, number)| *own = number * times);
    row
}
