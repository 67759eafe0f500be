//! Interest that is more than an effective yearly rate.

use core::ffi::c_void;

use viager_core::discount::{
    Curve, CurveInterpolation, Discount, DiscountFunction, Extrapolation, Quotes,
};
use viager_core::{AsAt, Rate};

use crate::caller::{Caller, Object};
use crate::fault::{Refusal, choose, decode, ensure};
use crate::request::frequency_of;
use crate::{viager_code, viager_error, viager_function};

/// A nominal rate of interest.
pub const VIAGER_RATE_INTEREST: u32 = 1;
/// A nominal rate of discount.
pub const VIAGER_RATE_DISCOUNT: u32 = 2;

/// An object: what 1 at a later time is worth. One of the viager_discount_ calls makes it.
#[repr(C)]
pub struct viager_discount {
    opaque: [u64; 24],
}

impl Object for viager_discount {
    /// The discount, and the largest rate that it was given as.
    type View = (&'static dyn Discount, f64);
    const MARK: usize = 0x5647_4431;
}

/// A flat rate, compounded `frequency` times a year. `kind` is a VIAGER_RATE_. With
/// VIAGER_FREQUENCY_CONTINUOUS it is a force of interest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_discount_rate(
    kind: u32,
    rate: f64,
    frequency: f64,
    discount: *mut viager_discount,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let kinds = [
            (VIAGER_RATE_INTEREST, Rate::from_nominal as fn(_, _) -> _),
            (VIAGER_RATE_DISCOUNT, Rate::from_nominal_discount),
        ];
        let given = rate;
        let rate = choose("kind", kind, &kinds)?(rate, frequency_of(frequency)?)?;
        caller.make(discount, rate, |rate| (rate, given))
    })
}

/// A yield curve, which starts at the valuation date: a figure for each maturity, in rising order
/// of years. `quotes`, `interpolation` and `extrapolation` are a VIAGER_QUOTES_, a
/// VIAGER_INTERPOLATION_ and a VIAGER_EXTRAPOLATION_. `shift` is added to every spot rate. The
/// curve lives in `storage`, of at least twice `count` doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_discount_curve(
    maturities: *const f64,
    figures: *const f64,
    count: usize,
    quotes: u32,
    interpolation: u32,
    extrapolation: u32,
    shift: f64,
    storage: *mut f64,
    storage_count: usize,
    discount: *mut viager_discount,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let maturities = caller.array("maturities", maturities, count)?;
        let figures = caller.array("figures", figures, count)?;
        let storage = caller
            .room("storage", storage, storage_count)?
            .apart_from(maturities)?
            .apart_from(figures)?;
        storage.ensure_holds(count.saturating_mul(2))?;
        storage.put_all(maturities.iter().chain(figures).copied());
        let mut storage = storage.into_slice();
        let mut half = || storage.split_off_mut(..count).unwrap_or_default();
        let curve = Curve::new(half(), half(), decode("quotes", quotes, Quotes::from_code)?)?
            .with_interpolation(decode(
                "interpolation",
                interpolation,
                CurveInterpolation::from_code,
            )?)
            .with_extrapolation(decode("extrapolation", extrapolation, Extrapolation::from_code)?);
        let curve = if shift == 0.0 { curve } else { curve.shifted(shift)? };
        let rates = figures.iter().filter(|_| quotes != Quotes::Discount as u32);
        let largest = rates.fold(shift, |largest, &rate| largest.max(rate));
        caller.make(discount, curve, |curve| (curve, largest))
    })
}

/// The caller's own discount factor, as a function of the years since `origin`, a VIAGER_ORIGIN_.
/// It is 1 at 0, which this call checks. It is smooth except at whole years and at the times in
/// `breaks`, which the discount borrows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_discount_function(
    origin: u32,
    function: viager_function,
    context: *mut c_void,
    breaks: *const f64,
    count: usize,
    discount: *mut viager_discount,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let function = caller.needed_function(function, context)?;
        let breaks = caller.finite("breaks", breaks, count)?;
        // Valuations take ratios of factors, in which a function of the rate would pass for 0%.
        let (first, rule) =
            (function(0.0), "must give a discount factor, which is 1 at 0, not {seen}");
        ensure((first - 1.0).abs() <= 1e-9, Refusal::out_of_range("function", first, rule))?;
        let from = match decode("origin", origin, AsAt::from_code)? {
            AsAt::Issue => DiscountFunction::from_issue,
            _ => DiscountFunction::from_valuation,
        };
        caller.make_around(
            discount,
            function,
            |factor| from(factor, breaks),
            |factors| (factors, 0.0),
        )
    })
}
