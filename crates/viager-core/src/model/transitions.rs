//! How the deaths of two independent lives move the chances between their four states.

use super::status::{Alive, States};
use super::step::Step;
use crate::numeric::Number;

/// The probability of each of [`Alive::STATES`].
pub(crate) type Chances<T = f64> = [T; 4];

/// The chances where the state is known.
#[inline(always)]
pub(crate) fn chances_in<T: Number>(alive: Alive) -> Chances<T> {
    Alive::STATES.map(|state| if state == alive { T::ONE } else { T::ZERO })
}

/// The chances after each life has taken a step.
#[inline(always)]
pub(crate) fn stepped<T: Number>(
    [none, first, second, both]: Chances<T>,
    [a, b]: [Step<T>; 2],
) -> Chances<T> {
    [
        none + a.leave * first + b.leave * second + a.leave * b.leave * both,
        a.survivors(first + b.leave * both),
        b.survivors(second + a.leave * both),
        a.survivors(b.survivors(both)),
    ]
}

/// The same bits, where the second life is dead.
#[inline(always)]
pub(crate) fn stepped_alone<T: Number>([none, first, ..]: Chances<T>, step: Step<T>) -> Chances<T> {
    [none + step.leave * first, step.survivors(first), T::ZERO, T::ZERO]
}

/// The chance of being in some states before these steps and not after them, with no subtraction.
#[inline(always)]
pub(crate) fn leaving<T: Number>(
    states: States,
    [_, first, second, both]: Chances<T>,
    [a, b]: [Step<T>; 2],
) -> T {
    let [in_none, in_first, in_second, in_both] = states.indicators::<T>();
    let [out_none, out_first, out_second] =
        [T::ONE - in_none, T::ONE - in_first, T::ONE - in_second];
    let from_both =
        a.leave * (b.leave * out_none + b.stay * out_second) + a.stay * b.leave * out_first;
    (in_first * first * a.leave + in_second * second * b.leave) * out_none
        + in_both * both * from_both
}
