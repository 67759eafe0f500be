//! `viager man`.

use clap::{Arg, ArgMatches, Command};
use clap_mangen::Man;
use viager::Problem;

use crate::write::Output;
use crate::{Ending, Outcome};

const EXAMPLES: &str = "\
Examples:
  viager man value | man -l -
  viager man > ~/.local/share/man/man1/viager.1
  viager man value > ~/.local/share/man/man1/viager-value.1";

pub fn define(command: Command) -> Command {
    let subject = Arg::new("command").value_name("COMMAND").help("Default: viager itself");
    command
        .about("The man page of viager, or of one of its commands")
        .arg(subject)
        .after_help(EXAMPLES)
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let mut viager = crate::command().disable_help_subcommand(true);
    viager.build();
    let subject = match matches.get_one::<String>("command") {
        None => &viager,
        Some(name) => viager.find_subcommand(name).ok_or_else(|| unknown(name, &viager))?,
    };
    let mut page = Vec::new();
    Man::new(subject.clone())
        .source(concat!("viager ", env!("CARGO_PKG_VERSION")))
        .render(&mut page)?;
    // Flags and examples must be neither hyphenated nor padded.
    let page = String::from_utf8_lossy(&page).replacen(".SH NAME", ".nh\n.ad l\n.SH NAME", 1);
    Output::Standard.write_whole(page.as_bytes())?;
    Ok(Ending::Success)
}

fn unknown(name: &str, viager: &Command) -> Problem {
    let names: Vec<_> = viager.get_subcommands().map(Command::get_name).collect();
    Problem::new(format!("{name:?} is not one of {}", names.join(", "))).of_usage()
}
