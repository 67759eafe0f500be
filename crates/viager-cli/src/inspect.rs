//! `viager inspect`.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, value_parser};
use viager::Problem;
use viager::internal::inspect;
use viager::tables::Choice;

use crate::write::Output;
use crate::{Ending, Outcome, flags};

pub fn define(command: Command) -> Command {
    command
        .about("What a file holds, and how it is read")
        .arg(
            Arg::new("file")
                .value_name("FILE")
                .required(true)
                .value_parser(value_parser!(PathBuf))
                .help("A table, a scale, a curve or a policy file"),
        )
        .args(flags::choices())
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let mut choice = Choice::default();
    flags::given(matches)
        .try_for_each(|(word, text)| choice.set(word, text))
        .map_err(Problem::of_usage)?;
    let inspection =
        inspect(matches.get_one::<PathBuf>("file").cloned().unwrap_or_default(), &choice)?;
    Output::Standard.write_whole(format!("{}\n", inspection.to_string().trim_end()).as_bytes())?;
    Ok(if inspection.problem().is_some() { Ending::BadData } else { Ending::Success })
}
