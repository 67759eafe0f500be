//! Values that go by name.

/// A value that a word takes by name, such as `arrears` or `continuous`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Name {
    /// How it is written.
    pub text: &'static str,
    /// The number that stands for it in [`Request::set`](crate::Request::set).
    pub value: f64,
    /// What it means, in a line.
    pub meaning: &'static str,
}

impl Name {
    pub(crate) const fn new(text: &'static str, value: f64, meaning: &'static str) -> Self {
        Self { text, value, meaning: meaning.trim_ascii() }
    }
}

/// Declares an enumeration whose values have a fixed number, a spelling and a line of help.
macro_rules! named {
    (
        $(#[$attribute:meta])*
        pub enum $type:ident {
            $(#[doc = $meaning:literal] $(#[$default:ident])? $value:ident = $code:literal $text:literal,)*
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = $meaning] $(#[$default])? $value = $code,)*
        }

        impl $type {
            /// Every value, with its spelling and meaning.
            pub const NAMES: &[$crate::Name] = &[$($crate::Name::new($text, $code as f64, $meaning)),*];

            /// The value with this number. The numbers never change.
            #[inline]
            pub const fn from_code(code: u32) -> Option<Self> {
                match code {
                    $($code => Some(Self::$value),)*
                    _ => None,
                }
            }

            /// How the value is written.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$value => $text,)*
                }
            }
        }
    };
}
pub(crate) use named;
