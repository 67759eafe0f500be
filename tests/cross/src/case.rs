//! A row of a reference file, as the build script writes it.

use viager_core::mortality::{
    BUILT_IN, Closure, DeMoivre, Makeham, Mortality, SelectTable, Table, Weibull,
};
use viager_core::{Basis, Conventions, Rate, Request, Result, Topic, Word};

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

pub struct Case {
    pub id: &'static str,
    pub mortality: &'static Source,
    mortality2: Option<&'static Source>,
    pub interest: Option<f64>,
    words: &'static [(Word, f64)],
    /// Each figure's reference value and tolerance.
    pub expected: &'static [(f64, f64)],
}

impl Case {
    pub fn is_continuous(&self) -> bool {
        let frequencies = [Word::Frequency, Word::PremiumFrequency];
        frequencies.iter().any(|&word| self.words.contains(&(word, f64::INFINITY)))
    }

    /// Puts a question to the case's basis and request.
    pub fn ask<T>(&self, question: &mut dyn FnMut(&Basis, &mut Request) -> Result<T>) -> Result<T> {
        let (mut request, conventions) = set(self.words.iter().copied())?;
        let rate = self.interest.map(Rate::effective).transpose()?;
        self.mortality.lend(&mut |first| {
            let basis = match &rate {
                Some(rate) => Basis::new(first, rate),
                None => Basis::of_mortality(first),
            };
            let basis = basis.with_conventions(&conventions);
            match self.mortality2 {
                Some(source) => source
                    .lend(&mut |second| question(&basis.with_mortality2(second), &mut request)),
                None => question(&basis, &mut request),
            }
        })
    }
}

/// Sets each word where it belongs.
pub fn set(words: impl Iterator<Item = (Word, f64)>) -> Result<(Request<'static>, Conventions)> {
    let (mut request, mut conventions) = (Request::default(), Conventions::EXACT);
    for (word, value) in words {
        match word.topic() {
            Topic::Conventions | Topic::Expenses => conventions.set(word, value)?,
            _ => request.set(word, value)?,
        }
    }
    Ok((request, conventions))
}

/// What a mortality is made from. Making it is part of the test.
pub enum Source {
    BuiltIn(&'static dyn Mortality),
    Makeham([f64; 3]),
    Gompertz([f64; 2]),
    Exponential([f64; 1]),
    Weibull([f64; 2]),
    DeMoivre([f64; 2]),
    Table { first_age: u16, rates: &'static [f64] },
    Select { first_age: u16, period: u16, select: &'static [f64], ultimate: &'static [f64] },
}

impl Source {
    pub fn lend<T>(&self, borrower: &mut dyn FnMut(&dyn Mortality) -> Result<T>) -> Result<T> {
        match *self {
            Self::BuiltIn(mortality) => borrower(mortality),
            Self::Makeham([a, b, c]) => borrower(&Makeham::new(a, b, c)?),
            Self::Gompertz([b, c]) => borrower(&Makeham::gompertz(b, c)?),
            Self::Exponential([force]) => borrower(&Makeham::exponential(force)?),
            Self::Weibull([level, power]) => borrower(&Weibull::new(level, power)?),
            Self::DeMoivre([end, power]) => borrower(&DeMoivre::new(end, power)?),
            Self::Table { first_age, rates } => {
                borrower(&Table::new(first_age, rates, Closure::NextAge)?)
            }
            Self::Select { first_age, period, select, ultimate } => {
                let ultimate = Table::new(first_age + period, ultimate, Closure::NextAge)?;
                borrower(&SelectTable::new(first_age, period, select, ultimate)?)
            }
        }
    }
}
