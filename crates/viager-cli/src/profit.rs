//! `viager profit`.

use clap::{Arg, ArgMatches, Command};
use viager::internal::{Period, PeriodLayout, ProfitOptions, number_of};
use viager::{Problem, Rate, ReserveHeld, Word};

use crate::jobs::Forecast;
use crate::plot::{self, Panel, Scale};
use crate::write::Output;
use crate::{Outcome, flags, output, project, report, value};

const EXAMPLES: &str = "\
Examples:
  viager profit new-business.csv --basis plan.toml --risk-discount 8% --plot signature.svg
  viager profit extract.csv --basis closing.toml --risk-discount 8% --group-by product --totals -

[experience] in the basis file says what is expected to happen and to be earned, and [valuation]
gives the reserves. Period 0 is the day of issue. For each policy's own measures, group by id.";

const RESERVES: &[(&str, ReserveHeld)] =
    &[("net", ReserveHeld::Net), ("gross", ReserveHeld::Gross), ("none", ReserveHeld::Nothing)];

pub fn define(command: Command) -> Command {
    let [every, ..] = project::projection_flags("");
    let own = [
        Arg::new("risk-discount")
            .long("risk-discount")
            .value_name("RATE")
            .allow_hyphen_values(true)
            .help("The rate for the NPV, the margin and the payback"),
        flags::named("reserve", "KIND", RESERVES)
            .help("The reserve that is held. Default: the one that `viager value` gives"),
    ];
    let command = command
        .about("Expected profits period by period, with their NPV, IRR, margin and payback")
        .args(output::flags(&[]))
        .args(own.map(|flag| flag.help_heading(output::HEADING)))
        .arg(every)
        .arg(output::switch("by-policy", "Give each policy its own lines"))
        .args(value::run_flags())
        .arg(output::file(
            "totals",
            "Also write the measures to this file; - prints them in place of the periods",
        ))
        .arg(plot::flag("Also draw the whole portfolio's profits, as SVG"))
        .after_help(EXAMPLES);
    value::policy_flags(command).args(flags::experience_basis())
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let rate = |text: &String| Ok(Rate::effective(number_of(Word::RiskDiscount, text)?)?);
    let options = ProfitOptions {
        every: matches.get_one("every").copied().unwrap_or_default(),
        held: matches.get_one("reserve").copied(),
        risk_discount: matches
            .get_one("risk-discount")
            .map(rate)
            .transpose()
            .map_err(Problem::of_usage)?,
    };
    let periods = output::unless_totals_are_printed(matches);
    let report =
        project::forecast(matches, Forecast::Profits(options), periods, ("Profit test", panels))?;
    let ending = report::portfolio(&report);
    if output::named(matches, "totals") != Some(Output::Standard) {
        report.summary.iter().for_each(report::table);
    }
    Ok(ending)
}

fn panels(layout: &PeriodLayout, periods: &[Period]) -> Vec<Panel> {
    let numbered = |series: Vec<f64>| (0_u32..).map(f64::from).zip(series);
    let panel = |title| Panel::new(title, layout.step, "amount", Scale::Linear);
    let profits = layout.series(periods, "profit");
    let so_far = profits.iter().scan(0.0, |sum, profit| {
        *sum += profit;
        Some(*sum)
    });
    vec![
        panel("Profit signature").points("profit", numbered(profits.clone())),
        panel("Profit so far, not discounted").line("profit", numbered(so_far.collect())),
        panel("Reserve at the end")
            .line("closing_reserve", numbered(layout.series(periods, "closing_reserve"))),
    ]
}
