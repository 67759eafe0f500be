//! Applying a shock to a loaded basis.

use std::sync::Arc;

use super::legs::OwnedLeg;
use super::shock::Shock;
use super::{LoadedBasis, LoadedMortality, Loader};
use crate::problem::{Outcome, Problem};

impl Shock {
    fn change_tables(
        &self,
        tables: &mut [Option<Arc<LoadedMortality>>],
        loader: &Loader,
    ) -> Outcome<()> {
        for table in tables.iter_mut().flatten().filter(|_| self.mortality != 0.0) {
            let how = format!("shock {}", self.mortality);
            *table = loader
                .keep(format!("{}\0{how}", table.identity), || {
                    Ok(table.derived(table.with_deaths_times(1.0 + self.mortality)?, &how))
                })
                .map_err(|problem| problem.about(&format!("shock {}", self.name)))?;
        }
        Ok(())
    }

    /// The legs with their own tables changed, or none if it leaves them as they are.
    pub(super) fn apply_to_legs(
        &self,
        legs: &[OwnedLeg],
        loader: &Loader,
    ) -> Outcome<Vec<OwnedLeg>> {
        if self.mortality == 0.0 || legs.iter().flat_map(|leg| &leg.tables).all(Option::is_none) {
            return Ok(Vec::new());
        }
        let mut legs = legs.to_vec();
        legs.iter_mut().try_for_each(|leg| self.change_tables(&mut leg.tables, loader))?;
        Ok(legs)
    }

    pub(super) fn apply(&self, base: &LoadedBasis, loader: &Loader) -> Outcome<LoadedBasis> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        let mut loaded = base.clone();
        let is_rounded = loaded.printed.is_some() || loaded.printing.round_lx.is_some();
        if (self.mortality != 0.0 && is_rounded)
            || (self.interest != 0.0 && loaded.printed.is_some())
        {
            return Err(Problem::new(format!(
                "shock {}: printed or rounded tables cannot be shocked",
                self.name
            )));
        }
        self.change_tables(&mut loaded.tables, loader)?;
        if self.interest != 0.0 {
            loaded.interest = loaded
                .interest
                .map(|interest| interest.shifted(self.interest, loader))
                .transpose()?;
        }
        if self.lapses != 0.0 && loaded.lapses.is_empty() {
            loader.note(format!("shock {}: the basis has no lapses to change", self.name));
        }
        loaded.lapses = Arc::new(
            loaded.lapses.iter().map(|rate| (rate * (1.0 + self.lapses)).min(1.0)).collect(),
        );
        loaded.conventions.expenses =
            loaded.conventions.expenses.shocked(self.expenses, self.inflation);
        Ok(loaded)
    }
}
