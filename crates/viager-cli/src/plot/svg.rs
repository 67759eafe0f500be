//! Panels as SVG. No font is at hand to measure, so text gets room for wide letters.

use super::axis::Axis;
use super::{Panel, Scale, Series};

const WIDTH: f64 = 800.0;
/// The edges of every panel's axes.
const LEFT: f64 = 130.0;
const RIGHT: f64 = WIDTH - 30.0;
const AXES_HEIGHT: f64 = 220.0;
const LINE_HEIGHT: f64 = 20.0;

/// How many wide letters fit on a line of the title, and on how many lines.
const TITLE_LETTERS: usize = 64;
const TITLE_LINES: usize = 4;
const LEGEND_COLUMNS: usize = 3;
const LEGEND_LETTERS: usize = 22;

/// Colours that stay apart under the common kinds of colour blindness.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#444444"];

pub(super) fn picture(title: &str, panels: &[Panel]) -> String {
    let mut page = Page { elements: Vec::new(), top: 10.0 };
    let letters: Vec<_> = shortened(title, TITLE_LETTERS * TITLE_LINES).chars().collect();
    for line in lines(&letters) {
        page.top += LINE_HEIGHT;
        page.text(WIDTH / 2.0, page.top, r#"text-anchor="middle" font-size="16""#, &line);
    }
    panels.iter().for_each(|panel| page.panel(panel));
    let (height, body) = (page.top + 16.0, page.elements.join("\n"));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">
<title>{}</title>
<rect width="100%" height="100%" fill="white"/>
{body}
</svg>
"#,
        escaped(title)
    )
}

struct Page {
    elements: Vec<String>,
    /// How far down the page is used.
    top: f64,
}

/// A panel's axes, placed on the page.
struct Frame {
    across: Axis,
    up: Axis,
    bottom: f64,
}

impl Frame {
    fn x(&self, value: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * self.across.share(value)
    }

    fn y(&self, value: f64) -> f64 {
        self.bottom - AXES_HEIGHT * self.up.share(value)
    }
}

impl Page {
    fn text(&mut self, x: f64, y: f64, style: &str, text: &str) {
        self.elements
            .push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#, escaped(text)));
    }

    fn panel(&mut self, panel: &Panel) {
        let all = panel.series.iter().flat_map(|series| &series.points);
        self.top += 1.6 * LINE_HEIGHT;
        self.text(LEFT, self.top, r#"font-weight="bold""#, &shortened(&panel.title, TITLE_LETTERS));
        if panel.series.len() > 1 {
            self.legend(&panel.series);
        }
        let heights = all.clone().filter(|point| panel.shows(point)).map(|&(_, y)| y);
        let frame = Frame {
            across: Axis::linear(all.clone().map(|&(x, _)| x).filter(|x| x.is_finite())),
            up: match panel.scale {
                Scale::Linear => Axis::linear(heights.chain([0.0])),
                Scale::Log => Axis::log(heights),
            },
            bottom: self.top + 12.0 + AXES_HEIGHT,
        };
        self.axes(&frame, panel);
        for (series, colour) in panel.series.iter().zip(COLOURS.iter().cycle()) {
            for run in series.points.split(|point| !panel.shows(point)) {
                let places: Vec<_> = run.iter().map(|&(x, y)| (frame.x(x), frame.y(y))).collect();
                self.marks(&places, series.is_line, colour);
            }
        }
        self.top = frame.bottom + 2.0 * LINE_HEIGHT;
        let hidden = all.filter(|&&(_, y)| panel.scale == Scale::Log && y <= 0.0).count();
        if hidden > 0 {
            let note = format!("{hidden} at 0 or less not shown");
            self.text(RIGHT, self.top, r##"text-anchor="end" fill="#555""##, &note);
        }
    }

    fn legend(&mut self, all: &[Series]) {
        for (index, (series, colour)) in all.iter().zip(COLOURS.iter().cycle()).enumerate() {
            let column = index % LEGEND_COLUMNS;
            self.top += if column == 0 { LINE_HEIGHT } else { 0.0 };
            let (x, y) =
                (LEFT + (RIGHT - LEFT) * column as f64 / LEGEND_COLUMNS as f64, self.top - 4.0);
            let places =
                if series.is_line { &[(x, y), (x + 18.0, y)][..] } else { &[(x + 9.0, y)] };
            self.marks(places, series.is_line, colour);
            self.text(x + 24.0, self.top, "", &shortened(&series.name, LEGEND_LETTERS));
        }
    }

    fn axes(&mut self, frame: &Frame, panel: &Panel) {
        let (top, bottom) = (frame.bottom - AXES_HEIGHT, frame.bottom);
        let mut grid = String::new();
        for (value, label) in &frame.across.ticks {
            grid += &format!("M{:.1} {top}V{bottom}", frame.x(*value));
            self.text(frame.x(*value), bottom + 18.0, r#"text-anchor="middle""#, label);
        }
        for (value, label) in &frame.up.ticks {
            grid += &format!("M{LEFT} {:.1}H{RIGHT}", frame.y(*value));
            self.text(LEFT - 8.0, frame.y(*value) + 4.5, r#"text-anchor="end""#, label);
        }
        let zero = if panel.scale == Scale::Linear { frame.y(0.0) } else { bottom };
        self.elements.push(format!(r##"<path d="{grid}" stroke="#ddd"/>"##));
        self.elements.push(format!(
            r##"<path d="M{LEFT} {top}V{bottom}M{LEFT} {zero:.1}H{RIGHT}" stroke="#333"/>"##
        ));
        self.text(
            LEFT.midpoint(RIGHT),
            bottom + 2.0 * LINE_HEIGHT,
            r#"text-anchor="middle""#,
            &panel.x_label,
        );
        let upright = r#"text-anchor="middle" transform="rotate(-90)""#;
        self.text(-top.midpoint(bottom), 22.0, upright, &shortened(&panel.y_label, 34));
    }

    /// A line through one point would not show, so it is a dot.
    fn marks(&mut self, places: &[(f64, f64)], is_line: bool, colour: &str) {
        if is_line && places.len() > 1 {
            let points: Vec<_> = places.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            let style = r#"fill="none" stroke-width="2" stroke-linejoin="round""#;
            self.elements.push(format!(
                r#"<polyline points="{}" stroke="{colour}" {style}/>"#,
                points.join(" ")
            ));
        } else {
            let dot = |(x, y): &(f64, f64)| {
                format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.8" fill="{colour}"/>"#)
            };
            self.elements.extend(places.iter().map(dot));
        }
    }
}

/// Lines of the title, broken after a space or a mark where there is one.
fn lines(mut letters: &[char]) -> Vec<String> {
    // Letters beyond the European scripts may be square.
    let most = if letters.iter().any(|&letter| letter >= '\u{2e80}') {
        TITLE_LETTERS * 3 / 4
    } else {
        TITLE_LETTERS
    };
    let mut lines = Vec::new();
    while !letters.is_empty() {
        let mark = letters.iter().take(most).rposition(|&letter| " ,/#&".contains(letter));
        let end = mark.filter(|&mark| mark > most / 2).map_or(most, |mark| mark + 1);
        let (line, rest) = letters.split_at(if letters.len() > most { end } else { letters.len() });
        lines.push(line.iter().collect());
        letters = rest;
    }
    lines
}

fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.to_owned();
    }
    text.chars().take(most - 1).chain(['…']).collect()
}

/// Text that stays text, without the characters that XML forbids.
fn escaped(text: &str) -> String {
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_forbidden, "\u{fffd}")
}
