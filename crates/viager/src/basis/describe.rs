//! The settings as they stand once flags have beaten the file, for records and explanations.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::file::Layer;
use super::loaded_basis::TABLES;
use super::model_words::{ModelWords, TransitionWords, text_of};
use super::text::Setting;
use super::{Settings, Text};
use crate::calendar::{AgeRule, DayCount};
use crate::problem::Outcome;
use crate::words::BasisKind;
use crate::words::{Key, name_among};
use crate::{Conventions, Role, Word};

/// The defaults that move a figure without being seen.
fn defaults() -> [(Word, &'static str); 6] {
    let exact = Conventions::EXACT;
    [
        (Word::AgeRule, AgeRule::default().name()),
        (Word::DayCount, DayCount::default().name()),
        (Word::Fractional, exact.fractional.name()),
        (Word::AnnuityMethod, exact.annuity_method.name()),
        (Word::InsuranceMethod, exact.insurance_method.name()),
        (Word::ReserveInterpolation, exact.reserve_interpolation.name()),
    ]
}

impl Settings {
    /// The basis in the shape of a basis file, with its names of tables and curves spelled out.
    #[doc(hidden)]
    pub fn describe(&self) -> Outcome<Value> {
        let mut words: Layer =
            defaults().map(|(word, name)| (word.into(), Setting::Fixed(Text::typed(name)))).into();
        words.extend(self.file.words.clone().into_iter().chain(self.flags.clone()));
        let mut products = Map::new();
        for (name, product) in self.file.products.iter() {
            let stands = |key: &Key| key.word == Word::Product || !self.flags.contains_key(key);
            let mut described =
                self.layer(&product.words, |key| stands(&key).then(|| key.to_string()))?;
            let legs =
                product.legs.iter().map(|leg| texts(leg.iter().map(|(key, text)| (key, text))));
            let legs: Vec<_> = legs.collect();
            described.extend((!legs.is_empty()).then(|| ("legs".to_owned(), legs.into())));
            products.insert(name.clone(), described.into());
        }
        let loaded =
            |basis| self.layer(&words, |key| (key.basis == basis).then(|| key.word.name().into()));
        let columns = self.mappings().map(|mapping| {
            let column = &mapping.column.text;
            let scaled = |unit| json!({ "from": column, "divided_by": unit });
            (mapping.name.clone(), mapping.unit.map_or_else(|| json!(column), scaled))
        });
        let shocks = self.shocks().map(|shock| {
            let changes = shock.changes().map(|(word, change)| (word.to_owned(), json!(change)));
            let changes = changes.chain(
                shock
                    .curve
                    .iter()
                    .map(|name| ("curve".to_owned(), json!(self.curve(name).to_string()))),
            );
            (shock.name.clone(), Value::Object(changes.collect()))
        });
        let mut described = json!({
            "pricing": loaded(BasisKind::Pricing)?,
            "valuation": loaded(BasisKind::Valuation)?,
            "products": products,
            "columns": columns.collect::<Map<_, _>>(),
            "given": texts(self.given.iter()),
            "shocks": shocks.collect::<Map<_, _>>(),
        });
        if self.has_experience() {
            described["experience"] = json!(loaded(BasisKind::Experience)?);
        }
        for (name, text) in self.solvency_words() {
            described["solvency"][name] = text.text.clone().into();
        }
        for (name, model) in self.file.models.iter() {
            described["models"][name] = self.describe_model(model)?;
        }
        Ok(described)
    }

    fn describe_model(&self, model: &ModelWords) -> Outcome<Value> {
        let mut described = texts(model.words.iter().map(|(key, text)| (key, text)));
        let mut transitions = Vec::new();
        for TransitionWords { name, words } in &model.transitions {
            let mut one = texts(words.iter().map(|(key, text)| (key, text)));
            if let Some(table) = text_of(words, "mortality") {
                one["mortality"] = self.named_table(table)?.to_string().into();
            }
            transitions.push(json!({ &name.text: one }));
        }
        described["states"] = json!(model.states);
        described[if model.is_yearly { "probabilities" } else { "transitions" }] =
            transitions.into();
        Ok(described)
    }

    /// A word's text or, for a table or a curve, all that it stands for.
    pub(crate) fn spelled_out(&self, word: Word, text: &Text) -> Outcome<String> {
        Ok(match word {
            Word::Interest => self.curve(text).to_string(),
            _ if TABLES.contains(&word) => {
                let table = self.table(word, &BTreeMap::from([(word, text)]))?;
                table.map(|table| table.to_string()).unwrap_or_default()
            }
            _ => text.text.clone(),
        })
    }

    /// Whether a product of the basis file has an expense among its legs.
    pub(crate) fn has_expense_legs(&self) -> bool {
        let mut words = self.file.products.values().flat_map(|product| &product.legs).flatten();
        let expense = Ok(f64::from(Role::Expense as u8));
        words.any(|(key, text)| key == "role" && name_among(Role::NAMES, &text.text) == expense)
    }

    /// The words of a layer that `name` gives a name.
    fn layer(
        &self,
        layer: &Layer,
        name: impl Fn(Key) -> Option<String>,
    ) -> Outcome<Map<String, Value>> {
        let named =
            layer.iter().filter_map(|(&key, setting)| Some((name(key)?, key.word, setting)));
        named.map(|(name, word, setting)| Ok((name, self.setting(word, setting)?))).collect()
    }

    fn setting(&self, word: Word, setting: &Setting) -> Outcome<Value> {
        let spell = |text| self.spelled_out(word, text).map(Value::String);
        match setting {
            Setting::Fixed(text) => spell(text),
            Setting::By(by) => {
                let choices =
                    by.choices.iter().map(|(value, text)| Ok((value.clone(), spell(text)?)));
                let column = Ok(("by".to_owned(), json!(by.column.text)));
                [column].into_iter().chain(choices).collect::<Outcome<_>>().map(Value::Object)
            }
        }
    }
}

fn texts<'a>(pairs: impl Iterator<Item = (&'a String, &'a Text)>) -> Value {
    Value::Object(pairs.map(|(key, text)| (key.clone(), json!(text.text))).collect())
}
