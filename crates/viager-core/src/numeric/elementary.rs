//! Elementary functions. All come from libm, so that every target computes the same bits.

pub(crate) use libm::{ceil, exp, expm1 as exp_m1, log as ln, log1p as ln_1p, pow, sqrt};

/// φ(z, n) = (e^(zn) − 1)/z, the integral of e^(zt) from 0 to n. It is n at z = 0.
pub(crate) fn exp_integral(z: f64, n: f64) -> f64 {
    if (z * n).abs() < f64::EPSILON { n } else { exp_m1(z * n) / z }
}

/// A whole power, by repeated squaring.
#[inline]
pub(crate) fn power(mut base: f64, mut exponent: u32) -> f64 {
    let mut product = 1.0;
    while exponent > 0 {
        product *= if exponent % 2 == 1 { base } else { 1.0 };
        (base, exponent) = (base * base, exponent / 2);
    }
    product
}

/// What a rate makes of 1 in a whole number of years.
#[inline]
pub(crate) fn compounded(rate: f64, years: f64) -> f64 {
    // A power is quicker, but it multiplies the rounding of 1 + rate by the years.
    match (0.0..64.0).contains(&years) {
        true => power(1.0 + rate, years as u32),
        false => exp(ln_1p(rate) * years),
    }
}

/// A sum with this has no room for a fraction.
const SHIFT: f64 = (3_u64 << 51) as f64;

/// A whole number nearest to `x`, which is infinite or less than 2⁵¹ in size. It takes no branch.
#[inline(always)]
pub(crate) fn whole_near(x: f64) -> f64 {
    (x + SHIFT) - SHIFT
}

/// The greatest whole number that is not above `x`. A zero has no sign.
///
/// Baseline x86-64 has no instruction for it, and libm's takes several branches.
#[inline]
pub(crate) fn floor(x: f64) -> f64 {
    if x.abs() < SHIFT / 4.0 {
        let nearest = whole_near(x);
        nearest - if nearest > x { 1.0 } else { 0.0 }
    } else {
        floor_of_large(x)
    }
}

#[cold]
#[inline(never)]
fn floor_of_large(x: f64) -> f64 {
    libm::floor(x)
}

/// The whole number nearest to `x`; a half goes up.
#[inline]
pub(crate) fn nearest(x: f64) -> f64 {
    floor(x + 0.5)
}

#[cfg(test)]
mod tests {
    #[test]
    fn floor_is_that_of_the_standard_library() {
        let sizes = (-60..70).flat_map(|power| [1.0, 1.25, 1.5].map(|x| x * 2_f64.powi(power)));
        let sizes = sizes.chain([0.0, 2.5, 3.0, f64::MAX, f64::INFINITY]);
        for x in sizes.flat_map(|x| [x.next_down(), x, x.next_up()]).flat_map(|x| [x, -x]) {
            assert_eq!(super::floor(x), x.floor(), "for {x}");
        }
        assert!(super::floor(f64::NAN).is_nan());
    }
}
