//! A rounding, such as `2`, `2 half-even` or `6 significant down`.

use super::{Notation, canonical};
use crate::problem::{Outcome, Problem};
use crate::{Rounding, RoundingMode, Word};

impl Notation {
    /// `none` turns off a rounding that another place gave.
    pub(crate) fn rounding(word: Word, text: &str) -> Outcome<Option<Rounding>> {
        let refusal = || {
            Problem::new(format!("{}: {text:?} is not a rounding", word.name())).with_help(
                "write the decimals and, unless it is half-up, a mode: 2, \"2 half-even\", \"0 down\", \"2 up\"\nor significant digits: \"6 significant\"",
            )
        };
        if canonical(text) == "none" {
            return Ok(None);
        }
        let (places, rest) = text.split_once([' ', ',', ':']).unwrap_or((text, ""));
        let (places, rest): (i8, _) =
            (places.parse().map_err(|_| refusal())?, canonical(&rest.replace([',', ':'], " ")));
        let words: Vec<_> = rest
            .split('_')
            .filter(|word| !matches!(*word, "" | "decimals" | "digits" | "significant"))
            .collect();
        let mode = match words[..] {
            [] | ["half", "up"] => RoundingMode::HalfUp,
            ["half", "even"] => RoundingMode::HalfEven,
            ["down"] => RoundingMode::Down,
            ["up"] => RoundingMode::Up,
            _ => return Err(refusal()),
        };
        if !rest.contains("significant") && !rest.contains("digits") {
            return Ok(Some(Rounding::decimals(places, mode)));
        }
        let rounding = Rounding::significant(places.try_into().map_err(|_| refusal())?, mode);
        rounding.map(Some).map_err(|error| Problem::from(error).about(word.name()))
    }
}
