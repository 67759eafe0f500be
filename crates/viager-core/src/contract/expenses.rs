//! Expenses, as streams of payments.

use super::{Amounts, AsAt, Contract, Each, Leg, Payments, Per, Role, Timing, Trigger};
use crate::error::ensure;
use crate::numeric::{compounded, periods_begun, periods_passed};
use crate::{Error, Frequency, Result, Word};

/// The expenses of a basis. The initial ones are those of the first policy year, and the renewal
/// ones start with the second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expenses {
    /// Paid at issue.
    pub initial_per_policy: f64,
    /// A share of the first year's premiums.
    pub initial_per_premium: f64,
    /// Paid at issue, as a share of the amount.
    pub initial_per_amount: f64,
    /// Paid on each anniversary while the policy is in force.
    pub renewal_per_policy: f64,
    /// A share of the later premiums.
    pub renewal_per_premium: f64,
    /// Paid on each anniversary while the policy is in force, as a share of the amount at issue.
    pub renewal_per_amount: f64,
    /// Paid once for each claim on death or survival, however many legs pay on it.
    pub claim_per_policy: f64,
    /// A share of every benefit, an annuity's instalments too.
    pub claim_per_amount: f64,
    /// The growth of the expenses per policy, on each anniversary. Legs per policy have it too.
    pub inflation: f64,
    /// When the expenses per policy have the amounts given. `None` is at issue for a tariff's. A
    /// valuation basis with expenses of its own must say, if they inflate.
    pub as_at: Option<AsAt>,
    /// Instalments a year of the renewal expenses per policy and per amount. They start with the second.
    pub frequency: Frequency,
    /// For a valuation basis: paid on each anniversary, as a share of the tariff's reserve.
    pub renewal_per_reserve: f64,
    /// Paid at issue, as a share of the sum of all the premiums.
    pub initial_per_premium_sum: f64,
    /// Takes the place of `renewal_per_amount` once no more premiums are due.
    pub paid_up_per_amount: Option<f64>,
    /// Whether they were stated for valuation, so that they count in the reserve.
    pub(crate) is_of_valuation: bool,
    /// Whether a word was set, if only to 0, so that the tariff's expenses do not stand in.
    pub(crate) is_said: bool,
    /// A shock's relative change to every expense, a policy's legs too.
    change: f64,
    /// What a shock adds to the inflation, from the valuation date on.
    added_inflation: f64,
}

const WORDS: [Word; 11] = [
    Word::InitialPerPolicy,
    Word::InitialPerPremium,
    Word::InitialPerAmount,
    Word::RenewalPerPolicy,
    Word::RenewalPerPremium,
    Word::RenewalPerAmount,
    Word::ClaimPerPolicy,
    Word::ClaimPerAmount,
    Word::RenewalPerReserve,
    Word::InitialPerPremiumSum,
    Word::PaidUpPerAmount,
];

impl Expenses {
    /// No expenses.
    pub const NONE: Self = Self {
        initial_per_policy: 0.0,
        initial_per_premium: 0.0,
        initial_per_amount: 0.0,
        renewal_per_policy: 0.0,
        renewal_per_premium: 0.0,
        renewal_per_amount: 0.0,
        claim_per_policy: 0.0,
        claim_per_amount: 0.0,
        inflation: 0.0,
        as_at: None,
        frequency: Frequency::YEARLY,
        renewal_per_reserve: 0.0,
        initial_per_premium_sum: 0.0,
        paid_up_per_amount: None,
        is_of_valuation: false,
        is_said: false,
        change: 0.0,
        added_inflation: 0.0,
    };

    /// With a relative change to every expense, and more inflation from the valuation date on.
    #[doc(hidden)]
    pub fn shocked(self, change: f64, added_inflation: f64) -> Self {
        Self { change, added_inflation, ..self }
    }

    /// The same, marked as a valuation's own even where the tariff has the same figures.
    #[doc(hidden)]
    pub fn stated_for_valuation(self) -> Self {
        Self { is_of_valuation: true, ..self }
    }

    /// These expenses of a valuation basis, which are its own if it has some that the tariff lacks.
    /// One that says nothing of expenses has the tariff's.
    #[inline]
    pub(crate) fn beside_tariff(self, tariff: &Self) -> Self {
        if self.is_of_valuation {
            return self;
        }
        if self == Self::NONE {
            return *tariff;
        }
        let stated = |expenses: &Self| (expenses.amounts(), expenses.inflation, expenses.frequency);
        let is_own = stated(&self) != stated(tariff) && stated(&self) != stated(&Self::NONE);
        Self { is_of_valuation: is_own, ..self }
    }

    /// The part of the first premium that is spent on winning the policy, and not on every premium.
    pub(crate) fn acquisition_per_premium(&self) -> f64 {
        (1.0 + self.change) * (self.initial_per_premium - self.renewal_per_premium).max(0.0)
    }

    /// Whether there is nothing to pay, apart from any legs.
    #[inline]
    pub(crate) fn are_none(&self) -> bool {
        self.amounts() == [0.0; 11]
    }

    /// In the order of [`WORDS`].
    #[inline]
    fn amounts(&self) -> [f64; 11] {
        [
            self.initial_per_policy,
            self.initial_per_premium,
            self.initial_per_amount,
            self.renewal_per_policy,
            self.renewal_per_premium,
            self.renewal_per_amount,
            self.claim_per_policy,
            self.claim_per_amount,
            self.renewal_per_reserve,
            self.initial_per_premium_sum,
            self.paid_up_per_amount.unwrap_or(self.renewal_per_amount),
        ]
    }

    fn check(&self) -> Result<()> {
        let amounts = self.amounts();
        let wrong = amounts.iter().zip(&WORDS).find(|(cost, _)| !(0.0..=f64::MAX).contains(*cost));
        if let Some((&expense, &word)) = wrong {
            return Err(Error::out_of_range(word, expense, "must be 0 or more, not {seen}"));
        }
        let (share, rule) =
            (self.renewal_per_premium, "is {seen} times the premium; write 3% or 0.03");
        ensure(share <= 1.0, Error::out_of_range(Word::RenewalPerPremium, share, rule))?;
        [self.inflation, self.inflation + self.added_inflation].into_iter().try_for_each(|rate| {
            let rule = "must be above -100%, not {seen}";
            let grows = rate > -1.0 && rate.is_finite();
            ensure(grows, Error::out_of_range(Word::ExpenseInflation, rate, rule))
        })
    }
}

/// What a rate of inflation makes of 1 over the anniversaries up to a time.
fn inflated(rate: f64, time: f64) -> f64 {
    compounded(rate, periods_passed(time, 1.0))
}

impl<'a> Contract<'a> {
    /// The expenses of the basis, and those among the policy's own legs.
    pub(crate) fn expenses(
        &self,
        expenses: &Expenses,
        premiums_as_yearly: bool,
        each: Each<'_, 'a>,
    ) -> Result<()> {
        self.commission(premiums_as_yearly, each)?;
        if *expenses == Expenses::NONE {
            return self.expense_legs(each);
        }
        expenses.check()?;
        self.check_date_is_said(expenses)?;
        let factor = 1.0 + expenses.change;
        let mut spend = |size: f64, per, on: Payments<'a>| match size == 0.0 {
            true => Ok(()),
            false => each(&Payments { role: Role::Expense, size: factor * size, per, ..on }),
        };
        // The expenses per policy grow at one rate from issue, through their level of today.
        let rate = expenses.inflation + expenses.added_inflation;
        let at_issue = match expenses.as_at {
            Some(AsAt::Valuation) => 1.0 / inflated(rate, self.today),
            _ if expenses.added_inflation == 0.0 => 1.0,
            _ => inflated(expenses.inflation, self.today) / inflated(rate, self.today),
        };
        let inflating = Amounts::LEVEL.with_growth(rate);

        self.expense_legs(&mut |&leg| {
            if leg.per != Per::Policy || rate == 0.0 {
                return spend(leg.size, leg.per, leg);
            }
            let amounts = with_inflation(leg.amounts, expenses)?;
            let size = leg.size * at_issue * inflated(rate, leg.origin);
            spend(size, Per::Policy, Payments { amounts, ..leg })
        })?;

        let issue = Payments::new(Trigger::At, self.in_force(), 0.0, 0.0);
        spend(expenses.initial_per_policy * at_issue, Per::Policy, issue)?;
        spend(expenses.initial_per_amount, Per::Amount, issue)?;
        let rule = "cannot be continuous";
        let per_year =
            expenses.frequency.count().ok_or(Error::meaningless(Word::ExpenseFrequency, rule))?;
        let on_date = |time: f64| periods_begun(time, per_year) / per_year;
        let renewals = Payments::new(Trigger::While, self.in_force(), 0.0, on_date(self.end()));
        let renewals = Payments { skip: 1.0 / per_year, frequency: expenses.frequency, ..renewals };
        self.while_in_force(renewals, &mut |&renewals| {
            let size = expenses.renewal_per_policy * at_issue;
            spend(size, Per::Policy, Payments { amounts: inflating, ..renewals })?;
            let Some(once_paid_up) = expenses.paid_up_per_amount else {
                return spend(expenses.renewal_per_amount, Per::Amount, renewals);
            };
            let stop = if self.is_paid_up() { 0.0 } else { on_date(self.premium_term()?) };
            spend(expenses.renewal_per_amount, Per::Amount, renewals.cut_at(stop))?;
            spend(once_paid_up, Per::Amount, Payments { skip: renewals.skip.max(stop), ..renewals })
        })?;
        if expenses.renewal_per_reserve != 0.0 {
            let years = periods_begun(self.end(), 1.0) - 1.0;
            let dates = Payments::new(Trigger::While, self.in_force(), 0.0, years);
            let dates = Payments { of_reserve: true, timing: Timing::Arrears, ..dates };
            spend(expenses.renewal_per_reserve, Per::Policy, dates)?;
        }

        if expenses.claim_per_amount != 0.0 {
            self.benefits(&mut |&paid| {
                spend(expenses.claim_per_amount * paid.size, paid.per, paid)
            })?;
        }
        if expenses.claim_per_policy != 0.0 {
            self.claims(&mut |&claim| {
                let size = expenses.claim_per_policy * at_issue * inflated(rate, claim.origin);
                spend(
                    size,
                    Per::Policy,
                    Payments { amounts: inflating, counts_claims: true, ..claim },
                )
            })?;
        }

        if self.is_paid_up() {
            return Ok(());
        }
        if expenses.initial_per_premium_sum != 0.0 && self.inception() == 0.0 {
            let sum = self.premium_sum(Word::InitialPerPremiumSum)?;
            spend(expenses.initial_per_premium_sum * sum, Per::Premium, issue)?;
        }
        self.premiums(premiums_as_yearly, &mut |&premiums| {
            let (initial, renewal) = (expenses.initial_per_premium, expenses.renewal_per_premium);
            let first_year = (1.0 - premiums.origin).max(0.0);
            if premiums.trigger == Trigger::At {
                let share = if premiums.term < first_year { initial } else { renewal };
                return spend(share * premiums.size, Per::Premium, premiums);
            }
            spend(initial * premiums.size, Per::Premium, premiums.cut_at(first_year))?;
            spend(
                renewal * premiums.size,
                Per::Premium,
                Payments { skip: first_year.max(premiums.skip), ..premiums },
            )
        })
    }

    /// The expenses among the legs. Those that are shares of the premium stop with it.
    fn expense_legs(&self, each: Each<'_, 'a>) -> Result<()> {
        let has_stopped = |leg: &Payments| self.is_paid_up() && leg.per == Per::Premium;
        self.legs(Role::Expense, &mut |leg| if has_stopped(leg) { Ok(()) } else { each(leg) })
    }

    /// Whether a tariff with these expenses loads this policy for any.
    pub(crate) fn has_expenses(&self, expenses: &Expenses) -> bool {
        !expenses.are_none()
            || !self.policy.premiums.commission.is_empty()
            || self.policy.legs.iter().any(|leg| leg.role == Role::Expense)
    }

    /// A tariff's expenses are those at issue, but a valuation's own may as well be today's.
    fn check_date_is_said(&self, expenses: &Expenses) -> Result<()> {
        let is_per_policy = |leg: &Leg| leg.role == Role::Expense && leg.per == Per::Policy;
        let is_unsaid = expenses.is_of_valuation
            && expenses.as_at.is_none()
            && expenses.inflation != 0.0
            && periods_passed(self.today, 1.0) > 0.0
            && (expenses.renewal_per_policy != 0.0
                || expenses.claim_per_policy != 0.0
                || self.policy.legs.iter().any(is_per_policy));
        let rule = "must say whether the valuation's expenses per policy are those at `issue` or at `valuation`, as they inflate";
        ensure(!is_unsaid, Error::missing(Word::ExpensesAt, rule))
    }
}

/// The amounts of an expense leg, which also rise each year with the basis's inflation.
fn with_inflation<'a>(amounts: Amounts<'a>, expenses: &Expenses) -> Result<Amounts<'a>> {
    let rule = "would come on top of an expense leg's own growth: give only one of them";
    let is_single = amounts.growth == 0.0 || expenses.inflation == 0.0;
    ensure(is_single, Error::meaningless(Word::ExpenseInflation, rule))?;
    let rule = "rises yearly, and cannot apply to an expense leg with other steps";
    ensure(amounts.steps == Frequency::YEARLY, Error::unsupported(Word::ExpenseInflation, rule))?;
    let rate = expenses.inflation + expenses.added_inflation;
    Ok(amounts.with_growth(amounts.growth + rate + amounts.growth * rate))
}
