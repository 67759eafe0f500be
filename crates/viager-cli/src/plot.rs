//! `--plot FILE.svg`: panels of lines and points, one below another.

mod svg;

use std::path::PathBuf;

use clap::{Arg, ArgMatches};
use viager::Problem;
use viager::io::stream::Input;

use crate::write::{Drafts, Output};
use crate::{Outcome, output};

/// How values are spaced up a panel.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    /// Evenly, on an axis that includes 0.
    Linear,
    /// By ratio. Values of 0 or less are left out, and the panel says how many.
    Log,
}

/// A chart with one pair of axes.
pub struct Panel {
    title: String,
    x_label: String,
    y_label: String,
    scale: Scale,
    series: Vec<Series>,
}

struct Series {
    name: String,
    is_line: bool,
    points: Vec<(f64, f64)>,
}

impl Panel {
    pub fn new(title: &str, x_label: &str, y_label: &str, scale: Scale) -> Self {
        let [title, x_label, y_label] = [title, x_label, y_label].map(str::to_owned);
        Self { title, x_label, y_label, scale, series: Vec::new() }
    }

    /// Adds a line through these points. A panel with several series has a legend of their names.
    pub fn line(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(name, true, points.into_iter().collect())
    }

    /// Adds a dot at each of these points.
    pub fn points(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(name, false, points.into_iter().collect())
    }

    fn with(mut self, name: &str, is_line: bool, points: Vec<(f64, f64)>) -> Self {
        self.series.push(Series { name: name.to_owned(), is_line, points });
        self
    }

    fn shows(&self, &(x, y): &(f64, f64)) -> bool {
        x.is_finite() && y.is_finite() && (self.scale == Scale::Linear || y > 0.0)
    }
}

pub fn flag(help: &'static str) -> Arg {
    output::file("plot", help)
}

/// Where a picture goes.
pub struct Plot(Output);

impl Plot {
    /// The file of `--plot`, if it is given. It may not be one of `inputs`, nor that of `results`.
    ///
    /// Call this before writing the results, so that a refusal leaves nothing behind.
    pub fn asked(
        matches: &ArgMatches,
        inputs: Vec<PathBuf>,
        results: &Output,
    ) -> Outcome<Option<Self>> {
        let Some(path) = matches.get_one::<PathBuf>("plot") else { return Ok(None) };
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            let rule = format!("plot: writes SVG, so {} should end in .svg", path.display());
            return Err(Problem::new(rule).of_usage());
        }
        let output = Output::from_path(path);
        output.check_apart_from(inputs.into_iter().map(Input::File))?;
        output.check_apart_from_output(results)?;
        Ok(Some(Self(output)))
    }

    /// Writes the picture, which appears when it is committed.
    pub fn draft(&self, title: &str, panels: &[Panel]) -> Outcome<Drafts> {
        Drafts::of(&self.0, picture(title, panels)?.as_bytes())
    }
}

/// The panels as SVG.
pub fn picture(title: &str, panels: &[Panel]) -> Outcome<String> {
    svg::picture(title, panels).map_err(|error| Problem::new(format!("plot: {error}")))
}
