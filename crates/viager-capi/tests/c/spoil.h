/* Makes one good call, and then repeats it with each argument spoiled in each way in turn.
 *
 * An argument is written through the function for its sort. Each way to spoil it takes a turn, and
 * says which code it expects. A failed call must leave everything in `out` as it was. */
#ifndef SPOIL_H
#define SPOIL_H

#include "check.h"

extern struct outputs {
    struct {
        double number, other, numbers[64];
        size_t count;
        int32_t age, codes[3];
        char text[256];
        viager_valuation valuation;
        viager_name names[2];
        viager_fit fit;
        viager_flow flows[64];
    } results;
    viager_mortality mortality;
    viager_discount discount;
    viager_prepared prepared;
    viager_printed printed;
    viager_basis basis;
    viager_basis *new_basis;
    viager_batch *batch;
    const viager_results *found;
} out;

/* Null and misaligned. */
void *pointer(const void *good);
/* Those, and with a NaN in the middle. The good array is a heap block of its exact length. */
const double *numbers(const double *good, size_t count);
/* Null, misaligned, never made, and moved. */
const void *object(const void *good, size_t size);
/* Null, misaligned, of three wrong sizes, and cut to an older size, which must change no result. */
const void *sized(const void *good, size_t older_size);
/* Null. */
const char *text(const char *good);
viager_function function(viager_function good);
/* NaN. */
double number(double good);
/* A number that is the code of nothing. */
uint32_t code(uint32_t good);
/* Too large for its field. */
uint32_t small(uint32_t good);
/* One less than the room needed. */
size_t room(size_t needed);
/* More than memory holds. */
size_t length(size_t good);

#define ARRAY(array) numbers(array, COUNT(array)), length(COUNT(array))
#define OBJECT(made) object(&(made), sizeof(made))

int next_turn(const char *name);
void judge(viager_code status, const char *name, int line);
viager_error *error_or_null(void);

#define TRY(call, ...)                                                                             \
    while (next_turn(#call))                                                                       \
    judge(call(__VA_ARGS__, error_or_null()), #call, __LINE__)

#endif
