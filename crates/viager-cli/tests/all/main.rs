//! The command, run as its users run it.

mod basis;
mod calc;
mod closing;
mod decrements;
mod exports;
mod extracts;
mod faults;
mod fit;
mod front_ends;
mod frozen;
mod headings;
mod idle;
mod lines;
mod manual;
mod open_tables;
mod outputs;
mod plot;
mod prospective;
mod reference;
mod source;
mod starter;
mod support;
mod symbols;
mod tariff;
mod value;
mod vocabulary;
