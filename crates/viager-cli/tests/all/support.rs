//! A scratch folder to run the command in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub struct Folder(TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub type Row = BTreeMap<String, String>;

impl Folder {
    /// A folder with these files, each given by name and content.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    /// A folder with a copy of one of the repository's folders, under the same path.
    pub fn with_copy_of(path: &str) -> Self {
        let folder = Self::with(&[]);
        folder.add_copy_of(path);
        folder
    }

    pub fn add_copy_of(&self, path: &str) {
        copy(&repository().join(path), &self.path(path));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `viager` with these arguments, which are split as a shell would split them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_viager"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// Runs a command that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Ran {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 0, "viager {arguments}\n{}", ran.err);
        ran
    }

    /// Runs a command that must fail with this status, and say each of these things.
    #[track_caller]
    pub fn fails(&self, arguments: &str, status: i32, said: &[&str]) -> Ran {
        let ran = self.run(arguments);
        assert_eq!(ran.status, status, "viager {arguments}\n{}", ran.err);
        for words in said {
            assert!(
                ran.err.contains(words),
                "viager {arguments}\ndid not say {words:?}:\n{}",
                ran.err
            );
        }
        ran
    }

    /// The one figure that a command prints.
    #[track_caller]
    pub fn figure(&self, arguments: &str) -> f64 {
        self.ok(arguments).out.trim().parse().unwrap()
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// The rows of CSV text whose cells hold no line breaks.
pub fn rows(text: &str) -> Vec<Row> {
    let cells = |line: &str| {
        let mut is_quoted = false;
        let split = line.split(|mark| {
            is_quoted ^= mark == '"';
            mark == ',' && !is_quoted
        });
        split.map(|cell| cell.trim_matches('"').to_owned()).collect::<Vec<_>>()
    };
    let header = cells(text.lines().next().unwrap());
    text.lines().skip(1).map(|line| header.iter().cloned().zip(cells(line)).collect()).collect()
}

/// The numbers in one column of CSV text.
#[track_caller]
pub fn column(text: &str, name: &str) -> Vec<f64> {
    rows(text).iter().map(|row| row[name].parse().unwrap()).collect()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, relative: f64) {
    assert!((actual - expected).abs() <= relative * expected.abs(), "{actual} is not {expected}");
}
