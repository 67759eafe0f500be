//! The integration tests, a module for each topic.

mod properties;
mod tables;
