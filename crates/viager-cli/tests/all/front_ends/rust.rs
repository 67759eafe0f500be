//! The Rust library.

use viager::batch::{Batch, Cell, Column, Results, RowOutcome, Table};
use viager::calendar::Date;
use viager::{Assumptions, ErrorKind, Problem, Settings};

use super::{Line, Lines, Run, number_in};

fn with_basis(run: &Run, then: impl FnOnce(&Assumptions) -> Result<Lines, Problem>) -> Lines {
    let load = || {
        let mut settings = Settings::default();
        run.basis.iter().try_for_each(|(name, text)| settings.set(name, text).map(drop))?;
        then(&settings.load()?)
    };
    load().unwrap_or_else(|problem| vec![Line::refused(problem.without_flags())])
}

fn with_batch(run: &Run, then: impl FnOnce(&mut Batch) -> Result<Lines, Problem>) -> Option<Lines> {
    let on = |basis: &Assumptions| {
        let mut batch = Batch::new(basis);
        run.batch_settings().iter().try_for_each(|(name, text)| batch.set(name, text).map(drop))?;
        then(&mut batch)
    };
    (run.verb != "calc").then(|| with_basis(run, on))
}

fn table(table: &Table) -> Lines {
    let (names, columns): (Vec<_>, Vec<_>) = table.number_columns().unzip();
    let row = |row: usize| Line::Figures(columns.iter().map(|cells| cells[row]).collect());
    let headings = Line::Headings(names.into_iter().map(str::to_owned).collect());
    [headings].into_iter().chain((0..table.rows()).map(row)).collect()
}

fn lines(run: &Run, results: &Results) -> Result<Lines, Problem> {
    let mut lines =
        table(if run.verb == "value" { results.policies() } else { results.flows()? });
    for (line, outcome) in lines[1..].iter_mut().zip(results.outcomes()) {
        if let (RowOutcome::Refused(problem), "value") = (outcome, run.verb.as_str()) {
            *line = Line::refused(problem);
        }
    }
    Ok([lines, table(results.totals()?)].concat())
}

fn typed(cell: &str) -> Cell<'_> {
    let parts: Vec<u32> = cell.split('-').map_while(|part| part.parse().ok()).collect();
    match (number_in(cell), &parts[..]) {
        _ if cell.is_empty() => Cell::Empty,
        (Some(number), _) if number.fract() == 0.0 => Cell::Whole(number as i64),
        (Some(number), _) => Cell::Number(number),
        (_, &[year, month, day]) => {
            Date::new(year as i32, month, day).map_or(cell.into(), Cell::Date)
        }
        _ => Cell::Text(cell),
    }
}

pub(super) fn question(run: &Run) -> Option<Lines> {
    let words = run.words();
    let words: Vec<_> = words.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    let ask = |basis: &Assumptions| Ok(vec![Line::Figures(vec![Some(basis.calc(&words)?)])]);
    (run.verb == "calc").then(|| with_basis(run, ask))
}

pub(super) fn file(run: &Run) -> Option<Lines> {
    with_batch(run, |batch| match run.verb.as_str() {
        "value" => lines(run, &batch.value_file(&run.subject)?),
        _ => lines(run, &batch.project_file(&run.subject)?),
    })
}

pub(super) fn columns(run: &Run) -> Option<Lines> {
    with_batch(run, |batch| {
        let texts = run.columns();
        let columns = texts
            .iter()
            .map(|(name, cells)| Column::from_fn(name, cells.len(), |row| typed(&cells[row])));
        let columns: Vec<_> = columns.collect();
        lines(
            run,
            &if run.verb == "value" { batch.value(&columns) } else { batch.project(&columns) }?,
        )
    })
}

/// Each policy on its own, and last first, so that what the batch keeps differs from a file's.
pub(super) fn one_by_one(run: &Run) -> Option<Lines> {
    let whole = columns(run).filter(|lines| run.verb == "value" && lines.len() > 1)?;
    let Line::Headings(names) = &whole[0] else { return None };
    with_batch(run, |batch| {
        let (columns, mut lines) = (run.columns(), Vec::new());
        for row in (0..columns[0].1.len()).rev() {
            let cells: Vec<_> =
                columns.iter().map(|(name, cells)| (name.as_str(), typed(&cells[row]))).collect();
            lines.push(match batch.value_one(&cells) {
                Ok(figures) => {
                    Line::Figures(names.iter().map(|name| figures.get(name).unwrap()).collect())
                }
                Err(problem)
                    if problem
                        .error()
                        .is_some_and(|error| error.kind() == ErrorKind::NotInForce) =>
                {
                    Line::Figures(vec![None; names.len()])
                }
                Err(problem) => Line::refused(problem),
            });
        }
        Ok([whole[0].clone()].into_iter().chain(lines.into_iter().rev()).collect())
    })
}
