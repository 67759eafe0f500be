//! Elementary functions. All come from libm, so that every target computes the same bits.

pub(crate) use libm::{ceil, exp, expm1 as exp_m1, floor, log as ln, log1p as ln_1p, pow, sqrt};

/// φ(z, n) = (e^(zn) − 1)/z, the integral of e^(zt) from 0 to n. It is n at z = 0.
pub(crate) fn exp_integral(z: f64, n: f64) -> f64 {
    if (z * n).abs() < f64::EPSILON { n } else { exp_m1(z * n) / z }
}

/// The whole number nearest to `x`; a half goes up.
pub(crate) fn nearest(x: f64) -> f64 {
    floor(x + 0.5)
}
