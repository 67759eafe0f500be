//! Discount: what 1 at a later time is worth.

mod cached;
mod curve;
mod function;
mod rolled;
pub(crate) mod sealed;

#[doc(hidden)]
pub use cached::CachedCurve;
pub use curve::{Curve, CurveInterpolation, Extrapolation, Quotes};
pub use function::DiscountFunction;
pub(crate) use rolled::Rolled;

/// A flat [`Rate`](crate::Rate), a [`Curve`] or a [`DiscountFunction`], or a pointer to one.
pub trait Discount: sealed::Factors + Send + Sync {}

impl<D: sealed::Factors + Send + Sync + ?Sized> Discount for D {}
