//! The basis file, in TOML.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::model_words::{MODEL_KEYS, ModelWords, TransitionWords};
use super::named::Named;
use super::reference::Reference;
use super::shock::Shock;
use super::text::{By, Provenance, Setting};
use super::{Mapping, Text};
use crate::io::cells::{decode, limits, read_file};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{BasisKind, Key, canonical};
use crate::{Takes, Topic, Word};

/// The version of the format that this release writes about and reads.
const FORMAT: &str = "1";
pub(super) const SECTIONS: [&str; 11] = [
    "format",
    "tables",
    "curves",
    "pricing",
    "valuation",
    "experience",
    "solvency",
    "models",
    "products",
    "columns",
    "shocks",
];

pub(super) const COLUMN_KEYS: [&str; 3] = ["from", "unit", "values"];

pub(super) type Layer = BTreeMap<Key, Setting>;

/// A leg as written: its keys and their texts.
pub(super) type LegWords = Vec<(String, Text)>;

#[derive(Clone, Debug, Default)]
pub(crate) struct BasisFile {
    pub(super) path: Option<Arc<Path>>,
    pub(super) words: Layer,
    pub(super) tables: Named<Reference>,
    pub(super) curves: Named<Reference>,
    pub(super) models: Named<ModelWords>,
    pub(super) products: Named<ProductWords>,
    pub(super) mappings: Vec<Mapping>,
    pub(super) shocks: Vec<Shock>,
    pub(super) solvency: Vec<(String, Text)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ProductWords {
    pub(super) words: Layer,
    pub(super) legs: Vec<LegWords>,
}

type TomlValue<'a> = Spanned<DeValue<'a>>;

impl BasisFile {
    /// Reads the file, or the content that was supplied in its place.
    pub(super) fn read(path: &Path, content: Option<&[u8]>) -> Outcome<Self> {
        let parse = |bytes: &[u8]| Self::parse(&decode(bytes, None)?, path);
        let read = || content.map_or_else(|| parse(&read_file(path)?), parse);
        read().map_err(|problem| problem.in_file(path.display()))
    }

    pub(crate) fn parse(source: &str, path: &Path) -> Outcome<Self> {
        if source.len() > limits::BASIS_BYTES {
            return Err(limits::too_large("the basis file", limits::BASIS_BYTES));
        }
        let source = source.replace("\r\n", "\n").replace('\r', "\n");
        let line_ends = memchr::memchr_iter(b'\n', source.as_bytes()).collect();
        let reader = TomlReader { source: &source, line_ends, path: path.into() };
        let document = DeTable::parse(&source)
            .map_err(|error| reader.problem(error.span().unwrap_or(0..0), error.message()))?;
        let mut file = Self { path: Some(Arc::clone(&reader.path)), ..Self::default() };
        // The version comes first: a newer file's other keys would only give misleading errors.
        let (versions, sections): (Vec<_>, Vec<_>) =
            document.get_ref().iter().partition(|(name, _)| name.get_ref() == "format");
        for (name, section) in versions.into_iter().chain(sections) {
            file.add_section(&reader, name.get_ref(), name.span(), section)?;
        }
        Ok(file)
    }

    fn add_section(
        &mut self,
        reader: &TomlReader,
        name: &str,
        span: Range<usize>,
        section: &TomlValue,
    ) -> Outcome<()> {
        if name == "format" {
            let format = reader.text(section)?;
            let refusal = || {
                format.locate(Problem::new(format!(
                    "this release reads format {FORMAT}, not {}",
                    format.text
                )))
            };
            return if format.text == FORMAT { Ok(()) } else { Err(refusal()) };
        }
        if !SECTIONS.contains(&name) {
            let problem =
                reader.problem(span, &format!("{name:?} is not one of {}", SECTIONS.join(", ")));
            let misplaced = Word::from_name(name).map(|_| {
                problem.clone().with_help("a word of the vocabulary belongs under [pricing]")
            });
            return Err(misplaced.unwrap_or(problem.suggesting(closest(name, SECTIONS))));
        }
        for (key, value) in reader.entries(section)? {
            match name {
                "pricing" | "valuation" | "experience" => {
                    let basis = BasisKind::named(name).unwrap_or(BasisKind::Pricing);
                    self.words.extend([reader.word(&key, value, basis)?])
                }
                "solvency" => self.solvency.push((canonical(&key.text), reader.text(value)?)),
                "tables" => self.tables.insert(key.text, reader.reference(value)?),
                "curves" => self.curves.insert(key.text, reader.reference(value)?),
                "models" => self.models.insert(key.text.clone(), reader.model(key, value)?),
                "products" => self.products.insert(key.text, reader.product(value)?),
                "shocks" => self.shocks.push(Shock::new(&key.text, reader.changes(value)?)?),
                _ => self.add_column(reader, &key, value)?,
            }
        }
        Ok(())
    }

    /// `"column"`, `{ from, unit }`, `{ from, values }`, or choices `{ by, .. }`.
    fn add_column(&mut self, reader: &TomlReader, name: &Text, value: &TomlValue) -> Outcome<()> {
        let DeValue::Table(table) = value.get_ref() else {
            self.mappings.push(Mapping::new(&name.text, reader.text(value)?, None)?);
            return Ok(());
        };
        if table.contains_key("by") {
            self.words.extend([reader.word(name, value, BasisKind::Pricing)?]);
            return Ok(());
        }
        let known = COLUMN_KEYS;
        if let Some((key, _)) =
            reader.entries(value)?.into_iter().find(|(key, _)| !known.contains(&key.text.as_str()))
        {
            return Err(key
                .locate(Problem::new(format!("{:?} is not one of from, unit, values", key.text))));
        }
        let column = reader.text(table.get("from").ok_or_else(|| {
            name.locate(Problem::new("a column needs `from`: its name in the extract"))
        })?)?;
        match (table.get("values"), table.get("unit").map(|unit| reader.text(unit)).transpose()?) {
            (Some(values), None) => self.words.extend([(
                key_of(name, BasisKind::Pricing)?,
                Setting::By(By { column, choices: reader.texts(values)? }),
            )]),
            (None, unit) => self.mappings.push(Mapping::new(&name.text, column, unit.as_ref())?),
            _ => return Err(name.locate(Problem::new("a column has a unit or values, not both"))),
        }
        Ok(())
    }
}

pub(super) fn key_of(name: &Text, basis: BasisKind) -> Outcome<Key> {
    name.read(|name| {
        let key = Key::named(&canonical(name)).ok_or_else(|| Key::unknown(name, &[]))?;
        match key.word.topic() {
            Topic::Question => Err(Problem::new(format!("{key}: belongs to a question, not to a basis"))),
            _ if basis == BasisKind::Pricing || key.word == Word::ValuationDate => Ok(key),
            _ => Key::of(basis, key.word).ok_or_else(|| {
                Problem::new(format!("{key}: describes the policy, and cannot differ between the bases"))
                    .with_help("to value on a heavier or lighter mortality, give a table its own rating under [tables]")
            }),
        }
    })
}

struct TomlReader<'a> {
    source: &'a str,
    line_ends: Vec<usize>,
    path: Arc<Path>,
}

impl TomlReader<'_> {
    fn at(&self, span: Range<usize>, text: &str) -> Text {
        let line = 1 + self.line_ends.partition_point(|&end| end < span.start) as u64;
        Text { from: Provenance::Line(Arc::clone(&self.path), line), ..Text::typed(text) }
    }

    fn problem(&self, span: Range<usize>, message: &str) -> Problem {
        self.at(span, "").locate(Problem::new(message.trim()))
    }

    fn entries<'v, 'd>(&self, value: &'v TomlValue<'d>) -> Outcome<Vec<(Text, &'v TomlValue<'d>)>> {
        let DeValue::Table(table) = value.get_ref() else {
            return Err(self.problem(
                value.span(),
                &format!("a table of keys belongs here, not {}", &self.source[value.span()]),
            ));
        };
        Ok(table.iter().map(|(key, value)| (self.at(key.span(), key.get_ref()), value)).collect())
    }

    /// A value as the text that a flag would have. A list's items are joined.
    fn text(&self, value: &TomlValue) -> Outcome<Text> {
        let text = match value.get_ref() {
            DeValue::String(text) => text.to_string(),
            DeValue::Array(items) => items
                .iter()
                .map(|item| Ok(self.text(item)?.text))
                .collect::<Outcome<Vec<_>>>()?
                .join(";"),
            DeValue::Table(_) => {
                return Err(
                    self.problem(value.span(), "one value belongs here, not a table of keys")
                );
            }
            _ => self.source[value.span()].replace('_', ""),
        };
        Ok(self.at(value.span(), &text))
    }

    fn texts(&self, value: &TomlValue) -> Outcome<Vec<(String, Text)>> {
        self.entries(value)?
            .into_iter()
            .map(|(key, value)| Ok((key.text, self.text(value)?)))
            .collect()
    }

    fn word(&self, name: &Text, value: &TomlValue, basis: BasisKind) -> Outcome<(Key, Setting)> {
        let key = key_of(name, basis)?;
        if !matches!(value.get_ref(), DeValue::Table(_)) {
            return Ok((key, Setting::Fixed(self.text(value)?)));
        }
        let mut choices = self.texts(value)?;
        let column = choices.extract_if(.., |(key, _)| key == "by").next();
        let setting = match (column, key.word.takes()) {
            (Some((_, column)), _) => Setting::By(By { column, choices }),
            // `{ significant = 6, mode = "down" }` reads as "6 significant down".
            (None, Takes::Rounding) => {
                choices.sort_by_key(|(key, _)| key == "mode");
                let words = choices.iter().map(|(key, text)| {
                    if key == "mode" { text.text.clone() } else { format!("{} {key}", text.text) }
                });
                Setting::Fixed(self.at(value.span(), &words.collect::<Vec<_>>().join(" ")))
            }
            _ => {
                return Err(name.locate(Problem::new(format!(
                    "{key}: a table of choices needs `by`: the column that chooses"
                ))));
            }
        };
        Ok((key, setting))
    }

    /// `file` or `mortality`, and the words that go with it. `where` may be a list.
    fn reference(&self, value: &TomlValue) -> Outcome<Reference> {
        if !matches!(value.get_ref(), DeValue::Table(_)) {
            return Ok(Reference::new(&self.text(value)?));
        }
        let (targets, words): (Vec<_>, Vec<_>) = self
            .texts(value)?
            .into_iter()
            .partition(|(key, _)| key == "file" || key == "mortality");
        let [(_, target)] = &targets[..] else {
            return Err(self.problem(
                value.span(),
                "needs either `file`, or `mortality` for a built-in, a law or another table",
            ));
        };
        let mut reference = Reference::new(target);
        for (key, text) in words {
            let parts: Vec<_> =
                if key == "where" { text.text.split(';').collect() } else { vec![&text.text] };
            reference
                .words
                .extend(parts.into_iter().map(|part| (canonical(&key), text.beside(part))));
        }
        Ok(reference)
    }

    /// The entries of a table, with each table within it opened: `healthy.sick` is one name.
    fn dotted<'v, 'd>(&self, value: &'v TomlValue<'d>) -> Outcome<Vec<(Text, &'v TomlValue<'d>)>> {
        let mut all = Vec::new();
        for (key, value) in self.entries(value)? {
            match value.get_ref() {
                DeValue::Table(_) if !key.text.contains('.') => {
                    let named = |(to, value): (Text, _)| {
                        (to.beside(&format!("{}.{}", key.text, to.text)), value)
                    };
                    all.extend(self.entries(value)?.into_iter().map(named));
                }
                _ => all.push((key, value)),
            }
        }
        Ok(all)
    }

    fn changes(&self, shock: &TomlValue) -> Outcome<Vec<(String, Text)>> {
        self.dotted(shock)?
            .into_iter()
            .map(|(key, value)| Ok((key.text, self.text(value)?)))
            .collect()
    }

    fn model(&self, name: Text, value: &TomlValue) -> Outcome<ModelWords> {
        let mut model = ModelWords { name, ..ModelWords::default() };
        for (key, value) in self.entries(value)? {
            match key.text.as_str() {
                "states" => self.text(value)?.read(|list| model.set_states(list))?,
                "transitions" | "probabilities" if !model.transitions.is_empty() => {
                    return Err(key.locate(Problem::new(
                        "a model has transitions or probabilities, not both",
                    )));
                }
                kind @ ("transitions" | "probabilities") => {
                    (model.is_yearly, model.transitions) =
                        (kind == "probabilities", self.transitions(value)?);
                }
                known if MODEL_KEYS.contains(&known) => {
                    model.words.push((key.text, self.text(value)?))
                }
                other => {
                    let problem =
                        Problem::new(format!("{other:?} is not one of {}", MODEL_KEYS.join(", ")));
                    return Err(key.locate(problem.suggesting(closest(other, MODEL_KEYS))));
                }
            }
        }
        if model.states.is_empty() || model.transitions.is_empty() {
            return Err(model.name.locate(Problem::new(
                "a model needs `states`, and `transitions` or `probabilities`",
            )));
        }
        Ok(model)
    }

    /// Each is a mortality, a table of keys, or a list of such tables.
    fn transitions(&self, value: &TomlValue) -> Outcome<Vec<TransitionWords>> {
        let mut all = Vec::new();
        for (name, value) in self.dotted(value)? {
            let parts = match value.get_ref() {
                DeValue::Table(_) => vec![self.texts(value)?],
                DeValue::Array(parts) => {
                    parts.iter().map(|part| self.texts(part)).collect::<Outcome<_>>()?
                }
                _ => vec![vec![("mortality".to_owned(), self.text(value)?)]],
            };
            all.extend(
                parts.into_iter().map(|words| TransitionWords { name: name.clone(), words }),
            );
        }
        Ok(all)
    }

    fn product(&self, value: &TomlValue) -> Outcome<ProductWords> {
        let mut product = ProductWords::default();
        for (key, value) in self.entries(value)? {
            match (key.text.as_str(), value.get_ref()) {
                ("legs", DeValue::Array(legs)) => {
                    product.legs = legs.iter().map(|leg| self.texts(leg)).collect::<Outcome<_>>()?
                }
                _ => product.words.extend([self.word(&key, value, BasisKind::Pricing)?]),
            }
        }
        if product.words.contains_key(&Word::Product.into()) != product.legs.is_empty()
            || product.legs.iter().any(Vec::is_empty)
        {
            return Err(self.problem(
                value.span(),
                "a product needs either `product`, or `legs` that each say what they pay",
            ));
        }
        Ok(product)
    }
}
