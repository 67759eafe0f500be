//! Works out the reference cases with nothing but `core`, and gives each figure as it comes.

#![no_std]

mod case;
mod extras;
mod reference;
#[cfg(panic = "abort")]
mod start;

use core::fmt;

use viager_core::Result;

/// One result.
pub struct Line<'a> {
    set: &'a str,
    name: fmt::Arguments<'a>,
    /// The figure, or why there is none.
    pub value: Result<f64>,
    /// The figure's reference value and tolerance, if it has them.
    pub expected: Option<(f64, f64)>,
}

/// `SET NAME BITS`, which must be the same text on every target.
impl fmt::Display for Line<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {} ", self.set, self.name)?;
        match &self.value {
            Ok(value) => write!(out, "{:016x}", value.to_bits()),
            Err(error) => out.write_str(error.rule()),
        }
    }
}

type Report<'a> = &'a mut dyn FnMut(Line);

/// Reports every result, in a fixed order.
pub fn run(report: Report) {
    reference::run(report);
    extras::run(report);
}
