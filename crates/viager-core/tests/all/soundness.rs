//! Asks a basis for all that it can say, and holds each answer to be a finite figure or a fair refusal.

use viager_core::{
    Basis, ErrorKind, Figure, Frequency, Life, Policy, PremiumKind, Printing, Result, Statistic,
    TableRow, Word,
};

/// What a question must get.
#[derive(Clone, Copy, PartialEq)]
pub enum Due {
    /// Its numbers are usual ones, so a refusal is a fault.
    Figure,
    /// A figure, or a refusal with a finished message.
    Either,
}

impl Due {
    /// What is due after a trial number has been put in, or none.
    pub fn after(trial: Option<f64>) -> Self {
        if trial.is_some() { Self::Either } else { Self::Figure }
    }

    /// The same, unless the manual gives a reason to refuse.
    fn unless(self, may_refuse: bool) -> Self {
        if may_refuse { Self::Either } else { self }
    }
}

#[track_caller]
pub fn assert_sound(figure: Result<f64>, due: Due) {
    match figure {
        Ok(figure) => assert!(figure.is_finite(), "{figure}"),
        Err(error) => {
            let message = error.to_string();
            assert!(due == Due::Either, "refused with usual numbers: {message}");
            assert!(!message.contains(['{', '}']) && !message.contains("seen"), "{message}");
        }
    }
}

pub fn ask_everything(basis: &Basis, policy: &Policy, has_lapses: bool, due: Due) {
    let valuation = basis.value(policy);
    let all = valuation
        .map(|all| (all.premium.unwrap_or(0.0) * 0.0 + all.pv_benefits * 0.0) + all.reserve);
    assert_sound(all, due);
    let deviation = basis.present_value(policy, Statistic::Sd);
    assert_sound(deviation, due.unless(has_lapses));
    assert_sound(basis.force(policy, policy.duration), due);
    assert_sound(basis.death(policy, policy.deferral, policy.term), due);
    let appraisal = match basis.appraise(policy) {
        Ok(appraisal) => appraisal,
        Err(error) => return assert_sound(Err(error), due),
    };
    for figure in (0..99).filter_map(Figure::from_code) {
        let needs = match figure {
            Figure::SurrenderValue | Figure::PaidUpAmount => Some(Word::Surrender),
            Figure::ZillmerReserve => Some(Word::Zillmer),
            _ => None,
        };
        let found = appraisal.figure(figure);
        let lacks_it =
            found.is_err_and(|error| (error.kind(), error.word()) == (ErrorKind::Missing, needs));
        assert_sound(found, due.unless(needs.is_some() && lacks_it));
    }
    // The past is known for one life that is alive, and not on a curve that starts today.
    let past = appraisal.retrospective_reserve();
    let is_on_a_curve = past.is_err_and(|error| error.word() == Some(Word::Interest));
    let has_states = has_lapses || policy.second.is_some() || policy.guarantee > 0.0;
    assert_sound(past, due.unless(has_states || is_on_a_curve));
    let flows = appraisal.flows(PremiumKind::Gross, Frequency::YEARLY, &mut |flow| {
        assert!([flow.time, flow.amount, flow.present_value()].iter().all(|x| x.is_finite()));
    });
    assert_sound(flows.map(|()| 0.0), due);
    let shares = appraisal.in_force(Frequency::YEARLY, &mut |share| assert!(share.is_finite()));
    assert_sound(shares.map(|()| 0.0), due);
}

pub fn ask_for_a_table(basis: &Basis, life: &Life, due: Due) {
    let mut rows = [TableRow::default(); 3];
    let table = basis.life_table(life, &Printing::default(), &mut rows);
    assert_sound(
        table.as_ref().map(|_| 0.0).map_err(|&error| error),
        due.unless(life.age.fract() != 0.0),
    );
    for row in table.into_iter().flatten() {
        let columns = row
            .commutation
            .into_iter()
            .flat_map(|all| [Some(all.d), all.n, all.s, Some(all.c), all.m, all.r]);
        let figures = [row.death_rate, row.survivors, row.deaths].map(Some);
        let mut figures = figures.into_iter().chain(columns).chain([row.expectation]).flatten();
        assert!(figures.all(f64::is_finite), "{row:?}");
    }
}

#[test]
#[should_panic = "refused with usual numbers"]
fn a_needless_refusal_is_not_sound() {
    assert_sound(viager_core::Rate::effective(f64::NAN).map(|_| 0.0), Due::Figure);
}
