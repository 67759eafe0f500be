//! An error with its place in a file.

use std::fmt;
use std::io;

use crate::wording::flags_as_settings;

/// A result whose error may have a place in a file.
pub(crate) type Outcome<T> = Result<T, Problem>;

/// What went wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    message: String,
    place: Place,
    help: Option<String>,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
enum Cause {
    Input,
    Usage,
    Calculation(viager_core::Error),
    System(io::ErrorKind),
}

/// A place in a file. Each part is there if it is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file, as the user named it.
    pub file: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The line of a text file or the row of a sheet, from 1.
    pub line: Option<u64>,
    /// The column, from 1.
    pub column: Option<usize>,
}

impl Problem {
    /// A problem with no place yet. The message is a sentence with no capital and no full stop.
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self::caused(message.into(), Cause::Input)
    }

    #[cfg(not(feature = "parquet"))]
    #[doc(hidden)]
    pub fn no_parquet() -> Self {
        Self::new("this build has no Parquet").with_help("build with the `parquet` feature")
    }

    fn caused(message: String, cause: Cause) -> Self {
        Self(Box::new(Details { message, place: Place::default(), help: None, cause }))
    }

    /// Names the file. A problem that has one keeps it: the innermost place is the useful one.
    #[doc(hidden)]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.place.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Adds what to do about it, on lines of its own.
    #[doc(hidden)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into()).filter(|help| !help.is_empty());
        self
    }

    /// Puts a name before the message, as in `age: …`.
    #[doc(hidden)]
    pub fn about(mut self, name: &str) -> Self {
        self.0.message = format!("{name}: {}", self.0.message);
        self
    }

    /// Adds a guess at what was meant, if there is one.
    pub(crate) fn suggesting(mut self, guess: Option<&str>) -> Self {
        if let Some(guess) = guess {
            let others = self.0.help.take().map(|help| format!("\n{help}")).unwrap_or_default();
            self.0.help = Some(format!("did you mean {guess}?{others}"));
        }
        self
    }

    /// Makes room for another place, such as that of the cell which named this file.
    #[doc(hidden)]
    pub fn with_place_in_message(mut self) -> Self {
        let place = std::mem::take(&mut self.0.place);
        self.0.cause = Cause::Input;
        self.about(&place.to_string())
    }

    pub(crate) fn without_place(mut self) -> Self {
        self.0.place = Place::default();
        self
    }

    /// The same for a library's caller, who has settings such as `given="sex=F"` and no flags.
    #[doc(hidden)]
    pub fn without_flags(mut self) -> Self {
        self.0.message = flags_as_settings(&self.0.message);
        self.0.help = self.0.help.as_deref().map(flags_as_settings);
        self
    }

    /// Marks it as a fault in how the program was called, and not in the data.
    #[doc(hidden)]
    pub fn of_usage(mut self) -> Self {
        if self.0.cause == Cause::Input {
            self.0.cause = Cause::Usage;
        }
        self
    }

    /// Whether the fault is in how the program was called, and not in the data.
    pub fn is_usage(&self) -> bool {
        use viager_core::ErrorKind::{Meaningless, Missing};
        match self.0.cause {
            _ if self.0.place.file.is_some() => false,
            Cause::Calculation(error) => matches!(error.kind(), Meaningless | Missing),
            _ => self.0.cause == Cause::Usage,
        }
    }

    pub(crate) fn in_sheet(mut self, sheet: &str) -> Self {
        self.0.place.sheet.get_or_insert_with(|| sheet.to_owned());
        self
    }

    #[doc(hidden)]
    pub fn at_line(mut self, line: u64) -> Self {
        self.0.place.line.get_or_insert(line);
        self
    }

    #[doc(hidden)]
    pub fn at_column(mut self, column: usize) -> Self {
        self.0.place.column.get_or_insert(column);
        self
    }

    /// What is wrong, without the place or the help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it is wrong.
    pub fn place(&self) -> &Place {
        &self.0.place
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The calculation's own error, if the input was read but could not be valued.
    pub fn error(&self) -> Option<viager_core::Error> {
        match self.0.cause {
            Cause::Calculation(error) => Some(error),
            _ => None,
        }
    }

    /// The kind of failure, if the operating system reported it.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        match self.0.cause {
            Cause::System(kind) => Some(kind),
            _ => None,
        }
    }
}

impl From<viager_core::Error> for Problem {
    fn from(error: viager_core::Error) -> Self {
        Self::caused(error.to_string(), Cause::Calculation(error))
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::caused(error.to_string(), Cause::System(error.kind()))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.file.clone(),
            self.sheet.as_ref().map(|sheet| format!("sheet {sheet:?}")),
            self.line.map(|line| format!("line {line}")),
            self.column.map(|column| format!("column {column}")),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.place != Place::default() {
            write!(f, "{}: ", self.0.place)?;
        }
        f.write_str(&self.0.message)?;
        self.help().into_iter().flat_map(str::lines).try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl std::error::Error for Problem {}
