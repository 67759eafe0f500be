//! `viager value`: its figures, and where they go.

use std::fmt::Write as _;
use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, assert_close, column, rows};

const BASIS: &str = "--mortality sult --interest 5%";
const HEADER: &str = "id,product,age,term,amount,duration\n";

/// Enough plain policies for several blocks.
fn portfolio(count: usize) -> Vec<String> {
    let line = |row: usize| {
        format!(
            "p{row},{},{},{},{}.37,{}\n",
            ["term", "endowment"][row % 2],
            20 + row % 43,
            7 + row % 29,
            1000 + row * 7919 % 90_001,
            row % 7
        )
    };
    (0..count).map(line).collect()
}

fn long_file() -> Folder {
    Folder::with(&[("p.csv", &(HEADER.to_owned() + &portfolio(30_000).concat()))])
}

#[test]
fn a_select_table_gives_the_plain_sum() {
    let table = "age,1,2,ultimate\n40,0.1,0.2,0.3\n41,0.15,,0.4\n42,0.2,0.3,1\n";
    let folder = Folder::with(&[
        ("select.csv", table),
        ("p.csv", "product,age,term,amount,duration\nterm,40,3,1000,1\nterm,41,1,1000,0\n"),
    ]);
    let out = folder.ok("value p.csv --mortality select.csv --interest 25%").out;
    let (v, later) = (0.8, 0.8 * (0.2 + 0.8 * 0.8 * 0.3));
    let premium = 1000.0 * (v * 0.1 + v * 0.9 * later) / (1.0 + v * 0.9 * (1.0 + v * 0.8));
    assert_close(column(&out, "premium")[0], premium, 1e-14);
    assert_close(column(&out, "reserve")[0], 1000.0 * later - premium * (1.0 + v * 0.8), 1e-13);
    assert_close(column(&out, "premium")[1], 120.0, 1e-14);
    assert_eq!(rows(&out)[1]["id"], "2");

    // The blank cell is an error only for the life that needs it.
    folder.write("p.csv", "product,age,term,amount\nterm,41,2,1000\n");
    folder.fails(
        "value p.csv --mortality select.csv --interest 25%",
        1,
        &["p.csv, line 2, column 2", "no rate at age 42 for a life selected at 41"],
    );
}

#[test]
fn results_and_totals_do_not_depend_on_threads_or_order() {
    let (folder, mut lines) = (long_file(), portfolio(30_000));
    lines.reverse();
    folder.write("reversed.csv", HEADER.to_owned() + &lines.concat());
    let run = |file, threads| {
        folder.ok(&format!("value {file} {BASIS} --threads {threads} --group-by product"))
    };
    let (one, many, reversed) = (run("p.csv", 1), run("p.csv", 5), run("reversed.csv", 2));
    assert!(
        rows(&one.out).iter().enumerate().all(|(row, result)| result["id"] == format!("p{row}"))
    );
    assert!(one.out == many.out && one.err == many.err && one.err == reversed.err);
    assert!(one.err.starts_with("30000 rows read: 30000 valued"));

    let totals = folder.ok(&format!("value p.csv {BASIS} --group-by product --totals -")).out;
    assert_eq!(column(&totals, "policies"), [15_000.0; 2]);
    assert_close(
        column(&totals, "reserve")[1],
        column(&one.out, "reserve").iter().step_by(2).sum(),
        1e-12,
    );
}

#[test]
fn a_row_has_the_same_bits_whatever_the_other_columns() {
    let lines = [
        "a,endowment,40,20,1000,5",
        "b,term,33.25,10,1000,2.5",
        "c,whole-life,50,,1000,",
        "d,annuity,60,,1000,3",
    ];
    let file = |heading: &str, cell: &str| {
        format!("{}{heading}\n", HEADER.trim())
            + &lines.map(|line| format!("{line}{cell}\n")).concat()
    };
    let folder = Folder::with(&[
        ("plain.csv", &file("", "")),
        ("wide.csv", &file(",mortality,frequency", ",sult,1")),
    ]);
    let plain = folder.ok(&format!("value plain.csv {BASIS}")).out;
    assert_eq!(folder.ok("value wide.csv --interest 5%").out, plain);
    assert_eq!(
        column(
            &folder.ok(&format!("value plain.csv {BASIS} --figures pv_premiums")).out,
            "reserve"
        ),
        column(&plain, "reserve")
    );
}

#[test]
fn standard_input_is_read() {
    let folder = long_file();
    let file = std::fs::File::open(folder.path("p.csv")).unwrap();
    let piped = folder.command(&format!("value - {BASIS}")).stdin(file).output().unwrap();
    assert!(piped.stdout == folder.ok(&format!("value p.csv {BASIS}")).out.as_bytes());
}

#[test]
fn an_output_never_replaces_an_input() {
    let policies = "product,age,amount,mortality\nwhole-life,40,1,t.csv\n";
    let folder = Folder::with(&[
        ("p.csv", policies),
        ("t.csv", "age,qx\n40,1\n"),
        ("b.toml", "[pricing]\ninterest = \"3%\"\n"),
    ]);
    for output in [
        "-o p.csv",
        "-o ./t.csv",
        "-o b.toml",
        "--rejects p.csv",
        "--rejects t.csv",
        "--totals t.csv",
        "-o x.csv --rejects x.csv",
    ] {
        assert_ne!(
            folder.run(&format!("value p.csv --basis b.toml {output}")).status,
            0,
            "{output}"
        );
    }
    assert_eq!([folder.read("p.csv"), folder.read("t.csv")], [policies, "age,qx\n40,1\n"]);
    assert!(!folder.path("x.csv").exists());
}

#[test]
fn a_late_bad_row_leaves_the_old_output_as_it_was() {
    let folder = long_file();
    folder.write("p.csv", folder.read("p.csv") + "last,term,forty,10,1000,0\n");
    folder.write("out.csv", "old");
    folder.fails(
        &format!("value p.csv {BASIS} -o out.csv"),
        1,
        &["p.csv, line 30002, column 3: age: \"forty\" is not a number"],
    );
    assert_eq!(folder.read("out.csv"), "old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn twenty_bad_rows_are_told_and_rejects_keep_them_all() {
    let mut file = HEADER.to_owned();
    (0..25).for_each(|row| {
        write!(file, "good{row},term,40,10,1000,1\n\"bad, {row}\",term,40,10,1000,11\n").unwrap()
    });
    let folder = Folder::with(&[("p.csv", &(file + "long,term,40,10,1,000,0\n"))]);
    let ran = folder.fails(
        &format!("value p.csv {BASIS}"),
        1,
        &["line 3, column 6: duration: 11 is past the end of cover, at 10", "and 6 more bad rows"],
    );
    assert_eq!((ran.out.as_str(), ran.err.matches("past the end").count()), ("", 20));

    let ran = folder.fails(
        &format!("value p.csv {BASIS} --rejects bad.csv"),
        1,
        &["51 rows read: 25 valued, 26 rejected"],
    );
    let rejects = rows(&folder.read("bad.csv"));
    assert_eq!((rows(&ran.out).len(), rejects.len()), (25, 26));
    assert_eq!(
        [&rejects[1]["id"], &rejects[1]["line"], &rejects[1]["duration"]],
        ["bad, 1", "5", "11"]
    );
    assert!(rejects[25]["reason"].contains("7 cells"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = long_file();
    let mut child = folder
        .command(&format!("value p.csv {BASIS}"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = long_file();
    for command in [
        format!("value p.csv {BASIS}"),
        "table sult".to_owned(),
        format!("calc annuity --age 40 {BASIS}"),
    ] {
        folder.fails(&format!("{command} -o /dev/full"), 1, &["No space left"]);
    }
}

#[test]
fn the_closure_is_noted_only_where_a_result_depends_on_it() {
    let folder = Folder::with(&[("t.csv", "age,qx\n40,0.1\n41,0.999\n")]);
    for (policy, is_noted) in [
        ("term,40,2", false),
        ("annuity,40,3", false),
        ("term,40,3", true),
        ("whole-life,41,", true),
    ] {
        folder.write("p.csv", format!("product,age,term,amount\nterm,40,1,1\n{policy},1\n"));
        let said = folder.ok("value p.csv --mortality t.csv --interest 0").err;
        assert_eq!(
            said.contains("t.csv: the table is open at its last age, 41"),
            is_noted,
            "{policy}"
        );
    }
    folder.fails(
        "value p.csv --mortality t.csv --interest 0 --closure refuse",
        1,
        &["the table stops at 41"],
    );
}

#[test]
fn text_stays_text() {
    let folder = Folder::with(&[(
        "p.csv",
        "id,product,age,amount,name\n007,whole-life,40,0,\"a \"\"b\"\",\nc\"\n=1+1,whole-life,40,0,d\n",
    )]);
    let run = |flags: &str| folder.ok(&format!("value p.csv {BASIS} --keep name {flags}")).out;
    assert_eq!(
        run("--spreadsheet-safe=false"),
        "id,premium,pv_benefits,reserve,name\n007,0,0,0,\"a \"\"b\"\",\nc\"\n=1+1,0,0,0,d\n"
    );
    assert_eq!(run("--spreadsheet-safe"), run(""));
    assert!(run("").ends_with("\n\"'=1+1\",0,0,0,d\n"));
    assert!(run("--format jsonl").starts_with("{\"id\":\"007\",\"premium\":0,"));
    for format in ["xlsx", "parquet"] {
        run(&format!("-o out.{format}"));
        let again = format!(
            "value out.{format} {BASIS} --product whole-life --age 40 --map amount=reserve --keep name"
        );
        assert_eq!(folder.ok(&again).out, run(""));
    }
}
