//! Comparing what the runner prints: a line `SET NAME BITS` for each figure.

use std::collections::BTreeMap;

use crate::tools::Outcome;

/// Fails unless a target printed the host's lines, all of them and no others.
pub fn compare(host: &str, target: &str) -> Outcome {
    let (expected, seen) = (host.lines().count(), target.lines().count());
    let mut differences = host.lines().zip(target.lines()).filter(|(host, target)| host != target);
    if let Some((host, target)) = differences.next() {
        let count = 1 + differences.count();
        let first = format!("the host has `{host}`, and the target `{target}`");
        return Err(format!("{count} of {expected} results differ. In the first, {first}").into());
    }
    if seen != expected || seen == 0 {
        return Err(format!("it gave {seen} results, and the host {expected}").into());
    }
    Ok(())
}

/// For each set of results, their number and their 64-bit FNV-1a hash.
pub fn digest(results: &str) -> String {
    let mut sets = BTreeMap::new();
    for line in results.lines() {
        let set = line.split(' ').next().unwrap_or(line);
        let (count, hash) = sets.entry(set).or_insert((0, 0xcbf2_9ce4_8422_2325_u64));
        *count += 1;
        for byte in line.bytes() {
            *hash = (*hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
    sets.iter().map(|(set, (count, hash))| format!("{set:<20}{count:>5}  {hash:016x}\n")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOST: &str = "cases c0 3ff0000000000000\nedges e0 4000000000000000\n";
    const ONE_BIT_OFF: &str = "cases c0 3ff0000000000000\nedges e0 4000000000000001\n";

    #[test]
    fn only_line_ends_may_differ() {
        assert!(compare(HOST, &HOST.replace('\n', "\r\n")).is_ok());
        let error = compare(HOST, ONE_BIT_OFF).unwrap_err().to_string();
        assert!(error.starts_with("1 of 2 results differ") && error.contains("e0"), "{error}");
    }

    #[test]
    fn a_run_that_stops_early_fails() {
        assert!(compare(HOST, "cases c0 3ff0000000000000\n").is_err());
        assert!(compare(HOST, "").is_err());
        assert!(compare("", "").is_err());
    }

    #[test]
    fn one_bit_changes_the_digest_of_its_set_alone() {
        let (before, after) = (digest(HOST), digest(ONE_BIT_OFF));
        let same: Vec<_> = before.lines().zip(after.lines()).map(|(a, b)| a == b).collect();
        assert_eq!(same, [true, false]);
    }
}
