//! Every table that a file holds, whatever its format.

use super::choice::Choice;
use super::found::{Entry, Found};
use super::grid::FilledRow;
use super::heading::Axis;
use super::offer::Purpose;
use super::question::flag;
use super::words::same;
use super::{declared, grid, join, layout, tidy, xtbml};
use crate::io::cells::{Book, Dialect, Kind, Separator, Sheet, decode};
use crate::problem::{Outcome, Problem};

/// The words that say where in a sheet a table is.
const PLACING: &[&str] = &["range", "direction", "age_column"];

/// What was found in a file.
#[derive(Clone, Default)]
pub(super) struct TableFile {
    /// How it was read, such as `text, UTF-8, semicolons`.
    pub format: String,
    /// There is at least one.
    pub tables: Vec<Found>,
    /// The first cell that kept a sheet from being a table.
    unreadable: Option<Problem>,
    /// A flag for each hidden sheet that was passed over.
    hidden: String,
}

impl TableFile {
    pub fn open(bytes: &[u8], choice: &Choice, purpose: &Purpose) -> Outcome<Self> {
        if bytes.trim_ascii().is_empty() {
            return Err(Problem::new("the file is empty"));
        }
        let (mut dialect, shared) = (choice.dialect.clone(), &choice.shared);
        dialect.encoding = dialect.encoding.or(shared.encoding);
        dialect.separator = dialect.separator.or(shared.separator);
        let mut source = match xml_text(bytes, &dialect)? {
            Some(text) => {
                choice.refuse("XTbML", &["sheet", "separator", "decimal"])?;
                choice.refuse("XTbML", PLACING)?;
                Self { format: "XTbML".to_owned(), tables: xtbml::read(&text)?, ..Self::default() }
            }
            None => Self::from_book(Book::from_bytes(bytes, &dialect)?, choice, purpose)?,
        };
        source.tables.retain(|table| {
            !table.columns.is_empty() && (!table.keys.is_empty() || table.fault.is_some())
        });
        if source.tables.is_empty() {
            return Err(source.no_table(purpose));
        }
        join::panels(&mut source.tables);
        join::select(&mut source.tables);
        Ok(source)
    }

    fn no_table(self, purpose: &Purpose) -> Problem {
        const PLACES: &str = "--direction across\n--age-column 1\n--age-column 2";
        let (noun, keys) = (purpose.noun, purpose.axes[0].noun());
        let none = format!("expected {noun}, but found no table of numbers by {keys}");
        let problem = self.unreadable.unwrap_or(Problem::new(none));
        let (format, hidden, places) = (self.format, self.hidden, problem.help().unwrap_or(PLACES));
        let ways = "--range, --direction and --age-column say where a table is";
        let help =
            format!("the file was read as {format}\n{ways}\n{places}\nor a hidden sheet:{hidden}");
        problem.with_help(help)
    }

    /// Whether two choices find the same tables in a file.
    pub fn is_same_for(a: &Choice, b: &Choice) -> bool {
        (&a.dialect, a.is_across, &a.age_column) == (&b.dialect, b.is_across, &b.age_column)
            && a.filters.iter().map(|(name, _)| name).eq(b.filters.iter().map(|(name, _)| name))
    }

    fn from_book(mut book: Book, choice: &Choice, purpose: &Purpose) -> Outcome<Self> {
        let mut source = Self { format: book.description().to_owned(), ..Self::default() };
        let separator = book.separator();
        match separator {
            Some(_) => choice.refuse("a text file", &["sheet"])?,
            None => choice.refuse("a workbook", &["separator", "encoding"])?,
        }
        let (hidden, indices): (Vec<_>, _) = match &choice.dialect.sheet {
            Some(name) => (Vec::new(), vec![book.sheet_index(name)?]),
            None => (0..book.sheet_names().len()).partition(|&index| book.is_hidden(index)),
        };
        let flags = hidden.iter().map(|&index| flag("sheet", &book.sheet_names()[index]));
        source.hidden = flags.map(|flag| format!("\n{flag}")).collect();
        let mut cells = 0;
        for index in indices {
            let mut sheet = book.sheet_at(index)?;
            choice.range.iter().for_each(|range| range.crop(&mut sheet));
            let place = separator.is_none().then(|| sheet.name.clone());
            let place = Found { sheet: place, ..Found::default() };
            let size = grid::check_sheet(&sheet, &mut cells);
            let added = size.and_then(|()| source.add(sheet, &place, separator, choice, purpose));
            added.map_err(|problem| place.locate(problem))?;
        }
        Ok(source)
    }

    fn add(
        &mut self,
        sheet: Sheet,
        place: &Found,
        separator: Option<Separator>,
        choice: &Choice,
        purpose: &Purpose,
    ) -> Outcome<()> {
        let (mut lines, decimal) = grid::lines(&sheet, choice);
        let lengths = sheet.rows.iter().map(|row| row.line).zip(sheet.lengths).collect();
        drop(sheet.rows);
        grid::skip_row_names(&mut lines);
        if let Some(decimal) = decimal.filter(|_| separator.is_some()) {
            self.format += &format!(", decimal {}", decimal.name());
        }
        let mut tables = if declared::is_export(&lines) {
            choice.refuse("the Society of Actuaries' export", PLACING)?;
            self.format += ", the Society of Actuaries' export";
            declared::read_export(&lines)?
        } else if choice.is_across == Some(true) {
            Vec::new()
        } else {
            layout::find(&mut lines, choice, purpose.axes)?
        };
        if tables.is_empty() && choice.is_across != Some(false) {
            tables = find_across(&lines, choice, purpose)?;
        }
        if tables.is_empty() && self.unreadable.is_none() {
            self.unreadable = grid::unreadable(&lines, purpose.axes[0]).map(|it| place.locate(it));
        }
        for mut table in tables {
            table.sheet.clone_from(&place.sheet);
            if let Some(separator) = separator {
                tidy::check_row_lengths(&mut table, separator);
            }
            if separator == Some(Separator::SPACE) {
                tidy::check_short_rows(&mut table, &lengths);
            }
            self.tables.push(tidy::tidy(table));
        }
        Ok(())
    }
}

/// The tables of a sheet whose keys run along a row. Unless the user says that they do, the row
/// must start with a heading for them.
fn find_across(lines: &[FilledRow], choice: &Choice, purpose: &Purpose) -> Outcome<Vec<Found>> {
    let is_headed = |line: &FilledRow| {
        Axis::of(&line.entries[0].text).is_some_and(|axis| purpose.axes.contains(&axis))
    };
    let has_keys = |line: &FilledRow| match &choice.age_column {
        Some(name) => same(&line.entries[0].text, name) || name.parse() == Ok(line.number),
        None => line.entries[1..].iter().filter_map(Entry::key).count() > 1,
    };
    let starts =
        |line: &FilledRow| has_keys(line) && (choice.is_across.is_some() || is_headed(line));
    let Some(top) = lines.iter().position(starts) else { return Ok(Vec::new()) };
    let (above, rows) = lines.split_at(top);
    let mut choice = choice.clone();
    if !is_headed(&rows[0]) {
        choice.age_column = Some(rows[0].number.to_string());
    }
    let mut tables = layout::find(&mut grid::turned(rows), &choice, purpose.axes)?;
    // The titles may give the scale.
    let titles = above.iter().flat_map(|line| &line.entries).take(12);
    for table in &mut tables {
        table.titles = titles.clone().map(|entry| entry.text.clone()).collect();
        table.axis = table.axis.filter(|axis| purpose.axes.contains(axis));
    }
    Ok(tables)
}

/// The text of a file that starts as XML does.
fn xml_text(bytes: &[u8], dialect: &Dialect) -> Outcome<Option<String>> {
    let text =
        (Kind::of(bytes)? == Kind::Text).then(|| decode(bytes, dialect.encoding)).transpose()?;
    let is_tag = |start: &str| ["<?", "<!", "<xt", "<ht"].iter().any(|tag| start.starts_with(tag));
    let is_xml = |text: &&str| text.get(..3).is_some_and(|start| is_tag(&start.to_lowercase()));
    Ok(text.as_deref().map(str::trim_start).filter(is_xml).map(str::to_owned))
}
