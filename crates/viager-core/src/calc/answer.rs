//! From a request to the call that answers it.

use super::binomial;
use super::request::Question;
use super::{Principle, Quantity, Request, Summary};
use crate::error::ensure;
use crate::numeric::{exp, finite};
use crate::{
    Basis, Conventions, Error, ErrorKind, Figure, Frequency, Life, Policy, PremiumKind,
    PremiumRule, Product, Result, Standing, Statistic, Status, Word,
};

impl Basis<'_> {
    /// Answers a request. A word that has no meaning for it is refused, never passed over.
    pub fn calc(&self, request: &Request) -> Result<f64> {
        let quantity =
            request.question.quantity.ok_or(Error::missing(Word::Quantity, "is needed"))?;
        if let Some(word) = request.given.find(|word| !quantity.uses(word)) {
            return Err(Error::meaningless(word, "has no meaning for this quantity"));
        }
        let is_endless = request.given.contains(Word::Term) && request.policy.term == f64::INFINITY;
        ensure(
            !(is_endless && quantity.takes_term_as_a_time()),
            Error::meaningless(Word::Term, "must be a number of years here, not `life`"),
        )?;
        let reach = self.has_unclosed_table(&request.policy).then(|| request.reach()).flatten();
        let mut request = *request;
        let rule = "needs the three bases of a basis file, or of settings";
        ensure(request.target()?.is_none(), Error::unsupported(Word::Margin, rule))?;
        if request.question.figure == Some(Figure::Amount) {
            let rule = "cannot be given, as it is what is asked for";
            ensure(!request.states_amount(), Error::meaningless(Word::Amount, rule))?;
            request.policy.solves_amount = true;
        }
        // With no amount and no duration, a question about a pattern is the textbook's.
        request.policy.amount_is_unit |= !request.has_amount()
            && request.policy.duration == 0.0
            && request.dates.valuation.is_none();
        if !quantity.uses(Word::Age) {
            request.policy =
                Policy { first: Life::aged(0.0), status: Some(Status::Certain), ..request.policy };
        }
        let rule = "is needed, because other words describe a second life";
        let is_aged = request.policy.second.is_none_or(|second| !second.age.is_nan())
            || request.dates.birth2.is_some();
        ensure(is_aged, Error::missing(Word::Age2, rule))?;
        let refusal = Error::new(ErrorKind::NotInForce, "the policy is not in force on that date");
        ensure(request.settle()? == Standing::InForce, refusal.about(Word::ValuationDate))?;
        let (policy, question) = (&request.policy, &request.question);
        let find = |basis: &Basis, policy: &Policy| basis.answer(quantity, policy, question);
        let Some(last_age) = reach.and_then(|reach| self.unclosed_age(&reach, None)) else {
            return find(self, policy);
        };
        if quantity.is_of_policies() {
            self.check_closure(policy)?;
        }
        self.compare_closures(policy, last_age, &find)?;
        find(&Basis { is_closure_checked: true, ..*self }, policy)
    }

    fn answer(&self, quantity: Quantity, policy: &Policy, question: &Question) -> Result<f64> {
        self.check_states(policy)?;
        let rule = "is needed with `to_state`";
        ensure(
            question.to_state.is_none() || self.model.is_some(),
            Error::missing(Word::Model, rule),
        )?;
        finite(match quantity as u8 {
            ..20 => self.of_lifetimes(quantity, policy, question),
            20..32 => self.of_benefits(quantity, policy, question),
            32..50 => self.of_interest_alone(quantity, policy),
            50..60 => self.of_policies(quantity, policy, question),
            _ => self.of_life_table(quantity, policy),
        }?)
    }

    fn of_lifetimes(
        &self,
        quantity: Quantity,
        policy: &Policy,
        question: &Question,
    ) -> Result<f64> {
        let term = Some(policy.term).filter(|&term| term != f64::INFINITY);
        let needed = || term.ok_or(Error::missing(Word::Term, "is needed"));
        let (time, stretch) = (term.unwrap_or(policy.duration), (policy.deferral, policy.term));
        let counted = |chances| binomial::statistic(policy.count, chances, question.statistic()?);
        match quantity {
            Quantity::Survival if self.model.is_some() => {
                self.undiscounted()?.in_state_at(policy, question.to_state, needed()?)
            }
            Quantity::LifetimeGivenDeath => self.lifetime_given_death(policy),
            Quantity::Survival => self.survival(policy, needed()?),
            Quantity::Death if policy.cause.is_some() => self.exit_by_cause(policy),
            Quantity::Death => self.death(policy, policy.deferral, policy.term),
            Quantity::Force => self.force(policy, time),
            Quantity::Density => self.density(policy, time),
            Quantity::Lifetime => self.lifetime(policy, question.statistic()?),
            Quantity::CurtateLifetime => self.curtate_lifetime(policy, question.statistic()?),
            Quantity::EqualAge => self.equal_age(policy, term.unwrap_or(1.0)),
            Quantity::Survivors => {
                counted(self.chances_within(policy, (needed()?, f64::INFINITY))?)
            }
            Quantity::Deaths if policy.cause.is_some() => {
                let chance = self.exit_by_cause(policy)?.min(1.0);
                counted([chance, 1.0 - chance])
            }
            Quantity::Deaths => counted(self.chances_within(policy, stretch)?),
            _ => self.deaths_covariance(
                policy,
                stretch,
                (question.other_deferral, question.other_term.unwrap_or(f64::INFINITY)),
            ),
        }
    }

    fn of_benefits(&self, quantity: Quantity, policy: &Policy, question: &Question) -> Result<f64> {
        let product = match quantity {
            Quantity::Insurance => insurance_of(policy),
            Quantity::PureEndowment => Product::PureEndowment,
            Quantity::Endowment => Product::Endowment,
            _ => Product::Annuity,
        };
        let policy = Policy { product: Some(product), ..*policy };
        let basis = Basis { lapses: &[], ..*self };
        match quantity {
            Quantity::AccumulatedAnnuity | Quantity::AccumulatedCertain => {
                basis.accumulated_value(&policy)
            }
            _ => match question.to_state {
                Some(state) => basis.present_value_by_state(&policy, state, question.statistic()?),
                None => basis.present_value(&policy, question.statistic()?),
            },
        }
    }

    fn of_interest_alone(&self, quantity: Quantity, policy: &Policy) -> Result<f64> {
        if let Quantity::DiscountFactor | Quantity::AccumulationFactor = quantity {
            let years = if policy.term == f64::INFINITY { 1.0 } else { policy.term };
            crate::numeric::check_years(Word::Term, years)?;
            let sign = if quantity == Quantity::DiscountFactor { 1.0 } else { -1.0 };
            return Ok(exp(sign * self.discount()?.log_factor(0.0, years)?));
        }
        let (rate, frequency) = (self.flat_rate(Word::Quantity)?, policy.frequency);
        Ok(match quantity {
            Quantity::ForceOfInterest => rate.force(),
            Quantity::DiscountRate => rate.discount_rate(),
            Quantity::NominalInterest => rate.nominal(frequency),
            Quantity::NominalDiscount => rate.nominal_discount(frequency),
            Quantity::RealInterest => rate.net_of_growth(policy.amounts.growth)?.yearly(),
            Quantity::Alpha => rate.annuity_factor(frequency),
            Quantity::Beta => rate.advance_deduction(frequency),
            Quantity::Gamma => rate.arrears_addition(frequency),
            _ => rate.yearly(),
        })
    }

    fn of_policies(&self, quantity: Quantity, policy: &Policy, question: &Question) -> Result<f64> {
        let appraisal = self.appraise(policy)?;
        match (quantity, question.figure) {
            (Quantity::Figure, None) => Err(Error::missing(Word::Figure, "is needed")),
            (Quantity::Figure, Some(figure)) => match question.premium_rule(None)? {
                Some(rule) if figure == Figure::Premium => self.premium_by(policy, rule),
                None | Some(PremiumRule::Equivalence) => appraisal.figure(figure),
                Some(_) => Err(Error::meaningless(Word::Principle, "applies only to `premium`")),
            },
            (Quantity::Loss, _) => appraisal.loss(appraisal.reserve_kind(), question.statistic()?),
            (Quantity::GrossLoss, _) => appraisal.loss(PremiumKind::Gross, question.statistic()?),
            (Quantity::RetrospectiveReserve, _) => appraisal.retrospective_reserve(),
            (Quantity::RecursiveReserve, _) => appraisal.recursive_reserve(),
            (Quantity::RelativeLoading, _) => {
                let rule = question
                    .premium_rule(Some(Principle::Portfolio))?
                    .unwrap_or(PremiumRule::Equivalence);
                let fair = self.premium_by(policy, PremiumRule::Equivalence)?;
                let refusal = "a relative loading needs a premium above 0, not {seen}";
                ensure(fair > 0.0, Error::out_of_range(Word::Amount, fair, refusal))?;
                Ok(self.premium_by(policy, rule)? / fair - 1.0)
            }
            (Quantity::ContractsNeeded, _) => {
                self.contracts_needed(policy, question.probability.ok_or(NO_PROBABILITY)?)
            }
            _ => self.of_fund(&appraisal, policy, question),
        }
    }

    /// The probability of leaving by one cause: an insurance on it, with no interest.
    fn exit_by_cause(&self, policy: &Policy) -> Result<f64> {
        let exits = Policy {
            product: Some(insurance_of(policy)),
            frequency: Frequency::Continuous,
            ..*policy
        };
        let exact = Conventions { fractional: self.conventions.fractional, ..Conventions::EXACT };
        self.undiscounted()?.with_conventions(&exact).expected_value(&exits)
    }
}

fn insurance_of(policy: &Policy) -> Product {
    if policy.term == f64::INFINITY && policy.amounts.listed_years().is_none() {
        Product::WholeLife
    } else {
        Product::Term
    }
}

const NO_PROBABILITY: Error = Error::missing(Word::Probability, "is needed");

/// The value of a word that is needed exactly when `is_needed`.
fn only_if<T>(
    is_needed: bool,
    value: Option<T>,
    word: Word,
    otherwise: &'static str,
) -> Result<Option<T>> {
    ensure(is_needed || value.is_none(), Error::meaningless(word, otherwise))?;
    ensure(!is_needed || value.is_some(), Error::missing(word, "is needed")).map(|()| value)
}

impl Question<'_> {
    fn statistic(&self) -> Result<Statistic> {
        let probability = only_if(
            self.summary == Summary::Quantile,
            self.probability,
            Word::Probability,
            "applies only to the statistic `quantile`",
        )?;
        let order = only_if(
            self.summary == Summary::Moment,
            self.order,
            Word::Order,
            "applies only to the statistic `moment`",
        )?;
        let threshold = only_if(
            self.summary == Summary::AtMost,
            self.threshold,
            Word::Threshold,
            "applies only to the statistic `at-most`",
        )?;
        Ok(match self.summary {
            Summary::AtMost => Statistic::AtMost(threshold.unwrap_or(0.0)),
            Summary::Mean => Statistic::Mean,
            Summary::Variance => Statistic::Variance,
            Summary::Sd => Statistic::Sd,
            Summary::Quantile | Summary::Median => Statistic::Quantile(probability.unwrap_or(0.5)),
            Summary::Moment => Statistic::Moment(order.unwrap_or(1)),
            Summary::Mode => Statistic::Mode,
        })
    }

    fn premium_rule(&self, default: Option<Principle>) -> Result<Option<PremiumRule>> {
        let principle = self.principle.or(default);
        let by_chance = matches!(principle, Some(Principle::Quantile | Principle::Portfolio));
        let probability = only_if(
            by_chance,
            self.probability,
            Word::Probability,
            "applies only to the principles `quantile` and `portfolio`",
        )?;
        let loading = only_if(
            principle == Some(Principle::StandardDeviation),
            self.loading,
            Word::Loading,
            "applies only to the principle `standard-deviation`",
        )?;
        Ok(match principle {
            Some(Principle::StandardDeviation) => loading.map(PremiumRule::StandardDeviation),
            Some(Principle::Quantile) => probability.map(PremiumRule::Quantile),
            Some(Principle::Portfolio) => probability.map(PremiumRule::Portfolio),
            other => other.map(|_| PremiumRule::Equivalence),
        })
    }
}
