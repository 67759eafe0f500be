//! One basis, for pricing or for valuation, with everything loaded.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::column_cache::{Columns, PreparedFor};
use super::discount::Interest;
use super::model::{Built, LoadedModel};
use super::mortality::{LoadedMortality, MOST_AGES};
use super::reference::Reference;
use super::solved_model::SolvedModel;
use super::text::Provenance;
use super::{Loader, Settings, Text};
use crate::mortality::Mortality;
use crate::problem::{Outcome, Problem};
use crate::states::SolvedByAge;
use crate::words::Notation;
use crate::{
    Basis, Carry, Commutation, Conventions, DeathStress, Disagreement, Life, Policy,
    PrintedColumns, Printing, Rate, Scope, Takes, Word, tables,
};

/// The words of [`LoadedBasis::tables`], in order.
pub(super) const TABLES: [Word; 6] = [
    Word::Mortality,
    Word::Mortality2,
    Word::DeathMortality,
    Word::DeathMortality2,
    Word::PayoutMortality,
    Word::PayoutMortality2,
];

/// Rounded columns are made up to this age, by which any real table has rounded to nothing.
const PRINTED_AGES: usize = 250;

type Printed = PrintedColumns<Vec<Commutation>>;

#[derive(Clone, Default)]
pub struct LoadedBasis {
    pub tables: [Option<Arc<LoadedMortality>>; 6],
    pub interest: Option<Interest>,
    pub(super) lapses: Arc<Vec<f64>>,
    /// A shock that leaves them as they are shares them.
    pub conventions: Arc<Conventions>,
    pub printing: Printing,
    /// The first life's mortality before any rounding.
    pub(crate) unrounded: Option<Arc<LoadedMortality>>,
    pub(super) printed: Option<Arc<Printed>>,
    /// It takes the place of the two lives' usual tables.
    pub(crate) model: Option<Arc<LoadedModel>>,
    /// Its solutions by age, unless it is likely to be one policy's own.
    solved: Option<Arc<SolvedModel>>,
    pub(super) stress: Option<DeathStress>,
    /// Whether the rate is likely to be one policy's own, for which columns would not pay.
    has_odd_rate: bool,
}

impl LoadedBasis {
    /// `lives` give the generations of tables that are rounded.
    pub(super) fn new(
        words: &BTreeMap<Word, &Text>,
        lives: [Life; 2],
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<Self> {
        let mut loaded = Self::default();
        for (&word, text) in words {
            text.read(|_| loaded.set(word, text, settings, loader))?;
        }
        for (table, word) in loaded.tables.iter_mut().zip(TABLES) {
            if let Some(reference) = settings.table(word, words)? {
                let named = reference.target.clone();
                *table = Some(named.read(|_| loader.mortality(reference))?);
            }
        }
        loaded.unrounded = loaded.tables[0].clone();
        if let Some(file) = words.get(&Word::PrintedColumns) {
            loaded.printed = Some(file.read(|_| loaded.supplied_columns(file, loader))?);
            loaded.tables[0] = None;
        } else if let Some(text) =
            words.get(&Word::RoundColumns).filter(|_| loaded.printing.round_columns.is_some())
        {
            loaded.printed = text.read(|_| loaded.rounded_columns(lives[0], loader))?;
        } else if let Some(text) =
            words.get(&Word::RoundLx).filter(|_| loaded.printing.round_lx.is_some())
        {
            text.read(|_| loaded.round_survivors(lives, loader))?;
        }
        if let Some(name) = words.get(&Word::Model) {
            name.read(|name| loaded.put_on_model(name, settings, loader))?;
            // A cell with parameters of its own may differ in every row, and solutions take much room.
            let is_own = |text: &&Text| {
                matches!(text.from, Provenance::Cell(..)) && text.text.contains(['(', '#'])
            };
            let has_own_table = TABLES.iter().filter_map(|word| words.get(word)).any(is_own);
            if let Some(model) = loaded.model.as_ref().filter(|_| !has_own_table) {
                loaded.solved = SolvedModel::of(model, loaded.conventions.fractional, loader)?;
            }
        }
        Ok(loaded)
    }

    /// Puts another model in place of its own.
    pub(super) fn change_model(&mut self, model: LoadedModel, loader: &Loader) -> Outcome<()> {
        if self.solved.is_some() {
            self.solved = SolvedModel::of(&model, self.conventions.fractional, loader)?;
        }
        self.model = Some(Arc::new(model));
        Ok(())
    }

    fn put_on_model(&mut self, name: &str, settings: &Settings, loader: &Loader) -> Outcome<()> {
        if self.printed.is_some() || self.printing.round_columns.is_some() {
            return Err(Problem::new(
                "model: cannot be used with printed_columns or round_columns",
            ));
        }
        let usual = [self.tables[0].take(), self.tables[1].take()];
        let model = LoadedModel::new(
            settings.model(name)?,
            Some(usual.each_ref().map(Option::as_ref)),
            settings,
            loader,
        )?;
        if self.printing.round_lx.is_some() && !model.uses_mortality() {
            return Err(Problem::new(
                "round_lx: applies only to the basis's own mortality, which the model does not use",
            ));
        }
        (self.model, self.unrounded) = (Some(Arc::new(model)), None);
        Ok(())
    }

    fn set(
        &mut self,
        word: Word,
        text: &Text,
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<()> {
        let carry = || {
            Ok::<_, Problem>(
                Carry::from_code(text.notation.value(word, &text.text)? as u32)
                    .unwrap_or(Carry::Exact),
            )
        };
        match word {
            Word::Interest => {
                let interest = loader.interest(settings.curve(text))?;
                let is_round =
                    |percent: f64| (percent * 200.0 - (percent * 200.0).round()).abs() < 1e-6;
                let is_odd = interest.flat().is_some_and(|rate| !is_round(100.0 * rate.yearly()));
                (self.has_odd_rate, self.interest) =
                    (is_odd && matches!(text.from, Provenance::Cell(..)), Some(interest));
            }
            Word::Lapses => self.lapses = loader.lapses(text)?,
            Word::RoundLx => self.printing.round_lx = Notation::rounding(word, &text.text)?,
            Word::RoundColumns => {
                self.printing.round_columns = Notation::rounding(word, &text.text)?
            }
            Word::LxFrom => self.printing.lx_from = carry()?,
            Word::SumsFrom => self.printing.sums_from = carry()?,
            Word::Closure => text.notation.value(word, &text.text).map(drop)?,
            Word::InitialPerPremium | Word::RenewalPerPremium => {
                let share = text.notation.value(word, &text.text)?;
                if share > 1.0 && !text.text.contains(['%', '‰']) {
                    let rule = "with no percent sign, 1 is the whole premium and 3 is 300%";
                    loader.note(format!("{}: {rule}", word.name()));
                }
                Arc::make_mut(&mut self.conventions).set(word, share)?
            }
            _ => match word.takes() {
                Takes::Source => {}
                Takes::Rounding => Arc::make_mut(&mut self.conventions)
                    .set_rounding(word, Notation::rounding(word, &text.text)?)?,
                _ => Arc::make_mut(&mut self.conventions)
                    .set(word, text.notation.value(word, &text.text)?)?,
            },
        }
        Ok(())
    }

    fn supplied_columns(&self, file: &Text, loader: &Loader) -> Outcome<Arc<Printed>> {
        if self.printing.round_lx.or(self.printing.round_columns).is_some() {
            return Err(Problem::new(
                "printed_columns: are used as given, and cannot be rounded again",
            ));
        }
        let (reference, rate) = (Reference::new(file), self.interest.as_ref().map(Interest::flat));
        let on_curve = "printed_columns: have their own flat rate, and cannot be used with a curve";
        let rate = rate.map(|rate| rate.ok_or_else(|| Problem::new(on_curve))).transpose()?;
        loader.keep(format!("{}\0{rate:?}", reference.identity()), || {
            let read =
                loader.read(&reference, &[], |path, choice| tables::PRINTED.read(path, choice))?;
            let columns = PrintedColumns::new(read.data.0, read.data.1, rate)?;
            if let Some(Disagreement { identity, gap, age, .. }) = columns.disagreement() {
                let rule =
                    "the columns disagree by more than their rounding, and are used as given";
                let file = &reference.target.text;
                loader.note(format!("{file}: {rule}: {identity} is off by {gap:.6} at age {age}"));
            }
            Ok(columns)
        })
    }

    fn rounded_columns(&self, life: Life, loader: &Loader) -> Outcome<Option<Arc<Printed>>> {
        let (Some(table), Some(interest)) = (&self.tables[0], &self.interest) else {
            return Ok(None);
        };
        if interest.flat().is_none() {
            return Err(Problem::new("round_columns: needs a flat rate of interest").with_help(
                "to value on a curve, give the valuation basis round_columns = \"none\"",
            ));
        }
        let basis =
            Basis::new(&table.model, interest.discount()).with_conventions(&self.conventions);
        let columns = loader.keep(
            format!("{}\0{}\0{:?}", table.identity, self.rounding_of(life), interest.flat()),
            || {
                let ages = if self.printing.round_lx.is_some() { MOST_AGES } else { PRINTED_AGES };
                let rows =
                    table.tabulate(basis, life, &self.printing, ages, Word::RoundColumns.name())?;
                Ok(PrintedColumns::new(
                    rows.first().map_or(0, |row| row.age),
                    rows.iter().filter_map(|row| row.commutation).collect(),
                    interest.flat(),
                )?)
            },
        );
        columns.map(Some)
    }

    fn round_survivors(&mut self, lives: [Life; 2], loader: &Loader) -> Outcome<()> {
        let (conventions, printing) = (*self.conventions, self.printing);
        let roundings = lives.map(|life| self.rounding_of(life));
        for (pair, life) in self.tables.chunks_mut(2).map(|pair| (pair, lives)) {
            // A second life of another generation needs a rounded table of its own.
            if pair[1].is_none() && life[1].birth_year.or(life[1].calendar_year).is_some() {
                pair[1] = pair[0].clone();
            }
            for ((slot, life), rounding) in pair.iter_mut().zip(life).zip(&roundings) {
                let Some(table) = slot else { continue };
                *table = loader.keep(format!("{}\0{rounding}", table.identity), || {
                    let basis = Basis::of_mortality(&table.model).with_conventions(&conventions);
                    let rows =
                        table.tabulate(basis, life, &printing, MOST_AGES, Word::RoundLx.name())?;
                    table.rounded(&rows, life, rounding)
                })?;
            }
        }
        Ok(())
    }

    pub(crate) fn has_lapses(&self) -> bool {
        !self.lapses.is_empty()
    }

    /// Whether it values from commutation columns that were supplied or rounded.
    pub(crate) fn is_printed(&self) -> bool {
        self.printed.is_some()
    }

    /// All that a rounded table depends on, besides its mortality.
    fn rounding_of(&self, life: Life) -> String {
        format!(
            "{:?}",
            (
                self.printing,
                self.conventions.radix,
                self.conventions.fractional,
                life.birth_year,
                life.calendar_year
            )
        )
    }

    /// The columns for a policy, if they would serve it and others like it.
    #[inline(always)]
    pub(super) fn columns<'a>(
        &self,
        loader: &'a Loader,
        (policy, prepared_for): (&Policy, PreparedFor),
    ) -> Option<Cow<'a, Columns>> {
        let (model, rate) = (&self.tables[0].as_ref()?.model, self.interest.as_ref()?.flat()?);
        if self.printed.is_some()
            || self.has_odd_rate
            || !self.lapses.is_empty()
            || self.stress.is_some()
        {
            return None;
        }
        self.find_columns(loader, (model, rate), (policy, prepared_for))
    }

    #[inline(never)]
    fn find_columns<'a>(
        &self,
        loader: &'a Loader,
        (model, rate): (&Arc<dyn Mortality>, Rate),
        (policy, prepared_for): (&Policy, PreparedFor),
    ) -> Option<Cow<'a, Columns>> {
        let scope = Scope::of(policy, model, self.conventions.fractional);
        let scope = match prepared_for {
            _ if !scope.is_common(model) => return None,
            PreparedFor::Own => scope,
            PreparedFor::AllAges => {
                scope.with_ages(0..=u16::MAX).with_fractional_ages().with_batches()
            }
        };
        loader.columns.get(model, rate, scope)
    }

    #[inline(always)]
    pub(crate) fn basis<'a>(&'a self, columns: Option<&'a Columns>) -> Basis<'a> {
        let model = |table: &'a Option<Arc<LoadedMortality>>| {
            table.as_ref().map(|table| &*table.model as &dyn Mortality)
        };
        let [first, second, death, death2, payout, payout2] = &self.tables;
        let first = model(first);
        let basis =
            match (columns, &self.printed, first, self.interest.as_ref().map(Interest::discount)) {
                (Some(columns), ..) => columns.basis(),
                (_, Some(printed), ..) => printed.basis().rounded_from(first),
                (_, _, Some(mortality), Some(discount)) => Basis::new(mortality, discount),
                (_, _, Some(mortality), None) => Basis::of_mortality(mortality),
                (_, _, None, Some(discount)) => Basis::of_interest(discount),
                (_, _, None, None) => Basis::default(),
            };
        let solved = || self.solved.as_deref().map(|solved| solved as &dyn SolvedByAge);
        let basis = match self.model.as_deref().map(|loaded| &loaded.model) {
            Some(Built::Plain(model)) => basis.with_model(model).solved_by_age(solved()),
            Some(Built::WithSalaries(model)) => basis.with_model(model).solved_by_age(solved()),
            None => basis,
        };
        let basis = match &self.stress {
            Some(stress) => basis.under_stress(stress),
            None => basis,
        };
        let basis = match model(second) {
            Some(second) => basis.with_mortality2(second),
            None => basis,
        };
        basis
            .with_death_mortality(model(death), model(death2))
            .with_payout_mortality(model(payout), model(payout2))
            .with_lapses(&self.lapses)
            .with_conventions(&self.conventions)
    }
}
