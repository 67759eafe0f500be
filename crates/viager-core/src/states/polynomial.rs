//! Power series in s, which runs over a piece of time: from 0 to 1, or else from −1 to 1.

use crate::Result;
use crate::numeric::{Lanes, power};

/// The most terms of a series.
pub(super) const TERMS: usize = 32;

/// Chebyshev's nodes on 0 to 1.
const NODES: [f64; 10] = [
    0.006156, 0.054497, 0.146447, 0.273005, 0.421783, 0.578217, 0.726995, 0.853553, 0.945503,
    0.993844,
];

/// 1/(n + 1) for each power n, as a product is much cheaper than a quotient.
pub(super) const RECIPROCALS: [f64; TERMS] = {
    let mut all = [0.0; TERMS];
    let (mut rest, mut count) = (all.as_mut_slice(), 1.0);
    while let [next, later @ ..] = rest {
        (*next, rest, count) = (1.0 / count, later, count + 1.0);
    }
    all
};

#[derive(Clone, Copy)]
pub(super) struct Polynomial {
    terms: [f64; TERMS],
    length: usize,
}

impl Polynomial {
    pub(super) const ZERO: Self = Self { terms: [0.0; TERMS], length: 0 };

    #[inline(always)]
    pub(super) fn of(terms: &[f64]) -> Self {
        let mut polynomial = Self::ZERO;
        polynomial.set(terms);
        polynomial
    }

    #[inline(always)]
    pub(super) fn set(&mut self, terms: &[f64]) {
        self.length = terms.len().min(TERMS);
        self.terms.iter_mut().zip(terms).for_each(|(own, term)| *own = *term);
    }

    /// How many terms it has, without a last one that is 0.
    #[inline(always)]
    pub(super) fn needed_terms(&self) -> usize {
        self.length - usize::from(self.terms().last() == Some(&0.0))
    }

    /// The polynomial that agrees with a function at the nodes, and about how far it may be off
    /// between them.
    pub(super) fn through(function: &dyn Fn(f64) -> Result<f64>) -> Result<(Self, f64)> {
        // Newton's divided differences, multiplied out from the highest.
        let mut differences = NODES;
        for value in &mut differences {
            *value = function(*value)?;
        }
        let mut rest = (differences.as_mut_slice(), NODES.as_slice());
        while let ([first, values @ ..], [node, nodes @ ..]) = rest {
            for (value, other) in values.iter_mut().zip(nodes) {
                *value = (*value - *first) / (other - node);
            }
            rest = (values, nodes);
        }
        let mut terms = [0.0; NODES.len()];
        for (difference, node) in differences.iter().rev().zip(NODES.iter().rev()) {
            let mut lower = *difference;
            for term in &mut terms {
                (*term, lower) = (lower - node * *term, *term);
            }
        }
        let [.., highest] = differences;
        Ok((Self::of(&terms), highest.abs() / f64::from(1 << 17)))
    }

    #[inline(always)]
    pub(super) fn terms(&self) -> &[f64] {
        self.terms.get(..self.length).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn term(&self, power: usize) -> f64 {
        self.terms().get(power).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.length = 0;
    }

    /// Adds the next power's term, if there is room.
    #[inline(always)]
    pub(super) fn push(&mut self, term: f64) {
        if let Some(place) = self.terms.get_mut(self.length) {
            (*place, self.length) = (term, self.length + 1);
        }
    }

    #[inline(always)]
    pub(super) fn add_to_last(&mut self, more: f64) {
        self.terms.get_mut(self.length.wrapping_sub(1)).into_iter().for_each(|term| *term += more);
    }

    #[inline]
    pub(super) fn add(&mut self, other: &Self) {
        let length = self.length.max(other.length);
        self.terms.iter_mut().take(length).skip(self.length).for_each(|term| *term = 0.0);
        self.terms.iter_mut().zip(other.terms()).for_each(|(term, more)| *term += more);
        self.length = length;
    }

    /// The even and the odd terms are added up side by side.
    #[inline]
    pub(super) fn at(&self, s: f64) -> f64 {
        let (pairs, last) = self.terms().as_chunks();
        let highest = Lanes([last.first().copied().unwrap_or(0.0), 0.0]);
        let Lanes([even, odd]) =
            pairs.iter().rfold(highest, |sum, &two| sum * (s * s) + Lanes(two));
        even + odd * s
    }

    /// The value at 1.
    #[inline]
    pub(super) fn at_end(&self) -> f64 {
        self.terms().iter().rev().sum()
    }

    #[inline(always)]
    pub(super) fn at_each<const N: usize>(&self, places: &[f64; N]) -> [f64; N] {
        let mut sums = [0.0; N];
        for term in self.terms().iter().rev() {
            sums.iter_mut().zip(places).for_each(|(sum, s)| *sum = *sum * s + term);
        }
        sums
    }

    /// Becomes the polynomial whose value at s is the mean of this one from 0 to s.
    #[inline(always)]
    pub(super) fn take_running_mean(&mut self) {
        let terms = self.terms.get_mut(..self.length).unwrap_or_default();
        for (term, part) in terms.iter_mut().zip(&RECIPROCALS) {
            *term *= part;
        }
    }

    /// The same values, for an s that runs from −1 to 1 where this one's runs from 0 to 1.
    pub(super) fn centred(mut self) -> Self {
        // The old s is (1 + s)/2. Ruffini's rule moves the origin.
        let mut terms = self.terms.get_mut(..self.length).unwrap_or_default();
        terms.iter_mut().fold(1.0, |part, term| {
            *term *= part;
            part / 2.0
        });
        while !terms.is_empty() {
            terms.iter_mut().rfold(0.0, |sum, term| {
                *term += sum;
                *term
            });
            terms = terms.get_mut(1..).unwrap_or_default();
        }
        self
    }

    /// Takes off multiples of Chebyshev's polynomials, until it has no more than so many terms. Gives
    /// the most that a value moves, for s from −1 to 1.
    pub(super) fn shorten_to(&mut self, terms: usize) -> f64 {
        let mut error = 0.0;
        while self.length > terms.max(1) {
            let (mut part, degree) = (self.term(self.length - 1), (self.length - 1) as u32);
            error += part.abs() * 2.0 * power(0.5, degree);
            let own = self.terms.get_mut(..self.length).unwrap_or_default();
            for (term, k) in own.iter_mut().rev().step_by(2).zip((0..=degree / 2).map(f64::from)) {
                let n = f64::from(degree);
                *term -= part;
                part *= -(n - 2.0 * k) * (n - 2.0 * k - 1.0) / (4.0 * (k + 1.0) * (n - k - 1.0));
            }
            self.length -= 1;
        }
        error
    }

    /// The integral from 0 to 1.
    pub(super) fn integral(mut self) -> f64 {
        self.take_running_mean();
        self.at_end()
    }

    /// The product, as far as there is room.
    pub(super) fn times(&self, other: &Self) -> Self {
        let length = (self.length + other.length).saturating_sub(1).min(TERMS);
        let mut product = Self { length, ..Self::ZERO };
        for (power, factor) in self.terms().iter().enumerate() {
            let places = product.terms.iter_mut().skip(power);
            places.zip(other.terms()).for_each(|(place, term)| *place += factor * term);
        }
        product
    }

    /// The term of its product with `other` that has the highest power of `other`.
    #[inline(always)]
    pub(super) fn latest_of_product(&self, other: &Self) -> f64 {
        let (own, other) = (self.terms(), other.terms());
        let count = own.len().min(other.len());
        let (own, other) =
            (own.get(..count).unwrap_or(&[]), other.get(other.len() - count..).unwrap_or(&[]));
        // The newest term comes last, so that the others need not wait for it.
        own.iter().rev().zip(other).fold(0.0, |sum, (a, b)| sum + a * b)
    }
}
