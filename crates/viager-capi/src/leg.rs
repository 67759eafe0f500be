//! The payments of a product of the caller's own design.

use core::ffi::c_void;
use core::ptr::{null, null_mut};

use viager_core::states::{Service, StateRule, StateSet};
use viager_core::{
    Amounts, Function, Leg, Per, Rate, Request, Role, Status, Trigger, Window, Word,
};

use crate::caller::{Caller, SizedStruct};
use crate::fault::{
    Refusal, Result, UNSET, choose, decode, ensure, ensure_at_most, ensure_fraction, ensure_unused,
    given, switch,
};
use crate::setting::{Met, each_setting, misplaced};
use crate::states::small;
use crate::{viager_code, viager_function, viager_mortality, viager_setting};

/// A leg runs in the policy's years of cover.
pub const VIAGER_WINDOW_COVER: u32 = 1;
/// A leg runs in the policy's deferral.
pub const VIAGER_WINDOW_DEFERRAL: u32 = 2;
/// A leg runs for its own `term`, from `from`.
pub const VIAGER_WINDOW_YEARS: u32 = 3;
/// The most legs that a request can have.
pub const VIAGER_MOST_LEGS: usize = 16;

/// One stream of payments. A policy of legs has the usual premiums, unless a leg is a premium.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_leg {
    /// Set by viager_leg_init.
    pub size: u32,
    /// A VIAGER_TRIGGER_: what makes it pay. It must be given.
    pub trigger: u32,
    /// A VIAGER_ROLE_. Default: benefit.
    pub role: u32,
    /// A VIAGER_PER_: what it pays a multiple of. Default: the policy's amount.
    pub per: u32,
    /// A VIAGER_WINDOW_. Default: the cover.
    pub window: u32,
    /// The VIAGER_STATUS_ that it depends on. Default 0: the policy's.
    pub status: u32,
    /// A VIAGER_STATUS_ that must hold when the window opens, or 0.
    pub provided: u32,
    /// Zero.
    pub reserved: u32,
    /// How much it pays: in a year, if it pays instalments. Default 1.
    pub multiple: f64,
    /// With VIAGER_WINDOW_YEARS: the years from issue to its start. Default 0.
    pub from: f64,
    /// With VIAGER_WINDOW_YEARS: its length. Default: to the end of the policy.
    pub term: f64,
    /// If given, it pays what is still owed of a level loan at this yearly rate.
    pub loan_interest: f64,
    /// The leg's own frequency, timing, cause, pattern, growth, steps, cap and amounts.
    pub settings: *const viager_setting,
    /// How many settings there are.
    pub setting_count: usize,
    /// If given, what it pays by the years since the window opened.
    pub function: viager_function,
    /// Handed to that function.
    pub context: *mut c_void,
    /// The first life's mortality for this leg, in place of the basis's.
    pub mortality: *const viager_mortality,
    /// The second life's.
    pub mortality2: *const viager_mortality,
    /// On a model: the states in which it pays or, with VIAGER_TRIGGER_DEATH, on entering which.
    /// State n is the bit `1 << n`. Default 0: as for a plain policy.
    pub states: u32,
    /// With VIAGER_TRIGGER_DEATH: the states that the transition must leave. Default 0: any.
    pub from_states: u32,
    /// 1 if it pays a multiple of the salary.
    pub salary: u32,
    /// The years over which that salary is averaged. Default 0: none.
    pub average: u32,
    /// 1 if it pays that for each year of service, or 2 for each up to the valuation date. Default 0.
    pub service: u32,
    /// Zero.
    pub reserved2: u32,
    /// The years of each stay in those states before an annuity starts. Default 0.
    pub waiting: f64,
    /// The age at which it stops. Default: none.
    pub end_age: f64,
    /// The yearly rise of an annuity from the day of entry. Default 0.
    pub increase: f64,
}

impl SizedStruct for viager_leg {
    const NAME: &str = "leg";
    const DEFAULT: Self = Self {
        size: 0,
        trigger: 0,
        role: Role::Benefit as u32,
        per: Per::Amount as u32,
        window: VIAGER_WINDOW_COVER,
        status: 0,
        provided: 0,
        reserved: 0,
        multiple: 1.0,
        from: UNSET,
        term: UNSET,
        loan_interest: UNSET,
        settings: null(),
        setting_count: 0,
        function: None,
        context: null_mut(),
        mortality: null(),
        mortality2: null(),
        states: 0,
        from_states: 0,
        salary: 0,
        average: 0,
        service: 0,
        reserved2: 0,
        waiting: 0.0,
        end_age: f64::INFINITY,
        increase: 0.0,
    };
}

/// Fills a viager_leg with its defaults. `size` is the `sizeof` of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_leg_init(leg: *mut viager_leg, size: usize) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.initialise(leg, size)
}

/// Calls `then` with the core's form of the caller's legs. It is not inlined, so that a request
/// with no legs does not pay for their stack.
#[inline(never)]
pub(crate) fn with_legs(
    caller: Caller,
    (first, count): (*const viager_leg, usize),
    allows_large_rates: bool,
    body: &mut dyn FnMut(&[Leg]) -> Result<()>,
) -> Result<()> {
    ensure_at_most("leg_count", count, VIAGER_MOST_LEGS)?;
    let mut functions = [caller.function(None, null_mut()); VIAGER_MOST_LEGS];
    let mut legs = [Leg::annuity(); VIAGER_MOST_LEGS];
    let mut rules = [StateRule::USUAL; VIAGER_MOST_LEGS];
    let places = legs.iter_mut().zip(&mut functions).zip(&mut rules);
    for (index, ((leg, function), rule)) in places.take(count).enumerate() {
        let given = caller.sized_at(first, index)?;
        *function = caller.function(given.function, given.context);
        ensure_fraction(Word::Interest, given.loan_interest, allows_large_rates)?;
        *leg = given.read(caller, function, allows_large_rates)?;
        ensure_fraction(Word::Growth, given.increase, allows_large_rates)?;
        *rule = given.state_rule()?;
        if *rule != StateRule::USUAL {
            *leg = leg.by_state(rule);
        }
    }
    body(legs.get(..count).unwrap_or(&[]))
}

impl viager_leg {
    fn read<'a>(
        &self,
        caller: Caller,
        function: Function<'a>,
        allows_large_rates: bool,
    ) -> Result<Leg<'a>> {
        ensure_unused(self.reserved | self.reserved2)?;
        let status =
            |name, code| (code != 0).then(|| decode(name, code, Status::from_code)).transpose();
        let mut leg = Leg::new(decode("trigger", self.trigger, Trigger::from_code)?)
            .with_role(decode("role", self.role, Role::from_code)?)
            .per(decode("per", self.per, Per::from_code)?)
            .times(self.multiple)
            .during(self.window()?);
        (leg.status, leg.provided) =
            (status("status", self.status)?, status("provided", self.provided)?);
        leg.mortality = [
            caller.mortality("mortality", self.mortality)?,
            caller.mortality("mortality2", self.mortality2)?,
        ];
        self.read_words(caller, self.shape(function)?, allows_large_rates, &mut leg)?;
        Ok(leg)
    }

    fn state_rule(&self) -> Result<StateRule> {
        let set = |name, bits| -> Result<StateSet> {
            let bits = small(name, bits)?;
            Ok((0..8).filter(|state| bits >> state & 1 == 1).fold(StateSet::NONE, StateSet::and))
        };
        let mut rule = StateRule::within(set("states", self.states)?);
        (rule.from, rule.waiting) = (set("from_states", self.from_states)?, self.waiting);
        (rule.end_age, rule.increase) = (self.end_age, self.increase);
        (rule.salary, rule.average) =
            (switch("salary", self.salary)?, small("average", self.average)?);
        let service =
            (self.service != 0).then(|| decode("service", self.service, Service::from_code));
        rule.service = service.transpose()?;
        Ok(rule)
    }

    fn window(&self) -> Result<Window> {
        let (from, term) = (given(self.from), given(self.term));
        let own = Window::Years { from: from.unwrap_or(0.0), term: term.unwrap_or(f64::INFINITY) };
        let windows = [
            (VIAGER_WINDOW_COVER, Window::Cover),
            (VIAGER_WINDOW_DEFERRAL, Window::Deferral),
            (VIAGER_WINDOW_YEARS, own),
        ];
        let stray = Refusal::meaningless("leg", "`from` and `term` need VIAGER_WINDOW_YEARS");
        ensure(self.window == VIAGER_WINDOW_YEARS || from.or(term).is_none(), stray)?;
        choose("window", self.window, &windows)
    }

    /// The run of amounts that no word can give.
    fn shape<'a>(&self, function: Function<'a>) -> Result<Option<Amounts<'a>>> {
        let loan = given(self.loan_interest).map(Rate::effective).transpose()?;
        let both = Refusal::meaningless("loan_interest", "cannot be given with a function");
        ensure(loan.is_none() || self.function.is_none(), both)?;
        Ok(loan.map(Amounts::loan).or(self.function.map(|_| Amounts::function(function))))
    }

    /// The words are set on a request, so that they are read exactly as a policy's are.
    fn read_words<'a>(
        &self,
        caller: Caller,
        shape: Option<Amounts<'a>>,
        allows_large_rates: bool,
        leg: &mut Leg<'a>,
    ) -> Result<()> {
        let mut words = Request::default();
        words.policy.amounts = shape.unwrap_or(Amounts::LEVEL);
        each_setting(
            caller,
            (self.settings, self.setting_count),
            &mut Met::default(),
            &mut |word, value| {
                value.checked(word, allows_large_rates)?.set(&mut words, word)?;
                match word {
                    Word::Frequency => leg.frequency = Some(words.policy.frequency),
                    Word::Timing => leg.timing = Some(words.policy.timing),
                    Word::Cause => leg.cause = words.policy.cause,
                    Word::Growth | Word::Steps | Word::Cap => {}
                    Word::Pattern | Word::Amounts if shape.is_none() => {}
                    _ => return Err(misplaced(word).into()),
                }
                Ok(())
            },
        )?;
        leg.amounts = words.policy.amounts;
        Ok(())
    }
}
