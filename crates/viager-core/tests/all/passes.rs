//! The recursion's ways to one figure: listed and folded, alone and beside shocks, forward and backward.

use proptest::prelude::*;
use proptest::sample::select;
use viager_core::mortality::{Mortality, Rated, SULT};
use viager_core::{
    Amounts, AsAt, Basis, Conventions, Figure, Leg, Life, PeriodAccount, PeriodAccounts, Policy,
    PolicyYear, PremiumKind, Product, Shocked, Status, Timing, Window,
};

use crate::reference::{dies, lives, v};
use crate::samples::{TABLE, any_policy};
use crate::support::*;

const LAPSES: [f64; 3] = [0.1, 0.06, 0.04];

fn with_costs(lapses_a_year: f64) -> &'static Conventions {
    conventions(|all| {
        (all.surrender, all.lapse_frequency) = (Some(0.9), every(lapses_a_year));
        (all.expenses.renewal_per_policy, all.expenses.claim_per_policy) = (4.0, 12.0);
        all.expenses.inflation = 0.02;
    })
}

prop_compose! {
    /// A policy on one life or two, whose amount may grow or run down.
    fn varied_policy()(
        mut policy in any_policy(20..100),
        (shape, steps) in (0..4, select(&[1.0, 1.0, 12.0][..])),
        second in prop::option::weighted(0.3, (30.0..80.0, any::<bool>())),
    ) -> Policy<'static> {
        match shape {
            0 => policy.amounts = Amounts::LEVEL.with_growth(0.03).with_steps(every(steps)),
            1 => policy.amounts = Amounts::loan(rate(0.04)).with_steps(every(steps)),
            _ => (),
        }
        policy.amount_at = Some(AsAt::Issue);
        second.map_or(policy, |(age, is_joint)| {
            policy.with_second(Life::aged(age), if is_joint { Status::Joint } else { Status::LastSurvivor })
        })
    }
}

/// Holds two reserves of a policy of 1000 together. Says whether there were any.
#[track_caller]
fn agree(one: viager_core::Result<f64>, other: viager_core::Result<f64>, tolerance: f64) -> bool {
    match (one, other) {
        (Ok(one), Ok(other)) => assert_near(one, other, tolerance * (1000.0 + one.abs())),
        (one, other) => assert_eq!(one.map_err(|it| it.kind()), other.map_err(|it| it.kind())),
    }
    one.is_ok()
}

/// Runs a check on 400 cases, of which most must have a figure.
fn check_valued<T: std::fmt::Debug>(cases: impl Strategy<Value = T>, check: impl Fn(T) -> bool) {
    let valued = std::cell::Cell::new(0);
    proptest!(seeded(400), |(case in cases)| valued.set(valued.get() + u32::from(check(case))));
    assert!(valued.get() > 200, "only {} cases had a figure", valued.get());
}

#[test]
fn a_stream_has_one_value_whether_its_dates_are_listed_or_folded() {
    let (folding, conventions) = (basis(&*TABLE, 0.03), with_costs(12.0));
    // Lapse dates on which nobody lapses only cut the year into months.
    let [folding, listing] =
        [folding, folding.with_lapses(&[0.0])].map(|it| it.with_conventions(conventions));
    check_valued(varied_policy(), |policy| {
        let reserve = |basis: Basis| basis.figure(&policy, Figure::GrossReserve);
        agree(reserve(folding), reserve(listing), 1e-12)
    });
}

#[test]
fn a_birthday_a_trace_from_other_dates_moves_a_figure_by_a_trace() {
    let traces = select(&[-3e-12, -1e-12, -6e-13, -4e-13, 4e-13, 6e-13, 1e-12, 3e-12][..]);
    let bases = [1.0, 12.0]
        .map(|dates| basis(&*TABLE, 0.03).with_lapses(&LAPSES).with_conventions(with_costs(dates)));
    check_valued((varied_policy(), traces, 0..2_usize), |(policy, trace, basis)| {
        let mut moved = policy;
        moved.first.age += trace;
        let reserve = |policy: &Policy| bases[basis].figure(policy, Figure::GrossReserve);
        policy.first.age + policy.duration < 110.0
            && agree(reserve(&moved), reserve(&policy), 1e-10)
    });
}

#[test]
fn a_shock_has_the_bits_in_a_shared_pass_that_it_has_alone() {
    let rated = [2.5, 0.8].map(|qx_factor| {
        let mut life = Life::aged(0.0);
        life.qx_factor = qx_factor;
        Rated::like(&*TABLE, &life).unwrap()
    });
    let shocks: [(&dyn Mortality, f64, &[f64]); 4] = [
        (&*TABLE, 0.03, &LAPSES),
        (&rated[0], 0.03, &LAPSES),
        (&rated[1], 0.03, &[0.2]),
        (&*TABLE, 0.01, &LAPSES),
    ];
    let tariffs = [1.0, 12.0]
        .map(|dates| (basis(&*TABLE, 0.02).with_conventions(with_costs(dates)), with_costs(dates)));
    let all = tariffs.each_ref().map(|(tariff, conventions)| {
        shocks.map(|(table, interest, lapses)| {
            basis(table, interest)
                .with_lapses(lapses)
                .with_conventions(conventions)
                .priced_on(tariff)
        })
    });
    check_valued((varied_policy(), 0..2_usize), |(policy, dates)| {
        let [usual, others @ ..] = &all[dates];
        let Ok(appraisal) = usual.appraise(&policy) else { return false };
        let (shocked, figure) = (others.each_ref().map(Shocked::new), Figure::GrossReserve);
        appraisal.share_passes(shocked.iter(), figure);
        for (shocked, basis) in shocked.iter().zip(others) {
            let shared = appraisal.under(shocked, |it| it.figure(figure)).unwrap();
            assert_eq!(shared, basis.figure(&policy, figure));
        }
        agree(appraisal.figure(figure), usual.figure(&policy, figure), 0.0)
    });
}

#[test]
fn a_claim_costs_its_expense_once_where_covers_overlap_between_their_dates() {
    let late = Leg::on_death().during(Window::Years { from: 1.25, term: 1.0 });
    let legs = [late, Leg::on_death()];
    let policy = Policy::of_legs(80.0, &legs).with_term(3.0).with_premium_term(0.0);
    let basis =
        basis(&SULT, 0.05).with_conventions(conventions(|all| all.expenses.claim_per_policy = 1.0));
    // Each stretch of deaths, and when its claim is paid.
    let stretches = [(0.0, 1.0, 1.0), (1.0, 0.25, 2.0), (1.25, 1.0, 2.25), (2.25, 0.75, 3.0)];
    let expected = stretches.map(|(from, years, paid)| dies(80.0, from, years) * v(0.05, paid));
    assert_close(basis.figure(&policy, Figure::PvExpenses).unwrap(), expected.iter().sum());
}

#[derive(Default)]
struct Accounts(Vec<PeriodAccount>);

impl PeriodAccounts for Accounts {
    fn at_least(&mut self, count: usize) -> &mut [PeriodAccount] {
        self.0.resize(self.0.len().max(count), PeriodAccount::default());
        &mut self.0
    }
}

#[test]
fn a_policy_that_will_fail_a_condition_keeps_its_reserve_for_the_benefits_before_it() {
    let years = |from, term| Leg::annuity().during(Window::Years { from, term });
    let (mut first, mut later) = (years(0.0, 3.0), years(4.0, 1.0));
    (first.status, later.status, later.provided) =
        (Some(Status::First), Some(Status::Second), Some(Status::Second));
    let legs = [first, later];
    let policy = Policy::of_legs(70.0, &legs).with_term(5.0).with_premium_term(0.0);
    let (policy, basis) =
        (policy.with_second(Life::aged(90.0), Status::LastSurvivor), basis(&SULT, 0.05));
    let mut accounts = Accounts::default();
    let appraisal = basis.appraise(&policy).unwrap();
    appraisal.project_reserves(PremiumKind::Net, every(1.0), true, &mut accounts).unwrap();
    let expected =
        lives(70.0, 1.0) + v(0.05, 1.0) * lives(70.0, 2.0) + v(0.05, 3.0) * lives(90.0, 4.0);
    assert_close(accounts.0[1].closing_reserve, expected);
}

/// The reserve of each year, by the backward pass, and then the gross premium.
fn reserves(basis: &Basis, policy: &Policy) -> Vec<f64> {
    let (appraisal, mut years) = (basis.appraise(policy).unwrap(), [PolicyYear::default(); 16]);
    let count = appraisal.illustrate(&mut years).unwrap();
    let premium = appraisal.figure(Figure::GrossPremium).unwrap();
    years[..count].iter().map(|year| year.reserve).chain([premium]).collect()
}

#[test]
fn months_that_are_typed_to_ten_decimals_give_the_figures_of_whole_months() {
    let monthly = conventions(|all| {
        *all = *with_costs(12.0);
        all.expenses.frequency = every(12.0);
    });
    let basis = basis(&SULT, 0.04).with_lapses(&LAPSES).with_conventions(monthly);
    let figures = |first: f64, end: f64| {
        let window = Window::Years { from: first, term: 8.0 };
        let mut pension = Leg::annuity();
        (pension.frequency, pension.timing) = (Some(every(12.0)), Some(Timing::Arrears));
        let legs = [
            [pension, Leg::on_survival()],
            [pension.during(window), Leg::on_survival().during(window)],
            [Leg::on_survival(), Leg::on_death().during(Window::Years { from: 0.0, term: 8.0 })],
        ];
        let mut deferred = Policy::new(Product::Annuity, 60.0).with_term(8.0);
        (deferred.deferral, deferred.frequency) = (first, every(12.0));
        let policies = legs.each_ref().map(|legs| Policy::of_legs(60.0, legs).with_term(end));
        let others = [deferred, Policy::new(Product::PureEndowment, 60.0).with_term(end)];
        let all = policies.into_iter().chain(others).map(|policy| policy.with_premium_term(0.0));
        all.flat_map(|policy| reserves(&basis, &policy)).collect::<Vec<_>>()
    };
    for (months, typed) in [(4.0, 0.3333333333), (8.0, 0.6666666667), (12.0, 1.0000000004)] {
        let exact = figures(months / 12.0, 8.0 + months / 12.0);
        let figures = figures(typed, 8.0 + typed);
        assert_eq!(figures.len(), exact.len());
        figures.into_iter().zip(exact).for_each(|(one, other)| assert_near(one, other, 1e-10));
    }
}

#[test]
fn a_leg_that_ends_a_trace_after_the_cover_keeps_its_last_payment_in_every_reserve() {
    let (basis, from) = (basis(&SULT, 0.05), 2.123456789012);
    let mut legs = [Leg::annuity(), Leg::on_survival()]
        .map(|leg| leg.during(Window::Years { from, term: 1.0 }));
    legs[0].timing = Some(Timing::Arrears);
    for legs in [&legs[..1], &legs[1..], &legs] {
        let policy = Policy::of_legs(70.0, legs).with_term(3.123456789).with_premium_term(0.0);
        let expected = legs.len() as f64 * v(0.05, from) * lives(71.0, from);
        assert_near(reserves(&basis, &policy)[1], expected, 1e-9);
    }
}

#[test]
fn a_deferral_and_a_term_that_add_up_to_whole_years_have_the_expenses_of_those_years() {
    let conventions = conventions(|all| all.expenses.renewal_per_policy = 1.0);
    let mut policy = Policy::new(Product::PureEndowment, 60.0).with_term(1.876543211);
    policy.deferral = 0.1234567891;
    let basis = basis(&SULT, 0.05).with_conventions(conventions);
    let expenses = basis.figure(&policy.with_premium_term(0.0), Figure::PvExpenses);
    assert_close(expenses.unwrap(), v(0.05, 1.0) * lives(60.0, 1.0));
}
