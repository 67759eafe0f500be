//! The fund module.
