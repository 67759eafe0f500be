//! The one table of words. Front ends make their flags, columns and help from it.

use super::{Takes, Topic};

macro_rules! words {
    ($($topic:ident { $(#[doc = $meaning:literal] $word:ident = $code:literal $text:literal $takes:ident;)* })*) => {
        /// A word of the vocabulary.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        pub enum Word {
            $($(#[doc = $meaning] $word = $code,)*)*
        }

        impl Word {
            /// Every word, by topic.
            pub const ALL: &[Self] = &[$($(Self::$word,)*)*];

            /// The word with this number. The numbers never change.
            pub const fn from_code(code: u32) -> Option<Self> {
                match code {
                    $($($code => Some(Self::$word),)*)*
                    _ => None,
                }
            }

            /// The word with this spelling, such as `premium_term`.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|word| word.name() == name)
            }

            /// How the word is written as a column or a key. A flag has `-` for `_`.
            pub const fn name(self) -> &'static str {
                match self { $($(Self::$word => $text,)*)* }
            }

            /// What the word means, in a line.
            pub const fn meaning(self) -> &'static str {
                match self { $($(Self::$word => $meaning,)*)* }.trim_ascii()
            }

            /// What the word describes.
            #[doc(hidden)]
            #[inline]
            pub const fn topic(self) -> Topic {
                match self { $($(Self::$word => Topic::$topic,)*)* }
            }

            /// What the word takes, besides its names.
            #[doc(hidden)]
            #[inline]
            pub const fn takes(self) -> Takes {
                match self { $($(Self::$word => Takes::$takes,)*)* }
            }
        }
    };
}

words! {
    Basis {
        /// A built-in table, a law such as `makeham(A=0.0007,B=5e-5,c=1.1)`, or a file.
        Mortality = 1 "mortality" Source;
        /// The second life's mortality. Default: that of the first.
        Mortality2 = 2 "mortality2" Source;
        /// The mortality for death benefits, where it differs.
        DeathMortality = 3 "death_mortality" Source;
        /// The second life's mortality for death benefits.
        DeathMortality2 = 4 "death_mortality2" Source;
        /// The mortality from the end of the deferral, where it differs.
        PayoutMortality = 5 "payout_mortality" Source;
        /// The second life's mortality from the end of the deferral.
        PayoutMortality2 = 6 "payout_mortality2" Source;
        /// Effective yearly rate: 3%, 0.03, force(0.03), discount(3%), nominal(3%,12); or a curve.
        Interest = 7 "interest" Source;
        /// Lapse rates by policy year, as a list or a file. The last rate goes on.
        Lapses = 8 "lapses" Source;
        /// How a table whose last rate is below 1 ends. It is needed where that moves a result by over 0.5%.
        Closure = 9 "closure" Name;
        /// Printed commutation columns, used as given in place of the mortality.
        PrintedColumns = 10 "printed_columns" Source;
        /// Rounds the survivors, as a printed table does.
        RoundLx = 11 "round_lx" Rounding;
        /// Values from commutation columns rounded like this.
        RoundColumns = 12 "round_columns" Rounding;
        /// Whether each rounded lx comes from the exact or the rounded one before. Default: exact.
        LxFrom = 13 "lx_from" Name;
        /// Whether N, S, M and R add up exact or rounded terms. Default: rounded.
        SumsFrom = 14 "sums_from" Name;
        /// A model of states from the basis file, in place of the mortality.
        Model = 15 "model" Source;
    }
    Lives {
        /// Age at issue, in years.
        Age = 20 "age" Number;
        /// The second life's age at issue.
        Age2 = 21 "age2" Number;
        /// Which of two lives the policy depends on.
        Status = 22 "status" Name;
        /// In place of a status: the share of the first life's annuity that goes on to the second.
        Reversion = 23 "reversion" Share;
        /// Years since issue. Default 0.
        Duration = 24 "duration" Number;
        /// Who is alive at that duration. Default: every life.
        Alive = 25 "alive" Name;
        /// Picks the cohort of a generational mortality.
        BirthYear = 26 "birth_year" Number;
        /// The second life's birth year.
        BirthYear2 = 27 "birth_year2" Number;
        /// Reads a generational mortality as the period table of this year.
        CalendarYear = 28 "calendar_year" Number;
        /// The second life's calendar year.
        CalendarYear2 = 29 "calendar_year2" Number;
        /// Years from selection to issue. Default 0.
        SinceSelection = 30 "since_selection" Number;
        /// The second life's years since selection.
        SinceSelection2 = 31 "since_selection2" Number;
        /// Multiplies the force of mortality: 150% is half as much again.
        Rating = 32 "rating" Share;
        /// The second life's rating.
        Rating2 = 33 "rating2" Share;
        /// Multiplies a table's yearly death rates, up to 1.
        QxFactor = 34 "qx_factor" Share;
        /// The second life's factor on death rates.
        QxFactor2 = 35 "qx_factor2" Share;
        /// Adds to the force of mortality.
        AddedForce = 36 "added_force" Rate;
        /// The second life's added force.
        AddedForce2 = 37 "added_force2" Rate;
        /// Reads the mortality this many years older, or younger if negative.
        AgeShift = 38 "age_shift" Number;
        /// The second life's age shift.
        AgeShift2 = 39 "age_shift2" Number;
        /// On a model: the state that the policy is in at its duration. Default: the first.
        State = 40 "state" Number;
        /// On a model: the years since a claim began, or since the life left the first state.
        TimeInState = 41 "time_in_state" Number;
    }
    Benefits {
        /// The kind of policy.
        Product = 50 "product" Name;
        /// The sum assured, or an annuity's yearly amount.
        Amount = 51 "amount" Number;
        /// Years of cover or payment, from the end of the deferral. Default: for life.
        Term = 52 "term" Number;
        /// Years before cover or payment starts. Default 0.
        Deferral = 53 "deferral" Number;
        /// Instalments a year; a death benefit is paid at the end of such a period. Default 1.
        Frequency = 54 "frequency" Number;
        /// When in its period an annuity's instalment is paid. Default: advance.
        Timing = 55 "timing" Name;
        /// The annuity's first years, paid regardless if the status is alive when the deferral ends.
        Guarantee = 56 "guarantee" Number;
        /// How the amount runs over the years of cover. Default: level.
        Pattern = 57 "pattern" Name;
        /// Yearly compound growth of the amount, from the end of the deferral.
        Growth = 58 "growth" Rate;
        /// How many times a year the pattern, the growth or the amounts step. Default 1.
        Steps = 59 "steps" Number;
        /// Years after which an increasing pattern stays level.
        Cap = 60 "cap" Number;
        /// In place of a pattern: a multiple of the amount for each year of cover, as a list.
        Amounts = 61 "amounts" Numbers;
        /// The date at which a varying cover is the amount. A decreasing one, or a duration, needs it.
        AmountAt = 62 "amount_at" Name;
        /// Whether an annuity is settled to the day of death.
        Apportionable = 63 "apportionable" Name;
        /// The cause of exit that an insurance is paid on, in a decrement table. Default: any.
        Cause = 64 "cause" Number;
        /// How many like policies or lives this stands for. Default 1.
        Count = 65 "count" Number;
        /// The bonuses declared so far, as a sum that is paid with the amount.
        DeclaredBonus = 66 "declared_bonus" Number;
        /// The yearly rises of today's amount from now on, as a rate or a list. The last goes on.
        Indexation = 67 "indexation" Rates;
        /// Whether the indexation applies during the deferral too.
        IndexInDeferral = 68 "index_in_deferral" Name;
        /// Whether an amount that is left out is the one that the premium buys.
        SolveAmount = 69 "solve_amount" Name;
        /// For a policy that has not begun: the years from the valuation date to its issue.
        StartsIn = 79 "starts_in" Number;
    }
    Premiums {
        /// Years of premiums. Default: until cover ends or an annuity starts, or single.
        PremiumTerm = 80 "premium_term" Number;
        /// Premiums a year, in advance. Default 1.
        PremiumFrequency = 81 "premium_frequency" Number;
        /// Yearly compound growth of the premium.
        PremiumGrowth = 82 "premium_growth" Rate;
        /// A multiple of the premium for each year of premiums, as a list.
        PremiumWeights = 83 "premium_weights" Numbers;
        /// The premium actually charged, in place of the premium by equivalence.
        ChargedPremium = 84 "charged_premium" Number;
        /// Whether the charged premium is net or gross.
        ChargedAs = 85 "charged_as" Name;
        /// Whether the charged premium is a year's or an instalment's.
        ChargedPer = 86 "charged_per" Name;
        /// Whether premiums have stopped.
        PaidUp = 87 "paid_up" Name;
        /// The share of the premiums that goes in commission, by policy year. The last goes on.
        Commission = 88 "commission" Numbers;
        /// The share of all commission paid that a lapse brings back, by policy year. Later it is 0.
        Clawback = 89 "clawback" Numbers;
        /// The share that is taken off a surrender value, by policy year. The last goes on.
        SurrenderCharge = 90 "surrender_charge" Numbers;
    }
    Alterations {
        /// The duration at which the policy got its present terms.
        AlteredAt = 70 "altered_at" Number;
        /// The amount before that. Default: the present one.
        FormerAmount = 71 "former_amount" Number;
        /// The term before that. Default: the present one.
        FormerTerm = 72 "former_term" Number;
        /// The premium term before that. Default: the present one.
        FormerPremiumTerm = 73 "former_premium_term" Number;
        /// The premium that was charged before that. Default: the tariff's.
        FormerPremium = 74 "former_premium" Number;
        /// The part of `declared_bonus` that had been declared by then.
        FormerBonus = 91 "former_bonus" Number;
        /// In place of the former terms: the value that was carried into the present ones.
        CarriedReserve = 75 "carried_reserve" Number;
        /// A sum paid in at the alteration, or taken out if negative.
        PaidIn = 76 "paid_in" Number;
        /// What the alteration cost the policy.
        AlterationCharge = 77 "alteration_charge" Number;
        /// The duration until which the alteration suspended the premiums.
        PremiumsResume = 78 "premiums_resume" Number;
    }
    Dates {
        /// The date of the valuation, in place of a duration.
        ValuationDate = 100 "valuation_date" Date;
        /// The date of issue.
        IssueDate = 101 "issue_date" Date;
        /// The date of birth, in place of an age.
        BirthDate = 102 "birth_date" Date;
        /// The second life's date of birth.
        BirthDate2 = 103 "birth_date2" Date;
        /// The date of an annuity's first instalment, in place of a deferral.
        FirstPaymentDate = 104 "first_payment_date" Date;
        /// How the age at issue follows from the dates. Default: exact.
        AgeRule = 105 "age_rule" Name;
        /// How days become years. Default: anniversary.
        DayCount = 106 "day_count" Name;
        /// Any date on whose anniversaries the indexation falls. Default: the date of issue.
        IndexationDate = 107 "indexation_date" Date;
        /// The date of an alteration, in place of `altered_at`.
        AlterationDate = 108 "alteration_date" Date;
        /// Whether a policy that is issued after the valuation date is valued.
        NewBusiness = 109 "new_business" Name;
    }
    Question {
        /// What to calculate.
        Quantity = 120 "quantity" Name;
        /// Which figure of a valuation to give.
        Figure = 121 "figure" Name;
        /// What to say of a random quantity. Default: its mean.
        Statistic = 122 "statistic" Name;
        /// The level of a quantile, or the probability of solvency.
        Probability = 123 "probability" Share;
        /// Which moment: 2 is the mean square.
        Order = 124 "order" Number;
        /// How one policy's premium is set from its loss, expenses included.
        Principle = 125 "principle" Name;
        /// How many standard deviations the premium covers.
        Loading = 126 "loading" Number;
        /// For a covariance: the years before the other stretch starts.
        OtherDeferral = 127 "other_deferral" Number;
        /// For a covariance: the length of the other stretch. Default: for life.
        OtherTerm = 128 "other_term" Number;
        /// For a fund: the deaths seen in each year, as a list.
        ObservedDeaths = 129 "observed_deaths" Numbers;
        /// For a fund: the time of each death, paid at once, as a list.
        DeathTimes = 131 "death_times" Numbers;
        /// For a fund: the rate earned in each year, as a list. Default: the interest.
        EarnedInterest = 130 "earned_interest" Rates;
        /// On a model: the state to be in or, for an insurance, to enter.
        ToState = 132 "to_state" Number;
        /// The figure that the statistic `at-most` holds a random quantity against.
        Threshold = 133 "threshold" Number;
        /// The profit that a premium should make, as a share of the value of the premiums.
        Margin = 134 "margin" Share;
        /// The yearly rate at which profits are discounted.
        RiskDiscount = 135 "risk_discount" Rate;
        /// The reserve that a profit test holds. Default: `reserve`.
        ReserveHeld = 136 "reserve_held" Name;
    }
    Expenses {
        /// Paid at issue, for each policy.
        InitialPerPolicy = 150 "initial_per_policy" Number;
        /// A share of the first year's premiums.
        InitialPerPremium = 151 "initial_per_premium" Share;
        /// Paid at issue, as a share of the amount.
        InitialPerAmount = 152 "initial_per_amount" Rate;
        /// Paid on each anniversary while in force, for each policy.
        RenewalPerPolicy = 153 "renewal_per_policy" Number;
        /// A share of the premiums from the second year on.
        RenewalPerPremium = 154 "renewal_per_premium" Share;
        /// Paid on each anniversary while in force, as a share of the amount.
        RenewalPerAmount = 155 "renewal_per_amount" Rate;
        /// Paid with a death or maturity benefit, for each policy.
        ClaimPerPolicy = 156 "claim_per_policy" Number;
        /// A share of every benefit, an annuity's instalments too.
        ClaimPerAmount = 157 "claim_per_amount" Rate;
        /// Yearly growth of the expenses per policy, on each anniversary.
        ExpenseInflation = 158 "expense_inflation" Rate;
        /// When the expenses per policy have the amounts given. Default for pricing: issue.
        ExpensesAt = 159 "expenses_at" Name;
        /// Instalments a year of the renewal expenses per policy and per amount. Default 1.
        ExpenseFrequency = 160 "expense_frequency" Number;
        /// For valuation: paid on each anniversary, as a share of the tariff's reserve.
        RenewalPerReserve = 161 "renewal_per_reserve" Rate;
        /// Paid at issue, as a share of the sum of all the premiums.
        InitialPerPremiumSum = 162 "initial_per_premium_sum" Rate;
        /// Takes the place of `renewal_per_amount` once no more premiums are due.
        PaidUpPerAmount = 163 "paid_up_per_amount" Rate;
    }
    Conventions {
        /// How survivors run between a table's ages. Default: udd.
        Fractional = 170 "fractional" Name;
        /// How instalments within the year are valued, premiums too. Default: exact.
        AnnuityMethod = 171 "annuity_method" Name;
        /// How a death benefit paid within the year is valued. Default: exact.
        InsuranceMethod = 172 "insurance_method" Name;
        /// How the force of mortality is found. Default: exact.
        ForceMethod = 173 "force_method" Name;
        /// Survivors at the first age of a table. Default 1000000.
        Radix = 174 "radix" Number;
        /// Lapse dates a year. Default 1: policies lapse on their anniversaries.
        LapseFrequency = 175 "lapse_frequency" Number;
        /// The share of the pricing reserve that a surrender pays.
        Surrender = 176 "surrender" Share;
        /// The acquisition cost that the Zillmer reserve spreads, as a share of the amount.
        Zillmer = 177 "zillmer" Rate;
        /// Whether a negative reserve is raised to zero.
        ReserveFloor = 178 "reserve_floor" Name;
        /// How reserves run between anniversaries. Default: exact.
        ReserveInterpolation = 179 "reserve_interpolation" Name;
        /// Values premiums as yearly, and adds this share where they are paid in instalments.
        PremiumLoading = 180 "premium_loading" Rate;
        /// Rounds the value of 1 of benefit, and that of 1 of premium.
        RoundFactor = 181 "round_factor" Rounding;
        /// Rounds the premium, before the reserve is found from it.
        RoundPremium = 182 "round_premium" Rounding;
        /// Rounds the reserve and the present values.
        RoundReserve = 183 "round_reserve" Rounding;
        /// The acquisition cost that the Zillmer reserve spreads, as a share of the sum of gross premiums.
        ZillmerPerPremiumSum = 184 "zillmer_per_premium_sum" Rate;
        /// A surrender value bears that cost evenly over these first years, and not all at once.
        ZillmerYears = 185 "zillmer_years" Number;
        /// Whether a surrender value includes the reserve for running costs.
        SurrenderExpenses = 186 "surrender_expenses" Name;
        /// The bonus that is expected on each anniversary to come.
        BonusRate = 187 "bonus_rate" Rate;
        /// Whether that is a share of the amount alone, or of the bonuses too.
        BonusKind = 188 "bonus_kind" Name;
        /// Added to a benefit on death or survival, as a share of it with its bonuses.
        TerminalBonus = 189 "terminal_bonus" Share;
    }
}
