//! `viager solvency`.

use clap::{Arg, ArgMatches, Command};
use viager::solvency::{RISKS, life_capital};
use viager::{Assumptions, Problem};

use crate::jobs::ValueJob;
use crate::write::{OutputColumn, Value, write_table};
use crate::{Ending, Outcome, flags, output, report, value};

const EXAMPLES: &str = "\
Examples:
  viager solvency extract.csv --basis closing.toml
  viager solvency extract.csv --basis closing.toml --detail --each policies.csv
  viager solvency --capitals 10,20,30,40,50,60,70 --future-capital 160,120,80,40 --interest 3%

This is the life underwriting module of Solvency II's standard formula, and nothing else: it has no
market, default, health or operational risk, and no adjustment for tax or for profit sharing.";

const OF_A_BOOK: [&str; 7] =
    ["policies", "detail", "each", "keep", "group-by", "rejects", "record"];

pub fn define(command: Command) -> Command {
    let capital = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|sum: &f64| *sum >= 0.0 && sum.is_finite())
            .ok_or("it must be a number, 0 or more")
    };
    let list = |name: &'static str, help: &'static str| {
        let list =
            Arg::new(name).long(name).value_name("LIST").value_delimiter(',').value_parser(capital);
        list.help(help).help_heading("With no policies").conflicts_with_all(OF_A_BOOK)
    };
    let command = command
        .about("Solvency II capital for life underwriting risk, and the risk margin")
        .args(output::flags(&[]))
        .arg(output::switch("detail", "Add the best estimate and the three lapse stresses"))
        .arg(output::file("each", "Also write each policy's figures to this file"))
        .arg(
            value::list("keep", "COLUMN", "Carry these columns through to that file")
                .requires("each"),
        )
        .args(value::run_flags())
        .arg(
            flags::repeated(
                "solvency",
                "KEY=VALUE",
                "A parameter, in place of the one under [solvency]",
            )
            .help_heading("Basis"),
        )
        .arg(list(
            "capitals",
            "Combine the capitals of the seven risks, in the order in which they are printed",
        ))
        .arg(list(
            "future-capital",
            "Give the risk margin for the capital of each year, from the valuation date on",
        ))
        .after_help(EXAMPLES);
    value::policy_flags(command).mut_arg("policies", |policies| {
        policies.required(false).required_unless_present_any(["capitals", "future-capital"])
    })
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let assumptions = flags::settings(matches)?.load()?;
    if !matches.contains_id("policies") {
        return of_capitals(matches, &assumptions);
    }
    let job = ValueJob {
        policies: value::policy_file(matches),
        output: output::named(matches, "each"),
        totals: Some(output::output(matches)),
        style: output::style(matches)?,
        figures: Vec::new(),
        keep: flags::texts(matches, "keep"),
        group_by: flags::texts(matches, "group-by"),
        compare: Vec::new(),
        tolerance: 0.0,
        solvency: Some(matches.get_flag("detail")),
    };
    let shocked = assumptions.for_solvency()?;
    let report = output::with_progress(job.output.as_ref(), |watch| job.run(shocked, watch))?;
    Ok(report::portfolio(&report))
}

/// The rows that follow from capitals which were found elsewhere.
fn of_capitals(matches: &ArgMatches, assumptions: &Assumptions) -> Outcome {
    let list = |name| matches.get_many::<f64>(name).map(|sums| sums.copied().collect::<Vec<_>>());
    let (rules, mut rows) = (assumptions.settings.solvency_rules()?, Vec::new());
    if let Some(capitals) = list("capitals") {
        let refusal = |_| {
            Problem::new(format!("capitals: needs one for each of {}", RISKS.join(", "))).of_usage()
        };
        let capitals = capitals.try_into().map_err(refusal)?;
        rows.extend(
            RISKS
                .into_iter()
                .zip(capitals)
                .chain([("life", life_capital(&capitals, &rules.correlations)?)]),
        );
    }
    if let Some(capitals) = list("future-capital") {
        rows.push((
            "risk_margin",
            assumptions.with_discount(|discount| rules.margin.of(&capitals, discount))??,
        ));
        report::notes(&[rules.describe_margin()]);
    }
    let output = output::output(matches);
    output.check_apart_from_inputs(assumptions, None)?;
    let columns = [OutputColumn::text("risk"), OutputColumn::number("capital").shown_to(2)];
    let lines = rows.into_iter().map(|(risk, capital)| [Value::Text(risk), Value::Number(capital)]);
    write_table(&output, &columns, &output::style(matches)?, lines).map(|()| Ending::Success)
}
