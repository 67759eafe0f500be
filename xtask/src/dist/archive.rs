//! Packs a layout into one archive, with its checksum.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::VERSION;
use crate::tools::{Outcome, capture, output_folder};

/// The archive unpacks into one folder of its own name. Beside it is a file for `sha256sum --check`.
pub fn pack(dist: &Path, triple: &str) -> Outcome<PathBuf> {
    let (folder, top) = (output_folder("archives")?, format!("viager-{VERSION}-{triple}"));
    let is_zip = triple.contains("windows");
    let name = format!("{top}.{}", if is_zip { "zip" } else { "tar.gz" });
    let path = folder.join(&name);
    if is_zip {
        let mut zip = ZipWriter::new(File::create(&path)?);
        add(&mut zip, dist, &top)?;
        zip.finish()?;
    } else {
        let staging = tempfile::tempdir()?;
        capture(Command::new("cp").arg("-RP").arg(dist).arg(staging.path().join(&top)))?;
        capture(Command::new("tar").arg("-czf").arg(&path).arg(top).current_dir(staging.path()))?;
    }
    let sum: String =
        Sha256::digest(fs::read(&path)?).iter().map(|byte| format!("{byte:02x}")).collect();
    fs::write(folder.join(format!("{name}.sha256")), format!("{sum}  {name}\n"))?;
    Ok(path)
}

fn add(zip: &mut ZipWriter<File>, path: &Path, name: &str) -> Outcome {
    if !path.is_dir() {
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(3)))?;
        return Ok(io::copy(&mut File::open(path)?, zip).map(drop)?);
    }
    fs::read_dir(path)?.try_for_each(|entry| {
        let entry = entry?;
        add(zip, &entry.path(), &format!("{name}/{}", entry.file_name().display()))
    })
}
