//! The four states of two lives, and the sets of them that payments depend on.

use core::ops::{BitAnd, BitOr};

use crate::words::named;

named! {
    /// Who is alive. A single life is the first.
    pub enum Alive {
        /// Only the first life.
        First = 1 "first",
        /// Only the second life.
        Second = 2 "second",
        /// Both lives.
        Both = 3 "both",
        /// Nobody.
        None = 4 "none",
    }
}

impl Alive {
    /// Each state, at its [`index`](Self::index).
    pub(crate) const STATES: [Self; 4] = [Self::None, Self::First, Self::Second, Self::Both];

    /// Bit 0 is the first life and bit 1 the second.
    #[inline]
    pub(crate) const fn index(self) -> u8 {
        self as u8 & 3
    }
}

named! {
    /// The states in which a payment is made.
    pub enum Status {
        /// While both are alive.
        Joint = 1 "joint",
        /// While at least one is alive.
        LastSurvivor = 2 "last-survivor",
        /// While the second is alive and the first is not.
        Reversionary = 3 "reversionary",
        /// While one is alive and the other is not.
        ExactlyOne = 4 "exactly-one",
        /// While the first is alive.
        First = 5 "first",
        /// While the second is alive.
        Second = 6 "second",
        /// Whoever is alive.
        Certain = 7 "certain",
    }
}

impl Status {
    #[inline]
    pub(crate) const fn holds(self, alive: Alive) -> bool {
        self.states().holds(alive)
    }

    #[inline]
    pub(crate) const fn states(self) -> States {
        States(match self {
            Self::Joint => 0b1000,
            Self::LastSurvivor => 0b1110,
            Self::Reversionary => 0b0100,
            Self::ExactlyOne => 0b0110,
            Self::First => 0b1010,
            Self::Second => 0b1100,
            Self::Certain => 0b1111,
        })
    }

    /// The status that lasts for as long as this one holds or may still come to hold.
    #[inline]
    pub(crate) const fn possible(self) -> Self {
        match self {
            Self::Reversionary => Self::Second,
            Self::ExactlyOne => Self::LastSurvivor,
            other => other,
        }
    }

    /// Whether it holds at issue and ends for good at a death, so that it has a lifetime.
    pub(crate) const fn is_mortal(self) -> bool {
        !matches!(self, Self::Reversionary | Self::ExactlyOne | Self::Certain)
    }

    /// Whether it depends on the first life, and on the second.
    #[inline]
    pub(crate) const fn lives(self) -> [bool; 2] {
        match self {
            Self::First => [true, false],
            Self::Second => [false, true],
            Self::Certain => [false, false],
            _ => [true, true],
        }
    }
}

/// A set of states, with a bit for each at its [`index`](Alive::index).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct States(u8);

impl States {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Status::Certain.states();

    /// The states in which something is so.
    pub(crate) fn with(is_so: impl Fn(Alive) -> bool) -> Self {
        Self(
            Alive::STATES
                .into_iter()
                .fold(0, |bits, alive| bits | u8::from(is_so(alive)) << alive.index()),
        )
    }

    /// A state, and all that can follow it.
    #[inline]
    pub(crate) fn reachable_from(alive: Alive) -> Self {
        Self(match alive {
            Alive::None => 0b0001,
            Alive::First => 0b0011,
            Alive::Second => 0b0101,
            Alive::Both => 0b1111,
        })
    }

    #[inline]
    pub(crate) const fn holds(self, alive: Alive) -> bool {
        self.0 >> alive.index() & 1 == 1
    }

    /// Its states, in the order of [`Alive::STATES`].
    #[inline(always)]
    pub(crate) fn each(self) -> impl Iterator<Item = Alive> {
        Alive::STATES.into_iter().filter(move |&alive| self.holds(alive))
    }

    /// 1 for each of [`Alive::STATES`] that is in the set, and 0 for the others.
    #[inline(always)]
    pub(crate) fn indicators(self) -> [f64; 4] {
        const PAIRS: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
        let pair = |bits: u8| PAIRS.get(usize::from(bits & 3)).copied().unwrap_or_default();
        let ([none, first], [second, both]) = (pair(self.0), pair(self.0 >> 2));
        [none, first, second, both]
    }

    /// A number for each state, with 0 in place of those that are not in the set.
    #[inline(always)]
    pub(crate) fn only<T: Default>(self, [none, first, second, both]: [T; 4]) -> [T; 4] {
        let only = |alive, number| if self.holds(alive) { number } else { T::default() };
        [
            only(Alive::None, none),
            only(Alive::First, first),
            only(Alive::Second, second),
            only(Alive::Both, both),
        ]
    }

    /// The chance of being in the set, given that of each state.
    #[inline(always)]
    pub(crate) fn chance(self, [none, first, second, both]: [f64; 4]) -> f64 {
        let [a, b, c, d] = self.indicators();
        (a * none + c * second) + (b * first + d * both)
    }
}

impl BitOr for States {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for States {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
