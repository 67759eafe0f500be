//! Power series in s, which runs from 0 to 1 over a piece of time.

use crate::Result;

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

    pub(super) fn of(terms: &[f64]) -> Self {
        let mut polynomial = Self::ZERO;
        terms.iter().for_each(|&term| polynomial.push(term));
        polynomial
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

    #[inline]
    pub(super) fn at(&self, s: f64) -> f64 {
        self.terms().iter().rev().fold(0.0, |sum, term| sum * s + term)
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

    /// The polynomial whose value at s is the mean of this one from 0 to s.
    #[inline]
    pub(super) fn running_mean(mut self) -> Self {
        self.terms.iter_mut().zip(RECIPROCALS).for_each(|(term, part)| *term *= part);
        self
    }

    /// The integral from 0 to 1.
    pub(super) fn integral(&self) -> f64 {
        self.running_mean().at_end()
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
