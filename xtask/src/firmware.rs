//! Builds the example firmware as a user would, runs it on an emulated Cortex-M0, and measures it.

mod stack;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::cross::target::QEMU_ARM;
use crate::dist;
use crate::tools::{Outcome, Program, capture, capture_fed, debug_viager, ensure, expect, root};

const GCC: Program = Program { name: "arm-none-eabi-gcc", packages: &["gcc-arm-none-eabi"] };
const MAKE: Program = Program { name: "make", packages: &["make"] };

const MOST_FLASH: u64 = 32 * 1024;
const MOST_RAM: u64 = 4 * 1024;
const PATIENCE: Duration = Duration::from_secs(300);

/// The answers to quotes.txt, summed from the Standard Ultimate Life Table's law at 40 digits.
const ANSWERS: &str = "\
premium 2934.27, reserve 16721.12
premium 226.69, reserve 1387.50
premium 1701.92, reserve 19716.27
premium 504.09, reserve 46863.15
premium 162597.48, reserve 136161.42
premium 795554814.39, reserve 0.00
premium 31.59, reserve 5000.00
refused: the figures are too large
refused: a value is out of range
refused: a table or curve lacks a figure
refused: write PRODUCT AGE TERM AMOUNT DURATION
stack …";

pub fn check() -> Outcome {
    ensure(&[GCC, MAKE, QEMU_ARM])?;
    let site = tempfile::tempdir()?;
    let (folder, prefix) = (site.path().join("firmware"), site.path().join("dist"));
    let dist = dist::lay_out_bare()?;
    for part in ["include", &format!("lib/{}", dist::DEVICE)] {
        dist::copy(&dist.join(part), &prefix.join(part))?;
    }
    dist::copy(&root().join("ffi-examples/firmware"), &folder)?;
    let mut make = MAKE.command()?;
    capture(make.current_dir(&folder).env("DIST", &prefix).env("VIAGER", debug_viager()?))?;
    check_calculator(&folder)?;
    stack::check(&folder, &prefix)
}

fn check_calculator(folder: &Path) -> Outcome {
    let (image, trace) = (folder.join("calculator.elf"), folder.join("trace"));
    let mut board = board(&image)?;
    board.args(one_instruction_at_a_time()?).args(["-d", "exec,nochain", "-D"]).arg(&trace);
    let printed = capture_fed(&mut board, File::open(folder.join("quotes.txt"))?.into(), PATIENCE)?;
    expect(&printed, ANSWERS)?;
    println!("the calculator gives the expected figures on a Cortex-M0");

    let stack: u64 = printed.split_whitespace().last().unwrap_or_default().parse()?;
    let (flash, statics) = sizes(&image)?;
    println!("flash: {flash} bytes of {MOST_FLASH}");
    println!("RAM: {} bytes of {MOST_RAM}, {stack} of them stack", statics + stack);
    if flash > MOST_FLASH || statics + stack > MOST_RAM {
        return Err("the firmware is too large".into());
    }

    let trace = fs::read_to_string(trace)?;
    let quotes = ANSWERS.lines().filter(|answer| answer.starts_with("premium")).count();
    let mut counts = instructions(&trace, "viager_quote");
    counts.truncate(quotes);
    counts.sort_unstable();
    match (&counts[..], &instructions(&trace, "viager_prepared_from_columns")[..]) {
        ([fewest, .., most], [once]) if counts.len() == quotes => {
            println!(
                "instructions: {fewest} to {most} for a quote, and {once} to check the columns"
            );
            Ok(())
        }
        _ => Err("the trace does not show every call".into()),
    }
}

/// An emulated micro:bit with its serial line on the standard streams. It ends when it restarts.
fn board(image: &Path) -> Outcome<Command> {
    let mut qemu = QEMU_ARM.command()?;
    qemu.args(["-M", "microbit", "-nodefaults", "-display", "none", "-serial", "stdio"]);
    qemu.args(["-no-reboot", "-kernel"]).arg(image);
    Ok(qemu)
}

/// QEMU 8.1 renamed the option.
fn one_instruction_at_a_time() -> Outcome<&'static [&'static str]> {
    let is_new = capture(QEMU_ARM.command()?.arg("-help"))?.contains("one-insn-per-tb");
    Ok(if is_new { &["-accel", "tcg,one-insn-per-tb=on"] } else { &["-singlestep"] })
}

/// The bytes of flash, and those of RAM besides the stack.
fn sizes(image: &Path) -> Outcome<(u64, u64)> {
    let listing = capture(Command::new("arm-none-eabi-size").arg("-A").arg(image))?;
    let (mut flash, mut ram) = (0, 0);
    for line in listing.lines().filter(|line| line.starts_with('.')) {
        let [name, size, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else { continue };
        let size: u64 = size.parse()?;
        match name {
            ".text" => flash += size,
            ".data" => (flash, ram) = (flash + size, ram + size),
            ".bss" => ram += size,
            ".stack" | ".comment" | ".ARM.attributes" => {}
            _ if name.starts_with(".debug") => {}
            _ => return Err(format!("the image has a section {name}, which is not counted").into()),
        }
    }
    Ok((flash, ram))
}

/// The length of each call of a function, in a trace whose every line ends in its function's name.
fn instructions(trace: &str, function: &str) -> Vec<usize> {
    let lines = trace.lines().filter(|line| line.starts_with("Trace"));
    let mut places = lines.filter_map(|line| line.rsplit(' ').next());
    let (mut counts, mut caller) = (Vec::new(), "");
    while let Some(place) = places.next() {
        if place == function {
            counts.push(1 + places.by_ref().take_while(|&place| place != caller).count());
        } else {
            caller = place;
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_call_is_counted_with_all_that_it_calls() {
        let places =
            ["main", "quote", "divide", "divide", "quote", "main", "main", "quote", "main"];
        let trace = places.map(|place| format!("Trace 0: 0x10 [0/4/0/0] {place}\n")).concat();
        assert_eq!(super::instructions(&trace, "quote"), [4, 1]);
    }
}
