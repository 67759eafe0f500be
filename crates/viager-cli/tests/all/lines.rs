//! Every line of a policy file is a policy, cannot be one, or stops the run.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};

use crate::support::Folder;

const VALUE: &str = "value p.csv --mortality sult --interest 5% --totals -";
const HEADER: &str = "id,product,age,term,amount\n";
const ROWS: &str = "A,term,40,10,1000\nB,endowment,50,15,2500.50\n";

fn folder(file: &str) -> Folder {
    Folder::with(&[("p.csv", file)])
}

#[test]
fn what_cannot_be_a_policy_is_passed_over() {
    let clean = folder(&format!("{HEADER}{ROWS}")).ok(VALUE).out;
    let (a, b) = ROWS.split_once('\n').unwrap();
    let titles = [
        "Portfolio as at 31 December 2024 (run 3)",
        "Valuation date,2024-12-31",
        "Total portfolio 2024",
        "Policies over 1 million",
        "Records: 2",
    ];
    let ends = [
        "\nPrepared by the actuarial department\nNot audited",
        "\nConfidential",
        "# checked by hand",
        "Total,,45,,3500.50",
        "TOTAL:,,,,3500",
        ",Grand total,,,\"3,500.5\"",
        "Total,2,,,",
        "2 rows in set (0.01 sec)",
        "Row count,2,,,",
    ];
    let files = (titles.iter().map(|title| format!("{title}\n{HEADER}{ROWS}")))
        .chain(ends.iter().map(|end| format!("{HEADER}{ROWS}{end}\n")))
        .chain([
            format!("{HEADER}{a}\n\nThe endowments follow\n\n{b}"),
            format!("{HEADER}Total,,,,3500.5\n{ROWS}"),
            format!(
                "{HEADER}{a}\n,term Total,,,1000\n{b}Subtotal,endowment,,,2500.5\nTotal,,,,3500.5"
            ),
        ]);
    for file in files {
        let ran = folder(&file).run(VALUE);
        assert_eq!(ran.out, clean, "{file}\n{}", ran.err);
    }
    let named =
        format!("{HEADER}{}", ROWS.replace("A,", "Total Energies,").replace("B,", "Error: 7 x,"));
    assert_eq!(folder(&named).ok(VALUE).out, clean);
}

#[test]
fn any_other_line_stops_the_run() {
    for (end, said) in [
        ("Jan de Vries,,,,", "is needed"),
        ("Prepared by the actuarial department", "1 cell"),
        ("\nJan de Vries,,,,\nC,term,40,10,1", "a note or a damaged row"),
        ("\nERROR:  canceling statement due to statement timeout", "export failed"),
        ("\nORA-01555: snapshot too old", "export failed"),
        ("\nMsg 1205, Level 13, State 51", "export failed"),
        ("\"C,term,40,10,1\nD\",term,40,10,1", "takes the rows below"),
        ("(3 rows)", "counts 3, but the file's rows number 2"),
        ("Total (3 policies),,,,3500.5", "counts 3"),
        ("Total,,,,3500.6", "gives 3500.6 for amount, but the rows add up to 3500.5"),
        ("Total,3,,,", "gives 3"),
        ("Average,,45,12,1750", "is no policy"),
        ("* amounts in thousands", "--map amount=amount:thousands"),
    ] {
        let line = format!("line {}", 4 + usize::from(end.starts_with('\n')));
        folder(&format!("{HEADER}{ROWS}{end}\n")).fails(VALUE, 1, &[&line, said]);
    }
    for title in [
        "C,term,40,10,1",
        "C,term,40",
        "C;term;40;10;1",
        "C term 40 10 1",
        "ERROR: out of memory",
        "3 rows",
    ] {
        folder(&format!("{title}\n{HEADER}{ROWS}")).fails(VALUE, 1, &["line 1"]);
    }
    let indexed = ",name,age,amount\n0,Ann,65,1000\n1,Bob,70,1000\n2,Total,67.5,2001\n";
    folder(indexed).fails(&format!("{VALUE} --product annuity"), 1, &["add up to 2000"]);
    let old = "product,age,amount,old\nwhole-life,40,1,0.25\nTotal,,,0.75\n";
    folder(old).fails(VALUE, 1, &["0.75 for old"]);
}

#[test]
fn a_total_is_held_against_every_block_on_any_number_of_threads() {
    let section = format!("{}Subtotal,,,,3500500\n\nNext section\n\n", ROWS.repeat(1000));
    let file = |total| format!("{HEADER}{}Total,,,,{total}\n(24000 rows)\n", section.repeat(12));
    for threads in [1, 3] {
        let value = format!("{VALUE} --threads {threads}");
        assert!(folder(&file(42_006_000)).ok(&value).err.contains("24000 rows read: 24000 valued"));
        folder(&file(42_007_000)).fails(&value, 1, &["add up to 42006000"]);
    }
}

#[test]
fn a_total_is_held_against_blocks_that_hold_only_policies() {
    let rows = "A,term,40,10,1000\nB,endowment,50,15,2500\n".repeat(20_000);
    let file = |total| format!("{HEADER}{rows}Subtotal,term,45,12,{total}\n{rows}");
    assert!(folder(&file(70_000_000)).ok(VALUE).err.contains("80000 rows read: 80000 valued"));
    folder(&file(70_000_001)).fails(VALUE, 1, &["line 40002", "add up to 140000000"]);
}

#[test]
fn a_scale_in_a_title_must_be_confirmed_or_denied() {
    let value = |file: &str, flags: &str| folder(file).ok(&format!("{VALUE} {flags}")).out;
    let titled = |title: &str| format!("{title}\n{HEADER}A,term,40,10,2\n");
    let plain = |amount: &str| value(&format!("{HEADER}A,term,40,10,{amount}\n"), "");
    for (title, unit, amount) in
        [("in EUR '000", "thousands", "2000"), ("€m", "millions", "2000000")]
    {
        let [scaled, not] = [unit, "ones"].map(|unit| format!("--map amount=amount:{unit}"));
        folder(&titled(title)).fails(VALUE, 1, &["line 1", &scaled, &not]);
        assert_eq!(value(&titled(title), &scaled), plain(amount));
        assert_eq!(value(&titled(title), &not), plain("2"));
    }
}

/// Something that befalls a file.
#[derive(Clone, Debug)]
enum Change {
    Move(Index, Index),
    Add(&'static str, Index),
    /// No text that is put in is a valid cell, unless it is an id.
    Spoil(Index, Index, &'static str),
    /// The line is cut short before one of its commas, and padded as a spreadsheet would or not.
    Cut(Index, Index, bool),
    Join(Index, &'static str),
    Respace(Index, &'static str),
}

impl Change {
    fn any() -> impl Strategy<Value = Self> {
        let lines = [
            "",
            ",,,,",
            "Life portfolio",
            "Jan de Vries,,,,",
            "# a comment",
            "ERROR: connection lost",
            "(5 rows)",
            "(4 rows)",
            "Total,,,,15000",
            "Total,term,45,10,15000",
            "Subtotal,term,40,10,1000",
            "id,product,age,term,amount",
            "id,product,term,age,amount",
            "--,--,--,--,--",
            "Amounts in thousands",
            "\"",
        ];
        let cells =
            ["", "?", "n/a", "NULL", "#REF!", "Total", "see the note", "1O", "\"", "4,4", "* x y"];
        let at = any::<Index>;
        prop_oneof![
            3 => (at(), at()).prop_map(|(from, to)| Self::Move(from, to)),
            6 => (select(lines.to_vec()), at()).prop_map(|(line, to)| Self::Add(line, to)),
            1 => (at(), at(), select(cells.to_vec())).prop_map(|(line, cell, text)| Self::Spoil(line, cell, text)),
            1 => (at(), at(), any::<bool>()).prop_map(|(line, cell, pad)| Self::Cut(line, cell, pad)),
            1 => (at(), select(vec![",", " "])).prop_map(|(line, mark)| Self::Join(line, mark)),
            1 => (at(), select(vec![";", " ", "\t", ",,"])).prop_map(|(line, mark)| Self::Respace(line, mark)),
        ]
    }

    fn apply(&self, lines: &mut Vec<String>) {
        let count = lines.len();
        match self {
            Self::Move(from, to) => {
                let line = lines.remove(from.index(count));
                lines.insert(to.index(count), line);
            }
            Self::Add(line, to) => lines.insert(to.index(count + 1), (*line).to_owned()),
            Self::Spoil(line, cell, text) => {
                let mut cells: Vec<_> = line.get(lines).split(',').collect();
                *cell.get_mut(&mut cells) = text;
                lines[line.index(count)] = cells.join(",");
            }
            Self::Cut(line, cell, is_padded) => {
                let cells: Vec<_> = line.get(lines).split(',').collect();
                let kept = (1 + cell.index(4)).min(cells.len());
                let padding = ",".repeat(if *is_padded { cells.len() - kept } else { 0 });
                lines[line.index(count)] = cells[..kept].join(",") + &padding;
            }
            Self::Join(line, mark) => {
                let next = lines.remove(line.index(count - 1) + 1);
                lines[line.index(count - 1)] += &format!("{mark}{next}");
            }
            Self::Respace(line, mark) => {
                lines[line.index(count)] = line.get(lines).replace(',', mark)
            }
        }
    }
}

/// Some changes together make another valid file, which no reader could tell from the clean one.
fn leave_a_trace(changes: &[Change]) -> bool {
    let count = |is_it: fn(&Change) -> bool| changes.iter().filter(|change| is_it(change)).count();
    // A bare name that is then set apart from the rows is a title or a note.
    let names = count(|it| matches!(it, Change::Cut(_, cell, _) if cell.index(4) == 0));
    // Another header is a valid one, once the true one is spoilt or out of the way.
    let headers = count(|it| matches!(it, Change::Add(line, _) if line.contains("term,age")));
    // A row that has lost its shape can be erased, or become an id, by further damage.
    let reshaped =
        count(|it| matches!(it, Change::Cut(..) | Change::Join(..) | Change::Respace(..)));
    let spoilt = count(|it| matches!(it, Change::Spoil(..)));
    changes.len() == 1 || (names + headers == 0 && (reshaped == 0 || reshaped + spoilt == 1))
}

#[test]
fn a_changed_file_gives_the_clean_totals_or_fails() {
    let clean = [
        "id,product,age,term,amount",
        "P-1,term,40,10,1000",
        "Jan de Vries,endowment,50,15,2000",
        "3,term,35,20,3000",
        "Van der Berg,endowment,45,5,4000",
        "#5,term,55,10,5000",
    ];
    let folder = folder(&clean.join("\n"));
    let expected = folder.ok(VALUE).out;
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(400)
    };
    let passed = std::cell::Cell::new(0);
    let outcome =
        TestRunner::new(config).run(&prop::collection::vec(Change::any(), 1..4), |changes| {
            prop_assume!(leave_a_trace(&changes));
            let mut lines = clean.map(String::from).to_vec();
            changes.iter().for_each(|change| change.apply(&mut lines));
            folder.write("p.csv", lines.join("\n"));
            let ran = folder.run(VALUE);
            passed.set(passed.get() + u32::from(ran.status == 0));
            let is_right = if ran.status == 0 { ran.out == expected } else { ran.status == 1 };
            prop_assert!(is_right, "{}\n{}", lines.join("\n"), ran.err);
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        (50..350).contains(&passed.get()),
        "{} passed, so one outcome is hardly tried",
        passed.get()
    );
}
