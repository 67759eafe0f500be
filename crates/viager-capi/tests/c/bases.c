/* Each way to make a basis reaches the right mathematics. Expected values are worked by hand. */
#include "check.h"

static const double rates[] = {0.1, 0.2, 0.3, 0.4};
static double storage[140 * VIAGER_AGE_STORAGE];
static viager_mortality mortality;
static viager_basis basis;

static double survival(double age, double term, double birth_year) {
    viager_basis_parts parts = no_parts();
    parts.mortality = &mortality;
    MUST(viager_basis_build, &parts, &basis);
    viager_request request = question(VIAGER_QUANTITY_SURVIVAL, age);
    request.term = term;
    request.birth_year = birth_year;
    return calc(&basis, request);
}

#define SURVIVES(age, term, expected) NEAR(survival(age, term, VIAGER_UNSET), expected, 1e-13)

static void test_tables(void) {
    const uint32_t next = VIAGER_CLOSURE_NEXT_AGE;
    MUST(viager_mortality_table, 40, rates, 4, next, &mortality);
    SURVIVES(41, 2, 0.8 * 0.7);
    MUST(viager_mortality_survivors, 40, (double[]){100, 80, 50}, 3, next, storage, &mortality);
    SURVIVES(41, 1, 50.0 / 80);
    MUST(viager_mortality_select, 40, 2, (double[]){0.01, 0.02, 0.03, 0.04}, 4, 42, rates, 4, next,
         &mortality);
    SURVIVES(41, 3, 0.97 * 0.96 * 0.8);
    MUST(viager_mortality_decrements, 40, 2, rates, 4, next, &mortality);
    SURVIVES(40, 2, 0.7 * 0.3);
    MUST(viager_mortality_generational, 40, 2, 1960, rates, 4, VIAGER_AXIS_BIRTH, next, &mortality);
    NEAR(survival(40, 2, 1961), 0.7 * 0.6, 1e-15);
    MUST(viager_mortality_generational, 40, 2, 2000, rates, 4, VIAGER_AXIS_CALENDAR, next,
         &mortality);
    NEAR(survival(40, 2, 1960), 0.9 * 0.6, 1e-15);

    viager_mortality base;
    MUST(viager_mortality_table, 40, rates, 4, next, &base);
    MUST(viager_mortality_improved, &base, 2000, 40, 4, 2001, rates, 4, VIAGER_IMPROVEMENT_YEARLY,
         &mortality);
    NEAR(survival(41, 1, 1961), 1 - 0.2 * 0.8 * 0.8, 1e-15);
    MUST(viager_mortality_age_shifts, &base, 1960, (double[]){0, 2}, 2, &mortality);
    NEAR(survival(40, 1, 1961), 0.7, 1e-15);
    MUST(viager_mortality_rated, &base, 2, 1.5, 0.01, 1, &mortality);
    SURVIVES(40, 1, 0.7 * 0.7 * exp(-0.01));
    FAILS(VIAGER_ERROR_POINTER, viager_mortality_rated, &base, 2, 1, 0, 0, &base);
}

/* The integral of a Makeham force over the year from an age. */
static double hazard(double a, double b, double c, double age) {
    return a + b * pow(c, age) * (c - 1) / log(c);
}

#define LAW(code, ...)                                                                             \
    MUST(viager_mortality_law, code, (double[]){__VA_ARGS__}, COUNT(((double[]){__VA_ARGS__})),    \
         &mortality)

static double halving(void *context, double time) {
    (void)context;
    return pow(0.5, time);
}

static void test_laws(void) {
    MUST(viager_mortality_makeham, 0.001, 1e-5, 1.1, &mortality);
    SURVIVES(50, 1, exp(-hazard(0.001, 1e-5, 1.1, 50)));
    LAW(VIAGER_LAW_MAKEHAM_TABLE_FORM, 0.001, 0.0005, 1.1);
    SURVIVES(0, 1, 0.999 * pow(0.9995, 0.1));
    LAW(VIAGER_LAW_DE_MOIVRE, 100, 2);
    SURVIVES(60, 20, 0.25);
    LAW(VIAGER_LAW_WEIBULL, 0.002, 1);
    SURVIVES(0, 10, exp(-0.1));
    LAW(VIAGER_LAW_HELIGMAN_POLLARD, 0.001, 0.02, 0.1, 0.003, 10, 20, 0.00005, 1.1);
    SURVIVES(20, 1, 1 / (1 + pow(0.001, pow(20.02, 0.1)) + 0.003 + 0.00005 * pow(1.1, 20)));
    LAW(VIAGER_LAW_DOUBLE_MAKEHAM, 0.001, 1e-5, 1.1, 51, 0.002, 2e-5, 1.09);
    SURVIVES(50, 2, exp(-hazard(0.001, 1e-5, 1.1, 50) - hazard(0.002, 2e-5, 1.09, 51)));
    LAW(VIAGER_LAW_SELECT_MAKEHAM, 0.01, 0, 1, 0.5, 1);
    SURVIVES(50, 1, exp(-0.01 * 0.5 / log(2)));
    LAW(VIAGER_LAW_PROSPECTIVE_MAKEHAM, 0.01, 0, 1, 2000, 0.1, 0.004, 0, 1);
    NEAR(survival(40, 1, 1960), exp(-0.004 - 0.006 * (1 - exp(-0.1)) / 0.1), 1e-13);
    LAW(VIAGER_LAW_PROSPECTIVE_MAKEHAM, 0.01, 0, 1, 2000, 0.1);
    NEAR(survival(40, 1, 1960), exp(-0.01 * (1 - exp(-0.1)) / 0.1), 1e-13);

    double force = 0.02;
    MUST(viager_mortality_function, VIAGER_FUNCTION_SURVIVAL, halving, NULL, NULL, 0, &mortality);
    SURVIVES(3, 2, 0.25);
    MUST(viager_mortality_function, VIAGER_FUNCTION_FORCE, constant, &force, NULL, 0, &mortality);
    SURVIVES(30, 10, exp(-0.2));
    force = NAN;
    viager_request request = question(VIAGER_QUANTITY_LIFETIME, 30);
    FAILS(VIAGER_ERROR_OUT_OF_RANGE, viager_calc, &basis, &request, &force);
}

static double two_in_arrears(const viager_discount *discount) {
    viager_basis_parts parts = no_parts();
    parts.discount = discount;
    MUST(viager_basis_build, &parts, &basis);
    viager_request request = question(VIAGER_QUANTITY_ANNUITY_CERTAIN, VIAGER_UNSET);
    request.term = 2;
    request.timing = VIAGER_TIMING_ARREARS;
    return calc(&basis, request);
}

static void test_discounts(void) {
    viager_discount discount;
    MUST(viager_discount_rate, VIAGER_RATE_INTEREST, 0.06, 2, &discount);
    NEAR(two_in_arrears(&discount), pow(1.03, -2) + pow(1.03, -4), 1e-14);
    MUST(viager_discount_rate, VIAGER_RATE_DISCOUNT, 0.1, 1, &discount);
    NEAR(two_in_arrears(&discount), 0.9 + 0.81, 1e-14);
    MUST(viager_discount_curve, (double[]){1, 2}, rates, 2, VIAGER_QUOTES_SPOT,
         VIAGER_INTERPOLATION_LOG_LINEAR, VIAGER_EXTRAPOLATION_REFUSE, 0.01, storage, 4, &discount);
    NEAR(two_in_arrears(&discount), 1 / 1.11 + 1 / 1.21 / 1.21, 1e-14);
    MUST(viager_discount_function, VIAGER_ORIGIN_ISSUE, halving, NULL, NULL, 0, &discount);
    NEAR(two_in_arrears(&discount), 0.75, 1e-14);
    FAILS(VIAGER_ERROR_OUT_OF_RANGE, viager_discount_function, VIAGER_ORIGIN_ISSUE, constant,
          &(double){0.03}, NULL, 0, &discount);

    viager_basis_parts parts = no_parts();
    parts.discount = &discount;
    parts.interest = 0.03;
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_basis_build, &parts, &basis);
    parts.discount = NULL;
    parts.prepared = &prepared;
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_basis_build, &parts, &basis);
}

/* Under Balducci's rule and a rate of 1/2, 2/3 live half a year. Uniform deaths would leave 3/4. */
static void test_the_rule_of_prepared_columns(void) {
    viager_scope scope;
    viager_prepared halves;
    viager_scope_init(&scope, sizeof scope);
    scope.fractional = VIAGER_FRACTIONAL_BALDUCCI;
    MUST(viager_mortality_table, 0, (double[]){0.5, 1}, 2, VIAGER_CLOSURE_REFUSE, &mortality);
    MUST(viager_prepared_build, &mortality, 0, &scope, storage, COUNT(storage), &halves);
    viager_basis_parts parts = no_parts();
    parts.prepared = &halves;
    MUST(viager_basis_build, &parts, &basis);
    viager_request request = question(VIAGER_QUANTITY_SURVIVAL, 0);
    request.term = 0.5;
    NEAR(calc(&basis, request), 2.0 / 3, 1e-15);
}

/* A table is printed to two decimals, and its columns are then used as given. */
static void test_printed_columns(void) {
    viager_basis_parts parts = no_parts();
    MUST(viager_mortality_table, 0, (double[]){0.3, 1}, 2, VIAGER_CLOSURE_REFUSE, &mortality);
    parts.mortality = &mortality;
    parts.interest = 0.1;
    parts.settings = &(viager_setting){.word = VIAGER_WORD_RADIX, .value = 10};
    parts.setting_count = 1;
    MUST(viager_basis_build, &parts, &basis);

    double d[5], n[5], c[5], m[5], gap;
    const viager_output outputs[] = {{VIAGER_TABLE_D, 0, d},
                                     {VIAGER_TABLE_N, 0, n},
                                     {VIAGER_TABLE_C, 0, c},
                                     {VIAGER_TABLE_M, 0, m}};
    viager_request request = question(0, VIAGER_UNSET);
    request.settings = &(viager_setting){
        .word = VIAGER_WORD_ROUND_COLUMNS, .value = 2, .rounding = VIAGER_ROUNDING_HALF_UP};
    request.setting_count = 1;
    size_t rows = 0;
    MUST(viager_life_table, &basis, &request, storage, COUNT(storage), outputs, 4, 5, &rows);
    CHECK(rows == 2 && d[1] == 6.36 && n[0] == 16.36 && c[0] == 2.73 && m[0] == 8.52);

    viager_printed printed;
    int32_t age;
    n[0] = 17;
    MUST(viager_printed_columns, 0, d, n, NULL, c, m, NULL, rows, 0.1, storage, COUNT(storage),
         &printed);
    MUST(viager_printed_disagreement, &printed, &age, &gap);
    CHECK(age == 0 && fabs(gap - 0.64) < 1e-12);
    parts = no_parts();
    parts.printed = &printed;
    MUST(viager_basis_build, &parts, &basis);
    NEAR(calc(&basis, question(VIAGER_QUANTITY_ANNUITY, 0)), 1.7, 0);
    NEAR(calc(&basis, question(VIAGER_QUANTITY_INSURANCE, 0)), 0.852, 1e-15);
}

static void write_file(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    CHECK(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void test_files(void) {
    write_file("short.csv", "age,qx\n40,0.1\n41,0.99\n");
    write_file("basis.toml", "format = 1\n[pricing]\nmortality = \"short.csv\"\ninterest = 0\n"
                             "amount = 100\n");
    MUST(viager_basis_open, &(viager_text){"basis", "basis.toml"}, 1, &basis);
    viager_request request = policy(VIAGER_PRODUCT_ANNUITY, 40, VIAGER_UNSET, VIAGER_UNSET);
    viager_valuation found;
    int32_t age;
    MUST(viager_value, &basis, &request, &found);
    NEAR(found.pv_benefits, 100 * (1 + 0.9 + 0.009), 1e-12);
    MUST(viager_closed_age, &basis, &request, &age);
    CHECK(age == 41);

    char notes[400];
    size_t size;
    MUST(viager_basis_notes, &basis, NULL, 0, &size);
    FAILS(VIAGER_ERROR_STORAGE, viager_basis_notes, &basis, notes, size - 1, &size);
    MUST(viager_basis_notes, &basis, notes, sizeof notes, &size);
    CHECK(strlen(notes) + 1 == size && strstr(notes, "short.csv") != NULL);

    const viager_text asked[] = {{"quantity", "survival"}, {"age", "40"}, {"term", "2"}};
    MUST(viager_calc_text, &basis, asked, 3, &found.reserve);
    NEAR(found.reserve, 0.009, 1e-15);
    MUST(viager_basis_close, &basis);
    FAILS(VIAGER_ERROR_OBJECT, viager_value, &basis, &request, &found);

    write_file("short.csv", "age,qx\n40,0.1\n41,oops\n42,0.3\n");
    FAILS(VIAGER_ERROR_INPUT, viager_basis_open, &(viager_text){"mortality", "short.csv"}, 1, &basis);
    CHECK(strstr(error.text, "short.csv") != NULL && strstr(error.text, "oops") != NULL);
    FAILS(VIAGER_ERROR_INPUT, viager_basis_open, &(viager_text){"mortality", "\xff"}, 1, &basis);
}

static void test_a_question_notes_the_closure(void) {
    write_file("open.csv", "age,qx\n40,0.1\n41,0.99\n");
    MUST(viager_basis_open, &(viager_text){"mortality", "open.csv"}, 1, &basis);
    viager_request request = question(VIAGER_QUANTITY_LIFETIME, 40);
    char notes[400];
    size_t size;
    for (request.term = 1; request.term <= 3; request.term += 2) {
        calc(&basis, request);
        MUST(viager_basis_notes, &basis, notes, sizeof notes, &size);
        CHECK((strstr(notes, "open.csv") != NULL) == (request.term == 3));
    }
    MUST(viager_basis_close, &basis);
}

static void test_texts_that_would_be_lost(void) {
    const viager_text words[] = {{"mortality", "sult"}, {"age-shift", "1"}, {"age_shift", "2"}};
    FAILS(VIAGER_ERROR_INPUT, viager_basis_open, words, 3, &basis);
    CHECK(strcmp(error.text, "age_shift: is given twice") == 0);
    const viager_text nested[] = {{"valuation", "interest=2%"}, {"valuation-interest", "1%"}};
    FAILS(VIAGER_ERROR_INPUT, viager_basis_open, nested, 2, &basis);
    CHECK(strcmp(error.text, "valuation_interest: is given twice") == 0);
    const viager_request annuity = policy(VIAGER_PRODUCT_ANNUITY, 65, 10, 1);
    viager_valuation valuation;
    MUST(viager_basis_open, &(viager_text){"shock", "up:mortality=+15%"}, 1, &basis);
    FAILS(VIAGER_ERROR_INPUT, viager_value, &basis, &annuity, &valuation);
    CHECK(strstr(error.text, "has no meaning for one basis") != NULL);
    MUST(viager_basis_close, &basis);
    MUST(viager_basis_open, words, 2, &basis);
    const viager_text asked[] = {{"quantity", "lifetime"}, {"age", "40"}, {"age", "50"}};
    double found;
    FAILS(VIAGER_ERROR_INPUT, viager_calc_text, &basis, asked, 3, &found);
    MUST(viager_basis_close, &basis);
}

void test_bases(void) {
    test_tables();
    test_laws();
    test_discounts();
    test_the_rule_of_prepared_columns();
    test_printed_columns();
    test_files();
    test_a_question_notes_the_closure();
    test_texts_that_would_be_lost();
}
