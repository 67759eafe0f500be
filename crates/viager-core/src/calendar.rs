//! The calendar module.
