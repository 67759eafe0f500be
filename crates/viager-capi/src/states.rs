//! Models of states.

use core::ptr::null;

use viager_core::Word;
use viager_core::mortality::Mortality;
use viager_core::states::{Intensity, StateModel, Transition};

use crate::caller::{Caller, Object, SizedStruct};
use crate::fault::{
    Refusal, Result, UNSET, ensure, ensure_at_most, ensure_fraction, given, switch,
};
use crate::{viager_code, viager_error, viager_mortality};

/// The most transitions that a model can have.
pub const VIAGER_MOST_TRANSITIONS: usize = 64;

/// An object: up to eight states and the transitions between them. Policies start in state 0.
#[repr(C)]
pub struct viager_states {
    opaque: [u64; 800],
}

impl Object for viager_states {
    type View = StateModel<&'static dyn Mortality, Transitions, &'static [f64]>;
    const MARK: usize = 0x5647_5331;
}

pub(crate) struct Transitions {
    room: [Transition<&'static dyn Mortality>; VIAGER_MOST_TRANSITIONS],
    count: usize,
}

impl AsRef<[Transition<&'static dyn Mortality>]> for Transitions {
    fn as_ref(&self) -> &[Transition<&'static dyn Mortality>] {
        self.room.get(..self.count).unwrap_or(&[])
    }
}

/// A way from one state to another. Give just one of `mortality`, `constant` and `at_age`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_transition {
    /// Set by viager_transition_init.
    pub size: u32,
    /// The state that it leaves, from 0.
    pub from: u32,
    /// The state that it enters.
    pub to: u32,
    /// The one cause of a decrement table that it stands for, from 1. Default 0: all of them.
    pub cause: u32,
    /// 1 if it is a death. Only deaths have the life's ratings.
    pub is_death: u32,
    /// 1 if it goes by the second life's age.
    pub is_of_second_life: u32,
    /// The same force, or yearly probability, at every age.
    pub constant: f64,
    /// The exact age at which it is made all at once.
    pub at_age: f64,
    /// Multiplies the force or the probability. At an exact age, the share who move. Default 1.
    pub times: f64,
    /// The age from which it can be made. Default 0.
    pub start_age: f64,
    /// The age from which it can no longer be made. Default: none.
    pub end_age: f64,
    /// A law or a table for it.
    pub mortality: *const viager_mortality,
    /// Zero.
    pub reserved: usize,
}

impl SizedStruct for viager_transition {
    const NAME: &str = "transition";
    const DEFAULT: Self = Self {
        size: 0,
        from: 0,
        to: 0,
        cause: 0,
        is_death: 0,
        is_of_second_life: 0,
        constant: UNSET,
        at_age: UNSET,
        times: 1.0,
        start_age: 0.0,
        end_age: f64::INFINITY,
        mortality: null(),
        reserved: 0,
    };
}

/// A number that the core checks further.
pub(crate) fn small(name: &'static str, number: u32) -> Result<u8> {
    let refusal = Refusal::out_of_range(name, number.into(), "{seen} is too large");
    Ok(u8::try_from(number).or(Err(refusal))?)
}

impl viager_transition {
    fn read(&self, caller: Caller) -> Result<Transition<&'static dyn Mortality>> {
        ensure(self.reserved == 0, Refusal::meaningless("reserved", "must be zero"))?;
        let mortality = caller.mortality("mortality", self.mortality)?;
        let intensity = match (mortality, given(self.constant), given(self.at_age)) {
            (Some(mortality), None, None) => Intensity::Of(mortality),
            (None, Some(constant), None) => Intensity::Constant(constant),
            (None, None, Some(age)) => Intensity::AtAge(age),
            _ => {
                let rule = "needs just one of mortality, constant and at_age";
                return Err(Refusal::meaningless("transition", rule).into());
            }
        };
        let mut made = Transition::new(small("from", self.from)?, small("to", self.to)?, intensity);
        (made.times, made.start_age, made.end_age) = (self.times, self.start_age, self.end_age);
        made.cause = small("cause", self.cause)?.checked_sub(1);
        made.is_death = switch("is_death", self.is_death)?;
        made.is_of_second_life = switch("is_of_second_life", self.is_of_second_life)?;
        Ok(made)
    }
}

/// Salaries by age, for the legs that pay a multiple of one.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_salaries {
    /// Their rise on each birthday, besides the scale's.
    pub growth: f64,
    /// The salary at each whole age, in any unit. With none, the scale is level.
    pub scale: *const f64,
    /// How many ages the scale has.
    pub count: usize,
    /// The first of them.
    pub first_age: usize,
    /// Zero.
    pub reserved: usize,
}

/// Fills a viager_transition with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_transition_init(
    transition: *mut viager_transition,
    size: usize,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(transition, size)
}

/// Makes a model of so many `states`. Its transitions give forces, or yearly probabilities if
/// `is_yearly` is 1. It borrows their mortalities and any salary scale. `salaries` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_states_build(
    states: u32,
    is_yearly: u32,
    transitions: *const viager_transition,
    count: usize,
    salaries: *const viager_salaries,
    model: *mut viager_states,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        ensure_at_most("count", count, VIAGER_MOST_TRANSITIONS)?;
        let mut list =
            Transitions { room: [Transition::new(0, 0, Intensity::Constant(0.0)); _], count };
        for (index, transition) in list.room.iter_mut().take(count).enumerate() {
            *transition = caller.sized_at(transitions, index)?.read(caller)?;
        }
        let (first_age, scale, growth) =
            match caller.array("salaries", salaries, (!salaries.is_null()).into())?.first() {
                Some(&viager_salaries { growth, scale, count, first_age, reserved }) => {
                    ensure(reserved == 0, Refusal::meaningless("reserved", "must be zero"))?;
                    ensure_fraction(Word::Growth, growth, false)?;
                    (
                        small("first_age", first_age.try_into().unwrap_or(u32::MAX))?,
                        caller.finite("scale", scale, count)?,
                        growth,
                    )
                }
                None => (0, &[][..], 0.0),
            };
        let make = if switch("is_yearly", is_yearly)? {
            StateModel::of_probabilities
        } else {
            StateModel::of_forces
        };
        let made =
            make(small("states", states)?, list)?.with_salaries(first_age.into(), scale, growth)?;
        caller.make(model, (), |()| made)
    })
}
