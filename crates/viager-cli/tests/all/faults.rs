//! Small inputs that invite a wrong figure, each with the right result: `tests/faults/*.toml`.
//!
//! A case is a command line, `run` in the folder `inputs`. It passes if the command gives `figure`,
//! `within` 0.01 unless it says otherwise, or prints `text`. That result is the whole output, or the
//! cell in `column` of `row`, counted from 1. A case with `refusal` also passes if the command
//! fails with a message that holds that text.

use std::fs;

use toml::de::{DeTable, DeValue};

use crate::support::{Folder, repository, rows};

const FOLDER: &str = "tests/faults";

#[derive(Default)]
pub struct Case {
    pub name: String,
    pub run: String,
    pub column: Option<String>,
    pub row: Option<f64>,
    pub figure: Option<f64>,
    pub within: Option<f64>,
    pub text: Option<String>,
    pub refusal: Option<String>,
}

/// The cases of one file of the folder.
pub fn cases(file: &str) -> Vec<Case> {
    let source = fs::read_to_string(repository().join(FOLDER).join(file)).unwrap();
    let document = DeTable::parse(&source).unwrap().into_inner();
    let read = |name: &str, keys: &DeValue| {
        let mut case = Case { name: name.to_owned(), ..Case::default() };
        for (key, value) in keys.as_table().unwrap() {
            let text = || Some(value.get_ref().as_str().unwrap().to_owned());
            let number = || Some(source[value.span()].parse().unwrap());
            match &**key.get_ref() {
                "run" => case.run = text().unwrap(),
                "column" => case.column = text(),
                "row" => case.row = number(),
                "figure" => case.figure = number(),
                "within" => case.within = number(),
                "text" => case.text = text(),
                "refusal" => case.refusal = text(),
                other => panic!("{file}, {name}: {other} is not a key of a case"),
            }
        }
        case
    };
    document.iter().map(|(name, keys)| read(name.get_ref(), keys.get_ref())).collect()
}

impl Case {
    /// What the command did, if that is not what the case asks for.
    fn miss(&self, folder: &Folder) -> Option<String> {
        let mut command = folder.command(&self.run);
        let output = command.current_dir(folder.path(FOLDER).join("inputs")).output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        if !output.status.success() {
            let is_refused = matches!(output.status.code(), Some(1 | 2))
                && self.refusal.as_ref().is_some_and(|refusal| err.contains(refusal));
            return (!is_refused).then(|| format!("failed with {}", err.trim()));
        }
        let result = self.result_in(&out);
        let is_close = self
            .figure
            .zip(result.parse::<f64>().ok())
            .is_some_and(|(wanted, given)| (given - wanted).abs() <= self.within.unwrap_or(0.01));
        (!is_close && self.text.as_ref() != Some(&result)).then(|| format!("gave {result:?}"))
    }

    fn result_in(&self, output: &str) -> String {
        let Some(column) = &self.column else { return output.trim().to_owned() };
        let row = rows(output).into_iter().nth(self.row.map_or(0, |row| row as usize - 1));
        row.and_then(|mut row| row.remove(column)).unwrap_or_default()
    }
}

#[test]
fn every_case_gives_its_result_or_is_refused() {
    let folder = Folder::with_copy_of(FOLDER);
    folder.add_copy_of("benches/closing");
    let files = fs::read_dir(repository().join(FOLDER)).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let all: Vec<_> =
        files.filter(|file| file.ends_with(".toml")).flat_map(|f| cases(&f)).collect();
    assert!(!all.is_empty());
    let tell = |case: &Case| Some(format!("{}: {}", case.name, case.miss(&folder)?));
    let misses: Vec<_> = all.iter().filter_map(tell).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}
