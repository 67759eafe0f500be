//! The layer between bytes and meaning.
