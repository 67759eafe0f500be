//! Rows through all cores, in order.
