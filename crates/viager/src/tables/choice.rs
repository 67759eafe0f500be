//! Which table of a file is meant, and how to read it.

use std::collections::BTreeSet;

use super::range::Range;
use super::words::same;
use crate::io::cells::Dialect;
use crate::mortality::YearAxis;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;

/// Which table of a file is meant, with an override for each guess that the readers make.
///
/// The default leaves everything to the file. A word that selects nothing, or that has no meaning
/// for the table, is an error when the file is read.
///
/// ```
/// let mut choice = viager::tables::Choice::default();
/// choice.set("where", "Year=2018")?;
/// choice.set("per", "1000")?;
/// assert!(choice.set("per", "12").is_err());
/// # Ok::<(), viager::Problem>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Choice {
    /// How the file's bytes become cells, and which sheet to read.
    #[doc(hidden)]
    pub dialect: Dialect,
    /// The file's content, where it was supplied and is not to be read.
    pub(crate) content: Option<std::sync::Arc<[u8]>>,
    /// What was said of all the text files of a run. The file's own dialect comes first.
    pub(crate) shared: Dialect,
    /// The words that have been set.
    pub(super) given: BTreeSet<String>,
    pub(super) range: Option<Range>,
    /// Whether the keys run along a row.
    pub(super) is_across: Option<bool>,
    pub(super) table: Option<String>,
    pub(super) filters: Vec<(String, String)>,
    pub(super) column: Option<String>,
    pub(super) age_column: Option<String>,
    pub(super) values: Option<Values>,
    /// The power of ten that the rates are per.
    pub(super) per: Option<u8>,
    pub(super) select_rows: Option<SelectRows>,
    pub(super) ultimate_table: Option<String>,
    pub(super) year_axis: Option<YearAxis>,
    pub(super) expand: Option<Expansion>,
    /// Whether survivors that rise are held level, rather than refused.
    pub(super) level_survivors: Option<bool>,
    /// Whether a negative rate of a scale is a fall in mortality.
    pub(super) negative_improves: Option<bool>,
    /// Whether a curve's rates are for a month.
    pub(super) rates_are_monthly: Option<bool>,
    pub(super) maturities_are_months: Option<bool>,
    pub(super) deaths_column: Option<String>,
    pub(super) exposure_column: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Values {
    Qx,
    Lx,
    Px,
    Mx,
    Decrements,
    Rates,
    Counts,
    Spot,
    Forward,
    Discount,
    Persistency,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum SelectRows {
    IssueAge,
    AttainedAge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expansion {
    ConstantForce,
    Udd,
    Geometric,
}

const VALUES: &[(&str, Values)] = &[
    ("qx", Values::Qx),
    ("lx", Values::Lx),
    ("px", Values::Px),
    ("mx", Values::Mx),
    ("decrements", Values::Decrements),
    ("rates", Values::Rates),
    ("counts", Values::Counts),
    ("spot", Values::Spot),
    ("forward", Values::Forward),
    ("discount", Values::Discount),
    ("persistency", Values::Persistency),
];
const SCALES: &[(&str, u8)] =
    &[("1", 0), ("100", 2), ("1000", 3), ("10000", 4), ("100000", 5), ("1000000", 6)];
const SELECT_ROWS: &[(&str, SelectRows)] =
    &[("issue-age", SelectRows::IssueAge), ("attained-age", SelectRows::AttainedAge)];
const YEAR_AXES: &[(&str, YearAxis)] =
    &[("birth", YearAxis::Birth), ("calendar", YearAxis::Calendar)];
const EXPANSIONS: &[(&str, Expansion)] = &[
    ("constant-force", Expansion::ConstantForce),
    ("udd", Expansion::Udd),
    ("geometric", Expansion::Geometric),
];

const TRENDS: &[(&str, bool)] = &[("improvement", true), ("worsening", false)];
const PERIODS: &[(&str, bool)] = &[("year", false), ("month", true)];

/// Where those words stand that say how to read a table, and have no meaning for some kinds.
const READING_WORDS: std::ops::Range<usize> = 7..18;
const WORDS: [(&str, &str); 18 + Dialect::WORDS.len()] = [
    ("range", "Which cells to read, with their headings, as in B4:F110"),
    ("direction", "Which way the ages, durations or maturities run: down or across"),
    ("table", "Which table of the file or sheet, by number or by words of its title"),
    ("where", "Which rows, by the value in a column, as in Year=2018; may be repeated"),
    ("column", "Which column, by heading, by headings joined with /, or by number"),
    ("age_column", "The column of ages, durations or maturities, by heading or number"),
    (
        "values",
        "What the values are: qx, lx, px, mx, decrements, rates, counts, spot, forward, discount or persistency",
    ),
    ("per", "What the rates are per: 1, 100, 1000, 10000, 100000 or 1000000"),
    ("select_rows", "What the rows of a select table are: issue-age or attained-age"),
    ("ultimate_table", "The table that holds the ultimate rates, where --table holds select ones"),
    ("year_axis", "What the years of a table by age and year are: birth or calendar"),
    ("expand", "How to make an abridged table yearly: constant-force, udd or geometric"),
    ("rising_survivors", "What to do where survivors rise with age: refuse or level"),
    ("negative_trend", "What the negative rates of a scale stand for: improvement or worsening"),
    ("rate_period", "What each rate of a curve is for: a year or a month"),
    ("maturity_unit", "What the maturities of a curve count: year or month"),
    ("deaths_column", "The column of observed deaths, by heading or number"),
    ("exposure_column", "The column of exposures, by heading or number"),
    Dialect::WORDS[0],
    Dialect::WORDS[1],
    Dialect::WORDS[2],
    Dialect::WORDS[3],
];

impl Choice {
    /// Every word that [`set`](Self::set) takes, the dialect's included, with a line of help.
    pub const WORDS: &[(&str, &str)] = &WORDS;

    /// Sets one of the [`WORDS`](Self::WORDS). Each `where` adds to those before it.
    pub fn set(&mut self, word: &str, text: &str) -> Result<(), Problem> {
        let name = || match text.trim() {
            "" => Err(Problem::new(format!("{word} needs a name or a number"))),
            name => Ok(Some(name.to_owned())),
        };
        match word {
            "range" => self.range = Some(text.parse()?),
            "direction" => {
                self.is_across = one_of(word, text, &[("down", false), ("across", true)])?
            }
            "table" => self.table = name()?,
            "where" => self.filters.push(filter(text)?),
            "column" => self.column = name()?,
            "age_column" => self.age_column = name()?,
            "values" => self.values = one_of(word, text, VALUES)?,
            "per" => self.per = one_of(word, &text.replace([',', '_', ' '], ""), SCALES)?,
            "select_rows" => self.select_rows = one_of(word, text, SELECT_ROWS)?,
            "ultimate_table" => self.ultimate_table = name()?,
            "year_axis" => self.year_axis = one_of(word, text, YEAR_AXES)?,
            "expand" => self.expand = one_of(word, text, EXPANSIONS)?,
            "rising_survivors" => {
                self.level_survivors = one_of(word, text, &[("refuse", false), ("level", true)])?
            }
            "negative_trend" => self.negative_improves = one_of(word, text, TRENDS)?,
            "rate_period" => self.rates_are_monthly = one_of(word, text, PERIODS)?,
            "maturity_unit" => self.maturities_are_months = one_of(word, text, PERIODS)?,
            "deaths_column" => self.deaths_column = name()?,
            "exposure_column" => self.exposure_column = name()?,
            _ if Dialect::WORDS.iter().any(|&(known, _)| known == word) => {
                self.dialect.set(word, text)?
            }
            _ => {
                let guess = closest(word, Self::WORDS.iter().map(|&(known, _)| known));
                return Err(Problem::new(format!("{word:?} is not a way to choose a table"))
                    .suggesting(guess));
            }
        }
        self.given.insert(word.to_owned());
        Ok(())
    }

    pub(crate) fn is_only_a_dialect(&self) -> bool {
        WORDS[..READING_WORDS.end].iter().all(|(word, _)| !self.given.contains(*word))
    }

    pub(super) fn picks_a_table(&self) -> bool {
        self.table.is_some() || self.column.is_some() || !self.filters.is_empty()
    }

    /// Refuses any word about the reading that is given but not among those that `subject` has a
    /// use for.
    pub(super) fn allow(&self, subject: &str, words: &[&str], values: &[Values]) -> Outcome<()> {
        let others = WORDS[READING_WORDS].iter().map(|&(word, _)| word);
        self.refuse(subject, &others.filter(|word| !words.contains(word)).collect::<Vec<_>>())?;
        let value = VALUES.iter().find(|(_, v)| self.values == Some(*v) && !values.contains(v));
        value.map_or(Ok(()), |(name, _)| no_meaning(&format!("values {name}"), subject))
    }

    /// Refuses any of these words that is given.
    pub(super) fn refuse(&self, subject: &str, words: &[&str]) -> Outcome<()> {
        let word = words.iter().find(|&&word| self.given.contains(word));
        word.map_or(Ok(()), |word| no_meaning(word, subject))
    }

    /// Whether a `where` names the column with this heading and number.
    pub(super) fn filters_on(&self, heading: &str, number: usize) -> bool {
        self.filters.iter().any(|(name, _)| same(name, heading) || name.parse() == Ok(number))
    }
}

fn no_meaning(word: &str, subject: &str) -> Outcome<()> {
    Err(Problem::new(format!("--{} has no meaning for {subject}", word.replace('_', "-"))))
}

fn filter(text: &str) -> Outcome<(String, String)> {
    match text.split_once('=') {
        Some((name, value)) if !name.trim().is_empty() => {
            Ok((name.trim().to_owned(), value.trim().to_owned()))
        }
        _ => Err(Problem::new(format!("expected COLUMN=VALUE, as in Year=2018, found {text:?}"))),
    }
}

fn one_of<T: Copy>(word: &str, text: &str, known: &[(&str, T)]) -> Outcome<Option<T>> {
    let typed = text.trim().to_lowercase().replace(['_', ' '], "-");
    let names = || known.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    match known.iter().find(|&&(name, _)| name == typed || typed.strip_suffix('s') == Some(name)) {
        Some(&(_, value)) => Ok(Some(value)),
        None => Err(Problem::new(format!("{word} may be one of {}, not {text:?}", names()))),
    }
}
