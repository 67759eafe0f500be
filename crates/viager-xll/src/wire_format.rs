//! Values as a run of numbers, which is all that VBA and Python can be trusted to pass unchanged.
//!
//! A value is its [`Kind`], and then:
//!
//! | Kind | Followed by |
//! |---|---|
//! | missing, blank, zero or blank | nothing |
//! | number, boolean, error | the number; 0 or 1; the [`ErrorCode`] |
//! | text | its length, and each UTF-16 unit |
//! | array | its rows, its columns, and each cell, row after row |
//!
//! A call is the function's name and then its arguments. Its answer is one value.

use crate::{Array, ErrorCode, Function, Value};

/// The first number of a value.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "these are the kinds of `Value`")]
pub enum Kind {
    Missing,
    Blank,
    Number,
    Text,
    Boolean,
    Error,
    Array,
    ZeroOrBlank,
}

impl Kind {
    /// Every kind, in the order of their numbers.
    pub const ALL: [Self; 8] = [
        Self::Missing,
        Self::Blank,
        Self::Number,
        Self::Text,
        Self::Boolean,
        Self::Error,
        Self::Array,
        Self::ZeroOrBlank,
    ];
}

/// The answer to a call. One that cannot be read gives `#VALUE!`.
pub fn answer(mut call: &[f64]) -> Vec<f64> {
    let values = std::iter::from_fn(|| (!call.is_empty()).then(|| read(&mut call, true)));
    let result = values.collect::<Option<Vec<_>>>().and_then(|values| match &values[..] {
        [Value::Text(name), arguments @ ..] => Some(Function::named(name)?.call(arguments)),
        _ => None,
    });
    let mut encoded = Vec::new();
    write(&mut encoded, &result.unwrap_or(Value::Error(ErrorCode::VALUE)));
    encoded
}

fn write(encoded: &mut Vec<f64>, value: &Value) {
    let mut push = |kind: Kind, numbers: &[f64]| {
        encoded.push(f64::from(kind as u8));
        encoded.extend(numbers);
    };
    match value {
        Value::Missing => push(Kind::Missing, &[]),
        Value::Blank => push(Kind::Blank, &[]),
        Value::ZeroOrBlank => push(Kind::ZeroOrBlank, &[]),
        Value::Number(number) => push(Kind::Number, &[*number]),
        Value::Boolean(truth) => push(Kind::Boolean, &[f64::from(*truth)]),
        Value::Error(ErrorCode(code)) => push(Kind::Error, &[f64::from(*code)]),
        Value::Text(text) => {
            push(Kind::Text, &[text.encode_utf16().count() as f64]);
            encoded.extend(text.encode_utf16().map(f64::from));
        }
        Value::Array(array) => {
            let (rows, columns) = array.shape();
            push(Kind::Array, &[rows as f64, columns as f64]);
            array.cells().iter().for_each(|cell| write(encoded, cell));
        }
    }
}

fn read(encoded: &mut &[f64], may_be_array: bool) -> Option<Value> {
    Some(match Kind::ALL.get(whole(encoded)?)? {
        Kind::Missing => Value::Missing,
        Kind::Blank => Value::Blank,
        Kind::ZeroOrBlank => Value::ZeroOrBlank,
        Kind::Number => Value::Number(*encoded.split_off_first()?),
        Kind::Boolean => Value::Boolean(whole(encoded)? != 0),
        Kind::Error => Value::Error(ErrorCode(*encoded.split_off_first()? as i32)),
        Kind::Text => {
            let units = (0..whole(encoded)?).map(|_| u16::try_from(whole(encoded)?).ok());
            Value::from_utf16(&units.collect::<Option<Vec<_>>>()?)
        }
        Kind::Array => {
            let (rows, columns) = (whole(encoded)?, whole(encoded)?);
            let count = rows
                .checked_mul(columns)
                .filter(|&count| may_be_array && count <= Array::MOST_CELLS)?;
            Value::array(columns, (0..count).map(|_| read(encoded, false)).collect::<Option<_>>()?)
        }
    })
}

fn whole(encoded: &mut &[f64]) -> Option<usize> {
    let number = *encoded.split_off_first()?;
    Some(number as usize).filter(|&whole| whole as f64 == number)
}
