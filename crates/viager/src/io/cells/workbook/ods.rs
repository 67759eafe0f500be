//! OpenDocument spreadsheets. Repeated rows and cells are laid out only if they hold something.
//!
//! calamine is not used: it drops merged ranges and percent formats, which change figures.

use std::io::{BufRead, BufReader};

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::archive::Archive;
use super::contents::{Contents, UNCALCULATED, damaged};
use super::excel::date;
use super::grid::Grid;
use crate::io::cells::limits::{self, COLUMNS, LINE_BYTES};
use crate::io::cells::{Cell, trim};
use crate::problem::Outcome;

/// The part of the archive that holds the sheets.
pub(super) const CONTENT: &str = "content.xml";

const SHEET: &str = "table:table";
const ROW: &str = "table:table-row";
const CELL: &str = "table:table-cell";
const COVERED_CELL: &str = "table:covered-table-cell";

pub(super) struct Ods(pub(super) Archive);

impl Ods {
    fn content(&mut self) -> Outcome<Content<impl BufRead>> {
        let part = self.0.by_name(CONTENT).map_err(damaged)?;
        let mut xml = quick_xml::Reader::from_reader(BufReader::new(part));
        xml.config_mut().expand_empty_elements = true;
        Ok(Content { xml, buffer: Vec::new(), laid_out: 0 })
    }

    pub(super) fn contents(&mut self) -> Outcome<Contents> {
        const WANTED: [&str; 4] =
            [SHEET, "style:style", "style:table-properties", "table:null-date"];
        let (mut content, mut contents) = (self.content()?, Contents::default());
        let (mut style, mut hiding_styles) = (String::new(), Vec::new());
        while let Some(element) = content.next_of(&WANTED, "office:body")? {
            let get = |name| attribute(&element, name).map(Option::unwrap_or_default);
            match element.name().0 {
                SHEET => {
                    contents.names.push(get("table:name")?);
                    contents.hidden.push(hiding_styles.contains(&get("table:style-name")?));
                    content.skip(&element)?;
                }
                "style:style" => style = get("style:name")?,
                _ if get("table:display")? == "false" => hiding_styles.push(style.clone()),
                _ => contents.is_1904 |= get("table:date-value")?.starts_with("1904"),
            }
        }
        Ok(contents)
    }

    pub(super) fn read(&mut self, index: usize, grid: &mut Grid) -> Outcome<()> {
        let mut content = self.content()?;
        for passed in 0..=index {
            let sheet = content.next_of(&[SHEET], "office:body")?;
            if let Some(sheet) = sheet.filter(|_| passed < index) {
                content.skip(&sheet)?;
            }
        }
        content.read_sheet(grid)
    }
}

struct Content<R> {
    xml: quick_xml::Reader<R>,
    buffer: Vec<u8>,
    /// The bytes that the sheet's cells take up once their repeats are laid out.
    laid_out: u64,
}

impl<R: BufRead> Content<R> {
    fn event(&mut self) -> Outcome<Event<'_>> {
        self.buffer.clear();
        match self.xml.read_event_into(&mut self.buffer).map_err(damaged)? {
            Event::Eof => Err(damaged("its content is cut short")),
            event => Ok(event),
        }
    }

    /// The next element with one of these names, before the end of `parent`.
    fn next_of(&mut self, names: &[&str], parent: &str) -> Outcome<Option<BytesStart<'static>>> {
        loop {
            match self.event()? {
                Event::Start(start) if names.contains(&start.name().0) => {
                    return Ok(Some(start.into_owned()));
                }
                Event::End(end) if end.name().0 == parent => return Ok(None),
                _ => {}
            }
        }
    }

    fn skip(&mut self, element: &BytesStart) -> Outcome<()> {
        self.xml.read_to_end_into(element.name(), &mut self.buffer).map(drop).map_err(damaged)
    }

    fn read_sheet(&mut self, grid: &mut Grid) -> Outcome<()> {
        let mut line = 1_u64;
        while grid.wants_more()
            && let Some(row) = self.next_of(&[ROW], SHEET)?
        {
            let repeats = count(&row, "table:number-rows-repeated")? as u64;
            let cells =
                self.read_row(line, repeats, grid).map_err(|problem| problem.at_line(line))?;
            let end = line.saturating_add(repeats);
            for line in (line..end).take_while(|_| !cells.is_empty()) {
                cells
                    .iter()
                    .try_for_each(|(column, cell)| grid.put(line, *column, cell.clone()))?;
                if !grid.wants_more() {
                    break;
                }
            }
            line = end;
        }
        Ok(())
    }

    /// The filled cells of a row, with their columns.
    fn read_row(
        &mut self,
        line: u64,
        repeats: u64,
        grid: &mut Grid,
    ) -> Outcome<Vec<(usize, Cell)>> {
        let (mut cells, mut column) = (Vec::new(), 0_usize);
        while let Some(element) = self.next_of(&[CELL, COVERED_CELL], ROW)? {
            let end = column.saturating_add(count(&element, "table:number-columns-repeated")?);
            let below = count(&element, "table:number-rows-spanned")? as u64 - 1;
            grid.merged.extend((below > 0).then_some((line, line.saturating_add(below), column)));
            let cell = value(&element, self.read_text()?)?;
            if !cell.is_empty() {
                if end > COLUMNS {
                    return Err(limits::too_wide());
                }
                self.lay_out(&cell, (end - column) as u64 * repeats)?;
                cells.extend((column..end).map(|column| (column, cell.clone())));
            }
            column = end;
        }
        Ok(cells)
    }

    /// Repeats are a kind of packing, and are held to the same ratio as the archive.
    fn lay_out(&mut self, cell: &Cell, copies: u64) -> Outcome<()> {
        let bytes = (size_of::<Cell>() + cell.text_bytes()) as u64;
        self.laid_out = self.laid_out.saturating_add(bytes.saturating_mul(copies));
        limits::check_unpacked(self.xml.buffer_position(), self.laid_out)
    }

    /// The paragraphs of a cell, up to its end. Comments and drawings are not its text.
    fn read_text(&mut self) -> Outcome<Option<String>> {
        let (mut text, mut depth, mut paragraphs) = (String::new(), 0_usize, 0);
        while text.len() <= LINE_BYTES {
            match self.event()? {
                Event::Start(start) if !start.name().0.starts_with("text:") => {
                    let start = start.into_owned();
                    self.skip(&start)?;
                }
                Event::Start(start) => {
                    depth += 1;
                    match start.name().0 {
                        "text:p" if paragraphs == 0 => paragraphs += 1,
                        "text:p" | "text:line-break" => text.push('\n'),
                        "text:tab" => text.push('\t'),
                        "text:s" => text += &" ".repeat(count(&start, "text:c")?.min(LINE_BYTES)),
                        _ => {}
                    }
                }
                Event::End(_) if depth == 0 => return Ok(Some(text).filter(|_| paragraphs > 0)),
                Event::End(_) => depth -= 1,
                Event::Text(part) if depth > 0 => text += &part.xml10_content(),
                Event::CData(part) => text += &part.xml10_content(),
                Event::GeneralRef(reference) => push_reference(&reference, &mut text)?,
                _ => {}
            }
        }
        Err(limits::too_large("a cell", LINE_BYTES))
    }
}

fn push_reference(reference: &BytesRef, text: &mut String) -> Outcome<()> {
    match reference.resolve_char_ref().map_err(damaged)? {
        Some(character) => text.push(character),
        None => text.push_str(
            resolve_predefined_entity(reference).ok_or_else(|| damaged("an entity is unknown"))?,
        ),
    }
    Ok(())
}

/// What a cell holds, given the text that it shows, if it has a paragraph.
fn value(element: &BytesStart, shown: Option<String>) -> Outcome<Cell> {
    let get = |name| attribute(element, name);
    let need = |name| get(name)?.ok_or_else(|| damaged(format_args!("a cell lacks its {name}")));
    let number = || need("office:value")?.trim().parse().map_err(damaged);
    let kind = get("office:value-type")?;
    if kind.is_none() && shown.is_none() && get("table:formula")?.is_some() {
        return Ok(Cell::Error(UNCALCULATED.to_owned()));
    }
    let shown = shown.unwrap_or_default();
    Ok(match kind.as_deref() {
        _ if get("calcext:value-type")?.as_deref() == Some("error") => Cell::Error(shown),
        Some("float" | "currency") => Cell::Number(number()?),
        Some("percentage") => Cell::Percentage(number()?),
        Some("date") => date(&need("office:date-value")?),
        Some("time") => Cell::Date(need("office:time-value")?),
        Some("boolean") => {
            Cell::Boolean(need("office:boolean-value")?.eq_ignore_ascii_case("true"))
        }
        _ => match get("office:string-value")?.filter(|text| !text.is_empty()).unwrap_or(shown) {
            text if trim(&text).is_empty() => Cell::Empty,
            text => Cell::Text(text),
        },
    })
}

fn attribute(element: &BytesStart, name: &str) -> Outcome<Option<String>> {
    let Some(found) = element.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(unescape(&found.value).map_err(damaged)?.into_owned()))
}

/// A count that is 1 unless the element says more. It is capped far beyond any sheet, so that
/// adding it to a position always moves on.
fn count(element: &BytesStart, name: &str) -> Outcome<usize> {
    let parse = |text: String| text.trim().parse::<usize>().map_err(damaged);
    Ok(attribute(element, name)?.map(parse).transpose()?.unwrap_or(1).clamp(1, 1 << 30))
}
