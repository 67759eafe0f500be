//! Applying a shock to a loaded basis.

use std::sync::Arc;

use super::legs::OwnedLeg;
use super::model::LoadedModel;
use super::shock::Shock;
use super::{LoadedBasis, LoadedMortality, Loader, Settings};
use crate::problem::{Outcome, Problem};
use crate::states::Intensity;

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

    /// Refuses a transition that no model has.
    pub(super) fn check_transitions(&self, settings: &Settings) -> Outcome<()> {
        let is_known =
            |name: &str| settings.file.models.values().any(|model| model.named(name).is_ok());
        let Some((name, _)) = self.transitions.iter().find(|(name, _)| !is_known(&name.text))
        else {
            return Ok(());
        };
        Err(name.locate(Problem::new(format!(
            "shock {}: no model has the transition {}",
            self.name, name.text
        ))))
    }

    /// A table's yearly rates are multiplied, as they are for a policy with no model.
    fn change_model(&self, model: &LoadedModel) -> Outcome<LoadedModel> {
        let (words, mut transitions) = (&model.words, model.transitions.clone());
        let has_deaths = transitions.iter().any(|one| one.is_death)
            || words.words.iter().any(|(key, _)| key == "deaths");
        if self.mortality != 0.0 && !has_deaths {
            return Err(Problem::new(format!(
                "the model {} must say which of its transitions are deaths",
                words.name.text
            ))
            .with_help(
                "list them beside its states, as in deaths = [\"active.dead\", \"active.widowed\"]",
            ));
        }
        for one in &mut transitions {
            let own = self
                .transitions
                .iter()
                .filter(|(name, _)| words.ends_of(&name.text) == Ok((one.from, one.to)));
            let of_deaths = if one.is_death { 1.0 + self.mortality } else { 1.0 };
            let factor = own.fold(of_deaths, |factor, (_, change)| factor * (1.0 + change));
            match &mut one.intensity {
                _ if factor == 1.0 => {}
                Intensity::Of(table) if factor > 0.0 && table.causes.is_empty() => {
                    *table = Arc::new(
                        table.derived(table.with_deaths_times(factor)?, &format!("shock {factor}")),
                    );
                }
                _ => one.times *= factor,
            }
        }
        model.with_transitions(transitions)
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
        if let Some(model) =
            base.model.as_ref().filter(|_| self.mortality != 0.0 || !self.transitions.is_empty())
        {
            let changed = self
                .change_model(model)
                .map_err(|problem| problem.about(&format!("shock {}", self.name)));
            loaded.model = Some(Arc::new(changed?));
        }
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
