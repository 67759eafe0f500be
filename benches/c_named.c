/* c_named BASIS.toml: the nanoseconds that one policy of the closing takes by named values, with its
 * reserve under each shock. The policies of the book's five products take turns. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <time.h>

#include <viager.h>

enum { CALLS = 200000 };

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static viager_code value(viager_batch *batch, int call, double *values, viager_error *error) {
    static const char *const products[] = {"END", "TRM", "LOAN", "PEN", "PEN60"};
    static const char *const figures[] = {"reserve", "reserve_deaths", "reserve_longevity", "reserve_rates"};
    const int product = call % 5, is_pension = product >= 3, is_couple = product == 4;
    const int issue = (2006 + call % 18) * 10000 + (1 + call % 11) * 100 + 1 + call % 28;
    const int birth = (issue / 10000 - (is_pension ? 60 + call % 7 : 23 + call % 29)) * 10000 + 615;
    const viager_cell policy[] = {
        {"product", products[product], 0},
        {"sex", call % 2 ? "M" : "F", 0},
        {"birth_date", NULL, birth},
        {"issue_date", NULL, issue},
        {"term", NULL, is_pension ? VIAGER_UNSET : 20 + 5 * (call % 3)},
        {"amount", NULL, 100000},
        {"charged_premium", NULL, is_pension ? 0 : 150},
        {"premium_frequency", NULL, is_pension ? VIAGER_UNSET : 12},
        {"sex2", is_couple ? "F" : "", 0},
        {"birth_date2", NULL, is_couple ? birth + 20000 : VIAGER_UNSET},
    };
    return viager_batch_value_one(batch, policy, sizeof policy / sizeof *policy, figures, 4, values, error);
}

int main(int count, char **arguments) {
    viager_error error = {.text = "usage: c_named BASIS.toml"};
    viager_basis *basis = NULL;
    viager_batch *batch = NULL;
    double values[4];
    int has_failed = count != 2 ||
                     viager_basis_new(&(viager_text){"basis", arguments[1]}, 1, NULL, 0, &basis, &error) ||
                     viager_batch_new(basis, VIAGER_TASK_VALUE, NULL, 0, &batch, &error);
    const double start = seconds();
    for (int call = 0; call < CALLS && !has_failed; call++) {
        has_failed = value(batch, call, values, &error);
    }
    if (has_failed) {
        fprintf(stderr, "%s\n", error.text);
        return 1;
    }
    printf("%.0f\n", 1e9 * (seconds() - start) / CALLS);
    return viager_batch_free(batch, NULL) || viager_basis_free(basis, NULL);
}
