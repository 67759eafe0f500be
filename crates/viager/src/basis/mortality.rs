//! From a reference to a mortality that owns its rates.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::file_table::{FileTable, OpenGroup};
use super::reference::{OWN_WORDS, Reference, TABLE_WORDS};
use super::{Loader, Text};
use crate::mortality::{
    BUILT_IN, Blended, CachedRates, Closure, Mortality, OpenEnded, Rated, ScaledDeaths, Table,
};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::tables::{self, MortalityRates, is_death};
use crate::words::{Notation, canonical, falling_law, law};
use crate::{Basis, Life, Policy, Printing, Request, TableRow, Word};

/// More rows than any table has.
pub(super) const MOST_AGES: usize = 1000;

/// A mortality with what the user knows it by.
#[derive(Clone)]
pub struct LoadedMortality {
    /// Its rates.
    pub model: Arc<dyn Mortality>,
    /// As it was written.
    pub name: String,
    /// The causes of exit, in a decrement table.
    pub causes: Vec<String>,
    /// A file's rates and their closure, if nothing has been done to them.
    pub as_read: Option<(Arc<MortalityRates>, Closure)>,
    /// The file's open last age, if the ages are still the file's.
    pub(crate) open_group: Option<OpenGroup>,
    /// Whether it is open, and was closed without being asked.
    pub(super) was_closed: bool,
    pub(super) identity: String,
}

impl LoadedMortality {
    /// Another mortality that is made from this one.
    pub(super) fn derived(&self, model: impl Mortality + 'static, how: &str) -> Self {
        Self {
            model: Arc::new(model),
            as_read: None,
            identity: format!("{}\0{how}", self.identity),
            ..self.clone()
        }
    }

    /// The table that has the rounded `rows` of a life. If they end by a closure that nobody asked
    /// for, it is open like this one.
    pub(super) fn rounded(&self, rows: &[TableRow], life: Life, how: &str) -> Outcome<Self> {
        let is_past_the_table = |row: &TableRow| {
            let mut year = Policy::term(row.age.into(), 1.0);
            year.first.birth_year = life.birth_year;
            Basis::of_mortality(&self.model).closed_age(&year).is_some()
        };
        Ok(match rows {
            [listed @ .., last, closing] if self.was_closed && is_past_the_table(closing) => {
                let table = table_of(&rows[..=listed.len()], Closure::NextAge)?;
                self.derived(OpenEnded::after(table, last.age, None), how)
            }
            _ => self.derived(table_of(rows, Closure::Refuse)?, how),
        })
    }

    /// The mortality with its yearly rates of death multiplied, or its force if it is a law. Other
    /// causes of exit keep their rates.
    pub(super) fn with_deaths_times(&self, factor: f64) -> Outcome<Arc<dyn Mortality>> {
        let model = || Arc::clone(&self.model);
        if self.causes.is_empty() {
            let (mut by_rates, mut by_force) = (Life::aged(0.0), Life::aged(0.0));
            (by_rates.qx_factor, by_force.rating) = (factor, factor);
            let rated = |life| Rated::like(model(), life);
            return Ok(Arc::new(rated(&by_rates).or_else(|_| rated(&by_force))?));
        }
        let causes = self.causes.iter().zip(0..=u8::MAX);
        let deaths: Vec<_> = causes.filter(|(name, _)| is_death(name)).map(|(_, at)| at).collect();
        if deaths.is_empty() {
            let (name, causes) = (&self.name, self.causes.join(", "));
            let problem =
                format!("{name}: death alone is to be scaled, and none of {causes} is death");
            return Err(Problem::new(problem)
                .with_help("put the word death in the heading of each cause that is one"));
        }
        Ok(Arc::new(ScaledDeaths::new(model(), deaths, factor)?))
    }

    /// The life table of a life's generation, from its first age. `word` is what asks for it.
    pub(super) fn tabulate(
        &self,
        basis: Basis,
        life: Life,
        printing: &Printing,
        ages: usize,
        word: &str,
    ) -> Outcome<Vec<TableRow>> {
        let outline = self.model.outline();
        if (outline.select_period > 0 && life.since_selection.is_finite()) || outline.causes > 0 {
            return Err(Problem::new(format!(
                "{word}: needs one column of survivors, and {} is a select or decrement table",
                self.name
            )));
        }
        let mut start = Life::aged(0.0);
        (start.birth_year, start.calendar_year, start.since_selection) =
            (life.birth_year, life.calendar_year, life.since_selection);
        let first_age = basis.first_age(&start)?;
        start.age = first_age.into();
        let mut rows = vec![TableRow::default(); ages.saturating_sub(first_age.into())];
        let count = basis.closed_life_table(&start, printing, &mut rows)?.len();
        rows.truncate(count);
        Ok(rows)
    }
}

/// The table that has the rates of these rows.
fn table_of(rows: &[TableRow], closure: Closure) -> Outcome<Table<Vec<f64>>> {
    Ok(Table::new(
        rows.first().map_or(0, |row| row.age),
        rows.iter().map(|row| row.death_rate).collect(),
        closure,
    )?)
}

fn own_words() -> Vec<&'static str> {
    TABLE_WORDS.iter().map(|&(name, _)| name).chain(OWN_WORDS).collect()
}

/// What a reference starts from.
enum Base {
    /// A built-in or a law.
    Formula(Arc<dyn Mortality>),
    File(FileTable),
}

impl Loader {
    pub(super) fn mortality(&self, reference: Reference) -> Outcome<Arc<LoadedMortality>> {
        self.keep(reference.identity(), || self.load_mortality(reference, None))
    }

    /// The same for a transition, whose force may fall with age.
    pub(super) fn transition(&self, reference: Reference) -> Outcome<Arc<LoadedMortality>> {
        match falling_law(&reference.target.text) {
            Some(law) => self.load_mortality(reference, Some(law)).map(Arc::new),
            None => self.mortality(reference),
        }
    }

    /// `law` is what the reference names, if that has been read already.
    fn load_mortality(
        &self,
        mut reference: Reference,
        law: Option<Arc<dyn Mortality>>,
    ) -> Outcome<LoadedMortality> {
        let (name, identity) = (reference.to_string(), reference.identity());
        let closure = reference
            .take("closure")
            .map(|text| text.read(|text| Notation::default().value(Word::Closure, text)))
            .transpose()?;
        let closure = closure.and_then(|code| Closure::from_code(code as u32));
        let [last_age, scale, base_year, kind, shifts] =
            ["last_age", "improvement", "base_year", "improvement_kind", "age_shifts"]
                .map(|word| reference.take(word));
        let trend = scale.as_ref().and_then(|_| reference.take("negative_trend"));
        let mut rated = ratings(&mut reference)?;
        let (other, share) = (reference.blend.take(), reference.take("blend_share"));

        let (model, rates, mut open_group) = match self.base(&reference, closure, law)? {
            Base::Formula(model) => (model, None, None),
            Base::File(FileTable { model, rates, group }) => (model, Some(rates), group),
        };
        let outline = model.outline();
        let is_unclosed = closure.is_none() && outline.open;
        // A last age that an open table does not reach says nothing of how to close it.
        let reaches = |text: &Text| {
            let ages = text.text.parse::<u32>().ok().zip(outline.last_age);
            ages.is_none_or(|(wanted, last)| wanted <= u32::from(last) + 1)
        };
        let last_age = last_age.filter(|text| !is_unclosed || reaches(text));
        let causes = match &rates {
            Some((MortalityRates::Decrements { causes, .. }, _)) => causes.clone(),
            _ => Vec::new(),
        };
        let is_adjusted = last_age.is_some()
            || scale.is_some()
            || shifts.is_some()
            || rated.is_some()
            || other.is_some();
        if last_age.is_some() || shifts.is_some() || rated.is_some_and(|life| life.age_shift != 0.0)
        {
            open_group = None;
        }
        let as_read =
            rates.filter(|_| !is_adjusted).map(|(rates, closure)| (Arc::new(rates), closure));
        let was_closed = is_unclosed && last_age.is_none();
        let mut loaded =
            LoadedMortality { model, name, causes, as_read, open_group, was_closed, identity };
        if let Some(last_age) = last_age {
            loaded.model = last_age.read(|text| cut_short(&loaded, text))?;
        }
        match (scale, base_year.as_ref().or(kind.as_ref())) {
            (Some(scale), _) => {
                loaded.model = self.improved(loaded.model, &scale, base_year, kind, trend)?
            }
            (None, Some(text)) => {
                return Err(text.locate(Problem::new(
                    "improvement: is needed with a base year or a kind of improvement",
                )));
            }
            (None, None) => {}
        }
        if loaded.model.outline().generational {
            loaded.model = Arc::new(CachedRates::new(loaded.model, self.lists()));
        }
        if let Some(shifts) = shifts {
            loaded.model = self.shifted(loaded.model, &shifts)?;
        }
        if let Some(life) =
            rated.as_mut().filter(|life| life.qx_factor != 1.0 && loaded.causes.len() > 1)
        {
            loaded.model = loaded.with_deaths_times(std::mem::replace(&mut life.qx_factor, 1.0))?;
        }
        if let Some(life) = rated {
            loaded.model = Arc::new(Rated::like(loaded.model, &life)?);
        }
        match (other, share) {
            (Some(other), Some(share)) => {
                let other = other.target.clone().read(|_| self.mortality(*other))?;
                let blend = |text: &str| {
                    Ok(Blended::new(
                        loaded.model.clone(),
                        other.model.clone(),
                        share.notation.number(text)?,
                    )?)
                };
                (loaded.model, loaded.open_group) = (Arc::new(share.read(blend)?), None);
                loaded.was_closed |= other.was_closed;
            }
            (None, None) => {}
            _ => {
                return Err(reference
                    .target
                    .locate(Problem::new("blend, blend_share: each needs the other")));
            }
        }
        self.has_generations.fetch_or(loaded.model.outline().generational, Ordering::Relaxed);
        Ok(loaded)
    }

    fn base(
        &self,
        reference: &Reference,
        closure: Option<Closure>,
        given: Option<Arc<dyn Mortality>>,
    ) -> Outcome<Base> {
        let target = &reference.target;
        let built_in = BUILT_IN.iter().find(|(name, _)| canonical(name) == canonical(&target.text));
        let formula = built_in
            .map(|&(_, model)| Ok(Arc::new(model) as _))
            .or(given.map(Ok))
            .or_else(|| law(&target.text).filter(|_| !target.path().is_file()));
        if let Some(model) = formula {
            return reference.refuse_words(&own_words()).and(model).map(Base::Formula);
        }
        let supplied = self.supplied.get(&target.text);
        if supplied.is_none() && !target.text.contains(['.', '/', '\\']) && !target.path().exists()
        {
            let names: Vec<_> = BUILT_IN.iter().map(|&(name, _)| name).collect();
            let problem = Problem::new(format!(
                "mortality: {:?} is no built-in table, law or file",
                target.text
            ));
            return Err(problem
                .with_help(format!("the built-ins are {}", names.join(", ")))
                .suggesting(closest(&target.text, names)));
        }
        let reading = self
            .read(reference, &own_words(), |path, choice| tables::read_mortality(path, choice))?;
        let table = FileTable::new(reading.data, reading.open_age, closure);
        table.map(Base::File).map_err(|problem| problem.in_file(target.path().display()))
    }
}

/// Takes a table's own ratings out of its reference, as those of a life.
fn ratings(reference: &mut Reference) -> Outcome<Option<Life>> {
    let mut rated = None;
    for word in [Word::Rating, Word::QxFactor, Word::AddedForce, Word::AgeShift] {
        if let Some(text) = reference.take(word.name()) {
            text.read(|value| {
                Ok(rated
                    .get_or_insert_with(Request::default)
                    .set(word, text.notation.value(word, value)?)?)
            })?;
        }
    }
    Ok(rated.map(|request| request.policy.first))
}

fn cut_short(loaded: &LoadedMortality, last_age: &str) -> Outcome<Arc<dyn Mortality>> {
    let refusal = || {
        Problem::new(format!(
            "last_age: {last_age:?} is not a whole age that {} reaches",
            loaded.name
        ))
    };
    let last_age = last_age
        .parse()
        .ok()
        .filter(|&age: &u16| usize::from(age) < MOST_AGES)
        .ok_or_else(refusal)?;
    let rows = loaded.tabulate(
        Basis::of_mortality(&loaded.model),
        Life::aged(0.0),
        &Printing::default(),
        usize::from(last_age) + 1,
        "last_age",
    )?;
    rows.last().filter(|row| row.age == last_age || row.death_rate == 1.0).ok_or_else(refusal)?;
    Ok(Arc::new(table_of(&rows, Closure::LastAge)?))
}

/// A cause's number, from 1, given that or its name in a decrement table.
pub(super) fn cause_number(text: &Text, table: Option<&LoadedMortality>) -> Outcome<f64> {
    let causes = table.map_or(&[][..], |table| &table.causes);
    let named = causes
        .iter()
        .position(|cause| crate::words::canonical(cause) == crate::words::canonical(&text.text));
    let numbered = text.text.parse().ok().filter(|number| (1..=causes.len()).contains(number));
    named.map(|index| index + 1).or(numbered).map(|number| number as f64).ok_or_else(
        || match causes {
            [] => Problem::new("cause: needs a decrement table, and this mortality has no causes"),
            _ => {
                Problem::new(format!("cause: {:?} is not one of {}", text.text, causes.join(", ")))
                    .suggesting(closest(&text.text, causes.iter().map(String::as_str)))
            }
        },
    )
}
