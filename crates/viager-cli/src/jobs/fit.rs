//! `viager fit`: a law from a table's rates, or from deaths and exposures.

mod fitted;

pub use fitted::{Band, Fitted, FittedAge, Method};

use viager::Problem;
use viager::fit::{self, Estimator, Fit, Model};
use viager::internal::LifeTableOptions;
use viager::internal::Records;
use viager::tables::{self, Experience, ExposureKind};
use viager::{Settings, TableRow, Word};

use crate::Outcome;

/// The laws describe adults, so a table is fitted on these of its ages unless others are named.
const ADULT_AGES: std::ops::RangeInclusive<u16> = 30..=90;

/// Which law to fit, to what, and how.
#[derive(Clone, Debug)]
pub struct FitJob {
    /// Any mortality, or a file of deaths and exposures. The settings' choices apply to it.
    pub source: String,
    /// The law.
    pub model: Model,
    /// The default is Poisson for deaths and exposures, and the best correlation for rates.
    pub method: Option<Method>,
    /// The ages to fit, and the select life to follow.
    pub table: LifeTableOptions,
    /// How the exposures were counted. The default is what their heading says, or else central.
    pub exposure: Option<ExposureKind>,
}

impl FitJob {
    /// Reads the data, and fits the law.
    pub fn run(&self, settings: &Settings) -> Result<Fitted, Problem> {
        let mut settings = settings.clone();
        settings.set(Word::Mortality.name(), &self.source)?;
        match self.method {
            Some(Method::Poisson) => self.fit_deaths(&settings),
            None if self.exposure.is_some() => self.fit_deaths(&settings),
            None if settings.names_experience(&self.source) => {
                self.fit_deaths(&settings).map_err(|problem| match settings.load() {
                    Ok(_) => {
                        let rates = "or fit the file's rates, with --estimator correlation";
                        let help = problem.help().map_or(String::new(), |help| format!("{help}\n"));
                        problem.with_help(help + rates)
                    }
                    Err(_) => problem,
                })
            }
            None => self.fit_rates(&settings, Estimator::Correlation),
            Some(Method::Rates(estimator)) => self.fit_rates(&settings, estimator),
        }
    }

    fn fit_rates(&self, settings: &Settings, estimator: Estimator) -> Outcome<Fitted> {
        if self.exposure.is_some() {
            return Err(
                Problem::new("exposure: has a meaning only for the estimator poisson").of_usage()
            );
        }
        let assumptions =
            settings.load().map_err(|problem| match settings.names_experience(&self.source) {
                true => {
                    problem.with_help("deaths and exposures are fitted with --estimator poisson")
                }
                false => problem,
            })?;
        let table =
            LifeTableOptions { ages: self.table.ages.clone().or(Some(ADULT_AGES)), ..self.table };
        table.note_selection(&assumptions)?;
        let mut rows = table.tabulate(&assumptions)?;
        // A rate of 1 ends a table, and is no observation.
        rows.retain(|row| row.death_rate < 1.0);
        let rates: Vec<_> = rows.iter().map(|row| row.death_rate).collect();
        let first_age = rows.first().map_or(0.0, |row| row.age.into());
        let law = fit::to_rates(self.model, estimator, first_age, &rates)
            .map_err(|error| self.failure(error))?;
        let mut notes = assumptions.notes();
        notes.extend(self.left_out(&law));
        let ages = rows.iter().map(|row| against_rate(row, &law)).collect::<Outcome<_>>()?;
        Ok(Fitted {
            model: self.model,
            method: Method::Rates(estimator),
            law,
            poisson: None,
            ages,
            notes,
            files: assumptions.files(),
        })
    }

    fn fit_deaths(&self, settings: &Settings) -> Outcome<Fitted> {
        if !settings.names_file(&self.source) && settings.load().is_ok() {
            let rule = format!(
                "estimator: poisson needs a file of deaths and exposures, not {}",
                self.source
            );
            return Err(Problem::new(rule).of_usage());
        }
        let adjustment = settings.adjustment().or(self.table.issue_age.map(|_| "issue_age"));
        if let Some(word) = adjustment {
            return Err(
                Problem::new(format!("{word}: has no meaning for deaths and exposures")).of_usage()
            );
        }
        let Records { data, path, mut notes } =
            settings.records(&self.source, |path, choice| tables::EXPERIENCE.read(path, choice))?;
        let sample =
            self.sample(&data, &mut notes).map_err(|problem| problem.in_file(path.display()))?;
        let column =
            |figure: fn(&(u16, f64, f64)) -> f64| sample.iter().map(figure).collect::<Vec<_>>();
        let (ages, deaths, exposures) =
            (column(|row| row.0.into()), column(|row| row.1), column(|row| row.2));
        let poisson = fit::to_deaths(self.model, &ages, &deaths, &exposures)
            .map_err(|error| self.failure(error))?;
        let law = poisson.law;
        notes.extend(self.left_out(&law));
        let against_deaths = |&(age, actual, exposure): &(u16, f64, f64)| {
            let expected = law.expected_deaths(age.into(), exposure)?;
            Ok(FittedAge {
                age,
                exposure,
                actual,
                expected,
                residual: fit::deviance_residual(actual, expected)?,
            })
        };
        let ages =
            sample.iter().filter(|row| row.2 > 0.0).map(against_deaths).collect::<Outcome<_>>()?;
        let files = [path].into_iter().chain(settings.basis_path()).collect();
        Ok(Fitted {
            model: self.model,
            method: Method::Poisson,
            law,
            poisson: Some(poisson),
            ages,
            notes,
            files,
        })
    }

    /// The age, the deaths and the central exposure of each row to fit.
    fn sample(
        &self,
        experience: &Experience,
        notes: &mut Vec<String>,
    ) -> Outcome<Vec<(u16, f64, f64)>> {
        let kind = self.exposure.or(experience.exposure);
        let is_initial = kind == Some(ExposureKind::Initial);
        if is_initial {
            notes.push(
                "the exposures are initial, and were made central by taking off half the deaths"
                    .to_owned(),
            );
        } else if kind.is_none() {
            notes.push(
                "the exposures are taken as central; --exposure initial says otherwise".to_owned(),
            );
        }
        let rows = experience.ages.iter().zip(&experience.deaths).zip(&experience.exposures);
        let is_asked = |age| self.table.ages.as_ref().is_none_or(|ages| ages.contains(age));
        let central = |((&age, &deaths), &exposure): ((&u16, &f64), &f64)| match is_initial {
            true => Ok((age, deaths, fit::central_exposure(age.into(), deaths, exposure)?)),
            false => Ok((age, deaths, exposure)),
        };
        rows.filter(|((age, _), _)| is_asked(*age)).map(central).collect()
    }

    fn failure(&self, error: viager::Error) -> Problem {
        Problem::from(error).about(&format!("no law fits {}", self.source))
    }

    /// A note, if some of the ages that were asked for had no part in the fit.
    fn left_out(&self, law: &Fit) -> Option<String> {
        let (first, last) = self.table.ages.clone()?.into_inner();
        let reason = match self.method {
            Some(Method::Rates(Estimator::KingHardy | Estimator::KingHardyThreeBlocks)) => {
                "fill blocks of equal length"
            }
            _ => "have data",
        };
        let (used_first, used_last) = (law.first_age, law.last_age);
        ((used_first, used_last) != (first.into(), last.into())).then(|| {
            format!("of the ages {first} to {last}, only {used_first} to {used_last} {reason}")
        })
    }
}

fn against_rate(row: &TableRow, law: &Fit) -> Outcome<FittedAge> {
    let rate = law.death_rate(row.age.into())?;
    let (exposure, actual) = (row.survivors, row.deaths);
    Ok(FittedAge {
        age: row.age,
        exposure,
        actual,
        expected: exposure * rate,
        residual: row.death_rate / rate - 1.0,
    })
}
