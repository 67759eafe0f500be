//! `viager table`: the life table of a mortality.

use std::ops::RangeInclusive;

use crate::basis::{Loaded, Terms};
use crate::problem::{Outcome, Problem};
use crate::write::{Column, Output, Style, Value, write_table};
use crate::{Assumptions, Basis, Life, Policy, Rate, TableRow, Word};

/// A law has no last age, so its table is printed up to this one unless more is asked.
const LAST_AGE_OF_LAW: u16 = 130;
const MOST_AGES: u16 = 1000;

/// Which part of a life table to give.
#[derive(Clone, Debug, Default)]
pub struct TableJob {
    /// Follows one life from its selection at this age. Without it, a select mortality gives its
    /// ultimate rates.
    pub issue_age: Option<u16>,
    /// Only these ages. The survivors still count from the table's first age.
    pub ages: Option<RangeInclusive<u16>>,
}

impl TableJob {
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
        let (mut rows, terms) = (self.yearly_rows(assumptions)?, assumptions.usual()?);
        let is_shifted = terms.life()?.age_shift != 0.0;
        if let Some(group) = terms.table()?.open_group.filter(|_| !is_shifted)
            && let Some(place) = rows.iter().position(|row| row.age == group.age)
        {
            rows.truncate(place + 1);
            if group.has_rate_of_one {
                (rows[place].death_rate, rows[place].deaths) = (1.0, rows[place].survivors);
            }
        }
        Ok(rows)
    }

    /// The same with a row for each year of an open last age.
    pub(super) fn yearly_rows(&self, assumptions: &Assumptions) -> Outcome<Vec<TableRow>> {
        self.note_selection(assumptions)?;
        let (rows, terms) = (self.tabulate(assumptions)?, assumptions.usual()?);
        let life = self.life(&Basis::of_mortality(&terms.table()?.model), terms.life()?)?;
        terms.note_closure(&Policy::life(0.0).with_life(life), &assumptions.library);
        Ok(rows)
    }

    pub(super) fn note_selection(&self, assumptions: &Assumptions) -> Outcome<()> {
        let table = assumptions.usual()?.table()?;
        let years = table.model.outline().select_period;
        if years > 0 && self.issue_age.is_none() {
            assumptions.library.note(format!(
                "{}: these are the ultimate rates; --issue-age follows one life through its {years} select years",
                table.name
            ));
        }
        Ok(())
    }

    /// At least one row.
    pub(super) fn tabulate(&self, assumptions: &Assumptions) -> Outcome<Vec<TableRow>> {
        let terms = assumptions.usual()?;
        let side = &terms.pricing;
        let (table, rate) = (terms.table()?, terms.flat_rate()?);
        let basis = rate
            .as_ref()
            .map_or(Basis::of_mortality(&table.model), |rate| Basis::new(&table.model, rate))
            .with_conventions(&side.conventions);
        let outline = table.model.outline();
        let life = self.life(&basis, terms.life()?)?;
        let last_age = match (&self.ages, outline.last_age) {
            _ if side.printing.round_lx.is_some() => MOST_AGES,
            (Some(ages), _) => (*ages.end()).clamp(LAST_AGE_OF_LAW, MOST_AGES),
            (None, last_age) => last_age.map_or(0, |age| age + 1).max(LAST_AGE_OF_LAW),
        };
        let mut rows =
            vec![TableRow::default(); (f64::from(last_age) + 1.0 - life.age).max(1.0) as usize];
        let count = basis.life_table(&life, &side.printing, &mut rows)?.len();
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

    /// Writes `age,qx,lx,dx,ex`, and with an interest `Dx,Nx,Sx,Cx,Mx,Rx` too.
    pub fn write(
        rows: &[TableRow],
        assumptions: &Assumptions,
        output: &Output,
        style: &Style,
    ) -> Result<(), Problem> {
        assumptions.check_output(output, None)?;
        let mut columns = vec![Column::number("age")];
        columns.extend(
            [("qx", 8), ("lx", 2), ("dx", 2), ("ex", 4)]
                .map(|(name, places)| Column::number(name).shown_to(places)),
        );
        if rows.iter().any(|row| row.commutation.is_some()) {
            columns.extend(
                ["Dx", "Nx", "Sx", "Cx", "Mx", "Rx"].map(|name| Column::number(name).shown_to(2)),
            );
        }
        let line = |row: &TableRow| {
            let life = [
                Some(row.age.into()),
                Some(row.death_rate),
                Some(row.survivors),
                Some(row.deaths),
                row.expectation,
            ];
            life.into_iter()
                .chain(
                    row.commutation
                        .into_iter()
                        .flat_map(|at| [Some(at.d), at.n, at.s, Some(at.c), at.m, at.r]),
                )
                .map(Value::from)
        };
        write_table(output, &columns, style, rows.iter().map(line))
    }
}

impl Terms {
    /// The mortality that a job is about.
    pub(super) fn table(&self) -> Outcome<&Loaded> {
        let table = self.pricing.unrounded.as_deref();
        table.ok_or_else(|| Problem::new("mortality: is needed").of_usage())
    }

    /// The generation and the ratings that it is read for, in a newborn life.
    pub(super) fn life(&self) -> Outcome<Life> {
        let mut life = self.with_request(|request| Ok(request.policy.first))?;
        life.age = 0.0;
        Ok(life)
    }

    pub(super) fn flat_rate(&self) -> Outcome<Option<Rate>> {
        let curved = || Problem::new("interest: commutation columns need a flat rate");
        let interest = self.pricing.interest.as_ref();
        interest.map(|interest| interest.flat().ok_or_else(curved)).transpose()
    }
}
