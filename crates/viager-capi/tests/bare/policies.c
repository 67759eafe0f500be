/* Every quantity and every figure, of several policies, on each basis. */
#include "measure.h"

#define GIVE(name, number) {.word = VIAGER_WORD_##name, .value = number}

enum { MOST_WORDS = 12, LAST_QUANTITY = VIAGER_QUANTITY_COMMUTATION_R };
enum { LAST_FIGURE = VIAGER_FIGURE_ISSUE_PREMIUM_FACTOR };

/* Each list ends at its first word of 0. The last policy has legs. */
static const viager_setting policies[][MOST_WORDS] = {
    {GIVE(PRODUCT, VIAGER_PRODUCT_ENDOWMENT), GIVE(TERM, 3), GIVE(DURATION, 1)},
    {GIVE(PRODUCT, VIAGER_PRODUCT_ENDOWMENT), GIVE(TERM, 2), GIVE(DURATION, 0.5), GIVE(AGE2, 41),
     GIVE(BIRTH_YEAR2, 1960), GIVE(STATUS, VIAGER_STATUS_LAST_SURVIVOR),
     GIVE(FREQUENCY, VIAGER_FREQUENCY_CONTINUOUS), GIVE(PREMIUM_FREQUENCY, 2)},
    {GIVE(PRODUCT, VIAGER_PRODUCT_ANNUITY), GIVE(TERM, 2), GIVE(DEFERRAL, 1), GIVE(DURATION, 0.5),
     GIVE(AGE2, 41), GIVE(REVERSION, 0.6), GIVE(GUARANTEE, 1), GIVE(FREQUENCY, 2),
     GIVE(GROWTH, 0.02), GIVE(AMOUNT_AT, VIAGER_AMOUNT_AT_VALUATION)},
    {GIVE(TERM, 2), GIVE(DURATION, 0.5), GIVE(PREMIUM_FREQUENCY, 2)},
};

/* A question is put only to the quantities that take its first word. */
static const viager_setting questions[][MOST_WORDS] = {
    {GIVE(STATISTIC, VIAGER_STATISTIC_MEAN), GIVE(COUNT, 100), GIVE(OTHER_TERM, 1),
     GIVE(FIGURE, VIAGER_FIGURE_PAID_UP_AMOUNT)},
    {GIVE(STATISTIC, VIAGER_STATISTIC_VARIANCE), GIVE(COUNT, 100)},
    {GIVE(STATISTIC, VIAGER_STATISTIC_MODE)},
    {GIVE(ORDER, 3), GIVE(STATISTIC, VIAGER_STATISTIC_MOMENT)},
    {GIVE(STATISTIC, VIAGER_STATISTIC_QUANTILE), GIVE(PROBABILITY, 0.9)},
    {GIVE(PROBABILITY, 0.9), GIVE(CHARGED_PREMIUM, 1), GIVE(CHARGED_AS, VIAGER_CHARGED_AS_NET),
     GIVE(CHARGED_PER, VIAGER_CHARGED_PER_YEAR)},
    {GIVE(PRINCIPLE, VIAGER_PRINCIPLE_QUANTILE), GIVE(PROBABILITY, 0.9),
     GIVE(FIGURE, VIAGER_FIGURE_PREMIUM)},
    {GIVE(PRINCIPLE, VIAGER_PRINCIPLE_PORTFOLIO), GIVE(PROBABILITY, 0.9), GIVE(COUNT, 100),
     GIVE(FIGURE, VIAGER_FIGURE_PREMIUM)},
};

static viager_setting words[2 + 2 * MOST_WORDS];
static viager_request request;
static viager_leg legs[2];
static bool is_known[LAST_QUANTITY + 1], is_answered[LAST_QUANTITY + 1];

static double rising(void *context, double time) {
    (void)context;
    return 1 + time;
}

static void add_words(const viager_setting *list) {
    for (; list->word != 0; list++) {
        words[request.setting_count++] = *list;
    }
}

static void start_request(size_t policy) {
    static const viager_setting life[3] = {GIVE(AGE, 40), GIVE(BIRTH_YEAR, 1960)};
    viager_request_init(&request, sizeof request);
    request.settings = words;
    add_words(life);
    add_words(policies[policy]);
    if (policy == COUNT(policies) - 1) {
        request.legs = legs;
        request.leg_count = COUNT(legs);
    }
}

/* Takes out the word that the last call had no use for, if that is why it failed. */
static bool drop_refused_word(void) {
    for (size_t place = 0; place < request.setting_count; place++) {
        if (status == VIAGER_ERROR_MEANINGLESS && words[place].word == error.word) {
            words[place] = words[--request.setting_count];
            return true;
        }
    }
    return false;
}

/* Gives the stack pointer at its calls. Measuring each of them would take longer than they do. */
static uintptr_t ask(const viager_basis *basis, uint32_t quantity, const viager_setting *question) {
    double value;
    request.quantity = quantity;
    add_words(question);
    do {
        status = viager_calc(basis, &request, &value, &error);
    } while (drop_refused_word() && error.word != question->word);
    is_known[quantity] |= status != VIAGER_ERROR_OUT_OF_RANGE || error.word != VIAGER_WORD_QUANTITY;
    is_answered[quantity] |= status == VIAGER_OK;
    return board_stack_pointer();
}

static void ask_everything(const viager_basis *basis, size_t policy) {
    uintptr_t start = 0;
    for (uint32_t quantity = 1; quantity <= LAST_QUANTITY; quantity++) {
        for (size_t question = 0; question < COUNT(questions); question++) {
            start_request(policy);
            start = ask(basis, quantity, questions[question]);
        }
    }
    record("viager_calc", start, is_answered[VIAGER_QUANTITY_ANNUITY]);
}

static void value(const viager_basis *basis) {
    static viager_flow flows[256];
    static const double amounts[] = {1, 2};
    static const viager_column column = {.word = VIAGER_WORD_AMOUNT, .numbers = amounts};
    double numbers[32];
    viager_code codes[2];
    viager_valuation found;
    size_t count;
    int32_t age;
    do {
        TRY(viager_value, basis, &request, &found);
    } while (drop_refused_word());
    static viager_year years[4];
    TRY(viager_illustrate, basis, &request, years, COUNT(years), &count);
    TRY(viager_closed_age, basis, &request, &age);
    TRY(viager_in_force, basis, &request, 2, numbers, COUNT(numbers), &count);
    TRY(viager_flows, basis, &request, VIAGER_PREMIUM_KIND_GROSS, 2, flows, COUNT(flows), &count);
    for (uint32_t figure = 1; figure <= LAST_FIGURE; figure++) {
        const viager_output output = {.figure = figure, .values = numbers};
        TRY(viager_figures, basis, &request, &figure, 1, numbers);
        TRY(viager_value_rows, basis, &request, 1, &column, 1, &output, 1, codes);
    }
}

/* A model takes much more stack, so its calls have one figure of their own. */
static void ask_on_model(void) {
    viager_valuation found;
    viager_leg claim;
    INIT(viager_leg_init, claim);
    claim.trigger = VIAGER_TRIGGER_ANNUITY;
    claim.states = 1 << 1;
    claim.waiting = 0.5;
    start_request(COUNT(policies) - 1);
    request.legs = &claim;
    request.leg_count = 1;
    do {
        status = viager_value(&on_model, &request, &found, &error);
    } while (drop_refused_word());
    record("on_a_model", board_stack_pointer(), status == VIAGER_OK);
    status == VIAGER_OK ? (void)0 : fail("a claim on a model");

    start_request(0);
    request.setting_count = 1;
    request.term = 2;
    const uintptr_t start = ask(&on_model, VIAGER_QUANTITY_ANNUITY, questions[1]);
    record("on_a_model", start, status == VIAGER_OK);
    status == VIAGER_OK ? (void)0 : fail("a variance on a model");
}

void ask_policies(void) {
    ask_on_model();
    INIT(viager_leg_init, legs[0]);
    INIT(viager_leg_init, legs[1]);
    legs[0].trigger = legs[1].trigger = VIAGER_TRIGGER_DEATH;
    legs[0].function = rising;
    legs[1].per = VIAGER_PER_PREMIUMS_PAID;
    legs[1].multiple = 0.5;
    for (const viager_basis *basis = bases; basis < bases + COUNT(bases); basis++) {
        for (size_t policy = 0; policy < COUNT(policies); policy++) {
            start_request(policy);
            value(basis);
            ask_everything(basis, policy);
        }
    }
    for (uint32_t quantity = 1; quantity <= LAST_QUANTITY; quantity++) {
        if (is_known[quantity] && !is_answered[quantity]) {
            board_write("failed: no question had an answer for quantity ");
            board_write_number(quantity);
            board_write("\n");
        }
    }
}
