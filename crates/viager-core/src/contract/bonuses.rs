//! Bonuses: those declared so far, and those that are expected.

use super::{Amounts, Each, Pattern, Payments, Per, Trigger};
use crate::error::ensure;
use crate::numeric::{exp, is_whole, ln_1p, periods_passed};
use crate::words::named;
use crate::{Error, Result, Word};

named! {
    /// What a yearly bonus is a share of.
    pub enum BonusKind {
        /// The amount.
        Simple = 1 "simple",
        /// The amount and all earlier bonuses.
        Compound = 2 "compound",
    }
}

/// The bonuses that a basis expects. They are added to each benefit that is a multiple of the amount.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bonuses {
    /// The bonus of each anniversary to come. It is paid on maturity then, and on any later death.
    pub rate: f64,
    /// What that is a share of. A rate needs it.
    pub kind: Option<BonusKind>,
    /// Added to a benefit on death or survival, as a share of it with its bonuses.
    pub terminal: f64,
}

impl Bonuses {
    /// No bonuses.
    pub const NONE: Self = Self { rate: 0.0, kind: None, terminal: 0.0 };

    #[inline]
    pub(crate) fn are_none(&self) -> bool {
        self.rate == 0.0 && self.terminal == 0.0
    }

    /// Hands over a benefit with its bonuses, of which a sum was `declared` up to a time.
    pub(crate) fn add_to<'a>(
        &self,
        paid: &Payments<'a>,
        (declared, time): (f64, f64),
        each: Each<'_, 'a>,
    ) -> Result<()> {
        if paid.per != Per::Amount {
            return each(paid);
        }
        self.check(paid)?;
        let (rate, is_compound) = (self.rate, self.kind == Some(BonusKind::Compound));
        let is_single = paid.trigger == Trigger::At;
        let starts = if is_single { periods_passed(paid.end(), 1.0) } else { paid.origin };
        let years = starts - periods_passed(time, 1.0);
        let mut pay = |per, size: f64, amounts| match size == 0.0 {
            true => Ok(()),
            false => each(&Payments {
                per,
                size: paid.size * (1.0 + self.terminal) * size,
                amounts,
                ..*paid
            }),
        };
        if is_compound {
            let amounts = Amounts::LEVEL.with_growth(if is_single { 0.0 } else { rate });
            let grown = exp(ln_1p(rate) * years);
            pay(Per::Amount, grown, amounts)?;
            return pay(Per::Policy, declared * grown, amounts);
        }
        // An increasing pattern starts at 1, so it holds one year's bonus too many.
        let rise = if is_single { 0.0 } else { rate };
        pay(Per::Amount, 1.0 + rate * years - rise, Amounts::LEVEL)?;
        pay(Per::Amount, rise, Amounts::pattern(Pattern::Increasing))?;
        pay(Per::Policy, declared, Amounts::LEVEL)
    }

    fn check(&self, paid: &Payments) -> Result<()> {
        let Self { rate, kind, terminal } = *self;
        for (word, share, most) in
            [(Word::BonusRate, rate, 1.0), (Word::TerminalBonus, terminal, 5.0)]
        {
            let refusal =
                Error::out_of_range(word, share, "must be a share from 0 to {limit}, not {seen}");
            ensure((0.0..=most).contains(&share), refusal.with_limit(most))?;
        }
        let rule = "must say whether the bonus is `simple` or `compound`";
        ensure(rate == 0.0 || kind.is_some(), Error::missing(Word::BonusKind, rule))?;
        let word = match (rate, terminal) {
            (0.0, 0.0) => Word::DeclaredBonus,
            (0.0, _) => Word::TerminalBonus,
            _ => Word::BonusRate,
        };
        let is_level = paid.amounts.is_level() && paid.states.is_none_or(|rule| !rule.is_earned());
        ensure(is_level, Error::unsupported(word, "needs benefits that are otherwise level"))?;
        let rule = "needs cover that starts on an anniversary";
        ensure(rate == 0.0 || is_whole(paid.origin), Error::unsupported(word, rule))?;
        let rule = "applies to a benefit on death or survival, and not to an annuity";
        ensure(
            terminal == 0.0 || paid.trigger != Trigger::While,
            Error::meaningless(Word::TerminalBonus, rule),
        )
    }
}
