//! Words that a basis would pass over. A cell shows no notes, so here they are refused.

use viager::jobs::TableJob;
use viager::{Problem, Topic, Word};

use crate::cache::Fixed;
use crate::fault::Outcome;
use crate::said::Said;

pub(crate) fn refuse_in_table(all: &[Said]) -> Outcome<()> {
    let is_idle = |said: &&Said| {
        said.name.starts_with("valuation")
            || said
                .word
                .is_some_and(|word| word != Word::Mortality && !TableJob::WORDS.contains(&word))
    };
    all.iter().find(is_idle).map_or(Ok(()), |Said { name, .. }| {
        Err(Problem::new(format!("{name}: has no meaning for a life table")))
    })
}

/// Whoever gives costs to a function of net figures would take its result for a gross one.
pub(crate) fn refuse_in_net_figure(fixed: Fixed, all: &[Said]) -> Outcome<()> {
    let is_net = matches!(fixed, [("quantity", "premium" | "reserve")]);
    let may_use_costs = all.iter().any(|said| {
        said.name == "basis"
            || matches!(
                said.word,
                Some(Word::Figure | Word::ChargedPremium | Word::Principle | Word::Lapses)
            )
    });
    let is_cost = |said: &&Said| {
        said.word.is_some_and(|word| word.topic() == Topic::Expenses || word == Word::Zillmer)
    };
    match all.iter().find(is_cost) {
        Some(Said { name, .. }) if is_net && !may_use_costs => {
            Err(Problem::new(format!("{name}: has no effect on a net figure")).with_help(
                "name the figure too, like figure=gross-premium, gross-reserve or zillmer-reserve",
            ))
        }
        _ => Ok(()),
    }
}
