//! Reads which names each file of a crate takes from which other file. Tests are left out.
//!
//! A name counts as taken from the file that defines it, through any re-exports. A file that only
//! passes a name on does not take it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree, Visibility};

use crate::tools::Outcome;

/// For each file, the other files that it takes names from, and those names.
pub type Imports = BTreeMap<String, BTreeMap<String, BTreeSet<String>>>;

/// The segments of a path such as `crate::words::Word`.
type Segments = Vec<String>;

/// The modules that have a file, by their path from the crate's root.
type Modules = BTreeMap<Segments, Module>;

#[derive(Default)]
struct Module {
    file: String,
    /// What each `use` brings in, by the name that it has here.
    brought: BTreeMap<String, Segments>,
    /// The modules whose every name is brought in.
    globs: Vec<Segments>,
    /// The names of its own items.
    defined: BTreeSet<String>,
    /// The paths in its code and in its private imports, single names too.
    mentioned: BTreeSet<Segments>,
}

pub fn read(source: &Path) -> Outcome<Imports> {
    let mut modules = Modules::new();
    load(source, Vec::new(), &mut modules)?;
    let mut imports = Imports::new();
    for (place, module) in &modules {
        let taken = imports.entry(module.file.clone()).or_default();
        for path in &module.mentioned {
            if let Some((home, Some(name))) = resolve(&modules, place.clone(), path)
                && home != *place
            {
                taken.entry(modules[&home].file.clone()).or_default().insert(name);
            }
        }
    }
    Ok(imports)
}

fn load(source: &Path, place: Segments, modules: &mut Modules) -> Outcome {
    let stem = if place.is_empty() { "lib".into() } else { place.join("/") };
    let names = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
    let file = names.into_iter().find(|name| source.join(name).is_file());
    let file = file.ok_or_else(|| format!("{} has no {stem}.rs", source.display()))?;
    let code = syn::parse_file(&fs::read_to_string(source.join(&file))?)
        .map_err(|error| format!("{file}: {error}"))?;
    let mut module = Module { file, ..Module::default() };
    for item in code.items {
        let tokens = item.to_token_stream();
        match item {
            _ if is_test(&tokens) => {}
            Item::Mod(child) if child.content.is_none() => {
                load(source, [&place[..], &[child.ident.to_string()]].concat(), modules)?;
            }
            Item::Mod(_) => {
                // In a module within the file, the first `super` is the file itself.
                let from_file = |path: Segments| path[usize::from(path[0] == "super")..].to_vec();
                module.mentioned.extend(paths(tokens, &[]).into_iter().map(from_file));
            }
            Item::Use(import) => {
                module.bring(&import.tree, &[]);
                if import.vis == Visibility::Inherited {
                    module.mentioned.extend(paths(import.tree.to_token_stream(), &[]));
                }
            }
            _ => {
                module.defined.extend(defined(tokens.clone()));
                module.mentioned.extend(paths(tokens, &[]));
            }
        }
    }
    modules.insert(place, module);
    Ok(())
}

/// Whether one of an item's own attributes is `#[cfg(test)]`.
fn is_test(item: &TokenStream) -> bool {
    item.clone().into_iter().any(|token| token.to_string().replace(' ', "") == "[cfg(test)]")
}

fn defined(item: TokenStream) -> Vec<String> {
    let words: Vec<_> = item.into_iter().map(|token| token.to_string()).collect();
    let keywords = ["const", "enum", "fn", "static", "struct", "trait", "type"];
    let is_keyword = |word: &String| keywords.contains(&word.as_str());
    let heads = words.windows(2).filter(|pair| is_keyword(&pair[0]) && !is_keyword(&pair[1]));
    heads.map(|pair| pair[1].clone()).collect()
}

impl Module {
    fn bring(&mut self, tree: &UseTree, before: &[String]) {
        let path = |last: &syn::Ident| [before, &[last.to_string()]].concat();
        let (name, path) = match tree {
            UseTree::Path(step) => return self.bring(&step.tree, &path(&step.ident)),
            UseTree::Group(all) => return all.items.iter().for_each(|one| self.bring(one, before)),
            UseTree::Glob(_) => return self.globs.push(before.to_vec()),
            UseTree::Name(last) if last.ident == "self" => {
                (before.last().cloned(), before.to_vec())
            }
            UseTree::Name(last) => (Some(last.ident.to_string()), path(&last.ident)),
            UseTree::Rename(last) => (Some(last.rename.to_string()), path(&last.ident)),
        };
        // `use log::log` must not make its own first segment stand for itself.
        self.brought.extend(name.filter(|name| *name != path[0]).map(|name| (name, path)));
    }
}

/// Every path among some tokens, each with `before` in front. Fields and methods are not paths.
fn paths(tokens: TokenStream, before: &[String]) -> Vec<Segments> {
    let mut found = Vec::<Segments>::new();
    // The punctuation just before the token.
    let mut marks = String::new();
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        let goes_on = marks == "::";
        match &token {
            TokenTree::Ident(word) if word == "as" && !before.is_empty() => drop(tokens.next()),
            TokenTree::Ident(name) if goes_on => {
                found.last_mut().into_iter().for_each(|path| path.push(name.to_string()));
            }
            TokenTree::Ident(name) if marks != "." => {
                found.push([before, &[name.to_string()]].concat())
            }
            TokenTree::Group(list) if goes_on && list.delimiter() == Delimiter::Brace => {
                let start = found.pop().unwrap_or_default();
                found.extend(paths(list.stream(), &start));
            }
            TokenTree::Group(inner) => found.extend(paths(inner.stream(), &[])),
            _ => {}
        }
        match token {
            TokenTree::Punct(mark) => marks.push(mark.as_char()),
            _ => marks.clear(),
        }
    }
    found
}

/// The module that a path leads to from `place`, and the name of the item there unless it is the
/// module itself. A name that is no module and was not brought in is taken to be defined on the spot.
fn resolve(
    modules: &Modules,
    mut place: Segments,
    path: &[String],
) -> Option<(Segments, Option<String>)> {
    let Some((first, rest)) = path.split_first() else { return Some((place, None)) };
    let (module, child) = (&modules[&place], [&place[..], &path[..1]].concat());
    match first.as_str() {
        "crate" => place.clear(),
        "super" => drop(place.pop()?),
        "self" => {}
        _ if modules.contains_key(&child)
            && !(rest.is_empty() && module.brought.contains_key(first)) =>
        {
            place = child;
        }
        _ if module.brought.contains_key(first) => {
            return resolve(modules, place, &[&module.brought[first], rest].concat());
        }
        _ => {
            let mut homes = module.globs.iter().filter_map(|glob| module_at(modules, &place, glob));
            let home = homes.find(|home| modules[home].defined.contains(first));
            return Some((home.unwrap_or(place), Some(first.clone())));
        }
    }
    resolve(modules, place, rest)
}

/// The module of this crate that a path spells out from `place`.
fn module_at(modules: &Modules, place: &[String], path: &[String]) -> Option<Segments> {
    let mut place = place.to_vec();
    for segment in path.iter().filter(|&segment| segment != "self") {
        match segment.as_str() {
            "crate" => place.clear(),
            "super" => drop(place.pop()?),
            _ => place.push(segment.clone()),
        }
    }
    modules.contains_key(&place).then_some(place)
}
