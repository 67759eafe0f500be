/* Runs the C tests. Standard output lists the calls that were tried with bad arguments. */
#include "check.h"

viager_error error;
viager_mortality sult;
viager_prepared prepared;
double columns[VIAGER_YEARLY_STORAGE];
viager_basis standard;

static int checks, failures;

void check(int holds, const char *what, const char *file, int line) {
    checks++;
    if (!holds) {
        failures++;
        fprintf(stderr, "%s:%d: %s; the last error was \"%s\"\n", file, line, what, error.text);
    }
}

void check_near(double found, double expected, double tolerance, const char *file, int line) {
    char what[100];
    snprintf(what, sizeof what, "found %.17g, not %.17g", found, expected);
    check(fabs(found - expected) <= tolerance, what, file, line);
}

viager_basis_parts no_parts(void) {
    viager_basis_parts parts;
    viager_basis_parts_init(&parts, sizeof parts);
    return parts;
}

viager_request question(uint32_t quantity, double age) {
    viager_request request;
    viager_request_init(&request, sizeof request);
    request.quantity = quantity;
    request.age = age;
    return request;
}

viager_request policy(uint32_t product, double age, double term, double amount) {
    viager_request request = question(0, age);
    request.product = product;
    request.term = term;
    request.amount = amount;
    return request;
}

viager_leg leg_on(uint32_t trigger) {
    viager_leg leg;
    viager_leg_init(&leg, sizeof leg);
    leg.trigger = trigger;
    return leg;
}

double calc(const viager_basis *basis, viager_request request) {
    double value = NAN;
    MUST(viager_calc, basis, &request, &value);
    return value;
}

double constant(void *context, double argument) {
    (void)argument;
    return *(double *)context;
}

int main(void) {
    viager_basis_parts parts = no_parts();
    parts.prepared = &prepared;
    MUST(viager_mortality_built_in, "sult", &sult);
    MUST(viager_prepared_build, &sult, 0.05, NULL, columns, COUNT(columns), &prepared);
    MUST(viager_basis_build, &parts, &standard);

    test_bases();
    test_policies();
    test_books();
    test_tools();
    test_bad_calls();
    fprintf(stderr, "%d of %d checks of the C library failed\n", failures, checks);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
