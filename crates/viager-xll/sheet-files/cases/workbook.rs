//! The cases as a workbook: their formulas in column A, with the library's results.

use std::path::Path;

use rust_xlsxwriter::utility::{cell_range, row_col_to_cell};
use rust_xlsxwriter::{Workbook, Worksheet};
use viager_xll::Value;

use super::Case;
use crate::{Outcome, formula};

/// Of a larger array, only so many cells are looked at.
const MOST_CELLS: usize = 33;

/// The sheet of the cells that the formulas refer to.
struct Arguments {
    sheet: Worksheet,
    next_row: u32,
}

pub fn write(cases: &[Case], path: &Path) -> Outcome {
    let mut arguments = Arguments { sheet: Worksheet::new(), next_row: 0 };
    let mut formulas = Vec::new();
    for case in cases {
        let texts = case.arguments.iter().map(|value| arguments.reference(value));
        let call = formula::call(case.function, &texts.collect::<Outcome<Vec<_>>>()?);
        let Value::Array(array) = &case.result else {
            formulas.push(formula::with_result(&call, &case.result));
            continue;
        };
        let (_, width) = array.shape();
        formulas.extend(array.cells().iter().take(MOST_CELLS).enumerate().map(|(place, cell)| {
            let (row, column) = (place / width + 1, place % width + 1);
            formula::with_result(&format!("INDEX({call},{row},{column})"), cell)
        }));
    }
    let mut book = Workbook::new();
    book.add_worksheet().set_formula_result_default("").write_column(0, 0, formulas)?;
    arguments.sheet.set_name("Arguments")?;
    book.push_worksheet(arguments.sheet);
    Ok(book.save(path)?)
}

impl Arguments {
    /// Puts a value in the next free cells, and gives their address.
    fn reference(&mut self, value: &Value) -> Outcome<String> {
        let first = self.next_row;
        let address = match value {
            Value::Missing => return Ok(String::new()),
            Value::Array(array) => {
                array.rows().try_for_each(|row| self.add_row(row))?;
                cell_range(first, 0, self.next_row - 1, array.shape().1 as u16 - 1)
            }
            single => {
                self.add_row(std::slice::from_ref(single))?;
                row_col_to_cell(first, 0)
            }
        };
        Ok(format!("Arguments!{address}"))
    }

    fn add_row(&mut self, cells: &[Value]) -> Outcome {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Value::Number(number) => self.sheet.write(self.next_row, column, *number)?,
                Value::Text(text) => self.sheet.write(self.next_row, column, text)?,
                _ => continue,
            };
        }
        self.next_row += 1;
        Ok(())
    }
}
