//! The shortest path: a level product on one life, in whole years, from prepared columns.

use core::num::NonZeroU16;

use viager_core::{Frequency, Plain, Product, Timing, Valuation};

use crate::caller::{Caller, SizedStruct};
use crate::fault::{Result, UNSET, decode, ensure_unused};
use crate::{VIAGER_OK, viager_code, viager_error, viager_prepared};

/// The term of a plain policy with no end.
pub const VIAGER_PLAIN_LIFE: u32 = 1_048_576;
/// The premium term of a plain policy by default: to the end of cover; for an annuity its deferral.
pub const VIAGER_PLAIN_USUAL: u32 = 0xffff_ffff;
/// The frequency of continuous payments, in a plain policy or a scope.
pub const VIAGER_PLAIN_CONTINUOUS: u32 = 0xffff_fffe;

const _: () = assert!(VIAGER_PLAIN_LIFE == Plain::LIFE && VIAGER_PLAIN_USUAL == Plain::USUAL);

/// A level product on one standard life, in whole years.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_plain {
    /// Set by viager_plain_init.
    pub size: u32,
    /// A VIAGER_PRODUCT_. It must be given.
    pub product: u32,
    /// The age at issue. It must be given.
    pub age: u32,
    /// Years of cover. Default: VIAGER_PLAIN_LIFE.
    pub term: u32,
    /// The sum assured, or an annuity's yearly amount. Default 1.
    pub amount: f64,
    /// Years since issue. Default 0.
    pub duration: u32,
    /// Years of premiums, or 0 for a single premium. Default: VIAGER_PLAIN_USUAL.
    pub premium_term: u32,
    /// Years before cover starts. Default 0.
    pub deferral: u32,
    /// A VIAGER_TIMING_. Default: advance.
    pub timing: u32,
    /// The benefits' periods a year, which the scope must hold. Default 1.
    pub frequency: u32,
    /// Premiums a year, which the scope must hold. Default 1.
    pub premium_frequency: u32,
    /// Picks the cohort of a generational mortality. Default 0, for none.
    pub birth_year: i32,
    /// Zero.
    pub reserved: u32,
}

impl SizedStruct for viager_plain {
    const NAME: &str = "policy";
    const DEFAULT: Self = Self {
        size: 0,
        product: 0,
        age: u32::MAX,
        term: VIAGER_PLAIN_LIFE,
        amount: 1.0,
        duration: 0,
        premium_term: VIAGER_PLAIN_USUAL,
        deferral: 0,
        timing: Timing::Advance as u32,
        frequency: 1,
        premium_frequency: 1,
        birth_year: 0,
        reserved: 0,
    };
}

impl viager_plain {
    #[inline(always)]
    fn read(&self) -> Result<Plain> {
        ensure_unused(self.reserved)?;
        let product = decode("product", self.product, Product::from_code)?;
        let mut plain = Plain::new(product, self.age, self.term, self.amount);
        (plain.deferral, plain.duration) = (self.deferral, self.duration);
        plain.premium_term = self.premium_term;
        plain.timing = decode("timing", self.timing, Timing::from_code)?;
        plain.frequency = whole_frequency("frequency", self.frequency)?;
        plain.premium_frequency = whole_frequency("premium_frequency", self.premium_frequency)?;
        plain.birth_year = (self.birth_year != 0).then_some(self.birth_year);
        Ok(plain)
    }
}

#[inline(always)]
pub(crate) fn whole_frequency(name: &'static str, code: u32) -> Result<Frequency> {
    decode(name, code, |code| match code {
        VIAGER_PLAIN_CONTINUOUS => Some(Frequency::Continuous),
        _ => NonZeroU16::new(code.try_into().ok()?).map(Frequency::PerYear),
    })
}

/// A policy's premium and reserve.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct viager_valuation {
    /// The yearly total of the premium: the one charged, or else the net one by equivalence at
    /// issue. It is VIAGER_UNSET where none is left to pay and the basis does not reach back to issue.
    pub premium: f64,
    /// The value of the benefits to come, at the policy's duration.
    pub pv_benefits: f64,
    /// Those benefits, less the premiums to come.
    pub reserve: f64,
}

impl From<Valuation> for viager_valuation {
    #[inline(always)]
    fn from(Valuation { premium, pv_benefits, reserve, .. }: Valuation) -> Self {
        Self { premium: premium.unwrap_or(UNSET), pv_benefits, reserve }
    }
}

/// Fills a viager_plain with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_plain_init(policy: *mut viager_plain, size: usize) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(policy, size)
}

/// Values a plain policy from the columns alone, in nanoseconds, to the bits of viager_value. A
/// program that values in no other way does not link the general engine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_quote(
    prepared: *const viager_prepared,
    policy: *const viager_plain,
    valuation: *mut viager_valuation,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    let caller = unsafe { Caller::trusted() };
    // Firmware would rather not have a second copy of the formulas.
    if cfg!(not(target_os = "none")) && quote_quickly(caller, prepared, policy, valuation).is_some()
    {
        return VIAGER_OK;
    }
    quote_any(caller, prepared, policy, valuation, error)
}

/// The commonest cases. It leaves all else, and every fault, to the other.
#[inline(always)]
fn quote_quickly(
    caller: Caller,
    prepared: *const viager_prepared,
    policy: *const viager_plain,
    valuation: *mut viager_valuation,
) -> Option<()> {
    let (prepared, policy) = (caller.object("", prepared).ok()?, caller.current(policy)?);
    let usual = (Timing::Advance as u32, 1, 1);
    if (policy.timing, policy.frequency, policy.premium_frequency) != usual {
        return None;
    }
    let figures = prepared.quick_quote(&policy.read().ok()?)?;
    caller.out("", valuation).ok()?.put(figures.into()).ok()
}

#[inline(never)]
fn quote_any(
    caller: Caller,
    prepared: *const viager_prepared,
    policy: *const viager_plain,
    valuation: *mut viager_valuation,
    error: *mut viager_error,
) -> viager_code {
    caller.answer(error, |caller| {
        let prepared = caller.object("prepared", prepared)?;
        let valuation = caller.out("valuation", valuation)?;
        valuation.put(prepared.quote(&caller.sized(policy)?.read()?)?.into())
    })
}
