//! What goes to standard error: errors, notes, counts and totals.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};

use viager::Problem;
use viager::batch::Table;
use viager::internal::Totals;

use crate::Ending;
use crate::jobs::{Comparison, Report};
use crate::write::visible;

/// Writes a line, with users' control characters made visible. If standard error is closed, there
/// is nobody to tell.
pub fn line(text: impl Display) {
    let _ = writeln!(stderr(), "{}", visible(&text.to_string(), "\n"));
}

pub fn error(problem: &Problem) {
    line(format_args!("error: {problem}"));
}

pub fn notes(notes: &[String]) {
    notes.iter().for_each(|note| line(format_args!("note: {note}")));
}

/// The notes, and the bad rows as far as they are told one by one.
pub fn faults(report: &Report) {
    notes(&report.notes);
    report.faults.iter().for_each(error);
    match report.counts.rejected - report.faults.len() as u64 {
        0 => {}
        1 => line("error: and 1 more bad row"),
        more => line(format_args!("error: and {more} more bad rows")),
    }
}

/// All that a run over a policy file has to tell.
pub fn portfolio(report: &Report) -> Ending {
    faults(report);
    line(report.counts);
    if !report.is_complete {
        line(
            "no results were kept; --rejects FILE values the good rows and sets the bad ones aside",
        );
    }
    if report.summary.is_none() {
        totals(&report.totals);
    }
    report.comparisons.iter().for_each(comparison);
    let has_misses = report.comparisons.iter().any(|comparison| comparison.misses > 0);
    if report.counts.rejected > 0 || has_misses { Ending::BadData } else { Ending::Success }
}

/// To the cent on a terminal, and with every digit elsewhere.
pub fn money(figure: f64) -> String {
    if stderr().is_terminal() { format!("{figure:.2}") } else { figure.to_string() }
}

fn totals(totals: &Totals) {
    let sums = |sums: &[Option<f64>]| {
        sums.iter().map(|sum| sum.map_or("unknown".to_owned(), money)).collect::<Vec<_>>()
    };
    let rows: Vec<Vec<_>> = match &totals.lines[..] {
        [] => return,
        [all] if totals.by.is_empty() => totals
            .figures
            .iter()
            .zip(sums(&all.sums))
            .map(|(figure, sum)| vec![format!("total {figure}"), sum])
            .collect(),
        lines => {
            let heading = [totals.by.join(" "), "policies".to_owned()]
                .into_iter()
                .chain(totals.figures.iter().cloned())
                .collect();
            let label = |labels: &[String]| {
                if labels.is_empty() { "total".to_owned() } else { labels.join(" ") }
            };
            let lines = lines.iter().map(|line| {
                [vec![label(&line.labels), line.policies.to_string()], sums(&line.sums)].concat()
            });
            [heading].into_iter().chain(lines).collect()
        }
    };
    aligned(&rows);
}

/// A table of a batch's results.
pub fn table(table: &Table) {
    let texts = table
        .text_columns()
        .map(|(name, cells)| [name].into_iter().chain(cells).map(str::to_owned).collect());
    let numbers = table.number_columns().map(|(name, cells)| {
        let show = |&cell: &Option<f64>| match name {
            "margin" | "irr" => cell.map(|share| format!("{:.4}%", 100.0 * share)),
            "policies" => cell.map(|count| count.to_string()),
            _ => cell.map(money),
        };
        [name.to_owned()]
            .into_iter()
            .chain(cells.iter().map(|cell| show(cell).unwrap_or("none".to_owned())))
            .collect()
    });
    let columns: Vec<Vec<String>> = texts.chain(numbers).collect();
    aligned(
        &(0..=table.rows())
            .map(|row| columns.iter().map(|cells| cells[row].clone()).collect())
            .collect::<Vec<_>>(),
    );
}

fn comparison(comparison: &Comparison) {
    let Comparison { figure, column, matches, misses, largest, .. } = comparison;
    line(format_args!(
        "{figure} against {column}: {matches} within the tolerance, {misses} outside it"
    ));
    if !largest.is_empty() {
        let heading = ["largest differences", "line", figure, column, "difference"]
            .map(str::to_owned)
            .to_vec();
        let rows = largest.iter().map(|one| {
            vec![
                one.id.clone(),
                one.line.to_string(),
                one.ours.to_string(),
                one.theirs.to_string(),
                one.difference.to_string(),
            ]
        });
        aligned(&[heading].into_iter().chain(rows).collect::<Vec<_>>());
    }
}

/// Rows of cells, with the first column to the left, and the others to the right and on their
/// decimal points.
pub fn aligned(rows: &[Vec<String>]) {
    let mut lines = vec![String::new(); rows.len()];
    for column in 0..rows.iter().map(Vec::len).max().unwrap_or(0) {
        let cells = rows.iter().map(|row| row.get(column).map_or("", String::as_str));
        let most_decimals = cells.clone().filter_map(decimals).max().unwrap_or(0);
        let pad = |cell| decimals(cell).filter(|_| column > 0).map_or(0, |own| most_decimals - own);
        let cells: Vec<_> = cells.map(|cell| cell.to_owned() + &" ".repeat(pad(cell))).collect();
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line +=
                &if column == 0 { format!("{cell:<width$}") } else { format!("  {cell:>width$}") };
        }
    }
    lines.iter().for_each(|text| line(text.trim_end()));
}

/// How many characters a number has from its decimal point on.
fn decimals(cell: &str) -> Option<usize> {
    cell.parse::<f64>().ok().map(|_| cell.find('.').map_or(0, |point| cell.len() - point))
}
