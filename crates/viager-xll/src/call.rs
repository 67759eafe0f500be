//! Answering a call.

use viager::Problem;
use viager::batch::Table;
use viager::internal::LifeTableOptions;
use viager::internal::flags_as_settings;

use crate::cache::{self, Loaded};
use crate::catalogue::Task;
use crate::fault::{Outcome, as_options, reason, shown};
use crate::given::{self, Given};
use crate::{Argument, Array, Function, Value, book, unused_words};

impl Function {
    /// The function's result. It depends on the arguments and the files they name, and on nothing else.
    pub fn call(&self, arguments: &[Value]) -> Value {
        let result = self.check_count(arguments).and_then(|()| match self.task {
            Task::Calc(fixed) => self.spread(arguments, |row, column| {
                let figure = cache::answer(self, fixed, self.picked(arguments, row, column));
                figure.map_or_else(|problem| shown(&problem), Value::Number)
            }),
            Task::Table => self.table(arguments).map(|(table, _)| table),
            Task::Illustration => self.illustration(arguments).map(|(table, _)| table),
            Task::Book => book::value(self.paired(arguments)).map(|(table, _)| table),
            Task::Why => Ok(Value::Text(why(arguments).unwrap_or_else(|problem| reason(&problem)))),
        });
        result.unwrap_or_else(|problem| shown(&problem))
    }

    fn check_count(&self, arguments: &[Value]) -> Outcome<()> {
        if arguments.iter().skip(self.arguments.len()).all(|value| *value == Value::Missing) {
            return Ok(());
        }
        Err(Problem::new(format!("{} takes only: {}", self.full_name(), self.signature(", "))))
    }

    /// Each argument with its value.
    fn paired<'a>(
        &'a self,
        arguments: &'a [Value],
    ) -> impl Iterator<Item = (&'a Argument, &'a Value)> + Clone {
        let value = |place| arguments.get(place).unwrap_or(&Value::Missing);
        self.arguments.iter().enumerate().map(move |(place, argument)| (argument, value(place)))
    }

    /// The same for one cell of the result. A single row or column is repeated to fit the other ranges.
    fn picked<'a>(
        &'a self,
        arguments: &'a [Value],
        row: usize,
        column: usize,
    ) -> impl Iterator<Item = (&'a Argument, &'a Value)> + Clone {
        self.paired(arguments).map(move |(argument, value)| match argument.spread(value) {
            Some(array) => {
                let (height, width) = array.shape();
                (argument, &array.cells()[row % height * width + column % width])
            }
            None => (argument, value),
        })
    }

    /// One answer, or one for each row and column where ranges stand for single values.
    fn spread(
        &self,
        arguments: &[Value],
        mut answer: impl FnMut(usize, usize) -> Value,
    ) -> Outcome<Value> {
        Ok(match self.shape(arguments)? {
            (1, 1) => answer(0, 0),
            (rows, columns) => {
                let cells = (0..rows * columns).map(|cell| answer(cell / columns, cell % columns));
                Value::array(columns, cells.collect())
            }
        })
    }

    fn shape(&self, arguments: &[Value]) -> Outcome<(usize, usize)> {
        let mut shape = (1, 1);
        for (argument, value) in self.arguments.iter().zip(arguments) {
            let Some(own) = argument.spread(value).map(Array::shape) else { continue };
            let (name, fit) = (argument.name, |a, b| a == b || a == 1 || b == 1);
            if !(fit(shape.0, own.0) && fit(shape.1, own.1)) {
                return Err(Problem::new(format!(
                    "{name}: its range is {} by {}, and an earlier one is {} by {}",
                    own.0, own.1, shape.0, shape.1
                )));
            }
            shape = (shape.0.max(own.0), shape.1.max(own.1));
            if shape.0.saturating_mul(shape.1) > Array::MOST_CELLS {
                let most = Array::MOST_CELLS;
                return Err(Problem::new(format!(
                    "{name}: the result would have over {most} cells"
                )));
            }
        }
        Ok(shape)
    }

    /// The life table, and the notes on it.
    fn table(&self, arguments: &[Value]) -> Outcome<(Value, Vec<String>)> {
        let mut all = given::read(self.paired(arguments))?;
        unused_words::refuse_in_table(&all)?;
        let issue_age = all.extract_if(.., |given| given.name == "issue_age").next();
        let issue_age = issue_age.map(|age| {
            let refusal = format!("issue_age: is {}, and must be a whole age", age.value);
            age.text()?.trim().parse().map_err(|_| Problem::new(refusal))
        });
        let job =
            LifeTableOptions { issue_age: issue_age.transpose()?, ..LifeTableOptions::default() };
        let assumptions = Loaded::new(all.iter())?.assumptions;
        Ok((array_of(&Table::of_life(&job.rows(&assumptions)?)), assumptions.notes()))
    }

    /// A policy's values year by year, and the notes on them.
    fn illustration(&self, arguments: &[Value]) -> Outcome<(Value, Vec<String>)> {
        let all = given::read(self.paired(arguments))?;
        unused_words::refuse_shock(&all)?;
        let assumptions = Loaded::new(all.iter().filter(|given| given.is_loaded()))?.assumptions;
        let words = all.iter().filter(|given| given.word.is_some());
        let texts =
            words.map(|given| Ok((&*given.name, given.text()?))).collect::<Outcome<Vec<_>>>()?;
        let words: Vec<_> = texts.iter().map(|(name, text)| (*name, text.as_str())).collect();
        Ok((array_of(&Table::of_years(&assumptions.illustrate(&words)?)), assumptions.notes()))
    }
}

impl Argument {
    /// The range, if it is one of single values, and not a table or words.
    fn spread<'a>(&self, value: &'a Value) -> Option<&'a Array> {
        let Value::Array(array) = value else { return None };
        (!self.holds_words() && !Given::takes_a_table(self.word)).then_some(array)
    }
}

/// A figure that is not known is empty text, as a blank result would show as 0.
fn array_of(table: &Table) -> Value {
    let (headings, columns): (Vec<_>, Vec<_>) = table.number_columns().unzip();
    let figures = (0..table.rows()).flat_map(|row| columns.iter().map(move |column| column[row]));
    let figures = figures.map(|figure| figure.map_or_else(|| "".into(), Value::Number));
    Value::array(columns.len(), headings.into_iter().map(Value::from).chain(figures).collect())
}

/// Makes the call again with nothing cached, so that the notes are its own.
fn why(arguments: &[Value]) -> Outcome<String> {
    let (name, arguments) = arguments.split_first().unwrap_or((&Value::Missing, &[]));
    let function = if let Value::Text(name) = name { Function::named(name) } else { None };
    let function = function.ok_or_else(|| {
        Problem::new(format!(
            "function_name: is {name}, and must name a function, like \"VG.ANNUITY\""
        ))
    })?;
    function.check_count(arguments)?;
    let notes = match function.task {
        Task::Calc(fixed) => {
            let (mut notes, mut first_problem) = (Vec::new(), None);
            let result = function.spread(arguments, |row, column| {
                let all = || given::read(function.picked(arguments, row, column));
                let problem =
                    first_problem.is_none().then(|| ask_afresh(fixed, &all()?, &mut notes));
                let problem = problem.and_then(Result::err);
                problem.map_or(Value::Blank, |problem| shown(first_problem.insert(problem)))
            })?;
            if let Some(problem) = first_problem {
                return Ok(place_of_error(&result) + &reason(&problem));
            }
            notes
        }
        Task::Table => function.table(arguments)?.1,
        Task::Illustration => function.illustration(arguments)?.1,
        Task::Book => book::value(function.paired(arguments))?.1,
        Task::Why => Vec::new(),
    };
    // Calc tells a blank from 0 only for the function itself, which refuses it.
    let doubts = function
        .paired(arguments)
        .filter(|(argument, value)| argument.needs_number() && **value == Value::ZeroOrBlank);
    let doubts = doubts
        .map(|(argument, _)| format!("{} is 0 or blank, and must not be blank", argument.name));
    let notes: Vec<_> = doubts.chain(notes).map(|note| format!("note: {note}")).collect();
    Ok(as_options(&flags_as_settings(&notes.join("; "))))
}

fn ask_afresh(fixed: cache::Fixed, all: &[Given], notes: &mut Vec<String>) -> Outcome<()> {
    let loaded = Loaded::new(all.iter().filter(|given| given.is_loaded()))?;
    let numbers: Vec<_> = all.iter().filter_map(|given| given.later).collect();
    loaded.question(fixed, all)?.answer(&numbers)?;
    for note in loaded.assumptions.notes() {
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
    Ok(())
}

fn place_of_error(result: &Value) -> String {
    let Value::Array(array) = result else { return String::new() };
    let cell = array.cells().iter().take_while(|cell| **cell == Value::Blank).count();
    let (_, width) = array.shape();
    format!("row {}, column {}: ", cell / width + 1, cell % width + 1)
}
