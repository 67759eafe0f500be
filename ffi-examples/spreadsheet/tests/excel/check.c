// check XLL CASES: calls every function of an add-in, well and badly, from several threads.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cases.h"
#include "heap.h"

// A quarter of the stack that a thread has by default.
enum { THREADS = 4, STACK = 256 << 10 };

static XLOPER12 missing = {.xltype = xltypeMissing};
static XLOPER12 blank = {.xltype = xltypeNil};
static XLOPER12 empty_text = {.val.str = (WCHAR[]){0}, .xltype = xltypeStr};
static XLOPER12 nonsense = {.val.str = (WCHAR[]){3, L'x', 0xd800, 0}, .xltype = xltypeStr};
static XLOPER12 truth = {.val.xbool = 1, .xltype = xltypeBool};
static XLOPER12 not_a_number = {.val.num = NAN, .xltype = xltypeNum};
static XLOPER12 not_available = {.val.err = xlerrNA, .xltype = xltypeErr};
static XLOPER12 value_error = {.val.err = xlerrValue, .xltype = xltypeErr};
static XLOPER12 num_error = {.val.err = xlerrNum, .xltype = xltypeErr};

static const Case *cases;
static int case_count;
static volatile LONG calls;

static XLOPER12 *call_with(const Case *good, int place, XLOPER12 *argument) {
    Case changed = *good;
    changed.arguments[place] = argument;
    InterlockedIncrement(&calls);
    return call(good->function, changed.arguments);
}

// The result must be one of two. That of VG.WHY must be text, whatever it is given.
static void expect(const Case *good, int place, const char *what, XLOPER12 *argument, const XLOPER12 *result,
                   const XLOPER12 *or_else) {
    const Function *function = good->function;
    XLOPER12 *given = call_with(good, place, argument);
    bool is_right = strcmp(function->name, "VG.WHY") == 0
                        ? given->xltype == (xltypeStr | xlbitDLLFree)
                        : is_same(given, result) || (or_else && is_same(given, or_else));
    REQUIRE(is_right, "%s is wrong where %s is %s", function->name, function->arguments[place], what);
    free_result(given);
}

static void check_empty(const Case *good, int place) {
    XLOPER12 *by_default = call_with(good, place, &missing);
    const XLOPER12 *result = good->function->is_optional[place] ? by_default : &value_error;
    expect(good, place, "left out", &missing, result, NULL);
    // An empty cell must not be valued as an amount of 1.
    if (strcmp(good->function->arguments[place], "amount") == 0) result = &value_error;
    expect(good, place, "blank", &blank, result, NULL);
    expect(good, place, "empty text", &empty_text, result, NULL);
    free_result(by_default);
}

// A range of single values gives an array. A table or words cannot be one column.
static void check_array(const Case *good, int place) {
    const char *name = good->function->arguments[place];
    bool is_whole = strstr(name, "mortality") || strcmp(name, "options") == 0 || strcmp(name, "words") == 0 ||
                    good->result->xltype == xltypeMulti;
    XLOPER12 cells[] = {*good->arguments[place], not_available, *good->arguments[place]};
    XLOPER12 results[] = {*good->result, value_error, *good->result};
    XLOPER12 column = {.val.array = {cells, 3, 1}, .xltype = xltypeMulti};
    XLOPER12 spread = {.val.array = {results, 3, 1}, .xltype = xltypeMulti};
    expect(good, place, "a column", &column, is_whole ? &value_error : &spread, NULL);
    XLOPER12 one_cell = {.val.array = {cells, 1, 1}, .xltype = xltypeMulti};
    expect(good, place, "an array of one cell", &one_cell, good->result, NULL);
}

static void check_argument(const Case *good, int place) {
    check_empty(good, place);
    if (good->arguments[place]->xltype != xltypeMulti) check_array(good, place);
    expect(good, place, "nonsense", &nonsense, &value_error, NULL);
    expect(good, place, "TRUE", &truth, &value_error, NULL);
    expect(good, place, "an error", &not_available, &value_error, NULL);
    expect(good, place, "NaN", &not_a_number, &value_error, &num_error);
    const XLOPER12 *own = good->arguments[place];
    if (own->xltype == xltypeNum && own->val.num == floor(own->val.num)) {
        XLOPER12 integer = {.val.w = (int)own->val.num, .xltype = xltypeInt};
        expect(good, place, "an integer", &integer, good->result, NULL);
    }
}

// The first cases are a good call of each function.
static void check_case(int number) {
    const Case *own = &cases[number];
    XLOPER12 *result = call_with(own, 0, own->arguments[0]);
    REQUIRE(is_same(result, own->result), "case %d, of %s, does not have the library's result", number,
            own->function->name);
    free_result(result);
    if (number >= add_in.count) return;
    REQUIRE(own->function == &add_in.functions[number], "%s has no good call", add_in.functions[number].name);
    for (int place = 0; place < own->function->count; place++) check_argument(own, place);
}

static HANDLE has_finished, may_end;

// Each thread takes every case, starting at another one. Like Excel's, it then stays.
static DWORD __stdcall work(void *thread) {
    int first = (int)(INT_PTR)thread * 7;
    for (int step = 0; step < case_count; step++) check_case((first + step) % case_count);
    ReleaseSemaphore(has_finished, 1, NULL);
    WaitForSingleObject(may_end, INFINITE);
    return 0;
}

static void start_threads(HANDLE threads[static THREADS]) {
    ResetEvent(may_end);
    for (INT_PTR thread = 0; thread < THREADS; thread++) {
        threads[thread] = CreateThread(NULL, STACK, work, (void *)thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
        REQUIRE(threads[thread], "cannot start a thread");
    }
    for (int thread = 0; thread < THREADS; thread++) WaitForSingleObject(has_finished, INFINITE);
}

static void end_threads(HANDLE threads[static THREADS]) {
    SetEvent(may_end);
    WaitForMultipleObjects(THREADS, threads, TRUE, INFINITE);
}

static void check_long_name(void) {
    Function about = {.procedure = (Procedure)exported(add_in.module, "xlAddInManagerInfo12"), .count = 1};
    XLOPER12 action = {.val.num = 1, .xltype = xltypeNum};
    XLOPER12 *name = call(&about, (XLOPER12 *[]){&action});
    REQUIRE(name->xltype == (xltypeStr | xlbitDLLFree) && name->val.str[0] > 0, "the add-in has no long name");
    free_result(name);
}

// A crash must end the program, and not wait for a debugger.
static LONG __stdcall crashed(EXCEPTION_POINTERS *exception) {
    fail("exception %#lx", exception->ExceptionRecord->ExceptionCode);
}

// Three whole columns, with a table of two ages at their top: 1 + 0.5 / 1.25.
static void check_whole_columns(void) {
    enum { ROWS = 1 << 20, COLUMNS = 3 };
    static WCHAR headings[COLUMNS][8] = {L"\3age", L"\2qx", L"\2lx"};
    static const double table[] = {98, 0.5, 100, 99, 1, 50};
    XLOPER12 *cells = VirtualAlloc(NULL, ROWS * COLUMNS * sizeof *cells, MEM_COMMIT, PAGE_READWRITE);
    REQUIRE(cells, "there is no memory for whole columns");
    for (int place = 0; place < ROWS * COLUMNS; place++) {
        cells[place] = place < COLUMNS       ? (XLOPER12){.val.str = headings[place], .xltype = xltypeStr}
                       : place < 3 * COLUMNS ? (XLOPER12){.val.num = table[place - COLUMNS], .xltype = xltypeNum}
                                             : (XLOPER12){.xltype = xltypeNil};
    }
    XLOPER12 age = {.val.num = 98, .xltype = xltypeNum}, interest = {.val.num = 0.25, .xltype = xltypeNum};
    XLOPER12 range = {.val.array = {cells, ROWS, COLUMNS}, .xltype = xltypeMulti}, none = {.xltype = xltypeMissing};
    XLOPER12 *arguments[] = {&age, &range, &interest, &none, &none, &none, &none, &none, &none};
    XLOPER12 *result = call(function_named("VG.ANNUITY"), arguments);
    const double gap = result->val.num - 1.4;
    REQUIRE(result->xltype & xltypeNum && gap < 1e-12 && gap > -1e-12, "whole columns give no annuity");
    add_in.auto_free(result);
    VirtualFree(cells, 0, MEM_RELEASE);
}

int main(int count, char **arguments) {
    REQUIRE(count == 3, "usage: check XLL CASES");
    SetUnhandledExceptionFilter(crashed);
    has_finished = CreateSemaphoreW(NULL, 0, THREADS, NULL);
    may_end = CreateEventW(NULL, TRUE, FALSE, NULL);
    load_add_in(arguments[1]);
    watch_heap();
    HANDLE threads[THREADS];

    // What stays after the first round is made once, so the second must add nothing to it.
    long left[2];
    for (int round = 0; round < 2; round++) {
        open_add_in();
        if (round == 0) cases = read_cases(arguments[2], &case_count);
        REQUIRE(add_in.count > 0 && case_count > add_in.count, "there are too few functions or cases");
        check_long_name();
        check_whole_columns();
        cancel_exit();
        start_threads(threads);
        end_threads(threads);
        close_add_in();
        left[round] = blocks_in_use();
    }
    REQUIRE(left[1] == left[0], "%ld blocks were left, and then %ld", left[0], left[1]);

    // Excel's threads outlive an add-in that is switched off.
    open_add_in();
    case_count = add_in.count;
    start_threads(threads);
    close_add_in();
    REQUIRE(FreeLibrary(add_in.module) && !GetModuleHandleW(add_in.path), "the add-in was not unloaded");
    end_threads(threads);

    printf("%d functions registered; %ld calls on %d threads, each result right and freed once\n", add_in.count, calls,
           THREADS);
    return 0;
}
