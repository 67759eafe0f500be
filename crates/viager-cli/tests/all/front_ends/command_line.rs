//! What the command gives.

use viager::internal::flags_as_settings;

use super::{Line, Lines, Run};
use crate::support::{Folder, rows};

/// The lines of results and totals, and how many come before the totals.
pub(super) fn run(run: &Run) -> (Lines, usize) {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&run.verb);
    let flags = run.basis.iter().chain(&run.batch).chain(&run.question);
    command
        .arg(&run.subject)
        .args(flags.map(|(name, text)| format!("--{}={text}", name.replace('_', "-"))));
    if run.verb != "calc" {
        command.args(["--rejects", "rejects.csv", "--totals", "totals.csv"]);
    }
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    if run.verb == "calc" && output.status.success() {
        return (vec![Line::Figures(vec![Some(out.trim().parse().unwrap())])], 1);
    }
    if !folder.path("totals.csv").exists() {
        return (vec![Line::refused(flags_as_settings(err.strip_prefix("error: ").unwrap()))], 1);
    }
    let grouped = run.batch.iter().find(|(name, _)| name == "group_by");
    let labels = grouped.map_or(0, |(_, columns)| columns.split(',').count());
    let mut lines = table(&out, if run.verb == "value" { 1 } else { labels });
    for reject in rows(&folder.read("rejects.csv")).iter().filter(|_| run.verb == "value") {
        let reason = flags_as_settings(&unquoted(&folder.read("rejects.csv"), &reject["line"]));
        lines.insert(reject["line"].parse::<usize>().unwrap() - 1, Line::refused(reason));
    }
    let before_totals = lines.len();
    lines.extend(table(&folder.read("totals.csv"), labels));
    (lines, before_totals)
}

/// The reason of a rejected line, which is the last cell of its record.
fn unquoted(rejects: &str, line: &str) -> String {
    let place = rows(rejects).iter().position(|reject| reject["line"] == line).unwrap();
    let width = rejects.lines().next().unwrap().split(',').count();
    let cell = rejects.lines().nth(place + 1).unwrap().splitn(width, ',').last().unwrap();
    let inner = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"'));
    inner.map_or(cell.to_owned(), |inner| inner.replace("\"\"", "\""))
}

/// CSV text without its first columns, which are labels.
fn table(text: &str, labels: usize) -> Lines {
    let mut lines = text.lines().map(|line| line.split(',').skip(labels));
    let headings = Line::Headings(lines.next().unwrap().map(str::to_owned).collect());
    let figure = |cell: &str| (!cell.is_empty()).then(|| cell.parse().unwrap());
    [headings]
        .into_iter()
        .chain(lines.map(|cells| Line::Figures(cells.map(figure).collect())))
        .collect()
}
