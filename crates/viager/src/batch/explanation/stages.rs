//! The factors and premiums of a valuation, in the order in which each follows from the last.

use crate::basis::LoadedBasis;
use crate::batch::evaluator::PolicyInForce;
use crate::batch::projection::Projector;
use crate::problem::Outcome;
use crate::{
    Appraisal, AsAt, Basis, ErrorKind, Figure, Life, Policy, PremiumKind, Quantity, Request,
    ReserveInterpolation, Word,
};

/// A figure on the way to a reserve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// Its name, which for most is that of a [`Figure`].
    pub name: String,
    /// Its value.
    pub value: f64,
    /// Whether it is a sum of money, and not a factor.
    pub is_money: bool,
    /// What it is, in a line.
    pub meaning: String,
}

impl Stage {
    /// A sum of money.
    pub fn money(name: &str, value: f64, meaning: &str) -> Self {
        Self { name: name.to_owned(), value, is_money: true, meaning: meaning.to_owned() }
    }

    pub(super) fn of(figure: Figure, value: f64) -> Self {
        let name = Figure::NAMES.iter().find(|name| name.text == figure.name());
        let meaning = name.map_or("", |name| name.meaning);
        Self { is_money: figure.is_money(), ..Self::money(figure.name(), value, meaning) }
    }
}

/// The stages that the basis can give. A note names those that it cannot.
pub(super) fn of(
    case: &PolicyInForce,
    basis: &Basis,
    appraisal: &Appraisal,
    projector: &Projector,
    notes: &mut Vec<String>,
) -> Outcome<Vec<Stage>> {
    let (pricing, valuing) = (&case.group.pricing, case.group.valuing(projector.shock));
    let mut stages = columns(pricing, case.policy, "pricing");
    if !std::ptr::eq(pricing, valuing) {
        stages.extend(columns(valuing, case.policy, "valuation"));
    }
    let (mut lacking, mut reason) = (Vec::new(), None);
    for figure in figures(case.policy, appraisal, projector) {
        match appraisal.figure(figure) {
            Ok(value) => stages.push(Stage::of(figure, value)),
            Err(error) => {
                lacking.push(figure.name());
                reason.get_or_insert(error);
            }
        }
    }
    notes.extend(reason.map(|error| {
        let why = if error.kind() == ErrorKind::NoData {
            "the basis does not reach back to issue: "
        } else {
            ""
        };
        format!("the reserve does without {}; {why}{error}", lacking.join(", "))
    }));
    if valuing.conventions.reserve_interpolation != ReserveInterpolation::Exact
        && !case.group.changes_legs(projector.shock)
    {
        stages.extend(anniversaries(basis, case.policy, projector.figure));
    }
    stages.push(Stage::of(projector.figure, appraisal.figure(projector.figure)?));
    Ok(stages)
}

/// The figures that lead to the reserve of this view.
fn figures(
    policy: &Policy,
    appraisal: &Appraisal,
    projector: &Projector,
) -> impl Iterator<Item = Figure> {
    let (is_gross, is_own) = (
        projector.kind(appraisal) == PremiumKind::Gross,
        projector.kind(appraisal) == appraisal.kind(),
    );
    let is_charged = policy.premiums.charged.is_some();
    let figures = [
        (Figure::IssueBenefitFactor, true),
        (Figure::IssuePremiumFactor, true),
        (Figure::NetPremium, !is_own || (is_charged && is_gross)),
        (Figure::GrossPremium, !is_own && is_gross),
        (Figure::Premium, is_own),
        (Figure::Instalment, is_own && policy.premiums.frequency != crate::Frequency::YEARLY),
        (Figure::BenefitFactor, true),
        (Figure::PremiumFactor, true),
        (Figure::PvBenefits, is_own),
        (Figure::PvExpenses, is_gross),
        (Figure::PvPremiums, is_own),
    ];
    figures.into_iter().filter(|&(_, is_wanted)| is_wanted).map(|(figure, _)| figure)
}

/// The printed or rounded commutation values at the ages that a policy's factors start and end at.
fn columns(loaded: &LoadedBasis, policy: &Policy, role: &str) -> Vec<Stage> {
    let Policy { first, deferral, term, duration, premiums, .. } = *policy;
    let mut years = vec![0.0, duration.floor(), duration.ceil(), deferral, deferral + term];
    years.extend(premiums.term);
    years.retain(|year| year.is_finite() && loaded.is_printed());
    years.sort_by(f64::total_cmp);
    years.dedup();
    let symbols = [
        ("D", Quantity::CommutationD),
        ("N", Quantity::CommutationN),
        ("M", Quantity::CommutationM),
    ];
    let stage = |age: f64, (symbol, quantity): (&str, Quantity)| {
        let mut life = Life::aged(age);
        (life.birth_year, life.calendar_year) = (first.birth_year, first.calendar_year);
        let mut request = Request::about(Policy::life(age).with_life(life));
        request.set(Word::Quantity, f64::from(quantity as u8)).ok()?;
        let value = loaded.basis(None).calc(&request).ok()?;
        let meaning = format!("From the columns of the {role} basis.");
        Some(Stage { name: format!("{symbol}({age})"), value, is_money: false, meaning })
    };
    let ages = years.iter().map(|year| first.age + first.age_shift + year);
    ages.flat_map(|age| symbols.map(|symbol| stage(age, symbol))).flatten().collect()
}

/// The two reserves that a straight line is drawn between.
fn anniversaries(basis: &Basis, policy: &Policy, reserve: Figure) -> Vec<Stage> {
    let (last, next) = (policy.duration.floor(), policy.duration.ceil());
    // An amount as at the valuation date would stand for another policy at another duration.
    if last == next || policy.amount_at == Some(AsAt::Valuation) {
        return Vec::new();
    }
    let stage = |(year, meaning): (f64, &str)| {
        let value = basis.figure(&policy.with_duration(year), reserve).ok()?;
        Some(Stage::money(&format!("{}({year})", reserve.name()), value, meaning))
    };
    let years = [(last, "At the last anniversary."), (next, "At the next anniversary.")];
    years.into_iter().filter_map(stage).collect()
}
