/* Requests, legs and batches. Published figures are from Dickson, Hardy and Waters. */
#include "check.h"

static viager_valuation value(const viager_basis *basis, viager_request request) {
    viager_valuation found = {NAN, NAN, NAN};
    MUST(viager_value, basis, &request, &found);
    return found;
}

static void test_requests(void) {
    NEAR(calc(&standard, question(VIAGER_QUANTITY_ANNUITY, 65)), 13.5498, 5e-5);
    viager_request request = question(VIAGER_QUANTITY_ANNUITY, 80);
    request.frequency = 4;
    NEAR(calc(&standard, request), 8.167, 5e-4);
    request = question(VIAGER_QUANTITY_ANNUITY, 60);
    request.age2 = 70;
    request.status = VIAGER_STATUS_JOINT;
    NEAR(calc(&standard, request), 11.2220, 5e-5);

    viager_valuation found;
    request = policy(VIAGER_PRODUCT_TERM, 45, 10, 1);
    request.duration = 12;
    FAILS(VIAGER_ERROR_OUT_OF_RANGE, viager_value, &standard, &request, &found);
    CHECK(error.word == VIAGER_WORD_DURATION && error.seen == 12 && error.limit == 10);
    CHECK(strcmp(error.text, "duration: 12 is past the end of cover, at 10") == 0);

    /* No word is passed over, and none is lost to another. */
    request.duration = 2;
    request.statistic = VIAGER_STATISTIC_VARIANCE;
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_value, &standard, &request, &found);
    request.statistic = 0;
    request.settings = &(viager_setting){.word = VIAGER_WORD_AGE, .value = 50};
    request.setting_count = 1;
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_value, &standard, &request, &found);
    request.settings = &(viager_setting){.word = VIAGER_WORD_ZILLMER, .value = 0.02};
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_value, &standard, &request, &found);
    const viager_request zeroed = {.size = sizeof zeroed, .product = VIAGER_PRODUCT_ANNUITY};
    FAILS(VIAGER_ERROR_OUT_OF_RANGE, viager_value, &standard, &zeroed, &found);
}

static void test_illustration(void) {
    viager_year years[21];
    size_t count = 0;
    const viager_request request = policy(VIAGER_PRODUCT_ENDOWMENT, 40, 20, 100000);
    MUST(viager_illustrate, &standard, &request, years, COUNT(years), &count);
    CHECK(count == 21 && years[5].age == 45 && years[5].death_benefit == 100000);
    NEAR(years[5].premium, 2934.27, 5e-3);
    NEAR(years[5].reserve, 16721.12, 5e-3);
    CHECK(years[5].surrender_value == VIAGER_UNSET);
}

/* With level forces, a year in each state has a closed form. */
static void test_states(void) {
    enum { HEALTHY, SICK, DEAD };
    static viager_states model;
    const double falls_ill = 0.03, dies = 0.01, dies_ill = 0.2, force = log(1.05);
    const struct {
        uint32_t from, to;
        double force;
    } ways[] = {{HEALTHY, SICK, falls_ill}, {HEALTHY, DEAD, dies}, {SICK, DEAD, dies_ill}};
    viager_transition transitions[COUNT(ways)];
    for (size_t way = 0; way < COUNT(ways); way++) {
        viager_transition_init(&transitions[way], sizeof transitions[way]);
        transitions[way].from = ways[way].from;
        transitions[way].to = ways[way].to;
        transitions[way].constant = ways[way].force;
    }
    MUST(viager_states_build, 3, 0, transitions, COUNT(transitions), NULL, &model);
    viager_basis basis;
    viager_basis_parts parts = no_parts();
    parts.model = &model;
    parts.interest = 0.05;
    MUST(viager_basis_build, &parts, &basis);

    viager_leg leg = leg_on(VIAGER_TRIGGER_ANNUITY);
    leg.states = 1 << SICK;
    viager_request request = policy(0, 40, 10, 1);
    request.frequency = VIAGER_FREQUENCY_CONTINUOUS;
    request.legs = &leg;
    request.leg_count = 1;
    const double healthy = falls_ill + dies + force, sick = dies_ill + force;
    const double gap = -expm1(-10 * healthy) / healthy + expm1(-10 * sick) / sick;
    NEAR(value(&basis, request).pv_benefits, falls_ill / (sick - healthy) * gap, 1e-13);

    viager_valuation found;
    FAILS(VIAGER_ERROR_MISSING, viager_value, &standard, &request, &found);
    parts.mortality = &sult;
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_basis_build, &parts, &basis);
}

static void test_dates(void) {
    viager_setting dates[] = {{.word = VIAGER_WORD_BIRTH_DATE, .value = 19800301},
                              {.word = VIAGER_WORD_ISSUE_DATE, .value = 20200301},
                              {.word = VIAGER_WORD_VALUATION_DATE, .value = 20250301}};
    viager_request dated = policy(VIAGER_PRODUCT_ENDOWMENT, VIAGER_UNSET, 20, 1000);
    viager_request aged = policy(VIAGER_PRODUCT_ENDOWMENT, 40, 20, 1000);
    dated.settings = dates;
    dated.setting_count = COUNT(dates);
    aged.duration = 5;
    viager_valuation found = value(&standard, dated);
    NEAR(found.reserve, value(&standard, aged).reserve, 0);
    dates[2].value = 20450301;
    FAILS(VIAGER_ERROR_NOT_IN_FORCE, viager_value, &standard, &dated, &found);
}

/* Two years on a table of 10% and 20%, priced at no interest and valued at 25%, with lapses. */
static void test_two_bases(void) {
    static const double rates[] = {0.1, 0.2};
    const viager_setting words[] = {
        {.word = VIAGER_WORD_INITIAL_PER_POLICY, .value = 10},
        {.word = VIAGER_WORD_ROUND_PREMIUM, .value = 0, .rounding = VIAGER_ROUNDING_UP}};
    viager_mortality table;
    viager_basis pricing, valuation;
    viager_basis_parts parts = no_parts();
    MUST(viager_mortality_table, 40, rates, 2, VIAGER_CLOSURE_REFUSE, &table);
    parts.mortality = &table;
    parts.interest = 0;
    parts.settings = words;
    parts.setting_count = COUNT(words);
    MUST(viager_basis_build, &parts, &pricing);

    viager_request term = policy(VIAGER_PRODUCT_TERM, 40, 2, 1000);
    const uint32_t wanted[] = {VIAGER_FIGURE_PREMIUM, VIAGER_FIGURE_GROSS_PREMIUM,
                               VIAGER_FIGURE_ISSUE_PREMIUM_FACTOR};
    double figures[3];
    MUST(viager_figures, &pricing, &term, wanted, 3, figures);
    CHECK(figures[0] == ceil(280 / 1.9) && figures[1] == ceil(290 / 1.9));
    NEAR(figures[2], 1.9, 1e-15);

    parts.interest = 0.25;
    parts.pricing = &pricing;
    parts.lapses = (double[]){0.5};
    parts.lapse_count = 1;
    MUST(viager_basis_build, &parts, &valuation);
    const double reserve = 1000 * (0.1 * 0.8 + 0.45 * 0.2 * 0.64) - 148 * (1 + 0.45 * 0.8);
    NEAR(value(&valuation, term).reserve, reserve, 1e-12);

    viager_flow flows[8];
    size_t count = 0;
    double sum = 0;
    MUST(viager_flows, &valuation, &term, VIAGER_PREMIUM_KIND_NET, 1, flows, COUNT(flows), &count);
    for (size_t flow = 0; flow < count; flow++) {
        sum += flows[flow].present_value;
    }
    NEAR(sum, reserve, 1e-12);
    MUST(viager_in_force, &valuation, &term, 1, figures, 3, &count);
    NEAR(figures[1], 0.45, 1e-15);
}

static void test_legs(void) {
    viager_leg legs[] = {leg_on(VIAGER_TRIGGER_DEATH), leg_on(VIAGER_TRIGGER_SURVIVAL)};
    viager_request request = policy(0, 34, 20, 1);
    request.legs = legs;
    request.leg_count = 2;
    NEAR(value(&standard, request).pv_benefits, 0.37961, 5e-6);

    double three = 3;
    legs[0].function = constant;
    legs[0].context = &three;
    legs[1].multiple = 3;
    NEAR(value(&standard, request).pv_benefits, 3 * 0.37961, 15e-6);

    legs[0] = leg_on(VIAGER_TRIGGER_ANNUITY);
    legs[0].settings = &(viager_setting){.word = VIAGER_WORD_FREQUENCY, .value = 4};
    legs[0].setting_count = 1;
    legs[0].window = VIAGER_WINDOW_YEARS;
    legs[0].term = 10;
    request.age = 80;
    request.leg_count = 1;
    NEAR(value(&standard, request).pv_benefits, 6.539, 5e-4);
}

static void test_quotes(void) {
    static double storage[8000];
    viager_scope scope;
    viager_plain plain;
    viager_prepared quarterly, again;
    viager_valuation found;
    size_t count = 0;
    viager_scope_init(&scope, sizeof scope);
    scope.frequencies[0] = 4;
    MUST(viager_prepared_storage, &sult, &scope, &count);
    MUST(viager_prepared_build, &sult, 0.05, &scope, storage, COUNT(storage), &quarterly);
    MUST(viager_prepared_from_columns, &sult, 0.05, &scope, storage, count, &again);
    FAILS(VIAGER_ERROR_MEANINGLESS, viager_prepared_from_columns, &sult, 0.04, &scope, storage,
          count, &again);

    viager_plain_init(&plain, sizeof plain);
    plain.product = VIAGER_PRODUCT_ANNUITY;
    FAILS(VIAGER_ERROR_OUT_OF_RANGE, viager_quote, &again, &plain, &found);
    plain.age = 80;
    plain.term = 10;
    plain.frequency = 4;
    plain.timing = VIAGER_TIMING_ARREARS;
    MUST(viager_quote, &again, &plain, &found);
    NEAR(found.pv_benefits, 6.373, 5e-4);
    FAILS(VIAGER_ERROR_NO_DATA, viager_quote, &prepared, &plain, &found);
}

static void test_batches(void) {
    const int32_t ages[] = {40, 45, 50, 55};
    double durations[] = {5, 21, NAN, 7.5}, reserves[] = {-1, -1, -1, -1};
    const viager_column inputs[] = {{.word = VIAGER_WORD_AGE, .whole = ages},
                                    {.word = VIAGER_WORD_DURATION, .numbers = durations}};
    viager_output output = {.figure = VIAGER_FIGURE_RESERVE, .values = reserves};
    viager_request request = policy(VIAGER_PRODUCT_ENDOWMENT, VIAGER_UNSET, 20, 1000);
    viager_code codes[4];
    FAILS(VIAGER_ERROR_ROWS, viager_value_rows, &standard, &request, 4, inputs, 2, &output, 1, codes);
    CHECK(error.row == 1 && error.word == VIAGER_WORD_DURATION && error.seen == 21);
    for (size_t row = 0; row < 4; row++) {
        const int is_bad = row == 1 || row == 2;
        request.age = ages[row];
        request.duration = durations[row];
        CHECK(codes[row] == (is_bad ? VIAGER_ERROR_OUT_OF_RANGE : VIAGER_OK));
        NEAR(reserves[row], is_bad ? -1 : value(&standard, request).reserve, 0);
    }
    MUST(viager_value_rows, &standard, &request, 0, inputs, 2, &output, 1, NULL);
    output.values = durations + 1;
    FAILS(VIAGER_ERROR_POINTER, viager_value_rows, &standard, &request, 2, inputs, 2, &output, 1,
          codes);
}

static void test_scope_for_batches(void) {
    static double storage[256 * 1024];
    const int32_t ages[] = {40, 45};
    const viager_column input = {.word = VIAGER_WORD_AGE, .whole = ages};
    double reserves[2];
    const viager_output output = {.figure = VIAGER_FIGURE_RESERVE, .values = reserves};
    viager_request request = policy(VIAGER_PRODUCT_ENDOWMENT, 40, 20, 1000);
    viager_scope scope;
    viager_prepared listed;
    viager_basis_parts parts;
    viager_basis basis;
    viager_code codes[2];
    viager_scope_init(&scope, sizeof scope);
    scope.batches = 1;
    FAILS(VIAGER_ERROR_STORAGE, viager_prepared_build, &sult, 0.05, &scope, storage,
          VIAGER_YEARLY_STORAGE, &listed);
    MUST(viager_prepared_build, &sult, 0.05, &scope, storage, COUNT(storage), &listed);
    viager_basis_parts_init(&parts, sizeof parts);
    parts.prepared = &listed;
    MUST(viager_basis_build, &parts, &basis);
    request.duration = 5;
    MUST(viager_value_rows, &basis, &request, 2, &input, 1, &output, 1, codes);
    NEAR(reserves[0], 167.21, 5e-3);
    NEAR(reserves[0], value(&basis, request).reserve, 0);
}

/* An unset cell is as if the row had no such column. */
static void test_unset_cells(void) {
    static const viager_setting given[] = {
        {.word = VIAGER_WORD_PRODUCT, .value = VIAGER_PRODUCT_TERM},
        {.word = VIAGER_WORD_AGE, .value = 50},
        {.word = VIAGER_WORD_TERM, .value = 10},
        {.word = VIAGER_WORD_DEFERRAL, .value = 2},
        {.word = VIAGER_WORD_DURATION, .value = 3},
        {.word = VIAGER_WORD_PREMIUM_TERM, .value = 9},
        {.word = VIAGER_WORD_AMOUNT, .value = 7},
        {.word = VIAGER_WORD_AGE_SHIFT, .value = -2},
        {.word = VIAGER_WORD_PREMIUM_FREQUENCY, .value = 12},
    };
    viager_request defaults = policy(VIAGER_PRODUCT_ENDOWMENT, 40, 20, 1000);
    defaults.duration = 5;
    const double usual = value(&standard, defaults).reserve;
    for (size_t turn = 0; turn < 2 * COUNT(given); turn++) {
        const viager_setting *word = &given[turn / 2];
        const double numbers[] = {VIAGER_UNSET, word->value};
        const int32_t whole[] = {VIAGER_UNSET_WHOLE, (int32_t)word->value};
        const viager_column column = {word->word, 0, turn % 2 ? numbers : NULL, turn % 2 ? NULL : whole};
        double reserves[2];
        const viager_output output = {.figure = VIAGER_FIGURE_RESERVE, .values = reserves};
        viager_code codes[2];
        MUST(viager_value_rows, &standard, &defaults, 2, &column, 1, &output, 1, codes);
        CHECK(reserves[0] == usual && reserves[1] != usual && codes[0] == VIAGER_OK);
    }
}

/* An opened basis prepares for each row of a mixed batch, as it does for a single policy. */
static void test_mixed_batches(void) {
    const viager_text words[] = {{"mortality", "sult"}, {"interest", "5%"}};
    const double frequencies[] = {12, 4, 1}, ratings[] = {VIAGER_UNSET, 1.5, 2};
    const viager_column inputs[] = {{.word = VIAGER_WORD_PREMIUM_FREQUENCY, .numbers = frequencies},
                                    {.word = VIAGER_WORD_RATING, .numbers = ratings}};
    double reserves[3];
    const viager_output output = {.figure = VIAGER_FIGURE_RESERVE, .values = reserves};
    viager_request request = policy(VIAGER_PRODUCT_TERM, 40, 20, 1000);
    viager_code codes[3];
    viager_basis opened;
    request.duration = 7.25;
    MUST(viager_basis_open, words, 2, &opened);
    MUST(viager_value_rows, &opened, &request, 3, inputs, 2, &output, 1, codes);
    for (size_t row = 0; row < 3; row++) {
        request.premium_frequency = frequencies[row];
        request.settings = &(viager_setting){.word = VIAGER_WORD_RATING, .value = ratings[row]};
        request.setting_count = ratings[row] != VIAGER_UNSET;
        NEAR(reserves[row], value(&opened, request).reserve, 0);
    }
    MUST(viager_basis_close, &opened);
}

void test_policies(void) {
    test_requests();
    test_dates();
    test_illustration();
    test_states();
    test_two_bases();
    test_legs();
    test_quotes();
    test_batches();
    test_scope_for_batches();
    test_unset_cells();
    test_mixed_batches();
}
