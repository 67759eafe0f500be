//! Yield curves.

use super::sealed::{DatesAhead, Factors};
use crate::error::ensure;
use crate::numeric::{exp, exp_m1, ln, ln_1p, periods_passed, time_tolerance, whole_near};
use crate::words::named;
use crate::{Error, ErrorKind, Result, Word};

named! {
    /// What the figures of a curve are.
    pub enum Quotes {
        /// Effective yearly rates from now to each maturity.
        Spot = 1 "spot",
        /// Effective yearly rates from the maturity before to each maturity.
        Forward = 2 "forward",
        /// Discount factors.
        Discount = 3 "discount",
    }
}

named! {
    /// How a curve runs between its maturities. Before the first, the spot rate is flat.
    #[derive(Default)]
    pub enum CurveInterpolation {
        /// The forward rate is constant: the logarithm of the factor is linear.
        #[default]
        LogLinear = 1 "log-linear",
        /// The spot rate is linear.
        LinearSpot = 2 "linear-spot",
    }
}

named! {
    /// How a curve goes on past its last maturity.
    #[derive(Default)]
    pub enum Extrapolation {
        /// A result that needs a later maturity is an error.
        #[default]
        Refuse = 1 "refuse",
        /// The last forward rate goes on.
        FlatForward = 2 "flat-forward",
        /// The last spot rate goes on.
        FlatSpot = 3 "flat-spot",
    }
}

/// A yield curve. It starts at the valuation date, so it cannot price a policy issued earlier.
///
/// ```
/// use viager_core::discount::{Curve, Quotes};
/// use viager_core::{Basis, Policy};
///
/// let curve = Curve::new([1.0, 2.0], [0.02, 0.03], Quotes::Spot)?;
/// let two_payments = Policy::annuity_certain(2.0).in_arrears();
/// let value = Basis::of_interest(&curve).expected_value(&two_payments)?;
/// assert!((value - (1.0 / 1.02 + 1.0 / 1.03 / 1.03)).abs() < 1e-15);
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Curve<S> {
    maturities: S,
    /// ln v at each maturity.
    log_factors: S,
    interpolation: CurveInterpolation,
    extrapolation: Extrapolation,
}

impl<S: AsRef<[f64]> + AsMut<[f64]>> Curve<S> {
    /// A curve with a figure for each maturity. Maturities are years above 0, in rising order. The
    /// curve overwrites `figures` with a form of its own.
    pub fn new(maturities: S, mut figures: S, quotes: Quotes) -> Result<Self> {
        let count = maturities.as_ref().len();
        let rule = "a curve needs one figure for each maturity, and at least one";
        ensure(count > 0 && count == figures.as_ref().len(), Error::missing(Word::Interest, rule))?;
        let (mut last, mut log_factor) = (0.0, 0.0);
        for (&maturity, figure) in maturities.as_ref().iter().zip(figures.as_mut()) {
            let rule = "maturities must rise from above 0, but {seen} follows {limit}";
            let refusal = Error::out_of_range(Word::Interest, maturity, rule).with_limit(last);
            ensure(maturity > last && maturity.is_finite(), refusal)?;
            log_factor = match quotes {
                Quotes::Spot => -maturity * ln_1p(*figure),
                Quotes::Forward => log_factor - (maturity - last) * ln_1p(*figure),
                Quotes::Discount => ln(*figure),
            };
            check(log_factor, *figure, maturity)?;
            (last, *figure) = (maturity, log_factor);
        }
        let (interpolation, extrapolation) = Default::default();
        Ok(Self { maturities, log_factors: figures, interpolation, extrapolation })
    }

    /// The curve with `shift` added to the spot rate of each maturity.
    pub fn shifted(mut self, shift: f64) -> Result<Self> {
        for (&maturity, log_factor) in
            self.maturities.as_ref().iter().zip(self.log_factors.as_mut())
        {
            let spot = spot(maturity, *log_factor) + shift;
            *log_factor = -maturity * ln_1p(spot);
            check(*log_factor, spot, maturity)?;
        }
        Ok(self)
    }
}

fn check(log_factor: f64, figure: f64, maturity: f64) -> Result<()> {
    let rule = "the curve's {seen} at maturity {limit} gives no discount factor above 0";
    ensure(
        log_factor.is_finite(),
        Error::out_of_range(Word::Interest, figure, rule).with_limit(maturity),
    )
}

fn spot(maturity: f64, log_factor: f64) -> f64 {
    exp_m1(-log_factor / maturity)
}

impl<S: AsRef<[f64]>> Curve<S> {
    /// The same curve with this rule between its maturities.
    pub fn with_interpolation(self, interpolation: CurveInterpolation) -> Self {
        Self { interpolation, ..self }
    }

    /// The same curve with this rule past its last maturity.
    pub fn with_extrapolation(self, extrapolation: Extrapolation) -> Self {
        Self { extrapolation, ..self }
    }

    /// The maturity and ln v of a point, counted from 1. Point 0 is the valuation date.
    fn point(&self, number: usize) -> (f64, f64) {
        let at =
            |list: &S| number.checked_sub(1).and_then(|index| list.as_ref().get(index).copied());
        (at(&self.maturities).unwrap_or(0.0), at(&self.log_factors).unwrap_or(0.0))
    }

    /// ln v for so many years, past this many maturities; and its slope, if that is constant there.
    fn log_factor_past(&self, passed: usize, years: f64) -> Result<(f64, Option<f64>)> {
        let count = self.maturities.as_ref().len();
        let next = (passed + 1).min(count);
        let ((start, from), (end, to)) = (self.point(next.saturating_sub(1)), self.point(next));
        let part = (years - start) / (end - start);
        match (passed == count, self.extrapolation, self.interpolation) {
            (true, Extrapolation::Refuse, _) => {
                let rule = "the result needs maturity {seen} and the curve stops at {limit}; name an extrapolation";
                Err(Error::new(ErrorKind::NoData, rule)
                    .about(Word::Interest)
                    .having_seen(years)
                    .with_limit(end))
            }
            (true, Extrapolation::FlatSpot, _) => Ok((to * years / end, Some(to / end))),
            (false, _, CurveInterpolation::LinearSpot) if start > 0.0 => {
                let spot = (1.0 - part) * spot(start, from) + part * spot(end, to);
                Ok((-years * ln_1p(spot), None))
            }
            _ => Ok(((1.0 - part) * from + part * to, Some((to - from) / (end - start)))),
        }
    }
}

/// The years from now to the first of some dates. Policies whose dates differ only by rounding have the
/// same, and so the same factors.
#[inline]
pub(super) fn phase_of(dates: DatesAhead) -> f64 {
    const PARTS: f64 = (1_u64 << 45) as f64;
    whole_near((dates.first - dates.now).min(2.0) * PARTS) / PARTS
}

/// A factor is that of the date before it times a ratio, for at most so many dates in a row.
const CHAIN: u32 = 12;

impl<S: AsRef<[f64]>> Factors for Curve<S> {
    fn log_factor(&self, now: f64, time: f64) -> Result<f64> {
        let (years, maturities) = (time - now, self.maturities.as_ref());
        let passed =
            maturities.partition_point(|&maturity| maturity < years - time_tolerance(time));
        self.log_factor_past(passed, years).map(|(log_factor, _)| log_factor)
    }

    fn fill(&self, dates: DatesAhead, mut from: u32, mut factors: &mut [f64]) -> Result<()> {
        let (phase, per_year, maturities) =
            (phase_of(dates), dates.per_year, self.maturities.as_ref());
        let years = |number: u32| phase + f64::from(number) / per_year;
        let dates_up_to =
            |&maturity: &f64| (periods_passed(maturity - phase, per_year) + 1.0) as u32;
        while !factors.is_empty() {
            let passed = maturities.partition_point(|maturity| dates_up_to(maturity) <= from);
            let begins =
                passed.checked_sub(1).and_then(|last| maturities.get(last)).map_or(0, dates_up_to);
            let ends = maturities.get(passed).map_or(u32::MAX, dates_up_to);
            let chain = from - from % CHAIN;
            let (mut first, mut end) = (begins.max(chain), ends.min(chain.saturating_add(CHAIN)));
            let (mut log_factor, slope) = self.log_factor_past(passed, years(first))?;
            if slope.is_none() {
                (first, end) = (from, from.saturating_add(1));
                (log_factor, _) = self.log_factor_past(passed, years(from))?;
            }
            let ratio =
                slope.filter(|_| end - first > 1).map_or(1.0, |slope| exp(slope / per_year));
            let mut factor = (first..from).fold(exp(log_factor), |factor, _| factor * ratio);
            let count = factors.len().min((end - from).max(1) as usize);
            for slot in factors.split_off_mut(..count).unwrap_or_default() {
                (*slot, factor) = (factor, factor * ratio);
            }
            from = end;
        }
        Ok(())
    }

    fn next_break(&self, now: f64, after: f64) -> f64 {
        let (years, maturities) =
            (after - now + 2.0 * time_tolerance(after), self.maturities.as_ref());
        let next = maturities.get(maturities.partition_point(|&maturity| maturity <= years));
        next.map_or(f64::INFINITY, |maturity| now + maturity)
    }

    fn is_dated(&self) -> bool {
        true
    }
}
