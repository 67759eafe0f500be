//! `viager table --format c`: a table as arrays, to be compiled into firmware.

mod listing;
mod rates;

pub use listing::Language;

use viager::Problem;
use viager::internal::LifeTableOptions;
use viager::internal::{PolicyGroup, from_rates};
use viager::mortality::Closure;
use viager::tables::MortalityRates;
use viager::{Assumptions, Frequency, Prepared, Scope};

use self::listing::{Constant, Listing};
use crate::Outcome;
use crate::write::Output;

/// The numbers in a row of prepared columns.
const PREPARED_ROW: usize = 4;

/// A mortality as source code: the arguments of one of the core's tables.
///
/// A file's table keeps its kind. A law, or a table that is projected or rated, gives yearly rates.
#[derive(Clone, Debug, Default)]
pub struct SourceJob {
    /// One life, or some ages only. The ages of a select table are those at selection.
    pub table: LifeTableOptions,
    /// The language to write.
    pub language: Language,
    /// What every name starts with. The default comes from the mortality's name.
    pub name: Option<String>,
    /// Whether to add what [`Prepared::from_columns`] takes, at the settings' interest and frequency.
    pub prepared: bool,
}

impl SourceJob {
    /// Writes a C header, or Rust items for a module or for `include!`.
    pub fn write(&self, assumptions: &Assumptions, output: &Output) -> Result<(), Problem> {
        output.check_apart_from_inputs(assumptions, None)?;
        let group = assumptions.usual()?;
        let name = &group.table()?.name;
        let (rates, closure) = rates::of(&self.table, assumptions)?;
        let mut listing = Listing::new(self.language, self.name.as_deref().unwrap_or(stem(name)));
        listing
            .comment(&format!("Written by viager {} from \"{name}\".", env!("CARGO_PKG_VERSION")));
        list_rates(&mut listing, &rates)?;
        listing.comment(&format!(
            "How the table ends if its last rate is below 1: {}.",
            closure.name()
        ));
        listing.constant("CLOSURE", Constant::Code(closure as u32));
        if self.prepared {
            list_prepared(&mut listing, rates, closure, group)?;
        } else if group.pricing.interest.is_some() {
            assumptions.loader.note("interest: is not used without --prepared".to_owned());
        }
        output.write_whole(listing.finish().as_bytes())
    }
}

/// A law's name without its parameters, or a file's without its folder, extension and choices.
fn stem(name: &str) -> &str {
    let target = name.split('#').next().unwrap_or(name);
    if target.ends_with(')') {
        return target.split('(').next().unwrap_or(target);
    }
    std::path::Path::new(target).file_stem().and_then(|stem| stem.to_str()).unwrap_or(target)
}

fn list_rates(listing: &mut Listing, rates: &MortalityRates) -> Outcome<()> {
    use Constant::{Age, Size, Year};
    match rates {
        MortalityRates::Ultimate { first_age, rates } => {
            listing.comment("Yearly death rates by age.");
            listing.constant("FIRST_AGE", Age(*first_age)).constant("AGES", Size(rates.len()));
            listing.array("RATES", rates, 1);
        }
        MortalityRates::Select {
            first_issue_age,
            period,
            select,
            first_ultimate_age,
            ultimate,
        } => {
            listing.comment("Select rates: a row for each age at selection, a cell for each year.");
            listing.constant("FIRST_ISSUE_AGE", Age(*first_issue_age));
            listing.constant("ISSUE_AGES", Size(select.len() / period));
            listing.constant("PERIOD", Size(*period)).array("SELECT", select, *period);
            listing.comment("Ultimate rates by attained age.");
            listing.constant("FIRST_AGE", Age(*first_ultimate_age));
            listing.constant("AGES", Size(ultimate.len())).array("RATES", ultimate, 1);
        }
        MortalityRates::ByBirthYear { first_age, ages, first_year, rates: cells }
        | MortalityRates::ByCalendarYear { first_age, ages, first_year, rates: cells } => {
            let is_by_birth = matches!(rates, MortalityRates::ByBirthYear { .. });
            let (year, first) = match is_by_birth {
                true => ("year of birth", "FIRST_BIRTH_YEAR"),
                false => ("calendar year", "FIRST_CALENDAR_YEAR"),
            };
            listing.comment(&format!(
                "Yearly death rates: a row for each {year}, a cell for each age."
            ));
            listing.constant("FIRST_AGE", Age(*first_age)).constant("AGES", Size(*ages));
            listing.constant(first, Year(*first_year)).constant("YEARS", Size(cells.len() / ages));
            listing.array("RATES", cells, *ages);
        }
        MortalityRates::Decrements { first_age, causes, rates } => {
            listing.comment("Dependent rates of exit: a row for each age, a cell for each cause.");
            for (index, cause) in causes.iter().enumerate() {
                listing.comment(&format!("Cell {index} is \"{cause}\"."));
            }
            listing.constant("FIRST_AGE", Age(*first_age));
            listing.constant("AGES", Size(rates.len() / causes.len()));
            listing.constant("CAUSES", Size(causes.len())).array("RATES", rates, causes.len());
        }
        _ => return Err(Problem::new("this kind of table cannot be written as source code")),
    }
    Ok(())
}

/// The columns are made from the listed rates and not from the mortality behind them, so that they
/// fit the table that firmware builds.
fn list_prepared(
    listing: &mut Listing,
    rates: MortalityRates,
    closure: Closure,
    group: &PolicyGroup,
) -> Outcome<()> {
    let needed = || Problem::new("interest: is needed for prepared columns").of_usage();
    let rate = group.flat_rate()?.ok_or_else(needed)?;
    // The listing states the effective rate, which firmware must be able to get back to.
    let rate = viager::Rate::effective(rate.yearly())?;
    let (scope, described) = scope(&rates, group)?;
    let table = from_rates(rates, closure)?;
    let prepared = Prepared::new(&table, rate, scope, vec![0.0; scope.storage_for(&table)])?;
    listing.comment("Prepared columns, for this release only, at an effective yearly rate.");
    listing.comment(&format!("Their scope: {described}."));
    listing.constant("INTEREST", Constant::Number(rate.yearly()));
    listing.array("COLUMNS", prepared.columns(), PREPARED_ROW);
    Ok(())
}

/// The scope of the columns, and the same in words.
fn scope(rates: &MortalityRates, group: &PolicyGroup) -> Outcome<(Scope, String)> {
    let frequency = group.with_request(|request| Ok(request.policy.frequency))?;
    let fractional = group.pricing.conventions.fractional;
    let mut scope = Scope::YEARLY.with_frequency(frequency)?.with_fractional(fractional);
    let mut parts = vec![match frequency {
        Frequency::YEARLY => "yearly payments".to_owned(),
        Frequency::PerYear(count) => format!("yearly payments, and {count} a year"),
        _ => "yearly and continuous payments".to_owned(),
    }];
    parts.push(format!("{} between ages", fractional.name()));
    match rates {
        MortalityRates::ByBirthYear { ages, first_year, rates, .. } => {
            let last_year = first_year + (rates.len() / ages) as i32 - 1;
            scope = scope.with_birth_years(*first_year..=last_year);
            parts.push(format!("births from {first_year} to {last_year}"));
        }
        MortalityRates::ByCalendarYear { .. } => {
            let rule = "birth_year: is needed to prepare a table by calendar year";
            return Err(Problem::new(rule).of_usage());
        }
        _ => {}
    }
    Ok((scope, parts.join("; ")))
}
