//! Panels as SVG, drawn by plotters. No font is at hand to measure, so text gets room for wide letters.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Panel, Scale, Series};

/// plotters rounds to whole units, which would make curves jagged if a unit were a pixel.
const PIXEL: i32 = 10;
const WIDTH: i32 = 800;
/// The left edge of every panel's axes, and the margin on their right.
const LEFT: i32 = 130;
const RIGHT: i32 = 30;
const CHART_HEIGHT: i32 = 280;
const LINE_HEIGHT: i32 = 20;

/// How many wide letters fit on a line of the title, and on how many lines.
const TITLE_LETTERS: usize = 64;
const TITLE_LINES: usize = 4;
const LEGEND_COLUMNS: usize = 3;

/// Smaller and larger values are drawn as if they were these, so that no range overflows.
const EXTREME: f64 = 1e150;

/// Colours that stay apart under the common kinds of colour blindness.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x44, 0x44, 0x44),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, Box<dyn Error>>;

pub(super) fn picture(title: &str, panels: &[Panel]) -> Drawn<String> {
    let lines = title_lines(title);
    let title_height = LINE_HEIGHT * (lines.len() as i32 + 1);
    let height =
        title_height + panels.iter().map(|panel| heading_height(panel) + CHART_HEIGHT).sum::<i32>();
    let mut svg = String::new();
    {
        let page =
            SVGBackend::with_string(&mut svg, (units(WIDTH), units(height))).into_drawing_area();
        page.fill(&WHITE)?;
        for (line, number) in lines.iter().zip(1..) {
            write(&page, line, (WIDTH / 2, number * LINE_HEIGHT), font(16), HPos::Center)?;
        }
        let mut rest = page.split_vertically(units(title_height)).1;
        for panel in panels {
            let (heading, below) = rest.split_vertically(units(heading_height(panel)));
            let (chart, below) = below.split_vertically(units(CHART_HEIGHT));
            draw_heading(&heading, panel)?;
            draw_chart(&chart, panel)?;
            rest = below;
        }
        page.present()?;
    }
    let size = |scale| format!(r#"width="{}" height="{}""#, WIDTH * scale, height * scale);
    Ok(svg.replacen(&size(PIXEL), &size(1), 1))
}

fn units(pixels: i32) -> u32 {
    (pixels * PIXEL).unsigned_abs()
}

/// plotters' size is that of a line, which is 1.24 times that of its letters.
fn font(pixels: i32) -> FontDesc<'static> {
    ("sans-serif", f64::from(pixels * PIXEL) * 1.24).into_font()
}

fn write(area: &Area, text: &str, (x, y): (i32, i32), font: FontDesc, side: HPos) -> Drawn {
    let style = TextStyle::from(font).pos(Pos::new(side, VPos::Center));
    Ok(area.draw_text(text, &style, (x * PIXEL, y * PIXEL))?)
}

/// A panel with one series needs no legend.
fn legend(panel: &Panel) -> &[Series] {
    if panel.series.len() > 1 { &panel.series } else { &[] }
}

fn heading_height(panel: &Panel) -> i32 {
    LINE_HEIGHT * (1 + legend(panel).len().div_ceil(LEGEND_COLUMNS) as i32)
}

/// The title and the legend. plotters' own legend would lie over the lines.
fn draw_heading(area: &Area, panel: &Panel) -> Drawn {
    let middle = LINE_HEIGHT / 2;
    write(area, &panel.title, (LEFT, middle), font(13).style(FontStyle::Bold), HPos::Left)?;
    let points = panel.series.iter().flat_map(|series| &series.points);
    let hidden = points.filter(|&&(_, y)| panel.scale == Scale::Log && y <= 0.0).count();
    if hidden > 0 {
        let note = format!("{hidden} at 0 or less not shown");
        write(area, &note, (WIDTH - RIGHT, middle), font(13), HPos::Right)?;
    }
    for (place, (series, colour)) in legend(panel).iter().zip(COLOURS.iter().cycle()).enumerate() {
        let x =
            LEFT + (WIDTH - LEFT - RIGHT) * (place % LEGEND_COLUMNS) as i32 / LEGEND_COLUMNS as i32;
        let y = middle + LINE_HEIGHT * (1 + place / LEGEND_COLUMNS) as i32;
        let at = |right: i32| ((x + right) * PIXEL, y * PIXEL);
        if series.is_line {
            area.draw(&PathElement::new([at(0), at(18)], colour.stroke_width(units(2))))?;
        } else {
            area.draw(&Circle::new(at(9), units(3), colour.filled()))?;
        }
        write(area, &series.name, (x + 24, y), font(13), HPos::Left)?;
    }
    Ok(())
}

fn draw_chart(area: &Area, panel: &Panel) -> Drawn {
    let points = panel.series.iter().flat_map(|series| &series.points);
    let heights = points.filter(|point| panel.shows(point)).map(|&(_, y)| y);
    match panel.scale {
        Scale::Linear => {
            let Range { start, end } = extent(heights.chain([0.0]));
            let margin = (end - start) / 20.0;
            let pad = |edge: f64| if edge == 0.0 { 0.0 } else { margin };
            draw_on(area, panel, start - pad(start)..end + pad(end), 7)
        }
        Scale::Log => {
            let Range { start, end } = extent(heights.map(|y| y.max(1.0 / EXTREME).log10()));
            let (low, high) = (start.floor(), end.ceil());
            // Within one power of ten, every tenth is labelled.
            let labels = if high - low > 1.0 { 8 } else { 11 };
            let range = 10_f64.powf(low - 1e-9)..10_f64.powf(high + 1e-9);
            draw_on(area, panel, range.log_scale(), labels)
        }
    }
}

fn draw_on<Y>(area: &Area, panel: &Panel, up: Y, labels: usize) -> Drawn
where
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let points = panel.series.iter().flat_map(|series| &series.points);
    let across = extent(points.map(|&(x, _)| x).filter(|x| x.is_finite()));
    let mut chart = ChartBuilder::on(area)
        .margin_top(units(10))
        .margin_right(units(RIGHT))
        .margin_bottom(units(8))
        .margin_left(units(10))
        .x_label_area_size(units(42))
        .y_label_area_size(units(LEFT - 10))
        .build_cartesian_2d(across.clone(), up)?;
    chart
        .configure_mesh()
        // Ages and periods are whole numbers, and so are their labels.
        .x_labels((across.end - across.start + 1.0).min(11.0) as usize)
        .y_labels(labels)
        .x_label_formatter(&label)
        .y_label_formatter(&label)
        .x_desc(&panel.x_label)
        .y_desc(&panel.y_label)
        .label_style(font(13))
        .set_all_tick_mark_size(units(4))
        .max_light_lines(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(RGBColor(0xdd, 0xdd, 0xdd).stroke_width(units(1)))
        .axis_style(RGBColor(0x33, 0x33, 0x33).stroke_width(units(1)))
        .draw()?;
    if panel.scale == Scale::Linear {
        let zero = [(across.start, 0.0), (across.end, 0.0)];
        chart.draw_series(LineSeries::new(
            zero,
            RGBColor(0x33, 0x33, 0x33).stroke_width(units(1)),
        ))?;
    }
    for (series, colour) in panel.series.iter().zip(COLOURS.iter().cycle()) {
        for run in series.points.split(|point| !panel.shows(point)) {
            // A line through one point would not show, so it is a dot.
            if series.is_line && run.len() > 1 {
                chart.draw_series(LineSeries::new(
                    run.iter().copied(),
                    colour.stroke_width(units(2)),
                ))?;
            } else {
                chart.draw_series(
                    run.iter().map(|&at| Circle::new(at, units(3), colour.filled())),
                )?;
            }
        }
    }
    Ok(())
}

/// From the least to the most, which differ.
fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    let ends = values.map(|value| value.clamp(-EXTREME, EXTREME)).map(|value| (value, value));
    let ends = ends.reduce(|(least, most), (value, _)| (least.min(value), most.max(value)));
    let (least, most) = ends.unwrap_or_default();
    least..if most - least > 1e-14 { most } else { least + 1.0 }
}

/// A tick's round number, without the noise of its binary form.
fn label(&value: &f64) -> String {
    let value: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-7..1e3 => value.to_string(),
        size @ 1e3..1e10 => {
            format!("{}{}", if value < 0.0 { "-" } else { "" }, indicatif::HumanCount(size as u64))
        }
        _ => format!("{value:e}"),
    }
}

/// Lines of the title, broken after a space or a mark where there is one.
fn title_lines(title: &str) -> Vec<String> {
    // plotters escapes text, but passes on the characters that XML forbids.
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let mut all: Vec<char> = title.replace(is_forbidden, "\u{fffd}").chars().collect();
    if all.len() > TITLE_LETTERS * TITLE_LINES {
        all.splice(TITLE_LETTERS * TITLE_LINES - 1.., ['…']);
    }
    // Letters beyond the European scripts may be square.
    let is_wide = all.iter().any(|&letter| letter >= '\u{2e80}');
    let most = if is_wide { TITLE_LETTERS * 3 / 4 } else { TITLE_LETTERS };
    let (mut letters, mut lines) = (&all[..], Vec::new());
    while !letters.is_empty() {
        let mark = letters.iter().take(most).rposition(|&letter| " ,/#&".contains(letter));
        let end = mark.filter(|&mark| mark > most / 2).map_or(most, |mark| mark + 1);
        let (line, rest) = letters.split_at(if letters.len() > most { end } else { letters.len() });
        lines.push(line.iter().collect());
        letters = rest;
    }
    lines
}
