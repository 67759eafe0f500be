//! The principles module.
