//! `viager decrements`.

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command};
use viager::Word;
use viager::decrements::{Form, WithinYear};

use crate::flags::{self, named};
use crate::jobs::DecrementsJob;
use crate::{Ending, Outcome, output, report};

const EXAMPLES: &str = "\
Examples:
  viager decrements service.csv -o rates.csv
  viager decrements service.csv --to dependent,independent --within-year uniform-singly
  viager decrements actives.csv --from independent --all-lives be-mr
  viager decrements actives.csv --invalids be-mr#rating=300%";

const FORMS: &[(&str, Form)] = &[
    ("dependent", Form::Experimental),
    ("experimental", Form::Experimental),
    ("corrected", Form::Corrected),
    ("independent", Form::Independent),
];

const ASSUMPTIONS: &[(&str, WithinYear)] = &[
    ("proportional-forces", WithinYear::ProportionalForces),
    ("uniform-singly", WithinYear::UniformSingly),
];

pub fn define(command: Command) -> Command {
    let radix = |text: &str| {
        let lives = text.parse().ok().filter(|&lives: &f64| lives > 0.0 && lives.is_finite());
        lives.ok_or("it must be a number above 0")
    };
    command
        .about("Rates of exit by cause, in their dependent, corrected and independent forms")
        .args([
            Arg::new("file")
                .value_name("FILE")
                .required(true)
                .help("Lives and exits by cause, or rates by cause, for each age"),
            named("from", "FORM", FORMS).help(
                "The form of the file's rates. Default: what its headings say, or else dependent",
            ),
            named("to", "FORM,…", FORMS)
                .value_delimiter(',')
                .action(ArgAction::Append)
                .help("The forms to print. Default: dependent, which --mortality reads"),
            named("within-year", "RULE", ASSUMPTIONS)
                .help("The assumption behind independent rates. Default: proportional-forces"),
            Arg::new("all-lives").long("all-lives").value_name("MORTALITY").help(
                "The table of all lives, for the number who have left the order and are alive",
            ),
            Arg::new("invalids").long("invalids").value_name("MORTALITY").help(
                "The mortality of those who leave by one cause, for their number and that of all lives",
            ),
            Arg::new("cause").long("cause").value_name("NAME").requires("invalids").help(
                "That cause. Default: the only one that is not death",
            ),
            Arg::new("radix")
                .long("radix")
                .value_name("N")
                .value_parser(radix)
                .help("The lives at the first age. Default: the file's, or else 1,000,000"),
        ])
        .group(ArgGroup::new("others").args(["all-lives", "invalids"]))
        .args(output::flags(&[]))
        .args(
            flags::words(|word| [Word::BirthYear, Word::CalendarYear].contains(&word))
                .map(|flag| flag.requires("others")),
        )
        .args(flags::choices())
        .after_help(EXAMPLES)
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let job = DecrementsJob {
        file: matches.get_one("file").cloned().unwrap_or_default(),
        from: matches.get_one("from").copied(),
        to: matches.get_many("to").into_iter().flatten().copied().collect(),
        within_year: matches.get_one("within-year").copied(),
        all_lives: matches.get_one("all-lives").cloned(),
        invalids: matches.get_one("invalids").cloned(),
        cause: matches.get_one("cause").cloned(),
        radix: matches.get_one("radix").copied(),
    };
    report::notes(&job.run(
        &flags::settings(matches)?,
        &output::output(matches),
        &output::style(matches)?,
    )?);
    Ok(Ending::Success)
}
