//! One question, from words as text.

use super::policy_group::quantity;
use super::resolve::Resolved;
use super::text::Setting;
use super::unused_words::is_neutral;
use super::{Assumptions, Overrides, PolicyGroup, Provenance, Text, Usage};
use crate::problem::{Outcome, Problem};
use crate::words::{BasisKind, Key, canonical};
use crate::{Error, Figure, PolicyYear, Quantity, Standing, Topic, Word};

impl Assumptions {
    /// Answers a question, given as words and their texts on top of the settings.
    ///
    /// One of these words that has no meaning for the quantity is refused. One of the settings is
    /// passed over, as a basis serves many questions. A name may also be a column that the basis
    /// chooses by, or a heading of its `[columns]`, whose unit then applies.
    pub fn calc(&self, words: &[(&str, &str)]) -> Result<f64, Problem> {
        self.answer(&self.question(words)?)
    }

    /// A policy's values on each anniversary, given as [`calc`](Self::calc) takes it but with no quantity.
    ///
    /// ```
    /// let basis = viager::Settings::default().set("mortality", "sult")?.set("interest", "5%")?.load()?;
    /// let policy = [("product", "endowment"), ("age", "40"), ("term", "20"), ("amount", "1000")];
    /// assert_eq!(basis.illustrate(&policy)?[20].reserve, 1000.0);
    /// # Ok::<(), viager::Problem>(())
    /// ```
    pub fn illustrate(&self, words: &[(&str, &str)]) -> Result<Vec<PolicyYear>, Problem> {
        self.illustration_of(self.question(words)?)
    }

    /// The same for the flags alone, all of which must have a meaning for it.
    #[doc(hidden)]
    pub fn illustrate_flags(&self) -> Result<Vec<PolicyYear>, Problem> {
        let years = self.illustration_of(self.typed_flags())?;
        self.settings.refuse_unused_choices(&self.loader).map(|()| years)
    }

    fn illustration_of(&self, mut overrides: Overrides) -> Outcome<Vec<PolicyYear>> {
        if let Some(key) = overrides.words.keys().find(|key| key.word.topic() == Topic::Question) {
            return Err(
                Problem::new(format!("{key}: has no meaning for an illustration")).of_usage()
            );
        }
        overrides.words.insert(Word::Quantity.into(), Text::typed(Figure::PaidUpAmount.name()));
        let (group, mut years) = (self.group_of_question(&overrides, &[])?, Vec::new());
        group.with_request(|request| {
            if request.settle()? != Standing::InForce {
                return Err(Error::NOT_IN_FORCE.into());
            }
            let written = group.illustrate(&self.loader, &request.policy, &mut years);
            group.note_closure(&request.policy, &self.loader);
            written.map_err(|error| group.name_the_place(error.into()))
        })?;
        Ok(years)
    }

    fn question(&self, words: &[(&str, &str)]) -> Outcome<Overrides> {
        self.refuse_typed_shocks()?;
        let words = words.iter().map(|&(heading, text)| self.by_heading(heading, text));
        let words = words.collect::<Outcome<Vec<_>>>()?;
        let words: Vec<_> =
            words.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
        self.overrides(&words)
    }

    fn typed_flags(&self) -> Overrides {
        let mut overrides = Overrides::default();
        overrides.words.extend(self.settings.flags.iter().filter_map(
            |(key, setting)| match setting {
                Setting::Fixed(text) => Some((*key, text.clone())),
                Setting::By(_) => None,
            },
        ));
        overrides
    }

    /// Answers the question of the flags alone, all of which must have a meaning for it.
    #[doc(hidden)]
    pub fn calc_flags(&self) -> Result<f64, Problem> {
        let overrides = self.typed_flags();
        let value = self.answer(&overrides)?;
        self.settings.refuse_unused_choices(&self.loader)?;
        self.with_usage(&overrides, &[], |usage, _| usage.note_uncounted_flags(&self.loader))?;
        Ok(value)
    }

    /// The name that `[columns]` gives a heading, and the text without the column's unit.
    fn by_heading(&self, heading: &str, text: &str) -> Outcome<(String, String)> {
        let (heading, text) = (canonical(heading), Text::typed(text));
        let mut mappings = self.settings.mappings().filter(|mapping| mapping.name != "id");
        match mappings.find(|mapping| canonical(&mapping.column.text) == heading) {
            Some(mapping) => Ok((mapping.name.clone(), mapping.without_unit(&text)?)),
            None => Ok((heading, text.text)),
        }
    }

    pub(super) fn overrides(&self, words: &[(&str, &str)]) -> Outcome<Overrides> {
        let mut overrides = Overrides::default();
        for &(name, text) in words {
            let (name, text) = (canonical(name), Text::typed(text));
            let key = Key::named(&name);
            if text.text.is_empty() {
                overrides.blanks.extend(key.map(|key| key.word));
                continue;
            }
            let earlier = match key.filter(|&key| !self.settings.maps_own_column(key)) {
                Some(key) => overrides.words.insert(key, text),
                None if self.settings.choices().any(|(_, by)| by.name() == name) => {
                    overrides.columns.insert(name.clone(), text)
                }
                None => return Err(Key::unknown(&name, &[]).of_usage()),
            };
            if earlier.is_some() {
                return Err(Problem::new(format!("{name}: is given twice")).of_usage());
            }
        }
        Ok(overrides)
    }

    /// Calls `then` with what a question asks and says, and the text of each word.
    pub(super) fn with_usage<T>(
        &self,
        overrides: &Overrides,
        later: &[Word],
        then: impl FnOnce(&Usage, &Resolved) -> T,
    ) -> Outcome<(T, Resolved)> {
        let resolved = self.settings.resolve(overrides)?;
        let text_of = |word: Word| resolved.words.get(&word.into());
        let asked = text_of(Word::Quantity);
        let asked = asked.ok_or_else(|| Problem::new("quantity: is needed").of_usage())?;
        let (quantity, figure) = asked.read(quantity)?;
        let named = text_of(Word::Figure)
            .and_then(|name| name.notation.value(Word::Figure, &name.text).ok());
        let figure = named.or(figure).and_then(|code| Figure::from_code(code as u32));
        let usage = Usage {
            settings: &self.settings,
            quantity: Some(quantity),
            figures: figure.as_slice(),
            product: self.settings.product_of(overrides).filter(|_| quantity.uses(Word::Product)),
            is_said: &|key| {
                resolved.words.contains_key(&key) || later.iter().any(|&word| key == word.into())
            },
        };
        Ok((then(&usage, &resolved), resolved))
    }

    /// The group of a question, whose words must all have a meaning for it. The `later` ones have
    /// no value yet.
    pub(super) fn group_of_question(
        &self,
        overrides: &Overrides,
        later: &[Word],
    ) -> Outcome<PolicyGroup> {
        let check = |usage: &Usage, resolved: &Resolved| {
            let quantity = usage.quantity.unwrap_or(Quantity::Figure);
            check_words(overrides, usage, quantity, resolved)
                .map(|()| (quantity, usage.has_second_life()))
        };
        let (checked, mut resolved) = self.with_usage(overrides, later, check)?;
        let (quantity, has_second) = checked?;
        resolved.words.retain(|key, _| {
            quantity.uses(key.word) && (has_second || key.word.of_first_life().is_none())
        });
        let group = PolicyGroup::new(resolved, &self.settings, &self.loader)?;
        let typed = |word: Word| {
            overrides.words.get(&word.into()).filter(|text| matches!(text.from, Provenance::Typed))
        };
        if let Some(model) = group.pricing.model.as_ref().filter(|model| !model.uses_mortality())
            && let Some(word) =
                [Word::Mortality, Word::Mortality2].into_iter().find(|&word| typed(word).is_some())
        {
            let (word, model) = (word.name(), &model.words.name.text);
            return Err(Problem::new(format!(
                "{word}: has no meaning, as the model {model} has its own"
            ))
            .of_usage());
        }
        group.check_second_life(has_second).map(|()| group)
    }

    #[doc(hidden)]
    pub fn answer(&self, overrides: &Overrides) -> Outcome<f64> {
        let group = self.group_of_question(overrides, &[])?;
        group.with_request(|request| {
            let value = group.calc(&self.loader, request, None).map_err(|error| {
                let cell = error
                    .word()
                    .and_then(|word| overrides.words.get(&word.into()))
                    .filter(|text| matches!(text.from, Provenance::Cell(..)));
                let problem = group.name_the_place(error.into());
                cell.into_iter().fold(problem, |problem, text| text.locate(problem))
            })?;
            if let Some(policy) = request.reach() {
                group.note_closure(&policy, &self.loader);
            }
            Ok(value)
        })
    }
}

/// Refuses a word that has no meaning for the question, and a sum of money that was left blank.
fn check_words(
    overrides: &Overrides,
    usage: &Usage,
    quantity: Quantity,
    resolved: &Resolved,
) -> Outcome<()> {
    let asked = resolved.words.get(&Word::Quantity.into()).map_or("", |text| &text.text);
    for (key, text) in &overrides.words {
        let is_typed = matches!(text.from, Provenance::Typed);
        let fault = match usage.lack_of(key.word) {
            _ if is_neutral(key.word, text) => continue,
            _ if !quantity.uses(key.word) => format!("{key}: has no meaning for {asked}"),
            _ if key.word.of_first_life().is_some() && !usage.has_second_life() => {
                format!("age2: is needed, because {key} describes a second life")
            }
            _ if key.basis == BasisKind::Experience && !(usage.is_said)(Word::Margin.into()) => {
                format!("{key}: applies only to the premium for a margin")
            }
            Some(rule) if is_typed => format!("{}: {rule}", key.word.name()),
            _ => continue,
        };
        return Err(text.locate(Problem::new(fault)));
    }
    let is_blank = |word| quantity.uses(Word::Product) && overrides.blanks.contains(&word);
    let is_solved = usage.figures == [Figure::Amount] || (usage.is_said)(Word::SolveAmount.into());
    if is_blank(Word::Amount) && !(usage.is_said)(Word::Amount.into()) && !is_solved {
        return Err(Error::NO_AMOUNT.into());
    }
    if is_blank(Word::ChargedPremium) { Err(Error::BLANK_PREMIUM.into()) } else { Ok(()) }
}
