//! Settings that could mean two things, so that the user is asked before anything is valued.
//!
//! They are asked about for each kind of policy and not at loading, so a stored basis still opens.

use std::collections::BTreeMap;

use super::loaded_basis::TABLES;
use super::resolve::Resolved;
use super::text::Provenance;
use super::{Settings, Text};
use crate::Word;
use crate::problem::{Outcome, Problem};
use crate::words::{BasisKind, Key};

impl Settings {
    /// Refuses words that conflict. A conflict that only a second life meets is kept for it.
    pub(super) fn check_conflicts(&self, resolved: &mut Resolved) -> Outcome<()> {
        check_shares_of_premium(&resolved.words)?;
        self.check_tables_are_heard(resolved, BasisKind::Valuation, &TABLES[1..])?;
        // What is expected to happen has one mortality for each life.
        self.check_tables_are_heard(resolved, BasisKind::Experience, &[Word::Mortality2])
    }

    fn check_tables_are_heard(
        &self,
        resolved: &mut Resolved,
        basis: BasisKind,
        tables: &[Word],
    ) -> Outcome<()> {
        for word in [Word::Mortality, Word::Lapses] {
            self.check_product_is_heard(resolved, Key { word, basis })?;
        }
        let main = Key { word: Word::Mortality, basis };
        let Some(valuation) = resolved.words.get(&main) else { return Ok(()) };
        for &word in tables {
            let dropped = resolved.words.get(&word.into()).filter(|text| {
                text.text != valuation.text
                    && !resolved.words.contains_key(&Key { word, basis })
                    && !self.follows_from_a_choice(resolved, word)
            });
            let Some(dropped) = dropped else { continue };
            let problem =
                dropped.locate(replaced(Key { word, basis }, dropped, &main.to_string(), ""));
            match word.of_first_life() {
                Some(_) => resolved.second_life = resolved.second_life.take().or(Some(problem)),
                None => return Err(problem),
            }
        }
        Ok(())
    }

    /// A product's own word is for pricing, so the general one of `[valuation]` would replace it.
    fn check_product_is_heard(&self, resolved: &Resolved, key: Key) -> Outcome<()> {
        let Some(name) = &resolved.product else { return Ok(()) };
        let own_key = Key::from(key.word);
        let is_the_products_alone = self.product(name).is_some_and(|product| {
            product.words.contains_key(&own_key) && !product.words.contains_key(&key)
        });
        let by = self.file.words.get(&key).and_then(|setting| setting.by());
        let is_by_product = by.is_some_and(|by| by.name() == Word::Product.name());
        let in_file =
            |key| resolved.words.get(&key).filter(|text| matches!(text.from, Provenance::Line(..)));
        match (in_file(own_key), in_file(key)) {
            (Some(own), Some(general))
                if is_the_products_alone && !is_by_product && own.text != general.text =>
            {
                let rival = format!("the {} under [{}]", key.word.name(), key.basis.name());
                Err(own.locate(replaced(key, own, &rival, &format!(" under [products.{name}]"))))
            }
            _ => Ok(()),
        }
    }

    /// Whether a second life has its table only because the first life's is chosen by a column.
    fn follows_from_a_choice(&self, resolved: &Resolved, word: Word) -> bool {
        let product = resolved.product.as_ref().and_then(|name| self.product(name));
        let layers = [&self.file.words, &self.flags].into_iter().chain(product.map(|p| &p.words));
        let setting = |word: Word| layers.clone().find_map(|layer| layer.get(&word.into()));
        let is_in_cell = |text: &Text| matches!(text.from, Provenance::Cell(..));
        setting(word).is_none()
            && !resolved.words.get(&word.into()).is_some_and(is_in_cell)
            && word.of_first_life().is_some_and(|first| {
                layers
                    .clone()
                    .any(|layer| layer.get(&first.into()).is_some_and(|s| s.by().is_some()))
            })
    }
}

fn replaced(key: Key, text: &Text, rival: &str, place: &str) -> Problem {
    let (name, text) = (key.word.name(), &text.text);
    Problem::new(format!("{key}: is needed, or {rival} would replace {name} = {text:?}"))
        .with_help(format!("to keep it, say {key} = {text:?}{place}; or name another"))
}

/// With no percent sign, 3 is three times the premium, and more likely meant 3%.
fn check_shares_of_premium(words: &BTreeMap<Key, Text>) -> Outcome<()> {
    for (key, text) in words.iter().filter(|(_, text)| !text.text.contains(['%', '‰'])) {
        let least_in_doubt = match key.word {
            Word::InitialPerPremium => 2.0,
            Word::RenewalPerPremium => 1.0,
            _ => continue,
        };
        let share = text.read(|share| text.notation.value(key.word, share))?;
        if share >= least_in_doubt {
            let percent = (share * 1e8).round() / 1e6;
            let problem = format!("{key}: {share} has no percent sign, and would mean {percent}%");
            let help = format!("write {share}% or {percent}%, whichever you mean");
            return Err(text.locate(Problem::new(problem).with_help(help)));
        }
    }
    Ok(())
}
