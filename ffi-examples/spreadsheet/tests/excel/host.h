// A stand-in for Excel: it loads an XLL, answers its callbacks and calls its functions.
#ifndef HOST_H
#define HOST_H

#include <stdbool.h>

#include "xloper.h"

enum { MOST_ARGUMENTS = 12, MOST_FUNCTIONS = 100 };

typedef XLOPER12 *(__stdcall *Procedure)();

typedef struct {
    char name[256];
    Procedure procedure;
    int count;
    char arguments[MOST_ARGUMENTS][64];
    bool is_optional[MOST_ARGUMENTS];
    bool is_registered, is_named;
} Function;

typedef struct {
    HMODULE module;
    WCHAR path[MAX_PATH];
    void(__stdcall *auto_free)(XLOPER12 *);
    Function functions[MOST_FUNCTIONS];
    int count;
} AddIn;

extern AddIn add_in;

#define REQUIRE(condition, ...) ((condition) ? (void)0 : fail(__VA_ARGS__))
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

// An export that must be there. Any function's type can be cast from this one.
void (*exported(HMODULE module, const char *name))(void);

void load_add_in(const char *file);
void open_add_in(void);
// Begins to exit, as Excel does before it asks whether to save, and then goes on.
void cancel_exit(void);
void close_add_in(void);
const Function *function_named(const char *name);
XLOPER12 *call(const Function *function, XLOPER12 *const arguments[]);

// Reads the arguments of xlfRegister, and fails unless they keep Excel's rules.
void read_registration(Function *function, int count, XLOPER12 *const arguments[]);
// A short text as UTF-8.
const char *narrow(const XLOPER12 *text, char buffer[static 256]);

// On 32-bit Windows the callee takes its arguments off the stack, so a wrong count moves this.
#ifdef _WIN64
#define STACK_POINTER(into) __asm__ volatile("mov %%rsp, %0" : "=r"(into) : : "memory")
#else
#define STACK_POINTER(into) __asm__ volatile("mov %%esp, %0" : "=r"(into) : : "memory")
#endif

#endif
