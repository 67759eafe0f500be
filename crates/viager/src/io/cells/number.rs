//! Numbers as people write them.

use std::io::Write;
use std::str::FromStr;

use crate::problem::{Outcome, Problem};

/// The most characters in a number, far more than can matter to an `f64`.
const LONGEST: usize = 400;

/// What may stand between thousands under either decimal mark.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a spreadsheet leaves before or after a sum of money that it saves as text.
const CURRENCIES: [char; 3] = ['€', '$', '£'];

/// The decimal mark. The other of the two may stand between thousands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    #[default]
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(crate) fn mark(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    /// `point` or `comma`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

impl FromStr for Decimal {
    type Err = Problem;

    fn from_str(text: &str) -> Outcome<Self> {
        match text.to_ascii_lowercase().as_str() {
            "point" | "dot" | "period" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Problem::new(format!("{text:?} is not a decimal mark: use point or comma"))),
        }
    }
}

/// The finite number that `text` spells, correctly rounded.
///
/// It may have padding, a sign, a currency, and either thousands marks or an exponent and `%` or `‰`.
///
/// ```
/// use viager::io::cells::{Decimal, number};
///
/// assert_eq!(number("1 234,5", Decimal::Comma), Some(1234.5));
/// assert_eq!(number("3%", Decimal::Point), Some(0.03));
/// assert_eq!(number("12,34", Decimal::Point), None);
/// ```
#[inline]
pub fn number(text: &str, decimal: Decimal) -> Option<f64> {
    match short_number(text, decimal.mark()) {
        Some((value, _)) => Some(value),
        None => any_number(text, decimal),
    }
}

/// A short run of digits with at most one `mark`, and how many digits follow the mark.
///
/// The digits and the power of ten are both exact, so their quotient is correctly rounded.
#[inline(always)]
pub(crate) fn short_number(text: &str, mark: u8) -> Option<(f64, usize)> {
    const POWERS: [f64; 15] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let bytes = text.as_bytes();
    if bytes.is_empty() || bytes.len() > POWERS.len() {
        return None;
    }
    let push = |digits: i64, byte: u8| digits * 10 + i64::from(byte - b'0');
    let mut digits = 0;
    for (at, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii_digit() {
            digits = push(digits, byte);
        } else if byte == mark && bytes.len() > 1 {
            let fraction = &bytes[at + 1..];
            let step = |digits, &byte: &u8| byte.is_ascii_digit().then(|| push(digits, byte));
            let digits = fraction.iter().try_fold(digits, step)?;
            return Some((digits as f64 / POWERS[fraction.len()], fraction.len()));
        } else {
            return None;
        }
    }
    Some((digits as f64, 0))
}

/// Respells the number as Rust would, so that it is rounded once, and parses that.
fn any_number(text: &str, decimal: Decimal) -> Option<f64> {
    // Rust also takes `inf`, and makes 0 of an exponent that is too long.
    if text.len() <= LONGEST
        && decimal == Decimal::Point
        && let Some(value) = text.parse().ok().filter(|value: &f64| value.is_normal())
    {
        return Some(value);
    }
    let text = trim(text);
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let bare = text.strip_prefix(CURRENCIES).or_else(|| text.strip_suffix(CURRENCIES));
    let (mantissa, exponent) = split_scale(bare.map_or(text, trim))?;
    let (whole, fraction) =
        mantissa.split_once(char::from(decimal.mark())).unwrap_or((mantissa, ""));
    let is_whole = all_digits(whole) || (exponent.is_none() && is_grouped(whole, decimal));
    if !is_whole || !all_digits(fraction) || mantissa.len() > LONGEST {
        return None;
    }
    let mut buffer = [0; LONGEST + 32];
    let digits = whole.bytes().filter(u8::is_ascii_digit).chain([b'.']).chain(fraction.bytes());
    let length = buffer.iter_mut().zip(digits).map(|(slot, byte)| *slot = byte).count();
    let mut rest = &mut buffer[length..];
    if let Some(exponent) = exponent {
        write!(rest, "e{exponent}").ok()?;
    }
    let length = LONGEST + 32 - rest.len();
    let value: f64 = str::from_utf8(&buffer[..length]).ok()?.parse().ok()?;
    value.is_finite().then_some(sign * value)
}

/// The digits, and the power of ten that an exponent and a `%` or `‰` make together.
fn split_scale(text: &str) -> Option<(&str, Option<i64>)> {
    let unit = |sign, power| Some((trim(text.strip_suffix(sign)?), Some(power)));
    let (text, power) = unit('%', -2).or_else(|| unit('‰', -3)).unwrap_or((text, None));
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else {
        return Some((text, power));
    };
    let exponent = match exponent.strip_prefix('−') {
        Some(size) => -i64::from(size.parse::<u32>().ok()?),
        None => i64::from(exponent.parse::<i32>().ok()?),
    };
    Some((mantissa, Some(exponent + power.unwrap_or(0))))
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `whole` is digits in threes, with one kind of mark between them.
fn is_grouped(whole: &str, decimal: Decimal) -> bool {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else { return false };
    let mut groups = whole.split(mark);
    (GROUP_MARKS.contains(&mark) || mark == char::from(decimal.other().mark()))
        && groups
            .next()
            .is_some_and(|first| matches!(first.len(), 1..=3) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && all_digits(group))
}

/// Text without its padding: white space, and the invisible marks that exports leave.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    let is_solid = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if is_solid(text.as_bytes().first()) && is_solid(text.as_bytes().last()) {
        text
    } else {
        trim_padded(text)
    }
}

#[inline(never)]
fn trim_padded(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || "\0\u{1a}\u{200b}\u{feff}".contains(c))
}
