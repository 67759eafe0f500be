//! The files of a folder that Spark, Hive, DuckDB or Polars wrote as one table.

use std::fs;
use std::path::{Path, PathBuf};

use crate::problem::{Outcome, Problem};

/// How deep folders such as `year=2024/product=term` may be nested.
const MOST_LEVELS: usize = 16;

/// What Hive calls a value that is missing.
const NO_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";

pub(super) struct Part {
    pub(super) path: PathBuf,
    /// The name and the value of each column that its folders stand for.
    pub(super) keys: Vec<(String, String)>,
}

/// Every file in the folder, in the order of their names, but for markers such as `_SUCCESS`.
pub(super) fn list(folder: &Path) -> Outcome<Vec<Part>> {
    let mut parts = Vec::new();
    gather(folder, &[], 0, &mut parts)?;
    Ok(parts)
}

fn gather(
    folder: &Path,
    keys: &[(String, String)],
    level: usize,
    parts: &mut Vec<Part>,
) -> Outcome<()> {
    if level > MOST_LEVELS {
        return Err(Problem::new(format!("its folders are more than {MOST_LEVELS} deep")));
    }
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_marker = name.starts_with('.')
            || (name.starts_with('_') && !name.contains('=') && !name.ends_with(".parquet"));
        match &*name {
            "_temporary" => {
                return Err(Problem::new("it holds _temporary, so its export has not finished"));
            }
            "_delta_log" | ".hoodie" => {
                return Err(Problem::new(format!(
                    "it holds {name}, so some parts may be out of date"
                ))
                .with_help("export the table as plain Parquet"));
            }
            _ if is_marker => {}
            _ if path.is_dir() => {
                let key = name.split_once('=').map(|(name, value)| match value {
                    NO_VALUE => (unescaped(name), String::new()),
                    _ => (unescaped(name), unescaped(value)),
                });
                gather(&path, &[keys, key.as_slice()].concat(), level + 1, parts)?;
            }
            _ => parts.push(Part { path, keys: keys.to_vec() }),
        }
    }
    Ok(())
}

/// In a folder's name, `%2F` stands for `/`, and so on.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        match piece.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
