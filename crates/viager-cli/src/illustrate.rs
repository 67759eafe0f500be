//! `viager illustrate`.

use clap::{Arg, ArgMatches, Command};
use viager::batch::{Batch, Job, Table};
use viager::{Assumptions, Problem};

use crate::jobs::draft_results;
use crate::plot::{self, Panel, Plot, Scale};
use crate::{Ending, Outcome, flags, output, report, value};

const EXAMPLES: &str = "\
Examples:
  viager illustrate --product endowment --age 40 --term 20 --amount 100000 --mortality sult --interest 3% --surrender 95%
  viager illustrate extract.csv --id 000117 --basis tariff.toml --plot values.svg

Each line is an anniversary, from the policy's duration on. Its premium and death benefit are those
of the year that then starts.";

pub fn define(command: Command) -> Command {
    let id = Arg::new("id")
        .long("id")
        .value_name("ID")
        .requires("policies")
        .help_heading(output::HEADING);
    let command = command
        .about("A policy's premium, death benefit, reserve, surrender value and paid-up amount, year by year")
        .args(output::flags(&[]))
        .arg(id.help("The one policy of the file to show. Default: all"))
        .arg(plot::flag("Also draw the values of one policy, as SVG"))
        .after_help(EXAMPLES);
    value::policy_flags(command).mut_arg("policies", |policies| policies.required(false))
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let (assumptions, output) = (flags::settings(matches)?.load()?, output::output(matches));
    let input = matches.contains_id("policies").then(|| value::input(matches));
    let (table, mut notes) = match &input {
        Some(_) => of_file(matches, &assumptions)?,
        None => (Table::of_years(&assumptions.illustrate_flags()?), assumptions.notes()),
    };
    if table.numbers("surrender_value")?.contains(&None) {
        notes.push("surrender values and paid-up amounts are left empty: --surrender says what share of the reserve is paid".to_owned());
    }
    output.check_apart_from_inputs(&assumptions, input.as_ref())?;
    let plot = Plot::asked(
        matches,
        assumptions.files().into_iter().chain(matches.get_one("policies").cloned()).collect(),
        &output,
    )?;
    let picture = plot.map(|plot| plot.draft("Illustration", &panels(&table)?)).transpose()?;
    let mut drafts = draft_results(&table, &output, &output::style(matches)?)?;
    drafts.add(picture.unwrap_or_default());
    report::notes(&notes);
    drafts.commit().map(|()| Ending::Success)
}

fn of_file(matches: &ArgMatches, assumptions: &Assumptions) -> Outcome<(Table, Vec<String>)> {
    let id = matches.get_one::<String>("id").map_or("", String::as_str);
    let results = Batch::new(assumptions)
        .set("id", id)?
        .run_input(Job::Illustrate, &value::input(matches))?;
    match results.flows()? {
        table if table.rows() > 0 => Ok((table.clone(), results.notes().to_vec())),
        _ if id.is_empty() => Err(Problem::new("no policy of the file is in force")),
        _ => Err(Problem::new(format!("id: no policy that is in force has the id {id:?}"))),
    }
}

fn panels(table: &Table) -> Outcome<[Panel; 2]> {
    let durations = table.numbers("duration")?;
    if !durations.is_sorted_by(|earlier, later| earlier < later) {
        return Err(Problem::new("plot: draws one policy; choose it with --id").of_usage());
    }
    let draw = |title, names: &[&str]| {
        names.iter().try_fold(
            Panel::new(title, "duration", "amount", Scale::Linear),
            |panel, name| {
                let points: Vec<_> = durations
                    .iter()
                    .zip(table.numbers(name)?)
                    .filter_map(|(x, y)| x.zip(*y))
                    .collect();
                Ok::<_, Problem>(if points.iter().all(|&(_, y)| y == 0.0) {
                    panel
                } else {
                    panel.line(name, points)
                })
            },
        )
    };
    Ok([
        draw(
            "Benefits and values",
            &["death_benefit", "paid_up_amount", "reserve", "surrender_value"],
        )?,
        draw("Premiums", &["premium"])?,
    ])
}
