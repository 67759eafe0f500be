// declares XLL: does what the VBA module does, through the types that its Declare lines give.
#include <math.h>
#include <stdint.h>
#include <stdio.h>

#include "host.h"

// Made from viager.bas: the type NAME_type of each line, and DECLARES(X) for X(NAME, "LIBRARY") of all.
#include "declared.h"

// VBA looks for a library and an export by name, at the first call.
static void (*look_up(const char *name, const char *library))(void) {
    HMODULE module = LoadLibraryA(library);
    REQUIRE(module, "cannot find %s", library);
    return exported(module, name);
}

#define DEFINE_LOOK_UP(name, library) \
    static name##_type declared_##name(void) { return (name##_type)look_up(#name, library); }
DECLARES(DEFINE_LOOK_UP)

int main(int count, char **arguments) {
    REQUIRE(count == 2, "usage: declares XLL");
    WCHAR path[MAX_PATH];
    MultiByteToWideChar(CP_ACP, 0, arguments[1], -1, path, MAX_PATH);
    // The text DELTA, and the number 0.05.
    double question[] = {3, 5, 'D', 'E', 'L', 'T', 'A', 2, 0.05}, answer[] = {0, 0, 0};

    void *before, *after;
    STACK_POINTER(before);
    intptr_t unloaded = declared_GetModuleHandleW()((intptr_t)L"" LIBRARY_NAME);
    intptr_t loaded = declared_LoadLibraryW()((intptr_t)path);
    REQUIRE(loaded, "cannot load %s: error %lu", arguments[1], GetLastError());
    intptr_t found = declared_GetModuleHandleW()((intptr_t)L"" LIBRARY_NAME);
    int32_t needed = declared_viager_sheet_call()(question, 9, answer, 1);
    bool is_untouched = answer[0] == 0;
    int32_t written = declared_viager_sheet_call()(question, 9, answer, 3);
    STACK_POINTER(after);

    REQUIRE(before == after, "a declared function is not stdcall, or takes other arguments");
    REQUIRE(!unloaded && found == loaded, "the module would not find its library");
    REQUIRE(needed == 2 && is_untouched, "an answer was written where there was no room");
    REQUIRE(written == 2 && answer[0] == 2 && fabs(answer[1] - log1p(0.05)) < 1e-16, "the answer is wrong");
    puts("each Declare line names an export, has its signature, and works");
    return 0;
}
