#include "host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

AddIn add_in;

// The thread that is in xlAutoOpen or xlAutoClose. No thread-safe function may call back.
static DWORD commanding_thread;
// The add-in's path, from xlGetName until xlFree.
static WCHAR *lent_path;

void fail(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
    fflush(stderr);
    TerminateProcess(GetCurrentProcess(), 1);
    abort();
}

void (*exported(HMODULE module, const char *name))(void) {
    FARPROC address = GetProcAddress(module, name);
    REQUIRE(address, "there is no export %s", name);
    return (void (*)(void))address;
}

static Function *find(const char *name) {
    for (int place = 0; place < add_in.count; place++) {
        if (_stricmp(add_in.functions[place].name, name) == 0) return &add_in.functions[place];
    }
    return NULL;
}

const Function *function_named(const char *name) {
    const Function *function = find(name);
    REQUIRE(function, "%s is not registered", name);
    return function;
}

static XLOPER12 lend_path(void) {
    REQUIRE(!lent_path, "the add-in's path was not freed");
    size_t length = wcslen(add_in.path);
    lent_path = malloc((length + 1) * sizeof(WCHAR));
    lent_path[0] = (WCHAR)length;
    memcpy(lent_path + 1, add_in.path, length * sizeof(WCHAR));
    return (XLOPER12){.val.str = lent_path, .xltype = xltypeStr};
}

static void take_back(const XLOPER12 *value) {
    if (value->xltype != xltypeStr && value->xltype != xltypeMulti) return;
    REQUIRE(value->val.str == lent_path, "xlFree was given memory that is not the host's");
    memset(lent_path, 0xff, (lent_path[0] + 1) * sizeof(WCHAR));
    free(lent_path);
    lent_path = NULL;
}

static XLOPER12 enrol(int count, XLOPER12 *const arguments[]) {
    REQUIRE(add_in.count < MOST_FUNCTIONS, "there are too many functions");
    Function function = {.is_registered = true, .is_named = true};
    read_registration(&function, count, arguments);
    REQUIRE(!find(function.name), "%s is registered twice", function.name);
    add_in.functions[add_in.count] = function;
    return (XLOPER12){.val.num = add_in.count++, .xltype = xltypeNum};
}

static void unregister(const XLOPER12 *number) {
    REQUIRE(number->xltype == xltypeNum && number->val.num >= 0 && number->val.num < add_in.count,
            "xlfUnregister was given no function's number");
    add_in.functions[(int)number->val.num].is_registered = false;
}

static void delete_name(const XLOPER12 *name) {
    char buffer[256];
    Function *function = find(narrow(name, buffer));
    REQUIRE(function, "%s is not the add-in's name to delete", buffer);
    function->is_named = false;
}

__declspec(dllexport) int __stdcall MdCallBack12(int number, int count, XLOPER12 **arguments, XLOPER12 *result) {
    REQUIRE(GetCurrentThreadId() == commanding_thread, "callback %d came from a worksheet function", number);
    XLOPER12 answer = {.val.xbool = 1, .xltype = xltypeBool};
    if (number == xlGetName && count == 0) {
        answer = lend_path();
    } else if (number == xlFree && count == 1) {
        take_back(arguments[0]);
    } else if (number == xlfRegister) {
        answer = enrol(count, arguments);
    } else if (number == xlfUnregister && count == 1) {
        unregister(arguments[0]);
    } else if (number == xlfSetName && count == 1) {
        delete_name(arguments[0]);
    } else {
        fail("callback %d with %d arguments is not known", number, count);
    }
    if (result) *result = answer;
    return 0;
}

static void command(const char *name) {
    commanding_thread = GetCurrentThreadId();
    int status = ((int(__stdcall *)(void))exported(add_in.module, name))();
    commanding_thread = 0;
    REQUIRE(status == 1, "%s gave %d", name, status);
    REQUIRE(!lent_path, "%s did not free the add-in's path", name);
}

void load_add_in(const char *file) {
    add_in.module = LoadLibraryA(file);
    REQUIRE(add_in.module, "cannot load %s: error %lu", file, GetLastError());
    GetModuleFileNameW(add_in.module, add_in.path, MAX_PATH);
    add_in.auto_free = (void(__stdcall *)(XLOPER12 *))exported(add_in.module, "xlAutoFree12");
}

void open_add_in(void) {
    add_in.count = 0;
    command("xlAutoOpen");
}

void cancel_exit(void) {
    command("xlAutoClose");
    for (int place = 0; place < add_in.count; place++) {
        const Function *function = &add_in.functions[place];
        REQUIRE(function->is_registered && function->is_named, "%s is lost when an exit is cancelled", function->name);
    }
}

void close_add_in(void) {
    command("xlAutoRemove");
    command("xlAutoClose");
    for (int place = 0; place < add_in.count; place++) {
        const Function *function = &add_in.functions[place];
        REQUIRE(!function->is_registered && !function->is_named, "%s outlives its add-in", function->name);
    }
}

XLOPER12 *call(const Function *function, XLOPER12 *const a[]) {
    Procedure run = function->procedure;
    XLOPER12 *result = NULL;
    void *before, *after;
    STACK_POINTER(before);
    switch (function->count) {
    case 1: result = run(a[0]); break;
    case 2: result = run(a[0], a[1]); break;
    case 3: result = run(a[0], a[1], a[2]); break;
    case 4: result = run(a[0], a[1], a[2], a[3]); break;
    case 5: result = run(a[0], a[1], a[2], a[3], a[4]); break;
    case 6: result = run(a[0], a[1], a[2], a[3], a[4], a[5]); break;
    case 7: result = run(a[0], a[1], a[2], a[3], a[4], a[5], a[6]); break;
    case 8: result = run(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]); break;
    case 9: result = run(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]); break;
    case 10: result = run(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9]); break;
    case 11: result = run(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10]); break;
    case 12: result = run(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11]); break;
    }
    STACK_POINTER(after);
    REQUIRE(before == after, "%s does not take the %d arguments that it registers", function->name, function->count);
    REQUIRE(result, "%s gave a null pointer", function->name);
    return result;
}
