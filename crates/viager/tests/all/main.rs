//! The integration tests, a module for each topic.

mod batch;
mod properties;
mod tables;
