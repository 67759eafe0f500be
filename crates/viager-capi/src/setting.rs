//! Words and their values.

use core::ffi::c_void;

use viager_core::{Request, Rounding, RoundingMode, Takes, Word};

use crate::VIAGER_ERROR_MEANINGLESS;
use crate::caller::Caller;
use crate::fault::{Refusal, Result, choose, decode, ensure, ensure_fraction};

/// A rounding to the nearest; a half goes away from zero.
pub const VIAGER_ROUNDING_HALF_UP: u32 = 1;
/// A rounding to the nearest; a half goes to the even digit.
pub const VIAGER_ROUNDING_HALF_EVEN: u32 = 2;
/// A rounding towards zero.
pub const VIAGER_ROUNDING_DOWN: u32 = 3;
/// A rounding away from zero.
pub const VIAGER_ROUNDING_UP: u32 = 4;
/// Joined to a rounding by `|`: it keeps so many significant digits, and not decimals.
pub const VIAGER_ROUNDING_SIGNIFICANT: u32 = 256;

/// The caller's own function of an age or a time. Any thread that uses the object may call it. It
/// must return, and not throw or jump out. It returns NaN to make the call fail.
pub type viager_function = Option<unsafe extern "C" fn(context: *mut c_void, argument: f64) -> f64>;

/// Any word of the vocabulary, and its value. Fields that the word does not use are zero:
///
/// - `{.word = VIAGER_WORD_GUARANTEE, .value = 10}`
/// - `{.word = VIAGER_WORD_AMOUNTS, .list = amounts, .count = 3}`
/// - `{.word = VIAGER_WORD_ROUND_PREMIUM, .value = 2, .rounding = VIAGER_ROUNDING_HALF_UP}`
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_setting {
    /// A VIAGER_WORD_.
    pub word: u32,
    /// For a word that rounds: a VIAGER_ROUNDING_.
    pub rounding: u32,
    /// A number, the code of a name, a date as yyyymmdd, or a rounding's decimals.
    pub value: f64,
    /// For a word that takes a list.
    pub list: *const f64,
    /// The length of the list.
    pub count: usize,
}

/// What a setting gives its word.
#[derive(Clone, Copy)]
pub(crate) enum Value {
    Number(f64),
    List(&'static [f64]),
    Rounding(Rounding),
}

impl Value {
    /// Refuses a rate that has probably lost its percent sign.
    #[inline]
    pub(crate) fn checked(self, word: Word, allows_large_rates: bool) -> Result<Self> {
        let check = |&rate: &f64| ensure_fraction(word, rate, allows_large_rates);
        match (word.takes(), self) {
            (Takes::Rate, Self::Number(rate)) => check(&rate)?,
            (Takes::Rates, Self::List(rates)) => rates.iter().try_for_each(check)?,
            _ => {}
        }
        Ok(self)
    }

    pub(crate) fn set(self, request: &mut Request, word: Word) -> Result<()> {
        match self {
            Self::Number(number) => Ok(request.set(word, number)?),
            Self::List(list) => Ok(request.set_list(word, list)?),
            Self::Rounding(_) => Err(misplaced(word).into()),
        }
    }
}

pub(crate) fn misplaced(word: Word) -> Refusal {
    Refusal::of_word(VIAGER_ERROR_MEANINGLESS, word, "has no meaning for this call")
}

/// The words met so far, as one that is given twice would lose a value.
#[derive(Default)]
pub(crate) struct Met([u32; 8]);

impl Met {
    pub(crate) fn once(&mut self, word: Word) -> Result<()> {
        let twice = || Refusal::of_word(VIAGER_ERROR_MEANINGLESS, word, "is given twice");
        let bit = 1 << (word as u32 % 32);
        let bits = self.0.get_mut(word as usize / 32).filter(|bits| **bits & bit == 0);
        *bits.ok_or_else(twice)? |= bit;
        Ok(())
    }
}

/// Hands over the word and value of each of the caller's settings.
pub(crate) fn each_setting(
    caller: Caller,
    (settings, count): (*const viager_setting, usize),
    met: &mut Met,
    each: &mut dyn FnMut(Word, Value) -> Result<()>,
) -> Result<()> {
    caller.array("settings", settings, count)?.iter().try_for_each(|setting| {
        let word = decode("word", setting.word, Word::from_code)?;
        met.once(word)?;
        each(word, setting.read(caller, word)?)
    })
}

impl viager_setting {
    fn read(&self, caller: Caller, word: Word) -> Result<Value> {
        let is_list = matches!(word.takes(), Takes::Numbers | Takes::Rates);
        let is_rounding = word.takes() == Takes::Rounding;
        let refusal = |rule| Refusal::of_word(VIAGER_ERROR_MEANINGLESS, word, rule);
        ensure(is_rounding || self.rounding == 0, refusal("takes no rounding"))?;
        if is_list {
            ensure(self.value == 0.0, refusal("takes a list, and no single value"))?;
            return caller.array("list", self.list, self.count).map(Value::List);
        }
        ensure(self.list.is_null() && self.count == 0, refusal("takes no list"))?;
        if is_rounding {
            return rounding(self.value, self.rounding).map(Value::Rounding);
        }
        Ok(Value::Number(self.value))
    }
}

pub(crate) fn rounding(digits: f64, code: u32) -> Result<Rounding> {
    let modes = [
        (VIAGER_ROUNDING_HALF_UP, RoundingMode::HalfUp),
        (VIAGER_ROUNDING_HALF_EVEN, RoundingMode::HalfEven),
        (VIAGER_ROUNDING_DOWN, RoundingMode::Down),
        (VIAGER_ROUNDING_UP, RoundingMode::Up),
    ];
    let mode = choose("rounding", code & !VIAGER_ROUNDING_SIGNIFICANT, &modes)?;
    let (whole, rule) = (digits as i8, "must keep a whole number of digits, not {seen}");
    ensure(f64::from(whole) == digits, Refusal::out_of_range("rounding", digits, rule))?;
    Ok(match code & VIAGER_ROUNDING_SIGNIFICANT {
        0 => Rounding::decimals(whole, mode),
        _ => Rounding::significant(digits as u8, mode)?,
    })
}
