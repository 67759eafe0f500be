//! From a reference to a rate or a curve, and to lapse rates.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::memo::Lists;
use super::reference::{CURVE_WORDS, Reference};
use super::{Loader, Text};
use crate::discount::{CachedCurve, Curve, CurveInterpolation, Discount, Extrapolation, Quotes};
use crate::problem::{Outcome, Problem};
use crate::tables::{self, CurvePoints};
use crate::words::{flat_rate, name_among};
use crate::{Name, Rate, Word};

#[derive(Clone)]
pub enum Interest {
    Flat(Rate),
    Curve(Arc<CachedCurve<Vec<f64>, Lists>>),
}

impl Interest {
    pub(super) fn discount(&self) -> &dyn Discount {
        match self {
            Self::Flat(rate) => rate,
            Self::Curve(curve) => &**curve,
        }
    }

    pub(crate) fn flat(&self) -> Option<Rate> {
        match self {
            Self::Flat(rate) => Some(*rate),
            Self::Curve(_) => None,
        }
    }

    /// With this added to the rate, or to each spot rate.
    pub(super) fn shifted(&self, shift: f64, loader: &Loader) -> Outcome<Self> {
        Ok(match self {
            Self::Flat(rate) => Self::Flat(Rate::effective(rate.yearly() + shift)?),
            Self::Curve(base) => {
                // The base is kept too, so that no other curve can have its address.
                let pair = loader.keep(format!("{:p} {shift}", Arc::as_ptr(base)), || {
                    let curve =
                        CachedCurve::new(base.curve.clone().shifted(shift)?, loader.lists());
                    Ok([Arc::clone(base), Arc::new(curve)])
                })?;
                Self::Curve(Arc::clone(&pair[1]))
            }
        })
    }
}

impl Loader {
    pub(super) fn interest(&self, reference: Reference) -> Outcome<Interest> {
        let target = &reference.target;
        if let Some(rate) = flat_rate(&target.text, target.notation) {
            return reference.refuse_words(&[]).and(rate).map(Interest::Flat);
        }
        let is_file = self.supplied.contains_key(&target.text) || target.path().exists();
        if !target.text.contains(['.', '/', '\\']) && !is_file {
            return Err(Problem::new(format!(
                "interest: {:?} is no rate like 3%, and no curve or file",
                target.text
            )));
        }
        self.has_curves.store(true, Ordering::Relaxed);
        let identity = reference.identity();
        let load = || Ok(CachedCurve::new(self.curve(reference)?, self.lists()));
        self.keep(identity, load).map(Interest::Curve)
    }

    fn curve(&self, mut reference: Reference) -> Outcome<Curve<Vec<f64>>> {
        let mut code = |word, names: &[Name]| {
            let read = |text: Text| {
                text.read(|text| name_among(names, text).map_err(|problem| problem.about(word)))
            };
            reference.take(word).map(read).transpose().map(|code| code.unwrap_or(0.0) as u32)
        };
        let interpolation =
            CurveInterpolation::from_code(code("interpolation", CurveInterpolation::NAMES)?)
                .unwrap_or_default();
        let extrapolation = Extrapolation::from_code(code("extrapolation", Extrapolation::NAMES)?)
            .unwrap_or_default();
        let others: Vec<_> = CURVE_WORDS.iter().map(|&(name, _)| name).collect();
        let points =
            self.read(&reference, &others, |path, choice| tables::CURVE.read(path, choice))?.data;
        let curve = from_points(points)
            .map_err(|problem| problem.in_file(reference.target.path().display()))?;
        Ok(curve.with_interpolation(interpolation).with_extrapolation(extrapolation))
    }

    /// A list of rates by policy year, or a file of them.
    pub(super) fn lapses(&self, text: &Text) -> Outcome<Arc<Vec<f64>>> {
        let is_list = !text.text.contains(|letter: char| letter.is_alphabetic() && letter != 'e');
        if is_list {
            let rates = text.notation.list(Word::Lapses, &text.text, false)?;
            return match rates.iter().find(|rate| !(0.0..=1.0).contains(*rate)) {
                Some(rate) => Err(Problem::new(format!(
                    "lapses: a rate must lie from 0 to 1, not {rate}; write 5% or 0.05"
                ))),
                None => Ok(Arc::new(rates)),
            };
        }
        let reference = Reference::new(text);
        self.keep(reference.identity(), || {
            Ok(self
                .read(&reference, &[], |path, choice| tables::BY_DURATION.read(path, choice))?
                .data)
        })
    }
}

fn from_points(
    CurvePoints { kind: quotes, mut maturities, mut values }: CurvePoints,
) -> Outcome<Curve<Vec<f64>>> {
    if maturities.first() == Some(&0.0) {
        // A factor of 1 or a spot rate for no time says nothing. A forward rate there would mean
        // that each rate is for the period that starts, and not the one that ends.
        let (_, first) = (maturities.remove(0), values.remove(0));
        if quotes == Quotes::Forward || (quotes == Quotes::Discount && first != 1.0) {
            return Err(Problem::new(format!("the curve has {first} at maturity 0")).with_help(
                "a factor there is 1, and a forward rate stands at the end of its period",
            ));
        }
    }
    Ok(Curve::new(maturities, values, quotes)?)
}
