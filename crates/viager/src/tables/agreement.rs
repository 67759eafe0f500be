//! Holds a column of rates against a column of survivors, allowing for printed rounding.

use super::found::{Entry, Found, ValueColumn};
use super::role::Role;
use super::scale::Scale;

/// The first row at which rates and survivors disagree most plainly.
pub(super) struct Disagreement<'a> {
    pub rate: &'a Entry,
    pub message: String,
    /// Too large for a different way of rounding or smoothing.
    pub is_gross: bool,
    rows: usize,
}

/// How rates disagree with the survivors that suit them best. Where only some rates have survivors,
/// those that differ at many ages are another population's.
pub(super) fn with_survivors<'a>(
    table: &Found,
    rates: &'a ValueColumn,
    scale: Scale,
) -> Option<Disagreement<'a>> {
    let all =
        table.with_role(Role::Survivors).map(|survivors| compare(table, rates, scale, survivors));
    let least = all.min_by_key(|found| found.as_ref().map_or(0, |found| found.rows))??;
    let each_has_its_own =
        table.with_role(Role::Survivors).count() >= table.with_role(rates.role).count();
    (each_has_its_own || 4 * least.rows < table.keys.len()).then_some(least)
}

/// The scale at which rates agree with a column of survivors, if there is just one.
pub(super) fn implied_scale(table: &Found, rates: &ValueColumn) -> Option<Scale> {
    let agrees = |&scale: &Scale| {
        table.with_role(Role::Survivors).any(|survivors| {
            compare(table, rates, scale, survivors)
                .is_none_or(|found| 10 * found.rows < table.keys.len())
        })
    };
    let mut scales =
        [0, 2, 3, 4, 5, 6].into_iter().map(|power| Scale { power, stated: true }).filter(agrees);
    scales.next().filter(|_| scales.next().is_none())
}

fn compare<'a>(
    table: &Found,
    rates: &'a ValueColumn,
    scale: Scale,
    survivors: &ValueColumn,
) -> Option<Disagreement<'a>> {
    let mut units: Vec<f64> = rates.numbers().into_iter().map(last_unit).collect();
    units.sort_by(f64::total_cmp);
    let usual_unit = *units.get(units.len() / 2)?;
    let mut worst: Option<Disagreement> = None;
    let mut rows = 0;
    for (row, (entry, pair)) in rates.entries.iter().zip(survivors.entries.windows(2)).enumerate() {
        let (Some(printed), Some(now), Some(later)) =
            (entry.number(), pair[0].number(), pair[1].number())
        else {
            continue;
        };
        let rate = scale.apply(entry, printed);
        let rate_unit = scale.apply(entry, last_unit(printed).min(usual_unit));
        // Some publishers cut digits off, and some work in single precision.
        let rounding = last_unit(now) + last_unit(later) + now * (rate_unit + 1e-6);
        let excess = (now - later - now * rate).abs() - rounding;
        if now <= 0.0 || excess <= 0.0 {
            continue;
        }
        rows += 1;
        let is_gross = excess > 0.05 * (now - later).abs() + rounding;
        if worst.as_ref().is_none_or(|worst| is_gross && !worst.is_gross) {
            let message = format!(
                "at age {} the rate is {}, but survivors going from {} to {} give {:.6}",
                table.keys[row].from,
                entry.text,
                pair[0].text,
                pair[1].text,
                (now - later) / now,
            );
            worst = Some(Disagreement { rate: entry, message, is_gross, rows: 0 });
        }
    }
    worst.map(|worst| Disagreement { rows, ..worst })
}

/// Whether a table's only survivors mostly fall by something else than its only deaths.
pub(super) fn has_other_exits(table: &Found) -> bool {
    let only = |role| -> Option<[&ValueColumn; 1]> {
        table.with_role(role).collect::<Vec<_>>().try_into().ok()
    };
    let (Some([survivors]), Some([deaths])) = (only(Role::Survivors), only(Role::Deaths)) else {
        return false;
    };
    let differing =
        deaths.entries.iter().zip(survivors.entries.windows(2)).filter_map(|(deaths, pair)| {
            let (deaths, fall) = (deaths.number()?, pair[0].number()? - pair[1].number()?);
            ((deaths - fall).abs() > 2.0 + 0.01 * fall).then_some(())
        });
    2 * differing.count() >= table.keys.len()
}

/// The value of the last digit that a number shows.
pub(super) fn last_unit(number: f64) -> f64 {
    let decimals = number.to_string().split_once('.').map_or(0, |(_, digits)| digits.len());
    format!("1e-{decimals}").parse().unwrap_or(0.0)
}
