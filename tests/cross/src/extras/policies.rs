//! Policies on models of states, and policies through time.

use viager_core::mortality::SULT;
use viager_core::profit::Signature;
use viager_core::solvency::{CORRELATIONS, life_capital};
use viager_core::states::{
    Intensity, SolvedByAge, SolvedRow, StateModel, StateRule, StateSet, Transition,
};
use viager_core::{
    Basis, Conventions, Figure, Fractional, Frequency, Leg, Policy, PolicyYear, Rate, Result,
};

use super::Note;

pub fn states(note: Note) -> Result<()> {
    let transitions = [
        Transition::new(0, 1, Intensity::Of(&SULT)).times(4.0),
        Transition::new(1, 0, Intensity::Constant(0.4)),
        Transition::death(0, 2, &SULT),
        Transition::new(1, 2, Intensity::Constant(0.1)),
    ];
    let (interest, mut claim) = (Rate::effective(0.03)?, StateRule::within(StateSet::of(1)));
    let plain = claim;
    claim.waiting = 0.5;
    let models =
        [StateModel::of_forces(3, transitions)?, StateModel::of_probabilities(3, transitions)?];
    for (model, form) in models.iter().zip(["forces", "probabilities"]) {
        let basis = Basis::of_interest(&interest).with_model(model);
        for rule in [&plain, &claim].into_iter().take(if form == "forces" { 2 } else { 1 }) {
            let legs = [Leg::annuity().by_state(rule), Leg::on_death().times(2.0)];
            let policy =
                Policy::of_legs(50.25, &legs).with_term(3.0).with_frequency(Frequency::QUARTERLY);
            let appraisal = basis.appraise(&policy)?;
            for figure in [Figure::Premium, Figure::PvBenefits] {
                note(
                    format_args!("{form}-{}-{}", rule.waiting, figure.name()),
                    appraisal.figure(figure),
                );
            }
        }
    }
    Ok(())
}

/// The first rows of the band of ages from 48. Policies solve the rest themselves.
struct FirstRows([SolvedRow; 14]);

impl SolvedByAge for FirstRows {
    fn band(&self, number: usize) -> &[SolvedRow] {
        if number == 3 { &self.0 } else { &[] }
    }
}

pub fn states_by_age(note: Note) -> Result<()> {
    let model = StateModel::of_forces(2, [Transition::death(0, 1, &SULT).times(9.0)])?;
    let (interest, mut solved) = (Rate::effective(0.03)?, FirstRows([[0.0; _]; _]));
    let mut places = solved.0.iter_mut();
    model.solve_band(3, Fractional::Udd, &mut |row| {
        places.next().into_iter().for_each(|place| *place = *row);
    });
    let basis = Basis::of_interest(&interest).with_model(&model).solved_by_age(Some(&solved));
    let legs = [Leg::annuity(), Leg::on_death().times(2.0)];
    let policy = Policy::of_legs(50.25, &legs).with_term(15.0).with_frequency(Frequency::MONTHLY);
    note(format_args!("pv_benefits"), basis.figure(&policy, Figure::PvBenefits));
    Ok(())
}

pub fn illustrations(note: Note) -> Result<()> {
    let (interest, mut conventions) = (Rate::effective(0.02)?, Conventions::default());
    (conventions.surrender, conventions.zillmer_per_premium_sum) = (Some(0.95), Some(0.025));
    (conventions.zillmer_years, conventions.bonuses.terminal) = (5.0, 0.1);
    let basis = Basis::new(&SULT, &interest).with_conventions(&conventions);
    let mut policy = Policy::endowment(50.0, 6.0).with_amount(1000.0).with_duration(2.0);
    (policy.alteration.at, policy.alteration.former_amount) = (Some(1.0), Some(800.0));
    let mut years = [PolicyYear::default(); 5];
    basis.appraise(&policy)?.illustrate(&mut years)?;
    for year in years {
        let figures =
            [Some(year.premium), Some(year.reserve), year.surrender_value, year.paid_up_amount];
        for (place, figure) in figures.into_iter().flatten().enumerate() {
            note(format_args!("{}-{place}", year.duration), Ok(figure));
        }
    }
    Ok(())
}

pub fn capital(note: Note) -> Result<()> {
    note(format_args!("life"), life_capital(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], &CORRELATIONS));
    let signature = Signature::new(&[-700.0, 300.0, 280.0, 260.0], Frequency::YEARLY)?;
    note(format_args!("npv"), Ok(signature.value(Rate::effective(0.1)?)));
    Ok(())
}
