//! What the C++ classes of `include/viager.hpp` call. `cargo xtask dist` builds it into one archive.
//!
//! Text and files go through the cxx bridge to the facade. Numbers go through the C exports, which
//! the archive holds too: two Rust archives cannot be linked into one program.

#[cfg(feature = "bridge")]
mod bridge;
