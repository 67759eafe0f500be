//! Why a call failed, and how that is told to the caller.

use core::ffi::c_char;

use viager_core::{Error, ErrorKind, Word};

use crate::status::*;

pub(crate) type Result<T> = core::result::Result<T, Fault>;

/// The header's VIAGER_UNSET: a number that is not given, or not known.
pub(crate) const UNSET: f64 = f64::MIN;

/// The header's VIAGER_UNSET_WHOLE: the same in a column of integers.
pub(crate) const UNSET_WHOLE: i32 = i32::MIN;

/// NaN counts as given, so that it is refused.
pub(crate) fn given(number: f64) -> Option<f64> {
    (number != UNSET).then_some(number)
}

pub(crate) enum Fault {
    /// The call itself is wrong.
    Call(Refusal),
    /// The calculation has no answer.
    Core(Error),
    #[cfg(feature = "std")]
    Input(viager::Problem),
}

/// A broken rule of the interface. It reads "subject: rule".
#[derive(Clone, Copy)]
pub(crate) struct Refusal {
    code: viager_code,
    subject: &'static str,
    rule: &'static str,
    word: Option<Word>,
    seen: Option<f64>,
    limit: Option<f64>,
}

impl Refusal {
    pub(crate) const fn new(code: viager_code, subject: &'static str, rule: &'static str) -> Self {
        Self { code, subject, rule, word: None, seen: None, limit: None }
    }

    pub(crate) const fn meaningless(subject: &'static str, rule: &'static str) -> Self {
        Self::new(VIAGER_ERROR_MEANINGLESS, subject, rule)
    }

    pub(crate) const fn out_of_range(subject: &'static str, seen: f64, rule: &'static str) -> Self {
        Self { seen: Some(seen), ..Self::new(VIAGER_ERROR_OUT_OF_RANGE, subject, rule) }
    }

    pub(crate) const fn of_word(code: viager_code, word: Word, rule: &'static str) -> Self {
        Self { word: Some(word), ..Self::new(code, word.name(), rule) }
    }

    pub(crate) const fn having_seen(self, seen: f64) -> Self {
        Self { seen: Some(seen), ..self }
    }

    pub(crate) const fn comparing(self, seen: usize, limit: usize) -> Self {
        Self { seen: Some(seen as f64), limit: Some(limit as f64), ..self }
    }
}

#[inline(always)]
pub(crate) fn ensure(holds: bool, otherwise: Refusal) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

pub(crate) fn ensure_room(subject: &'static str, length: usize, needed: usize) -> Result<()> {
    let rule = "needs room for {limit}, not {seen}";
    let short = Refusal::new(VIAGER_ERROR_STORAGE, subject, rule).comparing(length, needed);
    ensure(length >= needed, short)
}

pub(crate) fn ensure_at_most(subject: &'static str, count: usize, most: usize) -> Result<()> {
    let rule = "must be at most {limit}, not {seen}";
    let many = Refusal::new(VIAGER_ERROR_OUT_OF_RANGE, subject, rule).comparing(count, most);
    ensure(count <= most, many)
}

pub(crate) fn ensure_unused(reserved: u32) -> Result<()> {
    ensure(
        reserved == 0,
        Refusal::out_of_range("reserved", reserved.into(), "must be 0, not {seen}"),
    )
}

/// A number does not tell whether it was meant as a percentage. From 1 up, it surely was.
pub(crate) fn ensure_fraction(word: Word, rate: f64, allows_large_rates: bool) -> Result<()> {
    let rule = "{seen} is 100% or more, and 3% is 0.03; if it is meant, set large_rates or give it as text";
    let large = Refusal::of_word(VIAGER_ERROR_OUT_OF_RANGE, word, rule).having_seen(rate);
    ensure(allows_large_rates || !(1.0..f64::INFINITY).contains(&rate), large)
}

/// A field that is 0 or 1.
pub(crate) fn switch(subject: &'static str, field: u32) -> Result<bool> {
    choose(subject, field, &[(0, false), (1, true)])
}

/// An integer in the narrower type that the core takes.
#[inline]
pub(crate) fn narrow<T: TryFrom<u32>>(subject: &'static str, number: u32) -> Result<T> {
    let large = || Refusal::out_of_range(subject, number.into(), "{seen} is too large").into();
    T::try_from(number).map_err(|_| large())
}

/// The value of an enumeration, which C passes as any integer.
#[inline]
pub(crate) fn decode<T>(
    subject: &'static str,
    code: u32,
    from_code: impl FnOnce(u32) -> Option<T>,
) -> Result<T> {
    let rule = "{seen} is not the code of any of its values";
    from_code(code).ok_or_else(|| Refusal::out_of_range(subject, code.into(), rule).into())
}

/// The same, for an enumeration that has codes only in C.
pub(crate) fn choose<T: Copy>(subject: &'static str, code: u32, choices: &[(u32, T)]) -> Result<T> {
    decode(subject, code, |code| {
        choices.iter().find(|choice| choice.0 == code).map(|choice| choice.1)
    })
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        Self::Call(refusal)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

#[cfg(feature = "std")]
impl From<viager::Problem> for Fault {
    fn from(problem: viager::Problem) -> Self {
        Self::Input(problem.without_flags())
    }
}

fn code_of(error: &Error) -> viager_code {
    match error.kind() {
        ErrorKind::OutOfRange => VIAGER_ERROR_OUT_OF_RANGE,
        ErrorKind::Meaningless => VIAGER_ERROR_MEANINGLESS,
        ErrorKind::Missing => VIAGER_ERROR_MISSING,
        ErrorKind::NoData => VIAGER_ERROR_NO_DATA,
        ErrorKind::Divergent => VIAGER_ERROR_DIVERGENT,
        ErrorKind::Storage => VIAGER_ERROR_STORAGE,
        ErrorKind::Unsupported => VIAGER_ERROR_UNSUPPORTED,
        ErrorKind::NoSolution => VIAGER_ERROR_NO_SOLUTION,
        ErrorKind::NotInForce => VIAGER_ERROR_NOT_IN_FORCE,
        _ => VIAGER_ERROR_INTERNAL,
    }
}

impl Fault {
    fn facts(&self) -> Refusal {
        let of = |error: &Error| Refusal {
            word: error.word(),
            seen: error.seen(),
            limit: error.limit(),
            ..Refusal::new(code_of(error), "", error.rule())
        };
        match self {
            Self::Call(refusal) => *refusal,
            Self::Core(error) => of(error),
            #[cfg(feature = "std")]
            Self::Input(problem) => {
                problem.error().as_ref().map_or(Refusal::new(VIAGER_ERROR_INPUT, "", ""), of)
            }
        }
    }

    pub(crate) fn code(&self) -> viager_code {
        self.facts().code
    }

    /// Gives the status code, and the details to a caller who wants them. `row` is that of a batch.
    #[cold]
    #[inline(never)]
    pub(crate) fn report(
        self,
        row: Option<usize>,
        error: Option<&mut viager_error>,
    ) -> viager_code {
        let facts = self.facts();
        let code = if row.is_some() { VIAGER_ERROR_ROWS } else { facts.code };
        if let Some(error) = error {
            (error.code, error.word) = (code, facts.word.map_or(0, |word| word as u32));
            (error.seen, error.limit) = (facts.seen.unwrap_or(UNSET), facts.limit.unwrap_or(UNSET));
            error.row = row.unwrap_or(0) as u64;
            #[cfg(feature = "std")]
            {
                let place = row.map(|row| std::format!("row {row}: ")).unwrap_or_default();
                write_text(&mut error.text, &[&place, &self.message()]);
            }
            #[cfg(not(feature = "std"))]
            write_text(
                &mut error.text,
                &[facts.subject, if facts.subject.is_empty() { "" } else { ": " }, facts.rule],
            );
        }
        code
    }

    #[cfg(feature = "std")]
    fn message(&self) -> std::string::String {
        use std::format;
        match self {
            Self::Call(Refusal { subject, rule, seen, limit, .. }) => {
                let [seen, limit] =
                    [seen, limit].map(|number| format!("{}", number.unwrap_or(0.0)));
                format!("{subject}: {}", rule.replace("{seen}", &seen).replace("{limit}", &limit))
            }
            Self::Core(error) => format!("{error}"),
            Self::Input(problem) => format!("{problem}"),
        }
    }
}

/// Writes as many whole characters as fit before a closing NUL.
pub(crate) fn write_text(text: &mut [c_char], pieces: &[&str]) {
    let mut room = text.len().saturating_sub(1);
    let mut slots = text.iter_mut();
    for piece in pieces {
        let length = piece.floor_char_boundary(room);
        piece.bytes().take(length).zip(&mut slots).for_each(|(byte, slot)| *slot = byte as c_char);
        room = if length == piece.len() { room - length } else { 0 };
    }
    if let Some(end) = slots.next() {
        *end = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::write_text;

    #[test]
    fn a_long_text_is_cut_between_characters() {
        let mut text = [1; 5];
        write_text(&mut text, &["ab", "c€", "d"]);
        assert_eq!(text, [97, 98, 99, 0, 1]);
    }
}
