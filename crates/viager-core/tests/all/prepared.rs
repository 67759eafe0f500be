//! Prepared columns, held against the recursion.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use viager_core::mortality::{BE_MK, BE_MR, Closure, Mortality, SSSM, SULT, Table};
use viager_core::{
    AnnuityMethod, Cells, Conventions, ErrorKind, Figure, Fractional, Frequency, Life, Plain,
    Policy, Prepared, Product, Request, Result, Scope, Valuation, Word,
};

use crate::samples::*;
use crate::support::{ENDLESS, assert_near, basis, conventions, rate, seeded};

const FIGURES: [Figure; 3] = [Figure::Premium, Figure::PvBenefits, Figure::Reserve];

/// Policies that can share one set of columns.
#[derive(Debug)]
struct Portfolio {
    sample: &'static Sample,
    interest: f64,
    conventions: &'static Conventions,
    policies: Vec<Policy<'static>>,
}

prop_compose! {
    fn any_portfolio(size: usize)(
        sample in any_mortality(),
        interest in prop_oneof![3 => usual_interest(), 1 => select(&[-0.5, -0.3, -0.1, 0.5, 1.5][..])],
        (fractional, life) in (any_fractional(), any_rating()),
        (frequency, premium_frequency) in (any_frequency(), any_frequency()),
        youngest in prop_oneof![8 => 20..75_u8, 1 => 0..20_u8, 1 => 75..135_u8],
        policies in prop::collection::vec((any_policy(0..3), 1950..1953, any_part()), size),
    ) -> Portfolio {
        let alike = |(mut policy, year, part): (Policy<'static>, i32, f64)| {
            let age = policy.first.age + f64::from(youngest);
            policy.first = life.born_in(year);
            policy.first.age = age;
            if policy.product == Some(Product::PureEndowment) {
                policy = policy.with_term(policy.term + part).with_premium_term(1.0);
            } else if policy.deferral > 1.0 {
                policy = policy.with_deferral(policy.deferral + part).with_premium_term(5.0);
            }
            policy.with_frequency(frequency).with_premium_frequency(premium_frequency)
        };
        let conventions = conventions(|conventions| conventions.fractional = fractional);
        Portfolio { sample, interest, conventions, policies: policies.into_iter().map(alike).collect() }
    }
}

impl Portfolio {
    fn mortality(&self) -> &'static dyn Mortality {
        &*self.sample.mortality
    }

    /// A scope that serves all the policies.
    fn scope(&self) -> Scope {
        let policy = &self.policies[0];
        let age = policy.first.age as u16;
        let scope = Scope::YEARLY.with_frequency(policy.premiums.frequency).unwrap();
        (scope.with_frequency(policy.frequency).unwrap())
            .with_fractional(self.conventions.fractional)
            .with_fractional_ages()
            .with_ratings_of(&policy.first)
            .with_ages(age.saturating_sub(2)..=age + 2)
            .with_birth_years(1950..=1952)
    }

    fn prepare(&self, scope: Scope) -> Prepared<&'static dyn Mortality, Vec<f64>> {
        prepare(self.mortality(), self.interest, scope)
    }
}

pub fn prepare(
    mortality: &dyn Mortality,
    interest: f64,
    scope: Scope,
) -> Prepared<&dyn Mortality, Vec<f64>> {
    let storage = vec![0.0; scope.storage_for(mortality)];
    Prepared::new(mortality, rate(interest), scope, storage).unwrap()
}

/// The worst error of three figures, each on the scale of its promise.
pub fn worst_error(found: Valuation, expected: Valuation, amount: f64) -> f64 {
    assert_eq!(found.premium.is_some(), expected.premium.is_some());
    let premium = expected.premium.unwrap_or(0.0);
    let off = |found: f64, expected: f64, scale: f64| (found - expected).abs() / scale.max(1e-200);
    off(found.premium.unwrap_or(0.0), premium, premium)
        .max(off(found.pv_benefits, expected.pv_benefits, expected.pv_benefits))
        .max(off(found.reserve, expected.reserve, amount + expected.pv_benefits + premium))
}

/// NUM-7, NUM-8
#[test]
fn columns_and_recursion_give_the_same_figures_or_the_same_refusal() {
    let (worst, valued) = (Cell::new(0.0_f64), Cell::new(0));
    proptest!(seeded(500), |(portfolio in any_portfolio(24))| {
        let prepared = portfolio.prepare(portfolio.scope());
        let [fast, summed] = [prepared.basis(), basis(portfolio.mortality(), portfolio.interest)]
            .map(|basis| basis.with_conventions(portfolio.conventions));
        for policy in &portfolio.policies {
            match (fast.value(policy), summed.value(policy)) {
                (Ok(found), Ok(expected)) => {
                    let error = worst_error(found, expected, policy.amount);
                    prop_assert!(error <= 1e-12, "{found:?} is not {expected:?} for {policy:?}");
                    worst.set(worst.get().max(error));
                    valued.set(valued.get() + 1);
                }
                (found, expected) => prop_assert_eq!(found, expected, "for {:?}", policy),
            }
        }
    });
    println!("worst error of {} policies: {:.1e}", valued.get(), worst.get());
    assert!(valued.get() > 9000);
}

/// Columns that can be swapped for wrong ones, after they have been accepted.
pub struct Spoilable {
    columns: [Vec<f64>; 2],
    is_spoiled: AtomicBool,
}

impl AsRef<[f64]> for Spoilable {
    fn as_ref(&self) -> &[f64] {
        &self.columns[usize::from(self.is_spoiled.load(Relaxed))]
    }
}

impl Spoilable {
    pub fn new(right: &[f64]) -> Self {
        let wrong = right.iter().map(|number| number.powf(1.01)).collect();
        Self { columns: [right.to_vec(), wrong], is_spoiled: false.into() }
    }

    /// Whether a figure comes from these columns, which shows in that it goes wrong with them.
    pub fn give(&self, find: impl Fn() -> Result<f64>) -> bool {
        let [wrong, right] = [true, false].map(|is_spoiled| {
            self.is_spoiled.store(is_spoiled, Relaxed);
            find()
        });
        right != wrong
    }
}

/// The share of policies whose benefits come from the columns.
fn share_answered(portfolios: impl Strategy<Value = Portfolio>) -> f64 {
    let (answered, valued) = (Cell::new(0), Cell::new(0));
    let count = |portfolio: Portfolio| {
        let (mortality, scope) = (portfolio.mortality(), portfolio.scope());
        let columns = Spoilable::new(portfolio.prepare(scope).columns());
        let prepared =
            Prepared::from_columns(mortality, rate(portfolio.interest), scope, &columns)?;
        for policy in &portfolio.policies {
            let benefits = || {
                let basis = prepared.basis().with_conventions(portfolio.conventions);
                basis.value(policy).map(|valuation| valuation.pv_benefits)
            };
            if benefits().is_ok() && policy.duration < policy.deferral + policy.term {
                valued.set(valued.get() + 1);
                answered.set(answered.get() + u32::from(columns.give(benefits)));
            }
        }
        Ok(())
    };
    TestRunner::new(seeded(60)).run(&portfolios, count).unwrap();
    println!("the columns answered {} of {} policies", answered.get(), valued.get());
    f64::from(answered.get()) / f64::from(valued.get())
}

#[test]
fn the_columns_answer_most_of_those_policies_and_nearly_all_usual_ones() {
    assert!(share_answered(any_portfolio(12)) > 0.66);
    for name in ["sult", "table"] {
        let usual = |mut portfolio: Portfolio| {
            for Policy { first, .. } in &mut portfolio.policies {
                *first = Life::aged(40.0 + first.age.fract());
            }
            let (sample, conventions) = (sample_named(name), &Conventions::EXACT);
            Portfolio { sample, interest: 0.03, conventions, ..portfolio }
        };
        assert!(share_answered(any_portfolio(8).prop_map(usual)) > 0.95);
    }
}

fn figures_of(valuation: Valuation) -> [Option<f64>; 3] {
    [valuation.premium, Some(valuation.pv_benefits), Some(valuation.reserve)]
}

/// The policies' figures through `value_rows`, with these words in columns.
fn by_rows(portfolio: &Portfolio, basis: &viager_core::Basis) -> Vec<Result<[f64; 3]>> {
    let policies = &portfolio.policies;
    let cells = |cell: fn(&Policy) -> f64| policies.iter().map(cell).collect::<Vec<_>>();
    let numbers = [
        (Word::Product, cells(|policy| policy.product.unwrap() as u8 as f64)),
        (Word::Age, cells(|policy| policy.first.age)),
        (Word::Term, cells(|policy| policy.term)),
        (Word::Deferral, cells(|policy| policy.deferral)),
        (Word::Duration, cells(|policy| policy.duration)),
        (Word::Amount, cells(|policy| policy.amount)),
    ];
    let columns = numbers.each_ref().map(|(word, cells)| (*word, Cells::Numbers(cells)));
    let [mut a, mut b, mut c] = FIGURES.map(|_| vec![f64::NAN; policies.len()]);
    let mut figures =
        [(FIGURES[0], &mut a[..]), (FIGURES[1], &mut b[..]), (FIGURES[2], &mut c[..])];
    let mut faults = vec![None; policies.len()];
    let template = Request::about(policies[0]);
    let mut note = |row: usize, error| faults[row] = Some(error);
    basis.value_rows(&template, &columns, &mut figures, &mut note).unwrap();
    (0..policies.len()).map(|row| faults[row].map_or(Ok([a[row], b[row], c[row]]), Err)).collect()
}

fn plain(policy: &Policy) -> Plain {
    let years = |years: f64| if years == ENDLESS { Plain::LIFE } else { years as u32 };
    let mut plain = Plain::new(
        policy.product.unwrap(),
        years(policy.first.age),
        years(policy.term),
        policy.amount,
    );
    (plain.deferral, plain.duration) = (years(policy.deferral), years(policy.duration));
    (plain.frequency, plain.premium_frequency) = (policy.frequency, policy.premiums.frequency);
    plain.premium_term = policy.premiums.term.map_or(Plain::USUAL, years);
    (plain.timing, plain.birth_year) = (policy.timing, policy.first.birth_year);
    plain
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_wider_scope_never_changes_a_bit(portfolio in any_portfolio(6)) {
        let wide = portfolio.prepare(portfolio.scope().with_frequency(Frequency::QUARTERLY)?);
        for policy in &portfolio.policies {
            let scope = Scope::of(policy, portfolio.mortality(), portfolio.conventions.fractional);
            let [narrow, wide] = [&portfolio.prepare(scope), &wide]
                .map(|prepared| prepared.basis().with_conventions(portfolio.conventions).value(policy));
            prop_assert_eq!(narrow, wide, "for {:?}", policy);
        }
    }

    #[test]
    fn the_engines_agree_on_every_figure(portfolio in any_portfolio(4), method in select(&[AnnuityMethod::Exact, AnnuityMethod::Udd][..])) {
        let mut rich = *portfolio.conventions;
        (rich.annuity_method, rich.zillmer, rich.surrender) = (method, Some(0.03), Some(0.9));
        (rich.expenses.initial_per_premium, rich.expenses.renewal_per_policy) = (0.3, 2.0);
        let prepared = portfolio.prepare(portfolio.scope());
        let bases = [prepared.basis(), basis(portfolio.mortality(), portfolio.interest)]
            .map(|basis| basis.with_conventions(&rich));
        for policy in &portfolio.policies {
            let is_annuity = policy.product == Some(Product::Annuity);
            let policy = if is_annuity { policy.with_reversion(policy.first, 0.6) } else { *policy };
            let [fast, summed] = [&bases[0], &bases[1]].map(|basis| basis.appraise(&policy).unwrap());
            let scale = policy.amount + summed.figure(Figure::PvBenefits).unwrap_or(0.0);
            for figure in (0..99).filter_map(Figure::from_code) {
                match (fast.figure(figure), summed.figure(figure)) {
                    (Ok(found), Ok(expected)) => assert_near(found, expected, 1e-12 * (scale + expected.abs())),
                    (found, expected) => prop_assert_eq!(found, expected),
                }
            }
        }
    }

    #[test]
    fn every_way_to_value_gives_the_same_bits(mut portfolio in any_portfolio(40)) {
        let template = portfolio.policies[0];
        for (row, policy) in portfolio.policies.iter_mut().enumerate() {
            (policy.premiums, policy.timing, policy.guarantee) = (template.premiums, template.timing, 0.0);
            policy.first.birth_year = template.first.birth_year;
            if row % 4 > 0 {
                for years in [&mut policy.first.age, &mut policy.term, &mut policy.deferral, &mut policy.duration] {
                    *years = years.floor();
                }
            }
        }
        let prepared = portfolio.prepare(portfolio.scope());
        let basis = prepared.basis().with_conventions(portfolio.conventions);
        for (row, (policy, in_batch)) in portfolio.policies.iter().zip(by_rows(&portfolio, &basis)).enumerate() {
            let valued = basis.value(policy);
            prop_assert_eq!(basis.appraise(policy).and_then(|appraisal| appraisal.valuation()), valued);
            let expected = valued.ok().map(figures_of).filter(|[premium, ..]| premium.is_some());
            prop_assert_eq!(in_batch.ok().map(|figures| figures.map(Some)), expected);
            if let Some(quoted) = prepared.quote(&plain(policy)).ok().filter(|_| row % 4 > 0) {
                prop_assert_eq!(Ok(quoted), valued);
            }
        }
    }
}

#[test]
fn a_quote_says_why_it_has_no_figures() {
    let prepared = prepare(&SULT, 0.05, Scope::YEARLY);
    let fault = |policy: Policy| {
        prepared.quote(&plain(&policy)).map_err(|error| (error.kind(), error.word()))
    };
    let (policy, out_of_range) =
        (Policy::term(40.0, 10.0), |word| Err((ErrorKind::OutOfRange, Some(word))));
    assert!(fault(policy).is_ok());
    assert_eq!(fault(policy.with_duration(11.0)), out_of_range(Word::Duration));
    assert_eq!(fault(policy.with_premium_term(11.0)), out_of_range(Word::PremiumTerm));
    assert_eq!(fault(policy.with_amount(f64::NAN)), out_of_range(Word::Amount));
    assert_eq!(fault(policy.with_term(ENDLESS)), out_of_range(Word::Term));
    assert_eq!(fault(policy.with_frequency(Frequency::MONTHLY)), Err((ErrorKind::NoData, None)));
}

#[test]
fn columns_with_any_number_damaged_are_refused() {
    let columns = prepare(&*TABLE, 0.03, Scope::YEARLY).columns().to_vec();
    let fits = |columns: &[f64]| {
        Prepared::from_columns(&*TABLE, rate(0.03), Scope::YEARLY, columns).is_ok()
    };
    assert!(fits(&columns));
    for (index, number) in columns.iter().enumerate() {
        let mut damaged = columns.clone();
        damaged[index] = if number.is_nan() { 0.0 } else { number.next_up() };
        assert!(!fits(&damaged), "number {index}");
    }
}

#[test]
fn columns_fit_only_their_own_mortality_rate_and_scope() {
    let fits = |built: (&dyn Mortality, f64, Scope), mortality: &dyn Mortality, interest, scope| {
        let columns = prepare(built.0, built.1, built.2).columns().to_vec();
        Prepared::from_columns(mortality, rate(interest), scope, columns).is_ok()
    };
    let (yearly, monthly) =
        (Scope::YEARLY, Scope::YEARLY.with_frequency(Frequency::MONTHLY).unwrap());
    assert!(fits((&BE_MR, 0.03, monthly), &BE_MR, 0.03, monthly));
    assert!(!fits((&BE_MR, 0.03, yearly), &BE_MK, 0.03, yearly));
    assert!(!fits((&BE_MR, 0.03, yearly), &BE_MR, 0.030_000_1, yearly));
    assert!(!fits((&BE_MR, 0.03, yearly), &BE_MR, 0.03, monthly));
    assert!(!fits((&SULT, 0.03, yearly), &SSSM, 0.03, yearly.with_ages(40..=40)));

    let mut rated = Life::aged(0.0);
    rated.rating = 1.1;
    assert!(!fits((&BE_MR, 0.03, yearly), &BE_MR, 0.03, yearly.with_ratings_of(&rated)));

    // These differ from the columns built in nothing that the yearly survivors show.
    let constant_force = monthly.with_fractional(Fractional::ConstantForce);
    assert!(!fits((&*TABLE, 0.03, monthly), &*TABLE, 0.03, constant_force));
    let continuous = yearly.with_frequency(Frequency::Continuous).unwrap();
    let twice = |scope: Scope| scope.with_frequency(Frequency::QUARTERLY).unwrap();
    let swapped = twice(yearly).with_frequency(Frequency::Continuous).unwrap();
    assert!(!fits((&BE_MR, 0.03, twice(continuous)), &BE_MR, 0.03, swapped));
    let [closed, open] =
        [Closure::NextAge, Closure::Refuse].map(|end| Table::new(60, [0.1, 0.2], end).unwrap());
    assert!(!fits((&closed, 0.03, yearly), &open, 0.03, yearly));
}

#[test]
fn too_little_storage_is_refused() {
    let error = Prepared::new(&SULT, rate(0.05), Scope::YEARLY, [0.0; 8]).unwrap_err();
    assert_eq!(
        (error.kind(), error.limit()),
        (ErrorKind::Storage, Some(Scope::YEARLY_STORAGE as f64))
    );
}

#[test]
fn the_basis_of_columns_has_their_fractional_rule() -> viager_core::Result<()> {
    let table = Table::new(60, [0.1], Closure::Refuse)?;
    let scope = Scope::YEARLY.with_fractional(Fractional::ConstantForce);
    let survival = prepare(&table, 0.03, scope).basis().survival(&Policy::annuity(60.0), 0.5)?;
    assert!((survival - 0.9_f64.sqrt()).abs() < 1e-15, "{survival}");
    Ok(())
}
