//! No number, in any place, gives a panic, an endless loop or a figure that is not finite. With a
//! usual number in that place, there is a figure and no refusal.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use viager_core::discount::{Curve, DiscountFunction, Extrapolation, Quotes};
use viager_core::mortality::*;
use viager_core::{
    Amounts, Basis, Conventions, Frequency, Leg, Life, Policy, PremiumKind, Prepared, Rate, Result,
    Scope, Statistic, Status, Window, Word,
};

use crate::requests::{examples, request};
use crate::samples::*;
use crate::soundness::{Due, ask_everything, ask_for_a_table, assert_sound};
use crate::support::*;

fn any_value() -> impl Strategy<Value = f64> {
    const EDGES: &[f64] = &[1e-300, 1e-14, 1e-9, 999.999_999_999_9, 1000.0, 1e300, -1.0 + 1e-15];
    prop_oneof![4 => any_number(), 2 => (0..8).prop_map(f64::from), 1 => select(EDGES)]
}

/// Any number, or `None` for one that is usual in its place.
fn any_trial() -> impl Strategy<Value = Option<f64>> {
    prop::option::weighted(0.8, any_value())
}

/// A short policy at an old age, so that even its variance is quick.
fn short_policy() -> impl Strategy<Value = Policy<'static>> {
    (any_policy(85..95), 0..4).prop_map(|(mut policy, lives)| {
        policy.premiums.term = policy.premiums.term.map(|term| term.min(1.0));
        (policy.duration, policy.deferral) = (policy.duration.min(1.5), policy.deferral.min(1.0));
        policy.term = if policy.term == ENDLESS { ENDLESS } else { 5.0 };
        if lives == 0 { policy.with_second(Life::aged(90.0), Status::LastSurvivor) } else { policy }
    })
}

/// Puts a number in one of a policy's fields.
fn spoil(policy: &mut Policy<'static>, field: Index, trial: Option<f64>) {
    let value = trial.unwrap_or(1.0);
    let list = vec![value; 5].leak();
    let Life { age, since_selection, rating, qx_factor, added_force, age_shift, .. } =
        &mut policy.first;
    let fields = [
        age,
        since_selection,
        rating,
        qx_factor,
        added_force,
        age_shift,
        &mut policy.duration,
        &mut policy.amount,
        &mut policy.count,
        &mut policy.deferral,
        &mut policy.term,
        &mut policy.guarantee,
    ];
    let mut with_leg = |leg| (policy.product, policy.legs) = (None, vec![leg].leak());
    match field.index(fields.len() + 10).checked_sub(fields.len()) {
        None => {
            let field = &mut *fields[field.index(fields.len() + 10)];
            *field = trial.unwrap_or(*field);
        }
        // A list, a reversion and a premium term do not suit every policy.
        Some(2..=5) if trial.is_none() => {}
        Some(0) => policy.amounts = Amounts::LEVEL.with_growth(trial.unwrap_or(0.02)),
        Some(1) => {
            policy.amounts = Amounts::pattern(viager_core::Pattern::Increasing).with_cap(value)
        }
        Some(2) => policy.amounts = Amounts::listed(list),
        Some(3) => (policy.reversion, policy.status) = (Some(value), None),
        Some(4) => policy.premiums.term = Some(value),
        Some(5) => policy.premiums.weights = Amounts::listed(list),
        Some(6) => {
            (policy.premiums.charged, policy.premiums.charged_as) =
                (Some(value), Some(PremiumKind::Gross))
        }
        Some(7) => with_leg(Leg::on_death().times(value)),
        Some(8) => with_leg(Leg::annuity().during(Window::Years { from: value, term: 1.0 })),
        _ => with_leg(Leg::on_survival().during(Window::Years { from: 1.0, term: value })),
    }
    if policy.product.is_none() {
        policy.guarantee = 0.0;
    }
    policy.amount_at = Some(viager_core::AsAt::Valuation);
}

/// A usual parameter for each kind of mortality that [`built_with`] makes.
const USUAL: [f64; 22] = [
    1e-3, 1e-5, 1.1, 1e-3, 110.0, 1.5, 2e-11, 0.5, 70.0, 0.9, 0.1, 0.01, 2000.0, 0.2, 5.0, 0.2,
    0.2, 0.2, 0.01, 2.0, 0.01, 0.01,
];

/// A mortality of some kind, with a number among its parameters.
fn built_with(kind: u8, x: f64) -> Result<Box<dyn Mortality>> {
    let rates = || vec![0.1, x, 0.3, 0.2];
    Ok(match kind {
        0 => Box::new(Makeham::new(x, 1e-5, 1.1)?),
        1 => Box::new(Makeham::gompertz(x, 1.1)?),
        2 => Box::new(Makeham::new(0.2, 1e-5, x)?),
        3 => Box::new(Makeham::from_table_form(0.2, x, 1.1)?),
        4 => Box::new(DeMoivre::new(x, 1.0)?),
        5 => Box::new(DeMoivre::new(100.0, x)?),
        6 => Box::new(Weibull::new(x, 5.0)?),
        7 => Box::new(Weibull::new(0.01, x)?),
        8 => Box::new(DoubleMakeham::new(SULT, x, BE_MR)?),
        9 => Box::new(SelectMakeham::new(SULT, x, 2)?),
        10 => Box::new(HeligmanPollard::new([x; 3], [x; 3], [x, 1.1])?),
        11 => Box::new(ImprovingMakeham::towards(SULT, 2000.0, x, BE_FR)?),
        12 => Box::new(ImprovingMakeham::new(SULT, x, 0.01)?),
        13 => Box::new(Table::new(89, rates(), Closure::NextAge)?),
        14 => Box::new(Table::from_survivors(89, vec![9.0, x, 0.0], Closure::Refuse)?),
        15 => Box::new(DecrementTable::new(89, 2, rates(), Closure::Repeat)?),
        16 => {
            Box::new(SelectTable::new(89, 2, rates(), Table::new(91, rates(), Closure::NextAge)?)?)
        }
        17 => Box::new(GenerationalTable::new(
            Grid::new(89, 4, 1950, rates())?,
            YearAxis::Birth,
            Closure::NextAge,
        )?),
        18 => Box::new(Improved::new(
            &*TABLE,
            2000,
            Grid::new(89, 4, 2000, rates())?,
            Improvement::Yearly,
        )?),
        19 => Box::new(AgeShifts::new(SULT, 1950, [x])?),
        20 => Box::new(ForceFunction::new(
            Box::leak(Box::new(move |age| x + age / 99.0)),
            vec![x].leak(),
        )),
        _ => Box::new(SurvivalFunction::new(
            Box::leak(Box::new(move |age| x * (99.0 - age))),
            &[99.0],
        )),
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_number_for_any_word_of_a_request(
        (text, _) in select(examples()),
        words in prop::collection::vec((any::<Index>(), any_value()), 0..4),
        (sample, interest) in (any_mortality(), prop_oneof![3 => usual_interest(), 1 => any_value()]),
    ) {
        let (mut request, mut conventions) = (request(text)?, Conventions::default());
        let is_usual = words.is_empty() && sample.is_complete() && (0.001..0.2).contains(&interest);
        let used: Vec<_> = Word::ALL.iter().copied().filter(|&word| request.quantity().is_some_and(|asked| asked.uses(word))).collect();
        for (word, value) in words.into_iter().map(|(index, value)| (*index.get(&used), value)) {
            let set = request.set(word, value).or_else(|_| conventions.set(word, value));
            assert_sound(set.or_else(|_| request.set_list(word, vec![value; 5].leak())).map(|()| 0.0), Due::Either);
        }
        let interest = Rate::effective(interest).unwrap_or(Rate::ZERO);
        assert_sound(Basis::new(&*sample.mortality, &interest).with_conventions(&conventions).calc(&request), if is_usual { Due::Figure } else { Due::Either });
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_number_in_any_field_of_a_policy(mut policy in short_policy(), field: Index, trial in any_trial(), sample in complete_mortality()) {
        policy = policy.with_premium_frequency(Frequency::YEARLY);
        if policy.second.is_some() {
            policy.frequency = Frequency::YEARLY;
        }
        spoil(&mut policy, field, trial);
        let scope = Scope::of(&policy, &*sample.mortality, Default::default());
        let storage = vec![0.0; scope.storage_for(&*sample.mortality)];
        let prepared = Prepared::new(&*sample.mortality, rate(0.03), scope, storage)?;
        ask_everything(&prepared.basis(), &policy, false, Due::after(trial));
        ask_for_a_table(&prepared.basis(), &policy.first, Due::after(trial));
    }

    #[test]
    fn any_number_in_a_mortality(kind in 0..22_u8, trial in any_trial(), frequency in any_frequency()) {
        let (mortality, due) = (built_with(kind, trial.unwrap_or(USUAL[usize::from(kind)])), Due::after(trial));
        assert_sound(mortality.as_ref().map(|_| 0.0).map_err(|&error| error), due);
        if let Ok(mortality) = mortality {
            let policy = Policy::endowment(0.0, 3.0).with_life(Life::aged(89.5).born_in(1950)).with_frequency(frequency);
            ask_everything(&basis(&*mortality, 0.03), &policy.with_duration(0.25), false, due);
            assert_sound(basis(&*mortality, 0.03).present_value(&policy, Statistic::Quantile(0.9)), due);
        }
    }

    #[test]
    fn any_number_in_a_discount(policy in short_policy(), kind in 0..4_usize, trial in any_trial()) {
        let (value, due) = (trial.unwrap_or([0.03, 0.03, 2.0, 1.0][kind]), Due::after(trial));
        let (policy, function) = (policy.with_premium_frequency(Frequency::YEARLY), move |time: f64| value * (1.0 + time));
        let curve = |maturity, spot| Curve::new([1.0, maturity], [0.02, spot], Quotes::Spot).map(|curve| curve.with_extrapolation(Extrapolation::FlatForward));
        let pricing = basis(&SULT, 0.03);
        let ask = |basis: Basis| ask_everything(&basis.priced_on(&pricing), &policy, false, due);
        let asked = match kind {
            0 => Rate::effective(value).and_then(|rate| Prepared::new(SULT, rate, Scope::YEARLY, [0.0; Scope::YEARLY_STORAGE])).map(|prepared| {
                ask_everything(&prepared.basis(), &policy, false, due);
                ask_for_a_table(&prepared.basis(), &Life::aged(90.0), due);
            }),
            1 => curve(2.0, value).map(|curve| ask(Basis::new(&SULT, &curve))),
            2 => curve(value, 0.03).map(|curve| ask(Basis::new(&SULT, &curve))),
            _ => Ok(DiscountFunction::from_issue(&function, &[])).map(|function| ask(Basis::new(&SULT, &function))),
        };
        assert_sound(asked.map(|()| 0.0), due);
    }

    #[test]
    fn any_number_in_the_conventions(policy in short_policy(), field: Index, trial in any_trial(), has_lapses: bool) {
        let policy = policy.with_frequency(Frequency::QUARTERLY).with_premium_frequency(Frequency::HALF_YEARLY);
        let (mut conventions, mut lapses) = (Conventions::default(), [0.1, 0.2]);
        let Conventions { expenses, radix, .. } = &mut conventions;
        let [mut surrender, mut zillmer, mut loading] = [0.9, 0.02, 0.03];
        let mut fields = [
            &mut expenses.initial_per_policy, &mut expenses.initial_per_premium, &mut expenses.renewal_per_amount,
            &mut expenses.renewal_per_premium, &mut expenses.claim_per_amount, &mut expenses.inflation, radix,
            &mut lapses[1], &mut surrender, &mut zillmer, &mut loading,
        ];
        let (field, due) = (&mut **field.get_mut(&mut fields), Due::after(trial));
        *field = trial.unwrap_or(*field);
        conventions.expenses.renewal_per_policy = 2.0;
        (conventions.surrender, conventions.zillmer, conventions.premium_loading) = (Some(surrender), Some(zillmer), Some(loading));
        let basis = basis(&SULT, 0.03).with_conventions(&conventions).with_lapses(if has_lapses { &lapses } else { &[] });
        ask_everything(&basis, &policy, has_lapses, due);
        ask_for_a_table(&basis, &Life::aged(90.0), due);
    }
}
