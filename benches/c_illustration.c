/* Times a 40-year illustration, and one valuation of the same policy, on the closing's curve.
 *
 *     c_illustration CURVE.csv
 *
 * It prints the nanoseconds of each, and then the reserve at issue by each. */
#define _POSIX_C_SOURCE 199309L

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <viager.h>

enum { CALLS = 500, ROUNDS = 100 };

static viager_error error;

static void must(viager_code code) {
    if (code != VIAGER_OK) {
        fprintf(stderr, "%s\n", error.text);
        exit(EXIT_FAILURE);
    }
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

int main(int count, char **arguments) {
    if (count != 2) {
        fprintf(stderr, "usage: c_illustration CURVE.csv\n");
        return EXIT_FAILURE;
    }
    const viager_text words[] = {{"mortality", "sult"},
                                 {"interest", "1.5%"},
                                 {"surrender", "95%"},
                                 {"valuation_interest", arguments[1]}};
    viager_basis basis;
    must(viager_basis_open(words, sizeof words / sizeof *words, &basis, &error));
    viager_request policy;
    must(viager_request_init(&policy, sizeof policy));
    policy.product = VIAGER_PRODUCT_ENDOWMENT;
    policy.age = 25;
    policy.term = 40;
    policy.amount = 100000;
    policy.premium_frequency = 12;

    viager_year years[41];
    viager_valuation valuation;
    size_t length;
    double best[2] = {VIAGER_INFINITY, VIAGER_INFINITY};
    for (int round = 0; round < 2 * ROUNDS; round++) {
        const double start = nanoseconds();
        for (int call = 0; call < CALLS; call++) {
            must(round % 2 ? viager_value(&basis, &policy, &valuation, &error)
                           : viager_illustrate(&basis, &policy, years, 41, &length, &error));
        }
        const double each = (nanoseconds() - start) / CALLS;
        best[round % 2] = each < best[round % 2] ? each : best[round % 2];
    }
    printf("%.0f %.0f %.17g %.17g\n", best[0], best[1], years[0].reserve, valuation.reserve);
    must(viager_basis_close(&basis, &error));
    return EXIT_SUCCESS;
}
