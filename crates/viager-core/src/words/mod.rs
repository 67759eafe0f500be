//! The vocabulary: one set of words for flags, columns, keys, C fields and worksheet arguments.

mod name;
mod set;
mod table;

pub use name::Name;
pub(crate) use name::named;
pub use table::Word;

/// What a word takes, besides its [names](Word::names).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Takes {
    /// Its names and nothing else.
    Name,
    /// A number.
    Number,
    /// A yearly rate. In text, a bare 0.2 or more is taken for a forgotten percent sign.
    Rate,
    /// A share or a multiple, which text may give as a percentage.
    Share,
    /// A date, as the number yyyymmdd.
    Date,
    /// A list of numbers.
    Numbers,
    /// A list of rates.
    Rates,
    /// A [`Rounding`](crate::Rounding).
    Rounding,
    /// A part of the basis, such as a table or a curve.
    Source,
}

/// What a word describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// Mortality, interest and lapses: the parts of a [`Basis`](crate::Basis).
    Basis,
    /// The lives of a [`Policy`](crate::Policy).
    Lives,
    /// What a policy pays.
    Benefits,
    /// What is paid for a policy.
    Premiums,
    /// The [`Dates`](crate::Dates) that stand in for ages and durations.
    Dates,
    /// What a [`Request`](crate::Request) asks.
    Question,
    /// The [`Expenses`](crate::Expenses) of the conventions.
    Expenses,
    /// The other [`Conventions`](crate::Conventions).
    Conventions,
}

impl Word {
    /// The word with this spelling, such as `premium_term`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|word| word.name() == name)
    }
}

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

/// A set of words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words([u64; 3]);

impl Words {
    pub(crate) const NONE: Self = Self([0; 3]);

    #[inline]
    pub(crate) fn set(&mut self, word: Word, is_in: bool) {
        if let Some(bits) = self.0.get_mut(word as usize / 64) {
            let place = word as usize % 64;
            *bits = *bits & !(1 << place) | u64::from(is_in) << place;
        }
    }

    #[inline]
    pub(crate) fn contains(&self, word: Word) -> bool {
        self.0.get(word as usize / 64).is_some_and(|bits| bits >> (word as usize % 64) & 1 == 1)
    }

    /// The first of its words, by their numbers, that is wanted.
    pub(crate) fn find(&self, is_wanted: impl Fn(Word) -> bool) -> Option<Word> {
        for (first, mut bits) in [0, 64, 128].into_iter().zip(self.0) {
            while bits != 0 {
                let word = Word::from_code(first + bits.trailing_zeros());
                if word.is_some_and(&is_wanted) {
                    return word;
                }
                bits &= bits - 1;
            }
        }
        None
    }
}
