//! A model's solutions by age, which all its policies share.

use std::sync::{Arc, OnceLock};

use super::Loader;
use super::model::{Built, LoadedModel};
use crate::Fractional;
use crate::problem::Outcome;
use crate::states::{BANDS, SolvedByAge, SolvedRow};

pub(super) struct SolvedModel {
    model: Built,
    fractional: Fractional,
    bands: [OnceLock<Vec<SolvedRow>>; BANDS],
}

impl SolvedModel {
    /// That of every group with the same model. There is none if a force depends on more than the age.
    pub(super) fn of(
        loaded: &LoadedModel,
        fractional: Fractional,
        loader: &Loader,
    ) -> Outcome<Option<Arc<Self>>> {
        let goes_by_age = match &loaded.model {
            Built::Plain(model) => model.goes_by_age(),
            Built::WithSalaries(model) => model.goes_by_age(),
        };
        let keep = || {
            let transitions: Vec<_> =
                loaded.transitions.iter().map(|one| one.map(|table| &table.identity)).collect();
            let identity = format!("{:?}", (loaded.words.states.len(), fractional, transitions));
            loader.keep(identity, || {
                Ok(Self { model: loaded.model.clone(), fractional, bands: Default::default() })
            })
        };
        goes_by_age.then(keep).transpose()
    }
}

impl SolvedByAge for SolvedModel {
    fn band(&self, number: usize) -> &[SolvedRow] {
        self.bands[number].get_or_init(|| {
            let mut rows = Vec::new();
            let keep = &mut |row: &SolvedRow| rows.push(*row);
            match &self.model {
                Built::Plain(model) => model.solve_band(number, self.fractional, keep),
                Built::WithSalaries(model) => model.solve_band(number, self.fractional, keep),
            }
            rows
        })
    }
}
