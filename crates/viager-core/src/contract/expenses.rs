//! Expenses, as streams of payments.

use super::{Amounts, AsAt, Contract, Each, Payments, Per, Role, Trigger};
use crate::error::ensure;
use crate::numeric::{exp, ln_1p, periods_begun, periods_passed};
use crate::{Error, Result, Word};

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
    /// Paid with a benefit on death or survival.
    pub claim_per_policy: f64,
    /// A share of every benefit, an annuity's instalments too.
    pub claim_per_amount: f64,
    /// The growth of the expenses per policy, on each anniversary.
    pub inflation: f64,
    /// When the expenses per policy have the amounts above. `None` is at issue.
    pub as_at: Option<AsAt>,
    /// A shock's relative change to the expenses that are legs of a policy.
    change_to_legs: f64,
    /// What a shock adds to the inflation, from the valuation date on.
    added_inflation: f64,
}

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
        change_to_legs: 0.0,
        added_inflation: 0.0,
    };

    /// With a relative change to every expense, and more inflation from the valuation date on.
    #[doc(hidden)]
    pub fn shocked(self, change: f64, added_inflation: f64) -> Self {
        let factor = 1.0 + change;
        Self {
            change_to_legs: change,
            added_inflation,
            initial_per_policy: factor * self.initial_per_policy,
            initial_per_premium: factor * self.initial_per_premium,
            initial_per_amount: factor * self.initial_per_amount,
            renewal_per_policy: factor * self.renewal_per_policy,
            renewal_per_premium: factor * self.renewal_per_premium,
            renewal_per_amount: factor * self.renewal_per_amount,
            claim_per_policy: factor * self.claim_per_policy,
            claim_per_amount: factor * self.claim_per_amount,
            ..self
        }
    }

    fn check(&self) -> Result<()> {
        let expenses = [
            (Word::InitialPerPolicy, self.initial_per_policy),
            (Word::InitialPerPremium, self.initial_per_premium),
            (Word::InitialPerAmount, self.initial_per_amount),
            (Word::RenewalPerPolicy, self.renewal_per_policy),
            (Word::RenewalPerPremium, self.renewal_per_premium),
            (Word::RenewalPerAmount, self.renewal_per_amount),
            (Word::ClaimPerPolicy, self.claim_per_policy),
            (Word::ClaimPerAmount, self.claim_per_amount),
        ];
        for (word, expense) in expenses {
            let refusal = Error::out_of_range(word, expense, "must be 0 or more, not {seen}");
            ensure(expense >= 0.0 && expense.is_finite(), refusal)?;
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
    exp(ln_1p(rate) * periods_passed(time, 1.0))
}

impl<'a> Contract<'a> {
    /// The expenses of the basis, and those among the policy's own legs.
    pub(crate) fn expenses(
        &self,
        expenses: &Expenses,
        premiums_as_yearly: bool,
        each: Each<'_, 'a>,
    ) -> Result<()> {
        self.legs(Role::Expense, &mut |&leg| {
            each(&Payments { size: leg.size * (1.0 + expenses.change_to_legs), ..leg })
        })?;
        if *expenses == Expenses::NONE {
            return Ok(());
        }
        expenses.check()?;
        let mut spend = |size: f64, per, on: Payments<'a>| match size == 0.0 {
            true => Ok(()),
            false => each(&Payments { role: Role::Expense, size, per, ..on }),
        };
        // The expenses per policy grow at one rate from issue, through their level of today.
        let rate = expenses.inflation + expenses.added_inflation;
        let at_issue = match expenses.as_at {
            Some(AsAt::Valuation) => 1.0 / inflated(rate, self.duration),
            _ if expenses.added_inflation == 0.0 => 1.0,
            _ => inflated(expenses.inflation, self.duration) / inflated(rate, self.duration),
        };
        let inflating = Amounts::LEVEL.with_growth(rate);

        let issue = Payments::new(Trigger::At, self.in_force(), 0.0, 0.0);
        spend(expenses.initial_per_policy * at_issue, Per::Policy, issue)?;
        spend(expenses.initial_per_amount, Per::Amount, issue)?;
        let years = periods_begun(self.end(), 1.0);
        let renewals =
            Payments { skip: 1.0, ..Payments::new(Trigger::While, self.in_force(), 0.0, years) };
        self.while_in_force(renewals, &mut |&renewals| {
            let size = expenses.renewal_per_policy * at_issue;
            spend(size, Per::Policy, Payments { amounts: inflating, ..renewals })?;
            spend(expenses.renewal_per_amount, Per::Amount, renewals)
        })?;

        self.benefits(&mut |&benefit| {
            spend(expenses.claim_per_amount * benefit.size, benefit.per, benefit)?;
            if benefit.trigger == Trigger::While || benefit.apportions {
                return Ok(());
            }
            let size = expenses.claim_per_policy * at_issue * inflated(rate, benefit.origin);
            spend(size, Per::Policy, Payments { amounts: inflating, ..benefit })
        })?;

        if self.policy.premiums.paid_up {
            return Ok(());
        }
        self.premiums(premiums_as_yearly, &mut |&premiums| {
            let (initial, renewal) = (expenses.initial_per_premium, expenses.renewal_per_premium);
            let first_year = (1.0 - premiums.origin).max(0.0);
            if premiums.trigger == Trigger::At {
                let share = if premiums.term < first_year { initial } else { renewal };
                return spend(share * premiums.size, Per::Premium, premiums);
            }
            spend(initial * premiums.size, Per::Premium, premiums.cut_at(first_year))?;
            spend(renewal * premiums.size, Per::Premium, Payments { skip: first_year, ..premiums })
        })
    }
}
