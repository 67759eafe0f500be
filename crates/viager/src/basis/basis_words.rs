//! Which words each of the bases has, and which it may not.

use std::collections::BTreeMap;

use super::loaded_basis::TABLES;
use super::{LoadedBasis, Text};
use crate::Word;
use crate::problem::{Outcome, Problem};
use crate::words::{BasisKind, Key};

pub(super) type BasisWords<'t> = BTreeMap<Word, &'t Text>;

/// The words that say how a reserve is found. Experience has none of them.
pub(super) const OF_RESERVES: [Word; 11] = [
    Word::PrintedColumns,
    Word::RoundColumns,
    Word::SumsFrom,
    Word::AnnuityMethod,
    Word::InsuranceMethod,
    Word::ReserveFloor,
    Word::ReserveInterpolation,
    Word::RoundFactor,
    Word::RoundReserve,
    Word::Zillmer,
    Word::ZillmerPerPremiumSum,
];

/// The valuation's model must have the pricing's states, and any mortality of its own must count.
pub(super) fn check_models(
    pricing: &LoadedBasis,
    valuation: &LoadedBasis,
    differences: &BasisWords,
) -> Outcome<()> {
    let Some(model) = &valuation.model else {
        return Ok(());
    };
    let name = &model.words.name.text;
    let fault = match (differences.get(&Word::Model), differences.get(&Word::Mortality)) {
        (Some(text), _) if pricing.model.as_ref().is_none_or(|own| own.words.states != model.words.states) => {
            text.locate(Problem::new(format!("valuation_model: {name} needs a pricing model with the same states, in the same order")))
        }
        (None, Some(text)) if !model.uses_mortality() => text.locate(
            Problem::new(format!("valuation_model: is needed, because the model {name} does not go by the valuation's mortality"))
                .with_help(format!("to keep it, say valuation_model = {name:?}; or write \"mortality\" for its deaths")),
        ),
        _ => return Ok(()),
    };
    Err(fault)
}

/// Refuses, on the valuation basis, a word that only the pricing basis is asked for.
pub(super) fn check_is_of_pricing(key: Key, text: &Text) -> Outcome<()> {
    if key.basis == BasisKind::Experience && OF_RESERVES.contains(&key.word) {
        return Err(text.locate(Problem::new(format!(
            "{key}: says how reserves are found, and so belongs under [valuation]"
        ))));
    }
    let of_tariff =
        [Word::Surrender, Word::RoundPremium, Word::ZillmerYears, Word::SurrenderExpenses];
    if key.basis == BasisKind::Pricing || !of_tariff.contains(&key.word) {
        return Ok(());
    }
    let name = key.word.name();
    let problem = Problem::new(format!(
        "{name}: is part of the tariff, and cannot differ between the two bases"
    ));
    Err(text.locate(
        problem.with_help(format!("give it under [pricing], or as --{}", name.replace('_', "-"))),
    ))
}

/// A mortality of the valuation's own replaces all the pricing's tables and their roundings, and a
/// curve or rate of its own cannot use columns that were printed for another.
pub(super) fn with_differences<'t>(
    base: &BasisWords<'t>,
    differences: &BasisWords<'t>,
) -> BasisWords<'t> {
    let differs = |word| differences.contains_key(&word);
    let is_inherited = |word| match word {
        Word::PrintedColumns => !differs(Word::Mortality) && !differs(Word::Interest),
        _ => !(differs(Word::Mortality) && TABLES.contains(&word)),
    };
    let inherited = base.iter().filter(|(word, _)| is_inherited(**word));
    inherited.chain(differences).map(|(word, text)| (*word, *text)).collect()
}
