/* Runs every call of the bare library on the board of ffi-examples/firmware, to measure its stack. */
#ifndef MEASURE_H
#define MEASURE_H

#include <stdbool.h>

#include <viager.h>

#include "board.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

extern viager_error error;
extern viager_code status;

/* Keeps the stack that the call just made has used, from `start` down. */
void record(const char *name, uintptr_t start, bool succeeded);
/* Prints a line that fails the check. */
void fail(const char *what);

/* Makes a call that may be refused. The error is passed last, and the code is left in `status`. */
#define TRY(call, ...)                                                                             \
    (status = call(__VA_ARGS__, &error), record(#call, board_stack_pointer(), status == VIAGER_OK))
#define MUST(call, ...) (TRY(call, __VA_ARGS__), status == VIAGER_OK ? (void)0 : fail(#call))
#define INIT(call, made)                                                                           \
    (status = call(&(made), sizeof(made)), record(#call, board_stack_pointer(), status == VIAGER_OK))

/* Makes every kind of object, and from them bases that between them reach every engine. */
void make_bases(void);
extern viager_basis bases[4], on_model;

void ask_policies(void);
void use_tools(void);

#endif
