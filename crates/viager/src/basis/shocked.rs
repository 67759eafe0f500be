//! Applying a shock to a loaded basis.

use std::sync::Arc;

use super::legs::OwnedLeg;
use super::model::LoadedModel;
use super::shock::Shock;
use super::transition::LoadedTransition;
use super::{LoadedBasis, LoadedMortality, Loader, Settings};
use crate::DeathStress;
use crate::problem::{Outcome, Problem};
use crate::states::Intensity;

impl Shock {
    fn changes_tables(&self) -> bool {
        self.mortality != 0.0 && self.years == 0.0
    }

    /// What it does to the deaths besides changing their tables, if anything.
    fn stress(&self) -> Option<DeathStress> {
        let factor = if self.changes_tables() { 1.0 } else { 1.0 + self.mortality };
        let years = if self.years > 0.0 { self.years } else { f64::INFINITY };
        Some(DeathStress { years, factor, points: self.mortality_points })
            .filter(|stress| stress.factor != 1.0 || stress.points != 0.0)
    }

    fn change_tables(
        &self,
        tables: &mut [Option<Arc<LoadedMortality>>],
        loader: &Loader,
    ) -> Outcome<()> {
        for table in tables.iter_mut().flatten().filter(|_| self.changes_tables()) {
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
        let Some(name) =
            self.transitions.iter().map(|one| &one.name).find(|name| !is_known(&name.text))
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
        if self.changes_deaths() && !has_deaths {
            return Err(Problem::new(format!(
                "the model {} must say which of its transitions are deaths",
                words.name.text
            ))
            .with_help(
                "list them beside its states, as in deaths = [\"active.dead\", \"active.widowed\"]",
            ));
        }
        let deaths = model.transitions.iter().filter(|one| one.is_death);
        for one in &mut transitions {
            let own = self
                .transitions
                .iter()
                .find(|own| words.ends_of(&own.name.text) == Ok((one.from, one.to)));
            let [early, later] = own.map_or([0.0; 2], |own| own.changes);
            let (lasting, passing) = if self.years > 0.0 {
                (1.0 + later, (1.0 + early) / (1.0 + later))
            } else {
                (1.0 + early, 1.0)
            };
            let factor = lasting
                * if one.is_death && self.changes_tables() { 1.0 + self.mortality } else { 1.0 };
            let mut stress = self.stress().filter(|_| one.is_death).unwrap_or(DeathStress {
                years: self.years,
                factor: 1.0,
                points: 0.0,
            });
            // One life's deaths out of a state share the points.
            let rivals = deaths.clone().filter(|other| {
                (other.from, other.is_of_second_life) == (one.from, one.is_of_second_life)
            });
            stress.points *= if one.is_death {
                weight_of(one) / rivals.map(weight_of).sum::<f64>()
            } else {
                0.0
            };
            stress.factor *= passing;
            if stress.factor != 1.0 && matches!(one.intensity, Intensity::AtAge(_)) {
                return Err(Problem::new(
                    "a transition at an exact age cannot change for some years only",
                ));
            }
            one.stress = Some(stress).filter(|stress| stress.factor != 1.0 || stress.points != 0.0);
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
        if !self.changes_tables() || legs.iter().flat_map(|leg| &leg.tables).all(Option::is_none) {
            return Ok(Vec::new());
        }
        let mut legs = legs.to_vec();
        legs.iter_mut().try_for_each(|leg| self.change_tables(&mut leg.tables, loader))?;
        Ok(legs)
    }

    pub(super) fn apply(
        &self,
        base: &LoadedBasis,
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<LoadedBasis> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        let mut loaded = base.clone();
        let is_rounded = loaded.printed.is_some() || loaded.printing.round_lx.is_some();
        if (self.changes_deaths() && is_rounded)
            || ((self.interest != 0.0 || self.curve.is_some()) && loaded.printed.is_some())
        {
            return Err(Problem::new(format!(
                "shock {}: printed or rounded tables cannot be shocked",
                self.name
            )));
        }
        self.change_tables(&mut loaded.tables, loader)?;
        if let Some(model) =
            base.model.as_ref().filter(|_| self.changes_deaths() || !self.transitions.is_empty())
        {
            let changed = self
                .change_model(model)
                .map_err(|problem| problem.about(&format!("shock {}", self.name)));
            loaded.change_model(changed?, loader)?;
        }
        loaded.stress = self.stress();
        if let Some(name) = &self.curve {
            loaded.interest = Some(name.read(|_| loader.interest(settings.curve(name)))?);
        }
        if self.interest != 0.0 {
            loaded.interest = loaded
                .interest
                .map(|interest| interest.shifted(self.interest, loader))
                .transpose()?;
        }
        if self.lapses != 0.0 && loaded.lapses.is_empty() && !self.is_standard {
            loader.note(format!("shock {}: the basis has no lapses to change", self.name));
        }
        let rates = if base.lapses.is_empty() && self.lapse_points > 0.0 {
            &[0.0][..]
        } else {
            &base.lapses
        };
        let cap = if self.lapse_cap > 0.0 { self.lapse_cap } else { f64::INFINITY };
        let changed = |rate: &f64| {
            (rate * (1.0 + self.lapses) + self.lapse_points)
                .clamp(rate - cap, rate + cap)
                .clamp(0.0, 1.0)
        };
        loaded.lapses = Arc::new(rates.iter().map(changed).collect());
        if self.expenses != 0.0 || self.inflation != 0.0 {
            let expenses = &mut Arc::make_mut(&mut loaded.conventions).expenses;
            *expenses = expenses.shocked(self.expenses, self.inflation);
        }
        Ok(loaded)
    }
}

/// How large a death is beside the others of its life and state, as where a share of the lives is married.
fn weight_of(death: &LoadedTransition) -> f64 {
    match death.intensity {
        Intensity::Constant(force) => force * death.times,
        _ => death.times,
    }
    .max(f64::MIN_POSITIVE)
}
