//! Measures the stack of every bare export, and holds it against what the manual tells users to allow.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::{GCC, PATIENCE, board};
use crate::tools::{Outcome, capture, capture_within, root};
use crate::{dist, header};

/// What the board calls the valuations on a model of states.
const ON_A_MODEL: &str = "on_a_model";
const PAGE: &str = "docs/devices.md";

/// `firmware` has the board's files, and `prefix` the library.
pub(super) fn check(firmware: &Path, prefix: &Path) -> Outcome {
    let printed = run_every_call(firmware, prefix)?;
    let mut used = BTreeMap::new();
    for line in printed.lines() {
        let measure =
            line.split_once(' ').and_then(|(call, bytes)| Some((call, bytes.parse().ok()?)));
        let (call, bytes): (_, u32) = measure.ok_or_else(|| format!("on the board: {line}"))?;
        used.insert(call.to_owned(), bytes);
    }
    let calls = used.keys().filter(|call| *call != ON_A_MODEL).cloned().collect();
    header::ensure_all("the calls that succeeded on the board", &calls, header::is_bare)?;

    let page = fs::read_to_string(root().join(PAGE))?;
    let mut misses = Vec::new();
    println!("the most stack that each call took, in bytes:");
    for (call, bytes) in used {
        println!("{bytes:>8}  {call}");
        if allowance(&page, &call).is_none_or(|allowed| bytes > allowed) {
            misses.push(call);
        }
    }
    if misses.is_empty() {
        return Ok(());
    }
    Err(format!("{PAGE} allows too little stack for {}", misses.join(", ")).into())
}

fn run_every_call(firmware: &Path, prefix: &Path) -> Outcome<String> {
    let (tests, image) = (root().join("crates/viager-capi/tests/bare"), firmware.join("stack.elf"));
    let mut gcc = GCC.command()?;
    gcc.current_dir(firmware).args(["-mcpu=cortex-m0", "-mthumb", "-Os", "-std=c99"]);
    gcc.args(["-ffreestanding", "-Wall", "-Wextra", "-Werror", "-pedantic", "-I.", "-I"]);
    gcc.arg(prefix.join("include")).arg("-nostdlib");
    gcc.arg("-Wl,--defsym=flash_size=1M,--defsym=ram_size=512K,--defsym=stack_size=300K");
    gcc.args(["-Wl,-T,board.ld,--gc-sections,-z,noexecstack", "board.c"]);
    gcc.args(["main.c", "bases.c", "policies.c", "tools.c"].map(|name| tests.join(name)));
    gcc.arg(prefix.join("lib").join(dist::DEVICE).join("libviager.a"));
    capture(gcc.args(["-lgcc", "-o"]).arg(&image))?;

    let mut board = board(&image)?;
    board.args([
        "-global",
        "nrf51-soc.flash-size=1048576",
        "-global",
        "nrf51-soc.sram-size=524288",
    ]);
    capture_within(&mut board, PATIENCE)
}

/// The bytes of the page's row for a call: the first that names it, or else the one for all others.
fn allowance(page: &str, call: &str) -> Option<u32> {
    let bytes_for = |calls: &str| {
        let mut rows = page.lines().filter(|row| row.contains(calls));
        rows.find_map(|row| row.split('|').nth(1)?.trim().replace(',', "").parse().ok())
    };
    let row = if call == ON_A_MODEL { "on a model of states".into() } else { format!("`{call}`") };
    bytes_for(&row).or_else(|| bytes_for("Any other call"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_call_has_its_own_row_or_the_last() {
        let page =
            "Use `viager_a`.\n| 1,500 | `viager_a_b`, `viager_c` |\n| 200 | Any other call |\n";
        assert_eq!(super::allowance(page, "viager_c"), Some(1500));
        assert_eq!(super::allowance(page, "viager_a"), Some(200));
        assert_eq!(super::allowance("", "viager_a"), None);
    }
}
