//! The command, run as its users run it.

mod manual;
mod support;
