//! Tables of a file that are parts of one.

use super::found::Found;
use super::select::is_select;

/// Joins the pieces of a table that is printed in several panels, each going on from the last.
pub(super) fn panels(tables: &mut Vec<Found>) {
    tables.dedup_by(|next, table| {
        let keys = table.keys.last().zip(next.keys.first());
        let goes_on = keys.is_some_and(|(last, first)| first.from == last.from + 1.0)
            && (&table.sheet, &table.labels) == (&next.sheet, &next.labels)
            && table.content.is_none()
            && next.titles.iter().all(|title| table.titles.contains(title))
            && have_same_headings(table, next);
        if goes_on {
            append(table, next);
        }
        goes_on
    });
}

/// In the formats that declare their axes, select tables followed by one table by age are one
/// select and ultimate table.
pub(super) fn select(tables: &mut Vec<Found>) {
    let Some((ultimate, parts)) = tables.split_last() else { return };
    let follows = |pair: &[Found]| {
        have_same_headings(&pair[0], &pair[1])
            && pair[0].keys.last().map(|key| key.from) < pair[1].keys.first().map(|key| key.from)
    };
    let is_part =
        |table: &Found| table.content.is_some() && table.across.is_some() && is_select(table);
    if parts.is_empty()
        || ultimate.across.is_some()
        || !parts.iter().all(is_part)
        || !parts.windows(2).all(follows)
    {
        return;
    }
    let mut select = Found { ultimate: Some(Box::new(ultimate.clone())), ..parts[0].clone() };
    for part in &parts[1..] {
        append(&mut select, part);
    }
    *tables = vec![select, Found { is_part: true, ..ultimate.clone() }];
}

fn have_same_headings(a: &Found, b: &Found) -> bool {
    a.columns.iter().map(|column| &column.path).eq(b.columns.iter().map(|column| &column.path))
}

fn append(table: &mut Found, part: &Found) {
    table.keys.extend(&part.keys);
    table.key_entries.extend(part.key_entries.iter().cloned());
    table.fault = table.fault.take().or(part.fault.clone());
    for (column, more) in table.columns.iter_mut().zip(&part.columns) {
        column.entries.extend(more.entries.iter().cloned());
    }
}
