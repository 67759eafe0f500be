//! What flags and a basis file say, before anything is loaded.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use super::file::{BasisFile, Layer, ProductWords, key_of};
use super::loader::Supplied;
use super::mapping::{self, Mapped};
use super::reference::{CURVE_WORDS, Reference, TABLE_WORDS, is_choice};
use super::shock::Shock;
use super::text::{By, Provenance, Setting};
use super::{Mapping, Text};
use crate::Word;
use crate::io::cells::Dialect;
use crate::problem::{Outcome, Problem};
use crate::tables::Choice;
use crate::words::{BasisKind, DateOrder, Key, Zone, canonical};

const OTHER_NAMES: [&str; 6] = ["basis", "map", "shock", "given", "date_order", "time_zone"];
const WORKBOOKS: [&str; 4] = [".xlsx", ".xlsm", ".xls", ".ods"];

/// Words as text, as the command line takes them.
///
/// ```
/// let mut settings = viager::Settings::default();
/// settings.set("mortality", "sult")?.set("interest", "5%")?;
/// let annuity = settings.load()?.calc(&[("quantity", "annuity"), ("age", "65")])?;
/// assert!((annuity - 13.5498).abs() < 5e-5);
/// # Ok::<(), viager::Problem>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(super) file: BasisFile,
    pub(super) flags: Layer,
    /// What is said of each life's mortality, and then of the curve.
    pub(super) sources: [Vec<(String, Text)>; 3],
    mappings: Vec<Mapping>,
    pub(super) shocks: Vec<Shock>,
    /// Parameters of the standard formula.
    solvency: Vec<(String, Text)>,
    /// The values of columns that choices go by, where there is no such column.
    pub(crate) given: BTreeMap<String, Text>,
    pub(super) dialect: Dialect,
    pub(super) rows_words: Vec<(String, String)>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) time_zone: Option<Zone>,
    pub(super) supplied: Supplied,
}

/// A table with the closure of its basis. The table's own beats a basis file's, but not a flag's.
pub(super) fn with_closure(mut table: Reference, closure: Option<&Text>) -> Reference {
    if let Some(closure) = closure {
        let place =
            if matches!(closure.from, Provenance::Line(..)) { 0 } else { table.words.len() };
        table.words.insert(place, (Word::Closure.name().to_owned(), closure.clone()));
    }
    table
}

impl Settings {
    /// Says something, in place of what the basis file or an earlier call said.
    ///
    /// The name is that of a flag, with `_` or `-`: a word of the vocabulary, such a word of a basis
    /// after `valuation_` or `experience_`, a choice within a table's file, or `basis` for a TOML file.
    pub fn set(&mut self, name: &str, text: &str) -> Result<&mut Self, Problem> {
        let name = canonical(name);
        if name == "basis" {
            self.file =
                BasisFile::read(Path::new(text), self.supplied.get(text).map(|bytes| &**bytes))?;
        } else {
            self.set_typed(&name, text.trim()).map_err(Problem::of_usage)?;
        }
        Ok(self)
    }

    /// Gives the content of a file, to be read in place of any file of that name: a table, a curve,
    /// a scale or a basis file. Supply a basis file before you set `basis` to its name.
    ///
    /// ```
    /// let mut settings = viager::Settings::default();
    /// settings.supply("mine", b"age,qx\n98,0.25\n99,1\n").set("mortality", "mine")?;
    /// let words = [("quantity", "survival"), ("age", "98"), ("term", "1")];
    /// assert_eq!(settings.load()?.calc(&words)?, 0.75);
    /// # Ok::<(), viager::Problem>(())
    /// ```
    pub fn supply(&mut self, name: &str, content: &[u8]) -> &mut Self {
        self.supplied.insert(name.to_owned(), content.into());
        self
    }

    /// What a pair says something of, unless it adds to those before it. Two pairs that have the same
    /// cannot both count. `name` is canonical.
    #[doc(hidden)]
    pub fn subject_of<'n>(name: &'n str, text: &str) -> Option<Cow<'n, str>> {
        match name {
            "where" | "where2" | "map" | "shock" => None,
            "valuation" | "experience" | "solvency" | "given" => {
                let (inner, joint) =
                    (text.split('=').next()?, if name == "given" { ' ' } else { '_' });
                Some(format!("{name}{joint}{}", canonical(inner)).into())
            }
            _ => Some(name.into()),
        }
    }

    fn set_typed(&mut self, name: &str, text: &str) -> Outcome<()> {
        let pair = || {
            text.split_once('=').ok_or_else(|| {
                Problem::new(format!("{name}: {text:?} is not written like NAME=VALUE"))
            })
        };
        let is_among =
            |words: &[(&str, &str)], name: &str| words.iter().any(|&(word, _)| word == name);
        let (word, life) = name.strip_suffix('2').map_or((name, 0), |word| (word, 1));
        match (name, Key::named(name)) {
            (_, Some(key)) if text.is_empty() => drop(self.flags.remove(&key)),
            (_, Some(key)) => drop(self.flags.insert(key, Setting::Fixed(Text::typed(text)))),
            ("solvency", _) => {
                self.solvency.push(pair().map(|(key, text)| (canonical(key), Text::typed(text)))?)
            }
            ("valuation" | "experience", _) => {
                let basis = BasisKind::named(name).unwrap_or(BasisKind::Valuation);
                let (word, text) = pair()?;
                return self
                    .set_typed(&key_of(&Text::typed(word), basis)?.to_string(), text.trim());
            }
            ("given", _) => self
                .given
                .extend([pair().map(|(column, value)| (canonical(column), Text::typed(value)))?]),
            ("shock", _) => {
                let shock = Shock::parse(text)?;
                if self.shocks.iter().any(|earlier| earlier.name == shock.name) {
                    return Err(Problem::new(format!("shock: two have the name {:?}", shock.name)));
                }
                self.shocks.push(shock);
            }
            ("date_order", _) => self.date_order = Some(text.parse()?),
            ("time_zone", _) => self.time_zone = Some(text.parse()?),
            ("map", _) => match mapping::parse(text)? {
                Mapped::Column(mapping) => self.mappings.push(mapping),
                Mapped::Values(word, by) => drop(self.flags.insert(
                    Key::named(&word).ok_or_else(|| Key::unknown(&word, &[]))?,
                    Setting::By(by),
                )),
            },
            ("encoding" | "separator" | "decimal", _) => self.dialect.set(name, text)?,
            _ if is_among(CURVE_WORDS, name)
                || ["rate_period", "maturity_unit"].contains(&name) =>
            {
                self.sources[2].push((name.to_owned(), Text::typed(text)))
            }
            _ if is_choice(word) || is_among(TABLE_WORDS, word) => {
                self.sources[life].push((word.to_owned(), Text::typed(text)))
            }
            _ => {
                let word =
                    name.strip_prefix("policies_").filter(|word| is_among(Dialect::WORDS, word));
                let others: Vec<_> = [Choice::WORDS, TABLE_WORDS, CURVE_WORDS]
                    .concat()
                    .into_iter()
                    .map(|(name, _)| name)
                    .chain(OTHER_NAMES)
                    .collect();
                let word = word.ok_or_else(|| Key::unknown(name, &others))?;
                Dialect::default().set(word, text)?;
                self.rows_words.push((word.to_owned(), text.to_owned()));
            }
        }
        Ok(())
    }

    /// Choices that no table's file can use go to a curve's file or, for a sheet, to the rows'.
    pub(super) fn share_out_choices(&mut self) {
        let targets = |word: Word| {
            let of_word =
                self.flags.iter().chain(&self.file.words).filter(|(key, _)| key.word == word);
            of_word
                .flat_map(|(_, setting)| setting.texts())
                .map(|text| text.text.to_lowercase())
                .collect::<Vec<_>>()
        };
        let (tables, curves) = (targets(Word::Mortality), targets(Word::Interest));
        let has_workbook = |targets: &[String]| {
            targets.iter().any(|target| WORKBOOKS.iter().any(|ending| target.contains(ending)))
        };
        let has_file = |targets: &[String]| {
            targets.iter().any(|target| {
                Path::new(target.split('#').next().unwrap_or(""))
                    .extension()
                    .is_some_and(|ending| ending.to_string_lossy().chars().all(char::is_alphabetic))
            })
        };
        let [first, _, curve] = &mut self.sources;
        if !has_workbook(&tables) {
            let sheets = first.extract_if(.., |(word, _)| word == "sheet");
            match has_workbook(&curves) {
                true => curve.extend(sheets),
                false => self
                    .rows_words
                    .splice(..0, sheets.map(|(word, text)| (word, text.text)))
                    .for_each(drop),
            }
        }
        if !has_file(&tables) && has_file(&curves) {
            curve.extend(first.extract_if(.., |(word, _)| is_choice(word)));
        }
    }

    /// How to read a file of policies or of calculations.
    pub(crate) fn rows_dialect(&self) -> Outcome<Dialect> {
        let mut dialect = self.dialect.clone();
        self.rows_words.iter().try_for_each(|(word, text)| dialect.set(word, text))?;
        Ok(dialect)
    }

    /// The mappings of the flags, and those of the file for other names.
    pub(crate) fn mappings(&self) -> impl Iterator<Item = &Mapping> {
        let is_replaced =
            |mapping: &&Mapping| self.mappings.iter().any(|flag| flag.name == mapping.name);
        self.file.mappings.iter().filter(move |mapping| !is_replaced(mapping)).chain(&self.mappings)
    }

    pub(crate) fn shocks(&self) -> impl Iterator<Item = &Shock> {
        let is_replaced = |shock: &&Shock| self.shocks.iter().any(|flag| flag.name == shock.name);
        self.file.shocks.iter().filter(move |shock| !is_replaced(shock)).chain(&self.shocks)
    }

    /// In order, so that a later one beats an earlier.
    pub(super) fn solvency_words(&self) -> impl Iterator<Item = &(String, Text)> {
        self.file.solvency.iter().chain(&self.solvency)
    }

    pub(crate) fn has_experience(&self) -> bool {
        self.all().any(|(key, _)| key.basis == BasisKind::Experience)
    }

    /// Every word that is said anywhere, products included.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&Key, &Setting)> {
        self.file
            .words
            .iter()
            .chain(self.file.products.values().flat_map(|product| &product.words))
            .chain(&self.flags)
    }

    /// Whether a flag or the basis file says anything of a word.
    #[doc(hidden)]
    pub fn says(&self, word: Word) -> bool {
        self.all().any(|(key, _)| key.word == word)
    }

    /// The choices that go by a column for every product.
    pub(crate) fn choices_for_all(&self) -> impl Iterator<Item = (Key, &By)> {
        let of_file = self.file.words.iter().filter(|(key, _)| !self.flags.contains_key(key));
        of_file.chain(&self.flags).filter_map(|(key, setting)| Some((*key, setting.by()?)))
    }

    /// The choices that go by a column, for the first life and then for the second.
    pub(crate) fn choices(&self) -> impl Iterator<Item = (Key, By)> {
        let chosen = self.all().filter_map(|(key, setting)| Some((*key, setting.by()?)));
        chosen.flat_map(|(key, by)| {
            [(key, by.clone())]
                .into_iter()
                .chain(key.of_second_life().map(|twin| (twin, by.of_second_life())))
        })
    }

    /// Whether a word's values are mapped from the column that has its own name.
    pub(super) fn maps_own_column(&self, word: Key) -> bool {
        self.choices_for_all().any(|(key, by)| key == word && by.name() == word.to_string())
    }

    pub(crate) fn has_products(&self) -> bool {
        !self.file.products.is_empty()
    }

    pub(super) fn product(&self, name: &str) -> Option<&ProductWords> {
        self.file.products.find(name)
    }

    /// A reference, with a name from the basis file replaced by what it stands for.
    pub(super) fn named_table(&self, text: &Text) -> Outcome<Reference> {
        self.with_blend(self.defined_table(text))
    }

    /// Looks up the mortality that a table is blended with. It has the table's closure, unless it has its own.
    fn with_blend(&self, mut table: Reference) -> Outcome<Reference> {
        let Some(name) = table.take("blend") else { return Ok(table) };
        let mut other = self.defined_table(&name);
        if other.take("blend").is_some() {
            return Err(name.locate(Problem::new("blend: names a table that is itself a blend")));
        }
        other.words.splice(..0, table.words.iter().filter(|(word, _)| word == "closure").cloned());
        table.blend = Some(Box::new(other));
        Ok(table)
    }

    fn defined_table(&self, text: &Text) -> Reference {
        let (mut reference, mut seen) = (Reference::new(text), Vec::new());
        while let Some(definition) = self
            .file
            .tables
            .find(&reference.target.text)
            .filter(|_| !seen.contains(&reference.target.text))
        {
            seen.push(reference.target.text);
            reference = Reference {
                target: definition.target.clone(),
                words: [definition.words.clone(), reference.words].concat(),
                takes_flags: false,
                blend: None,
            };
        }
        reference
    }

    /// The table that one of the six words names, with what flags add to it.
    pub(super) fn table(
        &self,
        word: Word,
        words: &BTreeMap<Word, &Text>,
    ) -> Outcome<Option<Reference>> {
        let [first, second, _] = &self.sources;
        let (text, flags) = match (word, words.get(&word)) {
            (Word::Mortality, text) => (text, first.clone()),
            (Word::Mortality2, None) if !second.is_empty() => {
                let kept =
                    first.iter().filter(|(word, _)| second.iter().all(|(own, _)| own != word));
                (words.get(&Word::Mortality), kept.chain(second).cloned().collect())
            }
            (Word::Mortality2, text) => (text, second.clone()),
            (_, text) => (text, Vec::new()),
        };
        let Some(text) = text else { return Ok(None) };
        let mut reference = self.defined_table(text);
        // Among a column's or a second basis's tables, flags pass over those that they cannot be for.
        let is_file = !flags.is_empty() && self.is_file(&reference.target);
        let is_only_table = !flags.is_empty()
            && matches!(text.from, Provenance::Typed)
            && self
                .all()
                .filter(|(key, _)| key.word == word)
                .flat_map(|(_, setting)| setting.texts())
                .count()
                <= 1;
        reference.takes_flags =
            word == Word::Mortality && matches!(reference.target.from, Provenance::Typed);
        reference.words.extend(
            flags.into_iter().filter(|(word, _)| is_file || is_only_table || !is_choice(word)),
        );
        self.with_blend(with_closure(reference, words.get(&Word::Closure).copied())).map(Some)
    }

    /// The rate or curve that a text names, with what flags add to a curve.
    pub(super) fn curve(&self, text: &Text) -> Reference {
        let mut reference = Reference::new(text);
        if let Some(definition) = self.file.curves.find(&reference.target.text) {
            reference = Reference {
                target: definition.target.clone(),
                words: [definition.words.clone(), reference.words].concat(),
                takes_flags: false,
                blend: None,
            };
        }
        if !self.sources[2].is_empty() && self.is_file(&reference.target) {
            reference.words.extend(self.sources[2].iter().cloned());
        }
        reference
    }

    fn is_file(&self, name: &Text) -> bool {
        self.supplied.contains_key(&name.text) || name.path().is_file()
    }
}
