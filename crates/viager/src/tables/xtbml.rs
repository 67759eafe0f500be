//! XTbML, the Society of Actuaries' XML format for tables.

use quick_xml::events::Event;
use roxmltree::{Document, Node, ParsingOptions};

use super::declared::{self, Declared};
use super::found::{Entry, Found, Value};
use crate::io::cells::limits::XML_DEPTH;
use crate::problem::{Outcome, Problem};

/// The most nodes in a document: 25 times as many as the largest published table has.
const MOST_NODES: u32 = 1_000_000;

/// The tables of a document, in its order.
pub(super) fn read(text: &str) -> Outcome<Vec<Found>> {
    check_depth(text)?;
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => {
            Problem::new(format!("the XML has more than the {MOST_NODES} nodes allowed"))
        }
        _ => ill_formed(error),
    })?;
    let root = document.root_element();
    if !is(root, "XTbML") {
        let name = root.tag_name().name();
        return Err(Problem::new(format!("expected the XML of an <XTbML> table, found <{name}>")));
    }
    let lines = Lines::new(text);
    let about = child(root, "ContentClassification");
    let content = about.and_then(|about| child(about, "ContentType"));
    let code = content.and_then(|content| content.attribute("tc")?.trim().parse().ok());
    let tables = children(root, "Table").enumerate().map(|(index, table)| {
        let meta = child(table, "MetaData");
        let mut declared = Declared {
            number: index + 1,
            name: text_of(about, "TableName"),
            description: text_of(meta, "TableDescription"),
            content: content.map(|node| declared::content(code, node.text().unwrap_or(""))),
            scaling: meta
                .and_then(|meta| child(meta, "ScalingFactor"))
                .map(|node| lines.value(node)),
            axes: meta.iter().flat_map(|&meta| children(meta, "AxisDef")).map(axis_name).collect(),
            cells: Vec::new(),
        };
        for values in children(table, "Values") {
            collect(values, &lines, &mut declared.cells)?;
        }
        declared.into_found()
    });
    tables.collect()
}

fn collect(values: Node, lines: &Lines, cells: &mut Vec<declared::Cell>) -> Outcome<()> {
    for node in values.descendants().filter(|&node| is(node, "Y")) {
        let outer = node.ancestors().filter(|&up| is(up, "Axis") && up.has_attribute("t"));
        let mut outer = outer.map(|axis| lines.key(axis));
        let (inner, value) = (lines.key(node), lines.value(node));
        cells.push(match (outer.next(), outer.next()) {
            (None, _) => declared::Cell { row: inner, across: None, value },
            (Some(row), None) => declared::Cell { row, across: Some(inner), value },
            _ => return Err(value.problem("the table has more than the two axes allowed")),
        });
    }
    Ok(())
}

fn axis_name(axis: Node) -> String {
    let id = axis.attribute("id").map(|id| id.trim().to_owned());
    text_of(Some(axis), "AxisName").or(id).unwrap_or_default()
}

fn is(node: Node, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |&child| is(child, name))
}

fn child<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> Option<Node<'a, 'i>> {
    children(node, name).next()
}

fn text_of(parent: Option<Node>, name: &'static str) -> Option<String> {
    let text = child(parent?, name)?.text()?.trim();
    (!text.is_empty()).then(|| text.to_owned())
}

/// Where each line starts. The parser's own positions cost a pass over the text each.
struct Lines(Vec<usize>);

impl Lines {
    fn new(text: &str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
        Self(std::iter::once(0).chain(breaks).collect())
    }

    fn key(&self, node: Node) -> Entry {
        self.entry(node, node.attribute("t").unwrap_or(""))
    }

    fn value(&self, node: Node) -> Entry {
        // A comment may stand in the middle of a number.
        let parts = node.descendants().filter(Node::is_text).filter_map(|part| part.text());
        self.entry(node, &parts.collect::<String>())
    }

    fn entry(&self, node: Node, text: &str) -> Entry {
        let (offset, text) = (node.range().start, text.trim());
        let line = self.0.partition_point(|&start| start <= offset);
        let value = match text.parse::<f64>() {
            Ok(number) if number.is_finite() => Value::Number(number),
            _ if text.is_empty() => Value::Blank,
            _ => Value::Text,
        };
        Entry {
            text: text.to_owned(),
            value,
            line: line as u64,
            column: offset - self.0[line - 1] + 1,
            is_turned: false,
        }
    }
}

/// Refuses deep nesting before the parser, which recurses, meets it.
fn check_depth(text: &str) -> Outcome<()> {
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0_usize);
    while depth <= XML_DEPTH {
        match reader.read_event().map_err(ill_formed)? {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
    Err(Problem::new(format!("the XML is nested deeper than the {XML_DEPTH} levels allowed")))
}

fn ill_formed(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the XML is not well formed: {error}"))
}
