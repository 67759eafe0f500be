//! Expenses, modified reserves, lapses and several bases, against plain sums.

use viager_core::discount::{Curve, Extrapolation, Quotes};
use viager_core::mortality::{Closure, Makeham, SSSM, SULT, Table};
use viager_core::{
    Amounts, AsAt, Basis, Conventions, ErrorKind, Figure, Leg, Life, Per, Policy, PremiumKind,
    PremiumPer, Role, Statistic, Window, Word,
};

use crate::reference::{Outcomes, dies, lives, v};
use crate::support::*;

/// An endowment of 1000 from 50 to 70, six years on.
const POLICY: Policy = Policy::endowment(50.0, 20.0).with_amount(1000.0).with_duration(6.0);

/// The value at a duration of yearly payments up to 70, by policy year.
fn annuity(interest: f64, duration: f64, paid: impl Fn(f64) -> f64) -> f64 {
    sum(0.0, 20.0 - duration, |j| paid(duration + j) * v(interest, j) * lives(50.0 + duration, j))
}

/// The same for a payment at the end of the year of death, or at 70.
fn endowment(interest: f64, duration: f64, paid: impl Fn(f64) -> f64) -> f64 {
    let (age, left) = (50.0 + duration, 20.0 - duration);
    sum(0.0, left, |j| paid(duration + j) * v(interest, j + 1.0) * dies(age, j, 1.0))
        + paid(19.0) * v(interest, left) * lives(age, left)
}

fn benefits(interest: f64, duration: f64) -> f64 {
    endowment(interest, duration, |_| 1000.0)
}

fn income(interest: f64, duration: f64) -> f64 {
    annuity(interest, duration, |_| 1.0)
}

/// The reserve at 4% with a premium that also repays a cost at issue.
fn zillmer(cost: f64, duration: f64) -> f64 {
    benefits(0.04, duration)
        - (benefits(0.04, 0.0) + cost) / income(0.04, 0.0) * income(0.04, duration)
}

fn with(change: impl FnOnce(&mut Conventions)) -> Basis<'static> {
    basis(&SULT, 0.04).with_conventions(conventions(change))
}

#[track_caller]
fn assert_figure(basis: Basis, policy: Policy, figure: Figure, expected: f64) {
    assert_close(basis.figure(&policy, figure).unwrap(), expected);
}

#[test]
fn every_kind_of_expense_enters_the_gross_figures() {
    let basis = with(|Conventions { expenses: e, .. }| {
        (e.initial_per_policy, e.initial_per_premium, e.initial_per_amount) = (30.0, 0.5, 0.01);
        (e.renewal_per_policy, e.renewal_per_premium, e.renewal_per_amount) = (4.0, 0.03, 0.001);
        (e.claim_per_policy, e.claim_per_amount, e.inflation) = (12.0, 0.002, 0.02);
    });
    let running = |year: f64| if year == 0.0 { 40.0 } else { 4.0 * v(0.02, -year) + 1.0 };
    let fixed =
        |at| annuity(0.04, at, running) + endowment(0.04, at, |year| 12.0 * v(0.02, -year) + 2.0);
    let kept = |at| annuity(0.04, at, |year| if year == 0.0 { 0.5 } else { 0.97 });
    let premium = (benefits(0.04, 0.0) + fixed(0.0)) / kept(0.0);
    let reserve = benefits(0.04, 6.0) + fixed(6.0) - premium * kept(6.0);
    assert_figure(basis, POLICY, Figure::GrossPremium, premium);
    assert_figure(basis, POLICY, Figure::GrossReserve, reserve);
    assert_figure(
        basis,
        POLICY,
        Figure::PvExpenses,
        fixed(6.0) + 0.03 * premium * income(0.04, 6.0),
    );
    assert_figure(basis, POLICY, Figure::ExpenseReserve, reserve - zillmer(0.0, 6.0));
    assert_figure(basis, POLICY, Figure::Reserve, zillmer(0.0, 6.0));

    let current = with(|Conventions { expenses: e, .. }| {
        (e.renewal_per_policy, e.inflation, e.as_at) = (4.0, 0.02, Some(AsAt::Valuation));
    });
    assert_figure(
        current,
        POLICY,
        Figure::PvExpenses,
        annuity(0.04, 6.0, |year| 4.0 * v(0.02, 6.0 - year)),
    );
}

#[test]
fn modified_reserves_spread_the_cost_of_acquisition() {
    let basis = with(|c| c.zillmer = Some(0.035));
    assert_figure(basis, POLICY, Figure::ZillmerReserve, zillmer(35.0, 6.0));
    assert_figure(basis, POLICY.with_duration(0.0), Figure::ZillmerReserve, -35.0);
    let floored = with(|c| (c.zillmer, c.reserve_floor) = (Some(0.035), true));
    assert_figure(floored, POLICY.with_duration(0.0), Figure::ZillmerReserve, 0.0);
    assert_refused(
        with(|_| ()).figure(&POLICY, Figure::ZillmerReserve),
        ErrorKind::Missing,
        Word::Zillmer,
    );

    let later_premium = benefits(0.04, 1.0) / income(0.04, 1.0);
    let preliminary =
        |duration| basis.figure(&POLICY.with_duration(duration), Figure::FptReserve).unwrap();
    assert_close(preliminary(6.0), benefits(0.04, 6.0) - later_premium * income(0.04, 6.0));
    assert_near(preliminary(0.0), 0.0, 1e-9);
    assert_near(preliminary(1.0), 0.0, 1e-9);
    assert_near(preliminary(0.5), 1000.0 * v(0.04, 0.5) * dies(50.5, 0.0, 0.5), 1e-9);
}

#[test]
fn surrender_and_paid_up_values_come_from_the_pricing_basis() {
    let pricing = with(|c| (c.zillmer, c.surrender) = (Some(0.035), Some(0.9)));
    let (basis, value) = (basis(&SULT, 0.01).priced_on(&pricing), 0.9 * zillmer(35.0, 6.0));
    assert_figure(basis, POLICY, Figure::SurrenderValue, value);
    assert_figure(basis, POLICY, Figure::PaidUpAmount, 1000.0 * value / benefits(0.04, 6.0));
    assert_figure(basis, POLICY.with_duration(0.0), Figure::SurrenderValue, 0.0);
    assert_figure(basis, Policy::annuity(60.0).with_duration(3.0), Figure::SurrenderValue, 0.0);
    assert_refused(
        with(|_| ()).figure(&POLICY, Figure::SurrenderValue),
        ErrorKind::Missing,
        Word::Surrender,
    );
}

#[test]
fn lapses_thin_the_policies_and_pay_surrender_values() {
    let pricing = with(|c| c.surrender = Some(0.9));
    let lapses = [0.2, 0.1, 0.1, 0.1, 0.1, 0.1, 0.08, 0.05];
    let staying = |year: f64| if year == 6.0 { 1.0 } else { 0.92 * 0.95_f64.powf(year - 7.0) };
    let surrendered = |year: f64| {
        if year == 6.0 {
            0.0
        } else {
            (staying(year - 1.0) - staying(year)) * 0.9 * zillmer(0.0, year)
        }
    };
    let outgo = 1000.0 * endowment(0.02, 6.0, staying) + annuity(0.02, 6.0, surrendered);
    let reserve = outgo - benefits(0.04, 0.0) / income(0.04, 0.0) * annuity(0.02, 6.0, staying);
    let basis = basis(&SULT, 0.02).with_lapses(&lapses).priced_on(&pricing);
    assert_figure(basis, POLICY, Figure::PvBenefits, outgo);
    assert_figure(basis, POLICY, Figure::Reserve, reserve);

    let mut in_force = Vec::new();
    basis
        .appraise(&POLICY)
        .unwrap()
        .in_force(every(1.0), &mut |share| in_force.push(share))
        .unwrap();
    assert_eq!(in_force.len(), 14);
    assert_close(in_force[5], staying(11.0) * lives(56.0, 5.0));
}

#[test]
fn a_premium_comes_from_the_pricing_basis_or_is_charged() {
    let (pricing, valuation) = (basis(&SULT, 0.04), basis(&SULT, 0.01));
    let reserve = |premium: f64| benefits(0.01, 6.0) - premium * income(0.01, 6.0);
    let premium = benefits(0.04, 0.0) / income(0.04, 0.0);
    assert_figure(valuation.priced_on(&pricing), POLICY, Figure::Premium, premium);
    assert_figure(valuation.priced_on(&pricing), POLICY, Figure::Reserve, reserve(premium));

    let mut policy = POLICY;
    policy.premiums.charged = Some(40.0);
    assert_refused(valuation.value(&policy), ErrorKind::Missing, Word::ChargedAs);
    let commission =
        valuation.with_conventions(conventions(|c| c.expenses.renewal_per_premium = 0.05));
    for (kind, kept) in [(PremiumKind::Net, 40.0), (PremiumKind::Gross, 38.0)] {
        policy.premiums.charged_as = Some(kind);
        assert_figure(commission, policy, Figure::Reserve, reserve(kept));
    }
    let mut monthly = policy.with_premium_frequency(every(12.0));
    assert_refused(valuation.value(&monthly), ErrorKind::Missing, Word::ChargedPer);
    monthly.premiums.charged_per = Some(PremiumPer::Instalment);
    assert_figure(valuation, monthly, Figure::Premium, 480.0);

    (policy.premiums.paid_up, policy.count) = (true, 3.0);
    assert_figure(valuation, policy, Figure::Reserve, 3.0 * reserve(0.0));
}

#[test]
fn a_reserve_needs_nothing_from_the_past_unless_it_needs_the_premium() {
    let curve = Curve::new([1.0], [0.01], Quotes::Spot)
        .unwrap()
        .with_extrapolation(Extrapolation::FlatSpot);
    let rates: Vec<_> = (56..70).map(|age| dies(age.into(), 0.0, 1.0)).collect();
    let late_table = Table::new(56, rates, Closure::Refuse).unwrap();
    for (basis, word) in
        [(Basis::new(&SULT, &curve), Word::Interest), (basis(&late_table, 0.01), Word::Age)]
    {
        assert_refused(basis.value(&POLICY), ErrorKind::NoData, word);
        let valuation = basis.value(&POLICY.with_premium_term(5.0)).unwrap();
        assert_eq!(valuation.premium, None);
        assert_close(valuation.reserve, benefits(0.01, 6.0));
    }
}

#[test]
fn tables_differ_by_benefit_and_after_the_deferral() {
    let heavy = Makeham::exponential(0.05).unwrap();
    let claims = sum(0.0, 14.0, |j| v(0.04, j + 1.0) * (-0.05 * j).exp() * -(-0.05_f64).exp_m1());
    let expected = 1000.0 * (claims + v(0.04, 14.0) * lives(56.0, 14.0));
    assert_figure(
        basis(&SULT, 0.04).with_death_mortality(Some(&heavy), None),
        POLICY,
        Figure::PvBenefits,
        expected,
    );
    let mut legs = [Leg::on_death(), Leg::on_survival()];
    legs[0].mortality = [Some(&heavy), None];
    let of_legs =
        Policy::of_legs(50.0, &legs).with_term(20.0).with_amount(1000.0).with_duration(6.0);
    assert_figure(basis(&SULT, 0.04), of_legs, Figure::PvBenefits, expected);

    // The annuitant is selected when the annuity starts.
    let pension = Policy::annuity(50.0).with_deferral(15.0).with_frequency(every(12.0));
    let immediate = pension.with_deferral(0.0).with_life(Life::aged(65.0));
    let later = basis(&SSSM, 0.04).expected_value(&immediate).unwrap();
    let basis = basis(&heavy, 0.04).with_payout_mortality(Some(&SSSM), None);
    assert_figure(basis, pension, Figure::PvBenefits, v(0.04, 15.0) * (-0.75_f64).exp() * later);
}

#[test]
fn legs_refund_premiums_and_have_windows_of_their_own() {
    let legs = [
        Leg::on_survival(),
        Leg::on_death().per(Per::PremiumsPaid),
        Leg::annuity().times(0.1).during(Window::Years { from: 10.0, term: 5.0 }),
        Leg::annuity().times(2.0).per(Per::Policy).with_role(Role::Expense),
    ];
    let policy =
        Policy::of_legs(50.0, &legs).with_term(20.0).with_amount(1000.0).with_premium_term(12.0);
    let loss = |premium: f64| {
        Outcomes::by_period(50.0, 1.0, |last| {
            let paid = |from: f64, to: f64| sum(from, to.min(last + 1.0), |year| v(0.04, year));
            let refund = premium * (last + 1.0).min(12.0) * v(0.04, last + 1.0);
            let at_end = if last < 20.0 { refund } else { 1000.0 * v(0.04, 20.0) };
            at_end + 100.0 * paid(10.0, 15.0) - premium * paid(0.0, 12.0)
        })
    };
    let (basis, free) = (basis(&SULT, 0.04), loss(0.0).mean());
    let premium = free / (free - loss(1.0).mean());
    assert_figure(basis, policy, Figure::Premium, premium);
    assert_figure(basis, policy, Figure::PvExpenses, 2.0 * income(0.04, 0.0));
    assert_close(basis.loss(&policy, Statistic::Variance).unwrap(), loss(premium).variance());

    let rising =
        Leg::annuity().with_role(Role::Premium).with_amounts(Amounts::LEVEL.with_growth(0.03));
    let legs = [Leg::on_death(), Leg::on_survival(), rising];
    let policy = Policy::of_legs(50.0, &legs).with_term(20.0).with_amount(1000.0);
    assert_figure(
        basis,
        policy,
        Figure::Premium,
        benefits(0.04, 0.0) / annuity(0.04, 0.0, |year| v(0.03, -year)),
    );
}

#[test]
fn a_guarantee_or_a_reversion_keeps_in_force_only_what_came_into_payment() {
    let halves = Table::new(60, [0.5, 0.5, 0.5, 1.0], Closure::Refuse).unwrap();
    let mut conventions = Conventions::default();
    conventions.expenses.renewal_per_policy = 1.0;
    let basis = Basis::new(&halves, &viager_core::Rate::ZERO).with_conventions(&conventions);
    let deferred = Policy::annuity(60.0).with_deferral(1.0);
    let reverting = deferred.with_reversion(Life::aged(60.0), 0.6);
    let cases = [
        (deferred.with_guarantee(2.0), [1.0, 0.5, 0.5, 0.125]),
        (reverting, [1.0, 0.5, 0.25 + 0.25 * 0.25, 0.125 + 0.375 * 0.125]),
    ];
    for (policy, expected) in cases {
        let (appraisal, mut in_force) = (basis.appraise(&policy).unwrap(), Vec::new());
        appraisal
            .in_force(viager_core::Frequency::YEARLY, &mut |count| in_force.push(count))
            .unwrap();
        assert_eq!(in_force, expected);
        assert_close(appraisal.figure(Figure::PvExpenses).unwrap(), expected[1..].iter().sum());
    }
}

#[test]
fn a_life_that_outlives_the_pricing_table_keeps_its_last_surrender_value() {
    let table = |rates| Table::new(60, rates, Closure::Refuse).unwrap();
    let (short, long) = (table(&[0.5, 1.0][..]), table(&[0.0, 0.0, 1.0][..]));
    let mut conventions = Conventions::default();
    conventions.surrender = Some(0.8);
    let basis = |table| Basis::new(table, &viager_core::Rate::ZERO).with_conventions(&conventions);
    let pricing = basis(&short);
    let valuation = basis(&long).with_lapses(&[0.5]).priced_on(&pricing);
    let value = valuation.value(&Policy::whole_life(60.0).with_premium_term(0.0)).unwrap();
    assert_close(value.pv_benefits, 0.5 * 0.8 + 0.25 * 0.8 + 0.25);
}

#[test]
fn a_valuation_that_says_nothing_of_expenses_has_the_tariffs() {
    let pricing = with(|c| c.expenses.renewal_per_policy = 5.0);
    let (premium, renewals) =
        (pricing.figure(&POLICY, Figure::GrossPremium).unwrap(), income(0.01, 6.0));
    let (silent, benefits) = (basis(&SULT, 0.01).priced_on(&pricing), benefits(0.01, 6.0));
    assert_figure(silent, POLICY, Figure::GrossReserve, benefits - (premium - 5.0) * renewals);
    let none =
        silent.with_conventions(conventions(|c| c.set(Word::RenewalPerPolicy, 0.0).unwrap()));
    assert_figure(none, POLICY, Figure::GrossReserve, benefits - premium * renewals);
}

#[test]
fn a_shock_of_a_valuation_basis_keeps_the_tariffs_premium() {
    let [tariff, valuation, shock] = [0.03, 0.02, 0.01].map(|interest| basis(&SULT, interest));
    let (policy, valuation) = (Policy::endowment(40.0, 20.0), valuation.priced_on(&tariff));
    let premium = |basis: viager_core::Basis| basis.value(&policy).unwrap().premium;
    assert_eq!(premium(shock.priced_on(&valuation)), premium(tariff));
}
