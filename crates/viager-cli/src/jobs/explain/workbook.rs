//! An explanation as a workbook whose formulas reach the reserve.
//!
//! Each formula also holds its result, for readers that do not calculate.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet, XlsxError};
use viager::Problem;
use viager::internal::{Explanation, Payment, Stage};
use viager::{Flow, Rate};

use super::payments::{self, HEADINGS};
use crate::Outcome;
use crate::write::Value;

type Written<T = ()> = Result<T, XlsxError>;

/// Where the first sheet has the rate of interest.
const RATE: &str = "reserve!$B$2";
/// The columns of the payments that are formulas.
const DISCOUNT: u16 = 7;
const PRESENT_VALUE: u16 = 8;

pub(super) fn of(explanation: &Explanation, period: &str) -> Outcome<Vec<u8>> {
    let write = || {
        let mut workbook = Workbook::new();
        if !explanation.totals.is_empty() {
            workbook.push_worksheet(totals(explanation)?);
            workbook.push_worksheet(payments(explanation, period)?);
        }
        workbook.push_worksheet(stages(&explanation.stages)?);
        workbook.push_worksheet(facts(explanation)?);
        workbook.save_to_buffer()
    };
    write().map_err(|error| Problem::new(format!("the workbook cannot be written: {error}")))
}

/// A sheet with a row of headings, each given with its column's width.
fn sheet(
    name: &str,
    headings: impl IntoIterator<Item = (impl Into<String>, u16)>,
) -> Written<Worksheet> {
    let mut sheet = Worksheet::new();
    sheet.set_name(name)?.set_freeze_panes(1, 0)?;
    for (column, (heading, width)) in (0..).zip(headings) {
        sheet.write_string_with_format(0, column, heading, &Format::new().set_bold())?;
        sheet.set_column_width(column, width)?;
    }
    Ok(sheet)
}

fn formula(text: &str, result: f64) -> Formula {
    Formula::new(text).set_result(result.to_string())
}

fn money() -> Format {
    Format::new().set_num_format("#,##0.00")
}

fn totals(explanation: &Explanation) -> Written<Worksheet> {
    let mut sheet = sheet("reserve", [("total", 28), ("value", 18), ("meaning", 70)])?;
    if let Some(rate) = explanation.rate {
        sheet.write_string(1, 0, "interest")?.write_number(1, 1, rate.yearly())?;
        sheet.write_string(
            1,
            2,
            "The effective yearly rate that the payments are discounted at.",
        )?;
    }
    let first = 1 + u32::from(explanation.rate.is_some());
    for (row, (stage, text)) in (first..).zip(lines(explanation, first + 1)) {
        sheet.write_string(row, 0, &stage.name)?.write_string(row, 2, &stage.meaning)?;
        match text {
            Some(text) => {
                sheet.write_formula_with_format(row, 1, formula(&text, stage.value), &money())
            }
            None => sheet.write_number_with_format(row, 1, stage.value, &money()),
        }?;
    }
    Ok(sheet)
}

/// The totals from the row numbered `first` on, each with its formula if it has one.
fn lines(explanation: &Explanation, first: u32) -> Vec<(Stage, Option<String>)> {
    let [by_kind @ .., sum, reserve] = &explanation.totals[..] else { return Vec::new() };
    let column =
        |letter| format!("payments!{letter}2:{letter}{}", explanation.payments.len().max(1) + 1);
    let of_kind = explanation
        .kinds()
        .into_iter()
        .map(|kind| Some(format!("SUMIF({},\"{}\",{})", column('E'), kind.name(), column('I'))));
    let mut lines: Vec<_> = by_kind.iter().cloned().zip(of_kind).collect();
    let row = first + lines.len() as u32;
    let (added, meaning, value) = match explanation.conventions.reserve_floor {
        true => (
            format!("MAX(0,SUM({}))", column('I')),
            "The sum over all payments, or else the floor.",
            sum.value.max(0.0),
        ),
        false => (format!("SUM({})", column('I')), &*sum.meaning, sum.value),
    };
    let unrounded =
        if explanation.conventions.round_reserve.is_some() { " before rounding" } else { "" };
    lines.extend([
        (Stage::money(&format!("{}{unrounded}", reserve.name), value, meaning), Some(added)),
        (Stage::money("printed", reserve.value, &reserve.meaning), None),
        (
            Stage::money("difference", value - reserve.value, "The sum, less what is printed."),
            Some(format!("B{row}-B{}", row + 1)),
        ),
    ]);
    lines
}

fn payments(explanation: &Explanation, period: &str) -> Written<Worksheet> {
    let headings = [period].into_iter().chain(HEADINGS.map(|(name, _)| name));
    let mut sheet = sheet("payments", headings.map(|name| (name, 14)))?;
    for (row, payment @ Payment { flow, .. }) in (1..).zip(&explanation.payments) {
        for (column, cell) in (0..PRESENT_VALUE).zip(payments::cells(payment)) {
            match cell {
                Value::Number(number) => sheet.write_number(row, column, number)?,
                Value::Text(text) => sheet.write_string(row, column, text)?,
                Value::Absent => continue,
            };
        }
        let line = row + 1;
        if explanation.rate.is_some_and(|rate| is_discounted_at(rate, flow)) {
            sheet.write_formula(
                row,
                DISCOUNT,
                formula(&format!("(1+{RATE})^(-C{line})"), flow.discount),
            )?;
        }
        let product = format!("IF(E{line}=\"premium\",-1,1)*F{line}*G{line}*H{line}");
        sheet.write_formula_with_format(
            row,
            PRESENT_VALUE,
            formula(&product, flow.present_value()),
            &money(),
        )?;
    }
    Ok(sheet)
}

/// A piece of a continuous payment has a mean discount, which is not that of its mean time.
fn is_discounted_at(rate: Rate, flow: &Flow) -> bool {
    rate.discount_factor(flow.time)
        .is_ok_and(|factor| (factor - flow.discount).abs() <= 1e-13 * factor)
}

fn stages(stages: &[Stage]) -> Written<Worksheet> {
    let mut sheet = sheet("stages", [("stage", 28), ("value", 18), ("meaning", 70)])?;
    for (row, Stage { name, value, meaning, .. }) in (1..).zip(stages) {
        sheet
            .write_string(row, 0, name)?
            .write_number(row, 1, *value)?
            .write_string(row, 2, meaning)?;
    }
    Ok(sheet)
}

fn facts(explanation: &Explanation) -> Written<Worksheet> {
    let mut sheet = sheet("policy", [("word", 28), ("text", 60), ("source", 30)])?;
    let facts = explanation.facts.iter().map(|fact| [&*fact.name, &fact.text, &fact.source]);
    let notes = explanation.notes.iter().map(|note| ["note", note, ""]);
    for (row, cells) in (1..).zip(facts.chain(notes)) {
        for (column, text) in (0..).zip(cells) {
            sheet.write_string(row, column, text)?;
        }
    }
    Ok(sheet)
}
