//! The share of policies that has not lapsed, as time passes.

use crate::error::ensure;
use crate::numeric::{entry_at, exp_m1, floor, hair, ln_1p, periods_passed};
use crate::scene::Scene;
use crate::{Error, Result, Word};

/// Policies lapse on dates, `lapse_frequency` times a year, whoever is alive. On a date, the
/// period's deaths and its instalment in arrears come first, and a premium in advance comes last.
#[derive(Clone, Copy)]
pub(crate) struct Persistency<'a> {
    rates: &'a [f64],
    per_year: f64,
    /// The dates passed so far, counted from issue.
    passed: f64,
    /// From this time on nobody lapses.
    end: f64,
    share: f64,
    /// The last yearly rate, and the rate on each date that it gave.
    last_rate: (f64, f64),
}

impl<'a> Persistency<'a> {
    pub(crate) fn new(scene: &Scene<'a>) -> Result<Self> {
        let rates = scene.basis.lapses;
        if rates.is_empty() {
            return Ok(Self {
                rates,
                per_year: 1.0,
                passed: 0.0,
                end: 0.0,
                share: 1.0,
                last_rate: (0.0, 0.0),
            });
        }
        let rule = "cannot be continuous: policies lapse on dates";
        let per_year = scene.basis.conventions.lapse_frequency.count();
        let per_year = per_year.ok_or(Error::meaningless(Word::LapseFrequency, rule))?;
        let (passed, end) =
            (periods_passed(scene.now, per_year), scene.contract.accumulation_ends());
        Ok(Self { rates, per_year, passed, end, share: 1.0, last_rate: (0.0, 0.0) })
    }

    /// The next date on which policies lapse, or infinity.
    #[inline]
    pub(crate) fn next_date(&self) -> f64 {
        if self.rates.is_empty() || self.share == 0.0 {
            return f64::INFINITY;
        }
        let date = (self.passed + 1.0) / self.per_year;
        if date < self.end - hair(date) { date } else { f64::INFINITY }
    }

    /// Passes the next date, and gives the share that lapses on it.
    pub(crate) fn lapse(&mut self) -> Result<f64> {
        let year = floor((self.passed + 0.5) / self.per_year);
        let rate = entry_at(self.rates, year).or(self.rates.last().copied()).unwrap_or(0.0);
        let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
        let refusal = Error::out_of_range(Word::Lapses, rate, rule).with_limit(year + 1.0);
        ensure((0.0..=1.0).contains(&rate), refusal)?;
        if rate != self.last_rate.0 {
            let is_yearly = self.per_year == 1.0;
            self.last_rate =
                (rate, if is_yearly { rate } else { -exp_m1(ln_1p(-rate) / self.per_year) });
        }
        let lapsed = self.share * self.last_rate.1;
        (self.passed, self.share) = (self.passed + 1.0, self.share - lapsed);
        Ok(lapsed)
    }

    /// The share in force just before a time.
    #[inline]
    pub(crate) fn before(&mut self, time: f64) -> Result<f64> {
        while self.next_date() < time - hair(time) {
            self.lapse()?;
        }
        Ok(self.share)
    }

    /// The share in force just after a time.
    #[inline]
    pub(crate) fn after(&mut self, time: f64) -> Result<f64> {
        self.before(time + 2.0 * hair(time))
    }
}
