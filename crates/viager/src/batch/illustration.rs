//! The years of illustrations, as a table.

use super::results::Table;
use crate::PolicyYear;

const HEADINGS: [&str; 7] =
    ["duration", "age", "premium", "death_benefit", "reserve", "surrender_value", "paid_up_amount"];

impl Table {
    /// One policy's illustration, as `viager illustrate` prints it.
    pub fn of_years(years: &[PolicyYear]) -> Self {
        let mut table = Self::for_years(false);
        table.push_years(None, years);
        table
    }

    pub(super) fn for_years(has_ids: bool) -> Self {
        Self::new(has_ids.then(|| "id".to_owned()), HEADINGS.map(str::to_owned))
    }

    pub(super) fn push_years(&mut self, id: Option<&str>, years: &[PolicyYear]) {
        for year in years {
            let known = [year.duration, year.age, year.premium].map(Some);
            self.push(
                id,
                known.into_iter().chain([
                    year.death_benefit,
                    Some(year.reserve),
                    year.surrender_value,
                    year.paid_up_amount,
                ]),
            );
        }
    }
}
