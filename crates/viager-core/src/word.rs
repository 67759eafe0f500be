//! The vocabulary.

/// A word of the vocabulary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Word {
    Age,
    Amount,
    Count,
    Duration,
    Frequency,
    Growth,
    Interest,
    Loading,
    Mortality,
    Premium,
    Probability,
    Steps,
    Term,
    Timing,
    BirthDate,
    IssueDate,
    ValuationDate,
    FirstPaymentDate,
}

impl Word {
    /// The word as it is written.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Age => "age",
            Self::Amount => "amount",
            Self::Count => "count",
            Self::Duration => "duration",
            Self::Frequency => "frequency",
            Self::Growth => "growth",
            Self::Interest => "interest",
            Self::Loading => "loading",
            Self::Mortality => "mortality",
            Self::Premium => "premium",
            Self::Probability => "probability",
            Self::Steps => "steps",
            Self::Term => "term",
            Self::Timing => "timing",
            Self::BirthDate => "birth_date",
            Self::IssueDate => "issue_date",
            Self::ValuationDate => "valuation_date",
            Self::FirstPaymentDate => "first_payment_date",
        }
    }
}
