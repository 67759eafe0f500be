//! The one table of where a word means something.
//!
//! [`Quantity::uses`] says which words a quantity can use at all. The rules here add what a word
//! needs beside it. A word that is typed for one question and breaks a rule is refused, in every
//! front end. A flag that no row of a book can use gets a note. A basis file is exempt, because it
//! serves many runs. So are the cells of a book: extracts fill in columns that a product does not use.

use super::resolve::Overrides;
use super::text::Setting;
use super::{Settings, Text};
use crate::words::{Key, name_among};
use crate::{Figure as F, PremiumKind, Product, Quantity as Q, Takes, Trigger, Word, Word as W};

/// The words that give an expense.
pub(crate) const EXPENSES: &[Word] = &[
    W::InitialPerPolicy,
    W::InitialPerPremium,
    W::InitialPerAmount,
    W::RenewalPerPolicy,
    W::RenewalPerPremium,
    W::RenewalPerAmount,
    W::ClaimPerPolicy,
    W::ClaimPerAmount,
    W::RenewalPerReserve,
    W::InitialPerPremiumSum,
    W::PaidUpPerAmount,
    W::Commission,
];

/// Some words, whether they mean something in a setting, and what to say if they do not.
type Rule = (&'static [Word], fn(&Usage) -> bool, &'static str);

/// Words that do nothing without a certain payment, or without another word.
const NEEDS: &[Rule] = &[
    (
        &[W::Timing],
        |usage| usage.pays(&[Trigger::While]),
        "applies only to an annuity's instalments; premiums are always in advance",
    ),
    (
        &[W::Frequency],
        |usage| usage.pays(&[Trigger::While, Trigger::OnExit]),
        "has no meaning for a pure endowment; for its premiums, use premium_frequency",
    ),
    (
        &[W::DeathMortality, W::DeathMortality2, W::InsuranceMethod],
        |usage| usage.pays(&[Trigger::OnExit]),
        "applies only to a benefit on death",
    ),
    (
        &[W::ClaimPerPolicy],
        |usage| usage.pays(&[Trigger::OnExit, Trigger::At]),
        "applies only to a benefit on death or survival; for an annuity's instalments, use claim_per_amount",
    ),
    (
        &[W::AmountAt],
        |usage| usage.may_vary(),
        "applies only where the cover or the premium varies",
    ),
    (
        &[W::IssueDate],
        |usage| {
            usage.says(&[
                W::ValuationDate,
                W::BirthDate,
                W::BirthDate2,
                W::FirstPaymentDate,
                W::IndexationDate,
                W::AlterationDate,
            ])
        },
        "applies only with another date, such as valuation_date",
    ),
    (
        &[W::ForceMethod],
        |usage| usage.quantity == Some(Q::Force) || usage.says(&[W::AnnuityMethod]),
        "applies only to the quantity `force`, and to annuity_method `woolhouse`",
    ),
    (
        &[W::Radix],
        |usage| usage.is_of_life_table() || usage.says(&[W::RoundLx, W::RoundColumns]),
        "applies only to a life table, and with round_lx or round_columns",
    ),
    (&[W::State, W::ToState], |usage| usage.says(&[W::Model]), "applies only with a model"),
    (
        &[W::TimeInState],
        |usage| {
            usage.says(&[W::Model])
                && usage.has_leg_with(&[
                    "waiting",
                    "mortality",
                    "mortality2",
                    "salary",
                    "service",
                    "increase",
                ])
        },
        "applies only on a model, to a leg with waiting, salary, service, increase or a mortality of its own",
    ),
    (&[W::LxFrom], |usage| usage.says(&[W::RoundLx]), "applies only with round_lx"),
    (&[W::SumsFrom], |usage| usage.says(&[W::RoundColumns]), "applies only with round_columns"),
    (
        &[W::AgeRule],
        |usage| usage.says(&[W::BirthDate, W::BirthDate2]),
        "applies only with a date of birth",
    ),
    (
        &[W::DayCount],
        |usage| usage.says(&[W::IssueDate, W::BirthDate, W::BirthDate2]),
        "applies only with dates",
    ),
    (
        &[W::ChargedAs, W::ChargedPer],
        |usage| usage.says(&[W::ChargedPremium, W::FormerPremium]),
        "applies only with charged_premium or former_premium",
    ),
    (
        &[W::IndexInDeferral, W::IndexationDate],
        |usage| usage.says(&[W::Indexation]),
        "applies only with indexation",
    ),
    (&[W::BonusKind], |usage| usage.says(&[W::BonusRate]), "applies only with bonus_rate"),
    (&[W::Clawback], |usage| usage.says(&[W::Lapses]), "applies only with lapses"),
    (
        &[W::NewBusiness],
        |usage| usage.quantity.is_none() || usage.says(&[W::IssueDate]),
        "applies only with a date of issue",
    ),
    (
        &[W::SolveAmount],
        |usage| usage.quantity.is_none() || !usage.says(&[W::Amount]),
        "applies only where the amount is left out",
    ),
    (
        &[W::ZillmerYears],
        |usage| usage.says(&[W::Zillmer, W::ZillmerPerPremiumSum]),
        "applies only with a Zillmer cost",
    ),
    (
        &[W::ExpenseFrequency, W::SurrenderExpenses],
        |usage| {
            usage.says(&[W::RenewalPerPolicy, W::RenewalPerAmount, W::PaidUpPerAmount])
                || usage.settings.has_expense_legs()
        },
        "applies only with a renewal expense per policy or per amount",
    ),
    (&[W::LapseFrequency], |usage| usage.says(&[W::Lapses]), "applies only with lapses"),
    (
        &[W::ExpenseInflation, W::ExpensesAt],
        |usage| {
            usage.says(&[W::InitialPerPolicy, W::RenewalPerPolicy, W::ClaimPerPolicy])
                || usage.settings.has_expense_legs()
        },
        "applies only with an expense per policy",
    ),
];

const SECOND_LIFE: &str = "applies only with age2 or birth_date2";

/// Words that are part of the basis, and count only in some figures.
const COUNTS: &[Rule] = &[
    (
        EXPENSES,
        |usage| usage.is_gross(),
        "expenses count only in the gross figures; ask for gross-premium, gross-reserve or gross-loss",
    ),
    (
        &[W::Surrender, W::SurrenderCharge, W::SurrenderExpenses, W::ZillmerYears],
        |usage| usage.has_surrenders(),
        "counts only with lapses, and in surrender_value and paid_up_amount",
    ),
    (
        &[W::Zillmer, W::ZillmerPerPremiumSum],
        |usage| usage.has_surrenders() || usage.shows(&[F::ZillmerReserve]),
        "counts only in zillmer_reserve and in surrender values",
    ),
    (
        &[W::ReserveFloor],
        |usage| {
            use Q::{Figure, RecursiveReserve, RetrospectiveReserve};
            matches!(usage.quantity, None | Some(Figure | RetrospectiveReserve | RecursiveReserve))
        },
        "counts only in reserves",
    ),
];

/// Each word that an extract may fill in vain, and what it needs in order to mean something.
pub fn words_filled_in_vain() -> Vec<(Word, &'static str)> {
    let of_rules =
        NEEDS.iter().flat_map(|&(words, _, rule)| words.iter().map(move |&word| (word, rule)));
    let of_second_life = Word::ALL.iter().filter(|word| word.of_first_life().is_some());
    of_rules.chain(of_second_life.map(|&word| (word, SECOND_LIFE))).collect()
}

/// What a question or a book asks for and says.
pub(crate) struct Usage<'a> {
    pub(crate) settings: &'a Settings,
    /// What is asked. A book has no quantity.
    pub(crate) quantity: Option<Q>,
    pub(crate) figures: &'a [F],
    /// The product's name, where all policies have the same.
    pub(crate) product: Option<&'a Text>,
    /// The words that are given anywhere.
    pub(crate) is_said: &'a dyn Fn(Key) -> bool,
}

impl Usage<'_> {
    /// What a word lacks in order to mean something, if anything.
    pub(crate) fn lack_of(&self, word: Word) -> Option<&'static str> {
        let lacks_life = word.of_first_life().is_some() && !self.has_second_life();
        self.broken(NEEDS, word).or(lacks_life.then_some(SECOND_LIFE))
    }

    /// Why a word counts in none of the figures, if that is so.
    pub(crate) fn why_uncounted(&self, word: Word) -> Option<&'static str> {
        let is_priced = self.quantity.is_none_or(|quantity| quantity.uses(W::Product));
        let has_own_rule = self.says(&[W::Principle]) || self.quantity == Some(Q::RelativeLoading);
        self.broken(COUNTS, word)
            .filter(|_| is_priced && (word == W::ReserveFloor || !has_own_rule))
    }

    pub(crate) fn has_second_life(&self) -> bool {
        self.says(&[W::Age2, W::BirthDate2])
    }

    fn broken(&self, rules: &[Rule], word: Word) -> Option<&'static str> {
        let is_broken = |(words, holds, _): &&Rule| words.contains(&word) && !holds(self);
        rules.iter().find(is_broken).map(|&(.., rule)| rule)
    }

    fn says(&self, words: &[Word]) -> bool {
        words.iter().flat_map(|&word| Key::all_of(word)).any(self.is_said)
    }

    fn shows(&self, figures: &[F]) -> bool {
        figures.iter().any(|figure| self.figures.contains(figure))
    }

    fn is_of_life_table(&self) -> bool {
        self.quantity.is_some_and(|quantity| quantity.family() == Q::Lx.family())
    }

    fn is_gross(&self) -> bool {
        let net = Ok(f64::from(PremiumKind::Net as u8));
        let charged_as = self.settings.fixed(W::ChargedAs);
        let is_charged_net =
            charged_as.is_some_and(|kind| name_among(PremiumKind::NAMES, &kind.text) == net);
        let mut of_valuation = EXPENSES.iter().filter_map(|&word| Key::of_valuation(word));
        self.quantity == Some(Q::GrossLoss)
            || self.says(&[
                W::Margin,
                W::SurrenderExpenses,
                W::ZillmerPerPremiumSum,
                W::AlteredAt,
                W::AlterationDate,
            ])
            || self.shows(&[F::GrossPremium, F::PvExpenses, F::GrossReserve, F::ExpenseReserve])
            || self.shows(&[F::PaidUpAmount])
            || (self.says(&[W::ChargedPremium]) && !is_charged_net)
            || (self.shows(&[F::Reserve]) && of_valuation.any(self.is_said))
    }

    fn has_surrenders(&self) -> bool {
        self.says(&[W::Lapses]) || self.shows(&[F::SurrenderValue, F::PaidUpAmount])
    }

    /// Whether a word makes the cover or the premium vary, or the product may have a leg that does.
    fn may_vary(&self) -> bool {
        self.says(&[W::Pattern, W::Growth, W::Amounts, W::PremiumGrowth, W::PremiumWeights])
            || self.has_leg_with(&["pattern", "growth", "amounts", "loan", "salary"])
    }

    /// Whether the product has a leg with one of these keys, or may have.
    fn has_leg_with(&self, keys: &[&str]) -> bool {
        let has_leg = |name: &Text| {
            let legs = self.settings.product(&name.text).into_iter().flat_map(|own| &own.legs);
            legs.flatten().any(|(key, _)| keys.contains(&&**key))
        };
        let is_of_product = self.quantity.is_none_or(|quantity| quantity.uses(W::Product));
        self.product.map_or(is_of_product && self.settings.has_products(), has_leg)
    }

    /// Whether the product has a payment of one of these kinds, or is not known.
    fn pays(&self, kinds: &[Trigger]) -> bool {
        let payments = self.product.and_then(|name| self.settings.payments_of(name));
        payments.is_none_or(|payments| payments.iter().any(|kind| kinds.contains(kind)))
    }
}

impl Settings {
    /// The one text that a flag or the basis file gives a word for all policies.
    pub(crate) fn fixed(&self, word: Word) -> Option<&Text> {
        match self.flags.get(&word.into()).or(self.file.words.get(&word.into()))? {
            Setting::Fixed(text) => Some(text),
            Setting::By(_) => None,
        }
    }

    /// The product of a question, if it is named outright.
    pub(super) fn product_of<'a>(&'a self, overrides: &'a Overrides) -> Option<&'a Text> {
        overrides.words.get(&W::Product.into()).or(self.fixed(W::Product))
    }

    /// What makes each payment of a product fall due.
    fn payments_of(&self, name: &Text) -> Option<Vec<Trigger>> {
        let code = |names, text: &Text| name_among(names, &text.text).ok().map(|code| code as u32);
        let name = match self.product(&name.text) {
            None => name,
            Some(defined) => match defined.words.get(&W::Product.into()) {
                Some(Setting::Fixed(name)) => name,
                Some(Setting::By(_)) => return None,
                None => {
                    let on = defined.legs.iter().flatten().filter(|(key, _)| key == "on");
                    return on
                        .map(|(_, on)| Trigger::from_code(code(Trigger::NAMES, on)?))
                        .collect();
                }
            },
        };
        Some(vec![match Product::from_code(code(Product::NAMES, name)?)? {
            Product::Annuity => Trigger::While,
            Product::PureEndowment => Trigger::At,
            _ => Trigger::OnExit,
        }])
    }
}

/// Whether a word's text says only what holds anyway, such as a frequency of 1.
pub(super) fn is_neutral(word: Word, text: &Text) -> bool {
    let advance = f64::from(crate::Timing::Advance as u8);
    let is_default = |value| word.is_neutral(value) || (word == W::Timing && value == advance);
    matches!(word.takes(), Takes::Name | Takes::Number | Takes::Rate | Takes::Share)
        && text.notation.value(word, &text.text).is_ok_and(is_default)
}
