//! Has LibreOffice recalculate the workbooks of `viager explain`, which must reach the reserve.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::tools::{Outcome, Program, capture, capture_within, cargo};

const CALC: Program = Program { name: "soffice", packages: &["libreoffice-calc-nogui"] };
const TOLERANCE: f64 = 1e-10;
/// The result that every formula is made to claim.
const SPOILED: &str = "12345";

const CLOSING: &str = "examples/closing/extract.csv --basis examples/closing/closing.toml --valuation-date 2024-12-31";
const FLAT: &str = "xtask/src/explain/policies.csv --mortality sult --interest 5%";

/// The arguments, the id and the reserve of each explanation.
const CASES: [(&str, &str, &str); 9] = [
    (CLOSING, "000117", "reserve"),
    (CLOSING, "000476", "reserve"),
    (CLOSING, "000520", "reserve"),
    (FLAT, "=1+1", "reserve"),
    (FLAT, "at-death", "reserve"),
    (FLAT, "couple", "reserve"),
    (FLAT, "floored", "reserve"),
    (FLAT, "expenses", "gross_reserve"),
    (FLAT, "negative-rate", "reserve"),
];

/// Makes Calc recalculate an xlsx file as it loads it. By default it trusts the stored results.
const RECALCULATE: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
</oor:items>
"#;

pub fn check() -> Outcome {
    let folder = tempfile::tempdir()?;
    let mut books = Vec::new();
    for (number, (arguments, id, reserve)) in CASES.into_iter().enumerate() {
        let (written, book) =
            (folder.path().join("written.xlsx"), folder.path().join(format!("{number}.xlsx")));
        let kind = reserve.strip_suffix("_reserve").map(|kind| format!("--reserve={kind}"));
        capture(
            viager("explain", arguments).args(["--id", id]).args(kind).arg("-o").arg(&written),
        )?;
        spoil(&written, &book)?;
        books.push(book);
    }
    recalculate(&books, folder.path())?;
    for (book, (arguments, id, reserve)) in books.iter().zip(CASES) {
        let printed = capture(viager("value", arguments).args([
            "--figures",
            reserve,
            "--spreadsheet-safe=false",
        ]))?;
        let heading = printed.lines().next().unwrap_or_default();
        let column = heading.split(',').position(|name| name == reserve).ok_or("no such figure")?;
        let printed: f64 = cell(&printed, id, column)?.parse()?;
        let sheet =
            |name| fs::read_to_string(format!("{}-{name}.csv", book.with_extension("").display()));
        let reached: f64 = cell(&sheet("reserve")?, reserve, 1)?.parse()?;
        println!("{id:<14} {reserve:<14} printed {printed:<22} recalculated {reached}");
        if (reached - printed).abs() > TOLERANCE * printed.abs() || reached.is_nan() {
            return Err(format!(
                "{id}: the workbook misses the reserve by more than {TOLERANCE:e}"
            )
            .into());
        }
        if cell(&sheet("policy")?, "id", 1)? != id {
            return Err(format!("{id}: the id did not stay text").into());
        }
    }
    Ok(())
}

fn viager(command: &str, arguments: &str) -> Command {
    let mut viager = cargo();
    viager.args(["run", "--quiet", "--package", "viager-cli", "--", command]);
    viager.args(arguments.split(' '));
    viager
}

/// The cell in some column of the CSV line that starts with `first`.
fn cell<'a>(csv: &'a str, first: &str, column: usize) -> Outcome<&'a str> {
    let line = csv.lines().find(|line| line.split(',').next() == Some(first));
    let cell = line.and_then(|line| line.split(',').nth(column));
    Ok(cell.ok_or_else(|| format!("there is no line for {first} in:\n{csv}"))?)
}

/// Copies a workbook, with a wrong result stored for every formula.
fn spoil(from: &Path, to: &Path) -> Outcome {
    const BEFORE: &str = "</f><v>";
    let (mut book, mut copy) =
        (ZipArchive::new(File::open(from)?)?, ZipWriter::new(File::create(to)?));
    let mut formulas = 0;
    for index in 0..book.len() {
        let (mut part, mut text) = (book.by_index(index)?, String::new());
        part.read_to_string(&mut text)?;
        copy.start_file(part.name()?, SimpleFileOptions::default())?;
        let mut pieces = text.split(BEFORE);
        copy.write_all(pieces.next().unwrap_or_default().as_bytes())?;
        for piece in pieces {
            let (_, rest) = piece.split_once("</v>").ok_or("a formula's result has no end")?;
            write!(copy, "{BEFORE}{SPOILED}</v>{rest}")?;
            formulas += 1;
        }
    }
    copy.finish()?;
    if formulas > 0 { Ok(()) } else { Err("the workbook has no formulas".into()) }
}

/// Writes each sheet of each workbook to the folder as `BOOK-SHEET.csv`, with every digit.
fn recalculate(books: &[PathBuf], folder: &Path) -> Outcome {
    const FILTER: &str =
        "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,false,false,false,-1";
    let profile = folder.join("profile");
    fs::create_dir_all(profile.join("user"))?;
    fs::write(profile.join("user/registrymodifications.xcu"), RECALCULATE)?;
    let mut calc = CALC.command()?;
    calc.arg(format!("-env:UserInstallation=file://{}", profile.display()));
    calc.args(["--headless", "--convert-to", FILTER, "--outdir"]).arg(folder).args(books);
    capture_within(&mut calc, Duration::from_secs(300)).map(drop)
}
