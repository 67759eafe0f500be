//! The record of a run: what went in, on what basis, and what came out.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde_json::{Map, Value, json};
use viager::Assumptions;
use viager::Problem;
use viager::internal::Totals;
use viager::io::stream::Digest;

use super::{PolicyFile, Record, Report};
use crate::Outcome;
use crate::write::{Drafts, Output};

/// The version of the record's layout.
const FORMAT: u32 = 1;

impl PolicyFile {
    /// Adds the record of these outputs to the report's drafts, and commits them all together.
    pub(super) fn commit<'a>(
        &'a self,
        assumptions: &Assumptions,
        report: &mut Report,
        outputs: impl Iterator<Item = &'a Output>,
    ) -> Outcome<()> {
        let record = self.draft_record(assumptions, report, outputs)?;
        report.drafts.add(record);
        std::mem::take(&mut report.drafts).commit()
    }

    fn draft_record<'a>(
        &'a self,
        assumptions: &Assumptions,
        report: &Report,
        outputs: impl Iterator<Item = &'a Output>,
    ) -> Outcome<Drafts> {
        let Some(Record { output, arguments }) = &self.record else { return Ok(Drafts::default()) };
        let policies = entry(self.input.to_string(), report.digest.as_ref());
        let assumed = assumptions.files();
        let written = outputs.chain(&self.rejects).map(|output| match report.drafts.read(output) {
            Some(bytes) => digested(output.to_string(), bytes),
            None => Ok(entry(output.to_string(), None)),
        });
        let counts = report.counts;
        let record = json!({
            "format": FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "arguments": arguments,
            "policies": policies,
            "inputs": assumed.iter().map(|path| file(path)).collect::<Outcome<Vec<_>>>()?,
            "outputs": written.collect::<Outcome<Vec<_>>>()?,
            "basis": assumptions.settings.describe()?,
            "counts": {
                "read": counts.read,
                "valued": counts.valued,
                "expired": counts.expired,
                "not_begun": counts.not_begun,
                "rejected": counts.rejected,
            },
            "totals": lines(&report.totals).next_back(),
            "groups": lines(&report.totals).rev().skip(1).rev().collect::<Vec<_>>(),
            "comparisons": report.comparisons.iter().map(|comparison| json!({
                "figure": comparison.figure,
                "column": comparison.column,
                "matches": comparison.matches,
                "misses": comparison.misses,
            })).collect::<Vec<_>>(),
            "notes": report.notes,
        });
        // The basis's files have been read again for their digests.
        if let Some(path) = assumptions.loader.changed_file() {
            let problem = Problem::new("the file changed during the run, which cannot be recorded");
            return Err(problem.in_file(path.display()));
        }
        Drafts::of(output, format!("{record:#}\n").as_bytes())
    }
}

/// A file with its digest, unless it is a pipe or a device, which cannot be read again.
fn file(path: &Path) -> Outcome<Value> {
    let name = path.display().to_string();
    let is_open =
        ["/dev/fd", "/dev/stdin", "/dev/stdout"].iter().any(|name| path.starts_with(name));
    if is_open || !path.is_file() {
        return Ok(entry(name, None));
    }
    digested(name, File::open(path))
}

fn digested(name: String, bytes: io::Result<impl Read>) -> Outcome<Value> {
    let digest = Digest::default();
    bytes
        .and_then(|file| digest.take_in(file))
        .map_err(|error| Problem::from(error).in_file(&name))?;
    Ok(entry(name, Some(&digest)))
}

fn entry(name: String, digest: Option<&Digest>) -> Value {
    json!({ "file": name, "bytes": digest.map(Digest::bytes), "sha256": digest.map(Digest::hex) })
}

/// Each group's totals, and last those of all.
fn lines(totals: &Totals) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
    totals.lines.iter().map(|line| {
        let labels = totals.by.iter().cloned().zip(line.labels.iter().map(|label| json!(label)));
        let group = Some(labels.collect::<Map<_, _>>()).filter(|labels| !labels.is_empty());
        let sums = totals.figures.iter().cloned().zip(line.sums.iter().map(|sum| json!(sum)));
        let group = group.map(|labels| ("group".to_owned(), labels.into()));
        let count = ("policies".to_owned(), line.policies.into());
        Value::Object(group.into_iter().chain([count]).chain(sums).collect())
    })
}
