//! The range of an axis, and its round numbers.

/// An axis has no more steps between its ticks than this, or one more at each end.
const MOST_STEPS: f64 = 7.0;

/// Smaller and larger values are drawn as if they were these, so that no range overflows.
const EXTREME: f64 = 1e300;

pub(super) struct Axis {
    /// The ends, as logarithms if `is_log`.
    low: f64,
    high: f64,
    is_log: bool,
    /// Each tick's value and label.
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// From a round number to a round number. Its ticks are whole if all the values are.
    pub(super) fn linear(values: impl Iterator<Item = f64> + Clone) -> Self {
        let is_whole = values.clone().all(|value| value.fract() == 0.0);
        let (least, most) = extent(values);
        let span = if most - least > 1.0 / EXTREME { most - least } else { least.abs().max(1.0) };
        let (multiple, power) = round_step((span / MOST_STEPS).max(is_whole.into()));
        let step = multiple * 10_f64.powf(power);
        let (first, last) = steps(least, most, step);
        let largest = (first * step).abs().max((last * step).abs());
        let tick = |index: u8| {
            let value = (first + f64::from(index)) * step + 0.0;
            (value, label(value, power, largest))
        };
        let ticks = (0..=(last - first) as u8).map(tick).collect();
        Self { low: first * step, high: last * step, is_log: false, ticks }
    }

    /// From a power of ten to a power of ten, for values above 0.
    pub(super) fn log(values: impl Iterator<Item = f64>) -> Self {
        let (least, most) = extent(values.map(|value| value.clamp(1.0 / EXTREME, EXTREME).log10()));
        let step = ((most - least) / MOST_STEPS).ceil().max(1.0);
        // A lone power of ten goes at the top, as a rate of 1 should.
        let (first, last) = steps(least.min(most - 1e-6), most, step);
        let multiples: &[f64] =
            if (last - first) * step <= 2.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let ticks = (0..=(last - first) as u8).flat_map(|index| {
            let power = (first + f64::from(index)) * step;
            let values = multiples.iter().take(if power < last * step { 3 } else { 1 });
            values
                .map(move |multiple| multiple * 10_f64.powf(power))
                .map(move |value| (value, label(value, power, value)))
        });
        Self { low: first * step, high: last * step, is_log: true, ticks: ticks.collect() }
    }

    /// How far along a value lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = if self.is_log { value.log10() } else { value };
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}

/// The least and the most, which are 0 if there are no values.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let ends = values.map(|value| value.clamp(-EXTREME, EXTREME)).map(|value| (value, value));
    ends.reduce(|(least, most), (value, _)| (least.min(value), most.max(value))).unwrap_or_default()
}

/// The least of 1, 2 or 5 times a power of ten that is at least `step`.
fn round_step(step: f64) -> (f64, f64) {
    let power = step.log10().floor();
    let multiple =
        [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * 10_f64.powf(power) >= step);
    multiple.map_or((1.0, power + 1.0), |multiple| (multiple, power))
}

/// The multiples of `step` that enclose a range. They differ.
fn steps(least: f64, most: f64, step: f64) -> (f64, f64) {
    let first = (least / step + 1e-9).floor();
    (first, (most / step - 1e-9).ceil().max(first + 1.0))
}

/// A multiple of 10^`power`, on an axis that reaches `largest`.
fn label(value: f64, power: f64, largest: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if largest >= 1e10 || power < -7.0 {
        let digits = (value.abs().log10() + 1e-9).floor() - power;
        return format!("{value:.*e}", digits as usize);
    }
    if power < 0.0 || largest < 1e4 {
        return format!("{value:.*}", -power as usize);
    }
    let sign = if value < 0.0 { "-" } else { "" };
    format!("{sign}{}", indicatif::HumanCount(value.abs().round() as u64))
}

#[cfg(test)]
mod tests {
    use super::Axis;

    fn labels(axis: Axis) -> String {
        axis.ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_enclose_the_values() {
        let linear = |values: &[f64]| labels(Axis::linear(values.iter().copied()));
        assert_eq!(linear(&[18.0, 121.0]), "0 20 40 60 80 100 120 140");
        assert_eq!(linear(&[60.0, 61.0]), "60 61");
        assert_eq!(linear(&[-0.25, 0.3]), "-0.3 -0.2 -0.1 0 0.1 0.2 0.3");
        assert_eq!(
            linear(&[-1e6, 2e6]),
            "-1,000,000 -500,000 0 500,000 1,000,000 1,500,000 2,000,000"
        );
        assert_eq!(linear(&[0.0, 3e12]), "0 5e11 1.0e12 1.5e12 2.0e12 2.5e12 3.0e12");
        assert_eq!(linear(&[]), "0 1");
        let log = |values: &[f64]| labels(Axis::log(values.iter().copied()));
        assert_eq!(log(&[2e-4, 1.0]), "0.0001 0.001 0.01 0.1 1");
        assert_eq!(log(&[1.0]), "0.1 0.2 0.5 1");
    }
}
