/* Fitting, decrements, funds and the small calculations. Expected values are worked by hand. */
#include "check.h"

static void test_fitting(void) {
    double ages[39], rates[39], deaths[39], exposures[39], residual;
    for (int row = 0; row < 39; row++) {
        ages[row] = 40 + row;
        rates[row] = -expm1(-0.001 - 2e-5 * pow(1.1, ages[row]) * 0.1 / log(1.1));
        exposures[row] = 1e6;
        deaths[row] = 1e6 * (0.001 + 2e-5 * pow(1.1, ages[row] + 0.5));
    }
    viager_fit fits[2];
    MUST(viager_fit_rates, VIAGER_MODEL_MAKEHAM, VIAGER_ESTIMATOR_KING_HARDY, 40, rates, 39,
         VIAGER_UNSET, &fits[0]);
    MUST(viager_fit_deaths, VIAGER_MODEL_MAKEHAM, ages, deaths, exposures, 39, &fits[1]);
    for (size_t way = 0; way < 2; way++) {
        NEAR(fits[way].a, 0.001, 1e-10);
        NEAR(fits[way].b, 2e-5, 1e-11);
        NEAR(fits[way].c, 1.1, 1e-8);
    }
    CHECK(fits[0].deviance == VIAGER_UNSET && fits[1].degrees_of_freedom == 36);
    MUST(viager_fit_residual, 0, 2, &residual);
    NEAR(residual, -2, 1e-15);
}

static void test_decrements(void) {
    double rates[2], found[3];
    MUST(viager_decrements_from_counts, 1000, (double[]){100, 200}, 2, rates);
    CHECK(rates[0] == 0.1 && rates[1] == 0.2);
    MUST(viager_decrements_convert, rates, 2, VIAGER_FORM_INDEPENDENT, VIAGER_FORM_EXPERIMENTAL,
         VIAGER_WITHIN_YEAR_UNIFORM_SINGLY, found);
    NEAR(found[0], 0.1 * (1 - 0.2 / 2), 1e-15);
    MUST(viager_decrements_leaving, rates, 2, VIAGER_FORM_INDEPENDENT, found);
    NEAR(found[0], 1 - 0.9 * 0.8, 1e-15);
    MUST(viager_decrements_order, 1000, (double[]){0.1, 0.2, 0.3, 0.2}, 2, 2,
         VIAGER_FORM_EXPERIMENTAL, found, 3);
    NEAR(found[2], 350, 1e-12);
    MUST(viager_decrements_complement, (double[]){1000, 900}, found, 2, rates);
    NEAR(rates[1], 200, 1e-12);
}

static void test_funds(void) {
    double balances[2], left, nothing = 0;
    viager_fund fund;
    viager_fund_init(&fund, sizeof fund);
    fund.kind = VIAGER_FUND_OBSERVED_DEATHS;
    fund.count = 100;
    fund.premium = 10;
    fund.survival_benefit = 5;
    fund.steps = (double[]){1, 2};
    fund.step_count = 2;
    fund.benefits = (double[]){100};
    fund.benefit_count = 1;
    fund.earned = (double[]){0.1, 0.2};
    fund.earned_count = 2;
    MUST(viager_fund_follow, &fund, balances, 2, &left);
    NEAR(balances[0], 1000, 1e-10);
    NEAR(left, 1200 - 200 - 97 * 5, 1e-10);

    fund.kind = VIAGER_FUND_DEATH_TIMES;
    fund.term = 3;
    fund.integrated_force = constant;
    fund.context = &nothing;
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_fund_follow, &fund, NULL, 0, &left);
    fund.earned_count = 0;
    MUST(viager_fund_follow, &fund, NULL, 0, &left);
    NEAR(left, 1000 - 200 - 98 * 5, 1e-10);
}

static void test_numbers(void) {
    double found, loading;
    MUST(viager_round, 2.675, 2, VIAGER_ROUNDING_HALF_UP, &found);
    NEAR(found, 2.68, 0);
    MUST(viager_round, 1250, 2, VIAGER_ROUNDING_HALF_EVEN | VIAGER_ROUNDING_SIGNIFICANT, &found);
    NEAR(found, 1200, 0);
    MUST(viager_total, (double[]){1e100, 0.25, -1e100}, 3, &found);
    NEAR(found, 0.25, 0);
    MUST(viager_years, 19600229, 20250228, VIAGER_AGE_RULE_EXACT, VIAGER_DAY_COUNT_ANNIVERSARY,
         &found);
    NEAR(found, 65, 0);
    FAILS(VIAGER_ERROR_OUT_OF_RANGE, viager_years, 19600230, UINT32_MAX, VIAGER_AGE_RULE_EXACT,
          VIAGER_DAY_COUNT_ANNIVERSARY, &found);
    MUST(viager_portfolio_premium, (double[]){100}, (double[]){400}, (double[]){90000}, 1, 0.95,
         &found, &loading);
    NEAR(found, 40000 + 1.6448536269514722 * 3000, 1e-8);
    NEAR(loading, found / 40000 - 1, 1e-14);
}

void test_tools(void) {
    test_fitting();
    test_decrements();
    test_funds();
    test_numbers();
}
