//! `viager fit`.

use clap::{Arg, ArgMatches, Command};
use viager::Word;
use viager::fit::{Estimator, Model, StandardErrors};
use viager::io::stream::Input;
use viager::tables::ExposureKind;

use crate::flags::{self, named};
use crate::jobs::{Band, FitJob, Fitted, FittedAge, Method};
use crate::plot::{self, Panel, Plot, Scale};
use crate::write::Drafts;
use crate::{Ending, Outcome, output, report, table};

const EXAMPLES: &str = "\
The law goes to standard output, as --mortality takes it. The report goes to standard error.

Examples:
  viager fit my-table.csv --law makeham --ages 30-90 --estimator king-hardy
  viager fit deaths-and-exposures.csv --law gompertz --plot fit.svg";

const LAWS: &[(&str, Model)] = &[("makeham", Model::Makeham), ("gompertz", Model::Gompertz)];

const METHODS: &[(&str, Method)] = &[
    ("correlation", Method::Rates(Estimator::Correlation)),
    ("king-hardy", Method::Rates(Estimator::KingHardy)),
    ("king-hardy-three-blocks", Method::Rates(Estimator::KingHardyThreeBlocks)),
    ("poisson", Method::Poisson),
];

const EXPOSURES: &[(&str, ExposureKind)] =
    &[("central", ExposureKind::Central), ("initial", ExposureKind::Initial)];

const WORDS: [Word; 6] = [
    Word::BirthYear,
    Word::CalendarYear,
    Word::Rating,
    Word::QxFactor,
    Word::AddedForce,
    Word::AgeShift,
];

pub fn define(command: Command) -> Command {
    command
        .about("The law of Makeham or Gompertz that fits a table, or deaths and exposures")
        .args([
            Arg::new("mortality")
                .value_name("MORTALITY")
                .required(true)
                .help("Anything that --mortality takes, or a file of deaths and exposures"),
            named("law", "LAW", LAWS).default_value("makeham").help("The law to fit"),
            named("estimator", "NAME", METHODS)
                .help("Default: poisson for deaths and exposures, and otherwise correlation"),
            table::ages("The ages to fit. Default: 30-90 of a table, and all of an experience"),
            table::issue_age(),
            named("exposure", "KIND", EXPOSURES).help(
                "How the exposures were counted. Default: what their heading says, or else central",
            ),
            output::file("output", "Write the law to this file").short('o'),
            output::file(
                "residuals",
                "Also write each age's actual and expected deaths and residual",
            ),
            plot::flag("Also draw the observed and fitted rates and deaths in this SVG file"),
        ])
        .args(flags::basis_file())
        .args(flags::words(|word| WORDS.contains(&word)))
        .args(flags::tables())
        .after_help(EXAMPLES)
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let job = FitJob {
        source: matches.get_one("mortality").cloned().unwrap_or_default(),
        model: matches.get_one("law").copied().unwrap_or(Model::Makeham),
        method: matches.get_one("estimator").copied(),
        table: table::job(matches),
        exposure: matches.get_one("exposure").copied(),
    };
    let fitted = job.run(&flags::settings(matches)?)?;
    let (output, residuals) = (output::output(matches), output::named(matches, "residuals"));
    let inputs = || fitted.files.iter().cloned().map(Input::File);
    output.check_apart_from(inputs())?;
    let plot = Plot::asked(matches, fitted.files.clone(), &output)?;
    let mut drafts = Drafts::default();
    if let Some(residuals) = &residuals {
        residuals.check_apart_from(inputs())?;
        residuals.check_apart_from_output(&output)?;
        Plot::asked(matches, Vec::new(), residuals)?;
        drafts.add(fitted.draft_residuals(residuals)?);
    }
    if let Some(plot) = plot {
        drafts.add(plot.draft(&table::title(matches), &panels(&fitted))?);
    }
    drafts.add(Drafts::of(&output, format!("{}\n", fitted.force_form()).as_bytes())?);
    drafts.commit()?;
    let method =
        METHODS.iter().find(|(_, method)| *method == fitted.method).map_or("", |(name, _)| name);
    summary(&fitted, method)
        .iter()
        .for_each(|(name, text)| report::line(format_args!("{name:<17}{text}")));
    report::line("");
    report::aligned(&bands(&fitted));
    report::notes(&fitted.notes);
    Ok(Ending::Success)
}

fn summary(fitted: &Fitted, method: &str) -> Vec<(&'static str, String)> {
    let law = &fitted.law;
    let mut lines = vec![
        ("estimator", format!("{method}, on ages {} to {}", law.first_age, law.last_age)),
        ("force", fitted.force_form()),
        ("survivors", fitted.table_form()),
        ("kappa", format!("{}, for 1,000,000 lives at age 0", law.kappa)),
    ];
    lines.extend(law.correlation.map(|correlation| ("correlation", format!("{correlation:.9}"))));
    let Some(poisson) = fitted.poisson else {
        lines.push((
            "standard errors",
            "none, because rates do not tell how many lives gave them".to_owned(),
        ));
        lines.push(("residuals", "the observed rate over the fitted one, less 1".to_owned()));
        return lines;
    };
    let StandardErrors { a, b, c, .. } = poisson.standard_errors;
    let a = match a {
        Some(a) => format!("A {a:.3e}, "),
        None if fitted.model == Model::Makeham => "A is held at its bound of 0; ".to_owned(),
        None => String::new(),
    };
    lines.extend([
        ("standard errors", format!("{a}B {b:.3e}, c {c:.3e}")),
        (
            "deviance",
            format!(
                "{:.2}, on {} degrees of freedom",
                poisson.deviance, poisson.degrees_of_freedom
            ),
        ),
        ("residuals", "deviance residuals, roughly standard normal if the law holds".to_owned()),
    ]);
    lines
}

fn bands(fitted: &Fitted) -> Vec<Vec<String>> {
    let heading = ["ages", "actual", "expected", "actual/expected", "largest residual", "at age"];
    let row = |Band { ages, actual, expected, worst, .. }: Band| {
        vec![
            format!("{}-{}", ages.start(), ages.end()),
            format!("{actual:.1}"),
            format!("{expected:.1}"),
            format!("{:.4}", actual / expected),
            format!("{:+.4}", worst.residual),
            worst.age.to_string(),
        ]
    };
    [heading.map(str::to_owned).to_vec()]
        .into_iter()
        .chain(fitted.bands().into_iter().map(row))
        .collect()
}

fn panels(fitted: &Fitted) -> [Panel; 3] {
    let series = |figure: fn(&FittedAge) -> f64| {
        fitted.ages.iter().map(move |at| (at.age.into(), figure(at)))
    };
    let (rate, residual) = match fitted.poisson {
        Some(_) => ("Deaths / exposure, log scale", "Deviance residual"),
        None => ("qx, log scale", "Observed / fitted − 1"),
    };
    [
        Panel::new("Death rates", "Age", rate, Scale::Log)
            .points("observed", series(|at| at.actual / at.exposure))
            .line("fitted", series(|at| at.expected / at.exposure)),
        Panel::new("Deaths", "Age", "Deaths", Scale::Linear)
            .points("actual", series(|at| at.actual))
            .line("expected", series(|at| at.expected)),
        Panel::new("Residuals", "Age", residual, Scale::Linear)
            .points("residual", series(|at| at.residual)),
    ]
}
