//! The worksheet functions, through the interface that every host uses.

mod arguments;
mod figures;
mod support;
mod tables;
