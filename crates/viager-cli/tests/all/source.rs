//! `viager table --format c` and `--format rust`, held against what compilers make of them.

use std::process::Command;

use viager::mortality::{Closure, Mortality, SelectTable, Table};
use viager::{Frequency, Prepared, Rate, Scope};

use crate::support::{Folder, column};

const SELECT: &str = "age,1,2,ultimate\n40,0.001,0.002,0.1\n41,,0.003,0.2\n42,1e-7,0.004,0.3\n";
const COHORTS: &str = "age,1950,1951\n60,0.011,0.01\n61,0.012,0.0115\n62,1,1\n";
const CAUSES: &str = "age,q_death,q_withdrawal\n60,0.01,0.1\n61,0.3,0.7\n";

/// Compiles a program with warnings as errors, and gives what it prints.
fn run(folder: &Folder, compiler: &str, arguments: &str) -> String {
    let mut compile = Command::new(compiler);
    compile.args(arguments.split(' ')).args(["-o", "program.exe"]).current_dir(folder.path(""));
    let compiled = compile.output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    String::from_utf8(Command::new(folder.path("program.exe")).output().unwrap().stdout).unwrap()
}

/// The arrays of these names, as rustc reads them from the output of a command.
fn compiled<const N: usize>(folder: &Folder, command: &str, names: [&str; N]) -> [Vec<f64>; N] {
    folder.ok(&format!("{command} -o table.rs"));
    let prints = names.map(|name| format!("println!(\"{{:?}}\", table::{name});")).concat();
    folder.write("main.rs", format!("pub mod table; fn main() {{ {prints} }}"));
    let printed = run(folder, "rustc", "main.rs -D warnings -A dead_code");
    let mut lines = printed.lines().map(|line| line.trim_matches(['[', ']']).split(", "));
    names.map(|_| lines.next().unwrap().map(|number| number.parse().unwrap()).collect())
}

fn bits(numbers: &[f64]) -> Vec<Option<u64>> {
    numbers.iter().map(|number| (!number.is_nan()).then(|| number.to_bits())).collect()
}

#[track_caller]
fn assert_prepared(table: impl Mortality, scope: Scope, columns: &[f64]) {
    let rate = Rate::effective(0.03).unwrap();
    let built = Prepared::new(&table, rate, scope, vec![0.0; scope.storage_for(&table)]).unwrap();
    assert_eq!(bits(built.columns()), bits(columns));
    Prepared::from_columns(&table, rate, scope, columns).unwrap();
}

#[test]
fn a_law_gives_its_yearly_rates_and_the_columns_of_those() {
    let folder = Folder::with(&[]);
    let command = "table be-mr --prepared --interest 3% --frequency 12";
    let names = ["BE_MR_FIRST_AGE", "BE_MR_CLOSURE", "BE_MR_RATES", "BE_MR_COLUMNS"];
    let [first_age, closure, rates, columns] = compiled(&folder, command, names);
    assert_eq!((first_age, closure), (vec![0.0], vec![1.0]));
    assert_eq!(rates, column(&folder.ok("table be-mr").out, "qx"));
    let scope = Scope::YEARLY.with_frequency(Frequency::MONTHLY).unwrap();
    assert_prepared(Table::new(0, rates, Closure::NextAge).unwrap(), scope, &columns);
}

#[test]
fn a_select_table_keeps_its_blanks() {
    let folder = Folder::with(&[("s.csv", SELECT)]);
    let command = "table s.csv --prepared --interest 3% --closure last-age";
    let names = ["S_SELECT", "S_FIRST_AGE", "S_RATES", "S_COLUMNS"];
    let [select, first_age, rates, columns] = compiled(&folder, command, names);
    assert_eq!(bits(&select), bits(&[0.001, 0.002, f64::NAN, 0.003, 1e-7, 0.004]));
    assert_eq!((first_age, &rates), (vec![42.0], &vec![0.1, 0.2, 0.3]));
    let ultimate = Table::new(42, rates, Closure::LastAge).unwrap();
    assert_prepared(SelectTable::new(40, 2, select, ultimate).unwrap(), Scope::YEARLY, &columns);

    let [rated] = compiled(&folder, "table s.csv --qx-factor 2", ["S_SELECT"]);
    assert_eq!(bits(&rated), bits(&[0.002, 0.004, f64::NAN, 0.006, 2e-7, 0.008]));
}

#[test]
fn tables_by_year_and_by_cause_keep_their_rows() {
    let folder = Folder::with(&[("g.csv", COHORTS), ("d.csv", CAUSES)]);
    let command = "table g.csv --year-axis birth";
    let [year, rates] = compiled(&folder, command, ["G_FIRST_BIRTH_YEAR", "G_RATES"]);
    assert_eq!((year, rates), (vec![1950.0], vec![0.011, 0.012, 1.0, 0.01, 0.0115, 1.0]));
    let [cohort] = compiled(&folder, &format!("{command} --birth-year 1951"), ["G_RATES"]);
    assert_eq!(cohort, [0.01, 0.0115, 1.0]);
    let [causes, rates] = compiled(&folder, "table d.csv", ["D_CAUSES", "D_RATES"]);
    assert_eq!((causes, rates), (vec![2.0], vec![0.01, 0.1, 0.3, 0.7]));
}

#[cfg(unix)]
#[test]
fn no_name_escapes_from_a_comment_or_an_identifier() {
    let name = "1 é *??\\\nerror.csv";
    let folder = Folder::with(&[(name, SELECT)]);
    folder.ok(&format!("table '{name}' -o table.h"));
    let program = "#include <stdio.h>\n#include \"table.h\"\nint main(void) {\n\
        for (int i = 0; i < TABLE_1_ERROR_SELECT_LENGTH; i++) printf(\"%.17g \", TABLE_1_ERROR_SELECT[i]);\n}\n";
    folder.write("main.c", program);
    let printed = run(&folder, "cc", "main.c -std=c99 -Wall -Wextra -pedantic -Werror");
    let read: Vec<f64> = printed.split_whitespace().map(|text| text.parse().unwrap()).collect();
    assert_eq!(bits(&read), bits(&[0.001, 0.002, f64::NAN, 0.003, 1e-7, 0.004]));
    let [ages] = compiled(&folder, &format!("table '{name}' --name 'a */ b'"), ["A_B_AGES"]);
    assert_eq!(ages, [3.0]);
}

#[test]
fn a_part_of_a_table_does_not_pass_for_the_whole() {
    let ran = Folder::with(&[]).ok("table sult --ages 20-70 --format c");
    assert!(ran.out.contains("#define SULT_CLOSURE 4"), "{}", ran.out);
    assert!(ran.err.contains("lives are left after age 70"), "{}", ran.err);
}

#[test]
fn what_cannot_be_written_is_refused() {
    let folder = Folder::with(&[("d.csv", CAUSES)]);
    folder.fails("table sult --format c --prepared", 2, &["interest: is needed"]);
    folder.fails("table sult --prepared --interest 3%", 2, &["--format c or rust"]);
    folder.fails("table d.csv --format c --rating 2", 1, &["only as it was read"]);
    folder.fails("table d.csv --format c -o d.csv", 1, &["would overwrite an input"]);
}
