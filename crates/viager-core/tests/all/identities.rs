//! Identities and orderings that hold for every policy and basis.

use proptest::prelude::*;
use proptest::sample::select;
use viager_core::discount::{Curve, Extrapolation, Quotes};
use viager_core::mortality::SULT;
use viager_core::{
    Alive, Amounts, Basis, Conventions, Figure, Frequency, Life, Pattern, Policy, PremiumKind,
    Product, Statistic, Status,
};

use crate::samples::*;
use crate::support::*;

#[derive(Debug)]
struct Assumptions {
    sample: &'static Sample,
    interest: f64,
    conventions: Conventions,
}

impl Assumptions {
    fn basis(&self) -> Basis<'_> {
        basis(&*self.sample.mortality, self.interest).with_conventions(&self.conventions)
    }

    fn value(&self, policy: Policy) -> f64 {
        self.basis().expected_value(&policy).unwrap()
    }
}

prop_compose! {
    fn any_assumptions()(sample in complete_mortality(), interest in usual_interest(), fractional in any_fractional()) -> Assumptions {
        Assumptions { sample, interest, conventions: *conventions(|c| c.fractional = fractional) }
    }
}

fn any_age() -> impl Strategy<Value = f64> {
    (20..90, any_part()).prop_map(|(age, part)| f64::from(age) + part)
}

fn any_term() -> impl Strategy<Value = f64> {
    prop_oneof![3 => (1..50).prop_map(f64::from), 1 => Just(ENDLESS)]
}

prop_compose! {
    /// A policy whose amount may vary, and that may have a second life.
    fn any_rich_policy()(mut policy in any_policy(20..65), (amounts, lives) in (0..6, 0..8), age2 in 20.0..65.0) -> Policy<'static> {
        let is_annuity = policy.product == Some(Product::Annuity);
        policy = policy.with_amounts(match amounts {
            0 => Amounts::LEVEL.with_growth(0.03),
            1 => Amounts::pattern(Pattern::Increasing),
            _ => Amounts::LEVEL,
        });
        match lives {
            0 => policy.with_second(Life::aged(age2), Status::Joint),
            1 => policy.with_second(Life::aged(age2), Status::LastSurvivor),
            2 if is_annuity => policy.with_reversion(Life::aged(age2), 0.6),
            3 if is_annuity => policy.with_guarantee(0.0).with_second(Life::aged(age2), Status::Reversionary),
            _ => policy,
        }
    }
}

fn add_expenses(Conventions { expenses, .. }: &mut Conventions) {
    (expenses.initial_per_policy, expenses.initial_per_premium) = (20.0, 0.3);
    (expenses.renewal_per_policy, expenses.renewal_per_premium) = (2.0, 0.02);
    (expenses.claim_per_policy, expenses.claim_per_amount, expenses.inflation) = (5.0, 0.01, 0.02);
}

/// What a reserve's error is measured against.
fn scale(basis: &Basis, policy: &Policy) -> f64 {
    let valuation = basis.value(policy).unwrap();
    policy.amount + valuation.pv_benefits + valuation.premium.unwrap_or(0.0)
}

proptest! {
    #![proptest_config(seeded(200))]

    /// ANN-4
    #[test]
    fn an_endowment_and_its_annuity_add_up_to_one(on in any_assumptions(), age in any_age(), term in any_term(), frequency in any_frequency()) {
        let product = if term == ENDLESS { Product::WholeLife } else { Product::Endowment };
        let [cover, annuity] = [product, Product::Annuity]
            .map(|product| on.value(Policy::new(product, age).with_term(term).with_frequency(frequency)));
        assert_close(cover, 1.0 - rate(on.interest).nominal_discount(frequency) * annuity);
    }

    /// TWO-2, TWO-3
    #[test]
    fn joint_and_last_survivor_add_up_to_the_two_lives(on in any_assumptions(), policy in any_policy(20..65), age2 in any_age()) {
        let policy = policy.with_duration(0.0).with_guarantee(0.0);
        let of = |status| on.value(policy.with_second(Life::aged(age2), status));
        let both = on.value(policy) + on.value(policy.with_life(Life::aged(age2)));
        assert_close(of(Status::Joint) + of(Status::LastSurvivor), both);
        if policy.product == Some(Product::Annuity) {
            assert_close(of(Status::ExactlyOne) + of(Status::Joint), of(Status::LastSurvivor));
            assert_close(of(Status::Reversionary) + of(Status::Joint), of(Status::Second));
        }
    }

    #[test]
    fn earlier_instalments_are_worth_more(mut on in any_assumptions(), age in any_age(), term in any_term()) {
        on.interest = on.interest.abs();
        let of = |m| Policy::annuity(age).with_term(term).with_frequency(every(m));
        let in_order = [of(1.0).in_arrears(), of(12.0).in_arrears(), of(ENDLESS), of(12.0), of(1.0)];
        prop_assert!(in_order.map(|policy| on.value(policy)).is_sorted());
    }

    /// RES-3, RES-4
    #[test]
    fn the_three_reserves_are_one(on in any_assumptions(), mut policy in any_rich_policy()) {
        (policy.guarantee, policy.reversion, policy.status) = (0.0, None, policy.second.map(|_| Status::Joint));
        let basis = on.basis();
        let (appraisal, scale) = (basis.appraise(&policy)?, scale(&basis, &policy));
        let reserve = appraisal.figure(Figure::Reserve)?;
        assert_near(appraisal.recursive_reserve()?, reserve, 1e-12 * scale);
        // The past is shared among the survivors, and so is its rounding.
        let survivors = basis.survival(&policy.with_duration(0.0), policy.duration)?;
        let growth = rate(on.interest).accumulation_factor(policy.duration)?.max(1.0);
        assert_near(appraisal.retrospective_reserve()?, reserve, 1e-12 * scale * growth / survivors);
    }

    #[test]
    fn the_outcomes_of_the_loss_have_the_reserve_as_their_mean(mut on in any_assumptions(), mut policy in any_rich_policy(), alive in select(&[Alive::Both, Alive::First, Alive::Second][..])) {
        add_expenses(&mut on.conventions);
        if policy.second.is_some() {
            policy = policy.with_frequency(every(2.0)).with_premium_frequency(Frequency::YEARLY);
            policy.alive = Some(alive).filter(|_| policy.duration > 0.0);
        }
        let basis = on.basis();
        let appraisal = basis.appraise(&policy)?;
        let mean = appraisal.loss(PremiumKind::Gross, Statistic::Moment(1))?;
        assert_near(mean, appraisal.figure(Figure::GrossReserve)?, 1e-12 * scale(&basis, &policy));
    }

    #[test]
    fn the_flows_discount_to_the_reserve(
        mut on in any_assumptions(),
        policy in any_rich_policy(),
        lapses in select(vec![vec![], vec![0.2, 0.1, 0.05], vec![0.1, 0.1, 1.0]]),
        (lapse_dates, periods) in (select(&[1.0, 1.0, 2.0][..]), select(&[1.0, 12.0][..])),
    ) {
        add_expenses(&mut on.conventions);
        (on.conventions.surrender, on.conventions.lapse_frequency) = (Some(0.9), every(lapse_dates));

        let pricing = basis(&SULT, 0.02).with_conventions(&on.conventions);
        let basis = on.basis().with_lapses(&lapses).priced_on(&pricing);
        let appraisal = basis.appraise(&policy)?;
        for (kind, figure) in [(PremiumKind::Net, Figure::NetReserve), (PremiumKind::Gross, Figure::GrossReserve)] {
            let mut total = 0.0;
            appraisal.flows(kind, every(periods), &mut |flow| {
                assert!((0.0..=1.0 + 1e-12).contains(&flow.probability));
                assert_near(f64::from(flow.period(every(periods))) + 0.5, flow.time * periods, 0.5 + 1e-9);
                total += flow.present_value();
            })?;
            assert_near(total, appraisal.figure(figure)?, 1e-12 * scale(&basis, &policy));
        }
    }

    #[test]
    fn a_flat_curve_is_the_flat_rate(on in any_assumptions(), policy in any_rich_policy(), quotes in select(&[Quotes::Spot, Quotes::Forward][..])) {
        let curve = Curve::new([0.5, 3.0, 20.0], [on.interest; 3], quotes)?.with_extrapolation(Extrapolation::FlatForward);
        let flat = on.basis();
        let curved = Basis::new(&*on.sample.mortality, &curve).with_conventions(&on.conventions).priced_on(&flat);
        assert_near(curved.value(&policy)?.reserve, flat.value(&policy)?.reserve, 1e-12 * scale(&flat, &policy));
    }

    #[test]
    fn no_expenses_give_the_net_figures(mut on in any_assumptions(), policy in any_rich_policy()) {
        (on.conventions.zillmer, on.conventions.expenses.inflation) = (Some(0.0), 0.02);
        let basis = on.basis();
        let appraisal = basis.appraise(&policy)?;
        prop_assert_eq!(appraisal.figure(Figure::GrossPremium)?, appraisal.figure(Figure::NetPremium)?);
        for figure in [Figure::GrossReserve, Figure::ZillmerReserve] {
            prop_assert_eq!(appraisal.figure(figure)?, appraisal.figure(Figure::NetReserve)?);
        }
    }
}
