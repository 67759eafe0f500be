/* Times single calls through the C interface, on a prepared basis: be-mk at 3%.
 *
 * It prints a line for annuities and one for endowments. Each has the nanoseconds per call, and the
 * figures of one case, which c_call_peer.py must match. The policies vary from call to call. */
#define _POSIX_C_SOURCE 199309L

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <viager.h>

enum { POLICIES = 1024, PASSES = 200, ROUNDS = 200 };

static viager_prepared prepared;
static viager_plain policies[POLICIES];
static viager_error error;

static void must(viager_code code) {
    if (code != VIAGER_OK) {
        fprintf(stderr, "%s: %s\n", viager_code_text(code), error.text);
        exit(EXIT_FAILURE);
    }
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

/* The quickest round, as the one that other programs disturbed least. */
static double time_quotes(void) {
    double best = VIAGER_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        viager_valuation valuation;
        double start = nanoseconds();
        for (int call = 0; call < PASSES * POLICIES; call++) {
            must(viager_quote(&prepared, &policies[call % POLICIES], &valuation, &error));
        }
        double each = (nanoseconds() - start) / (PASSES * POLICIES);
        best = each < best ? each : best;
    }
    return best;
}

static viager_plain plain(uint32_t product, uint32_t age) {
    viager_plain policy;
    must(viager_plain_init(&policy, sizeof policy));
    policy.product = product;
    policy.age = age;
    return policy;
}

static viager_plain endowment(uint32_t age, uint32_t term, uint32_t duration) {
    viager_plain policy = plain(VIAGER_PRODUCT_ENDOWMENT, age);
    policy.term = term;
    policy.duration = duration;
    policy.amount = 100000;
    return policy;
}

static viager_valuation quote(viager_plain policy) {
    viager_valuation valuation;
    must(viager_quote(&prepared, &policy, &valuation, &error));
    return valuation;
}

int main(void) {
    static viager_mortality mortality;
    static double columns[VIAGER_YEARLY_STORAGE];
    must(viager_mortality_built_in("be-mk", &mortality, &error));
    must(viager_prepared_build(&mortality, 0.03, NULL, columns, VIAGER_YEARLY_STORAGE, &prepared,
                               &error));

    for (uint32_t n = 0; n < POLICIES; n++) {
        policies[n] = plain(VIAGER_PRODUCT_ANNUITY, 20 + n * 7 % 61);
    }
    printf("%.2f %.17g\n", time_quotes(), quote(plain(VIAGER_PRODUCT_ANNUITY, 65)).pv_benefits);

    for (uint32_t n = 0; n < POLICIES; n++) {
        uint32_t term = 10 + n * 11 % 21;
        policies[n] = endowment(20 + n * 7 % 41, term, n * 13 % term);
    }
    viager_valuation known = quote(endowment(40, 20, 5));
    printf("%.2f %.17g %.17g\n", time_quotes(), known.premium, known.reserve);
    return EXIT_SUCCESS;
}
