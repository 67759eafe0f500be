//! `viager completions`.

use clap::{Arg, ArgMatches, Command, value_parser};
use clap_complete::Shell;

use crate::write::Output;
use crate::{Ending, Outcome};

const EXAMPLES: &str = "\
Examples:
  viager completions bash > ~/.local/share/bash-completion/completions/viager
  viager completions zsh > ~/.zfunc/_viager
  viager completions fish > ~/.config/fish/completions/viager.fish
  viager completions powershell >> $PROFILE";

pub fn define(command: Command) -> Command {
    command
        .about("A script that has a shell complete commands, flags and names")
        .arg(
            Arg::new("shell")
                .value_name("SHELL")
                .required(true)
                .value_parser(value_parser!(Shell))
                .help("The shell that will read it"),
        )
        .after_help(EXAMPLES)
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let shell = matches.get_one("shell").copied().unwrap_or(Shell::Bash);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut crate::command(), "viager", &mut script);
    Output::Standard.write_whole(&script)?;
    Ok(Ending::Success)
}
