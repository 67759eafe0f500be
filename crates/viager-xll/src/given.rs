//! From a call's arguments to words of the vocabulary, and their texts.

use std::borrow::Cow;

use viager::internal::canonical;
use viager::{Problem, Settings, Takes, Word};

use crate::fault::Outcome;
use crate::{Argument, Value};

/// A cell does not tell whether it was typed with a percent sign. From here up, it surely was not.
const LEAST_REFUSED_RATE: f64 = 1.0;

/// A word, or another name that the command line knows, and its value.
pub(crate) struct Given<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) word: Option<Word>,
    pub(crate) value: Cow<'a, Value>,
    /// Its number, if that is given to a question only when it is asked.
    pub(crate) later: Option<f64>,
}

/// All that a function's arguments say.
pub(crate) fn read<'a>(
    arguments: impl Iterator<Item = (&'a Argument, &'a Value)>,
) -> Outcome<Vec<Given<'a>>> {
    let mut all = Vec::new();
    for (argument, value) in arguments {
        let (name, word, later) = (argument.name, argument.word, argument.later(value));
        match value {
            value if value.is_empty() && *value != Value::Missing && is_money(word) => {
                push(&mut all, Given::blank(name.into(), word))?
            }
            value if value.is_empty() && argument.is_optional => {}
            value if value.is_empty() => {
                return Err(Problem::new(format!("{name}: is needed, but is {value}")));
            }
            Value::ZeroOrBlank => push(&mut all, zero(argument)?)?,
            value if argument.holds_words() => add_words(&mut all, name, value)?,
            value => push(
                &mut all,
                Given { name: name.into(), word, value: Cow::Borrowed(value), later },
            )?,
        }
    }
    Ok(all)
}

/// An empty cell stands for the default, so Calc's 0 is refused where the default is something else.
fn zero(&Argument { name, word, is_optional, .. }: &Argument) -> Outcome<Given<'static>> {
    if is_optional && !matches!(word, Some(Word::Deferral | Word::Guarantee)) {
        return Err(Problem::new(format!("{name}: is 0 or blank, and Calc does not tell which"))
            .with_help("give the cell as a range, like B2:B2, or write \"0\""));
    }
    if word.is_none() {
        return Err(Problem::new(format!("{name}: is 0 or blank")));
    }
    Ok(Given { name: name.into(), word, value: Cow::Owned(0.0.into()), later: None })
}

fn add_words<'a>(all: &mut Vec<Given<'a>>, argument: &str, words: &'a Value) -> Outcome<()> {
    let refusal = |fault: String| {
        Problem::new(format!("{argument}: {fault}")).with_help(
            "give a range of two columns, words and then values, or text like \"term=10; timing=arrears\"",
        )
    };
    match words {
        Value::Text(text) => {
            text.split(';').filter(|pair| !pair.trim().is_empty()).try_for_each(|pair| {
                let (name, text) = pair
                    .split_once('=')
                    .ok_or_else(|| refusal(format!("{:?} has no =", pair.trim())))?;
                add(all, name, Cow::Owned(text.into()))
            })
        }
        Value::Array(array) => (1..).zip(array.rows()).try_for_each(|(row, cells)| match cells {
            [name, value] if name.is_empty() && value.is_empty() => Ok(()),
            [Value::Text(name), value] => add(all, name, Cow::Borrowed(value)),
            [name, _] => Err(refusal(format!("the word of row {row} is {name}"))),
            _ => Err(refusal(format!("the range's width is {}", cells.len()))),
        }),
        other => Err(refusal(format!("is {other}"))),
    }
}

fn add<'a>(all: &mut Vec<Given<'a>>, name: &str, value: Cow<'a, Value>) -> Outcome<()> {
    let name = canonical(name);
    if let ("valuation", Value::Text(pair)) = (name.as_str(), &*value)
        && let Some((word, text)) = pair.split_once('=')
    {
        return add(all, &format!("valuation_{}", word.trim()), Cow::Owned(text.into()));
    }
    let word = Word::from_name(&name).or_else(|| Word::from_name(name.strip_prefix("valuation_")?));
    match value.is_empty() {
        true if is_money(word) => push(all, Given::blank(name.into(), word)),
        true => Ok(()),
        false => push(all, Given { name: name.into(), word, value, later: None }),
    }
}

/// An empty cell for one of these is passed on, so that it is not valued as the default.
fn is_money(word: Option<Word>) -> bool {
    matches!(word, Some(Word::Amount | Word::ChargedPremium))
}

fn push<'a>(all: &mut Vec<Given<'a>>, given: Given<'a>) -> Outcome<()> {
    fn subject<'g>(given: &'g Given) -> Option<Cow<'g, str>> {
        Settings::subject_of(
            &given.name,
            if let Value::Text(text) = &*given.value { text } else { "" },
        )
    }
    if let Some(name) = subject(&given)
        && all.iter().any(|met| met.name == given.name && subject(met).as_ref() == Some(&name))
    {
        return Err(Problem::new(format!("{name}: is given twice")));
    }
    all.push(given);
    Ok(())
}

impl<'a> Given<'a> {
    fn blank(name: Cow<'a, str>, word: Option<Word>) -> Self {
        Self { name, word, value: Cow::Owned("".into()), later: None }
    }

    /// Whether it names something to load, or says how to read that.
    pub(crate) fn is_loaded(&self) -> bool {
        let is_flat_rate =
            matches!((self.word, &*self.value), (Some(Word::Interest), Value::Number(_)));
        !is_flat_rate && self.word.is_none_or(|word| word.takes() == Takes::Source)
    }

    pub(crate) fn takes_a_table(word: Option<Word>) -> bool {
        matches!(word, Some(Word::Mortality | Word::Mortality2))
    }

    /// Its value as the command line would take it. A table in a range goes by a name.
    pub(crate) fn text(&self) -> Outcome<String> {
        let name = &self.name;
        let is_rate = self.word.is_some_and(|word| {
            matches!(word, Word::Interest | Word::Lapses)
                || matches!(word.takes(), Takes::Rate | Takes::Rates)
        });
        match &*self.value {
            Value::Text(text) => Ok(text.clone()),
            Value::Array(_) if Self::takes_a_table(self.word) => Ok(format!("the range of {name}")),
            Value::Number(_) | Value::Boolean(_) if Self::takes_a_table(self.word) => {
                Err(Problem::new(format!("{name}: is {}, and must be text or a range", self.value)))
            }
            Value::Number(rate) if is_rate && rate.is_finite() => percentage(name, *rate),
            Value::Number(number) if number.is_finite() => Ok(number.to_string()),
            Value::Boolean(truth) => Ok(truth.to_string()),
            other => Err(Problem::new(format!("{name}: is {other}"))),
        }
    }
}

/// Text that reads back as this very rate, and that is not refused for lack of a percent sign.
fn percentage(name: &str, rate: f64) -> Outcome<String> {
    if rate >= LEAST_REFUSED_RATE {
        return Err(Problem::new(format!(
            "{name}: {rate} has no percent sign, and would mean {rate} × 100%"
        ))
        .with_help(format!("write {rate}%; a rate of 100% or more must be text, like \"150%\"")));
    }
    Ok(format!("{rate}e2%"))
}
