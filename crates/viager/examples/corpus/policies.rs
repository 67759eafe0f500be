//! The rows of `expected.csv` that are policy files.

use std::ops::ControlFlow;
use std::path::Path;

use viager::io::cells::Dialect;
use viager::io::stream::{Block, Input, Source};

use crate::{Outcome, Record};

/// Holds the ages, the count of rows, the sum of a column and the first age against the row.
pub fn check(path: &Path, row: &Record) -> Outcome<()> {
    let name_in = |spot: &str| {
        row[spot].split_once(' ').map(|(_, name)| name).ok_or("a figure names no column")
    };
    let names = [name_in("spot2")?, name_in("spot3")?];
    let source =
        Source::open(&Input::from_path(path), &Dialect::default(), |name| names.contains(&name))?;
    let column = |name| {
        source.header().iter().position(|heading| heading == name).ok_or("a column is missing")
    };
    let (amount, age) = (column(names[0])?, column(names[1])?);
    let (numbers, mut policies) = (source.numbers([amount, age]), Vec::new());
    let read = |(): &mut (), block: Block| -> Result<Vec<_>, viager::Problem> {
        block
            .rows()
            .map(|row| {
                Ok((row.check().and(numbers.read(row.cell(amount)))?, numbers.read(row.cell(age))?))
            })
            .collect()
    };
    source.run(
        0,
        || (),
        read,
        |block, _| block.map(|block| policies.extend(block)).map(ControlFlow::Continue),
    )?;

    let ages = || policies.iter().map(|&(_, age)| age);
    let figures = [
        ("first_age", ages().reduce(f64::min)),
        ("last_age", ages().reduce(f64::max)),
        ("value1", Some(policies.len() as f64)),
        ("value2", Some(policies.iter().map(|&(amount, _)| amount).sum())),
        ("value3", ages().next()),
    ];
    for (name, read) in figures {
        if read != Some(row[name].parse()?) {
            return Err(format!("{name} is {read:?}, not {}", row[name]).into());
        }
    }
    Ok(())
}
