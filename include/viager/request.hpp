// A field for each word of the vocabulary. Include <viager.hpp>.
// Made by `cargo xtask header`. Do not edit.

#ifndef VIAGER_REQUEST_HPP
#define VIAGER_REQUEST_HPP

#include "parts.hpp"

namespace viager {

/// A policy, and for Basis::calc a question about it. What is not given has its default.
struct Request {
    /// What to calculate.
    std::optional<Quantity> quantity{};
    /// The kind of policy.
    std::optional<Product> product{};
    /// Age at issue, in years.
    std::optional<double> age{};
    /// Years of cover or payment, from the end of the deferral. Default: for life.
    std::optional<double> term{};
    /// The sum assured, or an annuity's yearly amount.
    std::optional<double> amount{};
    /// Years since issue. Default 0.
    std::optional<double> duration{};
    /// The second life's age at issue.
    std::optional<double> age2{};
    /// Which of two lives the policy depends on.
    std::optional<Status> status{};
    /// In place of a status: the share of the first life's annuity that goes on to the second.
    std::optional<double> reversion{};
    /// Who is alive at that duration. Default: every life.
    std::optional<Alive> alive{};
    /// Picks the cohort of a generational mortality.
    std::optional<double> birth_year{};
    /// The second life's birth year.
    std::optional<double> birth_year2{};
    /// Reads a generational mortality as the period table of this year.
    std::optional<double> calendar_year{};
    /// The second life's calendar year.
    std::optional<double> calendar_year2{};
    /// Years from selection to issue. Default 0.
    std::optional<double> since_selection{};
    /// The second life's years since selection.
    std::optional<double> since_selection2{};
    /// Multiplies the force of mortality: 150% is half as much again.
    std::optional<double> rating{};
    /// The second life's rating.
    std::optional<double> rating2{};
    /// Multiplies a table's yearly death rates, up to 1.
    std::optional<double> qx_factor{};
    /// The second life's factor on death rates.
    std::optional<double> qx_factor2{};
    /// Adds to the force of mortality.
    std::optional<double> added_force{};
    /// The second life's added force.
    std::optional<double> added_force2{};
    /// Reads the mortality this many years older, or younger if negative.
    std::optional<double> age_shift{};
    /// The second life's age shift.
    std::optional<double> age_shift2{};
    /// On a model: the state that the policy is in at its duration. Default: the first.
    std::optional<double> state{};
    /// On a model: the years since a claim began, or since the life left the first state.
    std::optional<double> time_in_state{};
    /// Years before cover or payment starts. Default 0.
    std::optional<double> deferral{};
    /// Instalments a year; a death benefit is paid at the end of such a period. Default 1.
    std::optional<double> frequency{};
    /// When in its period an annuity's instalment is paid. Default: advance.
    std::optional<Timing> timing{};
    /// The annuity's first years, paid regardless if the status is alive when the deferral ends.
    std::optional<double> guarantee{};
    /// How the amount runs over the years of cover. Default: level.
    std::optional<Pattern> pattern{};
    /// Yearly compound growth of the amount, from the end of the deferral.
    std::optional<double> growth{};
    /// How many times a year the pattern, the growth or the amounts step. Default 1.
    std::optional<double> steps{};
    /// Years after which an increasing pattern stays level.
    std::optional<double> cap{};
    /// In place of a pattern: a multiple of the amount for each year of cover, as a list.
    std::vector<double> amounts{};
    /// The date at which a varying cover is the amount. A decreasing one, or a duration, needs it.
    std::optional<AmountAt> amount_at{};
    /// Whether an annuity is settled to the day of death.
    std::optional<bool> apportionable{};
    /// The cause of exit that an insurance is paid on, in a decrement table. Default: any.
    std::optional<double> cause{};
    /// How many like policies or lives this stands for. Default 1.
    std::optional<double> count{};
    /// The bonuses declared so far, as a sum that is paid with the amount.
    std::optional<double> declared_bonus{};
    /// The yearly rises of today's amount from now on, as a rate or a list. The last goes on.
    std::vector<double> indexation{};
    /// Whether the indexation applies during the deferral too.
    std::optional<bool> index_in_deferral{};
    /// Whether an amount that is left out is the one that the premium buys.
    std::optional<bool> solve_amount{};
    /// For a policy that has not begun: the years from the valuation date to its issue.
    std::optional<double> starts_in{};
    /// Years of premiums. Default: until cover ends or an annuity starts, or single.
    std::optional<double> premium_term{};
    /// Premiums a year, in advance. Default 1.
    std::optional<double> premium_frequency{};
    /// Yearly compound growth of the premium.
    std::optional<double> premium_growth{};
    /// A multiple of the premium for each year of premiums, as a list.
    std::vector<double> premium_weights{};
    /// The premium actually charged, in place of the premium by equivalence.
    std::optional<double> charged_premium{};
    /// Whether the charged premium is net or gross.
    std::optional<ChargedAs> charged_as{};
    /// Whether the charged premium is a year's or an instalment's.
    std::optional<ChargedPer> charged_per{};
    /// Whether premiums have stopped.
    std::optional<bool> paid_up{};
    /// The share of the premiums that goes in commission, by policy year. The last goes on.
    std::vector<double> commission{};
    /// The share of all commission paid that a lapse brings back, by policy year. Later it is 0.
    std::vector<double> clawback{};
    /// The share that is taken off a surrender value, by policy year. The last goes on.
    std::vector<double> surrender_charge{};
    /// The duration at which the policy got its present terms.
    std::optional<double> altered_at{};
    /// The amount before that. Default: the present one.
    std::optional<double> former_amount{};
    /// The term before that. Default: the present one.
    std::optional<double> former_term{};
    /// The premium term before that. Default: the present one.
    std::optional<double> former_premium_term{};
    /// The premium that was charged before that. Default: the tariff's.
    std::optional<double> former_premium{};
    /// The part of `declared_bonus` that had been declared by then.
    std::optional<double> former_bonus{};
    /// In place of the former terms: the value that was carried into the present ones.
    std::optional<double> carried_reserve{};
    /// A sum paid in at the alteration, or taken out if negative.
    std::optional<double> paid_in{};
    /// What the alteration cost the policy.
    std::optional<double> alteration_charge{};
    /// The duration until which the alteration suspended the premiums.
    std::optional<double> premiums_resume{};
    /// The date of the valuation, in place of a duration.
    std::optional<Date> valuation_date{};
    /// The date of issue.
    std::optional<Date> issue_date{};
    /// The date of birth, in place of an age.
    std::optional<Date> birth_date{};
    /// The second life's date of birth.
    std::optional<Date> birth_date2{};
    /// The date of an annuity's first instalment, in place of a deferral.
    std::optional<Date> first_payment_date{};
    /// How the age at issue follows from the dates. Default: exact.
    std::optional<AgeRule> age_rule{};
    /// How days become years. Default: anniversary.
    std::optional<DayCount> day_count{};
    /// Any date on whose anniversaries the indexation falls. Default: the date of issue.
    std::optional<Date> indexation_date{};
    /// The date of an alteration, in place of `altered_at`.
    std::optional<Date> alteration_date{};
    /// Whether a policy that is issued after the valuation date is valued.
    std::optional<bool> new_business{};
    /// Which figure of a valuation to give.
    std::optional<Figure> figure{};
    /// What to say of a random quantity. Default: its mean.
    std::optional<Statistic> statistic{};
    /// The level of a quantile, or the probability of solvency.
    std::optional<double> probability{};
    /// Which moment: 2 is the mean square.
    std::optional<double> order{};
    /// How one policy's premium is set from its loss, expenses included.
    std::optional<Principle> principle{};
    /// How many standard deviations the premium covers.
    std::optional<double> loading{};
    /// For a covariance: the years before the other stretch starts.
    std::optional<double> other_deferral{};
    /// For a covariance: the length of the other stretch. Default: for life.
    std::optional<double> other_term{};
    /// For a fund: the deaths seen in each year, as a list.
    std::vector<double> observed_deaths{};
    /// For a fund: the time of each death, paid at once, as a list.
    std::vector<double> death_times{};
    /// For a fund: the rate earned in each year, as a list. Default: the interest.
    std::vector<double> earned_interest{};
    /// On a model: the state to be in or, for an insurance, to enter.
    std::optional<double> to_state{};
    /// The figure that the statistic `at-most` holds a random quantity against.
    std::optional<double> threshold{};
    /// The profit that a premium should make, as a share of the value of the premiums.
    std::optional<double> margin{};
    /// The yearly rate at which profits are discounted.
    std::optional<double> risk_discount{};
    /// The reserve that a profit test holds. Default: `reserve`.
    std::optional<ReserveHeld> reserve_held{};
    /// In place of a product: its payments, one by one.
    std::vector<Leg> legs{};
};

/// Expenses, approximations and roundings. What is not given has its default.
struct Conventions {
    /// Paid at issue, for each policy.
    std::optional<double> initial_per_policy{};
    /// A share of the first year's premiums.
    std::optional<double> initial_per_premium{};
    /// Paid at issue, as a share of the amount.
    std::optional<double> initial_per_amount{};
    /// Paid on each anniversary while in force, for each policy.
    std::optional<double> renewal_per_policy{};
    /// A share of the premiums from the second year on.
    std::optional<double> renewal_per_premium{};
    /// Paid on each anniversary while in force, as a share of the amount.
    std::optional<double> renewal_per_amount{};
    /// Paid with a death or maturity benefit, for each policy.
    std::optional<double> claim_per_policy{};
    /// A share of every benefit, an annuity's instalments too.
    std::optional<double> claim_per_amount{};
    /// Yearly growth of the expenses per policy, on each anniversary.
    std::optional<double> expense_inflation{};
    /// When the expenses per policy have the amounts given. Default for pricing: issue.
    std::optional<ExpensesAt> expenses_at{};
    /// Instalments a year of the renewal expenses per policy and per amount. Default 1.
    std::optional<double> expense_frequency{};
    /// For valuation: paid on each anniversary, as a share of the tariff's reserve.
    std::optional<double> renewal_per_reserve{};
    /// Paid at issue, as a share of the sum of all the premiums.
    std::optional<double> initial_per_premium_sum{};
    /// Takes the place of `renewal_per_amount` once no more premiums are due.
    std::optional<double> paid_up_per_amount{};
    /// How survivors run between a table's ages. Default: udd.
    std::optional<Fractional> fractional{};
    /// How instalments within the year are valued, premiums too. Default: exact.
    std::optional<AnnuityMethod> annuity_method{};
    /// How a death benefit paid within the year is valued. Default: exact.
    std::optional<InsuranceMethod> insurance_method{};
    /// How the force of mortality is found. Default: exact.
    std::optional<ForceMethod> force_method{};
    /// Survivors at the first age of a table. Default 1000000.
    std::optional<double> radix{};
    /// Lapse dates a year. Default 1: policies lapse on their anniversaries.
    std::optional<double> lapse_frequency{};
    /// The share of the pricing reserve that a surrender pays.
    std::optional<double> surrender{};
    /// The acquisition cost that the Zillmer reserve spreads, as a share of the amount.
    std::optional<double> zillmer{};
    /// Whether a negative reserve is raised to zero.
    std::optional<bool> reserve_floor{};
    /// How reserves run between anniversaries. Default: exact.
    std::optional<ReserveInterpolation> reserve_interpolation{};
    /// Values premiums as yearly, and adds this share where they are paid in instalments.
    std::optional<double> premium_loading{};
    /// Rounds the value of 1 of benefit, and that of 1 of premium.
    std::optional<Rounding> round_factor{};
    /// Rounds the premium, before the reserve is found from it.
    std::optional<Rounding> round_premium{};
    /// Rounds the reserve and the present values.
    std::optional<Rounding> round_reserve{};
    /// The acquisition cost that the Zillmer reserve spreads, as a share of the sum of gross premiums.
    std::optional<double> zillmer_per_premium_sum{};
    /// A surrender value bears that cost evenly over these first years, and not all at once.
    std::optional<double> zillmer_years{};
    /// Whether a surrender value includes the reserve for running costs.
    std::optional<bool> surrender_expenses{};
    /// The bonus that is expected on each anniversary to come.
    std::optional<double> bonus_rate{};
    /// Whether that is a share of the amount alone, or of the bonuses too.
    std::optional<BonusKind> bonus_kind{};
    /// Added to a benefit on death or survival, as a share of it with its bonuses.
    std::optional<double> terminal_bonus{};
};

namespace detail {

inline Settings settings_of(const Request &given) {
    Settings words;
    words.add(Word::quantity, given.quantity);
    words.add(Word::product, given.product);
    words.add(Word::age, given.age);
    words.add(Word::term, given.term);
    words.add(Word::amount, given.amount);
    words.add(Word::duration, given.duration);
    words.add(Word::age2, given.age2);
    words.add(Word::status, given.status);
    words.add(Word::reversion, given.reversion);
    words.add(Word::alive, given.alive);
    words.add(Word::birth_year, given.birth_year);
    words.add(Word::birth_year2, given.birth_year2);
    words.add(Word::calendar_year, given.calendar_year);
    words.add(Word::calendar_year2, given.calendar_year2);
    words.add(Word::since_selection, given.since_selection);
    words.add(Word::since_selection2, given.since_selection2);
    words.add(Word::rating, given.rating);
    words.add(Word::rating2, given.rating2);
    words.add(Word::qx_factor, given.qx_factor);
    words.add(Word::qx_factor2, given.qx_factor2);
    words.add(Word::added_force, given.added_force);
    words.add(Word::added_force2, given.added_force2);
    words.add(Word::age_shift, given.age_shift);
    words.add(Word::age_shift2, given.age_shift2);
    words.add(Word::state, given.state);
    words.add(Word::time_in_state, given.time_in_state);
    words.add(Word::deferral, given.deferral);
    words.add(Word::frequency, given.frequency);
    words.add(Word::timing, given.timing);
    words.add(Word::guarantee, given.guarantee);
    words.add(Word::pattern, given.pattern);
    words.add(Word::growth, given.growth);
    words.add(Word::steps, given.steps);
    words.add(Word::cap, given.cap);
    words.add(Word::amounts, given.amounts);
    words.add(Word::amount_at, given.amount_at);
    words.add(Word::apportionable, given.apportionable);
    words.add(Word::cause, given.cause);
    words.add(Word::count, given.count);
    words.add(Word::declared_bonus, given.declared_bonus);
    words.add(Word::indexation, given.indexation);
    words.add(Word::index_in_deferral, given.index_in_deferral);
    words.add(Word::solve_amount, given.solve_amount);
    words.add(Word::starts_in, given.starts_in);
    words.add(Word::premium_term, given.premium_term);
    words.add(Word::premium_frequency, given.premium_frequency);
    words.add(Word::premium_growth, given.premium_growth);
    words.add(Word::premium_weights, given.premium_weights);
    words.add(Word::charged_premium, given.charged_premium);
    words.add(Word::charged_as, given.charged_as);
    words.add(Word::charged_per, given.charged_per);
    words.add(Word::paid_up, given.paid_up);
    words.add(Word::commission, given.commission);
    words.add(Word::clawback, given.clawback);
    words.add(Word::surrender_charge, given.surrender_charge);
    words.add(Word::altered_at, given.altered_at);
    words.add(Word::former_amount, given.former_amount);
    words.add(Word::former_term, given.former_term);
    words.add(Word::former_premium_term, given.former_premium_term);
    words.add(Word::former_premium, given.former_premium);
    words.add(Word::former_bonus, given.former_bonus);
    words.add(Word::carried_reserve, given.carried_reserve);
    words.add(Word::paid_in, given.paid_in);
    words.add(Word::alteration_charge, given.alteration_charge);
    words.add(Word::premiums_resume, given.premiums_resume);
    words.add(Word::valuation_date, given.valuation_date);
    words.add(Word::issue_date, given.issue_date);
    words.add(Word::birth_date, given.birth_date);
    words.add(Word::birth_date2, given.birth_date2);
    words.add(Word::first_payment_date, given.first_payment_date);
    words.add(Word::age_rule, given.age_rule);
    words.add(Word::day_count, given.day_count);
    words.add(Word::indexation_date, given.indexation_date);
    words.add(Word::alteration_date, given.alteration_date);
    words.add(Word::new_business, given.new_business);
    words.add(Word::figure, given.figure);
    words.add(Word::statistic, given.statistic);
    words.add(Word::probability, given.probability);
    words.add(Word::order, given.order);
    words.add(Word::principle, given.principle);
    words.add(Word::loading, given.loading);
    words.add(Word::other_deferral, given.other_deferral);
    words.add(Word::other_term, given.other_term);
    words.add(Word::observed_deaths, given.observed_deaths);
    words.add(Word::death_times, given.death_times);
    words.add(Word::earned_interest, given.earned_interest);
    words.add(Word::to_state, given.to_state);
    words.add(Word::threshold, given.threshold);
    words.add(Word::margin, given.margin);
    words.add(Word::risk_discount, given.risk_discount);
    words.add(Word::reserve_held, given.reserve_held);
    return words;
}

inline Settings settings_of(const Conventions &given) {
    Settings words;
    words.add(Word::initial_per_policy, given.initial_per_policy);
    words.add(Word::initial_per_premium, given.initial_per_premium);
    words.add(Word::initial_per_amount, given.initial_per_amount);
    words.add(Word::renewal_per_policy, given.renewal_per_policy);
    words.add(Word::renewal_per_premium, given.renewal_per_premium);
    words.add(Word::renewal_per_amount, given.renewal_per_amount);
    words.add(Word::claim_per_policy, given.claim_per_policy);
    words.add(Word::claim_per_amount, given.claim_per_amount);
    words.add(Word::expense_inflation, given.expense_inflation);
    words.add(Word::expenses_at, given.expenses_at);
    words.add(Word::expense_frequency, given.expense_frequency);
    words.add(Word::renewal_per_reserve, given.renewal_per_reserve);
    words.add(Word::initial_per_premium_sum, given.initial_per_premium_sum);
    words.add(Word::paid_up_per_amount, given.paid_up_per_amount);
    words.add(Word::fractional, given.fractional);
    words.add(Word::annuity_method, given.annuity_method);
    words.add(Word::insurance_method, given.insurance_method);
    words.add(Word::force_method, given.force_method);
    words.add(Word::radix, given.radix);
    words.add(Word::lapse_frequency, given.lapse_frequency);
    words.add(Word::surrender, given.surrender);
    words.add(Word::zillmer, given.zillmer);
    words.add(Word::reserve_floor, given.reserve_floor);
    words.add(Word::reserve_interpolation, given.reserve_interpolation);
    words.add(Word::premium_loading, given.premium_loading);
    words.add(Word::round_factor, given.round_factor);
    words.add(Word::round_premium, given.round_premium);
    words.add(Word::round_reserve, given.round_reserve);
    words.add(Word::zillmer_per_premium_sum, given.zillmer_per_premium_sum);
    words.add(Word::zillmer_years, given.zillmer_years);
    words.add(Word::surrender_expenses, given.surrender_expenses);
    words.add(Word::bonus_rate, given.bonus_rate);
    words.add(Word::bonus_kind, given.bonus_kind);
    words.add(Word::terminal_bonus, given.terminal_bonus);
    return words;
}

} // namespace detail

} // namespace viager

#endif
