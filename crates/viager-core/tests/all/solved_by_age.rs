//! A model's shared solutions by age give the figures of each policy's own solution.

use std::sync::OnceLock;

use proptest::prelude::*;
use proptest::sample::select;
use viager_core::discount::{Curve, Discount, Quotes};
use viager_core::mortality::{Closure, Makeham, Mortality, SSSM, SULT, Table};
use viager_core::states::{
    BANDS, Intensity, SolvedByAge, SolvedRow, StateModel, StateRule, StateSet, Transition,
};
use viager_core::{Amounts, AsAt, Basis, Fractional, Leg, Policy, PremiumKind, Result};

use crate::support::{ENDLESS, assert_near, assert_within, conventions, every, rate, seeded};

type Model<'a> = StateModel<&'a dyn Mortality, Vec<Transition<&'a dyn Mortality>>>;

const SICK: StateRule = StateRule::within(StateSet::of(1));

struct Solved<'a> {
    model: &'a Model<'a>,
    fractional: Fractional,
    bands: [OnceLock<Vec<SolvedRow>>; BANDS],
}

impl<'a> Solved<'a> {
    fn new(model: &'a Model, fractional: Fractional) -> Self {
        assert!(model.goes_by_age());
        Self { model, fractional, bands: Default::default() }
    }
}

impl SolvedByAge for Solved<'_> {
    fn band(&self, number: usize) -> &[SolvedRow] {
        self.bands[number].get_or_init(|| {
            let mut rows = Vec::new();
            self.model.solve_band(number, self.fractional, &mut |row| rows.push(*row));
            rows
        })
    }
}

/// Healthy, sick and dead. Lives fall ill only between two ages.
fn sickness<'a>(
    deaths: &'a dyn Mortality,
    recovery: Intensity<&'a dyn Mortality>,
    [start_age, end_age]: [f64; 2],
) -> Model<'a> {
    let mut falling_ill = Transition::new(0, 1, Intensity::Constant(0.03));
    (falling_ill.start_age, falling_ill.end_age) = (start_age, end_age);
    let transitions = vec![
        falling_ill,
        Transition::new(1, 0, recovery),
        Transition::death(0, 2, deaths),
        Transition::death(1, 2, deaths).times(1.4),
    ];
    StateModel::of_forces(3, transitions).unwrap()
}

/// The premium, the value of the benefits, the reserve, and the expected flows of each year.
fn figures(basis: &Basis, policy: &Policy) -> Result<Vec<f64>> {
    let appraisal = basis.appraise(policy)?;
    let valuation = appraisal.valuation()?;
    let mut figures = vec![0.0; 200];
    appraisal.flows(PremiumKind::Net, every(1.0), &mut |flow| {
        figures[(flow.period(every(1.0)) as usize).min(199)] += flow.expected();
    })?;
    figures.extend([valuation.premium.unwrap(), valuation.pv_benefits, valuation.reserve]);
    Ok(figures)
}

#[test]
fn constant_forces_have_their_closed_form() {
    let (ill, dies, force) = (0.03, 0.01, 1.04_f64.ln());
    let (deaths, interest) = (Makeham::exponential(dies).unwrap(), rate(0.04));
    let model = sickness(&deaths, Intensity::Constant(0.0), [0.0, ENDLESS]);
    let solved = Solved::new(&model, Fractional::Udd);
    let basis = Basis::of_interest(&interest).with_model(&model).solved_by_age(Some(&solved));
    let legs = [Leg::annuity().by_state(&SICK)];
    let policy = Policy::of_legs(30.7, &legs).with_term(40.0).with_frequency(every(12.0));
    let months = (0..480).map(|month| f64::from(month) / 12.0);
    let sick = |time: f64| {
        ill * ((-1.4 * dies * time).exp() - (-(ill + dies) * time).exp()) / (ill - 0.4 * dies)
    };
    let expected: f64 = months.map(|time| (-force * time).exp() * sick(time) / 12.0).sum();
    assert_within(basis.value(&policy).unwrap().pv_benefits, expected, 1e-13);
    let used = solved.bands.iter().map(|band| band.get().is_some_and(|rows| !rows.is_empty()));
    assert!(used.eq([false, true, true, true, true, false, false, false]));
}

#[test]
fn forces_that_go_by_more_than_the_age_are_not_shared() {
    let is_shared = |one| StateModel::of_forces(2, vec![one]).unwrap().goes_by_age();
    let usual = Transition::death(0, 1, &SULT as &dyn Mortality);
    assert!(is_shared(usual));
    assert!(!is_shared(usual.of_second_life()));
    assert!(!is_shared(Transition::death(0, 1, &SSSM)));
    assert!(!is_shared(Transition::new(0, 1, Intensity::AtAge(65.0))));
    assert!(!StateModel::of_probabilities(2, [usual]).unwrap().goes_by_age());
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn shared_and_own_solutions_agree(
        (on_table, on_curve, has_lapses, is_sick) in any::<(bool, bool, bool, bool)>(),
        fractional in select(&[Fractional::Udd, Fractional::ConstantForce, Fractional::Balducci][..]),
        // The last is too fast for pieces that are worth keeping.
        recovery in select(&[None, Some(0.0), Some(0.7), Some(3.0), Some(12.0)][..]),
        ages_of_illness in select(&[[0.0, ENDLESS], [37.3, 64.0]][..]),
        age in prop_oneof![Just(32.0), Just(48.0), 20.0..70.0],
        (term, share_passed) in (select(&[1.0, 16.0, 35.0, ENDLESS][..]), prop_oneof![Just(0.0), 0.0..1.0]),
        frequency in select(&[1.0, 4.0, 12.0, 52.0, ENDLESS][..]),
        growth in select(&[0.0, 0.02][..]),
    ) {
        let rates = (0..100).map(|age| 0.001 + 2e-5 * 1.1_f64.powi(age)).collect::<Vec<_>>();
        let table = Table::new(0, rates, Closure::NextAge).unwrap();
        let falling = Makeham::falling(0.0, 13.58, 0.871).unwrap();
        let recovery = recovery.map_or(Intensity::Of(&falling as &dyn Mortality), Intensity::Constant);
        let model = sickness(if on_table { &table } else { &SULT }, recovery, ages_of_illness);

        let curve = Curve::new([1.0, 7.5, 300.0], [0.01, 0.025, 0.03], Quotes::Spot).unwrap();
        let flat = rate(0.03);
        let discount: &dyn Discount = if on_curve { &curve } else { &flat };
        let conventions = conventions(|conventions| {
            conventions.fractional = fractional;
            conventions.surrender = has_lapses.then_some(0.9);
        });
        let lapses: &[f64] = if has_lapses { &[0.1, 0.04] } else { &[] };

        let amounts = Amounts::LEVEL.with_growth(growth);
        let legs = [Leg::annuity().by_state(&SICK).with_amounts(amounts), Leg::on_death().times(2.5)];
        let mut policy = Policy::of_legs(age, &legs)
            .with_term(term)
            .with_frequency(every(frequency))
            .with_premium_term(term.min(20.0))
            .with_premium_frequency(every(12.0))
            .with_duration(share_passed * term.min(25.0))
            .in_state((is_sick && share_passed > 0.0).into());
        policy.amount_at = (growth > 0.0).then_some(AsAt::Issue);
        let solved = Solved::new(&model, fractional);
        let [expected, found] = [None, Some(&solved as &dyn SolvedByAge)].map(|solved| {
            let on = |discount| {
                let basis = Basis::of_interest(discount).with_model(&model);
                basis.solved_by_age(solved).with_conventions(conventions)
            };
            figures(&on(discount).with_lapses(lapses).priced_on(&on(&flat)), &policy).unwrap()
        });
        for (found, expected) in found.into_iter().zip(expected) {
            assert_near(found, expected, 1e-12 * expected.abs().max(1.0));
        }
        prop_assert!(solved.bands.iter().any(|band| band.get().is_some()));
    }
}
