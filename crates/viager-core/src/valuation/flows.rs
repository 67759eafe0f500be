//! Expected cash flows, for projections and explanations.

use super::Appraisal;
use super::surrender::surrenders;
use crate::contract::Payments;
use crate::direct::{DIVERGENT, Payment, walk_flows};
use crate::error::ensure;
use crate::numeric::{is_whole, periods_passed};
use crate::scene::Scene;
use crate::words::named;
use crate::{
    Error, Frequency, Per, PremiumKind, ReserveInterpolation, Result, Role, Trigger, Word,
    approximation,
};

named! {
    /// What a cash flow is for.
    pub enum FlowKind {
        /// A premium. It is the only kind that comes in.
        Premium = 1 "premium",
        /// A benefit on death, or on another exit.
        Claim = 2 "claim",
        /// An instalment of an annuity.
        Annuity = 3 "annuity",
        /// A benefit on survival.
        Maturity = 4 "maturity",
        /// A surrender value.
        Surrender = 5 "surrender",
        /// An expense.
        Expense = 6 "expense",
    }
}

/// A payment that may be made. Its present value is probability × amount × discount.
///
/// Continuous payments come as one flow for each short piece of time, at its mean time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flow {
    /// What it is for.
    pub kind: FlowKind,
    /// Years from the valuation date.
    pub time: f64,
    /// Whether a payment on the border of two periods belongs to the one that ends, as a claim or
    /// an instalment in arrears does, and not to the one that starts.
    pub ends_period: bool,
    /// The probability that it is paid.
    pub probability: f64,
    /// What is then paid, for all the policy's count.
    pub amount: f64,
    /// The value at the valuation date of 1 at that time.
    pub discount: f64,
}

impl Flow {
    /// The expected payment.
    pub fn expected(&self) -> f64 {
        self.probability * self.amount
    }

    /// What it adds to the reserve, which is negative for a premium.
    pub fn present_value(&self) -> f64 {
        let sign = if self.kind == FlowKind::Premium { -1.0 } else { 1.0 };
        sign * self.expected() * self.discount
    }

    /// The number of the period that it falls in, from 0 at the valuation date.
    pub fn period(&self, periods: Frequency) -> u32 {
        let per_year = periods.count().unwrap_or(1.0);
        let on_border = self.ends_period && is_whole(self.time * per_year);
        (periods_passed(self.time + 1e-12, per_year) - f64::from(on_border)) as u32
    }
}

impl Appraisal<'_> {
    /// Hands over the expected cash flows, stream by stream, each stream in order of time.
    ///
    /// Their present values add up to the net or gross reserve, before any floor or rounding.
    /// Continuous payments are cut so that each flow lies in one of these `periods`.
    pub fn flows(
        &self,
        kind: PremiumKind,
        periods: Frequency,
        each: &mut dyn FnMut(&Flow),
    ) -> Result<()> {
        let scene = self.scene();
        scene.refuse_shortcuts()?;
        let mut is_finite = true;
        let mut hand_over = |payment: Payment, kind, ends_period, size: f64| {
            let Payment { time, probability, amount, discount } = payment;
            let (time, amount) =
                ((time - scene.now).max(0.0), amount * size * self.contract.policy.count);
            let flow = Flow { kind, time, ends_period, probability, amount, discount };
            is_finite &= flow.present_value().is_finite();
            if is_finite {
                each(&flow);
            }
        };
        scene.streams(kind, &mut |payments| {
            if payments.is_spent(scene.now) {
                return Ok(());
            }
            scene.refuse_approximation(payments)?;
            let size = self.size_of(payments, &|| self.premium(kind))?;
            let ends_period = match payments.trigger {
                Trigger::While => payments.timing == crate::Timing::Arrears,
                _ => payments.role != Role::Premium,
            };
            let mut each = |payment| hand_over(payment, kind_of(payments), ends_period, size);
            walk_flows(&scene, payments, periods.count(), &mut each).map(drop)
        })?;
        surrenders(&scene, &mut |payment| hand_over(payment, FlowKind::Surrender, true, 1.0))?;
        ensure(is_finite, DIVERGENT)
    }

    /// Hands over the number of policies expected in force at the start of each period, from the
    /// valuation date on.
    pub fn in_force(&self, periods: Frequency, each: &mut dyn FnMut(f64)) -> Result<()> {
        let (basis, now) = (
            crate::Basis { lapses: self.basis.lapses, ..self.basis.undiscounted()? },
            self.contract.duration,
        );
        let per_year = periods
            .count()
            .ok_or(Error::meaningless(Word::Frequency, "periods cannot be continuous"))?;
        let years =
            crate::numeric::periods_begun(self.contract.end() - now, per_year).max(1.0) / per_year;
        let starts = Payments {
            frequency: periods,
            ..Payments::new(Trigger::While, self.contract.in_force(), now, years)
        };
        let mut each = |payment: Payment| each(payment.probability * self.contract.policy.count);
        let scene = Scene::new(&basis, &self.contract);
        self.contract.while_in_force(starts, &mut |dates| {
            walk_flows(&scene, dates, None, &mut each).map(drop)
        })
    }

    /// What a stream's payments of 1 stand for, in money.
    pub(super) fn size_of(
        &self,
        payments: &Payments,
        premium: &dyn Fn() -> Result<f64>,
    ) -> Result<f64> {
        Ok(payments.size
            * match payments.per {
                Per::Policy => 1.0,
                Per::Amount => self.contract.amount,
                _ => premium()?,
            })
    }
}

impl Scene<'_> {
    /// Refuses a basis whose figures are not sums of payments.
    pub(crate) fn refuse_shortcuts(&self) -> Result<()> {
        let conventions = self.basis.conventions;
        ensure(!self.basis.is_printed(), crate::tariff::ONLY_MEANS)?;
        ensure(
            conventions.round_factor.is_none(),
            crate::tariff::ONLY_MEANS.about(Word::RoundFactor),
        )?;
        let is_exact =
            conventions.reserve_interpolation == ReserveInterpolation::Exact || is_whole(self.now);
        ensure(is_exact, crate::tariff::ONLY_MEANS.about(Word::ReserveInterpolation))
    }

    pub(crate) fn refuse_approximation(&self, payments: &Payments) -> Result<()> {
        let refusal = crate::tariff::ONLY_MEANS.about(approximation::word(payments));
        ensure(!approximation::applies(self, payments), refusal)
    }
}

fn kind_of(payments: &Payments) -> FlowKind {
    match (payments.role, payments.trigger) {
        (Role::Premium, _) => FlowKind::Premium,
        (Role::Expense, _) => FlowKind::Expense,
        (_, Trigger::At) => FlowKind::Maturity,
        (_, Trigger::OnExit) if !payments.apportions => FlowKind::Claim,
        _ => FlowKind::Annuity,
    }
}
