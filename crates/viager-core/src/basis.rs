//! The assumptions of a valuation.

use crate::columns::Columns;
use crate::discount::Discount;
use crate::mortality::Mortality;
use crate::states::{SolvedByAge, Solver, StateModel, Transition};
use crate::tariff::{ONLY_MEANS, PrintedRows};
use crate::{Conventions, DeathStress, Error, Expenses, Rate, Result, Word};

const NOT_ON_A_MODEL: Error =
    Error::unsupported(Word::Model, "this cannot be found on a model of states");

/// A mortality for each of the two lives.
pub(crate) type Tables<'a> = [Option<&'a dyn Mortality>; 2];

/// Commutation columns, from which a stream may be valued in a few look-ups.
#[derive(Clone, Copy)]
pub(crate) enum Lookup<'a> {
    /// Exact ones, which serve where they can.
    Prepared(Columns<'a>),
    /// Rounded or supplied ones, which alone may be used.
    Printed(PrintedRows<'a>),
}

/// Mortality, interest, lapses and conventions: all that is needed to value a [`Policy`](crate::Policy).
///
/// It only borrows its parts, so it is cheap to build and to copy, and threads can share it.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    pub(crate) mortality: Tables<'a>,
    pub(crate) on_death: Tables<'a>,
    pub(crate) in_payout: Tables<'a>,
    pub(crate) model: Option<&'a dyn Solver>,
    pub(crate) solved: Option<&'a dyn SolvedByAge>,
    pub(crate) stress: Option<&'a DeathStress>,
    pub(crate) discount: Option<&'a dyn Discount>,
    pub(crate) lapses: &'a [f64],
    pub(crate) conventions: &'a Conventions,
    pub(crate) pricing: Option<&'a Basis<'a>>,
    pub(crate) lookup: Option<Lookup<'a>>,
    /// The table that rounded columns were made from.
    pub(crate) unrounded: Option<&'a dyn Mortality>,
    /// Whether the result in hand needs no further check of a table that was given no closure.
    pub(crate) is_closure_checked: bool,
}

impl<'a> Basis<'a> {
    pub(crate) const EMPTY: Self = Self {
        mortality: [None; 2],
        on_death: [None; 2],
        in_payout: [None; 2],
        model: None,
        solved: None,
        stress: None,
        discount: None,
        lapses: &[],
        conventions: &Conventions::EXACT,
        pricing: None,
        lookup: None,
        unrounded: None,
        is_closure_checked: false,
    };

    /// An exact basis with one mortality for both lives.
    pub const fn new(mortality: &'a dyn Mortality, discount: &'a dyn Discount) -> Self {
        Self { discount: Some(discount), ..Self::of_mortality(mortality) }
    }

    /// A basis for probabilities and lifetimes, which need no interest.
    pub const fn of_mortality(mortality: &'a dyn Mortality) -> Self {
        Self { mortality: [Some(mortality), None], ..Self::EMPTY }
    }

    /// A basis for annuities-certain, which need no mortality.
    pub const fn of_interest(discount: &'a dyn Discount) -> Self {
        Self { discount: Some(discount), ..Self::EMPTY }
    }

    /// The same, with a [model of states](crate::states) in place of its mortality.
    pub const fn with_model<M, T, S>(self, model: &'a StateModel<M, T, S>) -> Self
    where
        M: Mortality,
        T: AsRef<[Transition<M>]> + Sync,
        S: AsRef<[f64]> + Sync,
    {
        Self {
            model: Some(model),
            solved: None,
            mortality: [None; 2],
            lookup: None,
            unrounded: None,
            ..self
        }
    }

    /// The same, with the solutions of its model under its `fractional` rule.
    #[doc(hidden)]
    pub const fn solved_by_age(self, solved: Option<&'a dyn SolvedByAge>) -> Self {
        Self { solved, ..self }
    }

    /// The same, with this mortality for the second life.
    pub const fn with_mortality2(self, mortality: &'a dyn Mortality) -> Self {
        let [first, _] = self.mortality;
        Self { mortality: [first, Some(mortality)], ..self }
    }

    /// The same, with these mortalities of the two lives for death benefits.
    pub const fn with_death_mortality(
        self,
        first: Option<&'a dyn Mortality>,
        second: Option<&'a dyn Mortality>,
    ) -> Self {
        Self { on_death: [first, second], ..self }
    }

    /// The same, with these mortalities of the two lives from the end of the deferral. A select
    /// one selects the life then.
    pub const fn with_payout_mortality(
        self,
        first: Option<&'a dyn Mortality>,
        second: Option<&'a dyn Mortality>,
    ) -> Self {
        Self { in_payout: [first, second], ..self }
    }

    /// The same rounded columns, knowing the table that they were made from, so that a result that
    /// rests on its closure can be refused.
    #[doc(hidden)]
    pub const fn rounded_from(self, table: Option<&'a dyn Mortality>) -> Self {
        Self { unrounded: table, ..self }
    }

    /// The same under a stress, which no columns can follow. A model's transitions have their own.
    #[doc(hidden)]
    pub const fn under_stress(self, stress: &'a DeathStress) -> Self {
        Self { stress: Some(stress), lookup: None, ..self }
    }

    /// The same, with a lapse rate for each policy year. The last rate goes on.
    ///
    /// Policies lapse on their anniversaries, or more often by [`Conventions::lapse_frequency`],
    /// until cover ends or an annuity starts.
    pub const fn with_lapses(self, lapses: &'a [f64]) -> Self {
        Self { lapses, ..self }
    }

    /// The same, with these expenses, approximations and roundings.
    pub const fn with_conventions(self, conventions: &'a Conventions) -> Self {
        Self { conventions, ..self }
    }

    /// The same, for policies whose premiums and surrender values were set on another basis. If that
    /// is itself priced on a third, they were set on the third. Where this basis says nothing of
    /// expenses, those of the tariff hold.
    pub const fn priced_on(self, pricing: &'a Basis<'a>) -> Self {
        let pricing = if pricing.pricing.is_some() { pricing.pricing } else { Some(pricing) };
        Self { pricing, ..self }
    }

    #[inline]
    pub(crate) fn pricing(&self) -> &Self {
        self.pricing.unwrap_or(self)
    }

    /// The expenses, knowing whether they are a valuation's own.
    #[inline]
    pub(crate) fn expenses(&self) -> Expenses {
        let own = self.conventions.expenses;
        self.pricing.map_or(own, |pricing| own.beside_tariff(&pricing.conventions.expenses))
    }

    /// The same lives with no interest and no lapses, on which a present value is a probability or
    /// a time.
    pub(crate) fn undiscounted(&self) -> Result<Self> {
        if self.model.is_none() {
            self.mortality_of(false)?;
        }
        let Self { mortality, in_payout, model, stress, conventions, .. } = *self;
        Ok(Self {
            mortality,
            in_payout,
            model,
            stress,
            conventions,
            discount: Some(&Rate::ZERO),
            ..Self::EMPTY
        })
    }

    /// Whether each life has the very same tables on another basis.
    #[inline]
    pub(crate) fn has_tables_of(&self, other: &Self) -> bool {
        let are_same = |own: &Tables, other: &Tables| {
            own.iter().zip(other).all(|pair| match pair {
                (Some(own), Some(other)) => core::ptr::eq(*own, *other),
                (own, other) => own.is_none() && other.is_none(),
            })
        };
        are_same(&self.mortality, &other.mortality)
            && are_same(&self.on_death, &other.on_death)
            && are_same(&self.in_payout, &other.in_payout)
            && self.stress == other.stress
    }

    pub(crate) fn is_printed(&self) -> bool {
        matches!(self.lookup, Some(Lookup::Printed(_)))
    }

    pub(crate) fn mortality_of(&self, is_second: bool) -> Result<&'a dyn Mortality> {
        let [first, second] = self.mortality;
        match if is_second { second.or(first) } else { first } {
            Some(mortality) => Ok(mortality),
            None if self.model.is_some() => Err(NOT_ON_A_MODEL),
            None if self.is_printed() => Err(ONLY_MEANS),
            None => Err(Error::missing(Word::Mortality, "is needed")),
        }
    }

    #[inline]
    pub(crate) fn discount(&self) -> Result<&'a dyn Discount> {
        self.discount.ok_or(Error::missing(Word::Interest, "is needed"))
    }

    /// The interest, for something that `word` names and that needs it flat.
    pub(crate) fn flat_rate(&self, word: Word) -> Result<Rate> {
        self.discount()?.flat().ok_or(Error::unsupported(word, "needs a flat rate of interest"))
    }
}

/// A basis with no mortality and no interest, which can only say what a request lacks.
impl Default for Basis<'_> {
    fn default() -> Self {
        Self::EMPTY
    }
}
