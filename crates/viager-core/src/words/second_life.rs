//! The words about a life, and their forms for the second life.

use super::Word;

/// Relates each word about a life to its form for the second life.
macro_rules! twins {
    ($($first:ident, $second:ident;)*) => {
        impl Word {
            /// The first life's form of a word about the second life.
            #[doc(hidden)]
            #[inline]
            pub fn of_first_life(self) -> Option<Self> {
                match self {
                    $(Self::$second => Some(Self::$first),)*
                    _ => None,
                }
            }

            /// The same word, said of the second life.
            pub(crate) fn of_second_life(self) -> Self {
                match self {
                    $(Self::$first => Self::$second,)*
                    _ => self,
                }
            }
        }
    };
}

twins! {
    Age, Age2;
    BirthDate, BirthDate2;
    BirthYear, BirthYear2;
    Mortality, Mortality2;
    DeathMortality, DeathMortality2;
    PayoutMortality, PayoutMortality2;
    CalendarYear, CalendarYear2;
    SinceSelection, SinceSelection2;
    Rating, Rating2;
    QxFactor, QxFactor2;
    AddedForce, AddedForce2;
    AgeShift, AgeShift2;
}
