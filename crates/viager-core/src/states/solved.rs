//! Reading a model that is solved by age, so that all its policies share that work.
//!
//! A band's rows hold pieces of age, in order. Each has a heading, with the ages at which it starts and
//! ends. Then, for a life in each state at its start, come the chance of every state and the flow
//! along every transition. Those are series in an s that runs from −1 to 1.

use super::graph::{Graph, SolvedByAge, SolvedRow, Target};
use super::piece::ByPlace;
use super::polynomial::Polynomial;
use crate::Life;
use crate::contract::{MOST_STATES, StateSet};
use crate::numeric::{Lanes, set_bits, time_tolerance};

pub(super) const ROW_TERMS: usize = size_of::<SolvedRow>() / size_of::<f64>();

/// The bands of ages from 0 in which a model is solved, and the years of each.
#[doc(hidden)]
pub const BANDS: usize = 8;
pub(super) const BAND_YEARS: f64 = 16.0;

/// A state that matters, and how much of the series that start from it a walk has.
#[derive(Clone, Copy)]
struct Share {
    state: u8,
    weight: f64,
}

/// The pieces that lie ahead of one life.
pub(super) struct SolvedPieces<'a> {
    solved: Option<&'a dyn SolvedByAge>,
    /// The latest piece's band, and its rows from that piece's heading on.
    band: usize,
    rows: &'a [SolvedRow],
    states: usize,
    /// How many series start from each state.
    width: usize,
    /// The life's age at issue.
    age: f64,
    shares: heapless::Vec<Share, MOST_STATES>,
    /// That of the walk's latest piece, if it is one of these.
    clock: Option<[f64; 2]>,
}

impl<'a> SolvedPieces<'a> {
    pub(super) const NONE: Self = Self {
        solved: None,
        band: BANDS,
        rows: &[],
        states: 0,
        width: 0,
        age: 0.0,
        shares: heapless::Vec::new(),
        clock: None,
    };

    /// Says whether the solutions serve a life. Whatever can lead to a `followed` state is followed too.
    #[inline]
    pub(super) fn start(
        &mut self,
        solved: Option<&'a dyn SolvedByAge>,
        graph: &dyn Graph,
        life: &Life,
        followed: StateSet,
    ) -> bool {
        let Life { age, since_selection, birth_year, calendar_year, .. } = *life;
        let standard = Life { since_selection, birth_year, calendar_year, ..Life::aged(age) };
        (self.solved, self.band, self.clock) = (solved.filter(|_| *life == standard), BANDS, None);
        (self.states, self.age) = (graph.states().into(), age);
        self.width = self.states + graph.routes().count();
        self.shares.clear();
        for state in set_bits(followed.bits()) {
            self.shares.push(Share { state, weight: 0.0 }).ok();
        }
        self.solved.is_some()
    }

    /// Goes to the first piece that ends after an age, and gives its two ages. If the band has none,
    /// both are the end of the band.
    #[inline(always)]
    fn find(&mut self, age: f64) -> [f64; 2] {
        let band = (age / BAND_YEARS) as u32 as usize;
        let Some(solved) = self.solved.filter(|_| band < BANDS) else { return [f64::INFINITY; 2] };
        if band != self.band {
            (self.band, self.rows) = (band, solved.band(band));
        }
        loop {
            match self.rows {
                &[[starts, ends, ..], ..] if ends > age => return [starts, ends],
                [_, later @ ..] => {
                    self.rows = later.get(self.states * self.width..).unwrap_or_default()
                }
                [] => return [BAND_YEARS * (band + 1) as u32 as f64; 2],
            }
        }
    }

    #[inline]
    pub(super) fn clock(&self) -> Option<[f64; 2]> {
        self.clock
    }

    /// Takes the chances of the followed states from one time towards another, and gives the time that
    /// they reach. If no piece has the first time, the error is when the next one starts.
    #[inline]
    pub(super) fn advance(
        &mut self,
        [from, to]: [f64; 2],
        chances: &mut ByPlace<f64>,
    ) -> Result<f64, f64> {
        self.clock = None;
        let tolerance = time_tolerance(self.age + from);
        let [starts, ends] = self.find(self.age + from + tolerance).map(|age| age - self.age);
        if starts > from + tolerance || starts == ends {
            return Err(starts);
        }
        let (middle, speed) = ((starts + ends) / 2.0, 2.0 / (ends - starts));
        match from - starts > tolerance {
            true => self.find_shares(chances, (from - middle) * speed),
            false => self.shares.iter_mut().for_each(|share| share.weight = chances[share.state]),
        }
        let end = if ends < to - tolerance { ends } else { to };
        let powers = powers_of((end - middle) * speed);
        for &Share { state, .. } in &self.shares {
            let parts =
                self.shares.iter().map(|own| own.weight * self.at(own.state, state, &powers));
            chances[state] = parts.sum();
        }
        self.clock = Some([middle, speed]);
        Ok(end)
    }

    /// The chance of one state at some s, for a life that started the piece in another.
    #[inline(always)]
    fn at(&self, start: u8, state: u8, powers: &SolvedRow) -> f64 {
        let Some(terms) = self.rows.get(1 + usize::from(start) * self.width + usize::from(state))
        else {
            return f64::NAN;
        };
        let pairs = terms.as_chunks::<2>().0.iter().zip(powers.as_chunks::<2>().0).rev();
        let [even, odd] =
            pairs.fold([0.0; 2], |[even, odd], ([a, b], [x, y])| [even + a * x, odd + b * y]);
        even + odd
    }

    /// Finds the shares that give these chances at an s within the piece. In each state most lives stay
    /// for the whole piece, so Gauss's elimination needs no pivots.
    #[inline(never)]
    fn find_shares(&mut self, chances: &ByPlace<f64>, s: f64) {
        // An equation for each state: a factor for each share, and the chance that they add up to.
        let mut equations = heapless::Vec::<(Lanes<MOST_STATES>, f64), MOST_STATES>::new();
        let powers = powers_of(s);
        for &Share { state, .. } in &self.shares {
            let mut factors = Lanes::ZERO;
            for (factor, own) in factors.0.iter_mut().zip(&self.shares) {
                *factor = self.at(own.state, state, &powers);
            }
            equations.push((factors, chances[state])).ok();
        }
        let factor =
            |factors: &Lanes<MOST_STATES>, place| factors.0.get(place).map_or(0.0, |it: &f64| *it);
        for place in 0..equations.len() {
            let Some((before, [(own, chance), after @ ..])) = equations.split_at_mut_checked(place)
            else {
                break;
            };
            let part = 1.0 / factor(own, place);
            (*own, *chance) = (*own * part, *chance * part);
            for (other, sum) in before.iter_mut().chain(after) {
                let times = factor(other, place);
                (*other, *sum) = (*other - *own * times, *sum - *chance * times);
            }
        }
        self.shares
            .iter_mut()
            .zip(&equations)
            .for_each(|(share, (_, weight))| share.weight = *weight);
    }

    /// Writes what a target's states hold, or what its transitions carry, through the latest piece.
    #[inline(always)]
    pub(super) fn write_series(&self, target: &Target, series: &mut Polynomial) {
        let (first, wanted) = match target.transitions {
            0 => (0, u64::from(target.states.bits())),
            transitions => (self.states, transitions),
        };
        let mut sum = Lanes::<ROW_TERMS>::ZERO;
        for place in set_bits(wanted).map(|number| 1 + first + usize::from(number)) {
            for &Share { state, weight } in &self.shares {
                let row = self.rows.get(place + usize::from(state) * self.width);
                sum = sum + Lanes(*row.unwrap_or(&[f64::NAN; ROW_TERMS])) * weight;
            }
        }
        series.set(&sum.0);
    }
}

/// 1, s, s², …
#[inline(always)]
fn powers_of(s: f64) -> SolvedRow {
    let (mut powers, mut pair) = ([0.0; ROW_TERMS], [1.0, s]);
    for place in powers.as_chunks_mut::<2>().0 {
        (*place, pair) = (pair, pair.map(|power| power * (s * s)));
    }
    powers
}
