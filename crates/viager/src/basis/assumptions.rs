//! Settings that have been loaded and checked.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::legs::OwnedLeg;
use super::terms::quantity;
use super::text::{Provenance, Setting};
use super::{Library, Reach, Said, Settings, Terms, Text};
use crate::problem::{Outcome, Problem};
use crate::words::{Key, canonical};
use crate::{Basis, Policy, Request, Takes, Valuation, Word};

/// Tables, curves and conventions, loaded from [`Settings`]. Threads can share it.
///
/// ```
/// use viager::{Policy, Settings};
///
/// let assumptions = Settings::default().set("mortality", "sult")?.set("interest", "5%")?.load()?;
/// let valuation = assumptions.value(&Policy::endowment(40.0, 20.0).with_duration(20.0))?;
/// assert_eq!(valuation.reserve, 1.0);
/// # Ok::<(), viager::Problem>(())
/// ```
pub struct Assumptions {
    pub(crate) settings: Settings,
    pub(crate) library: Library,
    /// The terms where no row says anything. They fail if the basis chooses by a column.
    pub(crate) usual: Outcome<Terms>,
}

impl Assumptions {
    pub(super) fn new(mut settings: Settings) -> Outcome<Self> {
        settings.share_out_choices();
        let library = Library::new(settings.dialect.clone(), settings.supplied.clone());
        settings.file.path.iter().for_each(|path| library.record_file(path));
        check_each_word(&settings, &library)?;
        settings.refuse_idle_given()?;
        let usual = settings
            .resolve(&Said::default())
            .and_then(|words| Terms::new(words, &settings, &library));
        Ok(Self { settings, library, usual })
    }

    /// Answers a question, given as words and their texts on top of the settings.
    ///
    /// One of these words that has no meaning for the quantity is refused. One of the settings is
    /// passed over, as a basis serves many questions.
    pub fn calc(&self, words: &[(&str, &str)]) -> Result<f64, Problem> {
        self.answer(&self.said(words)?)
    }

    pub(super) fn said(&self, words: &[(&str, &str)]) -> Outcome<Said> {
        let mut said = Said::default();
        for (name, text) in words.iter().filter(|(_, text)| !text.trim().is_empty()) {
            let (name, text) = (canonical(name), Text::typed(text));
            match Key::named(&name) {
                Some(key) => said.words.insert(key, text),
                None if self.settings.choices().any(|(_, by)| by.name() == name) => {
                    said.columns.insert(name, text)
                }
                None => return Err(Key::unknown(&name, &[]).of_usage()),
            };
        }
        Ok(said)
    }

    /// A policy's premium and reserve, to the bit as `viager value` gives them.
    pub fn value(&self, policy: &Policy) -> Result<Valuation, Problem> {
        Ok(self.with_basis_for(policy, |basis| basis.value(policy))??)
    }

    /// Lends the basis.
    pub fn with_basis<T>(&self, then: impl FnOnce(&Basis) -> T) -> Result<T, Problem> {
        Ok(self.usual()?.with_basis(&self.library.shelf, None, None, then))
    }

    /// Lends the basis, prepared for a policy.
    pub fn with_basis_for<T>(
        &self,
        policy: &Policy,
        then: impl FnOnce(&Basis) -> T,
    ) -> Result<T, Problem> {
        self.lend(policy, Reach::Own, then)
    }

    /// Lends the basis, prepared for a batch of policies that differ from this one in their
    /// product, years and amount.
    pub fn with_basis_like<T>(
        &self,
        policy: &Policy,
        then: impl FnOnce(&Basis) -> T,
    ) -> Result<T, Problem> {
        self.lend(policy, Reach::AllAges, then)
    }

    /// Lends a request that holds what the settings say of policies, for the caller to complete.
    pub fn with_request<T>(&self, then: impl FnOnce(&mut Request) -> T) -> Result<T, Problem> {
        self.usual()?.with_request(|request| Ok(then(request)))
    }

    /// What a user should know of the tables read and the results so far.
    pub fn notes(&self) -> Vec<String> {
        self.library.notes().into_iter().chain(self.idle_notes()).collect()
    }

    /// The files read so far.
    pub fn files(&self) -> Vec<PathBuf> {
        self.library.files()
    }

    pub(crate) fn usual(&self) -> Outcome<&Terms> {
        self.usual.as_ref().map_err(Problem::clone)
    }

    fn lend<T>(&self, policy: &Policy, reach: Reach, then: impl FnOnce(&Basis) -> T) -> Outcome<T> {
        let terms = self.usual()?;
        terms.check_second_life(policy.second.is_some())?;
        terms.note_closure(policy, &self.library);
        Ok(terms.with_basis(&self.library.shelf, Some((policy, reach)), None, then))
    }

    /// Answers the question of the flags alone, all of which must have a meaning for it.
    #[doc(hidden)]
    pub fn calc_flags(&self) -> Result<f64, Problem> {
        let fixed = |(key, setting): (&Key, &Setting)| {
            if let Setting::Fixed(text) = setting { Some((*key, text.clone())) } else { None }
        };
        let value = self.answer(&Said {
            words: self.settings.flags.iter().filter_map(fixed).collect(),
            columns: BTreeMap::new(),
        })?;
        self.check_flags_of_question().map(|()| value)
    }

    /// The terms of a question, whose words must all have a meaning for it. The `later` ones have
    /// no value yet.
    pub(super) fn terms_of(&self, said: &Said, later: &[Word]) -> Outcome<Terms> {
        let mut resolved = self.settings.resolve(said)?;
        let asked = resolved
            .words
            .get(&Word::Quantity.into())
            .ok_or_else(|| Problem::new("quantity: is needed").of_usage())?;
        let (quantity, _) = asked.read(quantity)?;
        let has_second = [Word::Age2, Word::BirthDate2]
            .into_iter()
            .any(|word| resolved.words.contains_key(&word.into()) || later.contains(&word));
        for (key, text) in &said.words {
            let is_neutral = || {
                matches!(key.word.takes(), Takes::Name | Takes::Number | Takes::Rate | Takes::Share)
                    && text
                        .notation
                        .value(key.word, &text.text)
                        .is_ok_and(|value| key.word.is_neutral(value))
            };
            let fault = match key.word.of_first_life() {
                _ if !quantity.uses(key.word) && !is_neutral() => {
                    format!("{key}: has no meaning for {}", asked.text)
                }
                Some(_) if !has_second => {
                    format!("age2: is needed, because {key} describes a second life")
                }
                _ => continue,
            };
            return Err(text.locate(Problem::new(fault)));
        }
        resolved.words.retain(|key, _| {
            quantity.uses(key.word) && (has_second || key.word.of_first_life().is_none())
        });
        let terms = Terms::new(resolved, &self.settings, &self.library)?;
        terms.check_second_life(has_second).map(|()| terms)
    }

    pub(crate) fn answer(&self, said: &Said) -> Outcome<f64> {
        let terms = self.terms_of(said, &[])?;
        terms.with_request(|request| {
            let value = terms
                .with_basis(&self.library.shelf, None, None, |basis| basis.calc(request))
                .map_err(|error| {
                    let cell = error
                        .word()
                        .and_then(|word| said.words.get(&word.into()))
                        .filter(|text| matches!(text.from, Provenance::Cell(..)));
                    cell.map_or_else(|| error.into(), |text| text.locate(error.into()))
                })?;
            if let Some(policy) = request.reach() {
                terms.note_closure(&policy, &self.library);
            }
            Ok(value)
        })
    }
}

/// Tries every text of every word on its own, so that a fault in the basis is told once, and not
/// for each row that meets it.
fn check_each_word(settings: &Settings, library: &Library) -> Outcome<()> {
    let is_beaten = |key: &Key, setting: &Setting| {
        settings.flags.get(key).is_some_and(|flag| !std::ptr::eq(flag, setting))
    };
    for (key, setting) in
        settings.all().filter(|(key, setting)| key.word != Word::Cause && !is_beaten(key, setting))
    {
        for text in setting.texts().into_iter().filter(|text| !text.text.is_empty()) {
            if key.word != Word::Product || settings.product(&text.text).is_none() {
                Terms::check(*key, text, settings, library)?;
            }
        }
    }
    for text in settings.file.tables.keys().map(|name| Text::typed(name)) {
        let reference = settings.named_table(&text)?;
        reference.target.clone().read(|_| library.mortality(reference))?;
    }
    for reference in settings.file.curves.keys().map(|name| settings.curve(&Text::typed(name))) {
        reference.target.clone().read(|_| library.interest(reference))?;
    }
    for leg in settings.file.products.values().flat_map(|product| &product.legs) {
        OwnedLeg::new(
            &leg.iter().filter(|(key, _)| key != "cause").cloned().collect(),
            None,
            settings,
            library,
        )?;
    }
    Ok(())
}
