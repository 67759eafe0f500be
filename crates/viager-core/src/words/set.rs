//! Setting a word from a number, the same way for every front end.

use super::{Takes, Topic, Word};
use crate::calendar::{AgeRule, Date, DayCount};
use crate::contract::Shape;
use crate::error::ensure;
use crate::{
    Alive, AnnuityMethod, AsAt, BonusKind, Conventions, Error, Figure, ForceMethod, Fractional,
    Frequency, InsuranceMethod, Life, Pattern, PremiumKind, PremiumPer, Principle, Product,
    Quantity, Request, ReserveHeld, ReserveInterpolation, Result, Rounding, Status, Summary,
    Timing,
};

/// A word and the number given for it.
#[derive(Clone, Copy)]
struct Given(Word, f64);

impl Given {
    /// Only a name may stand for infinity.
    #[inline]
    fn new(word: Word, value: f64) -> Result<Self> {
        let is_number = value.is_finite() || word.names().iter().any(|name| name.value == value);
        ensure(is_number, Error::out_of_range(word, value, "must be a finite number, not {seen}"))
            .map(|()| Self(word, value))
    }

    #[inline]
    fn whole(self, least: i32, most: i32, rule: &'static str) -> Result<i32> {
        let Self(word, value) = self;
        let whole = value as i32;
        ensure(
            f64::from(whole) == value && (least..=most).contains(&whole),
            Error::out_of_range(word, value, rule),
        )
        .map(|()| whole)
    }

    #[inline]
    fn name<T>(self, from_code: fn(u32) -> Option<T>) -> Result<T> {
        let rule = "{seen} is not the code of any of its values";
        from_code(self.whole(0, 255, rule)? as u32).ok_or(Error::out_of_range(self.0, self.1, rule))
    }

    fn switch(self) -> Result<bool> {
        Ok(self.whole(0, 1, "must be 0 or 1, not {seen}")? == 1)
    }

    fn state(self) -> Result<u8> {
        Ok((self.whole(1, 8, "must be a state's number, from 1 to 8, not {seen}")? - 1) as u8)
    }

    fn year(self) -> Result<Option<i32>> {
        self.whole(1, 9999, "must be a year, such as 1960, not {seen}").map(Some)
    }

    fn frequency(self) -> Result<Frequency> {
        if self.1 == f64::INFINITY {
            return Ok(Frequency::Continuous);
        }
        let rule = "must be a whole number from 1 to 65535, or `continuous`, not {seen}";
        Frequency::per_year(self.whole(1, u16::MAX.into(), rule)? as u16)
    }

    fn date(self) -> Result<Date> {
        let digits = self.whole(10_101, 99_991_231, "must be a date as yyyymmdd, not {seen}")?;
        let date = Date::new(digits / 10_000, (digits / 100 % 100) as u32, (digits % 100) as u32);
        date.map_err(|error| error.about(self.0))
    }

    fn misplaced(self) -> Error {
        Error::meaningless(self.0, "cannot be set here, or from one number")
    }
}

impl Word {
    /// Whether giving this value is the same as giving nothing, whatever is asked.
    #[inline]
    #[doc(hidden)]
    pub fn is_neutral(self, value: f64) -> bool {
        use Word as W;
        match self {
            W::Frequency
            | W::PremiumFrequency
            | W::Steps
            | W::Count
            | W::Amount
            | W::Pattern
            | W::Statistic => value == 1.0,
            W::AnnuityMethod | W::InsuranceMethod | W::ForceMethod | W::ReserveInterpolation => {
                value == 1.0
            }
            W::Deferral
            | W::Guarantee
            | W::Growth
            | W::PremiumGrowth
            | W::Reversion
            | W::Apportionable
            | W::DeclaredBonus
            | W::SolveAmount
            | W::NewBusiness
            | W::StartsIn
            | W::PaidIn
            | W::AlterationCharge
            | W::PaidUp => value == 0.0,
            _ => false,
        }
    }
}

impl<'a> Request<'a> {
    /// Sets a word of the lives, the benefits, the premiums, the dates or the question.
    ///
    /// A name is given by its [value](crate::Name::value), and a date as yyyymmdd. A cause or a
    /// state counts from 1. Ranges are checked when the request is answered.
    #[inline]
    pub fn set(&mut self, word: Word, value: f64) -> Result<()> {
        let given = Given::new(word, value)?;
        let policy = &mut self.policy;
        match word {
            Word::Age => policy.first.age = value,
            Word::Product => {
                (policy.product, policy.legs) = (Some(given.name(Product::from_code)?), &[])
            }
            Word::Amount => (policy.amount, self.has_amount) = (value, true),
            Word::Term => policy.term = value,
            Word::Duration => policy.duration = value,
            _ => self.set_rarer(given)?,
        }
        self.given.set(word, !word.is_neutral(value));
        Ok(())
    }

    /// Sets a word that takes a date.
    #[doc(hidden)]
    #[inline]
    pub fn set_date(&mut self, word: Word, date: Date) -> Result<()> {
        *match word {
            Word::ValuationDate => &mut self.dates.valuation,
            Word::IssueDate => &mut self.dates.issue,
            Word::BirthDate => &mut self.dates.birth,
            Word::BirthDate2 => &mut self.dates.birth2,
            Word::FirstPaymentDate => &mut self.dates.first_payment,
            Word::IndexationDate => &mut self.dates.indexation,
            Word::AlterationDate => &mut self.dates.alteration,
            _ => return Err(Error::meaningless(word, "takes no date")),
        } = Some(date);
        self.given.set(word, true);
        Ok(())
    }

    /// Sets a word that takes a list.
    pub fn set_list(&mut self, word: Word, list: &'a [f64]) -> Result<()> {
        ensure(
            matches!(word.takes(), Takes::Numbers | Takes::Rates),
            Error::meaningless(word, "takes no list"),
        )?;
        ensure(!list.is_empty(), Error::missing(word, "must have at least one number"))?;
        list.iter().try_for_each(|&value| Given::new(word, value).map(drop))?;
        match word {
            Word::Amounts => {
                ensure(!self.given.contains(Word::Pattern), ONE_SHAPE)?;
                self.policy.amounts.shape = Shape::Listed(list);
            }
            Word::PremiumWeights => self.policy.premiums.weights.shape = Shape::Listed(list),
            Word::Indexation => self.policy.indexation.rates = list,
            Word::Commission => self.policy.premiums.commission = list,
            Word::Clawback => self.policy.premiums.clawback = list,
            Word::SurrenderCharge => self.policy.premiums.surrender_charges = list,
            Word::ObservedDeaths => self.question.observed_deaths = list,
            Word::DeathTimes => self.question.death_times = list,
            _ => self.question.earned_interest = list,
        }
        self.given.set(word, true);
        Ok(())
    }

    fn set_rarer(&mut self, given: Given) -> Result<()> {
        let Given(word, value) = given;
        let (policy, dates, question) = (&mut self.policy, &mut self.dates, &mut self.question);
        match word {
            Word::Status => policy.status = Some(given.name(Status::from_code)?),
            Word::Reversion => policy.reversion = Some(value),
            Word::Alive => policy.alive = Some(given.name(Alive::from_code)?),
            Word::State => policy.state = Some(given.state()?),
            Word::TimeInState => policy.time_in_state = value,
            _ if word.topic() == Topic::Lives => match word.of_first_life() {
                Some(word) => {
                    set_of_life(policy.second.get_or_insert(Life::aged(f64::NAN)), word, given)?
                }
                None => set_of_life(&mut policy.first, word, given)?,
            },

            Word::Deferral => policy.deferral = value,
            Word::Frequency => policy.frequency = given.frequency()?,
            Word::Timing => policy.timing = given.name(Timing::from_code)?,
            Word::Guarantee => policy.guarantee = value,
            Word::Pattern if self.given.contains(Word::Amounts) => {
                ensure(word.is_neutral(value), ONE_SHAPE)?
            }
            Word::Pattern => policy.amounts.shape = Shape::Pattern(given.name(Pattern::from_code)?),
            Word::Growth => policy.amounts.growth = value,
            Word::Steps => policy.amounts.steps = given.frequency()?,
            Word::Cap => policy.amounts.cap = value,
            Word::AmountAt => policy.amount_at = Some(given.name(AsAt::from_code)?),
            Word::Apportionable => policy.apportionable = given.switch()?,
            Word::Cause => {
                policy.cause = Some(
                    (given.whole(1, 255, "must be a cause's number, from 1, not {seen}")? - 1)
                        as u8,
                )
            }
            Word::Count => policy.count = value,
            Word::DeclaredBonus => policy.declared_bonus = value,
            Word::IndexInDeferral => policy.indexation.in_deferral = Some(given.switch()?),
            Word::SolveAmount => policy.solves_amount = given.switch()?,
            Word::StartsIn => policy.starts_in = value,

            Word::AlteredAt => policy.alteration.at = Some(value),
            Word::FormerAmount => policy.alteration.former_amount = Some(value),
            Word::FormerTerm => policy.alteration.former_term = Some(value),
            Word::FormerPremiumTerm => policy.alteration.former_premium_term = Some(value),
            Word::FormerBonus => policy.alteration.former_bonus = Some(value),
            Word::FormerPremium => policy.alteration.former_premium = Some(value),
            Word::CarriedReserve => policy.alteration.carried_reserve = Some(value),
            Word::PaidIn => policy.alteration.paid_in = value,
            Word::AlterationCharge => policy.alteration.charge = value,
            Word::PremiumsResume => policy.alteration.premiums_resume = value,

            Word::PremiumTerm => policy.premiums.term = Some(value),
            Word::PremiumFrequency => policy.premiums.frequency = given.frequency()?,
            Word::PremiumGrowth => policy.premiums.weights.growth = value,
            Word::ChargedPremium => policy.premiums.charged = Some(value),
            Word::ChargedAs => {
                policy.premiums.charged_as = Some(given.name(PremiumKind::from_code)?)
            }
            Word::ChargedPer => {
                policy.premiums.charged_per = Some(given.name(PremiumPer::from_code)?)
            }
            Word::PaidUp => policy.premiums.paid_up = given.switch()?,

            Word::NewBusiness => dates.values_new_business = given.switch()?,
            Word::AgeRule => dates.age_rule = given.name(AgeRule::from_code)?,
            Word::DayCount => dates.day_count = given.name(DayCount::from_code)?,

            Word::Quantity => question.quantity = Some(given.name(Quantity::from_code)?),
            Word::Figure => question.figure = Some(given.name(Figure::from_code)?),
            Word::Statistic => question.summary = given.name(Summary::from_code)?,
            Word::Probability => question.probability = Some(value),
            Word::Order => {
                question.order =
                    Some(given.whole(1, 16, "must be a whole number from 1 to 16, not {seen}")?
                        as u8)
            }
            Word::Principle => question.principle = Some(given.name(Principle::from_code)?),
            Word::ToState => question.to_state = Some(given.state()?),
            Word::Threshold => question.threshold = Some(value),
            Word::Margin => question.margin = Some(value),
            Word::RiskDiscount => question.risk_discount = Some(value),
            Word::ReserveHeld => question.reserve_held = Some(given.name(ReserveHeld::from_code)?),
            Word::Loading => question.loading = Some(value),
            Word::OtherDeferral => question.other_deferral = value,
            Word::OtherTerm => question.other_term = Some(value),
            _ if word.takes() == Takes::Date => self.set_date(word, given.date()?)?,
            _ => return Err(given.misplaced()),
        }
        Ok(())
    }
}

const ONE_SHAPE: Error =
    Error::meaningless(Word::Pattern, "cannot be given with a list of amounts");

/// `word` is the first life's form of the word given.
fn set_of_life(life: &mut Life, word: Word, given: Given) -> Result<()> {
    let Given(_, value) = given;
    match word {
        Word::Age => life.age = value,
        Word::BirthYear => life.birth_year = given.year()?,
        Word::CalendarYear => life.calendar_year = given.year()?,
        Word::SinceSelection => life.since_selection = value,
        Word::Rating => life.rating = value,
        Word::QxFactor => life.qx_factor = value,
        Word::AddedForce => life.added_force = value,
        Word::AgeShift => life.age_shift = value,
        _ => return Err(given.misplaced()),
    }
    Ok(())
}

impl Conventions {
    /// Sets a word of the expenses or the conventions, from a number as [`Request::set`] does.
    pub fn set(&mut self, word: Word, value: f64) -> Result<()> {
        let (given, expenses) = (Given::new(word, value)?, &mut self.expenses);
        expenses.is_said |= word.topic() == Topic::Expenses;
        match word {
            Word::InitialPerPolicy => expenses.initial_per_policy = value,
            Word::InitialPerPremium => expenses.initial_per_premium = value,
            Word::InitialPerAmount => expenses.initial_per_amount = value,
            Word::RenewalPerPolicy => expenses.renewal_per_policy = value,
            Word::RenewalPerPremium => expenses.renewal_per_premium = value,
            Word::RenewalPerAmount => expenses.renewal_per_amount = value,
            Word::ClaimPerPolicy => expenses.claim_per_policy = value,
            Word::ClaimPerAmount => expenses.claim_per_amount = value,
            Word::ExpenseInflation => expenses.inflation = value,
            Word::ExpensesAt => expenses.as_at = Some(given.name(AsAt::from_code)?),
            Word::ExpenseFrequency => expenses.frequency = given.frequency()?,
            Word::RenewalPerReserve => expenses.renewal_per_reserve = value,
            Word::InitialPerPremiumSum => expenses.initial_per_premium_sum = value,
            Word::PaidUpPerAmount => expenses.paid_up_per_amount = Some(value),
            Word::ZillmerPerPremiumSum => self.zillmer_per_premium_sum = Some(value),
            Word::ZillmerYears => self.zillmer_years = value,
            Word::SurrenderExpenses => self.surrender_expenses = given.switch()?,
            Word::BonusRate => self.bonuses.rate = value,
            Word::BonusKind => self.bonuses.kind = Some(given.name(BonusKind::from_code)?),
            Word::TerminalBonus => self.bonuses.terminal = value,
            Word::Fractional => self.fractional = given.name(Fractional::from_code)?,
            Word::AnnuityMethod => self.annuity_method = given.name(AnnuityMethod::from_code)?,
            Word::InsuranceMethod => {
                self.insurance_method = given.name(InsuranceMethod::from_code)?
            }
            Word::ForceMethod => self.force_method = given.name(ForceMethod::from_code)?,
            Word::Radix => {
                ensure(
                    value > 0.0,
                    Error::out_of_range(word, value, "must be above 0, not {seen}"),
                )?;
                self.radix = value;
            }
            Word::LapseFrequency => self.lapse_frequency = given.frequency()?,
            Word::Surrender => self.surrender = Some(value),
            Word::Zillmer => self.zillmer = Some(value),
            Word::ReserveFloor => self.reserve_floor = given.switch()?,
            Word::ReserveInterpolation => {
                self.reserve_interpolation = given.name(ReserveInterpolation::from_code)?
            }
            Word::PremiumLoading => self.premium_loading = Some(value),
            _ => return Err(given.misplaced()),
        }
        Ok(())
    }

    /// Sets `round_factor`, `round_premium` or `round_reserve`.
    pub fn set_rounding(&mut self, word: Word, rounding: Option<Rounding>) -> Result<()> {
        match word {
            Word::RoundFactor => self.round_factor = rounding,
            Word::RoundPremium => self.round_premium = rounding,
            Word::RoundReserve => self.round_reserve = rounding,
            _ => return Err(Error::meaningless(word, "is no rounding of the conventions")),
        }
        Ok(())
    }
}
