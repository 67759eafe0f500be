//! `viager surface`, which is hidden: it lists what users' scripts and files can depend on, for
//! `cargo xtask baselines`.

use clap::{Arg, ArgAction, ArgMatches, Command};
use viager::internal::LAWS;
use viager::mortality::BUILT_IN;
use viager::{Name, Per, Role, Settings, Trigger, Word};

use crate::write::Output;
use crate::{Ending, Outcome};

pub fn define(command: Command) -> Command {
    command.hide(true)
}

/// Prints a line for each fact: a subject, a tab, and something that holds of it.
pub fn run(_: &ArgMatches) -> Outcome {
    let mut facts = String::new();
    let mut state = |subject: &str, fact: &str| facts += &format!("{subject}\t{fact}\n");
    let mut viager = crate::command().disable_help_subcommand(true);
    viager.build();
    for command in viager.get_subcommands().chain([&viager]) {
        of_command(command, &mut state);
    }
    for word in Word::ALL {
        let subject = format!("word {}", word.name());
        state(&subject, &format!("takes {:?}", word.takes()));
        word.names().iter().for_each(|name| state(&subject, name.text));
    }
    BUILT_IN.iter().for_each(|(name, _)| state("mortality built in", name));
    LAWS.iter().for_each(|(name, form)| state(&format!("mortality law {name}"), form));
    for (place, keys) in Settings::file_keys() {
        keys.iter().for_each(|key| state(&format!("basis file, keys of {place}"), key));
    }
    for (key, names) in [("on", Trigger::NAMES), ("role", Role::NAMES), ("per", Per::NAMES)] {
        for Name { text, .. } in names {
            state(&format!("basis file, values of a leg's {key}"), text);
        }
    }
    Output::Standard.write_whole(facts.as_bytes())?;
    Ok(Ending::Success)
}

fn of_command(command: &Command, state: &mut impl FnMut(&str, &str)) {
    let name = command.get_name();
    // As one fact, because needing more is a change and no addition.
    let needed = command.get_arguments().filter(|argument| argument.is_required_set());
    let needed: Vec<_> = needed.map(spelling).collect();
    state(&format!("command {name}"), &format!("needs [{}]", needed.join(", ")));
    for argument in command.get_arguments() {
        let spelling = spelling(argument);
        let value = match argument.get_num_args().unwrap_or_default() {
            _ if matches!(argument.get_action(), ArgAction::Append) => " VALUE, repeated",
            count if !count.takes_values() => "",
            count if count.min_values() == 0 => " [VALUE]",
            _ => " VALUE",
        };
        state(&format!("has {spelling}{value}"), name);
        if let Some(short) = argument.get_short() {
            state(&format!("has -{short} for {spelling}"), name);
        }
        for value in argument.get_possible_values() {
            state(&format!("values of {spelling} in {name}"), value.get_name());
        }
    }
}

fn spelling(argument: &Arg) -> String {
    match argument.get_long() {
        Some(long) => format!("--{long}"),
        None => format!("argument {}", argument.get_index().unwrap_or_default()),
    }
}
