//! The life table of a mortality.

use std::ops::RangeInclusive;

use crate::basis::{LoadedMortality, PolicyGroup};
use crate::problem::{Outcome, Problem};
use crate::{Assumptions, Basis, Life, Policy, Rate, TableRow, Word};

/// A law has no last age, so its table is printed up to this one unless more is asked.
const LAST_AGE_OF_LAW: u16 = 130;
const MOST_AGES: u16 = 1000;

/// Which part of a life table to give.
#[derive(Clone, Debug, Default)]
pub struct LifeTableOptions {
    /// Follows one life from its selection at this age. Without it, a select mortality gives its
    /// ultimate rates.
    pub issue_age: Option<u16>,
    /// Only these ages. The survivors still count from the table's first age.
    pub ages: Option<RangeInclusive<u16>>,
}

impl LifeTableOptions {
    /// The words that shape a life table, besides its mortality.
    pub const WORDS: [Word; 14] = [
        Word::Interest,
        Word::Closure,
        Word::RoundLx,
        Word::RoundColumns,
        Word::LxFrom,
        Word::SumsFrom,
        Word::BirthYear,
        Word::CalendarYear,
        Word::Rating,
        Word::QxFactor,
        Word::AddedForce,
        Word::AgeShift,
        Word::Fractional,
        Word::Radix,
    ];

    /// The rows, with commutation columns if there is an interest.
    ///
    /// An open last age such as 80+ is one row, as in its file.
    pub fn rows(&self, assumptions: &Assumptions) -> Result<Vec<TableRow>, Problem> {
        let (mut rows, group) = (self.yearly_rows(assumptions)?, assumptions.usual()?);
        let is_shifted = group.life()?.age_shift != 0.0;
        if let Some(open_group) = group.table()?.open_group.filter(|_| !is_shifted)
            && let Some(place) = rows.iter().position(|row| row.age == open_group.age)
        {
            rows.truncate(place + 1);
            if open_group.has_rate_of_one {
                (rows[place].death_rate, rows[place].deaths) = (1.0, rows[place].survivors);
            }
        }
        Ok(rows)
    }

    /// The same with a row for each year of an open last age.
    pub fn yearly_rows(&self, assumptions: &Assumptions) -> Outcome<Vec<TableRow>> {
        self.note_selection(assumptions)?;
        let (rows, group) = (self.tabulate(assumptions)?, assumptions.usual()?);
        let life = self.life(&Basis::of_mortality(&group.table()?.model), group.life()?)?;
        group.note_closure(&Policy::life(0.0).with_life(life), &assumptions.loader);
        Ok(rows)
    }

    /// Notes that a select mortality gives its ultimate rates.
    pub fn note_selection(&self, assumptions: &Assumptions) -> Outcome<()> {
        let table = assumptions.usual()?.table()?;
        let years = table.model.outline().select_period;
        if years > 0 && self.issue_age.is_none() {
            assumptions.loader.note(format!(
                "{}: these are the ultimate rates; --issue-age follows one life through its {years} select years",
                table.name
            ));
        }
        Ok(())
    }

    /// At least one row.
    pub fn tabulate(&self, assumptions: &Assumptions) -> Outcome<Vec<TableRow>> {
        let group = assumptions.usual()?;
        let loaded = &group.pricing;
        let (table, rate) = (group.table()?, group.flat_rate()?);
        let basis = rate
            .as_ref()
            .map_or(Basis::of_mortality(&table.model), |rate| Basis::new(&table.model, rate))
            .with_conventions(&loaded.conventions);
        let outline = table.model.outline();
        let life = self.life(&basis, group.life()?)?;
        let last_age = match (&self.ages, outline.last_age) {
            _ if loaded.printing.round_lx.is_some() => MOST_AGES,
            (Some(ages), _) => (*ages.end()).clamp(LAST_AGE_OF_LAW, MOST_AGES),
            (None, last_age) => last_age.map_or(0, |age| age + 1).max(LAST_AGE_OF_LAW),
        };
        let mut rows =
            vec![TableRow::default(); (f64::from(last_age) + 1.0 - life.age).max(1.0) as usize];
        let count = basis.life_table(&life, &loaded.printing, &mut rows)?.len();
        rows.truncate(count);
        let span = rows.first().zip(rows.last()).map_or(String::new(), |(first, last)| {
            format!(": it runs from {} to {}", first.age, last.age)
        });
        rows.retain(|row| self.ages.as_ref().is_none_or(|ages| ages.contains(&row.age)));
        if rows.is_empty() {
            Err(Problem::new(format!("ages: {} has none of these ages{span}", table.name)))
        } else {
            Ok(rows)
        }
    }

    /// The life that the table starts with.
    fn life(&self, basis: &Basis, mut life: Life) -> Outcome<Life> {
        if self.issue_age.is_none() {
            life.since_selection = f64::INFINITY;
        }
        life.age = self.issue_age.map_or_else(|| basis.first_age(&life), Ok)?.into();
        Ok(life)
    }
}

impl PolicyGroup {
    /// The mortality that a life table is of.
    pub fn table(&self) -> Outcome<&LoadedMortality> {
        let table = self.pricing.unrounded.as_deref();
        table.ok_or_else(|| Problem::new("mortality: is needed").of_usage())
    }

    /// The generation and the ratings that it is read for, in a newborn life.
    pub fn life(&self) -> Outcome<Life> {
        let mut life = self.with_request(|request| Ok(request.policy.first))?;
        life.age = 0.0;
        Ok(life)
    }

    /// The rate of interest, if there is one. A curve is refused.
    pub fn flat_rate(&self) -> Outcome<Option<Rate>> {
        let curved = || Problem::new("interest: commutation columns need a flat rate");
        let interest = self.pricing.interest.as_ref();
        interest.map(|interest| interest.flat().ok_or_else(curved)).transpose()
    }
}
