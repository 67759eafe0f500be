/* Every call of the header, with every argument spoiled. */
#include "spoil.h"

#define NUMBER pointer(&out.results.number)
#define NUMBERS pointer(out.results.numbers)
#define HOW_MANY pointer(&out.results.count)
#define MORTALITY pointer(&out.mortality)
#define CLOSURE code(VIAGER_CLOSURE_NEXT_AGE)

static const double rates[] = {0.1, 0.2, 0.3, 0.4}, falling[] = {100, 80, 50, 10};
static double storage[VIAGER_YEARLY_STORAGE], one_percent = 0.01;

#define TRY_INIT(call, type)                                                                       \
    do {                                                                                           \
        type whole, *older = malloc(16);                                                           \
        CHECK(call(&whole, sizeof whole) == VIAGER_OK && whole.size == sizeof whole);              \
        CHECK(call(older, 16) == VIAGER_OK && *(uint32_t *)older == 16);                           \
        CHECK(call(NULL, sizeof whole) == VIAGER_ERROR_POINTER);                                   \
        CHECK(call((void *)((char *)older + 1), 8) == VIAGER_ERROR_POINTER);                       \
        CHECK(call(&whole, 0) == VIAGER_ERROR_SIZE && call(&whole, 12) == VIAGER_ERROR_SIZE);      \
        CHECK(call(&whole, sizeof(void *)) == VIAGER_ERROR_SIZE);                                  \
        CHECK(call(&whole, sizeof whole + 8) == VIAGER_ERROR_SIZE);                                \
        free(older);                                                                               \
        puts(#call " 5");                                                                          \
    } while (0)

static void try_the_simplest(void) {
    TRY_INIT(viager_basis_parts_init, viager_basis_parts);
    TRY_INIT(viager_fund_init, viager_fund);
    TRY_INIT(viager_leg_init, viager_leg);
    TRY_INIT(viager_plain_init, viager_plain);
    TRY_INIT(viager_request_init, viager_request);
    TRY_INIT(viager_scope_init, viager_scope);
    TRY_INIT(viager_transition_init, viager_transition);
    CHECK(viager_version() == VIAGER_VERSION);
    CHECK(strcmp(viager_code_text(-5), "unknown status code") == 0);
    puts("viager_version 0\nviager_code_text 1");
}

/* A NaN in a grid is a blank cell, so those arrays are spoiled only as pointers. */
static void try_mortalities(void) {
    static const double parameters[] = {100, 1}, breaks[] = {50};
    TRY(viager_mortality_table, small(40), ARRAY(rates), CLOSURE, MORTALITY);
    TRY(viager_mortality_survivors, small(40), ARRAY(falling), CLOSURE, pointer(storage), MORTALITY);
    TRY(viager_mortality_select, small(40), small(2), pointer(rates), length(4), small(40),
        ARRAY(rates), CLOSURE, MORTALITY);
    TRY(viager_mortality_generational, small(40), small(2), 1960, pointer(rates), length(4),
        code(VIAGER_AXIS_BIRTH), CLOSURE, MORTALITY);
    TRY(viager_mortality_decrements, small(40), small(2), ARRAY(rates), CLOSURE, MORTALITY);
    TRY(viager_mortality_improved, OBJECT(sult), 2000, small(40), small(4), 2001, pointer(rates),
        length(4), code(VIAGER_IMPROVEMENT_YEARLY), MORTALITY);
    TRY(viager_mortality_age_shifts, OBJECT(sult), 1960, pointer(rates), length(4), MORTALITY);
    TRY(viager_mortality_rated, OBJECT(sult), number(2), number(1), number(0), number(0), MORTALITY);
    TRY(viager_mortality_built_in, text("ilt"), MORTALITY);
    TRY(viager_mortality_makeham, number(0.001), number(1e-5), number(1.1), MORTALITY);
    TRY(viager_mortality_law, code(VIAGER_LAW_DE_MOIVRE), ARRAY(parameters), MORTALITY);
    TRY(viager_mortality_function, code(VIAGER_FUNCTION_FORCE), function(constant), &one_percent,
        ARRAY(breaks), MORTALITY);
}

static const viager_scope *a_scope(void) {
    static viager_scope scope;
    viager_scope_init(&scope, sizeof scope);
    scope.fractional = code(VIAGER_FRACTIONAL_UDD);
    scope.frequencies[0] = small(1);
    return sized(&scope, offsetof(viager_scope, first_age));
}

static const viager_basis_parts *some_parts(void) {
    static viager_basis_parts parts;
    static viager_setting setting;
    setting = (viager_setting){.word = code(VIAGER_WORD_ROUND_PREMIUM),
                               .rounding = code(VIAGER_ROUNDING_UP),
                               .value = number(2)};
    parts = no_parts();
    parts.interest = number(0.03);
    parts.mortality = &sult;
    parts.settings = pointer(&setting);
    parts.setting_count = length(1);
    parts.lapses = numbers(rates, 4);
    parts.lapse_count = length(4);
    return sized(&parts, offsetof(viager_basis_parts, pricing));
}

static const viager_transition *a_transition(void) {
    static viager_transition transition;
    viager_transition_init(&transition, sizeof transition);
    transition.to = small(1);
    transition.constant = number(0.02);
    transition.times = number(2);
    return sized(&transition, offsetof(viager_transition, at_age));
}

static void try_bases(void) {
    static viager_states model;
    TRY(viager_states_build, small(2), 0, a_transition(), length(1), NULL, pointer(&model));
    static const double years[] = {1, 2, 3, 4}, sums[] = {240, 140, 60, 10};
    TRY(viager_discount_rate, code(VIAGER_RATE_INTEREST), number(0.03), number(12),
        pointer(&out.discount));
    TRY(viager_discount_curve, numbers(years, 4), ARRAY(rates), code(VIAGER_QUOTES_SPOT),
        code(VIAGER_INTERPOLATION_LOG_LINEAR), code(VIAGER_EXTRAPOLATION_REFUSE), number(0.01),
        pointer(storage), room(8), pointer(&out.discount));
    TRY(viager_discount_function, code(VIAGER_ORIGIN_ISSUE), function(constant), &(double){1},
        ARRAY(years), pointer(&out.discount));
    TRY(viager_prepared_storage, OBJECT(sult), NULL, HOW_MANY);
    TRY(viager_prepared_build, OBJECT(sult), number(0.05), NULL, pointer(storage),
        room(COUNT(storage)), pointer(&out.prepared));
    TRY(viager_prepared_from_columns, OBJECT(sult), number(0.05), NULL, pointer(columns),
        room(COUNT(columns)), pointer(&out.prepared));
    TRY(viager_basis_build, some_parts(), pointer(&out.basis));
    TRY(viager_printed_columns, small(97), numbers(falling, 4), sums, NULL, numbers(years, 4), NULL,
        NULL, length(4), number(0.03), pointer(storage), room(4 * VIAGER_AGE_STORAGE),
        pointer(&out.printed));

    static viager_printed printed;
    MUST(viager_printed_columns, 97, falling, sums, NULL, years, NULL, NULL, 4, VIAGER_UNSET,
         storage, COUNT(storage), &printed);
    TRY(viager_printed_disagreement, OBJECT(printed), pointer(&out.results.age), NUMBER);
}

/* A null scope is the default one, so it is no fault. */
static const viager_scope *scope_or_misaligned(void) {
    const viager_scope *scope = a_scope();
    return scope != NULL ? scope : (const void *)((const char *)columns + 1);
}

static void try_scopes(void) {
    TRY(viager_prepared_storage, &sult, scope_or_misaligned(), &out.results.count);
    TRY(viager_prepared_build, &sult, 0.05, scope_or_misaligned(), storage, COUNT(storage),
        &out.prepared);
    TRY(viager_prepared_from_columns, &sult, 0.05, scope_or_misaligned(), columns, COUNT(columns),
        &out.prepared);
}

static const viager_plain *a_plain(void) {
    static viager_plain plain;
    viager_plain_init(&plain, sizeof plain);
    plain.product = code(VIAGER_PRODUCT_ENDOWMENT);
    plain.age = small(40);
    plain.term = small(20);
    plain.amount = number(1000);
    plain.duration = small(5);
    plain.timing = code(plain.timing);
    plain.frequency = small(1);
    plain.premium_frequency = small(1);
    return sized(&plain, offsetof(viager_plain, deferral));
}

/* Fields that are not given are spoiled too. */
static const viager_request *a_request(uint32_t quantity, uint32_t product) {
    static viager_request request;
    request = policy(code(product), 40, 3, 1000);
    request.quantity = quantity != 0 ? code(quantity) : 0;
    double *fields[] = {&request.age,          &request.term,       &request.amount,
                        &request.duration,     &request.deferral,   &request.frequency,
                        &request.premium_term, &request.guarantee,  &request.premium_frequency,
                        &request.growth,       &request.birth_year, &request.age2,
                        &request.reversion};
    for (size_t field = 0; field < COUNT(fields); field++) {
        *fields[field] = number(*fields[field]);
    }
    request.timing = code(0);
    request.status = code(0);
    request.alive = code(0);
    request.pattern = code(0);
    return sized(&request, offsetof(viager_request, duration));
}

static const viager_request *a_request_of_legs(void) {
    static viager_request request;
    static viager_leg leg;
    leg = leg_on(code(VIAGER_TRIGGER_DEATH));
    leg.role = code(leg.role);
    leg.per = code(leg.per);
    leg.status = code(0);
    leg.provided = code(0);
    leg.multiple = number(2);
    leg.window = code(leg.window);
    leg.from = number(leg.from);
    leg.term = number(leg.term);
    leg.loan_interest = number(leg.loan_interest);
    request = policy(0, 40, 3, 1000);
    request.legs = sized(&leg, offsetof(viager_leg, from));
    request.leg_count = length(1);
    return &request;
}

static const viager_request *a_life(void) {
    static viager_request request;
    request = question(0, number(100));
    return sized(&request, offsetof(viager_request, term));
}

#define POLICY OBJECT(standard), a_request(0, VIAGER_PRODUCT_TERM)

static void try_policies(void) {
    static const int32_t ages[] = {40, 50, 60};
    TRY(viager_quote, OBJECT(prepared), a_plain(), pointer(&out.results.valuation));
    TRY(viager_calc, OBJECT(standard), a_request(VIAGER_QUANTITY_ANNUITY, 0), NUMBER);
    TRY(viager_value, POLICY, pointer(&out.results.valuation));
    TRY(viager_value, &standard, a_request_of_legs(), &out.results.valuation);
    TRY(viager_figures, POLICY, pointer((uint32_t[]){1, code(VIAGER_FIGURE_RESERVE)}), length(2),
        NUMBERS);
    TRY(viager_flows, POLICY, code(VIAGER_PREMIUM_KIND_NET), number(1), pointer(out.results.flows),
        room(6), HOW_MANY);
    size_t periods = 0;
    viager_request term = policy(VIAGER_PRODUCT_TERM, 40, 3, 1000);
    MUST(viager_in_force, &standard, &term, 1, NULL, 0, &periods);
    TRY(viager_in_force, POLICY, number(1), NUMBERS, room(periods), HOW_MANY);
    static viager_year years[4];
    TRY(viager_illustrate, POLICY, pointer(years), room(4), HOW_MANY);
    TRY(viager_closed_age, POLICY, pointer(&out.results.age));
    TRY(viager_life_table, OBJECT(standard), a_life(), pointer(storage),
        room(4 * VIAGER_AGE_STORAGE),
        pointer(&(viager_output){.figure = code(VIAGER_TABLE_N), .values = NUMBERS}), length(1),
        length(4), HOW_MANY);
    TRY(viager_value_rows, POLICY, length(3),
        pointer(&(viager_column){.word = code(VIAGER_WORD_AGE), .whole = pointer(ages)}), length(1),
        pointer(&(viager_output){.figure = code(VIAGER_FIGURE_PREMIUM), .values = NUMBERS}),
        length(1), pointer(out.results.codes));
}

static const viager_fund *a_fund(void) {
    static viager_fund fund;
    viager_fund_init(&fund, sizeof fund);
    fund.kind = code(VIAGER_FUND_DEATH_RATES);
    fund.count = number(100);
    fund.premium = number(10);
    fund.interest = number(0.02);
    fund.steps = numbers(rates, 4);
    fund.step_count = length(4);
    fund.benefits = numbers(falling, 4);
    fund.benefit_count = length(4);
    fund.term = number(fund.term);
    fund.survival_benefit = number(0);
    return sized(&fund, offsetof(viager_fund, term));
}

static void try_tools(void) {
    static const double gompertz[] = {0.01, 0.011, 0.0121, 0.0133, 0.0146, 0.0161};
    static const double ages[] = {60, 70, 80, 90}, deaths[] = {10, 22, 39, 83};
    static const double lives[] = {1000, 1000, 1000, 1000}, causes[] = {0.1, 0.2};
    const uint32_t form = VIAGER_FORM_EXPERIMENTAL;
    TRY(viager_fit_rates, code(VIAGER_MODEL_GOMPERTZ), code(VIAGER_ESTIMATOR_CORRELATION),
        number(60), ARRAY(gompertz), number(1000), pointer(&out.results.fit));
    TRY(viager_fit_deaths, code(VIAGER_MODEL_GOMPERTZ), numbers(ages, 4), numbers(deaths, 4),
        ARRAY(lives), pointer(&out.results.fit));
    TRY(viager_fit_residual, number(10), number(12), NUMBER);
    TRY(viager_decrements_from_counts, number(1000), ARRAY(deaths), NUMBERS);
    TRY(viager_decrements_convert, ARRAY(causes), code(form), code(VIAGER_FORM_INDEPENDENT),
        code(VIAGER_WITHIN_YEAR_UNIFORM_SINGLY), NUMBERS);
    TRY(viager_decrements_leaving, ARRAY(causes), code(form), NUMBER);
    TRY(viager_decrements_order, number(1000), numbers(rates, 4), length(2), length(2), code(form),
        NUMBERS, room(3));
    TRY(viager_decrements_complement, numbers(lives, 4), ARRAY(falling), NUMBERS);
    TRY(viager_fund_follow, a_fund(), NUMBERS, room(4), NUMBER);
    TRY(viager_round, number(2.675), 2, code(VIAGER_ROUNDING_DOWN), NUMBER);
    TRY(viager_total, ARRAY(rates), NUMBER);
    TRY(viager_years, 19600229, 20250228, code(VIAGER_AGE_RULE_LAST), code(VIAGER_DAY_COUNT_MONTHLY),
        NUMBER);
    TRY(viager_portfolio_premium, numbers(lives, 4), numbers(ages, 4), ARRAY(deaths), number(0.95),
        NUMBER, pointer(&out.results.other));
}

static viager_basis *reopened(void) {
    static viager_basis basis;
    viager_basis_close(&basis, NULL);
    const viager_text table = {"mortality", "sult"};
    MUST(viager_basis_open, &table, 1, &basis);
    return &basis;
}

static void try_texts(void) {
    TRY(viager_basis_open, pointer(&(viager_text){text("mortality"), text("sult")}), length(1),
        pointer(&out.basis));
    TRY(viager_basis_close, (void *)object(reopened(), sizeof(viager_basis)));
    viager_basis *basis = reopened();
    TRY(viager_calc_text, OBJECT(*basis),
        pointer((viager_text[]){{"quantity", "lifetime"}, {text("age"), text("65")}}), length(2),
        NUMBER);
    TRY(viager_basis_notes, OBJECT(*basis), (char *)text(out.results.text), 1, HOW_MANY);
    MUST(viager_basis_close, basis);
    FAILS(VIAGER_ERROR_OBJECT, viager_basis_close, basis);
}

void test_bad_calls(void) {
    try_the_simplest();
    try_mortalities();
    try_bases();
    try_scopes();
    try_policies();
    try_tools();
    try_texts();
}
