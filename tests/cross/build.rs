//! Turns the reference files into constants, because a microcontroller has no files.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use viager_core::Word;
use viager_core::mortality::BUILT_IN;

const DATA: &str = "../reference/data";

/// A row's filled cells, by column.
type Row = BTreeMap<String, String>;

fn main() {
    println!("cargo::rerun-if-changed={DATA}");
    let mut sources = Sources::default();
    let mut code = String::new();
    for file in ["cases", "edges", "published"] {
        let rows = read(&format!("{file}.csv"));
        let cases = rows.iter().map(|row| case(row, &[expected_value(row)], &mut sources));
        code += &constant(file, cases.collect());
    }
    for file in ["policies", "couples"] {
        let (mut rows, answers) =
            (read(&format!("{file}.csv")), read(&format!("{file}-at-3pc.csv")));
        assert_eq!(rows.len(), answers.len(), "{file}.csv must have an answer for each row");
        let cases = rows.iter_mut().zip(&answers).map(|(row, answer)| {
            row.entry("interest".into()).or_insert("0.03".into());
            case(row, &expected_valuation(row, answer), &mut sources)
        });
        code += &constant(file, cases.collect());
    }
    for (index, text) in sources.0.iter().enumerate() {
        code += &format!("static SOURCE_{index}: Source = Source::{};\n", source(text));
    }
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("cases.rs"), code).expect("OUT_DIR is writable");
}

fn constant(file: &str, cases: String) -> String {
    format!("pub static {}: &[Case] = &[\n{cases}];\n", file.to_uppercase())
}

fn case(row: &Row, expected: &[(f64, f64)], sources: &mut Sources) -> String {
    let (id, interest) = (&row["id"], row.get("interest").map(|rate| number(rate)));
    let mortality = sources.name(&row["mortality"]);
    let mortality2 =
        row.get("mortality2").map_or("None".into(), |text| format!("Some({})", sources.name(text)));
    let words: String = row.iter().filter_map(|(column, cell)| setting(column, cell)).collect();
    format!(
        "Case {{ id: {id:?}, mortality: {mortality}, mortality2: {mortality2}, \
         interest: {interest:?}, words: &[{words}], expected: &{expected:?} }},\n"
    )
}

/// A cell as `Request::set` takes it, unless it belongs to the basis or to no word.
fn setting(column: &str, cell: &str) -> Option<String> {
    let word = Word::from_name(column)
        .filter(|word| ![Word::Mortality, Word::Mortality2, Word::Interest].contains(word))?;
    let name = word.names().iter().find(|name| name.text == cell);
    let value = name.map_or_else(|| number(cell), |name| name.value);
    let literal =
        if value == f64::INFINITY { "f64::INFINITY".into() } else { format!("{value:?}") };
    Some(format!("(Word::{word:?}, {literal}), "))
}

/// The value, and how far from it a result may be. The tolerances are those of `check.py`.
fn expected_value(row: &Row) -> (f64, f64) {
    let value = number(&row["expected"]);
    let is_spread = row.get("statistic").is_some_and(|name| name == "variance" || name == "sd");
    let allowed = if is_spread { 1e-10 } else { 1e-12 } * value.abs() + 1e-15;
    (value, row.get("tolerance").map_or(allowed, |printed| number(printed)))
}

fn expected_valuation(policy: &Row, answer: &Row) -> [(f64, f64); 3] {
    let amount = number(&policy["amount"]);
    let [premium, benefits, reserve] =
        ["premium", "pv_benefits", "reserve"].map(|column| number(&answer[column]));
    [
        (premium, 1e-12 * (premium + amount / 100.0)),
        (benefits, 1e-12 * (benefits + amount / 100.0)),
        (reserve, 1e-12 * (amount + premium + benefits)),
    ]
}

/// The mortalities met so far, as the files write them.
#[derive(Default)]
struct Sources(Vec<String>);

impl Sources {
    fn name(&mut self, text: &str) -> String {
        let index = self.0.iter().position(|known| known == text).unwrap_or_else(|| {
            self.0.push(text.into());
            self.0.len() - 1
        });
        format!("&SOURCE_{index}")
    }
}

fn source(text: &str) -> String {
    if let Some(index) = BUILT_IN.iter().position(|&(name, _)| name == text) {
        return format!("BuiltIn(BUILT_IN[{index}].1)");
    }
    text.strip_suffix(')').and_then(|call| call.split_once('(')).map_or_else(|| table(text), law)
}

fn law((name, arguments): (&str, &str)) -> String {
    let given: BTreeMap<_, _> =
        arguments.split(',').filter_map(|pair| pair.split_once('=')).collect();
    let get = |key| number(given[key]);
    let (variant, parameters) = match name {
        "makeham" => ("Makeham", vec![get("A"), get("B"), get("c")]),
        "gompertz" => ("Gompertz", vec![get("B"), get("c")]),
        "exponential" => ("Exponential", vec![get("mu")]),
        "weibull" => ("Weibull", vec![get("k"), get("n")]),
        "de-moivre" => ("DeMoivre", vec![get("omega"), number(given.get("alpha").unwrap_or(&"1"))]),
        _ => panic!("the runner has no law `{name}`"),
    };
    format!("{variant}({parameters:?})")
}

/// A file with the columns `age,qx` or `age,1,2,…,ultimate`.
fn table(file: &str) -> String {
    let rows = read(file);
    let first_age = &rows[0]["age"];
    let cells = |columns: &[String]| -> Vec<f64> {
        rows.iter().flat_map(|row| columns.iter().map(|column| number(&row[column]))).collect()
    };
    if rows[0].contains_key("qx") {
        return format!("Table {{ first_age: {first_age}, rates: &{:?} }}", cells(&["qx".into()]));
    }
    let period = rows[0].len() - 2;
    let years: Vec<_> = (1..=period).map(|year| year.to_string()).collect();
    let (select, ultimate) = (cells(&years), cells(&["ultimate".into()]));
    format!(
        "Select {{ first_age: {first_age}, period: {period}, select: &{select:?}, \
         ultimate: &{ultimate:?} }}"
    )
}

fn read(file: &str) -> Vec<Row> {
    let path = Path::new(DATA).join(file);
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{file}: {error}"));
    let mut lines = text.lines().map(cells);
    let header = lines.next().unwrap_or_default();
    lines
        .map(|cells| {
            header.iter().cloned().zip(cells).filter(|(_, cell)| !cell.is_empty()).collect()
        })
        .collect()
}

fn cells(line: &str) -> Vec<String> {
    let mut is_quoted = false;
    let ends_cell = |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    line.split(ends_cell).map(|cell| cell.trim_matches('"').into()).collect()
}

fn number(cell: &str) -> f64 {
    cell.parse().unwrap_or_else(|_| panic!("`{cell}` is not a number"))
}
