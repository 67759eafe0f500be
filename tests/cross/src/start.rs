//! The entry point on every target but the host. It needs two C functions, which a C library,
//! Node or the files in `start/` provide.

#![allow(unsafe_code, reason = "this is the foreign boundary")]

use core::ffi::c_int;
use core::fmt::{self, Write};
use core::panic::PanicInfo;

#[cfg(all(target_os = "none", target_arch = "arm"))]
core::arch::global_asm!(
    include_str!("../start/cortex-m.s"),
    has_fpu = const cfg!(target_abi = "eabihf") as u8,
);
#[cfg(all(target_os = "none", target_arch = "riscv32"))]
core::arch::global_asm!(include_str!("../start/risc-v.s"));

unsafe extern "C" {
    safe fn putchar(character: c_int) -> c_int;
    safe fn exit(status: c_int) -> !;
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.bytes().all(|byte| putchar(byte.into()) >= 0) { Ok(()) } else { Err(fmt::Error) }
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let mut status = 0;
    crate::run(&mut |line| status |= c_int::from(writeln!(Console, "{line}").is_err()));
    status
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    let _ = writeln!(Console, "{info}");
    exit(101)
}
