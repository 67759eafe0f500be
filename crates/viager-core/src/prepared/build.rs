//! Filling the columns from a mortality.

use super::columns::{Columns, Layout, Row, StripLayout, YEARS, strip_rows};
use crate::contract::{Contract, Payments};
use crate::lives::Lifetime;
use crate::mortality::Mortality;
use crate::numeric::{Pair, exp};
use crate::scene::Scene;
use crate::{Basis, Conventions, Frequency, Life, Policy, Result, Status, Trigger, direct};

const NO_DATA: Row = [f64::NAN; 4];

/// Past this force of interest, the discount over a lifetime leaves the range of an `f64`.
const STRONGEST: f64 = 1.0;

pub(super) fn fill(mortality: &dyn Mortality, layout: &Layout, mut rows: &mut [Row]) {
    let conventions = Conventions { fractional: layout.scope.fractional, ..Conventions::EXACT };
    let basis = Basis::new(mortality, &layout.rate).with_conventions(&conventions);
    for life in starts(mortality, layout) {
        for strip in layout.strips.iter().flatten() {
            for phase in strip.phases() {
                let Some(own) = rows.split_off_mut(..strip_rows(strip.per_year)) else { return };
                own.fill(NO_DATA);
                // A strip that cannot be built stays empty, and the Direct engine says why.
                if let Some(life) = life {
                    fill_strip(&basis, layout, life, strip, phase, own).unwrap_or_default();
                }
            }
        }
    }
}

/// Whether the yearly survivors of the first and the last path are those of this mortality.
pub(super) fn agree(mortality: &dyn Mortality, columns: Columns) -> bool {
    let layout = columns.layout;
    let mut lives = starts(mortality, layout).flatten();
    let agrees = |life: Life| {
        let path = layout.path(life.age as u32, life.birth_year)?;
        let strip = columns.strip(path, layout.strip(Frequency::YEARLY)?, 0)?;
        let lifetime = Lifetime::new(mortality, &life, layout.scope.fractional, false).ok()?;
        let mut alive = 1.0;
        for (year, age) in (life.age as usize..=YEARS).enumerate() {
            let year = year as f64;
            if strip.survivors(age) != alive * exp(-layout.rate.force() * year) {
                return None;
            }
            match lifetime.step(year, 1.0) {
                Ok(step) if alive > 0.0 => alive = step.survivors(alive),
                _ => break,
            }
        }
        Some(())
    };
    lives.next().into_iter().chain(lives.last()).all(|life| agrees(life).is_some())
}

/// The life that each path starts with, in order: the youngest for which there are data.
fn starts<'a>(
    mortality: &'a dyn Mortality,
    layout: &'a Layout,
) -> impl Iterator<Item = Option<Life>> + 'a {
    let scope = &layout.scope;
    let is_served = layout.rate.force().abs() <= STRONGEST
        && !(layout.is_select && scope.life.since_selection != 0.0);
    let admits = move |life: &Life| {
        is_served
            && life
                .check()
                .and_then(|()| Lifetime::new(mortality, life, scope.fractional, false)?.admit(0.0))
                .is_ok()
    };
    (0..layout.cohorts).flat_map(move |cohort| {
        let birth_year = scope.birth_years.map(|(first, _)| first.wrapping_add(cohort as i32));
        (0..layout.ages).map(move |index| {
            let selected = usize::from(scope.ages.0) + index;
            let ages = if layout.is_select { selected..selected + 1 } else { 0..YEARS };
            ages.map(|age| Life { age: age as f64, birth_year, ..scope.life }).find(admits)
        })
    })
}

fn fill_strip(
    basis: &Basis,
    layout: &Layout,
    life: Life,
    strip: &StripLayout,
    phase: f64,
    rows: &mut [Row],
) -> Result<()> {
    let policy = Policy::life(0.0).with_life(life);
    let contract = Contract::of_lives(&policy)?;
    let lifetime =
        Lifetime::new(basis.mortality_of(false)?, &life, layout.scope.fractional, false)?;
    let per_year = strip.per_year as f64;
    let time_of = |period: usize| (period as f64 + phase) / per_year;
    let discount = |period| exp(-layout.rate.force() * time_of(period));
    // For a life alive at `now`: the instalments of 1 and the claims of 1, up to `until`.
    let walked = |now: f64, until: f64| {
        let scene = Scene { now, until, ..Scene::new(basis, &contract) };
        let stream = |trigger| Payments {
            frequency: strip.frequency,
            ..Payments::new(trigger, Status::First, now, f64::INFINITY)
        };
        Ok::<_, crate::Error>((
            per_year * direct::mean(&scene, &stream(Trigger::While))?,
            direct::mean(&scene, &stream(Trigger::OnExit))?,
        ))
    };

    let Some([rows @ .., older, never]) = rows.get_mut(life.age as usize * strip.per_year..) else {
        return Ok(());
    };
    let (last, mut filled) = (rows.len().saturating_sub(1), 0);
    let mut alive = lifetime.step(0.0, time_of(0))?.stay;
    for (period, row) in rows.iter_mut().enumerate() {
        let (from, to, survivors) =
            (time_of(period), time_of(period + 1), alive * discount(period));
        (*row, filled) = ([survivors, 0.0, 0.0, 0.0], period + 1);
        if alive == 0.0 {
            continue;
        }
        let terms = match (period == last, lifetime.step(from, to - from)) {
            (true, _) => walked(from, f64::INFINITY)
                .map(|(paid, claims)| (survivors * paid, survivors * claims)),
            (_, Ok(step)) => {
                let deaths = alive * step.leave;
                alive = step.survivors(alive);
                match strip.frequency {
                    Frequency::Continuous => walked(from, to)
                        .map(|(paid, claims)| (survivors * paid, survivors * claims)),
                    _ => Ok((survivors, deaths * discount(period + 1))),
                }
            }
            (_, Err(error)) => Err(error),
        };
        let Ok((paid, claims)) = terms else { break };
        *row = [survivors, paid, claims, 0.0];
        if period == last {
            *never = [0.0; 4];
        }
    }
    if alive == 0.0 && filled == last + 1 {
        (*older, *never) = ([0.0; 4], [0.0; 4]);
    }
    let (mut instalments, mut claims) = (Pair::ZERO, Pair::ZERO);
    for [_, paid, claim, later_claims] in rows.iter_mut().take(filled).rev() {
        (instalments, claims) = (instalments + *paid, claims + *claim);
        (*paid, *later_claims) = (instalments.value(), claims.value());
    }
    Ok(())
}
