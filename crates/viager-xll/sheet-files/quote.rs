//! The example workbook: a quote, its reserves with a chart, and its guaranteed values on a table of one's own.

use std::path::Path;

use rust_xlsxwriter::{
    Chart, ChartFormat, ChartLine, ChartType, ConditionalFormatFormula, DataValidation,
    DataValidationRule, Format, FormatAlign, FormatBorder, Formula, Workbook, Worksheet,
};
use viager_xll::{Function, Value};

use crate::{Outcome, formula};

const AGE: f64 = 40.0;
const TERM: u32 = 25;
const LONGEST_TERM: u32 = 40;
/// The rows that a table of the user's may fill.
const TABLE_ROWS: u32 = 131;
const PREMIUMS_A_YEAR: f64 = 12.0;

const BLUE: &str = "#1F4E79";
const ORANGE: &str = "#D9730D";
const MONEY: &str = "#,##0.00";
const SHARE: &str = "0.00%";

/// An argument: as the formula has it, and its value as the workbook is saved.
type Argument = (String, Value);

/// A cell that the user fills. Formulas refer to it by its name.
struct Input {
    label: &'static str,
    name: &'static str,
    value: Value,
    format: &'static str,
    choices: &'static [&'static str],
}

fn inputs() -> [Input; 7] {
    let input = |label, name, value: Value, format, choices: &'static [_]| Input {
        label,
        name,
        value,
        format,
        choices,
    };
    let products = &["endowment", "term", "pure-endowment"];
    let tables = &["sult", "sssm", "ilt", "be-mk", "be-mr", "be-fk", "be-fr"];
    [
        input("Product", "product_type", "endowment".into(), "General", products),
        input("Age at issue", "age", AGE.into(), "General", &[]),
        input("Term, in years", "term", f64::from(TERM).into(), "General", &[]),
        input("Sum assured", "amount", 100_000.0.into(), "#,##0", &[]),
        input(
            "Premiums a year",
            "premiums",
            PREMIUMS_A_YEAR.into(),
            "General",
            &["1", "2", "4", "12"],
        ),
        input("Mortality", "mortality", "sult".into(), "General", tables),
        input("Interest", "interest", 0.03.into(), SHARE, &[]),
    ]
}

pub fn write(folder: &Path) -> Outcome {
    let mut book = Workbook::new();
    for (row, input) in (4..).zip(inputs()) {
        book.define_name(input.name, &format!("=Quote!$B${row}"))?;
    }
    book.define_name("own_table", &format!("=Guaranteed!$I$4:$J${}", 3 + TABLE_ROWS))?;
    let sheets = [
        ("Quote", quote as fn(&mut Worksheet) -> Outcome),
        ("Reserves", reserves),
        ("Guaranteed", guaranteed),
    ];
    for (name, fill) in sheets {
        let sheet = book.add_worksheet().set_name(name)?;
        sheet.set_screen_gridlines(false).set_landscape().set_print_fit_to_pages(1, 1);
        fill(sheet.set_formula_result_default(""))?;
    }
    Ok(book.save(folder.join("quote.xlsx"))?)
}

fn quote(sheet: &mut Worksheet) -> Outcome {
    sheet.set_column_width(0, 38)?.set_column_width(1, 18)?.set_column_width(2, 3)?;
    sheet.write_with_format(0, 0, "Life insurance quote", &title())?;
    sheet.write_row_with_format(2, 0, ["Change any of these", ""], &heading())?;
    for (row, input) in (3..).zip(inputs()) {
        write_input(sheet, row, &input)?;
    }

    let premium = "age,mortality,interest,product_type,term,amount,,premiums";
    let yearly = call("PREMIUM", premium, &[])?;
    let Value::Number(total) = yearly.1 else { return Err("the quote has no premium".into()) };
    let at_issue = ("0".into(), 0.0.into());
    let benefits = "age,mortality,interest,product_type,0,term,amount";
    let results = [
        ("Net premium, a year", yearly, MONEY),
        ("Each instalment", ("B13/premiums".into(), (total / PREMIUMS_A_YEAR).into()), MONEY),
        ("Single premium instead", call("BENEFITS", benefits, &[at_issue])?, MONEY),
        ("Chance of surviving the term", call("SURVIVAL", "age,mortality,term", &[])?, SHARE),
        ("Expectation of life, in years", call("LIFETIME", "age,mortality", &[])?, "0.0"),
    ];
    sheet.write_row_with_format(11, 0, ["Quote", ""], &heading())?;
    for (row, (label, result, format)) in (12..).zip(results) {
        sheet.write(row, 0, label)?;
        sheet.write_with_format(row, 1, cell(&result), &Format::new().set_num_format(format))?;
    }

    let name = ("\"VG.PREMIUM\"".into(), "VG.PREMIUM".into());
    let why = call("WHY", &format!("\"VG.PREMIUM\",{premium}"), &[name])?;
    sheet.write_with_format(1, 0, cell(&why), &Format::new().set_font_color("#C00000"))?;
    sheet.insert_chart(2, 3, &chart())?;
    Ok(())
}

fn write_input(sheet: &mut Worksheet, row: u32, input: &Input) -> Outcome {
    let format = Format::new().set_background_color("#FFF8E1").set_align(FormatAlign::Right);
    let format = format.set_border(FormatBorder::Thin).set_border_color("#D9D9D9");
    let format = format.set_num_format(input.format);
    sheet.write(row, 0, input.label)?;
    match &input.value {
        Value::Number(number) => sheet.write_with_format(row, 1, *number, &format)?,
        Value::Text(text) => sheet.write_with_format(row, 1, text, &format)?,
        other => return Err(format!("{} is {other}", input.name).into()),
    };
    let rule = match (input.name, input.choices) {
        ("term", _) => DataValidation::new()
            .allow_whole_number(DataValidationRule::Between(1, LONGEST_TERM as i32)),
        (_, []) => return Ok(()),
        // The list only suggests: a law or a file will do as a mortality.
        (_, choices) => {
            DataValidation::new().allow_list_strings(choices)?.show_error_message(false)
        }
    };
    sheet.add_data_validation(row, 1, row, 1, &rule)?;
    Ok(())
}

fn reserves(sheet: &mut Worksheet) -> Outcome {
    const HEADINGS: [&str; 5] = ["Year", "Age", "Still alive", "Value of benefits", "Reserve"];
    sheet.set_column_range_width(0, 1, 8)?.set_column_range_width(2, 4, 18)?;
    sheet.write_with_format(0, 0, "Reserves, just before the premium of each year", &title())?;
    sheet.write_row_with_format(2, 0, HEADINGS, &heading().set_align(FormatAlign::Right))?;
    sheet.set_freeze_panes(3, 0)?.set_portrait();

    let policy = "age,mortality,interest,product_type";
    for (row, year) in (3..).zip(0..=LONGEST_TERM) {
        let (at, duration) = (format!("A{}", row + 1), f64::from(year.min(TERM)));
        let own = [(at.clone(), duration.into())];
        let cells = [
            ((format!("MIN({year},term)"), duration.into()), "General"),
            ((format!("age+{at}"), (AGE + duration).into()), "General"),
            (call("SURVIVAL", &format!("age,mortality,{at}"), &own)?, SHARE),
            (call("BENEFITS", &format!("{policy},{at},term,amount"), &own)?, MONEY),
            (call("RESERVE", &format!("{policy},{at},term,amount,,premiums"), &own)?, MONEY),
        ];
        for (column, (result, format)) in (0..).zip(cells) {
            let format = Format::new().set_num_format(format);
            sheet.write_with_format(row, column, cell(&result), &format)?;
        }
    }
    // Rows past the term repeat its last year, so that the chart ends there. They do not show.
    let hidden = Format::new().set_num_format(";;;");
    let is_repeated = ConditionalFormatFormula::new().set_rule("=$A5=$A4").set_format(hidden);
    sheet.add_conditional_format(4, 0, 3 + LONGEST_TERM, 4, &is_repeated)?;
    Ok(())
}

/// One array formula, beside invented death rates for the user to replace.
fn guaranteed(sheet: &mut Worksheet) -> Outcome {
    sheet
        .set_column_range_width(0, 1, 9)?
        .set_column_range_width(2, 6, 16)?
        .set_column_range_width(8, 9, 11)?;
    sheet.write_with_format(0, 0, "Guaranteed values, on your own table", &title())?;
    sheet.write(
        1,
        0,
        "A surrender pays 95% of the reserve. Paste your ages and death rates on the right.",
    )?;
    let right = heading().set_align(FormatAlign::Right);
    sheet.write_row_with_format(2, 8, ["Age", "Death rate"], &right)?;
    let (mut table, rate) = (Vec::new(), |age| (50.0 + 3.0 * 1.1_f64.powi(age)).round() / 1e5);
    for age in 0..=105 {
        let row = [f64::from(age), if age == 105 { 1.0 } else { rate(age) }];
        sheet.write_row_with_format(
            3 + age as u32,
            8,
            row,
            &Format::new().set_background_color("#FFF8E1"),
        )?;
        table.extend(row.map(Value::from));
    }
    let options = ("\"surrender=95%\"".to_owned(), "surrender=95%".into());
    let arguments =
        format!("age,own_table,interest,product_type,term,amount,,premiums,{}", options.0);
    let (call, years) =
        call("ILLUSTRATE", &arguments, &[("own_table".into(), Value::array(2, table)), options])?;
    let Value::Array(years) = years else { return Err("the quote has no illustration".into()) };

    // The rows past the term stay empty.
    let rows = LONGEST_TERM + 2;
    let formula = format!("IF(ROW($H$1:$H${rows})>term+2,\"\",{call})");
    sheet.write_array_formula_with_format(
        2,
        0,
        1 + rows,
        6,
        formula::with_result(&formula, &years.cells()[0]),
        &right,
    )?;
    for place in 1..7 * rows {
        let (row, column) = (2 + place / 7, (place % 7) as u16);
        let format = Format::new().set_num_format(if column < 2 { "General" } else { MONEY });
        match years.cells().get(place as usize) {
            Some(Value::Number(number)) => sheet.write_with_format(row, column, *number, &format),
            Some(Value::Text(text)) => sheet.write_with_format(row, column, text, &right),
            _ => sheet.write_blank(row, column, &format),
        }?;
    }
    Ok(())
}

fn chart() -> Chart {
    let mut chart = Chart::new(ChartType::ScatterStraight);
    let years = |column| ("Reserves", 3, column, 3 + LONGEST_TERM, column);
    for (column, colour) in [(3, ORANGE), (4, BLUE)] {
        let series = chart.add_series().set_name(("Reserves", 2, column));
        series.set_categories(years(0)).set_values(years(column));
        series.set_format(
            ChartFormat::new().set_line(ChartLine::new().set_color(colour).set_width(2)),
        );
    }
    chart.title().set_name("The reserve over the term");
    chart.x_axis().set_name("Years since issue");
    chart.y_axis().set_num_format("#,##0");
    chart.y_axis().set_major_gridlines_line(ChartLine::new().set_color("#E3E3E3"));
    chart.legend().set_position(rust_xlsxwriter::ChartLegendPosition::Bottom);
    chart.set_width(600).set_height(400);
    chart
}

/// A call and its result. Each of the arguments is empty, an input's name, or one of `others`.
fn call(function: &str, arguments: &str, others: &[Argument]) -> Outcome<Argument> {
    let function = Function::named(function).ok_or("there is no such function")?;
    let mut known = vec![(String::new(), Value::Missing)];
    known.extend(inputs().map(|input| (input.name.to_owned(), input.value)));
    known.extend_from_slice(others);
    let find = |text| known.iter().find(|(known, _)| known == text).cloned();
    let found = arguments.split(',').map(find).collect::<Option<Vec<_>>>();
    let (texts, values): (Vec<_>, Vec<_>) = found.ok_or(arguments)?.into_iter().unzip();
    match function.call(&values) {
        Value::Error(_) => Err(format!("{}({arguments}) fails", function.name).into()),
        result => Ok((formula::call(function, &texts), result)),
    }
}

fn cell((text, result): &Argument) -> Formula {
    formula::with_result(text, result)
}

fn title() -> Format {
    Format::new().set_bold().set_font_size(16).set_font_color(BLUE)
}

fn heading() -> Format {
    Format::new().set_bold().set_font_color("#FFFFFF").set_background_color(BLUE)
}
