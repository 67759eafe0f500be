//! `viager table`: the life table of a mortality.

use viager::Problem;
use viager::{Assumptions, TableRow};

use crate::write::{Output, OutputColumn, Style, Value, write_table};

/// Writes `age,qx,lx,dx,ex`, and with an interest `Dx,Nx,Sx,Cx,Mx,Rx` too.
pub fn write_life_table(
    rows: &[TableRow],
    assumptions: &Assumptions,
    output: &Output,
    style: &Style,
) -> Result<(), Problem> {
    output.check_apart_from_inputs(assumptions, None)?;
    let mut columns = vec![OutputColumn::number("age")];
    columns.extend(
        [("qx", 8), ("lx", 2), ("dx", 2), ("ex", 4)]
            .map(|(name, places)| OutputColumn::number(name).shown_to(places)),
    );
    if rows.iter().any(|row| row.commutation.is_some()) {
        columns.extend(
            ["Dx", "Nx", "Sx", "Cx", "Mx", "Rx"].map(|name| OutputColumn::number(name).shown_to(2)),
        );
    }
    let line = |row: &TableRow| {
        let life = [
            Some(row.age.into()),
            Some(row.death_rate),
            Some(row.survivors),
            Some(row.deaths),
            row.expectation,
        ];
        life.into_iter()
            .chain(
                row.commutation
                    .into_iter()
                    .flat_map(|at| [Some(at.d), at.n, at.s, Some(at.c), at.m, at.r]),
            )
            .map(Value::from)
    };
    write_table(output, &columns, style, rows.iter().map(line))
}
