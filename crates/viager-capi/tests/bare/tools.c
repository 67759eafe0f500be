/* Fitting, decrements, funds and the small calculations. */
#include "measure.h"

static const double ages[] = {60, 70, 80, 90}, deaths[] = {12, 22, 41, 83};
static const double lives[] = {1000, 1000, 1000, 1000}, causes[] = {0.1, 0.2, 0.05, 0.15};
static double found[8];

static void fit_laws(void) {
    double rates[12], senile = 0.01;
    viager_fit fit;
    for (size_t age = 0; age < COUNT(rates); age++) {
        rates[age] = 0.001 + (senile *= 1.1);
    }
    for (uint32_t estimator = 1; estimator <= VIAGER_ESTIMATOR_KING_HARDY_THREE_BLOCKS; estimator++) {
        MUST(viager_fit_rates, VIAGER_MODEL_MAKEHAM, estimator, 60, rates, COUNT(rates), 1000, &fit);
    }
    MUST(viager_fit_deaths, VIAGER_MODEL_MAKEHAM, ages, deaths, lives, 4, &fit);
    MUST(viager_fit_residual, 10, 12, found);
}

static void convert_decrements(void) {
    MUST(viager_decrements_from_counts, 1000, deaths, 4, found);
    MUST(viager_decrements_complement, lives, deaths, 4, found);
    for (uint32_t form = 1; form <= VIAGER_FORM_INDEPENDENT; form++) {
        MUST(viager_decrements_leaving, causes, 4, form, found);
        MUST(viager_decrements_order, 1000, causes, 2, 2, form, found, 3);
        for (uint32_t rule = 1; rule <= VIAGER_WITHIN_YEAR_UNIFORM_SINGLY; rule++) {
            MUST(viager_decrements_convert, causes, 4, form, form % 3 + 1, rule, found);
        }
    }
}

static void follow_funds(void) {
    static const double steps[] = {0.25, 0.5};
    viager_fund fund;
    INIT(viager_fund_init, fund);
    fund.count = 100;
    fund.premium = 10;
    fund.interest = 0.02;
    fund.steps = steps;
    fund.step_count = COUNT(steps);
    fund.benefits = ages;
    fund.benefit_count = 1;
    fund.kind = VIAGER_FUND_DEATH_RATES;
    MUST(viager_fund_follow, &fund, found, 2, found + 2);
    fund.kind = VIAGER_FUND_DEATH_TIMES;
    fund.term = 2;
    MUST(viager_fund_follow, &fund, found, 2, found + 2);
}

void use_tools(void) {
    fit_laws();
    convert_decrements();
    follow_funds();
    MUST(viager_round, 2.675, 2, VIAGER_ROUNDING_HALF_UP, found);
    MUST(viager_round, 1.25e-200, 2, VIAGER_ROUNDING_HALF_EVEN | VIAGER_ROUNDING_SIGNIFICANT, found);
    MUST(viager_total, ages, 4, found);
    MUST(viager_years, 19600229, 20250228, VIAGER_AGE_RULE_NEAREST, VIAGER_DAY_COUNT_MONTHLY, found);
    MUST(viager_portfolio_premium, lives, ages, deaths, 4, 0.95, found, found + 1);
}
