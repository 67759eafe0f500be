//! How words are sorted: by what they take, and by what they describe.

/// What a word takes, besides its [names](crate::Word::names).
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
    /// How a policy came by its present terms.
    Alterations,
    /// The [`Dates`](crate::Dates) that stand in for ages and durations.
    Dates,
    /// What a [`Request`](crate::Request) asks.
    Question,
    /// The [`Expenses`](crate::Expenses) of the conventions.
    Expenses,
    /// The other [`Conventions`](crate::Conventions).
    Conventions,
}
