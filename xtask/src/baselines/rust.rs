//! The documented items of a crate, from rustdoc's JSON.

use std::collections::HashSet;
use std::fs;
use std::process::Command;

use public_api::{Builder, PublicItem};

use super::Listing;
use crate::tools::{Outcome, capture, cargo, output_folder, root};

/// Lets a stable rustdoc write JSON. Were this variable set for cargo, it would rebuild dependencies.
const RUSTDOC: &str = "#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc \"$@\"\n";

/// The crates whose types may stand in a signature.
const OURS: [&str; 5] = ["core", "alloc", "std", "viager", "viager_core"];
/// Types with public fields or variants that will never gain another.
const COMPLETE: [&str; 2] = ["viager_core::Commutation", "viager_core::principles::Moments"];
/// Traits that the compiler implements, and that stable Rust cannot name.
const UNSTABLE: [&str; 3] = ["Freeze", "UnsafeUnpin", "StructuralPartialEq"];

pub fn list<const N: usize>(crates: [&str; N]) -> Outcome<[Listing; N]> {
    let rustdoc = output_folder("baselines")?.join("rustdoc");
    fs::write(&rustdoc, RUSTDOC)?;
    capture(Command::new("chmod").arg("+x").arg(&rustdoc))?;
    // The whole workspace, to share the dependencies' builds with a plain `cargo doc --workspace`.
    capture(
        cargo()
            .args(["doc", "--workspace", "--no-deps", "--target-dir", "target"])
            .env("RUSTDOC", rustdoc)
            .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json"),
    )?;
    let mut listings = crates.map(|_| Listing::default());
    for (name, listing) in crates.iter().zip(&mut listings) {
        let json = root().join(format!("target/doc/{name}.json"));
        let api = Builder::from_rustdoc_json(json).omit_blanket_impls(true).build();
        let version = env!("CARGO_PKG_RUST_VERSION");
        let api = api.map_err(|error| format!("{name}: {error}. This needs Rust {version}."))?;
        let items: Vec<_> = api.into_items().collect();
        check_room_to_grow(&items.iter().map(PublicItem::to_string).collect::<Vec<_>>())?;
        *listing = folded(name, &items);
    }
    Ok(listings)
}

/// A line for each item, except that the traits of a type share one, without their methods.
fn folded(own: &str, items: &[PublicItem]) -> Listing {
    let (mut listing, mut trait_impls) = (Listing::default(), HashSet::new());
    for item in items {
        let line = shortened(own, &item.to_string());
        if let Some((name, subject)) = trait_impl(&line) {
            trait_impls.insert(item.id());
            // A trait that is not implemented is no promise.
            if !UNSTABLE.contains(&name) && !line.contains(" !") {
                listing.add(&subject, [name]);
            }
        } else if !item.parent_id().is_some_and(|parent| trait_impls.contains(&parent)) {
            listing.add(&line, []);
        }
    }
    listing
}

/// Drops the crate from its own paths, and from other crates' all but the name: their private
/// modules are no promise.
fn shortened(own: &str, line: &str) -> String {
    let pieces = line.split_inclusive(|mark| !is_of_a_path(mark));
    let short = pieces.map(|piece| match piece.split_once("::") {
        Some((first, rest)) if first == own => rest,
        Some((first, _)) if OURS.contains(&first) => piece.rsplit("::").next().unwrap_or(piece),
        _ => piece,
    });
    short.collect()
}

fn is_of_a_path(mark: char) -> bool {
    mark.is_alphanumeric() || "_:".contains(mark)
}

/// Parts `impl<T> Trait for Type<T>` into `Trait` and `impl<T> _ for Type<T>`.
fn trait_impl(line: &str) -> Option<(&str, String)> {
    let (head, target) = line.split_once(" for ").filter(|_| line.starts_with("impl"))?;
    let mut depth = 0;
    let (generics, name) = head.split_once(|mark| {
        depth += i32::from(mark == '<') - i32::from(mark == '>');
        mark == ' ' && depth == 0
    })?;
    Some((name, format!("{generics} _ for {target}")))
}

/// No dependency's type may be in a signature, and a type must be able to gain fields or variants.
fn check_room_to_grow(lines: &[String]) -> Outcome {
    for line in lines {
        let paths = line.split(|mark| !is_of_a_path(mark));
        let mut crates = paths.filter_map(|path| Some(path.split_once("::")?.0));
        if let Some(foreign) =
            crates.find(|name| name.starts_with(char::is_lowercase) && !OURS.contains(name))
        {
            return Err(format!("a type of {foreign} is public in: {line}").into());
        }
        let declared = ["pub enum ", "pub struct "].iter().find_map(|kind| line.strip_prefix(kind));
        let Some(name) = declared.and_then(|rest| rest.split(['<', '(']).next()) else { continue };
        let part = format!("pub {name}::");
        if !COMPLETE.contains(&name) && lines.iter().any(|line| line.starts_with(&part)) {
            return Err(format!("{name} shows its parts, so it needs #[non_exhaustive]").into());
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(lines: &str) -> Option<String> {
        let lines: Vec<_> = lines.lines().map(str::to_owned).collect();
        check_room_to_grow(&lines).err().map(|fault| fault.to_string())
    }

    #[test]
    fn a_path_keeps_only_its_public_part() {
        let line =
            "pub fn viager::tables::read(&viager_core::basis::Basis) -> core::option::Option<u8>";
        assert_eq!(shortened("viager", line), "pub fn tables::read(&Basis) -> Option<u8>");
    }

    #[test]
    fn a_foreign_type_is_refused() {
        assert_eq!(fault("pub fn viager::read(&std::path::Path) -> Self::Output"), None);
        let told = fault("pub fn viager::read() -> core::option::Option<toml::Table>").unwrap();
        assert!(told.starts_with("a type of toml"), "{told}");
    }

    #[test]
    fn a_type_that_cannot_grow_is_refused() {
        let open = "pub struct viager::Place<'a>\npub viager::Place::line: u64";
        assert!(fault(open).unwrap().starts_with("viager::Place shows its parts"));
        assert_eq!(fault(&format!("#[non_exhaustive] {open}")), None);
        assert_eq!(fault("pub struct viager::Place\npub fn viager::Place::line() -> u64"), None);
    }
}
