//! A fitted law, held against its data.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use viager::Problem;
use viager::fit::{Estimator, Fit, Model, PoissonFit};

use crate::write::{Drafts, Output, OutputColumn, Style, Value, draft_table};

/// A law, and how well it fits.
#[derive(Clone, Debug)]
pub struct Fitted {
    /// Which law it is.
    pub model: Model,
    /// How it was fitted.
    pub method: Method,
    /// Its parameters, and the ages that gave them.
    pub law: Fit,
    /// The standard errors and the deviance, if it was fitted to deaths and exposures.
    pub poisson: Option<PoissonFit>,
    /// The data, by rising age.
    pub ages: Vec<FittedAge>,
    /// What the user should know.
    pub notes: Vec<String>,
    /// The files that were read.
    pub files: Vec<PathBuf>,
}

/// The data and the law at one age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FittedAge {
    /// x.
    pub age: u16,
    /// The central exposure, or a table's survivors.
    pub exposure: f64,
    /// The deaths.
    pub actual: f64,
    /// The deaths that the law expects of that exposure.
    pub expected: f64,
    /// The deviance residual, or for a table its rate over the law's, less 1.
    pub residual: f64,
}

/// The data and the law over several ages.
#[derive(Clone, Debug, PartialEq)]
pub struct Band {
    /// The first and last ages with data.
    pub ages: RangeInclusive<u16>,
    /// The deaths.
    pub actual: f64,
    /// The deaths that the law expects.
    pub expected: f64,
    /// The age whose residual is farthest from 0.
    pub worst: FittedAge,
}

impl Band {
    fn of(ages: &[FittedAge]) -> Option<Self> {
        Some(Self {
            ages: ages.first()?.age..=ages.last()?.age,
            actual: ages.iter().map(|age| age.actual).sum(),
            expected: ages.iter().map(|age| age.expected).sum(),
            worst: *ages.iter().max_by(|a, b| a.residual.abs().total_cmp(&b.residual.abs()))?,
        })
    }
}

impl Fitted {
    /// The law by its force, as `mortality` takes it, with every digit.
    pub fn force_form(&self) -> String {
        let Fit { a, b, c, .. } = self.law;
        match self.model {
            Model::Gompertz => format!("gompertz(B={b},c={c})"),
            _ => format!("makeham(A={a},B={b},c={c})"),
        }
    }

    /// The law by its survivors, likewise. Being close to 1, s and g hold fewer of its digits.
    pub fn table_form(&self) -> String {
        let Fit { s, g, c, .. } = self.law;
        match self.model {
            Model::Gompertz => format!("gompertz(g={g},c={c})"),
            _ => format!("makeham(s={s},g={g},c={c})"),
        }
    }

    /// Each decade of age, and last all ages.
    pub fn bands(&self) -> Vec<Band> {
        let decades = self.ages.chunk_by(|a, b| a.age / 10 == b.age / 10);
        decades.chain([&self.ages[..]]).filter_map(Band::of).collect()
    }

    /// Writes `age,exposure,actual,expected,residual`.
    pub fn draft_residuals(&self, output: &Output) -> Result<Drafts, Problem> {
        let columns =
            ["age", "exposure", "actual", "expected", "residual"].map(OutputColumn::number);
        let row = |at: &FittedAge| {
            [at.age.into(), at.exposure, at.actual, at.expected, at.residual].map(Value::Number)
        };
        draft_table(output, &columns, &Style::default(), self.ages.iter().map(row))
    }
}

/// How a law is fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// To a mortality's yearly rates.
    Rates(Estimator),
    /// To deaths and exposures, by maximum likelihood.
    Poisson,
}
