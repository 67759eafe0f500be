/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <viager.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

extern viager_error error;

void check(int holds, const char *what, const char *file, int line);
void check_near(double found, double expected, double tolerance, const char *file, int line);

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define NEAR(found, expected, tolerance) check_near(found, expected, tolerance, __FILE__, __LINE__)
/* Each of these calls a function with its arguments, and then the error. */
#define FAILS(code, function, ...) CHECK(function(__VA_ARGS__, &error) == (code))
#define MUST(function, ...) FAILS(VIAGER_OK, function, __VA_ARGS__)

/* Structs with their defaults. */
viager_basis_parts no_parts(void);
viager_request question(uint32_t quantity, double age);
viager_request policy(uint32_t product, double age, double term, double amount);
viager_leg leg_on(uint32_t trigger);

/* The Standard Ultimate Life Table, its columns at 5%, and the basis of those. */
extern viager_mortality sult;
extern viager_prepared prepared;
extern double columns[VIAGER_YEARLY_STORAGE];
extern viager_basis standard;

double calc(const viager_basis *basis, viager_request request);
/* A function that gives the number that its context points to. */
double constant(void *context, double argument);

void test_bad_calls(void);
void test_bases(void);
void test_books(void);
void test_policies(void);
void test_tools(void);

#endif
