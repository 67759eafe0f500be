//! How the deaths of two independent lives move the chances between their four states.

use super::{Alive, States, Step};

/// The probability of each of [`Alive::STATES`].
pub(crate) type Chances = [f64; 4];

/// The chances where the state is known.
#[inline(always)]
pub(crate) fn chances_in(alive: Alive) -> Chances {
    Alive::STATES.map(|state| f64::from(state == alive))
}

/// The chances after each life has taken a step.
#[inline(always)]
pub(crate) fn stepped([none, first, second, both]: Chances, [a, b]: [Step; 2]) -> Chances {
    if second + both == 0.0 {
        return [none + a.leave * first, a.survivors(first), 0.0, 0.0];
    }
    [
        none + a.leave * first + b.leave * second + a.leave * b.leave * both,
        a.survivors(first + b.leave * both),
        b.survivors(second + a.leave * both),
        a.survivors(b.survivors(both)),
    ]
}

/// The chance of being in some states before these steps and not after them, with no subtraction.
#[inline(always)]
pub(crate) fn leaving(states: States, [_, first, second, both]: Chances, [a, b]: [Step; 2]) -> f64 {
    let [in_none, in_first, in_second, in_both] = states.indicators();
    let [out_none, out_first, out_second] = [in_none, in_first, in_second].map(|is_in| 1.0 - is_in);
    let from_both =
        a.leave * (b.leave * out_none + b.stay * out_second) + a.stay * b.leave * out_first;
    (in_first * first * a.leave + in_second * second * b.leave) * out_none
        + in_both * both * from_both
}
