//! The tariff's Zillmer reserve on each lapse date and in each state, from backward passes.

use super::Appraisal;
use super::account::Account;
use crate::PremiumKind::Net;
use crate::context::{Pending, ValuationContext};
use crate::contract::Payments;
use crate::error::ensure;
use crate::model::States;
use crate::numeric::{DIVERGENT, Lanes, entry_at, floor, periods_passed};
use crate::recursion::{Plan, STREAMS, Stretch, backward};
use crate::{Alive, Per, Result, Role};

/// One pass covers at most so many years, and so many dates. It starts from the reserves at their end.
const YEARS: f64 = 40.0;
const DATES: usize = 480;

/// How many dates' reserves are kept. A device keeps few and repeats the pass, to the same bits.
const KEPT: usize = if cfg!(target_os = "none") { 12 } else { DATES };

pub(super) struct TariffReserves<'t> {
    /// An appraisal on the tariff, with no lapses.
    tariff: &'t Appraisal<'t>,
    per_year: f64,
    /// The numbers of the first and the last lapse date.
    first: f64,
    last: f64,
    /// The number of the first date that is kept, and the reserves from there on. NaN is unknown.
    kept_from: f64,
    kept: heapless::Vec<[f64; 4], KEPT>,
}

impl<'t> TariffReserves<'t> {
    /// For the lapse dates after a time.
    #[inline(always)]
    pub(super) fn new(tariff: &'t Appraisal<'t>, (per_year, last): (f64, f64), now: f64) -> Self {
        let first = periods_passed(now, per_year) + 1.0;
        Self { tariff, per_year, first, last, kept_from: first, kept: heapless::Vec::new() }
    }

    /// The reserve just after the date of this number, before any rounding. It is `None` where only a
    /// valuation at that date can give it, or say why there is none.
    #[inline]
    pub(super) fn at(&mut self, date: f64, alive: Alive) -> Option<f64> {
        let reserves = entry_at(&self.kept, date - self.kept_from).or_else(|| {
            if self.keep_from(date).is_err() {
                self.kept.fill([f64::NAN; 4]);
            }
            entry_at(&self.kept, date - self.kept_from)
        })?;
        reserves.get(usize::from(alive.index())).copied().filter(|reserve| reserve.is_finite())
    }

    #[inline(never)]
    fn keep_from(&mut self, date: f64) -> Result<()> {
        let length = (YEARS * self.per_year).min(DATES as f64);
        let first = self.first + floor((date - self.first) / length) * length;
        let last = self.last.min(first + length - 1.0);
        let date = first + floor((date - first) / KEPT as f64) * KEPT as f64;
        self.kept_from = date;
        self.kept.clear();
        self.kept.resize(KEPT.min((last - date + 1.0) as u32 as usize), [0.0; 4]).ok();

        // The plan starts a period before the first date, so that it holds all of that date.
        let context = self.tariff.tariff_context((first - 1.0) / self.per_year)?;
        ensure(context.is_exact() && !context.discount()?.is_dated(), DIVERGENT)?;
        // A reserve is interpolated, if at all, on the dates that are no anniversaries.
        ValuationContext { now: 1.0 / self.per_year, ..context }.refuse_shortcuts()?;
        let end = (last + 1.0) / self.per_year;
        let until = if end < context.contract.end() { end } else { f64::INFINITY };
        let context = ValuationContext { until, ..context };

        let (mut pending, starts) = (Pending::new(), first / self.per_year);
        let mut run = |group: &[&Payments]| self.add(&context, first, group);
        let mut add = |payments: &Payments<'t>| match payments.is_spent(starts) {
            true => Ok(()),
            false => pending.add(&context, payments, &mut run),
        };
        context.streams(Net, &mut add)?;
        if context.basis.conventions.surrender_expenses {
            context.expenses(false, &mut |paid| {
                if paid.per == Per::Premium { Ok(()) } else { add(paid) }
            })?;
        }
        pending.finish(&context, &mut run)
    }

    /// Adds the values of a group of streams, from the context's `until` back to a date.
    fn add(&mut self, context: &ValuationContext, first: f64, group: &[&Payments]) -> Result<()> {
        let mut sizes = [Lanes::ZERO; STREAMS];
        for (size, payments) in sizes.iter_mut().zip(group) {
            *size = Lanes([self.size_of(payments)?]);
        }
        let states = States::reachable_from(self.tariff.contract.policy.everybody());
        let mut later = [0.0; 4];
        for (value, alive) in later.iter_mut().zip(Alive::STATES) {
            if context.until.is_finite() && states.holds(alive) {
                let at_end = ValuationContext {
                    now: context.until,
                    until: f64::INFINITY,
                    alive,
                    ..*context
                };
                let may_pay =
                    |(payments, _): &(&&Payments, _)| payments.status.possible().holds(alive);
                let values = group.iter().zip(sizes).filter(may_pay);
                *value = values
                    .map(|(payments, Lanes([size]))| {
                        size * at_end.exact_mean(payments).unwrap_or(f64::NAN)
                    })
                    .sum();
            }
        }
        let end = context.until.min(context.contract.end());
        self.go_back(
            context,
            group,
            &sizes,
            &Stretch {
                origin: 0.0,
                per_year: self.per_year,
                first,
                end,
                later: later.map(Lanes::all),
                states,
            },
        )
    }

    #[inline(never)]
    fn go_back(
        &mut self,
        context: &ValuationContext,
        group: &[&Payments],
        sizes: &[Lanes<1>],
        stretch: &Stretch<1>,
    ) -> Result<()> {
        let mut lives = [None, None];
        context.find_lives(group, None, &mut lives)?;
        let scenario = context.scenario(&lives)?;
        let mut plan = Plan::new(context.moment(), None, scenario.bends());
        plan.lay_out(group, Some((0.0, self.per_year)))?;
        backward(
            &mut plan,
            &scenario,
            sizes,
            stretch,
            &mut |_, _| Lanes::ZERO,
            &mut |date, values| {
                let place = (date - self.kept_from) as u32 as usize;
                if let Some(reserves) = self.kept.get_mut(place).filter(|_| date >= self.kept_from)
                {
                    reserves
                        .iter_mut()
                        .zip(values)
                        .for_each(|(reserve, Lanes([value]))| *reserve += value);
                }
                Ok(())
            },
        )
    }

    /// What a stream's payments of 1 add to the reserve.
    fn size_of(&self, payments: &Payments) -> Result<f64> {
        let tariff = self.tariff;
        if payments.role != Role::Premium {
            return tariff.size_of(payments, &|| tariff.premium(Net));
        }
        let mut account = Account::default();
        account.add(payments, 1.0);
        let has_costs = tariff.basis.conventions.surrender_expenses;
        let loading = if has_costs { tariff.running_cost_loading()? } else { 0.0 };
        Ok(-tariff.zillmer_income(&account)? - loading * account.premiums.per_premium)
    }
}
