//! The words that cannot be combined with a model, and the legs that make no sense on it.

use super::graph::{Graph, Routes, transitions};
use crate::contract::{StateRule, StateSet};
use crate::error::ensure;
use crate::numeric::{LONGEST, check_years};
use crate::{
    AnnuityMethod, Conventions, Error, InsuranceMethod, Leg, Life, Policy, Product,
    ReserveInterpolation, Result, Role, Trigger, Word,
};

const UNCLEAR_DEATH: Error = Error::meaningless(
    Word::Product,
    "a benefit on death needs a model whose deaths all end the policy; use a leg on a transition, with `from` and `to`",
);

pub(super) fn check(graph: &dyn Graph, policy: &Policy, conventions: &Conventions) -> Result<()> {
    let has_leg = |has: fn(&Leg) -> bool| policy.legs.iter().any(has);
    let of_lives = [
        (
            Word::Status,
            policy.status.is_some() || has_leg(|leg| leg.status.or(leg.provided).is_some()),
        ),
        (Word::Reversion, policy.reversion.is_some_and(|share| share != 0.0)),
        (Word::Alive, policy.alive.is_some()),
        (Word::Cause, policy.cause.is_some() || has_leg(|leg| leg.cause.is_some())),
    ];
    refuse(&of_lives, "has no meaning on a model, whose states say who is alive and why")?;
    let unsupported = [
        (Word::Guarantee, policy.guarantee != 0.0),
        (Word::Apportionable, policy.apportionable),
        (Word::AnnuityMethod, conventions.annuity_method != AnnuityMethod::Exact),
        (Word::InsuranceMethod, conventions.insurance_method != InsuranceMethod::Exact),
        (
            Word::ReserveInterpolation,
            conventions.reserve_interpolation != ReserveInterpolation::Exact,
        ),
    ];
    refuse(&unsupported, "cannot be used with a model of states")?;

    let state = policy.state.unwrap_or(0);
    let refusal = Error::out_of_range(
        Word::State,
        f64::from(state) + 1.0,
        "the model has {limit} states, not {seen}",
    );
    ensure(state < graph.states(), refusal.with_limit(graph.states().into()))?;
    if !policy.time_in_state.is_nan() {
        check_years(Word::TimeInState, policy.time_in_state)?;
    }
    check_ratings(graph, policy, &policy.first, false)?;
    policy.second.iter().try_for_each(|second| check_ratings(graph, policy, second, true))?;

    let routes = graph.routes();
    let insures =
        matches!(policy.product, Some(Product::WholeLife | Product::Term | Product::Endowment));
    ensure(!insures || routes.has_only_last_deaths(), UNCLEAR_DEATH)?;
    policy.legs.iter().try_for_each(|leg| check_leg(graph, routes, leg))
}

#[inline(always)]
fn refuse(words: &[(Word, bool)], rule: &'static str) -> Result<()> {
    words.iter().try_for_each(|&(word, is_given)| ensure(!is_given, Error::meaningless(word, rule)))
}

/// A life's ratings need a death of that life to apply to.
fn check_ratings(graph: &dyn Graph, policy: &Policy, life: &Life, is_second: bool) -> Result<()> {
    let ratings = [
        (Word::Rating, life.rating != 1.0),
        (Word::QxFactor, life.qx_factor != 1.0),
        (Word::AddedForce, life.added_force != 0.0),
        (Word::AgeShift, life.age_shift != 0.0),
    ];
    let has_own_table =
        |leg: &Leg| matches!(leg.mortality.get(usize::from(is_second)), Some(Some(_)));
    if ratings.iter().all(|(_, is_given)| !is_given)
        || transitions(graph).any(|one| one.is_death && one.is_of_second_life == is_second)
        || policy.legs.iter().any(has_own_table)
    {
        return Ok(());
    }
    let rule = "applies to deaths, so the model must say which transitions are deaths of this life";
    refuse(&ratings, rule).map_err(|error| error.of_life(is_second))
}

fn check_leg(graph: &dyn Graph, routes: &Routes, leg: &Leg) -> Result<()> {
    let rule = leg.states.unwrap_or(&StateRule::USUAL);
    let needs = |holds, rule| ensure(holds, Error::meaningless(Word::Product, rule));
    let within = |holds, seen, rule| ensure(holds, Error::out_of_range(Word::Product, seen, rule));
    let StateRule { states, from, waiting, end_age, increase, .. } = *rule;
    let named = states.with(from);
    needs(named.lie_below(graph.states()), "a leg names a state that the model lacks")?;
    within(
        (0.0..=LONGEST).contains(&waiting),
        waiting,
        "a leg's waiting must be from 0 to 1000 years, not {seen}",
    )?;
    within(end_age > 0.0, end_age, "a leg's end_age must be above 0, not {seen}")?;
    within(
        increase > -1.0 && increase.is_finite(),
        increase,
        "a leg's increase must be above -100%, not {seen}",
    )?;
    needs(rule.salary || rule.average == 0, "a leg's average applies only to a salary")?;
    let rule_of_scale = "a leg on salary needs a model with a salary_scale or a salary_growth";
    needs(!rule.salary || graph.salary_scale().is_some(), rule_of_scale)?;
    let is_placed = leg.role != Role::Premium || leg.states.is_none() || named != StateSet::NONE;
    needs(is_placed, "a premium that has a rule of states must name its states")?;

    let [first, second] = leg.mortality.map(|table| table.is_some());
    let follows_claims = waiting > 0.0 || first || second;
    match leg.trigger {
        Trigger::While if follows_claims || from != StateSet::NONE => {
            let rule_of_state = "an annuity with `waiting`, `from` or a mortality of its own is paid in one state, which is not the first";
            needs(states.only().is_some_and(|state| state > 0), rule_of_state)?;
            needs(
                !(first && second),
                "an annuity that starts on a transition goes by one life: give mortality or mortality2",
            )?;
            let rule_of_years = "on yearly probabilities, an annuity with `waiting` or `from` needs a mortality of its own";
            needs(first || second || !graph.is_yearly(), rule_of_years)?;
        }
        Trigger::While => return Ok(()),
        _ if follows_claims => {
            return needs(
                false,
                "on a model, only an annuity has `waiting` or a mortality of its own",
            );
        }
        Trigger::At => {
            let is_plain = from == StateSet::NONE && end_age == f64::INFINITY;
            return needs(is_plain, "a leg on survival has no `from` and no end_age");
        }
        Trigger::OnExit if named == StateSet::NONE => {
            return ensure(routes.has_only_last_deaths(), UNCLEAR_DEATH);
        }
        Trigger::OnExit => {}
    }
    needs(routes.named_by(rule) != 0, "a leg waits for a transition that the model lacks")
}
