//! `viager explain`.

use clap::{Arg, ArgMatches, Command};
use viager::internal::Stage;

use crate::jobs::ExplainJob;
use crate::{Ending, Outcome, flags, output, project, report, value};

const EXAMPLES: &str = "\
Examples:
  viager explain policies.csv --id P-17 --mortality sult --interest 5%
  viager explain extract.csv --id P-17 --basis closing.toml -o P-17.xlsx

The payments are the result. What was read, the factors and the totals go to standard error.
A workbook holds it all, with formulas that reach the reserve.";

pub fn define(command: Command) -> Command {
    let id = Arg::new("id").long("id").value_name("ID").required(true).allow_hyphen_values(true);
    let command = command
        .about("One policy, from its cells to its reserve")
        .arg(id.help("The policy's id, as `viager value` prints it"))
        .args(output::flags(&[]))
        .args(project::projection_flags("Explain this reserve, in place of the usual one"))
        .after_help(EXAMPLES);
    value::policy_flags(command)
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let job = ExplainJob {
        input: value::input(matches),
        id: matches.get_one("id").cloned().unwrap_or_default(),
        options: project::options(matches),
        output: output::output(matches),
        style: output::style(matches)?,
    };
    let explanation = job.explain(&flags::settings(matches)?.load()?)?;
    report::notes(&explanation.notes);
    let facts = explanation.facts.iter();
    section(facts.map(|fact| [fact.name.clone(), fact.text.clone(), fact.source.clone()]));
    let has_payments = !explanation.totals.is_empty();
    if has_payments || job.output != crate::write::Output::Standard {
        section(explanation.stages.iter().map(cells));
    }
    job.write(&explanation)?;
    section(explanation.totals.iter().map(cells));
    Ok(Ending::Success)
}

fn cells(stage: &Stage) -> [String; 3] {
    let value = if stage.is_money { report::money(stage.value) } else { stage.value.to_string() };
    [stage.name.clone(), value, stage.meaning.clone()]
}

/// Rows of a name, a value and a remark, after an empty line.
fn section(rows: impl Iterator<Item = [String; 3]>) {
    /// A longer value sticks out, and does not push every remark away.
    const WIDEST: usize = 32;
    let rows: Vec<_> = rows.collect();
    let width = |column: usize| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.filter(|&width| width <= WIDEST).max().unwrap_or(0)
    };
    let (names, values) = (width(0), width(1));
    rows.first().inspect(|_| report::line(""));
    for [name, value, remark] in &rows {
        report::line(format_args!("{name:<names$}  {value:<values$}  {remark}"));
    }
}
