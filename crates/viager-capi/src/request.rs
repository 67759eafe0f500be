//! A policy, and a question about it.

use core::ptr::null;

use viager_core::{Frequency, Product, Request, Topic, Word};

use crate::caller::{Caller, SizedStruct};
use crate::fault::{Refusal, Result, UNSET, ensure, given};
use crate::leg::with_legs;
use crate::setting::{Met, Value, each_setting, misplaced};
use crate::source::{Group, Source};
use crate::{
    VIAGER_ERROR_MEANINGLESS, VIAGER_ERROR_OUT_OF_RANGE, viager_code, viager_leg, viager_setting,
};

/// A policy, and for viager_calc a question about it. Each field is the VIAGER_WORD_ of its name.
/// It starts as not given, which is 0 for a code and VIAGER_UNSET for a number.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_request {
    /// Set by viager_request_init.
    pub size: u32,
    /// A VIAGER_QUANTITY_: what viager_calc is to calculate.
    pub quantity: u32,
    /// A VIAGER_PRODUCT_.
    pub product: u32,
    /// A VIAGER_TIMING_. Default: advance.
    pub timing: u32,
    /// The age at issue, in years.
    pub age: f64,
    /// Years of cover or payment, from the end of the deferral. Default: for life.
    pub term: f64,
    /// The sum assured, or an annuity's yearly amount. Default 1, except beside a charged premium.
    pub amount: f64,
    /// Years since issue. Default 0.
    pub duration: f64,
    /// Years before cover or payment starts. Default 0.
    pub deferral: f64,
    /// Instalments a year; a death benefit is paid at the end of such a period. Default 1.
    pub frequency: f64,
    /// Years of premiums. Default: to the end of cover; for an annuity its deferral, or single.
    pub premium_term: f64,
    /// Premiums a year. Default 1.
    pub premium_frequency: f64,
    /// An annuity's first years, paid regardless.
    pub guarantee: f64,
    /// Yearly compound growth of the amount.
    pub growth: f64,
    /// Picks the cohort of a generational mortality.
    pub birth_year: f64,
    /// The second life's age at issue.
    pub age2: f64,
    /// In place of a status: the share of the first life's annuity that goes on to the second.
    pub reversion: f64,
    /// The level of a quantile, or the probability of solvency.
    pub probability: f64,
    /// A VIAGER_STATUS_: which of two lives the policy depends on.
    pub status: u32,
    /// A VIAGER_ALIVE_: who is alive at the duration. Default: every life.
    pub alive: u32,
    /// A VIAGER_PATTERN_. Default: level.
    pub pattern: u32,
    /// A VIAGER_STATISTIC_. Default: the mean.
    pub statistic: u32,
    /// Every other word of the lives, the benefits, the premiums, the dates and the question.
    pub settings: *const viager_setting,
    /// How many settings there are.
    pub setting_count: usize,
    /// In place of a product: an array of its payments.
    pub legs: *const viager_leg,
    /// How many legs there are, up to VIAGER_MOST_LEGS.
    pub leg_count: usize,
}

impl SizedStruct for viager_request {
    const NAME: &str = "request";
    const DEFAULT: Self = Self {
        size: 0,
        quantity: 0,
        product: 0,
        timing: 0,
        age: UNSET,
        term: UNSET,
        amount: UNSET,
        duration: UNSET,
        deferral: UNSET,
        frequency: UNSET,
        premium_term: UNSET,
        premium_frequency: UNSET,
        guarantee: UNSET,
        growth: UNSET,
        birth_year: UNSET,
        age2: UNSET,
        reversion: UNSET,
        probability: UNSET,
        status: 0,
        alive: 0,
        pattern: 0,
        statistic: 0,
        settings: null(),
        setting_count: 0,
        legs: null(),
        leg_count: 0,
    };
}

/// Fills a viager_request with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_request_init(
    request: *mut viager_request,
    size: usize,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(request, size)
}

/// Which words a call has a use for. It refuses the others, and never passes one over.
pub(crate) type Takes = fn(Word) -> bool;

pub(crate) fn of_policy(word: Word) -> bool {
    matches!(
        word.topic(),
        Topic::Lives | Topic::Benefits | Topic::Premiums | Topic::Alterations | Topic::Dates
    )
}

impl viager_request {
    fn fields(&self) -> [(Word, f64); 21] {
        let code = |code: u32| if code == 0 { UNSET } else { code.into() };
        [
            (Word::Quantity, code(self.quantity)),
            (Word::Product, code(self.product)),
            (Word::Timing, code(self.timing)),
            (Word::Age, self.age),
            (Word::Term, self.term),
            (Word::Amount, self.amount),
            (Word::Duration, self.duration),
            (Word::Deferral, self.deferral),
            (Word::Frequency, self.frequency),
            (Word::PremiumTerm, self.premium_term),
            (Word::PremiumFrequency, self.premium_frequency),
            (Word::Guarantee, self.guarantee),
            (Word::Growth, self.growth),
            (Word::BirthYear, self.birth_year),
            (Word::Age2, self.age2),
            (Word::Reversion, self.reversion),
            (Word::Probability, self.probability),
            (Word::Status, code(self.status)),
            (Word::Alive, code(self.alive)),
            (Word::Pattern, code(self.pattern)),
            (Word::Statistic, code(self.statistic)),
        ]
    }

    /// Hands over each word that is given, in a field or in a setting.
    pub(crate) fn each_word(
        &self,
        caller: Caller,
        each: &mut dyn FnMut(Word, Value) -> Result<()>,
    ) -> Result<()> {
        let mut met = Met::default();
        for (word, number) in self.fields() {
            if let Some(number) = given(number) {
                met.once(word)?;
                each(word, Value::Number(number))?;
            }
        }
        each_setting(caller, (self.settings, self.setting_count), &mut met, each)
    }
}

/// Calls `then` with the core's form of the caller's request, on top of what the basis says of such
/// policies. A row's `product` replaces the request's own, where the basis goes by product.
pub(crate) fn with_request(
    caller: Caller,
    (source, given): (&Source, *const viager_request),
    takes: Takes,
    mut product: Option<Product>,
    body: &mut dyn FnMut(Group, &mut Request) -> Result<()>,
) -> Result<()> {
    let (given, is_looked_up) = (caller.sized(given)?, source.goes_by_product());
    if is_looked_up && product.is_none() {
        given.each_word(caller, &mut |word, value| match (word, value) {
            (Word::Product, Value::Number(code)) => product_of(code).map(|own| product = Some(own)),
            _ => Ok(()),
        })?;
    }
    let group = source.group(product, given.leg_count > 0)?;
    let allows_large_rates = source.allows_large_rates();
    group.with_request(&mut |request| {
        given.each_word(caller, &mut |word, value| {
            ensure(takes(word), misplaced(word))?;
            if source.converted(word, 1.0).is_some() {
                let rule = "the basis file reads a column of this name in another unit: give it in \
                    a column or by name, or open the basis with map=\"WORD=WORD\" to drop the unit";
                return Err(Refusal::of_word(VIAGER_ERROR_MEANINGLESS, word, rule).into());
            }
            match word {
                Word::Product if is_looked_up => Ok(()),
                _ => value.checked(word, allows_large_rates)?.set(request, word),
            }
        })?;
        if given.leg_count == 0 {
            return body(group, request);
        }
        let rule = "cannot be given with legs";
        let both = Refusal::of_word(VIAGER_ERROR_MEANINGLESS, Word::Product, rule);
        ensure(product.or(request.policy.product).is_none(), both)?;
        with_legs(caller, (given.legs, given.leg_count), allows_large_rates, &mut |legs| {
            let mut request = *request;
            request.policy.legs = legs;
            body(group, &mut request)
        })
    })
}

/// A product's code, read as the word is.
pub(crate) fn product_of(code: f64) -> Result<Product> {
    let product =
        Product::from_code(code as u32).filter(|&product| f64::from(product as u8) == code);
    let rule = "{seen} is not the code of any of its values";
    Ok(product.ok_or(
        Refusal::of_word(VIAGER_ERROR_OUT_OF_RANGE, Word::Product, rule).having_seen(code),
    )?)
}

/// A frequency that is an argument, read as the word is.
pub(crate) fn frequency_of(number: f64) -> Result<Frequency> {
    let mut request = Request::default();
    request.set(Word::Frequency, number)?;
    Ok(request.policy.frequency)
}
