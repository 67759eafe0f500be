//! Columns and what goes in them.

/// A column of results.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputColumn {
    pub(super) name: String,
    pub(super) is_text: bool,
    pub(super) places: Option<u8>,
}

impl OutputColumn {
    /// A column of text. A number in it is written as text.
    pub fn text(name: impl Into<String>) -> Self {
        Self { name: name.into(), is_text: true, places: None }
    }

    /// A column of numbers. Text in it is an error.
    pub fn number(name: impl Into<String>) -> Self {
        Self { is_text: false, ..Self::text(name) }
    }

    /// Shows so many decimal places in a table for a terminal. Other formats keep every digit.
    pub fn shown_to(self, places: u8) -> Self {
        Self { places: Some(places), ..self }
    }
}

/// What a cell of the results holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// Nothing: an empty cell, or null.
    Absent,
    /// Text, which stays text in every format.
    Text(&'a str),
    /// A finite number.
    Number(f64),
}

impl<'a> From<&'a str> for Value<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Value<'_> {
    #[inline]
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}
