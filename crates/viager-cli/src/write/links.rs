//! Following symbolic links to the file that an output replaces.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// The regular file, present or future, that `path` leads to through any links. `None` if it
/// leads to something else, or to a file that is already open, as `/dev/stdout` does.
pub(super) fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    const MOST_LINKS: usize = 40;
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    if names_folder || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Ok(None);
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return Ok(None) };
        let folder = folder.canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}
