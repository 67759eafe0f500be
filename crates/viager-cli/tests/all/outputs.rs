//! The outputs of a run appear together or not at all, and say what was really read.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Child, Stdio};

use crate::support::Folder;

const BASIS: &str = "--mortality sult --interest 5%";
const HEADER: &str = "id,product,age,term,amount\n";

/// More rows than a pipe holds, as input or as results.
fn many_rows() -> String {
    "A-00000000000000000000000000000000000000000000000001,term,40,1,1000\n".repeat(20_000)
}

fn start(folder: &Folder, arguments: &str) -> Child {
    let mut command = folder.command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn ending(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

const OUTPUTS: [&str; 5] = ["output", "totals", "rejects", "record", "plot"];

/// Each output has a folder of its own.
fn path(output: &str) -> String {
    format!("{output}/file{}", if output == "plot" { ".svg" } else { "" })
}

#[cfg(target_os = "linux")]
#[test]
fn whichever_write_fails_the_outputs_are_all_old() {
    for (command, outputs) in [("value", &OUTPUTS[..4]), ("project", &OUTPUTS[..])] {
        let cases =
            outputs.iter().flat_map(|&output| ["full", "taken", "gone"].map(|way| (output, way)));
        for (place, (failing, way)) in cases.chain([("none", "")]).enumerate() {
            let (folder, has_old) = (Folder::with(&[]), place % 2 == 0);
            let mut arguments = format!("{command} - {BASIS}");
            for &output in outputs {
                fs::create_dir(folder.path(output)).unwrap();
                if has_old {
                    folder.write(&path(output), "old");
                }
                let is_full = (output, way) == (failing, "full");
                arguments += &format!(
                    " --{output} {}",
                    if is_full { "/dev/full".into() } else { path(output) }
                );
            }
            let mut child = start(&folder, &arguments);
            // Once it has taken all this, the command has checked its outputs and is under way.
            let rows = format!("{HEADER}bad\n{}", many_rows());
            child.stdin.as_mut().unwrap().write_all(rows.as_bytes()).ok();
            if matches!(way, "taken" | "gone") {
                fs::remove_dir_all(folder.path(failing)).unwrap();
            }
            if way == "taken" {
                fs::create_dir_all(folder.path(&path(failing))).unwrap();
            }
            let (status, said) = ending(child);
            assert_eq!(
                (status, said.contains("20000 valued")),
                (Some(1), failing == "none"),
                "{said}"
            );
            for &output in outputs.iter().filter(|&&output| output != failing) {
                let content = fs::read_to_string(folder.path(&path(output))).ok();
                let is_old = content.as_deref() == has_old.then_some("old");
                assert_eq!(is_old, failing != "none", "{output}, with {failing} {way}: {said}");
                let files = fs::read_dir(folder.path(output)).unwrap().count();
                assert_eq!(files, usize::from(content.is_some()), "{output}, with {failing} {way}");
            }
        }
    }
}

#[test]
fn a_closed_pipe_is_a_success_only_if_nothing_else_was_asked_for() {
    let folder = Folder::with(&[("p.csv", &format!("{HEADER}{}", many_rows()))]);
    for (flags, undone) in [
        ("", ""),
        ("--totals t.csv", "t.csv was not written"),
        ("--rejects r.csv", "r.csv was not written"),
        ("--record run.json", "run.json was not written"),
        ("--compare reserve=amount", "the comparison was not finished"),
    ] {
        let mut child = start(&folder, &format!("value p.csv {BASIS} {flags}"));
        drop(child.stdout.take());
        let (status, said) = ending(child);
        assert_eq!(status, Some(i32::from(!flags.is_empty())), "{flags}: {said}");
        assert!(said.contains(undone), "{said}");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
fn a_file_that_changes_during_the_run_is_not_recorded() {
    let table = "age,qx\n40,0.5\n41,1\n";
    let policies = format!("{HEADER}{}", many_rows());
    // Both are cut at the end of a line, where nothing else would show it.
    let half = HEADER.len() + many_rows().len() / 2;
    for (name, length) in [("p.csv", half), ("q.csv", 14)] {
        let folder = Folder::with(&[("p.csv", &policies), ("q.csv", table)]);
        let value = "value p.csv --mortality q.csv --interest 5% --threads 1 --record run.json";
        let mut child = start(&folder, value);
        // It has begun to write, and waits until more is read.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        File::options()
            .write(true)
            .open(folder.path(name))
            .unwrap()
            .set_len(length as u64)
            .unwrap();
        let (status, said) = ending(child);
        assert!(status == Some(1) && said.contains(name) && said.contains("changed"), "{said}");
        assert!(!folder.path("run.json").exists());
    }
}

#[test]
fn every_csv_keeps_formulas_as_text_unless_asked_not_to() {
    let file = "id,product,age,amount,@g\n=1,whole-life,40,1,=2\n=3,whole-life,-4,1,=2\n";
    let folder = Folder::with(&[("p.csv", file)]);
    for (flag, mark) in [("", "\"'"), ("--spreadsheet-safe=false", "")] {
        let outputs = "-o out.csv --totals totals.csv --rejects bad.csv";
        folder.fails(&format!("value p.csv {BASIS} --group-by @g {outputs} {flag}"), 1, &[]);
        for (name, text) in [("out.csv", "=1"), ("totals.csv", "=2"), ("bad.csv", "=3")] {
            assert!(folder.read(name).contains(&format!("\n{mark}{text}")), "{name} {flag}");
        }
        assert!(folder.read("totals.csv").starts_with(&format!("{mark}@g")));
        assert!(folder.read("bad.csv").contains(",-4,"));
    }
}

#[test]
fn result_columns_differ_by_more_than_case() {
    let file = "ID,product,age,amount,Reserve,Claims,tag,TAG\nA,whole-life,40,1,2,3,4,5\n";
    let folder = Folder::with(&[("p.csv", file)]);
    let header = |arguments: &str| folder.ok(&format!("{arguments} {BASIS}")).out;
    let kept = "id,premium,pv_benefits,reserve,input_ID,input_Reserve,tag,TAG_2\n";
    assert!(header("value p.csv --keep ID,Reserve,tag,TAG").starts_with(kept));
    assert!(
        header("value p.csv --group-by Reserve --totals -").starts_with("input_Reserve,policies,")
    );
    assert!(header("project p.csv --group-by Claims").starts_with("input_Claims,year,"));
}

/// util-linux's `script` gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn control_characters_never_reach_a_terminal() {
    let file = "id,product,age,amount,\u{1b}[2J\n\u{1b}[2J\u{9b}\u{7},whole-life,40,1,\u{9b}\n";
    let folder = Folder::with(&[("p.csv", file)]);
    for flags in ["", "--format csv", "--format jsonl", "-o /dev/stdout"] {
        let command = format!("'{}' value p.csv {BASIS} {flags}", env!("CARGO_BIN_EXE_viager"));
        let mut script = std::process::Command::new("script");
        script
            .args(["-qec", &command, "/dev/null"])
            .env("TERM", "dumb")
            .current_dir(folder.path(""));
        let shown = String::from_utf8(script.output().unwrap().stdout).unwrap();
        assert!(
            shown.contains("\\u{9b}") && !shown.contains(['\u{1b}', '\u{9b}', '\u{7}']),
            "{shown:?}"
        );
    }
}
