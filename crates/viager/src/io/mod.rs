//! Reading files: whole ones as sheets of cells, and long ones as a stream of rows.

pub mod cells;
pub mod stream;
