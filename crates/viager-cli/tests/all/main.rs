//! The command, run as its users run it.

mod basis;
mod calc;
mod closing;
mod extracts;
mod manual;
mod reference;
mod source;
mod support;
mod symbols;
mod tariff;
mod value;
mod vocabulary;
