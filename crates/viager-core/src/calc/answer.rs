//! From a request to the call that answers it.

use super::request::Question;
use super::{Principle, Quantity, Request, Summary};
use crate::direct::finite;
use crate::error::ensure;
use crate::fund::Earnings;
use crate::numeric::{exp, floor, sqrt};
use crate::{
    Basis, Error, ErrorKind, Figure, Life, Policy, PremiumKind, PremiumRule, Printing, Product,
    Result, Standing, Statistic, Status, TableRow, Word,
};

impl Basis<'_> {
    /// Answers a request. A word that has no meaning for it is refused, never passed over.
    pub fn calc(&self, request: &Request) -> Result<f64> {
        let quantity =
            request.question.quantity.ok_or(Error::missing(Word::Quantity, "is needed"))?;
        if let Some(&word) =
            Word::ALL.iter().find(|&&word| request.given.contains(word) && !quantity.uses(word))
        {
            return Err(Error::meaningless(word, "has no meaning for this quantity"));
        }
        let mut request = *request;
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
        let counted = |stretch| {
            let moments = self.deaths_among(policy, stretch)?;
            match question.summary {
                Summary::Mean => Ok(moments.mean),
                Summary::Variance => Ok(moments.variance),
                Summary::Sd => Ok(sqrt(moments.variance)),
                _ => Err(Error::unsupported(
                    Word::Statistic,
                    "a count has a mean, a variance and an sd",
                )),
            }
        };
        match quantity {
            Quantity::Survival => self.survival(policy, needed()?),
            Quantity::Death if policy.cause.is_some() => {
                let exits = Policy {
                    product: Some(insurance_of(policy)),
                    frequency: crate::Frequency::Continuous,
                    ..*policy
                };
                Basis {
                    conventions: &crate::Conventions {
                        fractional: self.conventions.fractional,
                        ..Default::default()
                    },
                    ..self.undiscounted()?
                }
                .expected_value(&exits)
            }
            Quantity::Death => self.death(policy, policy.deferral, policy.term),
            Quantity::Force => self.force(policy, time),
            Quantity::Density => self.density(policy, time),
            Quantity::Lifetime => self.lifetime(policy, question.statistic()?),
            Quantity::CurtateLifetime => self.curtate_lifetime(policy, question.statistic()?),
            Quantity::EqualAge => self.equal_age(policy, term.unwrap_or(1.0)),
            Quantity::Survivors => counted((needed()?, f64::INFINITY)),
            Quantity::Deaths => counted(stretch),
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
            _ => basis.present_value(&policy, question.statistic()?),
        }
    }

    fn of_interest_alone(&self, quantity: Quantity, policy: &Policy) -> Result<f64> {
        if let Quantity::DiscountFactor | Quantity::AccumulationFactor = quantity {
            let years = if policy.term == f64::INFINITY { 1.0 } else { policy.term };
            crate::contract::check_years(Word::Term, years)?;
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
                None | Some(PremiumRule::Equivalence) => appraisal.figure(figure),
                Some(rule) if figure == Figure::Premium => self.premium_by(policy, rule),
                Some(_) => Err(Error::meaningless(Word::Principle, "applies only to `premium`")),
            },
            (Quantity::Loss, _) => appraisal.loss(appraisal.kind(), question.statistic()?),
            (Quantity::GrossLoss, _) => appraisal.loss(PremiumKind::Gross, question.statistic()?),
            (Quantity::RetrospectiveReserve, _) => appraisal.retrospective_reserve(),
            (Quantity::RecursiveReserve, _) => appraisal.recursive_reserve(),
            (Quantity::RelativeLoading, _) => {
                let rule = question
                    .premium_rule(Some(Principle::Portfolio))?
                    .unwrap_or(PremiumRule::Equivalence);
                Ok(self.premium_by(policy, rule)?
                    / self.premium_by(policy, PremiumRule::Equivalence)?
                    - 1.0)
            }
            (Quantity::ContractsNeeded, _) => {
                self.contracts_needed(policy, question.probability.ok_or(NO_PROBABILITY)?)
            }
            _ => {
                let earnings = || match question.earned_interest {
                    [] => self.flat_rate(Word::EarnedInterest).map(Earnings::Constant),
                    [rate] => crate::Rate::effective(*rate).map(Earnings::Constant),
                    rates => Ok(Earnings::Yearly(rates)),
                };
                match (question.observed_deaths, question.death_times, question.earned_interest) {
                    ([], [], []) => appraisal.expected_fund(),
                    ([], [], _) => Err(Error::missing(
                        Word::ObservedDeaths,
                        "is needed with the interest earned",
                    )),
                    _ if policy.duration > 0.0 => {
                        Err(Error::meaningless(Word::Duration, "follows from the deaths observed"))
                    }
                    (deaths, [], _) => appraisal.observed_fund(deaths, false, earnings()?),
                    ([], times, _) => appraisal.observed_fund(times, true, earnings()?),
                    _ => Err(Error::meaningless(
                        Word::DeathTimes,
                        "cannot be given with `observed_deaths`",
                    )),
                }
            }
        }
    }

    /// A select life's table starts at its age at issue, and any other at the first age.
    fn of_life_table(&self, quantity: Quantity, policy: &Policy) -> Result<f64> {
        let age = policy.first.age + policy.duration;
        crate::contract::Contract::of_lives(policy)?;
        let row =
            match self.engine.and_then(|engine| engine.printed_row(age + policy.first.age_shift)) {
                Some(_) if quantity == Quantity::Lx => return Err(crate::tariff::ONLY_MEANS),
                Some(commutation) => Some(commutation?),
                None => {
                    let is_select = self.mortality_of(false)?.outline().select_period > 0
                        && policy.first.since_selection.is_finite();
                    let first = if is_select {
                        policy.first.age
                    } else {
                        f64::from(self.first_age(&policy.first)?).min(age)
                    };
                    let start = Policy::life(0.0).with_life(Life { age: first, ..policy.first });
                    let survivors = self.conventions.radix * self.survival(&start, age - first)?;
                    if quantity == Quantity::Lx {
                        return Ok(survivors);
                    }
                    self.flat_rate(Word::Interest)?;
                    ensure(
                        age == floor(age),
                        Error::out_of_range(Word::Age, age, "must be whole, not {seen}"),
                    )?;
                    let life = Life {
                        age,
                        since_selection: policy.first.since_selection + policy.duration,
                        ..policy.first
                    };
                    let conventions = crate::Conventions {
                        radix: survivors.max(f64::MIN_POSITIVE),
                        ..*self.conventions
                    };
                    let mut rows = [TableRow::default()];
                    self.with_conventions(&conventions)
                        .life_table(&life, &Printing::default(), &mut rows)?
                        .first()
                        .and_then(|row| row.commutation)
                }
            };
        let figure = row.and_then(|row| match quantity {
            Quantity::CommutationD => Some(row.d),
            Quantity::CommutationN => row.n,
            Quantity::CommutationS => row.s,
            Quantity::CommutationC => Some(row.c),
            Quantity::CommutationM => row.m,
            _ => row.r,
        });
        figure.ok_or(
            Error::new(ErrorKind::NoData, "the table does not reach far enough for this column")
                .about(Word::Mortality),
        )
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
        Ok(match self.summary {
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
