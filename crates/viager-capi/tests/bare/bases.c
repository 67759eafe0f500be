/* Mortalities, discounts, columns and bases. The tables are short, as the board is slow. */
#include "measure.h"

viager_basis bases[4], on_model;

static const double rates[] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6}, years[] = {1, 2, 3, 4, 5, 6};
static const uint32_t closure = VIAGER_CLOSURE_NEXT_AGE;
static viager_mortality table, function, improved, layered, other;
static viager_discount curve, factors, rate;
static viager_prepared prepared;
static viager_printed printed;

static double force(void *context, double age) {
    (void)context;
    return age / 4;
}

static double factor(void *context, double time) {
    (void)context;
    return 1 / (1 + time / 20);
}

static void make_mortalities(void) {
    static const double survivors[] = {100, 80, 50};
    static const double parameters[][8] = {
        {0.001, 0.0005, 1.1},
        {100, 2},
        {0.002, 1},
        {0.001, 0.02, 0.1, 0.003, 10, 20, 0.00005, 1.1},
        {0.001, 1e-5, 1.1, 51, 0.002, 2e-5, 1.09},
        {0.01, 1e-5, 1.1, 0.5, 1},
        {0.01, 1e-5, 1.1, 2000, 0.1, 0.004, 1e-6, 1.1},
    };
    static const size_t counts[] = {3, 2, 2, 8, 7, 5, 8};
    static double storage[3];
    for (uint32_t law = 0; law < COUNT(counts); law++) {
        MUST(viager_mortality_law, law + 1, parameters[law], counts[law], &other);
    }
    MUST(viager_mortality_built_in, "sssm", &other);
    MUST(viager_mortality_makeham, 0.001, 1e-5, 1.1, &other);
    MUST(viager_mortality_survivors, 40, survivors, 3, closure, storage, &other);
    MUST(viager_mortality_select, 40, 2, rates, 6, 42, rates, 6, closure, &other);
    MUST(viager_mortality_decrements, 40, 2, rates, 4, closure, &other);
    MUST(viager_mortality_generational, 40, 2, 1960, rates, 6, VIAGER_AXIS_BIRTH, closure, &other);
    MUST(viager_mortality_table, 40, rates, 6, closure, &table);
    MUST(viager_mortality_age_shifts, &table, 1960, years, 6, &other);
    MUST(viager_mortality_improved, &table, 2000, 40, 6, 2001, rates, 6, VIAGER_IMPROVEMENT_YEARLY,
         &improved);
    MUST(viager_mortality_rated, &improved, 1.1, 0.9, 0.001, 0, &layered);
    MUST(viager_mortality_function, VIAGER_FUNCTION_FORCE, force, NULL, NULL, 0, &function);
}

static void make_discounts(void) {
    static double storage[12];
    MUST(viager_discount_rate, VIAGER_RATE_INTEREST, 0.03, 12, &rate);
    MUST(viager_discount_function, VIAGER_ORIGIN_ISSUE, factor, NULL, years, 2, &factors);
    MUST(viager_discount_curve, years, rates, 6, VIAGER_QUOTES_FORWARD,
         VIAGER_INTERPOLATION_LINEAR_SPOT, VIAGER_EXTRAPOLATION_FLAT_FORWARD, 0.01, storage, 12,
         &curve);
}

static void make_columns(void) {
    static double storage[8000];
    viager_scope scope;
    size_t count = 0;
    INIT(viager_scope_init, scope);
    scope.frequencies[0] = 2;
    scope.frequencies[1] = VIAGER_PLAIN_CONTINUOUS;
    MUST(viager_prepared_storage, &table, &scope, &count);
    MUST(viager_prepared_build, &table, 0.03, &scope, storage, COUNT(storage), &prepared);
    MUST(viager_prepared_from_columns, &table, 0.03, &scope, storage, count, &prepared);

    viager_plain plain;
    viager_valuation found;
    INIT(viager_plain_init, plain);
    plain.age = 40;
    plain.frequency = 2;
    for (plain.product = 1; plain.product <= VIAGER_PRODUCT_ANNUITY; plain.product++) {
        plain.term = plain.product == VIAGER_PRODUCT_WHOLE_LIFE ? VIAGER_PLAIN_LIFE : 3;
        for (plain.duration = 0; plain.duration < 10; plain.duration++) {
            TRY(viager_quote, &prepared, &plain, &found);
        }
    }
}

/* Prints the table of the first basis to two decimals, and takes those columns as given. */
static void print_columns(void) {
    enum { AGES = 8 };
    static double storage[AGES * VIAGER_AGE_STORAGE], d[AGES], n[AGES], c[AGES], m[AGES];
    static const viager_output outputs[] = {{VIAGER_TABLE_D, 0, d},
                                            {VIAGER_TABLE_N, 0, n},
                                            {VIAGER_TABLE_C, 0, c},
                                            {VIAGER_TABLE_M, 0, m}};
    static const viager_setting roundings[] = {
        {.word = VIAGER_WORD_ROUND_LX, .rounding = VIAGER_ROUNDING_HALF_UP},
        {.word = VIAGER_WORD_ROUND_COLUMNS, .value = 2, .rounding = VIAGER_ROUNDING_HALF_UP}};
    viager_request request;
    size_t rows = 0;
    int32_t age;
    double gap;
    INIT(viager_request_init, request);
    request.settings = roundings;
    request.setting_count = COUNT(roundings);
    MUST(viager_life_table, &bases[0], &request, storage, COUNT(storage), outputs, COUNT(outputs),
         AGES, &rows);
    MUST(viager_printed_columns, 40, d, n, NULL, c, m, NULL, rows, 0.03, storage, COUNT(storage),
         &printed);
    MUST(viager_printed_disagreement, &printed, &age, &gap);
}

static const viager_setting closing[] = {
    {.word = VIAGER_WORD_INITIAL_PER_PREMIUM, .value = 0.1},
    {.word = VIAGER_WORD_RENEWAL_PER_POLICY, .value = 0.01},
    {.word = VIAGER_WORD_CLAIM_PER_AMOUNT, .value = 0.01},
    {.word = VIAGER_WORD_SURRENDER, .value = 0.9},
    {.word = VIAGER_WORD_ZILLMER, .value = 0.02},
};

static const viager_setting tariff[] = {
    {.word = VIAGER_WORD_ROUND_FACTOR, .value = 5, .rounding = VIAGER_ROUNDING_HALF_EVEN},
    {.word = VIAGER_WORD_ROUND_RESERVE, .value = 2, .rounding = VIAGER_ROUNDING_HALF_UP},
    {.word = VIAGER_WORD_ANNUITY_METHOD, .value = VIAGER_ANNUITY_METHOD_WOOLHOUSE},
    {.word = VIAGER_WORD_INSURANCE_METHOD, .value = VIAGER_INSURANCE_METHOD_UDD},
    {.word = VIAGER_WORD_RESERVE_INTERPOLATION, .value = VIAGER_RESERVE_INTERPOLATION_LINEAR},
    {.word = VIAGER_WORD_SURRENDER, .value = 0.9},
    {.word = VIAGER_WORD_ZILLMER, .value = 0.02},
};

static viager_states model;

/* Lives fall ill, recover and die. */
static void make_model(void) {
    static const uint32_t ends[][2] = {{0, 1}, {1, 0}, {0, 2}, {1, 2}};
    static viager_transition transitions[COUNT(ends)];
    for (size_t way = 0; way < COUNT(ends); way++) {
        INIT(viager_transition_init, transitions[way]);
        transitions[way].from = ends[way][0];
        transitions[way].to = ends[way][1];
        transitions[way].constant = rates[way];
    }
    MUST(viager_states_build, 3, 0, transitions, COUNT(transitions), NULL, &model);
}

void make_bases(void) {
    make_mortalities();
    make_discounts();
    make_columns();

    viager_basis_parts parts;
    INIT(viager_basis_parts_init, parts);
    parts.prepared = &prepared;
    MUST(viager_basis_build, &parts, &bases[0]);

    print_columns();
    parts.prepared = NULL;
    parts.printed = &printed;
    parts.settings = tariff;
    parts.setting_count = COUNT(tariff);
    MUST(viager_basis_build, &parts, &bases[1]);

    parts.printed = NULL;
    parts.mortality = &layered;
    parts.mortality2 = &function;
    parts.discount = &rate;
    MUST(viager_basis_build, &parts, &bases[2]);

    parts.mortality2 = &table;
    parts.discount = &curve;
    parts.pricing = &bases[2];
    parts.settings = closing;
    parts.setting_count = COUNT(closing);
    parts.lapses = rates;
    parts.lapse_count = 2;
    MUST(viager_basis_build, &parts, &bases[3]);

    make_model();
    parts.mortality = parts.mortality2 = NULL;
    parts.pricing = NULL;
    parts.discount = &rate;
    parts.model = &model;
    MUST(viager_basis_build, &parts, &on_model);
}
