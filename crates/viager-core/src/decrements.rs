//! The decrements module.
