//! The command, run as its users run it.

mod manual;
mod source;
mod support;
