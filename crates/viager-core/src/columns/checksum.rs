//! A checksum of the columns and of all that they were made from. It follows their last row.
//!
//! Working the columns out again would show as much, and cost firmware a quarter of its flash.

use super::layout::{Between, Layout, Row};
use super::sizes::YEARS;
use crate::Life;
use crate::mortality::Mortality;
use crate::mortality::model::{Entry, Form, Rating};
use crate::numeric::floor;

/// The row that holds the checksum of these columns. Its number lies between 1 and 2, so it survives being printed.
pub(super) fn of(mortality: &dyn Mortality, layout: &Layout, rows: &[Row]) -> Row {
    let mut sum = Checksum(0);
    env!("CARGO_PKG_VERSION").bytes().for_each(|byte| sum.add_whole(byte.into()));
    sum.add_layout(layout);
    layout.lives().for_each(|life| sum.add_path(mortality, &life));
    rows.as_flattened().iter().for_each(|&number| sum.add(number));
    [f64::from_bits(1.0_f64.to_bits() | sum.0 >> 12), 0.0, 0.0, 0.0]
}

struct Checksum(u64);

impl Checksum {
    /// Each step can be undone, so no single change is lost.
    fn add_whole(&mut self, number: u64) {
        self.0 = (self.0 ^ number).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 ^= self.0 >> 32;
    }

    /// The bits of a NaN differ between targets.
    fn add(&mut self, number: f64) {
        self.add_whole(if number.is_nan() { u64::MAX } else { number.to_bits() });
    }

    fn add_layout(&mut self, layout: &Layout) {
        self.add(layout.rate.force());
        self.add_whole(if layout.is_law { 0 } else { layout.scope.fractional as u64 });
        for strip in layout.strips.iter().flatten() {
            self.add(strip.frequency.count().unwrap_or(0.0));
            self.add_whole(matches!(strip.between, Between::Phases { .. }).into());
        }
    }

    /// The mortality that a life meets in each year of age, and how it is rated.
    fn add_path(&mut self, mortality: &dyn Mortality, life: &Life) {
        let Life { age, since_selection, birth_year, calendar_year, .. } = *life;
        let Rating { multiple, added_force, qx_factor } = mortality.rating().then(life.ratings());
        let start = age + life.age_shift + mortality.age_shift(birth_year).unwrap_or(0.0);
        for number in [multiple, added_force, qx_factor, age, start] {
            self.add(number);
        }
        let entry = Entry {
            selection_age: start - since_selection,
            birth_year,
            calendar_year,
            ..Entry::ANYBODY
        };
        let first_age = f64::from(mortality.shape().first_age);
        let ages = (0..=YEARS as u32).map(|year| floor(start) + f64::from(year));
        for age in ages.filter(|&age| age >= first_age) {
            let (exits, certain) = match mortality.form() {
                Form::Law(law) => (law.hazard(&entry, age, 1.0), f64::INFINITY),
                Form::Yearly(table) => (table.rate(&entry, age), 1.0),
            };
            let exits = exits.unwrap_or(f64::NAN);
            self.add(exits);
            if exits == certain {
                break;
            }
        }
        self.add(first_age);
    }
}
