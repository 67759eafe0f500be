//! Elementary functions. All come from libm, so that every target computes the same bits.

pub(crate) use libm::{ceil, exp, expm1 as exp_m1, log as ln, log1p as ln_1p, pow, sqrt};

/// φ(z, n) = (e^(zn) − 1)/z, the integral of e^(zt) from 0 to n. It is n at z = 0.
pub(crate) fn exp_integral(z: f64, n: f64) -> f64 {
    if (z * n).abs() < f64::EPSILON { n } else { exp_m1(z * n) / z }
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
        libm::floor(x)
    }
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
