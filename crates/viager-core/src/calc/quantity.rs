//! What a request can ask, and which words each question has a use for.

use crate::words::named;
use crate::{Topic, Word, Word as W};

named! {
    /// What to calculate.
    pub enum Quantity {
        /// P(T > term).
        Survival = 1 "survival",
        /// P(deferral < T ≤ deferral + term).
        Death = 2 "death",
        /// The force of mortality, after `term` years or at once.
        Force = 3 "force",
        /// The density of T at `term`, or at 0.
        Density = 4 "density",
        /// min(T, term). Its mean is the complete expectation of life.
        Lifetime = 5 "lifetime",
        /// min(⌊T⌋, term). Its mean is the curtate expectation of life.
        CurtateLifetime = 6 "curtate-lifetime",
        /// The one age that gives two lives the same joint survival over `term` years, or over 1.
        EqualAge = 7 "equal-age",
        /// How many of `count` lives survive the term.
        Survivors = 8 "survivors",
        /// How many of `count` lives die in the term after the deferral.
        Deaths = 9 "deaths",
        /// The covariance of those deaths with the deaths in another stretch.
        DeathsCovariance = 10 "deaths-covariance",
        /// The mean of T, given death within the term.
        LifetimeGivenDeath = 11 "lifetime-given-death",
        /// 1 on death within the term.
        Insurance = 20 "insurance",
        /// 1 on survival to the end of the term.
        PureEndowment = 21 "pure-endowment",
        /// 1 on death within the term, or on survival to its end.
        Endowment = 22 "endowment",
        /// 1 a year.
        Annuity = 23 "annuity",
        /// That annuity, carried to the end of its term with interest and survivorship.
        AccumulatedAnnuity = 24 "accumulated-annuity",
        /// 1 a year, on no life. With no term, a perpetuity.
        AnnuityCertain = 30 "annuity-certain",
        /// That annuity, carried to the end of its term with interest.
        AccumulatedCertain = 31 "accumulated-certain",
        /// i, the effective yearly rate.
        EffectiveInterest = 32 "effective-interest",
        /// δ = ln(1 + i).
        ForceOfInterest = 33 "force-of-interest",
        /// d = i/(1 + i).
        DiscountRate = 34 "discount-rate",
        /// i(m), for m = `frequency`.
        NominalInterest = 35 "nominal-interest",
        /// d(m), for m = `frequency`.
        NominalDiscount = 36 "nominal-discount",
        /// The rate net of `growth`, (i − g)/(1 + g).
        RealInterest = 37 "real-interest",
        /// v to the power `term`, or 1.
        DiscountFactor = 38 "discount-factor",
        /// 1 + i to the power `term`, or 1.
        AccumulationFactor = 39 "accumulation-factor",
        /// α(m), which multiplies a yearly annuity under uniform deaths.
        Alpha = 40 "alpha",
        /// β(m), which is then taken off one in advance.
        Beta = 41 "beta",
        /// γ(m), which is then added to one in arrears.
        Gamma = 42 "gamma",
        /// The figure of a product's valuation that `figure` names.
        Figure = 50 "figure",
        /// Benefits less premiums, as a random variable. Its mean is the reserve.
        Loss = 51 "loss",
        /// The same with expenses and the gross premium.
        GrossLoss = 52 "gross-loss",
        /// Past premiums less past benefits, with interest, for each survivor.
        RetrospectiveReserve = 53 "retrospective-reserve",
        /// The reserve by the yearly recursion.
        RecursiveReserve = 54 "recursive-reserve",
        /// The share by which the premium of a `principle` exceeds that by equivalence.
        RelativeLoading = 55 "relative-loading",
        /// How many policies are solvent together with `probability`, at the charged premium.
        ContractsNeeded = 56 "contracts-needed",
        /// The fund of `count` policies: expected at the duration, or after the deaths observed.
        Fund = 57 "fund",
        /// lx, the survivors of the radix.
        Lx = 60 "lx",
        /// Dx = lx·v^x.
        CommutationD = 61 "commutation-d",
        /// Nx, the sum of D from x on.
        CommutationN = 62 "commutation-n",
        /// Sx, the sum of N.
        CommutationS = 63 "commutation-s",
        /// Cx = dx·v^(x+1).
        CommutationC = 64 "commutation-c",
        /// Mx, the sum of C.
        CommutationM = 65 "commutation-m",
        /// Rx, the sum of M.
        CommutationR = 66 "commutation-r",
    }
}

named! {
    /// A [`Statistic`](crate::Statistic) by name. Its probability or order is a word of its own.
    #[derive(Default)]
    pub enum Summary {
        /// The expected value.
        #[default]
        Mean = 1 "mean",
        /// The variance.
        Variance = 2 "variance",
        /// The standard deviation.
        Sd = 3 "sd",
        /// The least z with P(Z ≤ z) ≥ `probability`.
        Quantile = 4 "quantile",
        /// The quantile at one half.
        Median = 5 "median",
        /// The mean of the power `order`.
        Moment = 6 "moment",
        /// The likeliest value of a lifetime.
        Mode = 7 "mode",
        /// The probability that it is at most `threshold`.
        AtMost = 8 "at-most",
    }
}

named! {
    /// A [`PremiumRule`](crate::PremiumRule) by name. Its loading or probability is a word of its own.
    pub enum Principle {
        /// The expected loss is 0.
        Equivalence = 1 "equivalence",
        /// The premium also covers `loading` standard deviations of the loss.
        StandardDeviation = 2 "standard-deviation",
        /// One policy makes no loss with `probability`.
        Quantile = 3 "quantile",
        /// `count` policies together make no loss with `probability`, by the normal approximation.
        Portfolio = 4 "portfolio",
    }
}

impl Quantity {
    /// The heading that it stands under in help.
    #[doc(hidden)]
    pub const fn family(self) -> &'static str {
        match self as u8 {
            ..20 => "Lifetimes",
            20..30 => "Insurances and annuities",
            30..50 => "Interest",
            50..60 => "Policies",
            _ => "Life tables",
        }
    }

    /// Whether a word can make a difference to it. [`Basis::calc`](crate::Basis::calc) refuses one
    /// that cannot.
    pub fn uses(self, word: Word) -> bool {
        use Quantity as Q;
        let has_states = matches!(self, Q::Survival | Q::Insurance | Q::PureEndowment | Q::Annuity);
        match word {
            W::Quantity => true,
            W::Threshold => self.own_words().contains(&W::Statistic),
            W::ToState => has_states,
            W::StartsIn | W::NewBusiness | W::SolveAmount => self == Q::Figure,
            W::IndexationDate | W::AlterationDate => self.is_of_policies(),
            // A question about lives that a model cannot answer is refused, and not left to the mortality.
            W::Model | W::State | W::TimeInState => self.shares(W::Age),
            _ => self.own_words().contains(&word) || self.shares(word),
        }
    }

    /// Whether it is about a product with its premiums.
    pub(super) fn is_of_policies(self) -> bool {
        matches!(self as u8, 50..60)
    }

    /// Whether `term` names a point in time, and not the length of a cover.
    pub(super) fn takes_term_as_a_time(self) -> bool {
        use Quantity as Q;
        matches!(self, Q::Survival | Q::Survivors | Q::Force | Q::Density | Q::EqualAge)
            || matches!(self, Q::DiscountFactor | Q::AccumulationFactor)
    }

    /// Whether the word is one of those that its whole family takes.
    fn shares(self, word: Word) -> bool {
        let of_lives = MORTALITY.contains(&word)
            || (matches!(word.topic(), Topic::Lives | Topic::Dates) && !ANNUITY.contains(&word));
        let of_one_life =
            of_lives && word.of_first_life().is_none() && !matches!(word, W::Status | W::Alive);
        let of_benefits =
            of_lives || [AMOUNTS, COLUMNS, BENEFITS].iter().any(|words| words.contains(&word));
        let of_policies = word.topic() != Topic::Question;
        match self {
            Self::EqualAge => of_lives && !matches!(word, W::Duration | W::Alive),
            Self::Annuity | Self::AccumulatedAnnuity => of_benefits || ANNUITY.contains(&word),
            Self::Insurance | Self::Endowment => of_benefits || INSURANCE.contains(&word),
            Self::PureEndowment => of_benefits,
            Self::AnnuityCertain | Self::AccumulatedCertain => AMOUNTS.contains(&word),
            Self::Loss | Self::GrossLoss | Self::ContractsNeeded => of_policies && word != W::Count,
            Self::Lx => of_one_life,
            _ => match self as u8 {
                ..20 => of_lives,
                20..50 => word == W::Interest,
                50..60 => of_policies,
                _ => of_one_life || COLUMNS.contains(&word),
            },
        }
    }

    /// The words that it takes besides.
    fn own_words(self) -> &'static [Word] {
        match self {
            Self::Survival | Self::Density | Self::EqualAge | Self::LifetimeGivenDeath => {
                &[W::Term]
            }
            Self::Death => &[W::Term, W::Deferral, W::Cause],
            Self::Force => &[W::Term, W::ForceMethod],
            Self::Lifetime => &[W::Term, W::Statistic, W::Probability, W::Order],
            Self::CurtateLifetime => {
                &[W::Term, W::Frequency, W::Statistic, W::Probability, W::Order]
            }
            Self::Survivors => &[W::Term, W::Count, W::Statistic, W::Probability],
            Self::Deaths => {
                &[W::Term, W::Deferral, W::Count, W::Statistic, W::Probability, W::Cause]
            }
            Self::DeathsCovariance => {
                &[W::Term, W::Deferral, W::Count, W::OtherDeferral, W::OtherTerm]
            }
            Self::Insurance
            | Self::PureEndowment
            | Self::Endowment
            | Self::Annuity
            | Self::Loss
            | Self::GrossLoss => &[W::Statistic, W::Probability, W::Order],
            Self::AnnuityCertain | Self::AccumulatedCertain => {
                &[W::Interest, W::Frequency, W::Timing, W::Duration, W::RoundFactor]
            }
            Self::NominalInterest | Self::NominalDiscount => &[W::Frequency],
            Self::Alpha | Self::Beta | Self::Gamma => &[W::Frequency],
            Self::RealInterest => &[W::Growth],
            Self::DiscountFactor | Self::AccumulationFactor => &[W::Term],
            Self::Figure => &[
                W::Figure,
                W::Principle,
                W::Probability,
                W::Loading,
                W::Margin,
                W::RiskDiscount,
                W::ReserveHeld,
            ],
            Self::RelativeLoading => &[W::Principle, W::Probability, W::Loading],
            Self::ContractsNeeded => &[W::Probability],
            Self::Fund => &[W::ObservedDeaths, W::DeathTimes, W::EarnedInterest],
            _ => &[],
        }
    }
}

const MORTALITY: &[Word] =
    &[W::Mortality, W::Mortality2, W::Closure, W::Fractional, W::RoundLx, W::LxFrom, W::Radix];
const COLUMNS: &[Word] = &[W::Interest, W::PrintedColumns, W::RoundColumns, W::SumsFrom];
const AMOUNTS: &[Word] = &[
    W::Amount,
    W::Amounts,
    W::AmountAt,
    W::Pattern,
    W::Growth,
    W::Steps,
    W::Cap,
    W::Term,
    W::Deferral,
];
const BENEFITS: &[Word] = &[W::RoundFactor, W::PayoutMortality, W::PayoutMortality2];
const INSURANCE: &[Word] =
    &[W::Frequency, W::Cause, W::InsuranceMethod, W::DeathMortality, W::DeathMortality2];
const ANNUITY: &[Word] = &[
    W::Frequency,
    W::Timing,
    W::Guarantee,
    W::Reversion,
    W::Apportionable,
    W::FirstPaymentDate,
    W::AnnuityMethod,
    W::ForceMethod,
];
