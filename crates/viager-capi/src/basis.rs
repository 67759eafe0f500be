//! The assumptions of a valuation.

use viager_core::discount::Discount;
use viager_core::mortality::Mortality;
use viager_core::{Basis, Conventions, Rate, Word};

use crate::caller::{Caller, Object, SizedStruct};
use crate::fault::{Refusal, Result, UNSET, ensure, ensure_fraction, ensure_unused, given, switch};
use crate::setting::{Met, Value, each_setting, misplaced};
use crate::source::Source;
use crate::{
    viager_code, viager_discount, viager_error, viager_mortality, viager_prepared, viager_printed,
    viager_setting, viager_states,
};

/// An object: mortality, interest, lapses and conventions. It is all that a valuation needs.
#[repr(C)]
pub struct viager_basis {
    opaque: [u64; 96],
}

#[cfg(feature = "std")]
impl viager_basis {
    /// cbindgen:ignore
    pub(crate) const BLANK: Self = Self { opaque: [0; _] };
}

impl Object for viager_basis {
    type View = Source;
    const MARK: usize = 0x5647_4231;
}

/// The parts of a basis. A basis borrows the objects and the lapses. Any part may be left out.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_basis_parts {
    /// Set by viager_basis_parts_init.
    pub size: u32,
    /// Zero.
    pub reserved: u32,
    /// The effective yearly rate: 0.03 is 3%.
    pub interest: f64,
    /// In place of `interest`: another sort of rate, a curve or a function.
    pub discount: *const viager_discount,
    /// The mortality.
    pub mortality: *const viager_mortality,
    /// In place of the mortality and the interest: both, with columns that make them fast.
    pub prepared: *const viager_prepared,
    /// In place of the mortality and the interest: printed commutation columns.
    pub printed: *const viager_printed,
    /// The words of the expenses and the conventions, roundings among them.
    pub settings: *const viager_setting,
    /// How many settings there are.
    pub setting_count: usize,
    /// A lapse rate for each policy year. The last goes on.
    pub lapses: *const f64,
    /// How many lapse rates there are.
    pub lapse_count: usize,
    /// The basis that premiums and surrender values were set on, if it is another. Its
    /// round_premium and surrender apply. Nothing else is inherited: give the expenses here too.
    pub pricing: *const viager_basis,
    /// The second life's mortality. Default: that of the first.
    pub mortality2: *const viager_mortality,
    /// The mortality for death benefits, where it differs.
    pub death_mortality: *const viager_mortality,
    /// The second life's mortality for death benefits.
    pub death_mortality2: *const viager_mortality,
    /// The mortality from the end of the deferral, where it differs.
    pub payout_mortality: *const viager_mortality,
    /// The second life's mortality from the end of the deferral.
    pub payout_mortality2: *const viager_mortality,
    /// 1 to take a rate of 1 or more as it is. Otherwise 3 is refused, as it may be meant for 3%.
    /// It holds for the discount, the settings and every request on this basis too.
    pub large_rates: u32,
    /// Zero.
    pub reserved2: u32,
    /// In place of the mortality: a model of states.
    pub model: *const viager_states,
    /// Zero.
    pub reserved3: usize,
}

impl SizedStruct for viager_basis_parts {
    const NAME: &str = "parts";
    const DEFAULT: Self = {
        use core::ptr::null;
        Self {
            size: 0,
            reserved: 0,
            interest: UNSET,
            discount: null(),
            mortality: null(),
            prepared: null(),
            printed: null(),
            settings: null(),
            setting_count: 0,
            lapses: null(),
            lapse_count: 0,
            pricing: null(),
            mortality2: null(),
            death_mortality: null(),
            death_mortality2: null(),
            payout_mortality: null(),
            payout_mortality2: null(),
            large_rates: 0,
            reserved2: 0,
            model: null(),
            reserved3: 0,
        }
    };
}

impl Caller {
    pub(crate) fn mortality(
        self,
        name: &'static str,
        place: *const viager_mortality,
    ) -> Result<Option<&'static dyn Mortality>> {
        Ok(self.optional(name, place)?.copied())
    }
}

impl viager_basis_parts {
    fn conventions(&self, caller: Caller) -> Result<Conventions> {
        let mut conventions = Conventions::EXACT;
        if let Some(prepared) = caller.optional("prepared", self.prepared)? {
            conventions.fractional = prepared.fractional();
        }
        let settings = (self.settings, self.setting_count);
        each_setting(caller, settings, &mut Met::default(), &mut |word, value| match value
            .checked(word, self.large_rates == 1)?
        {
            Value::Number(number) => Ok(conventions.set(word, number)?),
            Value::Rounding(rounding) => Ok(conventions.set_rounding(word, Some(rounding))?),
            Value::List(_) => Err(misplaced(word).into()),
        })?;
        Ok(conventions)
    }

    /// The basis that columns bring with them.
    fn of_columns(&self, caller: Caller) -> Result<Option<Basis<'static>>> {
        let prepared = caller.optional("prepared", self.prepared)?.map(|columns| columns.basis());
        let printed = caller.optional("printed", self.printed)?.map(|columns| columns.basis());
        let has_own =
            !self.mortality.is_null() || !self.discount.is_null() || given(self.interest).is_some();
        let sources =
            u8::from(has_own) + u8::from(prepared.is_some()) + u8::from(printed.is_some());
        let rule = "prepared or printed columns stand alone, with no other mortality or interest";
        ensure(sources <= 1, Refusal::meaningless("parts", rule))?;
        Ok(prepared.or(printed))
    }

    fn pricing(
        &self,
        caller: Caller,
        place: *const viager_basis,
    ) -> Result<&'static Basis<'static>> {
        let pricing = caller.base("pricing", self.pricing, place)?.built();
        Ok(pricing.ok_or(Refusal::meaningless("pricing", "must come from viager_basis_build"))?)
    }

    /// What adds the rarer parts to a basis, once they have all been checked.
    fn finish(
        &self,
        caller: Caller,
        place: *const viager_basis,
    ) -> Result<impl FnOnce(Basis<'static>) -> Basis<'static> + use<>> {
        let second = caller.mortality("mortality2", self.mortality2)?;
        let death = caller.mortality("death_mortality", self.death_mortality)?;
        let death2 = caller.mortality("death_mortality2", self.death_mortality2)?;
        let payout = caller.mortality("payout_mortality", self.payout_mortality)?;
        let payout2 = caller.mortality("payout_mortality2", self.payout_mortality2)?;
        let model = caller.optional("model", self.model)?;
        let is_alone =
            self.mortality.is_null() && self.prepared.is_null() && self.printed.is_null();
        let rule = "stands in place of the mortality, and cannot be given with it";
        ensure(model.is_none() || is_alone, Refusal::meaningless("model", rule))?;
        let lapses = caller.finite("lapses", self.lapses, self.lapse_count)?;
        let pricing = (!self.pricing.is_null()).then(|| self.pricing(caller, place)).transpose()?;
        Ok(move |basis: Basis<'static>| {
            let basis = second.map_or(basis, |second| basis.with_mortality2(second));
            let basis = model.map_or(basis, |model| basis.with_model(model));
            pricing
                .map_or(basis, |pricing| basis.priced_on(pricing))
                .with_death_mortality(death, death2)
                .with_payout_mortality(payout, payout2)
                .with_lapses(lapses)
        })
    }
}

/// Fills a viager_basis_parts with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_parts_init(
    parts: *mut viager_basis_parts,
    size: usize,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(parts, size)
}

/// Makes a basis from its parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_basis_build(
    parts: *const viager_basis_parts,
    basis: *mut viager_basis,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let parts = caller.sized(parts)?;
        ensure_unused(parts.reserved | parts.reserved2 | u32::from(parts.reserved3 != 0))?;
        let allows_large_rates = switch("large_rates", parts.large_rates)?;
        let of_columns = parts.of_columns(caller)?;
        let mortality = caller.mortality("mortality", parts.mortality)?;
        let discount = caller.optional("discount", parts.discount)?;
        let largest = discount.map_or(parts.interest, |&(_, largest)| largest);
        ensure_fraction(Word::Interest, largest, allows_large_rates)?;
        let discount = discount.map(|&(discount, _)| discount);
        let rate = given(parts.interest).map(Rate::effective).transpose()?;
        let both = Refusal::meaningless("interest", "cannot be given with a discount");
        ensure(rate.is_none() || discount.is_none(), both)?;
        let finish = parts.finish(caller, basis)?;
        caller.make(basis, (rate, parts.conventions(caller)?), |(rate, conventions)| {
            let discount = discount.or(rate.as_ref().map(|rate| rate as &dyn Discount));
            let plain = match (mortality, discount) {
                (Some(mortality), Some(discount)) => Basis::new(mortality, discount),
                (Some(mortality), None) => Basis::of_mortality(mortality),
                (None, Some(discount)) => Basis::of_interest(discount),
                (None, None) => of_columns.unwrap_or_default(),
            };
            Source::Built { basis: finish(plain.with_conventions(conventions)), allows_large_rates }
        })
    })
}
