//! How the deaths of two independent lives move the chances between their four states.

use super::status::{Alive, States};
use super::step::Step;

/// The probability of each of [`Alive::STATES`].
pub(crate) type Chances = [f64; 4];

/// The chances where the state is known.
#[inline(always)]
pub(crate) fn chances_in(alive: Alive) -> Chances {
    let is_in = |state| f64::from(state == alive);
    [is_in(Alive::None), is_in(Alive::First), is_in(Alive::Second), is_in(Alive::Both)]
}

/// The chances after each life has taken a step.
#[inline(always)]
pub(crate) fn stepped([none, first, second, both]: Chances, [a, b]: [Step; 2]) -> Chances {
    let (first, second_alone) = (first + b.leave * both, second + a.leave * both);
    [
        none + (a.leave * first + b.leave * second),
        a.survivors(first),
        b.survivors(second_alone),
        a.survivors(b.survivors(both)),
    ]
}

/// The chance of being in some states before these steps and not after them, with no subtraction.
#[inline(always)]
pub(crate) fn leaving(states: States, [_, first, second, both]: Chances, [a, b]: [Step; 2]) -> f64 {
    let [in_none, in_first, in_second, in_both] = states.indicators();
    let [out_none, out_first, out_second] = [1.0 - in_none, 1.0 - in_first, 1.0 - in_second];
    let from_both =
        a.leave * (b.leave * out_none + b.stay * out_second) + a.stay * b.leave * out_first;
    (in_first * first * a.leave + in_second * second * b.leave) * out_none
        + in_both * both * from_both
}
