/*
 * viager: life-contingency mathematics for C. The manual is docs/c.md.
 * Made by `cargo xtask header` from crates/viager-capi. Do not edit.
 *
 * Every call keeps these rules.
 *
 * - It returns VIAGER_OK or an error code. Its last argument gets the details, and may be null.
 * - Results come last, and are written only on success. Memory named `storage` is the library's
 *   to work in, and may change on a failure too.
 * - A pointer is checked for null and alignment, and a code for being one of its values. An array
 *   must be as long as its count says, and may be null if that is 0.
 * - NaN is an error. A number that is not given, or not known, is VIAGER_UNSET.
 * - A struct with a `size` starts with its _init call. Later versions only add fields at its end.
 * - An object is made in the caller's memory, and needs no freeing. It cannot be copied or moved.
 *   What it borrows, and its `storage`, must outlive it unchanged.
 * - What a _new call makes is the library's memory, and has a _free call.
 * - A rate is a fraction. One of 1 or more is refused, unless `large_rates` is set.
 * - There is no global state. Any number of threads may use one object at once, except a batch.
 *
 * The types come first, then the calls, the status codes, other constants, and the vocabulary.
 * The bare library has every call but those marked "Hosted". It never allocates.
 */

#ifndef VIAGER_H
#define VIAGER_H

#include <float.h>
#include <stddef.h>
#include <stdint.h>

/* A number that is not given, or not known. */
#define VIAGER_UNSET (-DBL_MAX)

/* The same, in a column of integers. */
#define VIAGER_UNSET_WHOLE INT32_MIN

/* No end, or no interval. Firmware may have no math.h. */
#if defined(__GNUC__)
#define VIAGER_INFINITY __builtin_inf()
#else
#include <math.h>
#define VIAGER_INFINITY HUGE_VAL
#endif

/* The two structs of the Arrow C Data Interface. */
struct ArrowSchema;
struct ArrowArray;
