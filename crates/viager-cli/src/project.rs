//! `viager project`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command};
use viager::PremiumKind;
use viager::internal::{Period, PeriodLayout, ProjectionOptions, Step};

use crate::jobs::{Forecast, ProjectJob, Report};
use crate::plot::{self, Panel, Plot, Scale};
use crate::write::Output;
use crate::{Outcome, flags, output, report, value};

const EXAMPLES: &str = "\
Examples:
  viager project policies.csv --mortality sult --interest 5% --plot flows.svg
  viager project extract.csv --basis closing.toml --every month --group-by product -o flows.xlsx

The first period starts at the valuation date. net_flow is all that goes out, less the premiums.
The present values add up to the reserve of `viager value`: the gross one if there are expenses.";

/// The flags that choose cash flows. `reserve` is the help of that flag, whose default varies.
pub fn projection_flags(reserve: &'static str) -> [Arg; 4] {
    let steps = PossibleValuesParser::new(Step::ALL.iter().map(|step| step.name()));
    let step = |name: String| {
        Step::ALL.iter().copied().find(|step| step.name() == name).unwrap_or_default()
    };
    let kind = |name: String| if name == "net" { PremiumKind::Net } else { PremiumKind::Gross };
    let flag = |name: &'static str, value_name: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value_name).help(help).help_heading(output::HEADING)
    };
    [
        flag("every", "PERIOD", "The length of a period. Default: year")
            .value_parser(steps.map(step)),
        flag("reserve", "KIND", reserve)
            .value_parser(PossibleValuesParser::new(["net", "gross"]).map(kind)),
        flag("under", "SHOCK", "Value under this shock, of the basis file or of --shock"),
        value::shock_flag("A shock for --under, such as deaths:mortality=+15%").requires("under"),
    ]
}

pub fn options(matches: &ArgMatches) -> ProjectionOptions {
    let mut options = ProjectionOptions::default();
    options.every = matches.get_one("every").copied().unwrap_or_default();
    options.reserve = matches.get_one("reserve").copied();
    options.under = matches.get_one("under").cloned();
    options
}

pub fn define(command: Command) -> Command {
    let command = command
        .about("Expected cash flows and policies in force, period by period")
        .args(output::flags(&[]))
        .args(projection_flags("The flows of this reserve. Default: gross if there are expenses"))
        .arg(output::switch(
            "with-reserves",
            "Add the reserve that is expected to be held at each period's end",
        ))
        .arg(output::switch(
            "split-premiums",
            "Add the risk and the savings part of each period's premiums",
        ))
        .arg(output::switch("by-policy", "Give each policy its own lines"))
        .args(value::run_flags())
        .arg(output::file("totals", "Also write the totals over all periods to this file"))
        .arg(plot::flag("Also draw the whole portfolio's flows, as SVG"))
        .after_help(EXAMPLES);
    value::policy_flags(command)
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let mut options = options(matches);
    (options.with_reserves, options.splits_premiums) =
        (matches.get_flag("with-reserves"), matches.get_flag("split-premiums"));
    let report = forecast(
        matches,
        Forecast::Flows(options),
        Some(output::output(matches)),
        ("Projection", panels),
    )?;
    Ok(report::portfolio(&report))
}

type Panels = fn(&PeriodLayout, &[Period]) -> Vec<Panel>;

/// Goes through the policies period by period, and draws any picture under this title.
pub fn forecast(
    matches: &ArgMatches,
    forecast: Forecast,
    output: Option<Output>,
    (title, panels): (&str, Panels),
) -> Outcome<Report> {
    let job = ProjectJob {
        policies: value::policy_file(matches),
        forecast,
        output,
        totals: output::named(matches, "totals"),
        plot: output::named(matches, "plot"),
        style: output::style(matches)?,
        group_by: flags::texts(matches, "group-by"),
        by_policy: matches.get_flag("by-policy"),
    };
    let assumptions = flags::settings(matches)?.load()?;
    Plot::asked(matches, assumptions.files(), &output::output(matches))?;
    let title = format!("{title} of {}", job.policies.input);
    let draw =
        |layout: &PeriodLayout, periods: &[Period]| plot::picture(&title, &panels(layout, periods));
    output::with_progress(job.output.as_ref().filter(|_| job.by_policy), |watch| {
        job.run(&assumptions, watch, &draw)
    })
}

fn panels(layout: &PeriodLayout, periods: &[Period]) -> Vec<Panel> {
    /// Once a figure stays below this share of its peak, its line cannot be told from the axis.
    const UNSEEN: f64 = 1e-4;
    const KINDS: [&str; 6] =
        ["premiums", "claims", "annuities", "maturities", "surrenders", "expenses"];
    let figures = |name| layout.series(periods, name).into_iter();
    let seen = |name| {
        let peak = figures(name).fold(0.0, |peak, figure| figure.abs().max(peak));
        let places = figures(name).zip(1..).filter(|(figure, _)| figure.abs() > UNSEEN * peak);
        places.last().map_or(0, |(_, place)| place)
    };
    let length = Period::FIGURES.iter().map(|name| seen(name)).max().unwrap_or(0);
    let draw = |title, unit, names: &[&'static str]| {
        let panel = Panel::new(title, layout.step, unit, Scale::Linear);
        names.iter().filter(|name| seen(name) > 0).fold(panel, |panel, name| {
            panel.line(
                name,
                (1..).map(|number: u32| f64::from(number)).zip(figures(name)).take(length),
            )
        })
    };
    let reserves =
        (seen("reserve") > 0).then(|| draw("Reserve at the end", "amount", &["reserve"]));
    [
        draw("Expected cash flows", "amount", &KINDS),
        draw("Outgo less premiums", "amount", &["net_flow", "present_value"]),
        draw("In force at the start", "policies", &["in_force"]),
    ]
    .into_iter()
    .chain(reserves)
    .collect()
}
