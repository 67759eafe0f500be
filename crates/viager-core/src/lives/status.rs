//! The four states of two lives, and the sets of them that payments depend on.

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

    /// The state in which the first life is alive or not, and the second.
    #[inline]
    pub(crate) const fn of(first: bool, second: bool) -> Self {
        match (first, second) {
            (true, true) => Self::Both,
            (true, false) => Self::First,
            (false, true) => Self::Second,
            (false, false) => Self::None,
        }
    }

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
        let states: u8 = match self {
            Self::Joint => 0b1000,
            Self::LastSurvivor => 0b1110,
            Self::Reversionary => 0b0100,
            Self::ExactlyOne => 0b0110,
            Self::First => 0b1010,
            Self::Second => 0b1100,
            Self::Certain => 0b1111,
        };
        states >> alive.index() & 1 == 1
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
