//! A long book's rows are parsed many at a time, and must not mind their neighbours.

use viager::Settings;
use viager::batch::{Batch, Cell, Column, RowOutcome};
use viager::calendar::Date;

/// Each column goes through its kinds of cell at a pace of its own, so every pair of kinds meets.
#[test]
fn each_row_of_a_book_has_the_figures_or_the_refusal_that_it_has_alone() {
    let day = |year| Cell::Date(Date::new(year, 3, 31).unwrap());
    let (text, whole) = (Cell::Text, Cell::Whole);
    let kinds: [(&str, &[Cell]); 5] = [
        ("interest", &[text("5%"), Cell::Number(0.03)]),
        ("issue_date", &[day(2020), text("2015-07-01"), whole(20_180_228)]),
        ("birth_date", &[day(1980), text("1975-02-30"), text("19700101"), day(1960), Cell::Empty]),
        (
            "term",
            &[whole(20), text("25"), text(" 30 "), Cell::Empty, day(2040), text("x"), whole(1)],
        ),
        ("amount", &[whole(1000), text("2500.5"), Cell::Decimal(99_950, 2), Cell::Number(7e4)]),
    ];
    let rows = 1100;
    let cell = |cells: &[Cell<'static>], row: usize| cells[(row + row / 30) % cells.len()];
    let words = [("mortality", "sult"), ("product", "term"), ("valuation_date", "2025-12-31")];
    let mut settings = Settings::default();
    for (name, text) in words {
        settings.set(name, text).unwrap();
    }
    let basis = settings.load().unwrap();
    let mut batch = Batch::new(&basis);

    let columns =
        kinds.map(|(name, cells)| Column::from_fn(name, rows, move |row| cell(cells, row)));
    let results = batch.value(&columns).unwrap();
    let (reserves, mut counts) = (results.policies().numbers("reserve").unwrap(), [0; 3]);
    for (row, outcome) in results.outcomes().iter().enumerate() {
        let alone = batch.value_one(&kinds.map(|(name, cells)| (name, cell(cells, row))));
        match (outcome, alone) {
            (RowOutcome::Valued(()), Ok(alone)) => {
                assert_eq!(reserves[row], alone.get("reserve").unwrap(), "row {row}");
                counts[0] += 1;
            }
            (RowOutcome::Refused(problem), Err(alone)) => {
                assert_eq!(problem.message(), alone.message(), "row {row}");
                counts[1] += 1;
            }
            (RowOutcome::Expired, Err(_)) => counts[2] += 1,
            differing => panic!("row {row}: {differing:?}"),
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}
