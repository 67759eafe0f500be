//! The number of like, independent lives to whom something happens (GRP-1).

use crate::error::ensure;
use crate::numeric::{floor, sqrt};
use crate::{Error, Result, Statistic, Word};

/// Numbers that are this much less likely than the likeliest add nothing.
const NEGLIGIBLE: f64 = 1e-300;
/// A probability that rounding leaves this far short of a step still reaches it (NUM-13).
const SLACK: f64 = 1e-12;

/// A statistic of that number, given the chance that it happens to one life and that it does not.
pub(super) fn statistic(count: f64, [yes, no]: [f64; 2], statistic: Statistic) -> Result<f64> {
    match statistic {
        Statistic::Mean => Ok(count * yes),
        Statistic::Variance => Ok(count * (yes * no)),
        Statistic::Sd => Ok(sqrt(count * (yes * no))),
        Statistic::AtMost(most) => {
            let (mut below, mut all) = (0.0, 0.0);
            for (number, weight) in weights(count, yes, no)? {
                (below, all) = (if number <= most { below + weight } else { below }, all + weight);
            }
            Ok(below / all)
        }
        Statistic::Quantile(probability) => {
            let rule = "must lie between 0 and 1, and at least 1e-12 from each, not {seen}";
            let refusal = Error::out_of_range(Word::Probability, probability, rule);
            ensure((SLACK..=1.0 - SLACK).contains(&probability), refusal)?;
            let all: f64 = weights(count, yes, no)?.map(|(_, weight)| weight).sum();
            let mut missing = probability * all * (1.0 - SLACK);
            let reached = weights(count, yes, no)?.find(|(_, weight)| {
                missing -= weight;
                missing <= 0.0
            });
            Ok(reached.map_or(count, |(number, _)| number))
        }
        _ => Err(Error::unsupported(Word::Statistic, "a count has no mode or moment here")),
    }
}

/// Each number that may be seen, in rising order, with a multiple of its probability.
fn weights(count: f64, yes: f64, no: f64) -> Result<impl Iterator<Item = (f64, f64)>> {
    let rule = "must be a whole number of at most 1e12 for this statistic, not {seen}";
    ensure(count == floor(count) && count <= 1e12, Error::out_of_range(Word::Count, count, rule))?;
    let rise = move |number: f64| (count - number) * yes / ((number + 1.0) * no);
    let (mut least, mut weight) = (floor((count + 1.0) * yes).min(count), 1.0);
    while least > 0.0 && weight / rise(least - 1.0) > NEGLIGIBLE {
        (least, weight) = (least - 1.0, weight / rise(least - 1.0));
    }
    Ok(core::iter::successors(Some((least, weight)), move |&(number, weight)| {
        Some((number + 1.0, weight * rise(number)))
            .filter(|&(_, next)| number < count && next > NEGLIGIBLE)
    }))
}
