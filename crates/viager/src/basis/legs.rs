//! The legs of a product that a basis file defines.

use std::sync::Arc;

use smallvec::SmallVec;

use super::file::LegWords;
use super::leg_states::{ON_TRANSITION, STATE_KEYS, rule_of};
use super::mortality::{LoadedMortality, cause_number};
use super::settings::with_closure;
use super::{Loader, Settings, Text};
use crate::mortality::Mortality;
use crate::problem::{Outcome, Problem};
use crate::states::StateRule;
use crate::suggest::closest;
use crate::words::{flat_rate, name_among};
use crate::{Amounts, Leg, Name, Per, Request, Role, Status, Trigger, Window, Word};

pub(super) const KEYS: [&str; 20] = [
    "on",
    "role",
    "size",
    "per",
    "during",
    "deferral",
    "term",
    "status",
    "provided",
    "frequency",
    "timing",
    "pattern",
    "growth",
    "steps",
    "cap",
    "amounts",
    "loan",
    "cause",
    "mortality",
    "mortality2",
];

/// A leg with the list and the tables that it borrows.
#[derive(Clone)]
pub(super) struct OwnedLeg {
    leg: Leg<'static>,
    /// Holds the words of its amounts, which a policy has too.
    shape: Request<'static>,
    list: Vec<f64>,
    loan: Option<crate::Rate>,
    states: Option<StateRule>,
    pub(super) tables: [Option<Arc<LoadedMortality>>; 2],
}

impl OwnedLeg {
    /// `usual` is the basis's mortality, whose causes a leg may name. The basis's `closure` holds
    /// for the leg's tables too. `states` are those of the basis's model, if it has one.
    pub(super) fn new(
        words: &LegWords,
        usual: Option<&LoadedMortality>,
        closure: Option<&Text>,
        states: &[String],
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<Self> {
        let mut owned = Self {
            leg: Leg::annuity(),
            shape: Request::default(),
            list: Vec::new(),
            loan: None,
            states: None,
            tables: [None, None],
        };
        let text_of = |key: &str| words.iter().find(|(name, _)| name == key).map(|(_, text)| text);
        let load = |text: &Text| {
            let reference = with_closure(settings.named_table(text)?, closure);
            text.read(|_| loader.mortality(reference))
        };
        for (table, key) in owned.tables.iter_mut().zip(["mortality", "mortality2"]) {
            *table = text_of(key).map(load).transpose()?;
        }
        for (key, text) in words {
            text.read(|_| owned.set(key, text, usual))?;
        }
        owned.states = rule_of(words, &owned.leg, states)?;
        let shapes = ["pattern", "amounts", "loan"].into_iter().filter_map(text_of).nth(1);
        let windows = text_of("during").and(text_of("deferral").or(text_of("term")));
        let Leg { trigger, role, per, .. } = owned.leg;
        let unused = [
            ("timing", trigger != Trigger::While, "timing: applies only to a leg on annuity"),
            (
                "frequency",
                trigger == Trigger::At,
                "frequency: has no meaning for a leg on survival",
            ),
            (
                "per",
                role == Role::Premium && per != Per::Premium,
                "per: a premium is a multiple of the premium",
            ),
        ];
        let unused = unused
            .into_iter()
            .find_map(|(key, is_unused, rule)| Some((text_of(key).filter(|_| is_unused)?, rule)));
        let fault = shapes
            .map(|text| (text, "a leg has only one of pattern, amounts and loan"))
            .or(windows
                .map(|text| (text, "a leg has either `during`, or its own deferral and term")))
            .or(words.first().filter(|_| text_of("on").is_none()).map(|(_, text)| {
                (text, "a leg needs `on`: annuity, death, survival or transition")
            }))
            .or(unused);
        fault.map_or(Ok(owned), |(text, rule)| Err(text.locate(Problem::new(rule))))
    }

    fn set(&mut self, key: &str, text: &Text, usual: Option<&LoadedMortality>) -> Outcome<()> {
        let (leg, value) = (&mut self.leg, text.text.as_str());
        let code = |names: &[Name]| {
            name_among(names, value).map(|code| code as u32).map_err(|problem| problem.about(key))
        };
        match (key, Word::from_name(key).filter(|_| KEYS.contains(&key))) {
            ("on", _) if value == ON_TRANSITION => leg.trigger = Trigger::OnExit,
            _ if STATE_KEYS.contains(&key) => {}
            ("on", _) => {
                leg.trigger = Trigger::from_code(code(Trigger::NAMES)?).unwrap_or(leg.trigger)
            }
            ("role", _) => leg.role = Role::from_code(code(Role::NAMES)?).unwrap_or_default(),
            ("per", _) => leg.per = Per::from_code(code(Per::NAMES)?).unwrap_or_default(),
            ("size", _) => leg.size = text.notation.number(value)?,
            ("status", _) => leg.status = Status::from_code(code(Status::NAMES)?),
            ("provided", _) => leg.provided = Status::from_code(code(Status::NAMES)?),
            ("during", _) if value == "cover" => leg.window = Window::Cover,
            ("during", _) if value == "deferral" => leg.window = Window::Deferral,
            ("during", _) => {
                return Err(Problem::new(format!(
                    "during: {value:?} is neither cover nor deferral"
                )));
            }
            ("amounts", _) => self.list = text.notation.list(Word::Amounts, value, false)?,
            ("loan", _) => {
                self.loan = Some(flat_rate(value, text.notation).unwrap_or_else(|| {
                    Err(Problem::new(format!("loan: {value:?} is not a rate")))
                })?)
            }
            ("cause", _) => {
                leg.cause =
                    Some((cause_number(text, self.tables[0].as_deref().or(usual))? - 1.0) as u8)
            }
            ("mortality" | "mortality2", _) => {}
            (_, Some(word)) => {
                self.shape.set(word, text.notation.value(word, value)?)?;
                let policy = &self.shape.policy;
                match word {
                    Word::Frequency => leg.frequency = Some(policy.frequency),
                    Word::Timing => leg.timing = Some(policy.timing),
                    Word::Deferral | Word::Term => {
                        leg.window = Window::Years { from: policy.deferral, term: policy.term }
                    }
                    _ => {}
                }
            }
            _ => {
                let keys = [&KEYS[..], &STATE_KEYS].concat();
                return Err(Problem::new(format!(
                    "{key:?} is not a key of a leg: {}",
                    keys.join(", ")
                ))
                .suggesting(closest(key, keys)));
            }
        }
        Ok(())
    }

    /// Adds it to a list of legs that borrow their parts. It is completed there, which spares a slow copy.
    #[inline]
    pub(super) fn add_to<'a>(&'a self, legs: &mut Legs<'a>) {
        legs.push(self.leg);
        let (Some(leg), shape) = (legs.last_mut(), self.shape.policy.amounts) else { return };
        leg.amounts = match (self.loan, &self.list[..]) {
            (Some(rate), _) => Amounts::loan(rate).stepping_like(&shape),
            (None, []) => shape,
            (None, list) => Amounts::listed(list).stepping_like(&shape),
        };
        leg.states = self.states.as_ref();
        leg.mortality = self
            .tables
            .each_ref()
            .map(|table| table.as_ref().map(|table| &*table.model as &dyn Mortality));
    }
}

/// A usual number of legs needs no allocation.
pub(super) type Legs<'a> = SmallVec<[Leg<'a>; 8]>;
