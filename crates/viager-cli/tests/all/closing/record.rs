use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use super::{CLOSING, SHORT, folder};
use crate::support::{Folder, column};

/// What `sha256sum` prints for the two files of [`SHORT`].
const POLICIES: &str = "4113876a16c23982b1dd24924ada809fd64d9ec4cef07db6fa823a337585fe38";
const TABLE: &str = "2cf93b7ec77be2d725d113f63a4f24f81ab8d6b19eed877dfb784a2f6d9f8da4";

fn record(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("run.json")).unwrap()
}

#[test]
fn it_has_the_arguments_the_digests_the_counts_and_the_totals() {
    let folder = folder();
    for command in ["value", "project"] {
        let arguments = format!("{command} {SHORT} --record run.json --totals totals.csv");
        folder.ok(&arguments);
        let record = record(&folder);
        assert_eq!(record["version"], env!("CARGO_PKG_VERSION"));
        assert_eq!(record["arguments"], json!(arguments.split(' ').collect::<Vec<_>>()));
        assert_eq!(record["policies"]["sha256"], POLICIES);
        assert_eq!(record["inputs"], json!([{ "file": "q.csv", "bytes": 33, "sha256": TABLE }]));
        assert_eq!(record["outputs"][1]["bytes"], folder.read("totals.csv").len());
        assert_eq!(record["counts"]["valued"], 1);
        let reserve = column(&folder.read("totals.csv"), "reserve")[0];
        assert!(folder.read("run.json").contains(&format!("\"reserve\": {reserve}\n")));
    }
}

#[test]
fn a_pipe_has_the_digest_of_its_file() {
    let folder = folder();
    let long = folder.read("short.csv") + &"B,annuity,61,,1,0,0,net\n".repeat(30_000);
    folder.write("short.csv", &long);
    folder.ok(&format!("value {SHORT} -o out.csv --record run.json"));
    let of_file = record(&folder)["policies"].clone();
    let mut command = folder.command(&format!(
        "value {} -o out.csv --record run.json",
        SHORT.replace("short.csv", "-")
    ));
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(long.as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    let expected =
        json!({ "file": "standard input", "bytes": long.len(), "sha256": of_file["sha256"] });
    assert_eq!(record(&folder)["policies"], expected);
}

#[test]
fn the_basis_is_that_which_was_used() {
    let folder = folder();
    folder.ok(&format!("value {CLOSING} --interest 1% --group-by Branch --record run.json"));
    let record = record(&folder);
    let (pricing, valuation) = (&record["basis"]["pricing"], &record["basis"]["valuation"]);
    assert_eq!((&pricing["interest"], &pricing["fractional"]), (&json!("1%"), &json!("udd")));
    assert_eq!(valuation["mortality"]["M"], "mortality.csv#column=Men&qx_factor=85%");
    assert_eq!(record["basis"]["shocks"]["longevity"], json!({ "mortality": -0.2 }));
    let files: Vec<_> =
        record["inputs"].as_array().unwrap().iter().map(|input| &input["file"]).collect();
    assert_eq!(files, ["closing.toml", "curve.csv", "mortality.csv"]);
    assert_eq!(record["groups"][1]["group"], json!({ "Branch": "Lyon" }));
    assert_eq!(
        (&record["counts"]["expired"], &record["counts"]["not_begun"]),
        (&json!(1), &json!(1))
    );
}

#[test]
fn it_replaces_no_input_and_no_other_output() {
    let folder = folder();
    for command in ["value", "project"] {
        for input in ["extract.csv", "closing.toml", "curve.csv", "mortality.csv"] {
            let before = folder.read(input);
            folder.fails(
                &format!("{command} {CLOSING} --record {input}"),
                1,
                &["overwrite an input"],
            );
            assert_eq!(folder.read(input), before);
        }
        folder.fails(&format!("{command} {SHORT} -o a.csv --record a.csv"), 1, &["cannot share"]);
        folder.fails(
            &format!("{command} {SHORT} -o a.csv --record none/run.json"),
            1,
            &["none/run.json"],
        );
        assert!(!folder.path("a.csv").exists());
    }
}
