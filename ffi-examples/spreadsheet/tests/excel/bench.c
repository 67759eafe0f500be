// bench XLL: times 10,000 cells of VG.ANNUITY on a named table, beside a function that does nothing.
#include <math.h>
#include <stdio.h>

#include "host.h"

// The cells are timed in slices so short that even a busy machine leaves each alone in some round.
enum { CELLS = 10000, SLICE = 250, ROUNDS = 200 };

static XLOPER12 missing = {.xltype = xltypeMissing};
static XLOPER12 table = {.val.str = L"\4sult", .xltype = xltypeStr};
static XLOPER12 interest = {.val.num = 0.05, .xltype = xltypeNum};
static XLOPER12 term = {.val.num = 20, .xltype = xltypeNum};
static XLOPER12 monthly = {.val.num = 12, .xltype = xltypeNum};

typedef XLOPER12 *Argument;

static XLOPER12 *__stdcall do_nothing(Argument age, Argument b, Argument c, Argument d, Argument e, Argument f,
                                      Argument g, Argument h, Argument i) {
    (void)b, (void)c, (void)d, (void)e, (void)f, (void)g, (void)h, (void)i;
    return age;
}

// Seconds for a slice of the cells, with the freeing of their results.
static double time_slice(const Function *function, XLOPER12 *arguments[], int first) {
    LARGE_INTEGER start, end, ticks;
    QueryPerformanceCounter(&start);
    for (int cell = first; cell < first + SLICE; cell++) {
        arguments[0]->val.num = 20 + cell % 70;
        XLOPER12 *result = call(function, arguments);
        REQUIRE(result->xltype & xltypeNum && result->val.num > 1, "a cell has no annuity");
        if (result->xltype & xlbitDLLFree) add_in.auto_free(result);
    }
    QueryPerformanceCounter(&end);
    QueryPerformanceFrequency(&ticks);
    return (double)(end.QuadPart - start.QuadPart) / (double)ticks.QuadPart;
}

// Nanoseconds a cell, with each slice at its best.
static double time_cells(const Function *function, XLOPER12 *arguments[]) {
    double best[CELLS / SLICE], total = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (int slice = 0; slice < CELLS / SLICE; slice++) {
            double seconds = time_slice(function, arguments, slice * SLICE);
            if (round == 0 || seconds < best[slice]) best[slice] = seconds;
        }
    }
    for (int slice = 0; slice < CELLS / SLICE; slice++) total += best[slice];
    return 1e9 * total / CELLS;
}

int main(int count, char **files) {
    REQUIRE(count == 2, "usage: bench XLL");
    load_add_in(files[1]);
    open_add_in();
    const Function *annuity = function_named("VG.ANNUITY");
    const Function nothing = {.procedure = do_nothing, .count = 9};

    XLOPER12 age = {.val.num = 65, .xltype = xltypeNum};
    XLOPER12 *arguments[MOST_ARGUMENTS] = {&age, &table, &interest};
    for (int place = 3; place < MOST_ARGUMENTS; place++) arguments[place] = &missing;
    XLOPER12 *published = call(annuity, arguments);
    REQUIRE(fabs(published->val.num - 13.5498) < 5e-5, "the annuity at 65 is not the published one");
    add_in.auto_free(published);

    double host = time_cells(&nothing, arguments), yearly = time_cells(annuity, arguments) - host;
    arguments[3] = &term;
    arguments[5] = &monthly;
    double temporary = time_cells(annuity, arguments) - host;
    printf("the host's call %.0f ns; beyond it, for life %.0f ns a cell, monthly for 20 years %.0f ns\n", host, yearly,
           temporary);
    REQUIRE(yearly < 1000, "a cell must take under 1000 ns");
    close_add_in();
    return 0;
}
