//! Titles and notes that give a scale, such as `Amounts in thousands of EUR`.

use crate::batch::input::Header;
use crate::batch::input::phrases::{is_among, is_number};
use crate::problem::{Outcome, Problem};
use crate::wording::shell_word;
use crate::words::Measure;

/// Each unit of `--map`, what it applies to, and what a title calls it.
const SCALES: [(&str, Measure, &str); 4] = [
    (
        "thousands",
        Measure::Money,
        "thousand thousands 000 000s k keur kusd kgbp kchf teur tchf tsd tausend millier milliers \
        mille duizend duizenden duizendtallen",
    ),
    (
        "millions",
        Measure::Money,
        "million millions m mn mio mln meur musd miljoen miljoenen millionen",
    ),
    ("cents", Measure::Money, "cent cents centimes centen eurocent eurocents pence"),
    ("months", Measure::Time, "months mois maanden monaten"),
];
const CURRENCIES: [char; 3] = ['€', '$', '£'];

/// Refuses a text that gives a scale, unless the user has given the unit of its columns.
pub(super) struct ScaleCheck {
    /// For money and for time: the `--map` of each column that still needs a unit.
    unscaled: [Vec<String>; 2],
}

impl ScaleCheck {
    pub(super) fn new(header: &Header) -> Self {
        let columns = |measure| {
            header.words.iter().filter(move |column| Measure::of(column.key.word) == measure)
        };
        let maps = |measure| {
            let bare = columns(measure).filter(|column| column.unit.is_none());
            bare.map(|column| format!("{}={}", column.key, header.names[column.index])).collect()
        };
        // A title that says months seldom means ages as well.
        let has_months = columns(Measure::Time).any(|column| column.unit.is_some());
        Self {
            unscaled: [maps(Measure::Money), if has_months { vec![] } else { maps(Measure::Time) }],
        }
    }

    pub(super) fn check(&self, text: &str) -> Outcome<()> {
        let unscaled = |measure| &self.unscaled[usize::from(measure == Measure::Time)];
        let found = scales(text).into_iter().find(|&(_, measure)| !unscaled(measure).is_empty());
        let Some((unit, measure)) = found else { return Ok(()) };
        let flags = |unit: &str| {
            let flag = |map| format!("--map {}", shell_word(&format!("{map}:{unit}")));
            let separator = if measure == Measure::Time { " or " } else { " " };
            unscaled(measure).iter().map(flag).collect::<Vec<_>>().join(separator)
        };
        Err(Problem::new(format!("{text:?} says that figures are in {unit}")).with_help(format!(
            "if they are, say {}\nif they are not, say {}",
            flags(unit),
            flags("ones")
        )))
    }
}

fn scales(text: &str) -> Vec<(&'static str, Measure)> {
    let text = text.to_lowercase().replace('×', " x ");
    let words: Vec<&str> = text
        .split(|mark: char| mark.is_whitespace() || "()[]:;".contains(mark))
        .map(|word| word.trim_matches(['.', ',']))
        .filter(|word| !word.is_empty())
        .collect();
    let scale = |(place, word): (usize, &&str)| {
        let before = place.checked_sub(1).map_or("", |place| words[place]);
        let is_introduced = is_among("in en x * eur usd gbp chf € $ £", before);
        let bare = word.trim_matches(|mark| CURRENCIES.contains(&mark) || "'’".contains(mark));
        let bare = ["eur", "usd", "gbp", "chf"]
            .iter()
            .find_map(|code| bare.strip_prefix(code)?.strip_prefix(['\'', '’']))
            .unwrap_or(bare);
        let factor = bare.strip_prefix('x').or(is_introduced.then_some(bare));
        let name =
            match factor.map(|factor| factor.trim_end_matches('s').replace([',', '.', '\''], "")) {
                // `EUR 1,000` is a sum, and `in EUR 1,000` a scale.
                Some(_)
                    if !word.starts_with('x')
                        && !words[..place]
                            .iter()
                            .rev()
                            .take(2)
                            .any(|word| is_among("in en x *", word)) =>
                {
                    bare
                }
                Some(factor) if factor == "1000" => "thousands",
                Some(factor) if factor == "1000000" => "millions",
                _ => bare,
            };
        let &(unit, measure, _) = SCALES.iter().find(|(.., names)| is_among(names, name))?;
        let is_scale = match (measure, name) {
            (Measure::Time, _) => is_among("in en", before),
            (_, "k" | "m" | "mn") => is_introduced || word.contains(CURRENCIES),
            // `over 1 million` and `3 per cent` are figures.
            (_, "000") if before == "1" => {
                words[..place - 1].last().is_some_and(|word| is_among("in en x", word))
            }
            _ => !is_number(before) && !is_among("per pour", before),
        };
        is_scale.then_some((unit, measure))
    };
    words.iter().enumerate().filter_map(scale).collect()
}

#[cfg(test)]
mod tests {
    use super::scales;

    #[test]
    fn a_scale_is_told_from_a_figure() {
        let unit = |text| scales(text).first().map(|&(unit, _)| unit);
        for text in [
            "Amounts in thousands of EUR",
            "Sums assured (€000)",
            "EUR '000",
            "USD'000",
            "£000s",
            "Beträge in TEUR",
            "in Tsd. Euro",
            "montants en k€",
            "en milliers d'euros",
            "bedragen x 1.000",
            "bedragen x € 1.000",
            "(x1000)",
            "x 1 000",
            "in EUR 1,000",
            "in 1000s",
        ] {
            assert_eq!(unit(text), Some("thousands"), "{text}");
        }
        for text in ["in Mio. EUR", "€m", "(USD millions)"] {
            assert_eq!(unit(text), Some("millions"), "{text}");
        }
        assert_eq!(unit("Durations in months"), Some("months"));
        for text in [
            "Policies over 1 million",
            "Sums above EUR 1,000",
            "above 100 000",
            "at 3 per cent",
            "Prepared by M. Dupont",
            "Last 12 months",
            "Tariff K",
        ] {
            assert_eq!(unit(text), None, "{text}");
        }
    }
}
