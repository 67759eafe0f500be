//! What lapses are paid in one block.

use super::block::Block;
use super::pass::{Pass, Room};
use super::stream::Stream;
use super::timeline::SPANS;
use crate::model::States;
use crate::numeric::{DIVERGENT, Lanes};
use crate::{Alive, Error, Result};

/// Gives what a surrender pays on the lapse date of this number, in a state.
pub(crate) type SurrenderValue<'s> = &'s mut dyn FnMut(f64, Alive) -> Result<f64>;

/// What a surrender pays on each lapse date of a block.
pub(super) struct Surrenders {
    /// One for each state. A NaN stands for the fault.
    values: heapless::Vec<[f64; 4], SPANS>,
    /// The states in which it may pay.
    valued: States,
    /// Why a value is unknown. It matters only if anybody is left to surrender.
    fault: Option<Error>,
}

impl Surrenders {
    #[inline(always)]
    pub(super) const fn new(valued: States) -> Self {
        Self { values: heapless::Vec::new(), valued, fault: None }
    }

    /// Asks for the values of a block.
    #[inline(never)]
    pub(super) fn find(&mut self, block: &Block, surrender: SurrenderValue) -> &Self {
        self.values.clear();
        self.fault = None;
        let mut number = block.first_lapse;
        for date in &block.lapse_dates {
            let mut values = [0.0; 4];
            for (value, alive) in values.iter_mut().zip(Alive::STATES) {
                if (date.states & self.valued).holds(alive) {
                    *value = surrender(number, alive).unwrap_or_else(|error| {
                        self.fault.get_or_insert(error);
                        f64::NAN
                    });
                }
            }
            self.values.push(values).ok();
            number += 1.0;
        }
        self
    }

    /// Hands over each surrender's border, chance, amount and discount. Gives the last date's discount.
    #[inline(always)]
    pub(super) fn each<'a, const N: usize>(
        &self,
        stream: &Stream,
        pass: &Pass<'_, 'a, N>,
        room: &mut Room<'_, 'a, N>,
        mut each: impl FnMut(usize, Lanes<N>, f64, Lanes<N>),
    ) -> Result<Option<Lanes<N>>> {
        let (course, mut rows) = (pass.course, heapless::Vec::<_, 4>::new());
        for ((state, row), alive) in course.chances.iter().enumerate().zip(Alive::STATES) {
            if self.valued.holds(alive) {
                rows.push((state, row.as_slice())).ok();
            }
        }
        let is_empty =
            |place: usize| rows.iter().all(|(_, row)| row.get(place).is_none_or(|it| it.is_zero()));
        let dates = course
            .block
            .lapse_dates
            .iter()
            .rposition(|date| pass.may_go_on(stream) || !is_empty(date.place()));
        let Some(last) = dates else { return Ok(None) };
        let sources = room.discounting.of(stream.schedule.grid())?;
        let factors = sources.factors(course.block.first_lapse, last + 1, room.factors)?;
        for (number, ((date, &share), values)) in
            course.lapses().zip(&self.values).take(last + 1).enumerate()
        {
            for &(state, row) in &rows {
                let (Some(&chance), Some(&amount)) = (row.get(date.place()), values.get(state))
                else {
                    continue;
                };
                match chance * share {
                    chance if amount == 0.0 || chance.is_zero() => (),
                    _ if amount.is_nan() => return Err(self.fault.unwrap_or(DIVERGENT)),
                    chance => each(date.place(), chance, amount, Lanes::picked(&factors, number)),
                }
            }
        }
        Ok(Some(Lanes::picked(&factors, last)))
    }
}
