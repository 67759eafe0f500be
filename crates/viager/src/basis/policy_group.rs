//! All that holds for policies of one kind: a request to start from, and the two bases.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use smallvec::SmallVec;

use super::basis_words::{
    BasisWords, OF_RESERVES, check_is_of_pricing, check_models, with_differences,
};
use super::column_cache::PreparedFor;
use super::legs::{Legs, OwnedLeg};
use super::model_words::state_number;
use super::mortality::cause_number;
use super::resolve::Resolved;
use super::{LoadedBasis, Loader, Provenance, Settings, Text};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{BasisKind, Key, Notation, name_among};
use crate::{
    Appraisal, Basis, Figure, Life, Policy, PolicyYear, Product, Quantity, Request, Takes, Topic,
    Word,
};

/// The words whose texts are names that only a table or a model knows.
pub(super) const NAMED: [Word; 3] = [Word::Cause, Word::State, Word::ToState];

/// Something for the valuation basis and each shock. A usual number of those needs no allocation.
type PerShock<T> = SmallVec<[T; 8]>;

/// What the policies of one product and one choice of tables share.
pub struct PolicyGroup {
    request: Request<'static>,
    lists: Vec<(Word, Vec<f64>)>,
    legs: Vec<OwnedLeg>,
    /// The basis that premiums are calculated on.
    pub pricing: LoadedBasis,
    valuation: Option<LoadedBasis>,
    /// What is expected to happen, if that is not what valuation assumes.
    pub(super) experience: Option<LoadedBasis>,
    shocked: Vec<LoadedBasis>,
    /// The name of its product, if the basis file defines that.
    pub(crate) product: Option<String>,
    /// For each shock, the legs if it changes their tables.
    shocked_legs: Vec<Vec<OwnedLeg>>,
    pub(crate) has_amount: bool,
    second_life: Option<Problem>,
    /// Whether a table was closed without being asked, and no result has depended on that yet.
    owes_closure_note: AtomicBool,
}

impl PolicyGroup {
    pub(crate) fn new(
        mut resolved: Resolved,
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<Self> {
        settings.check_conflicts(&mut resolved)?;
        let Resolved { words, product, second_life } = resolved;
        let (mut request, mut lists) = (Request::default(), Vec::new());
        for (key, text) in
            words.iter().filter(|(key, _)| !key.is_of_basis() && !NAMED.contains(&key.word))
        {
            let notation = notation_of(text, settings);
            text.read(|text| set(&mut request, &mut lists, key.word, text, notation, settings))?;
        }
        let mut lives = [request.policy.first, request.policy.second.unwrap_or(Life::aged(0.0))];
        for (life, word) in lives.iter_mut().zip([Word::BirthDate, Word::BirthDate2]) {
            let year =
                words.get(&word.into()).map(|text| year_of(word, text, settings)).transpose()?;
            life.birth_year = life.birth_year.or(year);
        }
        words.iter().try_for_each(|(key, text)| check_is_of_pricing(*key, text))?;
        let of_basis = |basis| -> BasisWords {
            let own = words.iter().filter(|(key, _)| key.is_of_basis() && key.basis == basis);
            own.map(|(key, text)| (key.word, text)).collect()
        };
        let [of_pricing, differences, expected] =
            [BasisKind::Pricing, BasisKind::Valuation, BasisKind::Experience].map(of_basis);
        let pricing = LoadedBasis::new(&of_pricing, lives, settings, loader)?;
        let load = |words: &BasisWords, own: &[&BasisWords]| {
            let mut loaded = LoadedBasis::new(words, lives, settings, loader)?;
            if own.iter().flat_map(|words| words.keys()).any(|word| word.topic() == Topic::Expenses)
            {
                let expenses = &mut Arc::make_mut(&mut loaded.conventions).expenses;
                *expenses = expenses.stated_for_valuation();
            }
            check_models(&pricing, &loaded, own[0]).map(|()| loaded)
        };
        let of_valuation = with_differences(&of_pricing, &differences);
        let valuation =
            (!differences.is_empty()).then(|| load(&of_valuation, &[&differences])).transpose()?;
        let mut of_experience = with_differences(&of_valuation, &expected);
        of_experience.retain(|word, _| expected.contains_key(word) || !OF_RESERVES.contains(word));
        let experience = (!expected.is_empty())
            .then(|| load(&of_experience, &[&expected, &differences]))
            .transpose()?;
        let shocked = settings
            .shocks()
            .map(|shock| shock.apply(valuation.as_ref().unwrap_or(&pricing), settings, loader))
            .collect::<Outcome<_>>()?;

        note_unused_years(&words, [&pricing].into_iter().chain(&valuation), loader);

        let usual = pricing.tables[0].as_deref();
        if let Some(cause) = words.get(&Word::Cause.into()) {
            cause.read(|_| Ok(request.set(Word::Cause, cause_number(cause, usual)?)?))?;
        }
        let states = pricing.model.as_ref().map_or(&[][..], |model| &model.words.states);
        set_states(&mut request, &words, states)?;
        let legs = product
            .as_ref()
            .and_then(|name| settings.product(name))
            .map_or(&[][..], |product| &product.legs);
        let closure = words.get(&Word::Closure.into()).or(differences.get(&Word::Closure).copied());
        let legs: Vec<_> = legs
            .iter()
            .map(|leg| OwnedLeg::new(leg, usual, closure, states, settings, loader))
            .collect::<Outcome<_>>()?;
        let shocked_legs = settings
            .shocks()
            .map(|shock| shock.apply_to_legs(&legs, loader))
            .collect::<Outcome<_>>()?;
        let was_closed = [&pricing]
            .into_iter()
            .chain(&valuation)
            .flat_map(|loaded| loaded.tables.iter().flatten())
            .any(|table| table.was_closed);
        let has_amount = words.contains_key(&Word::Amount.into());
        Ok(Self {
            request,
            lists,
            legs,
            pricing,
            valuation,
            experience,
            product,
            shocked,
            shocked_legs,
            has_amount,
            second_life,
            owes_closure_note: was_closed.into(),
        })
    }

    /// Reads one word's text, with no other word.
    pub(super) fn check(
        key: Key,
        text: &Text,
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<()> {
        check_is_of_pricing(key, text)?;
        let (word, notation) = (key.word, notation_of(text, settings));
        match key.is_of_basis() {
            _ if word == Word::Model => text.read(|name| settings.model(name).map(drop)),
            true => LoadedBasis::new(
                &BTreeMap::from([(word, text)]),
                [Life::aged(0.0); 2],
                settings,
                loader,
            )
            .map(drop),
            false => text.read(|text| {
                set(&mut Request::default(), &mut Vec::new(), word, text, notation, settings)
            }),
        }
    }

    /// Calls `then` with the request that the words make, for a caller to complete.
    #[inline]
    pub fn with_request<T>(&self, then: impl FnOnce(&mut Request) -> Outcome<T>) -> Outcome<T> {
        let mut request: Request = self.request;
        let mut legs = Legs::new();
        self.legs.iter().for_each(|leg| leg.add_to(&mut legs));
        request.policy.legs = &legs;
        self.lists.iter().try_for_each(|(word, list)| request.set_list(*word, list))?;
        then(&mut request)
    }

    #[inline]
    pub(crate) fn check_second_life(&self, has_second: bool) -> Outcome<()> {
        self.second_life
            .as_ref()
            .filter(|_| has_second)
            .map_or(Ok(()), |problem| Err(problem.clone()))
    }

    /// Whether its policies are valued on a model of states.
    #[inline]
    pub(crate) fn has_model(&self) -> bool {
        self.pricing.model.is_some()
    }

    /// Names the transition or the state of its model that a problem is about.
    pub(crate) fn name_the_place(&self, problem: Problem) -> Problem {
        match &self.pricing.model {
            Some(model) => model.name_the_place(problem),
            None => problem,
        }
    }

    /// Whether a shock, counted from 0, changes the tables of any leg.
    pub(crate) fn changes_legs(&self, shock: Option<usize>) -> bool {
        shock.is_some_and(|shock| !self.shocked_legs[shock].is_empty())
    }

    /// Calls `then` with a policy's appraisal on the basis of a shock, or on the usual one.
    pub(crate) fn with_appraisal<T>(
        &self,
        basis: &Basis,
        policy: &Policy,
        shock: Option<usize>,
        then: impl FnOnce(&Appraisal) -> Outcome<T>,
    ) -> Outcome<T> {
        let Some(shock) = shock.filter(|_| self.changes_legs(shock)) else {
            return then(&basis.appraise(policy)?);
        };
        let mut legs = Legs::new();
        self.shocked_legs[shock].iter().for_each(|leg| leg.add_to(&mut legs));
        let mut shocked = *policy;
        shocked.legs = &legs;
        then(&basis.appraise(&shocked)?.priced_as(policy)?)
    }

    /// The basis that values: a shock's, counted from 0, or else the usual one.
    pub(crate) fn valuing(&self, shock: Option<usize>) -> &LoadedBasis {
        shock
            .and_then(|shock| self.shocked.get(shock))
            .or(self.valuation.as_ref())
            .unwrap_or(&self.pricing)
    }

    /// Calls `then` with the basis, prepared for a policy if one is given.
    #[inline]
    pub(crate) fn with_basis<T>(
        &self,
        loader: &Loader,
        policy: Option<(&Policy, PreparedFor)>,
        shock: Option<usize>,
        then: impl FnOnce(&Basis) -> T,
    ) -> T {
        let columns_of = |loaded: &LoadedBasis| loaded.columns(loader, policy?);
        let (loaded, columns) = (self.valuing(shock), columns_of(&self.pricing));
        let pricing = self.pricing.basis(columns.as_deref());
        if std::ptr::eq(loaded, &self.pricing) {
            return then(&pricing);
        }
        then(&loaded.basis(columns_of(loaded).as_deref()).priced_on(&pricing))
    }

    /// Calls `then` with the usual basis and that of each shock, prepared for a policy.
    #[inline]
    pub(crate) fn with_all_bases<T>(
        &self,
        loader: &Loader,
        policy: &Policy,
        then: impl FnOnce(&Basis, &[Basis]) -> T,
    ) -> T {
        let policy = (policy, PreparedFor::Own);
        let tariff_columns = self.pricing.columns(loader, policy);
        let pricing = self.pricing.basis(tariff_columns.as_deref());
        let all_loaded = || self.valuation.iter().chain(&self.shocked);
        let (mut columns, mut bases) = (PerShock::new(), PerShock::new());
        for loaded in all_loaded() {
            columns.push(loaded.columns(loader, policy));
        }
        for (loaded, columns) in all_loaded().zip(&columns) {
            bases.push(loaded.basis(columns.as_deref()).priced_on(&pricing));
        }
        match bases.split_first().filter(|_| self.valuation.is_some()) {
            Some((valuation, shocked)) => then(valuation, shocked),
            None => then(&pricing, &bases),
        }
    }

    /// Writes a policy's values on each anniversary, in place of any earlier ones.
    pub(crate) fn illustrate(
        &self,
        loader: &Loader,
        policy: &Policy,
        years: &mut Vec<PolicyYear>,
    ) -> crate::Result<()> {
        self.with_basis(loader, Some((policy, PreparedFor::Own)), None, |basis| {
            let appraisal = basis.appraise(policy)?;
            years.resize(appraisal.years_to_illustrate(), PolicyYear::default());
            appraisal.illustrate(years).map(|count| years.truncate(count))
        })
    }

    #[inline]
    pub(crate) fn owes_closure_note(&self) -> bool {
        self.owes_closure_note.load(Ordering::Relaxed)
    }

    /// Notes, once, that a result rests on the closing of an open table.
    #[inline]
    pub(crate) fn note_closure(&self, policy: &Policy, loader: &Loader) {
        if !self.owes_closure_note() {
            return;
        }
        let mut is_owed = false;
        for loaded in [&self.pricing].into_iter().chain(&self.valuation) {
            // Rounded columns hide their table, so it is asked on its own.
            let table_alone = loaded
                .unrounded
                .as_ref()
                .and_then(|table| Basis::of_mortality(&table.model).closed_age(policy));
            let closed = loaded
                .basis(None)
                .closed_age(policy)
                .or(table_alone.filter(|_| loaded.tables[4].is_none()));
            for table in loaded
                .tables
                .iter()
                .flatten()
                .chain(&loaded.unrounded)
                .filter(|table| table.was_closed)
            {
                match table.model.outline().last_age {
                    Some(age) if Some(age) == closed => loader.note(format!(
                        "{}: the table is open at its last age, {age}, and is closed with q = 1 at {} only where that moves a figure by 0.5% or less; any other figure needs --closure",
                        table.name,
                        age + 1
                    )),
                    _ => is_owed |= closed.is_none() || loaded.tables.iter().flatten().count() > 1,
                }
            }
        }
        self.owes_closure_note.fetch_and(is_owed, Ordering::Relaxed);
    }
}

/// Sets the words that name a model's states. A policy with no model passes over its `state`, as an
/// extract fills that in for all.
fn set_states(
    request: &mut Request,
    words: &BTreeMap<Key, Text>,
    states: &[String],
) -> Outcome<()> {
    if states.is_empty() {
        request.policy.time_in_state = f64::NAN;
        return Ok(());
    }
    request.policy.state = Some(0);
    for word in [Word::State, Word::ToState] {
        if let Some(text) = words.get(&word.into()) {
            let state = text.read(|name| {
                state_number(states, name).map_err(|problem| problem.about(word.name()))
            })?;
            request.set(word, f64::from(state) + 1.0)?;
        }
    }
    Ok(())
}

/// A year given as a flag to a mortality without generations suggests a forgotten projection.
fn note_unused_years<'a>(
    words: &BTreeMap<Key, Text>,
    all_loaded: impl Iterator<Item = &'a LoadedBasis>,
    loader: &Loader,
) {
    let tables: Vec<_> = all_loaded
        .flat_map(|loaded| loaded.tables.iter().flatten().chain(&loaded.unrounded))
        .collect();
    let Some(table) =
        tables.first().filter(|_| tables.iter().all(|table| !table.model.outline().generational))
    else {
        return;
    };
    for word in [Word::BirthYear, Word::CalendarYear] {
        if words.get(&word.into()).is_some_and(|text| matches!(text.from, Provenance::Typed)) {
            loader.note(format!(
                "{}: has no effect, because {} is the same for every generation",
                word.name(),
                table.name
            ));
        }
    }
}

fn notation_of(text: &Text, settings: &Settings) -> Notation {
    let date_order = text.notation.date_order.or(settings.date_order);
    Notation { date_order, time_zone: settings.time_zone, ..text.notation }
}

/// A date's value has the digits YYYYMMDD.
fn year_of(word: Word, date: &Text, settings: &Settings) -> Outcome<i32> {
    Ok(date.read(|text| notation_of(date, settings).value(word, text))? as i32 / 10_000)
}

fn set(
    request: &mut Request,
    lists: &mut Vec<(Word, Vec<f64>)>,
    word: Word,
    text: &str,
    notation: Notation,
    settings: &Settings,
) -> Outcome<()> {
    match (word, word.takes()) {
        (_, takes @ (Takes::Numbers | Takes::Rates)) => {
            lists.push((word, notation.list(word, text, takes == Takes::Rates)?))
        }
        (Word::Quantity, _) => {
            let (quantity, figure) = quantity(text)?;
            request.set(word, f64::from(quantity as u8))?;
            figure.into_iter().try_for_each(|figure| request.set(Word::Figure, figure))?;
        }
        (Word::Product, _)
            if settings.has_products() && name_among(Product::NAMES, text).is_err() =>
        {
            let names: Vec<_> = settings
                .file
                .products
                .keys()
                .map(String::as_str)
                .chain(Product::NAMES.iter().map(|name| name.text))
                .collect();
            return Err(Problem::new(format!(
                "product: {text:?} is not one of {}",
                names.join(", ")
            ))
            .suggesting(closest(text, names)));
        }
        _ => request.set(word, notation.value(word, text)?)?,
    }
    Ok(())
}

/// A quantity, which may also be the name of a figure.
pub(super) fn quantity(text: &str) -> Outcome<(Quantity, Option<f64>)> {
    let named = name_among(Quantity::NAMES, text)
        .ok()
        .and_then(|code| Quantity::from_code(code as u32))
        .map(|quantity| (quantity, None));
    named
        .or_else(|| {
            name_among(Figure::NAMES, text).ok().map(|figure| (Quantity::Figure, Some(figure)))
        })
        .ok_or_else(|| {
            let names: Vec<_> = Quantity::NAMES
                .iter()
                .chain(Figure::NAMES)
                .map(|name| name.text.replace('_', "-"))
                .collect();
            let problem = Problem::new(format!("quantity: {text:?} is not known"))
                .with_help("`viager calc --help` lists them");
            problem.suggesting(closest(text, names.iter().map(String::as_str)))
        })
}
