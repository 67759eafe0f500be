//! The standard normal distribution.
