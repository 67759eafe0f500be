#include "spoil.h"

enum { ANY_ERROR = -1, FILL = 0x5a };

struct outputs out;
static struct outputs blank, good_out;

/* Turn 0 is the good call. Each spoiled call is made twice: with an error to fill, and without. */
static int turn = -1, ways_met;
static viager_code expected;
static const char *spoiled;

static void *blocks[32];
static size_t block_count;

static int spoil(viager_code status, const char *how) {
    if (++ways_met != (turn + 1) / 2) {
        return 0;
    }
    expected = status;
    spoiled = how;
    return 1;
}

/* A block of exactly this size, so that Valgrind sees any read past its end. */
static void *copy(const void *source, size_t size) {
    void *block = malloc(size);
    if (block == NULL || block_count == COUNT(blocks)) {
        abort();
    }
    return blocks[block_count++] = memcpy(block, source, size);
}

void *pointer(const void *good) {
    if (spoil(VIAGER_ERROR_POINTER, "a null pointer")) {
        return NULL;
    }
    return (char *)good + spoil(VIAGER_ERROR_POINTER, "a misaligned pointer");
}

const double *numbers(const double *good, size_t count) {
    double *block = copy(good, count * sizeof *good);
    block[count / 2] = number(block[count / 2]);
    return pointer(block);
}

const void *object(const void *good, size_t size) {
    if (spoil(VIAGER_ERROR_OBJECT, "a moved object")) {
        return copy(good, size);
    }
    return spoil(VIAGER_ERROR_OBJECT, "an object never made") ? copy(&blank, size) : pointer(good);
}

static void *resized(const void *good, size_t bytes, size_t size) {
    uint32_t *block = copy(good, bytes);
    block[0] = (uint32_t)size;
    return block;
}

const void *sized(const void *good, size_t older_size) {
    const size_t size = *(const uint32_t *)good, wrong[] = {0, size - 4, size + 8};
    for (size_t way = 0; way < COUNT(wrong); way++) {
        if (spoil(VIAGER_ERROR_SIZE, "a wrong size")) {
            return resized(good, size, wrong[way]);
        }
    }
    if (spoil(VIAGER_OK, "an older struct")) {
        CHECK(older_size < size);
        return resized(good, older_size, older_size);
    }
    return pointer(good);
}

const char *text(const char *good) {
    return spoil(VIAGER_ERROR_POINTER, "a null text") ? NULL : good;
}

viager_function function(viager_function good) {
    return spoil(VIAGER_ERROR_POINTER, "a null function") ? NULL : good;
}

double number(double good) { return spoil(ANY_ERROR, "NaN") ? NAN : good; }

uint32_t code(uint32_t good) { return spoil(VIAGER_ERROR_OUT_OF_RANGE, "a bad code") ? 249 : good; }

uint32_t small(uint32_t good) {
    return spoil(VIAGER_ERROR_OUT_OF_RANGE, "a number that wraps") ? good + 0x10000 : good;
}

size_t room(size_t needed) { return needed - (size_t)spoil(VIAGER_ERROR_STORAGE, "short room"); }

size_t length(size_t good) { return spoil(ANY_ERROR, "a huge length") ? SIZE_MAX / 2 : good; }

viager_error *error_or_null(void) { return turn > 0 && turn % 2 == 0 ? NULL : &error; }

int next_turn(const char *name) {
    static int ways;
    while (block_count > 0) {
        free(blocks[--block_count]);
    }
    ways = turn == 0 ? ways_met : ways;
    if (turn >= 0 && turn == 2 * ways) {
        printf("%s %d\n", name, ways);
        turn = -1;
        return 0;
    }
    turn++;
    ways_met = 0;
    expected = VIAGER_OK;
    spoiled = "good arguments";
    memset(&blank, FILL, sizeof blank);
    memset(&error, 0, sizeof error);
    out = blank;
    return 1;
}

void judge(viager_code status, const char *name, int line) {
    const int has_failed = status != VIAGER_OK && status != VIAGER_ERROR_INTERNAL;
    int is_right = expected == ANY_ERROR ? has_failed : status == expected;
    if (turn == 0) {
        good_out = out;
    } else if (status == VIAGER_OK) {
        is_right &= memcmp(&out.results, &good_out.results, sizeof out.results) == 0;
    } else {
        is_right &= memcmp(&out, &blank, sizeof out) == 0;
        is_right &= error_or_null() == NULL || (error.code == status && error.text[0] != 0);
    }
    char what[200];
    snprintf(what, sizeof what, "%s with %s, turn %d, gave %d", name, spoiled, turn, (int)status);
    check(is_right, what, "bad_calls.c", line);
    if (status == VIAGER_OK && strcmp(name, "viager_basis_open") == 0) {
        MUST(viager_basis_close, &out.basis);
    } else if (status == VIAGER_OK && strcmp(name, "viager_basis_new") == 0) {
        MUST(viager_basis_free, out.new_basis);
    } else if (status == VIAGER_OK && strcmp(name, "viager_batch_new") == 0) {
        MUST(viager_batch_free, out.batch);
    }
}
