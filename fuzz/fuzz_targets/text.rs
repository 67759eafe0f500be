//! Encodings, separators, quotes, aligned columns, numbers, and the cutting into blocks.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| viager::fuzzing::text(data));
