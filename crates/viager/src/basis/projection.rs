//! A mortality made generational by an improvement scale or by age shifts.

use std::sync::Arc;

use super::mortality::MOST_AGES;
use super::reference::Reference;
use super::{Loader, Text};
use crate::mortality::{AgeShifts, Grid, Improved, Improvement, Mortality};
use crate::problem::{Outcome, Problem};
use crate::tables::{self, ImprovementRates};
use crate::words::{Notation, canonical};

/// The birth years that an open range of age shifts is taken to cover.
const BIRTH_YEARS: std::ops::RangeInclusive<i32> = 1700..=2300;

impl Loader {
    pub(super) fn improved(
        &self,
        base: Arc<dyn Mortality>,
        scale: &Text,
        base_year: Option<Text>,
        kind: Option<Text>,
        negative_trend: Option<Text>,
    ) -> Outcome<Arc<dyn Mortality>> {
        let base_year = base_year.ok_or_else(|| {
            scale.locate(Problem::new(
                "base_year: is needed with an improvement: the calendar year of the table",
            ))
        })?;
        let base_year = base_year.read(|text| {
            text.parse()
                .ok()
                .filter(|year| BIRTH_YEARS.contains(year))
                .ok_or_else(|| Problem::new(format!("base_year: {text:?} is not a year")))
        })?;
        let mut reference = Reference::new(scale);
        reference.words.extend(negative_trend.map(|text| ("negative_trend".to_owned(), text)));
        let rates = match Notation::default().number(&scale.text) {
            Ok(_) if !reference.words.is_empty() => {
                return Err(scale.locate(Problem::new("negative_trend: is for a scale in a file")));
            }
            Ok(_) => ImprovementRates {
                first_age: 0,
                ages: MOST_AGES,
                first_year: None,
                rates: vec![scale.read(|text| Notation::default().rate(text))?; MOST_AGES],
                called_trend: false,
            },
            Err(_) => {
                self.read(&reference, &[], |path, choice| tables::IMPROVEMENT.read(path, choice))?
                    .data
            }
        };
        let ImprovementRates { first_age, ages, first_year, rates, called_trend } = rates;
        let grid = Grid::new(first_age, ages as u16, first_year.unwrap_or(base_year), rates)?;
        let kind = match kind.as_ref().map(|kind| canonical(&kind.text)).as_deref() {
            Some("exponential") => Improvement::Exponential,
            Some("yearly") => Improvement::Yearly,
            None if !called_trend => Improvement::Yearly,
            _ => {
                let rule = "improvement_kind: must say how this scale reduces a rate each year: `exponential`, by exp(-r), or `yearly`, by 1 - r";
                return Err(kind.as_ref().unwrap_or(scale).locate(Problem::new(rule)));
            }
        };
        Ok(Arc::new(Improved::new(base, base_year, grid, kind)?))
    }

    pub(super) fn shifted(
        &self,
        base: Arc<dyn Mortality>,
        file: &Text,
    ) -> Outcome<Arc<dyn Mortality>> {
        let ranges = self
            .read(&Reference::new(file), &[], |path, choice| tables::SHIFTS.read(path, choice))?
            .data;
        let shift_of = |year| {
            ranges
                .iter()
                .find(|range| (range.first_year..=range.last_year).contains(&year))
                .map_or(f64::NAN, |range| range.shift.into())
        };
        Ok(Arc::new(AgeShifts::new(
            base,
            *BIRTH_YEARS.start(),
            BIRTH_YEARS.map(shift_of).collect::<Vec<_>>(),
        )?))
    }
}
