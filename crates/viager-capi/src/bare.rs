//! What a library with no operating system must bring itself.

/// Never reached, as `cargo xtask proof` shows: there the call below has nothing to link to.
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    #[cfg(feature = "proof")]
    {
        unsafe extern "C" {
            safe fn a_path_to_a_panic_exists() -> !;
        }
        a_path_to_a_panic_exists()
    }
    #[cfg(not(feature = "proof"))]
    loop {
        core::hint::spin_loop();
    }
}

#[cfg(feature = "planted-panic")]
#[unsafe(no_mangle)]
#[expect(clippy::indexing_slicing, reason = "the proof must catch this")]
extern "C" fn viager_planted_panic(index: usize) -> f64 {
    [0.25, 0.5, 1.0][index]
}
