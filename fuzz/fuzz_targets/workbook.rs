//! The archive's limits, the ods reader and the gathering of cells into rows.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// Checksums would stop nearly every mutation of an archive, so XML is packed here.
fn ods(content: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", stored)?;
    archive.write_all(content)?;
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if data.starts_with(b"<") {
        viager::fuzzing::workbook(&ods(data).expect("memory takes any bytes"));
    } else {
        viager::fuzzing::workbook(data);
    }
});
