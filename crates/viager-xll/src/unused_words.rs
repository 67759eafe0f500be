//! Words that a basis would pass over. A cell shows no notes, so here they are refused.

use viager::internal::LifeTableOptions;
use viager::internal::Question;
use viager::{Assumptions, Problem, Word};

use crate::fault::Outcome;
use crate::given::Given;

pub(crate) fn refuse_in_table(all: &[Given]) -> Outcome<()> {
    let is_unused = |given: &&Given| {
        given.name.starts_with("valuation")
            || given.name == "shock"
            || given.word.is_some_and(|word| {
                word != Word::Mortality && !LifeTableOptions::WORDS.contains(&word)
            })
    };
    all.iter().find(is_unused).map_or(Ok(()), |Given { name, .. }| {
        Err(Problem::new(format!("{name}: has no meaning for a life table")))
    })
}

/// Whoever gives a shock would take the one result for the shocked one.
pub(crate) fn refuse_shock(all: &[Given]) -> Outcome<()> {
    if all.iter().all(|given| given.name != "shock") {
        return Ok(());
    }
    Err(Problem::new("shock: has no meaning for one figure")
        .with_help("VG.VALUE gives the figures under each shock"))
}

/// Whoever gives costs to a function of net figures would take its result for a gross one.
pub(crate) fn refuse_in_net_figure(
    assumptions: &Assumptions,
    words: &[(&str, &str)],
) -> Outcome<()> {
    if words.iter().any(|&(name, _)| name == Word::Figure.name()) {
        return Ok(());
    }
    Question::uncounted(assumptions, words)?.map_or(Ok(()), |why| {
        Err(Problem::new(why).with_help(
            "name the figure too, like figure=gross-premium, gross-reserve or zillmer-reserve",
        ))
    })
}
