//! The same books, good and bad, through every front end: they give the same bits and refusals.
//!
//! The books are the cases of `tests/faults`, where `faults.rs` holds the command line against the
//! right figures. Here each library is held against the command line. C++ needs a compiled program,
//! so `cargo xtask examples` runs that part.

mod c;
mod coded;
mod command_line;
mod cpp;
mod rust;
mod worksheet;

use std::fs;
use std::path::{Path, PathBuf};

use viager::Word;

use crate::faults::cases;
use crate::support::repository;

const BOOKS: [&str; 2] = ["valuation.toml", "libraries.toml"];

/// The flags that a library gives to its batch, and not to its basis.
const OF_BATCH: [&str; 5] = ["figures", "group_by", "every", "reserve", "under"];

type Pairs = Vec<(String, String)>;

/// A command line, taken apart.
struct Run {
    /// `value`, `project` or `calc`.
    verb: String,
    /// The policy file, or the quantity.
    subject: String,
    basis: Pairs,
    batch: Pairs,
    /// The words of a question.
    question: Pairs,
}

/// What a front end gives: a heading and its rows for each table, or else one refusal.
type Lines = Vec<Line>;

#[derive(Clone, Debug, PartialEq)]
enum Line {
    Headings(Vec<String>),
    Figures(Vec<Option<f64>>),
    Refused(String),
}

fn inputs() -> PathBuf {
    repository().join("tests/faults/inputs")
}

impl Run {
    fn parse(command: &str) -> Self {
        // A worksheet needs full paths.
        let full = |text: String| match inputs().join(&text) {
            path if path.is_file() => path.display().to_string(),
            _ => text,
        };
        let mut words = shlex::split(command).unwrap().into_iter().map(full);
        let (verb, subject) = (words.next().unwrap(), words.next().unwrap());
        let mut run = Self { verb, subject, basis: vec![], batch: vec![], question: vec![] };
        while let Some(flag) = words.next() {
            let name = viager::internal::canonical(&flag[2..]);
            let pairs = match Word::from_name(&name) {
                Some(_) if run.verb == "calc" => &mut run.question,
                _ if OF_BATCH.contains(&name.as_str()) => &mut run.batch,
                _ => &mut run.basis,
            };
            pairs.push((name, words.next().unwrap()));
        }
        run
    }

    /// The words of a question, with its quantity.
    fn words(&self) -> Pairs {
        [vec![("quantity".to_owned(), self.subject.clone())], self.question.clone()].concat()
    }

    /// The settings of a batch that gives totals whatever is refused, as `--rejects` does.
    fn batch_settings(&self) -> Pairs {
        [vec![("skip_refused".to_owned(), "true".to_owned())], self.batch.clone()].concat()
    }

    /// Each heading of the policy file, with its cells, but for another system's figures. These files have no quotes.
    fn columns(&self) -> Vec<(String, Vec<String>)> {
        let text = fs::read_to_string(Path::new(&self.subject)).unwrap();
        let mut lines = text.lines().map(|line| line.split(',').map(str::to_owned));
        let mut columns: Vec<_> = lines.next().unwrap().map(|name| (name, Vec::new())).collect();
        for line in lines {
            columns.iter_mut().zip(line).for_each(|((_, cells), cell)| cells.push(cell));
        }
        columns.retain(|(name, _)| !name.starts_with("old_"));
        columns
    }
}

/// The number that a cell is, if it has no other spelling that a message could show.
fn number_in(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|number: &f64| number.is_finite() && number.to_string() == cell)
}

impl Line {
    fn refused(message: impl ToString) -> Self {
        Self::Refused(message.to_string().lines().next().unwrap_or("").to_owned())
    }

    /// Figures agree to the bit. Refusals agree but for their places, which differ with the source.
    fn agrees_with(&self, other: &Self) -> bool {
        let bits = |figures: &[Option<f64>]| {
            Vec::from_iter(figures.iter().map(|figure| figure.map(|x| (x + 0.0).to_bits())))
        };
        match (self, other) {
            (Self::Figures(own), Self::Figures(other)) => bits(own) == bits(other),
            (Self::Refused(own), Self::Refused(other)) => {
                own.len().min(other.len()) > 10 && (own.ends_with(other) || other.ends_with(own))
            }
            _ => self == other,
        }
    }
}

/// A way to put a run through a library. It gives nothing for a run that it has no call for.
type FrontEnd<'a> = (&'a str, &'a dyn Fn(&Run) -> Option<Lines>);

/// The runs that `tariff.rs` holds against the continental tariff, each with its name.
fn altered_policies() -> [(String, String); 2] {
    let data = repository().join("tests/tariff/data");
    let path =
        |name: &str| shlex::try_quote(&data.join(name).to_string_lossy()).unwrap().into_owned();
    let figures = "--figures amount,gross_premium,gross_reserve,surrender_value,paid_up_amount";
    [("continental.csv", ""), ("continental-charged.csv", "--map amount=")].map(|(file, flag)| {
        let basis = path("continental.toml");
        (file.to_owned(), format!("value {} --basis {basis} {figures} {flag}", path(file)))
    })
}

/// Holds front ends against the command line. One that has no totals gives only the first lines.
fn assert_agree(front_ends: &[FrontEnd]) {
    let (mut misses, mut figures, mut refusals) = (Vec::new(), 0, 0);
    let cases = BOOKS.into_iter().flat_map(cases).map(|case| (case.name, case.run));
    for (case, run) in cases.chain(altered_policies()) {
        let run = Run::parse(&run);
        let (expected, before_totals) = command_line::run(&run);
        figures += expected.iter().filter(|line| matches!(line, Line::Figures(_))).count();
        refusals += expected.iter().filter(|line| matches!(line, Line::Refused(_))).count();
        for (name, front_end) in front_ends {
            let Some(found) = front_end(&run) else { continue };
            let odd =
                found.iter().zip(&expected).find(|(found, expected)| !found.agrees_with(expected));
            if let Some((found, expected)) = odd {
                misses.push(format!("{case}, {name}:\n  {found:?}\n  {expected:?}"));
            } else if ![expected.len(), before_totals].contains(&found.len()) {
                misses.push(format!(
                    "{case}, {name}: {} lines, not {}",
                    found.len(),
                    expected.len()
                ));
            }
        }
    }
    assert!(misses.is_empty(), "these differ from the command line:\n{}", misses.join("\n"));
    assert!(
        figures > 100 && refusals > 20,
        "only {figures} lines of figures and {refusals} refusals"
    );
}

#[test]
fn rust_c_and_worksheets_agree_with_the_command_line() {
    assert_agree(&[
        ("Rust, a question", &rust::question),
        ("Rust, the file", &rust::file),
        ("Rust, typed columns", &rust::columns),
        ("Rust, one by one", &rust::one_by_one),
        ("C, a question", &c::question),
        ("C, arrays", &c::arrays),
        ("a worksheet", &worksheet::run),
    ]);
}

#[test]
#[ignore = "`cargo xtask examples` builds the C++ program, and runs this"]
fn cpp_agrees_with_the_command_line() {
    assert_agree(&[
        ("C++", &|run| cpp::run(run, false)),
        ("C++, the file", &|run| cpp::run(run, true)),
    ]);
}
