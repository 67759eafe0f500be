//! The `viager` command.

fn main() {}
