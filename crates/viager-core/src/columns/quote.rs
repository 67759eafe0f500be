//! Premium and reserve straight from the columns, for policies that need no contract drawn up.

use super::layout::{Columns, Strip};
use super::plain::whole_years;
use super::sizes::YEARS;
use super::{Plain, between_rows};
use crate::basis::Lookup;
use crate::model::Lifetime;
use crate::numeric::{CLOSE, floor, is_whole};
use crate::{Basis, Policy, Product, Valuation};

impl<'a> Columns<'a> {
    /// The strips of a policy's benefits and premiums.
    #[inline(always)]
    pub(super) fn strips_for(&self, policy: &Plain) -> Option<(Strip<'a>, Strip<'a>)> {
        let path = self.layout.path(policy.age, policy.birth_year)?;
        let strip = |frequency| self.strip(path, self.layout.strip(frequency)?, 0);
        Some((strip(policy.frequency)?, strip(policy.premium_frequency)?))
    }

    /// The commonest policies, each with its own copy of the formulas, in which most fields are
    /// constants and nothing is called.
    #[inline(always)]
    pub(super) fn quick_quote(&self, policy: &Plain) -> Option<Valuation> {
        use Product::{Annuity, Endowment, Term, WholeLife};
        let Plain { product, age, term, amount, duration, birth_year, .. } = *policy;
        let usual = |product, term| Plain {
            duration,
            birth_year,
            ..Plain::new(product, age, term, amount)
        };
        let is_within = |years: u32| u64::from(age) + u64::from(years) <= YEARS as u64;
        if *policy != usual(product, term) || !is_within(duration) {
            return None;
        }
        let strip = self.quick_strip(self.layout.path(age, birth_year)?)?;
        let figures = match (product, term) {
            (Annuity, Plain::LIFE) => usual(Annuity, Plain::LIFE).value_on(&strip, &strip),
            (WholeLife, Plain::LIFE) => usual(WholeLife, Plain::LIFE).value_on(&strip, &strip),
            _ if !is_within(term) => None,
            (Endowment, _) => usual(Endowment, term).value_on(&strip, &strip),
            (Term, _) => usual(Term, term).value_on(&strip, &strip),
            (Annuity, _) => usual(Annuity, term).value_on(&strip, &strip),
            _ => None,
        };
        figures.map(valuation)
    }

    #[inline]
    pub(super) fn quote(&self, policy: &Plain) -> Option<Valuation> {
        let (benefits, premiums) = self.strips_for(policy)?;
        policy.value_on(&benefits, &premiums).map(valuation)
    }
}

#[inline(always)]
fn valuation([premium, pv_benefits, reserve]: [f64; 3]) -> Valuation {
    Valuation { premium: Some(premium), pv_benefits, reserve }
}

impl<'a> Basis<'a> {
    /// The prepared columns, if they alone give this life's net premium and reserve.
    #[inline]
    pub(super) fn plain_columns(&self, policy: &Policy) -> Option<Columns<'a>> {
        let is_plain = self.pricing.is_none()
            && matches!(self.on_death, [None, _])
            && self.conventions.keep_net_figures();
        let Some(Lookup::Prepared(columns)) = self.lookup else { return None };
        (is_plain && columns.serve(self, &policy.first)).then_some(columns)
    }

    /// The valuation of a plain policy, if the columns give it.
    #[inline]
    pub(crate) fn quote(&self, policy: &Policy) -> Option<Valuation> {
        let (columns, plain) = (self.plain_columns(policy)?, Plain::of(policy)?);
        let one = match plain.age.max(plain.duration) < Plain::LIFE {
            true => columns.quote(&plain),
            false => self.quote_between_years(columns, plain, policy),
        }?;
        if policy.count == 1.0 {
            return Some(one);
        }
        let all = |figure: f64| {
            Some(figure * policy.count + 0.0).filter(|all| all.is_finite() && policy.count >= 0.0)
        };
        Some(Valuation {
            premium: Some(all(one.premium?)?),
            pv_benefits: all(one.pv_benefits)?,
            reserve: all(one.reserve)?,
        })
    }

    fn quote_between_years(
        &self,
        columns: Columns,
        plain: Plain,
        policy: &Policy,
    ) -> Option<Valuation> {
        let (life, now) = (&policy.first, policy.duration);
        let (age, duration) = (whole_years(floor(life.age + 1e-12)), whole_years(-floor(-now)));
        let plain = Plain { age, duration, ..plain };
        let (mortality, has_begun) = (self.mortality_of(false).ok()?, now > 2.0 * CLOSE);
        if !(plain.is_valid() && (has_begun || now == 0.0) && life.age >= age.into()) {
            return None;
        }
        // A table's rates change on its own birthdays, and a select table has no path between two ages.
        let factors = if columns.layout.is_select && !is_whole(life.age) {
            let life = Lifetime::new(mortality, life, self.conventions.fractional, false).ok()?;
            between_rows::factors(&plain, &life, columns.layout.rate, now)
        } else if is_whole(life.age_shift + mortality.age_shift(life.birth_year).ok()?) {
            columns.uniform_factors(&plain, life.age, now)
        } else {
            None
        };
        factors?.figures(plain.amount, duration).map(valuation)
    }
}
