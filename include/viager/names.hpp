// The words, and the values that they take by name. Include <viager.hpp>.
// Made by `cargo xtask header`. Do not edit.

#ifndef VIAGER_NAMES_HPP
#define VIAGER_NAMES_HPP

#include <cstdint>

namespace viager {

/// A word of the vocabulary.
enum class Word : std::uint32_t {
    mortality = 1, ///< A built-in table, a law such as `makeham(A=0.0007,B=5e-5,c=1.1)`, or a file.
    mortality2 = 2, ///< The second life's mortality. Default: that of the first.
    death_mortality = 3, ///< The mortality for death benefits, where it differs.
    death_mortality2 = 4, ///< The second life's mortality for death benefits.
    payout_mortality = 5, ///< The mortality from the end of the deferral, where it differs.
    payout_mortality2 = 6, ///< The second life's mortality from the end of the deferral.
    interest = 7, ///< Effective yearly rate: 3%, 0.03, force(0.03), discount(3%), nominal(3%,12); or a curve.
    lapses = 8, ///< Lapse rates by policy year, as a list or a file. The last rate goes on.
    closure = 9, ///< How a table whose last rate is below 1 ends. It is needed where that moves a result by over 0.5%.
    printed_columns = 10, ///< Printed commutation columns, used as given in place of the mortality.
    round_lx = 11, ///< Rounds the survivors, as a printed table does.
    round_columns = 12, ///< Values from commutation columns rounded like this.
    lx_from = 13, ///< Whether each rounded lx comes from the exact or the rounded one before. Default: exact.
    sums_from = 14, ///< Whether N, S, M and R add up exact or rounded terms. Default: rounded.
    model = 15, ///< A model of states from the basis file, in place of the mortality.
    age = 20, ///< Age at issue, in years.
    age2 = 21, ///< The second life's age at issue.
    status = 22, ///< Which of two lives the policy depends on.
    reversion = 23, ///< In place of a status: the share of the first life's annuity that goes on to the second.
    duration = 24, ///< Years since issue. Default 0.
    alive = 25, ///< Who is alive at that duration. Default: every life.
    birth_year = 26, ///< Picks the cohort of a generational mortality.
    birth_year2 = 27, ///< The second life's birth year.
    calendar_year = 28, ///< Reads a generational mortality as the period table of this year.
    calendar_year2 = 29, ///< The second life's calendar year.
    since_selection = 30, ///< Years from selection to issue. Default 0.
    since_selection2 = 31, ///< The second life's years since selection.
    rating = 32, ///< Multiplies the force of mortality: 150% is half as much again.
    rating2 = 33, ///< The second life's rating.
    qx_factor = 34, ///< Multiplies a table's yearly death rates, up to 1.
    qx_factor2 = 35, ///< The second life's factor on death rates.
    added_force = 36, ///< Adds to the force of mortality.
    added_force2 = 37, ///< The second life's added force.
    age_shift = 38, ///< Reads the mortality this many years older, or younger if negative.
    age_shift2 = 39, ///< The second life's age shift.
    state = 40, ///< On a model: the state that the policy is in at its duration. Default: the first.
    time_in_state = 41, ///< On a model: the years since a claim began, or since the life left the first state.
    product = 50, ///< The kind of policy.
    amount = 51, ///< The sum assured, or an annuity's yearly amount.
    term = 52, ///< Years of cover or payment, from the end of the deferral. Default: for life.
    deferral = 53, ///< Years before cover or payment starts. Default 0.
    frequency = 54, ///< Instalments a year; a death benefit is paid at the end of such a period. Default 1.
    timing = 55, ///< When in its period an annuity's instalment is paid. Default: advance.
    guarantee = 56, ///< The annuity's first years, paid regardless if the status is alive when the deferral ends.
    pattern = 57, ///< How the amount runs over the years of cover. Default: level.
    growth = 58, ///< Yearly compound growth of the amount, from the end of the deferral.
    steps = 59, ///< How many times a year the pattern, the growth or the amounts step. Default 1.
    cap = 60, ///< Years after which an increasing pattern stays level.
    amounts = 61, ///< In place of a pattern: a multiple of the amount for each year of cover, as a list.
    amount_at = 62, ///< The date at which a varying cover is the amount. A decreasing one, or a duration, needs it.
    apportionable = 63, ///< Whether an annuity is settled to the day of death.
    cause = 64, ///< The cause of exit that an insurance is paid on, in a decrement table. Default: any.
    count = 65, ///< How many like policies or lives this stands for. Default 1.
    declared_bonus = 66, ///< The bonuses declared so far, as a sum that is paid with the amount.
    indexation = 67, ///< The yearly rises of today's amount from now on, as a rate or a list. The last goes on.
    index_in_deferral = 68, ///< Whether the indexation applies during the deferral too.
    solve_amount = 69, ///< Whether an amount that is left out is the one that the premium buys.
    starts_in = 79, ///< For a policy that has not begun: the years from the valuation date to its issue.
    premium_term = 80, ///< Years of premiums. Default: until cover ends or an annuity starts, or single.
    premium_frequency = 81, ///< Premiums a year, in advance. Default 1.
    premium_growth = 82, ///< Yearly compound growth of the premium.
    premium_weights = 83, ///< A multiple of the premium for each year of premiums, as a list.
    charged_premium = 84, ///< The premium actually charged, in place of the premium by equivalence.
    charged_as = 85, ///< Whether the charged premium is net or gross.
    charged_per = 86, ///< Whether the charged premium is a year's or an instalment's.
    paid_up = 87, ///< Whether premiums have stopped.
    commission = 88, ///< The share of the premiums that goes in commission, by policy year. The last goes on.
    clawback = 89, ///< The share of all commission paid that a lapse brings back, by policy year. Later it is 0.
    surrender_charge = 90, ///< The share that is taken off a surrender value, by policy year. The last goes on.
    altered_at = 70, ///< The duration at which the policy got its present terms.
    former_amount = 71, ///< The amount before that. Default: the present one.
    former_term = 72, ///< The term before that. Default: the present one.
    former_premium_term = 73, ///< The premium term before that. Default: the present one.
    former_premium = 74, ///< The premium that was charged before that. Default: the tariff's.
    former_bonus = 91, ///< The part of `declared_bonus` that had been declared by then.
    carried_reserve = 75, ///< In place of the former terms: the value that was carried into the present ones.
    paid_in = 76, ///< A sum paid in at the alteration, or taken out if negative.
    alteration_charge = 77, ///< What the alteration cost the policy.
    premiums_resume = 78, ///< The duration until which the alteration suspended the premiums.
    valuation_date = 100, ///< The date of the valuation, in place of a duration.
    issue_date = 101, ///< The date of issue.
    birth_date = 102, ///< The date of birth, in place of an age.
    birth_date2 = 103, ///< The second life's date of birth.
    first_payment_date = 104, ///< The date of an annuity's first instalment, in place of a deferral.
    age_rule = 105, ///< How the age at issue follows from the dates. Default: exact.
    day_count = 106, ///< How days become years. Default: anniversary.
    indexation_date = 107, ///< Any date on whose anniversaries the indexation falls. Default: the date of issue.
    alteration_date = 108, ///< The date of an alteration, in place of `altered_at`.
    new_business = 109, ///< Whether a policy that is issued after the valuation date is valued.
    quantity = 120, ///< What to calculate.
    figure = 121, ///< Which figure of a valuation to give.
    statistic = 122, ///< What to say of a random quantity. Default: its mean.
    probability = 123, ///< The level of a quantile, or the probability of solvency.
    order = 124, ///< Which moment: 2 is the mean square.
    principle = 125, ///< How one policy's premium is set from its loss, expenses included.
    loading = 126, ///< How many standard deviations the premium covers.
    other_deferral = 127, ///< For a covariance: the years before the other stretch starts.
    other_term = 128, ///< For a covariance: the length of the other stretch. Default: for life.
    observed_deaths = 129, ///< For a fund: the deaths seen in each year, as a list.
    death_times = 131, ///< For a fund: the time of each death, paid at once, as a list.
    earned_interest = 130, ///< For a fund: the rate earned in each year, as a list. Default: the interest.
    to_state = 132, ///< On a model: the state to be in or, for an insurance, to enter.
    threshold = 133, ///< The figure that the statistic `at-most` holds a random quantity against.
    margin = 134, ///< The profit that a premium should make, as a share of the value of the premiums.
    risk_discount = 135, ///< The yearly rate at which profits are discounted.
    reserve_held = 136, ///< The reserve that a profit test holds. Default: `reserve`.
    initial_per_policy = 150, ///< Paid at issue, for each policy.
    initial_per_premium = 151, ///< A share of the first year's premiums.
    initial_per_amount = 152, ///< Paid at issue, as a share of the amount.
    renewal_per_policy = 153, ///< Paid on each anniversary while in force, for each policy.
    renewal_per_premium = 154, ///< A share of the premiums from the second year on.
    renewal_per_amount = 155, ///< Paid on each anniversary while in force, as a share of the amount.
    claim_per_policy = 156, ///< Paid with a death or maturity benefit, for each policy.
    claim_per_amount = 157, ///< A share of every benefit, an annuity's instalments too.
    expense_inflation = 158, ///< Yearly growth of the expenses per policy, on each anniversary.
    expenses_at = 159, ///< When the expenses per policy have the amounts given. Default for pricing: issue.
    expense_frequency = 160, ///< Instalments a year of the renewal expenses per policy and per amount. Default 1.
    renewal_per_reserve = 161, ///< For valuation: paid on each anniversary, as a share of the tariff's reserve.
    initial_per_premium_sum = 162, ///< Paid at issue, as a share of the sum of all the premiums.
    paid_up_per_amount = 163, ///< Takes the place of `renewal_per_amount` once no more premiums are due.
    fractional = 170, ///< How survivors run between a table's ages. Default: udd.
    annuity_method = 171, ///< How instalments within the year are valued, premiums too. Default: exact.
    insurance_method = 172, ///< How a death benefit paid within the year is valued. Default: exact.
    force_method = 173, ///< How the force of mortality is found. Default: exact.
    radix = 174, ///< Survivors at the first age of a table. Default 1000000.
    lapse_frequency = 175, ///< Lapse dates a year. Default 1: policies lapse on their anniversaries.
    surrender = 176, ///< The share of the pricing reserve that a surrender pays.
    zillmer = 177, ///< The acquisition cost that the Zillmer reserve spreads, as a share of the amount.
    reserve_floor = 178, ///< Whether a negative reserve is raised to zero.
    reserve_interpolation = 179, ///< How reserves run between anniversaries. Default: exact.
    premium_loading = 180, ///< Values premiums as yearly, and adds this share where they are paid in instalments.
    round_factor = 181, ///< Rounds the value of 1 of benefit, and that of 1 of premium.
    round_premium = 182, ///< Rounds the premium, before the reserve is found from it.
    round_reserve = 183, ///< Rounds the reserve and the present values.
    zillmer_per_premium_sum = 184, ///< The acquisition cost that the Zillmer reserve spreads, as a share of the sum of gross premiums.
    zillmer_years = 185, ///< A surrender value bears that cost evenly over these first years, and not all at once.
    surrender_expenses = 186, ///< Whether a surrender value includes the reserve for running costs.
    bonus_rate = 187, ///< The bonus that is expected on each anniversary to come.
    bonus_kind = 188, ///< Whether that is a share of the amount alone, or of the bonuses too.
    terminal_bonus = 189, ///< Added to a benefit on death or survival, as a share of it with its bonuses.
};

/// How a table whose last rate is below 1 ends. It is needed where that moves a result by over 0.5%.
enum class Closure : std::uint32_t {
    next_age = 1, ///< Everybody left dies in the next year of age.
    last_age = 2, ///< The last rate is replaced by 1.
    repeat = 3, ///< The last rate goes on for ever.
    refuse = 4, ///< A result that needs an older age is an error.
};

/// Whether each rounded lx comes from the exact or the rounded one before. Default: exact.
enum class LxFrom : std::uint32_t {
    exact = 1, ///< The exact figures.
    rounded = 2, ///< The figures as printed.
};

/// Whether N, S, M and R add up exact or rounded terms. Default: rounded.
enum class SumsFrom : std::uint32_t {
    exact = 1, ///< The exact figures.
    rounded = 2, ///< The figures as printed.
};

/// Which of two lives the policy depends on.
enum class Status : std::uint32_t {
    joint = 1, ///< While both are alive.
    last_survivor = 2, ///< While at least one is alive.
    reversionary = 3, ///< While the second is alive and the first is not.
    exactly_one = 4, ///< While one is alive and the other is not.
    first = 5, ///< While the first is alive.
    second = 6, ///< While the second is alive.
    certain = 7, ///< Whoever is alive.
};

/// Who is alive at that duration. Default: every life.
enum class Alive : std::uint32_t {
    first = 1, ///< Only the first life.
    second = 2, ///< Only the second life.
    both = 3, ///< Both lives.
    none = 4, ///< Nobody.
};

/// The kind of policy.
enum class Product : std::uint32_t {
    whole_life = 1, ///< The amount on death, whenever it comes.
    term = 2, ///< The amount on death within the term.
    endowment = 3, ///< The amount on death within the term, or on survival to its end.
    pure_endowment = 4, ///< The amount on survival to the end of the term.
    annuity = 5, ///< The amount each year, in instalments.
};

/// When in its period an annuity's instalment is paid. Default: advance.
enum class Timing : std::uint32_t {
    advance = 1, ///< At the start.
    arrears = 2, ///< At the end.
};

/// How the amount runs over the years of cover. Default: level.
enum class Pattern : std::uint32_t {
    level = 1, ///< 1 in every year.
    increasing = 2, ///< k in the k-th year.
    decreasing = 3, ///< n - k + 1 in the k-th of n years.
};

/// The date at which a varying cover is the amount. A decreasing one, or a duration, needs it.
enum class AmountAt : std::uint32_t {
    issue = 1, ///< At issue.
    valuation = 2, ///< At the valuation date.
};

/// Whether the charged premium is net or gross.
enum class ChargedAs : std::uint32_t {
    net = 1, ///< The benefits alone.
    gross = 2, ///< The benefits and the expenses.
};

/// Whether the charged premium is a year's or an instalment's.
enum class ChargedPer : std::uint32_t {
    year = 1, ///< A whole year.
    instalment = 2, ///< One instalment.
};

/// How the age at issue follows from the dates. Default: exact.
enum class AgeRule : std::uint32_t {
    exact = 1, ///< With its fraction.
    last = 2, ///< At the last birthday, which may be that very day.
    nearest = 3, ///< At the nearest birthday; half-way, the next.
    next = 4, ///< One more than at the last birthday.
};

/// How days become years. Default: anniversary.
enum class DayCount : std::uint32_t {
    anniversary = 1, ///< Whole years by anniversaries, then actual days over the days to the next one.
    monthly = 2, ///< Whole months by monthly anniversaries, then actual days over the days to the next one.
    actual_365 = 3, ///< Actual days over 365.
    actual_365_25 = 4, ///< Actual days over 365.25.
    days_30_360 = 5, ///< 30E/360: every month has 30 days, and the 31st counts as the 30th.
    days_30_360_bond = 6, ///< The bond basis: like 30E/360, but a period ends on the 31st unless it starts on the 30th or 31st.
};

/// What to calculate.
enum class Quantity : std::uint32_t {
    survival = 1, ///< P(T > term).
    death = 2, ///< P(deferral < T <= deferral + term).
    force = 3, ///< The force of mortality, after `term` years or at once.
    density = 4, ///< The density of T at `term`, or at 0.
    lifetime = 5, ///< min(T, term). Its mean is the complete expectation of life.
    curtate_lifetime = 6, ///< min(floor(T), term). Its mean is the curtate expectation of life.
    equal_age = 7, ///< The one age that gives two lives the same joint survival over `term` years, or over 1.
    survivors = 8, ///< How many of `count` lives survive the term.
    deaths = 9, ///< How many of `count` lives die in the term after the deferral.
    deaths_covariance = 10, ///< The covariance of those deaths with the deaths in another stretch.
    lifetime_given_death = 11, ///< The mean of T, given death within the term.
    insurance = 20, ///< 1 on death within the term.
    pure_endowment = 21, ///< 1 on survival to the end of the term.
    endowment = 22, ///< 1 on death within the term, or on survival to its end.
    annuity = 23, ///< 1 a year.
    accumulated_annuity = 24, ///< That annuity, carried to the end of its term with interest and survivorship.
    annuity_certain = 30, ///< 1 a year, on no life. With no term, a perpetuity.
    accumulated_certain = 31, ///< That annuity, carried to the end of its term with interest.
    effective_interest = 32, ///< i, the effective yearly rate.
    force_of_interest = 33, ///< delta = ln(1 + i).
    discount_rate = 34, ///< d = i/(1 + i).
    nominal_interest = 35, ///< i(m), for m = `frequency`.
    nominal_discount = 36, ///< d(m), for m = `frequency`.
    real_interest = 37, ///< The rate net of `growth`, (i - g)/(1 + g).
    discount_factor = 38, ///< v to the power `term`, or 1.
    accumulation_factor = 39, ///< 1 + i to the power `term`, or 1.
    alpha = 40, ///< alpha(m), which multiplies a yearly annuity under uniform deaths.
    beta = 41, ///< beta(m), which is then taken off one in advance.
    gamma = 42, ///< gamma(m), which is then added to one in arrears.
    figure = 50, ///< The figure of a product's valuation that `figure` names.
    loss = 51, ///< Benefits less premiums, as a random variable. Its mean is the reserve.
    gross_loss = 52, ///< The same with expenses and the gross premium.
    retrospective_reserve = 53, ///< Past premiums less past benefits, with interest, for each survivor.
    recursive_reserve = 54, ///< The reserve by the yearly recursion.
    relative_loading = 55, ///< The share by which the premium of a `principle` exceeds that by equivalence.
    contracts_needed = 56, ///< How many policies are solvent together with `probability`, at the charged premium.
    fund = 57, ///< The fund of `count` policies: expected at the duration, or after the deaths observed.
    lx = 60, ///< lx, the survivors of the radix.
    commutation_d = 61, ///< Dx = lx v^x.
    commutation_n = 62, ///< Nx, the sum of D from x on.
    commutation_s = 63, ///< Sx, the sum of N.
    commutation_c = 64, ///< Cx = dx v^(x+1).
    commutation_m = 65, ///< Mx, the sum of C.
    commutation_r = 66, ///< Rx, the sum of M.
};

/// Which figure of a valuation to give.
enum class Figure : std::uint32_t {
    premium = 1, ///< The premium charged, or else the net premium by equivalence at issue.
    pv_benefits = 2, ///< The value of the benefits to come.
    reserve = 3, ///< Benefits less premiums; the gross reserve if the premium charged is gross or the valuation states expenses.
    instalment = 4, ///< One instalment of the premium.
    net_premium = 5, ///< The premium that pays for the benefits.
    gross_premium = 6, ///< The premium that pays for the benefits and the expenses.
    pv_premiums = 7, ///< The value of the premiums to come.
    pv_expenses = 8, ///< The value of the expenses to come.
    net_reserve = 9, ///< Benefits less net premiums.
    gross_reserve = 10, ///< Benefits and expenses, less gross premiums.
    expense_reserve = 11, ///< The gross reserve less the net one.
    zillmer_reserve = 12, ///< The net reserve, less the acquisition cost that premiums have yet to repay.
    fpt_reserve = 13, ///< The full preliminary term reserve: the first year's premium only pays for that year.
    surrender_value = 14, ///< What a surrender pays.
    paid_up_amount = 15, ///< The amount that the surrender value buys, with its running costs, if premiums stop.
    benefit_factor = 16, ///< The value of the benefits for an amount of 1.
    premium_factor = 17, ///< The value of premiums of 1 a year.
    issue_benefit_factor = 18, ///< The benefit factor at issue, on the pricing basis.
    issue_premium_factor = 19, ///< The premium factor at issue, on the pricing basis.
    amount = 20, ///< The amount, or the one that the charged premium buys if that is left out.
};

/// What to say of a random quantity. Default: its mean.
enum class Statistic : std::uint32_t {
    mean = 1, ///< The expected value.
    variance = 2, ///< The variance.
    sd = 3, ///< The standard deviation.
    quantile = 4, ///< The least z with P(Z <= z) >= `probability`.
    median = 5, ///< The quantile at one half.
    moment = 6, ///< The mean of the power `order`.
    mode = 7, ///< The likeliest value of a lifetime.
    at_most = 8, ///< The probability that it is at most `threshold`.
};

/// How one policy's premium is set from its loss, expenses included.
enum class Principle : std::uint32_t {
    equivalence = 1, ///< The expected loss is 0.
    standard_deviation = 2, ///< The premium also covers `loading` standard deviations of the loss.
    quantile = 3, ///< One policy makes no loss with `probability`.
    portfolio = 4, ///< `count` policies together make no loss with `probability`, by the normal approximation.
};

/// The reserve that a profit test holds. Default: `reserve`.
enum class ReserveHeld : std::uint32_t {
    net = 1, ///< The net reserve.
    gross = 2, ///< The gross reserve.
    none = 3, ///< No reserve.
};

/// When the expenses per policy have the amounts given. Default for pricing: issue.
enum class ExpensesAt : std::uint32_t {
    issue = 1, ///< At issue.
    valuation = 2, ///< At the valuation date.
};

/// How survivors run between a table's ages. Default: udd.
enum class Fractional : std::uint32_t {
    udd = 1, ///< Deaths are spread uniformly over the year.
    constant_force = 2, ///< The force is constant through the year.
    balducci = 3, ///< The reciprocal of the survivors is linear.
};

/// How instalments within the year are valued, premiums too. Default: exact.
enum class AnnuityMethod : std::uint32_t {
    exact = 1, ///< One by one, under the mortality itself.
    udd = 2, ///< From the yearly annuity, as if deaths were uniform in each year: alpha a - beta.
    traditional = 3, ///< From the yearly annuity, less (m - 1)/2m.
    woolhouse = 4, ///< The traditional rule with Woolhouse's third term.
};

/// How a death benefit paid within the year is valued. Default: exact.
enum class InsuranceMethod : std::uint32_t {
    exact = 1, ///< Period by period, under the mortality itself.
    udd = 2, ///< From the year-end value, as if deaths were uniform in each year: times i/i(m).
    accelerated = 3, ///< From the year-end value, paid (m - 1)/2m years sooner.
};

/// How the force of mortality is found. Default: exact.
enum class ForceMethod : std::uint32_t {
    exact = 1, ///< From the law or the fractional-age rule. Woolhouse on a table uses log-rates instead.
    survivors = 2, ///< From the survivors a year each way.
    log_rates = 3, ///< The mean force over the year before and the year after.
};

/// How reserves run between anniversaries. Default: exact.
enum class ReserveInterpolation : std::uint32_t {
    exact = 1, ///< Prospectively, from the valuation date.
    linear = 2, ///< In a straight line between the two anniversaries' reserves.
    linear_unearned = 3, ///< That line, plus the unearned part of the last premium.
};

/// Whether that is a share of the amount alone, or of the bonuses too.
enum class BonusKind : std::uint32_t {
    simple = 1, ///< The amount.
    compound = 2, ///< The amount and all earlier bonuses.
};

/// What the figures of a curve are.
enum class Quotes : std::uint32_t {
    spot = 1, ///< Effective yearly rates from now to each maturity.
    forward = 2, ///< Effective yearly rates from the maturity before to each maturity.
    discount = 3, ///< Discount factors.
};

/// A curve between maturities.
enum class Interpolation : std::uint32_t {
    log_linear = 1, ///< The forward rate is constant: the logarithm of the factor is linear.
    linear_spot = 2, ///< The spot rate is linear.
};

/// A curve past its last maturity.
enum class Extrapolation : std::uint32_t {
    refuse = 1, ///< A result that needs a later maturity is an error.
    flat_forward = 2, ///< The last forward rate goes on.
    flat_spot = 3, ///< The last spot rate goes on.
};

/// When a discount function starts.
enum class Origin : std::uint32_t {
    issue = 1, ///< At issue.
    valuation = 2, ///< At the valuation date.
};

/// What makes a leg pay.
enum class Trigger : std::uint32_t {
    annuity = 1, ///< Instalments, while the status holds.
    death = 2, ///< Once, when the status fails within the window.
    survival = 3, ///< Once, at the end of the window, if the status then holds.
};

/// Which side of the account a leg is on.
enum class Role : std::uint32_t {
    benefit = 1, ///< Paid to the insured.
    premium = 2, ///< Paid by the insured. Its size is a multiple of the premium.
    expense = 3, ///< Paid to others. It counts in the gross figures only.
};

/// What a leg pays a multiple of.
enum class Per : std::uint32_t {
    amount = 1, ///< The policy's amount.
    policy = 2, ///< Nothing: the size is a sum of money.
    premium = 3, ///< The yearly premium.
    premiums_paid = 4, ///< The level premiums paid so far, without interest.
};

/// Which cash flows count.
enum class PremiumKind : std::uint32_t {
    net = 1, ///< The benefits alone.
    gross = 2, ///< The benefits and the expenses.
};

/// What a cash flow is for.
enum class FlowKind : std::uint32_t {
    premium = 1, ///< A premium. It is the only kind that comes in.
    claim = 2, ///< A benefit on death, or on another exit.
    annuity = 3, ///< An instalment of an annuity.
    maturity = 4, ///< A benefit on survival.
    surrender = 5, ///< A surrender value.
    expense = 6, ///< An expense.
};

} // namespace viager

#endif
