//! The zip archive round an xlsx or ods workbook.

use std::io::{self, Read};

use zip::ZipArchive;

use super::contents::{Storage, damaged};
use crate::io::cells::limits;
use crate::problem::Outcome;

pub(super) type Archive = ZipArchive<Box<dyn Storage>>;

/// Opens an archive of `size` bytes, once it is sure to unpack within the limits.
pub(super) fn open(storage: Box<dyn Storage>, size: u64) -> Outcome<Archive> {
    let mut archive = ZipArchive::new(storage).map_err(damaged)?;
    let mut unpacked = 0_u64;
    for index in 0..archive.len() {
        unpacked = unpacked.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    limits::check_unpacked(size, unpacked)?;
    // Those sizes are only what the archive says of itself.
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let declared = part.size();
        if io::copy(&mut part.take(declared + 1), &mut io::sink()).map_err(damaged)? > declared {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(archive)
}
