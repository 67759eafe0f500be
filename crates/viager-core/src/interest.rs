//! The interest module.
