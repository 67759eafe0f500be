//! The fund of a group, step by step.

use core::ffi::c_void;
use core::ptr::{null, null_mut};

use viager_core::fund::{Earnings, Fund};
use viager_core::{Rate, Word};

use crate::caller::{Caller, SizedStruct};
use crate::fault::{
    Refusal, Result, UNSET, decode, ensure, ensure_fraction, ensure_unused, given, switch,
};
use crate::{VIAGER_ERROR_MISSING, viager_code, viager_error, viager_function};

/// A fund's steps are the times of single deaths, in order, each paid at once.
pub const VIAGER_FUND_DEATH_TIMES: u32 = 1;
/// A fund's steps are each year's number of deaths, paid at its end.
pub const VIAGER_FUND_OBSERVED_DEATHS: u32 = 2;
/// A fund's steps are each year's death rate, with the expected deaths paid at its end.
pub const VIAGER_FUND_DEATH_RATES: u32 = 3;

/// The single premiums of a group, which earn interest and pay its claims. What it earns is one of
/// `interest`, `earned` and `integrated_force`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_fund {
    /// Set by viager_fund_init.
    pub size: u32,
    /// A VIAGER_FUND_: what the steps are.
    pub kind: u32,
    /// The lives at the start. It must be given.
    pub count: f64,
    /// What each pays at the start. It must be given.
    pub premium: f64,
    /// One effective yearly rate throughout.
    pub interest: f64,
    /// The steps.
    pub steps: *const f64,
    /// How many steps there are.
    pub step_count: usize,
    /// The death benefit of each step, or one for them all.
    pub benefits: *const f64,
    /// How many benefits there are.
    pub benefit_count: usize,
    /// With VIAGER_FUND_DEATH_TIMES: the years to expiry.
    pub term: f64,
    /// Paid to each life that reaches expiry. Default 0.
    pub survival_benefit: f64,
    /// An effective rate for each year.
    pub earned: *const f64,
    /// How many such rates there are.
    pub earned_count: usize,
    /// The integral of the force of interest from the start to a time.
    pub integrated_force: viager_function,
    /// Handed to that function.
    pub context: *mut c_void,
    /// 1 to take a rate of 1 or more as it is. Otherwise 3 is refused, as it may be meant for 3%.
    pub large_rates: u32,
    /// Zero.
    pub reserved: u32,
}

impl SizedStruct for viager_fund {
    const NAME: &str = "fund";
    const DEFAULT: Self = Self {
        size: 0,
        kind: 0,
        count: UNSET,
        premium: UNSET,
        interest: UNSET,
        steps: null(),
        step_count: 0,
        benefits: null(),
        benefit_count: 0,
        term: UNSET,
        survival_benefit: 0.0,
        earned: null(),
        earned_count: 0,
        integrated_force: None,
        context: null_mut(),
        large_rates: 0,
        reserved: 0,
    };
}

impl viager_fund {
    fn read<'a>(&self, caller: Caller, force: &'a dyn Fn(f64) -> f64) -> Result<Fund<'a>> {
        let earned = caller.array("earned", self.earned, self.earned_count)?;
        ensure_unused(self.reserved)?;
        let allows_large_rates = switch("large_rates", self.large_rates)?;
        let largest = earned.iter().fold(self.interest, |largest, &rate| largest.max(rate));
        ensure_fraction(Word::Interest, largest, allows_large_rates)?;
        let earnings = match (given(self.interest), earned, self.integrated_force) {
            (Some(rate), [], None) => Earnings::Constant(Rate::effective(rate)?),
            (None, [_, ..], None) => Earnings::Yearly(earned),
            (None, [], Some(_)) => Earnings::IntegratedForce(force),
            _ => {
                let rule = "needs exactly one of `interest`, `earned` and `integrated_force`";
                return Err(Refusal::meaningless("fund", rule).into());
            }
        };
        let has_term = given(self.term).is_some() == (self.kind == VIAGER_FUND_DEATH_TIMES);
        ensure(
            has_term,
            Refusal::meaningless("term", "is given exactly with VIAGER_FUND_DEATH_TIMES"),
        )?;
        let needed = |name, number| {
            given(number).ok_or(Refusal::new(VIAGER_ERROR_MISSING, name, "is needed"))
        };
        let fund =
            Fund::new(needed("count", self.count)?, needed("premium", self.premium)?, earnings)?;
        Ok(fund.with_survival_benefit(self.survival_benefit)?)
    }
}

/// Fills a viager_fund with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_fund_init(fund: *mut viager_fund, size: usize) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(fund, size)
}

/// Follows a fund to expiry. `balances` gets the balance after each step, unless its `capacity` is
/// 0, and `left` what remains once the survivors too are paid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_fund_follow(
    fund: *const viager_fund,
    balances: *mut f64,
    capacity: usize,
    left: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (source, left) = (caller.sized(fund)?, caller.out("left", left)?);
        let force = caller.function(source.integrated_force, source.context);
        let steps = caller.array("steps", source.steps, source.step_count)?;
        let benefits = caller.array("benefits", source.benefits, source.benefit_count)?;
        let balances =
            caller.room("balances", balances, capacity)?.apart_from(steps)?.apart_from(benefits)?;
        balances.ensure_holds(if balances.is_empty() { 0 } else { steps.len() })?;
        let kinds = VIAGER_FUND_DEATH_TIMES..=VIAGER_FUND_DEATH_RATES;
        let kind = decode("kind", source.kind, |kind| kinds.contains(&kind).then_some(kind))?;
        let fund = source.read(caller, &force)?;
        let follow = |balances: &mut [f64]| match kind {
            VIAGER_FUND_DEATH_TIMES => fund.death_by_death(source.term, steps, benefits, balances),
            VIAGER_FUND_OBSERVED_DEATHS => fund.observed_by_year(steps, benefits, balances),
            _ => fund.expected_by_year(steps, benefits, balances),
        };
        // A dry run comes first, so that a failure leaves the caller's array alone.
        follow(&mut [])?;
        left.put(follow(balances.into_slice())?)
    })
}
