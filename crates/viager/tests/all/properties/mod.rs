//! What must hold of any policy on any basis, tried on the same random ones in every run.

mod cases;
mod continuity;
mod keys;
mod words;
