// Calls and their results, as crates/viager-xll/sheet-files/cases/text.rs writes them.
#ifndef CASES_H
#define CASES_H

#include "host.h"

typedef struct {
    const Function *function;
    XLOPER12 *arguments[MOST_ARGUMENTS];
    XLOPER12 *result;
} Case;

// The values are in memory that cannot be written, as a function must not change its arguments.
const Case *read_cases(const char *file, int *count);

// Whether two values are the same, numbers to the bit.
bool is_same(const XLOPER12 *one, const XLOPER12 *other);

#endif
