//! The targets: how the runner is linked for each, and what runs it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::tools::toolchain::linker;
use crate::tools::wine::Windows;
use crate::tools::{Outcome, Program, capture, root};

pub const QEMU_ARM: Program = Program { name: "qemu-system-arm", packages: &["qemu-system-arm"] };
const QEMU_RISC_V: Program =
    Program { name: "qemu-system-riscv32", packages: &["qemu-system-misc"] };
const QEMU_AARCH64: Program = Program { name: "qemu-aarch64", packages: &["qemu-user"] };
const NODE: Program = Program { name: "node", packages: &["nodejs"] };
const GCC_AARCH64: Program = Program {
    name: "aarch64-linux-gnu-gcc",
    packages: &["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"],
};

/// Makes QEMU a plain program: the board prints on standard output, and sets the exit status.
pub const SEMIHOSTING: [&str; 8] = [
    "-nodefaults",
    "-nographic",
    "-chardev",
    "stdio,id=console",
    "-semihosting-config",
    "enable=on,target=native,chardev=console",
    "-nic",
    "none",
];

#[derive(Clone, Copy)]
pub enum Target {
    CortexM0,
    CortexM4F,
    RiscV32,
    Wasm32,
    Windows(Windows),
    Aarch64,
}

impl Target {
    pub const ALL: [Self; 7] = [
        Self::CortexM0,
        Self::CortexM4F,
        Self::RiscV32,
        Self::Wasm32,
        Self::Windows(Windows::X86_64),
        Self::Windows(Windows::I686),
        Self::Aarch64,
    ];

    pub const fn triple(self) -> &'static str {
        match self {
            Self::CortexM0 => "thumbv6m-none-eabi",
            Self::CortexM4F => "thumbv7em-none-eabihf",
            Self::RiscV32 => "riscv32imac-unknown-none-elf",
            Self::Wasm32 => "wasm32-unknown-unknown",
            Self::Windows(windows) => windows.triple(),
            Self::Aarch64 => "aarch64-unknown-linux-gnu",
        }
    }

    pub const fn is_board(self) -> bool {
        matches!(self, Self::CortexM0 | Self::CortexM4F | Self::RiscV32)
    }

    pub fn programs(self) -> Vec<Program> {
        match self {
            Self::CortexM0 | Self::CortexM4F => vec![QEMU_ARM],
            Self::RiscV32 => vec![QEMU_RISC_V],
            Self::Wasm32 => vec![NODE],
            Self::Windows(windows) => windows.programs().into(),
            Self::Aarch64 => vec![GCC_AARCH64, QEMU_AARCH64],
        }
    }

    /// Links the runner's static library into a program beside it.
    pub fn link(self, library: &Path) -> Outcome<PathBuf> {
        let board = |script| -> Outcome<_> {
            let mut linker = linker("gnu")?;
            linker.args(["--gc-sections", "--script"]).arg(start_up(script));
            Ok((linker, "elf"))
        };
        let (mut command, extension) = match self {
            Self::CortexM0 | Self::CortexM4F => board("cortex-m.ld")?,
            Self::RiscV32 => board("risc-v.ld")?,
            Self::Wasm32 => {
                let mut linker = linker("wasm")?;
                linker.args(["--no-entry", "--export=main", "--import-undefined"]);
                linker.args(["--stack-first", "-z", "stack-size=1048576"]);
                (linker, "wasm")
            }
            Self::Windows(windows) => (windows.compiler().command()?, "exe"),
            Self::Aarch64 => {
                let mut compiler = GCC_AARCH64.command()?;
                compiler.args(["-static", "-Wl,--gc-sections"]);
                // Rust's ready-made arithmetic names this routine for unwinding, which never happens.
                compiler.arg("-Wl,--defsym=rust_eh_personality=0");
                (compiler, "elf")
            }
        };
        let program = library.with_file_name("runner").with_extension(extension);
        capture(command.args(["-u", "main"]).arg(library).arg("-o").arg(&program))?;
        Ok(program)
    }

    /// The command that runs that program.
    pub fn emulator(self, program: &Path) -> Outcome<Command> {
        let board = |qemu: Program, machine: &str| -> Outcome<_> {
            let mut command = qemu.command()?;
            command.args(SEMIHOSTING).args(machine.split(' ')).arg("-kernel");
            Ok(command)
        };
        let mut command = match self {
            // A micro:bit, with room for all the cases and for monthly columns.
            Self::CortexM0 => board(
                QEMU_ARM,
                "-M microbit -global nrf51-soc.flash-size=4194304 -global nrf51-soc.sram-size=1048576",
            )?,
            Self::CortexM4F => board(QEMU_ARM, "-M mps2-an386")?,
            Self::RiscV32 => board(QEMU_RISC_V, "-M virt -bios none")?,
            Self::Wasm32 => {
                let mut node = NODE.command()?;
                node.arg(start_up("wasm.mjs"));
                node
            }
            Self::Windows(windows) => return windows.wine(program),
            Self::Aarch64 => QEMU_AARCH64.command()?,
        };
        command.arg(program);
        Ok(command)
    }
}

fn start_up(file: &str) -> PathBuf {
    root().join("tests/cross/start").join(file)
}
