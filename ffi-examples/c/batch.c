/* Values a million endowments on four threads, which share one basis. The library allocates nothing. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include <viager.h>

enum { POLICIES = 1000000, THREADS = 4, SHARE = POLICIES / THREADS };

static viager_basis basis;
static int32_t ages[POLICIES], durations[POLICIES];
static double amounts[POLICIES], reserves[POLICIES];
static viager_code codes[POLICIES];

static void must(viager_code status, const viager_error *error) {
    if (status != VIAGER_OK) {
        fprintf(stderr, "%s\n", error->text);
        exit(EXIT_FAILURE);
    }
}

static void build_basis(void) {
    static viager_mortality mortality;
    static viager_prepared prepared;
    viager_error error;
    viager_scope scope;
    viager_scope_init(&scope, sizeof scope);
    scope.batches = 1;
    viager_basis_parts parts;
    viager_basis_parts_init(&parts, sizeof parts);
    parts.prepared = &prepared;
    must(viager_mortality_built_in("sult", &mortality, &error), &error);
    size_t count;
    must(viager_prepared_storage(&mortality, &scope, &count, &error), &error);
    double *storage = malloc(count * sizeof *storage);
    must(viager_prepared_build(&mortality, 0.05, &scope, storage, count, &prepared, &error), &error);
    must(viager_basis_build(&parts, &basis, &error), &error);
}

/* Values SHARE rows, from the one that `start` points to. */
static void *value_share(void *start) {
    const size_t first = *(size_t *)start;
    const viager_column columns[] = {
        {.word = VIAGER_WORD_AGE, .whole = ages + first},
        {.word = VIAGER_WORD_DURATION, .whole = durations + first},
        {.word = VIAGER_WORD_AMOUNT, .numbers = amounts + first},
    };
    const viager_output output = {.figure = VIAGER_FIGURE_RESERVE, .values = reserves + first};
    viager_error error;
    viager_request defaults;
    viager_request_init(&defaults, sizeof defaults);
    defaults.product = VIAGER_PRODUCT_ENDOWMENT;
    defaults.term = 20;
    must(viager_value_rows(&basis, &defaults, SHARE, columns, 3, &output, 1, codes + first, &error),
         &error);
    return NULL;
}

int main(void) {
    build_basis();
    for (int32_t row = 0; row < POLICIES; row++) {
        ages[row] = 20 + row % 41;
        durations[row] = row % 20;
        amounts[row] = 1000 * (10 + row % 7);
    }

    pthread_t threads[THREADS];
    size_t starts[THREADS];
    for (size_t thread = 0; thread < THREADS; thread++) {
        starts[thread] = thread * SHARE;
        if (pthread_create(&threads[thread], NULL, value_share, &starts[thread]) != 0) {
            fputs("cannot start a thread\n", stderr);
            return EXIT_FAILURE;
        }
    }
    for (size_t thread = 0; thread < THREADS; thread++) {
        pthread_join(threads[thread], NULL);
    }

    double total;
    viager_error error;
    must(viager_total(reserves, POLICIES, &total, &error), &error);
    printf("%d policies, reserve %.2f\n", POLICIES, total);
    return EXIT_SUCCESS;
}
