//! Readers of mortality tables, improvement scales, curves and other tables of assumptions.
//!
//! Every format yields a list of found tables. One set of rules then chooses among them, tells
//! what the values are, checks them and converts them. What a file leaves open is asked, as a
//! [`Problem`] whose help lists the choices.
//!
//! ```no_run
//! use viager::tables::{Choice, read_mortality};
//!
//! let mut choice = Choice::default();
//! choice.set("where", "Year=2018")?;
//! let reading = read_mortality("life-tables.txt", &choice)?;
//! reading.notes.iter().for_each(|note| eprintln!("{}: {note}", reading.name));
//! # Ok::<(), viager::Problem>(())
//! ```

// From bytes to found tables.
mod block;
mod declared;
mod found;
mod grid;
mod heading;
mod join;
mod key;
mod key_column;
mod layout;
mod offer;
mod per;
mod range;
mod role;
mod source;
mod tidy;
mod words;
mod xtbml;

// From found tables to one.
mod causes;
mod choice;
mod choose;
mod question;
mod trial;

// From one table to its numbers.
mod agreement;
mod assumptions;
mod curve;
mod data;
mod decrements;
mod impostors;
pub(crate) mod inspect;
mod mortality;
mod records;
mod scale;
mod select;
mod shape;
mod summary;
mod two_way;
mod ultimate;
mod values;

use std::path::Path;

pub use causes::is_death;
pub use choice::Choice;
#[doc(hidden)]
pub use data::{
    AgeShift, Causes, CurvePoints, Experience, ExposureKind, ImprovementRates, OpenAge,
};
pub use data::{MortalityRates, Reading};
pub(crate) use question::words_of;
#[doc(hidden)]
pub use {causes::form_name, inspect::inspect, summary::Inspection};

use crate::io::cells::read_file;
use crate::problem::{Outcome, Problem};
use choose::Chosen;
use offer::Purpose;
use source::TableFile;
use trial::Trial;

/// Reads a mortality table: ultimate, select, by year of birth or calendar year, or by cause.
pub fn read_mortality(
    path: impl AsRef<Path>,
    choice: &Choice,
) -> Result<Reading<MortalityRates>, Problem> {
    MORTALITY.read(path.as_ref(), choice)
}

/// Succeeds if any table of the file has deaths and exposures, whether or not they can be read.
pub(crate) fn find_experience(path: &Path, choice: &Choice) -> Outcome<Reading<()>> {
    let purpose = &EXPERIENCE.purpose;
    choose::offers(&TableFile::open(&read_file(path)?, choice, purpose)?.tables, choice, purpose)?;
    Ok(Reading { data: (), name: String::new(), notes: Vec::new(), open_age: None })
}

/// What to look for in a file, and how to turn it into numbers, with notes.
#[doc(hidden)]
pub struct Reader<T> {
    purpose: Purpose,
    convert: Convert<T>,
    open_age: fn(&Chosen, &T) -> Option<OpenAge>,
}

type Convert<T> = fn(&Chosen, &Choice, &mut Vec<String>) -> Outcome<T>;

const fn reader<T>(purpose: Purpose, convert: Convert<T>) -> Reader<T> {
    Reader { purpose, convert, open_age: |_, _| None }
}

/// Mortality of any kind.
#[doc(hidden)]
pub const MORTALITY: Reader<MortalityRates> = Reader {
    purpose: mortality::PURPOSE,
    convert: |chosen, choice, notes| Ok(mortality::read(chosen, choice, notes)?.0),
    open_age: mortality::open_age,
};
/// An improvement scale by age or by age and calendar year, or a trend by age.
#[doc(hidden)]
pub const IMPROVEMENT: Reader<ImprovementRates> =
    reader(assumptions::IMPROVEMENT, |table, choice, _| assumptions::improvement(table, choice));
/// Spot rates, forward rates or discount factors by maturity.
#[doc(hidden)]
pub const CURVE: Reader<CurvePoints> = reader(curve::PURPOSE, curve::read);
/// Yearly rates such as lapses, from the first policy year, whether the file calls it 0 or 1.
#[doc(hidden)]
pub const BY_DURATION: Reader<Vec<f64>> =
    reader(assumptions::BY_DURATION, |table, choice, _| assumptions::by_duration(table, choice));
/// A salary scale: its first age, and a level for each age from there.
pub(crate) const SALARIES: Reader<(u16, Vec<f64>)> =
    reader(records::SALARIES, |table, choice, _| records::salaries(table, choice));
/// Age shifts by year of birth, in order and with no gap or overlap.
#[doc(hidden)]
pub const SHIFTS: Reader<Vec<AgeShift>> =
    reader(assumptions::SHIFTS, |table, choice, _| assumptions::shifts(table, choice));
/// Observed deaths and exposures by age.
#[doc(hidden)]
pub const EXPERIENCE: Reader<Experience> = reader(records::EXPERIENCE, records::experience);
/// Counts or rates by cause as they are. The rates may be independent ones that sum above 1.
#[doc(hidden)]
pub const CAUSES: Reader<Causes> = reader(records::CAUSES, records::causes);
/// Printed commutation columns as they are, even where they disagree with each other.
#[doc(hidden)]
pub const PRINTED: Reader<(u16, Vec<crate::Commutation>)> =
    reader(records::PRINTED, |table, choice, _| records::printed(table, choice));

impl<T> Reader<T> {
    /// Reads the file, or the content that was supplied for it.
    pub fn read(&self, path: &Path, choice: &Choice) -> Result<Reading<T>, Problem> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let reading = match &choice.content {
            Some(bytes) => self.read_bytes(bytes, &name, choice),
            None => self.read_bytes(&read_file(path)?, &name, choice),
        };
        reading.map_err(|problem| problem.in_file(path.display()))
    }

    /// Reads a file's bytes. `name` is that of a table that has none of its own.
    pub(crate) fn read_bytes(
        &self,
        bytes: &[u8],
        name: &str,
        choice: &Choice,
    ) -> Outcome<Reading<T>> {
        let convert = &|chosen: &Chosen, choice: &Choice| {
            let mut notes = Vec::new();
            let data = (self.convert)(chosen, choice, &mut notes)?;
            let open_age = (self.open_age)(chosen, &data);
            Ok(Reading { data, name: chosen.name(name), notes, open_age })
        };
        let mut trial = Trial { bytes, purpose: &self.purpose, convert, found: None };
        trial.read(choice).map_err(|problem| trial.vet(problem, choice))
    }
}
