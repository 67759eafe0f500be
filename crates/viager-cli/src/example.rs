//! `viager example`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Command, value_parser};
use viager::Problem;

use crate::write::Output;
use crate::{Ending, Outcome};

/// Each file's name, what it is, and its content.
const FILES: [(&str, &str, &str); 4] = [
    ("policies.csv", "a small portfolio", include_str!("../starter/policies.csv")),
    ("basis.toml", "assumptions to value it on", include_str!("../starter/basis.toml")),
    ("mortality.csv", "invented death rates", include_str!("../starter/mortality.csv")),
    ("questions.csv", "a batch of calculations", include_str!("../starter/questions.csv")),
];

const NEXT: &str = "
  viager value policies.csv --basis basis.toml
  viager explain policies.csv --basis basis.toml --id E-3
  viager project policies.csv --basis basis.toml --plot flows.svg
  viager table mortality.csv --column Women --ages 60-70
  viager calc --batch questions.csv --mortality sult --interest 5%
";

pub fn define(command: Command) -> Command {
    command
        .about("Files to start from: policies, a basis, a table and questions")
        .arg(
            Arg::new("folder")
                .value_name("FOLDER")
                .value_parser(value_parser!(PathBuf))
                .help("Where to write them; it is made if need be. Default: the current folder"),
        )
        .after_help("If any of the files is already there, nothing is written.")
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let named = matches.get_one::<PathBuf>("folder");
    let folder = named.map_or(Path::new(""), PathBuf::as_path);
    // A link that leads nowhere takes a name too.
    let mut paths = FILES.iter().map(|(name, ..)| folder.join(name));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Problem::new("is already there, so nothing was written")
            .in_file(taken.display())
            .with_help("name a new folder, as in: viager example starter"));
    }
    fs::create_dir_all(folder).map_err(|error| cannot_write(folder, &error))?;
    let mut told = String::from("Wrote:\n");
    for (name, meaning, content) in FILES {
        let path = folder.join(name);
        File::create_new(&path)
            .and_then(|mut file| file.write_all(content.as_bytes()))
            .map_err(|error| cannot_write(&path, &error))?;
        told += &format!("  {name:<15}{meaning}\n");
    }
    let place = named.map(|folder| format!(", in the folder {}", folder.display()));
    told += &format!("\nTry next{}:{NEXT}", place.unwrap_or_default());
    Output::Standard.write_whole(told.as_bytes())?;
    Ok(Ending::Success)
}

fn cannot_write(path: &Path, error: &io::Error) -> Problem {
    Problem::new(format!("cannot be written: {error}")).in_file(path.display())
}
