#include "cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROOM = 16 << 20, MOST_CASES = 2000, LONGEST_LINE = 4096 };

static BYTE *memory;
static size_t used;

static void *take(size_t size) {
    void *start = memory + used;
    used += (size + 7) / 8 * 8;
    REQUIRE(used <= ROOM, "the cases are too large");
    return start;
}

static bool read_line(FILE *file, char line[static LONGEST_LINE]) {
    if (!fgets(line, LONGEST_LINE, file)) return false;
    line[strcspn(line, "\n")] = '\0';
    return true;
}

// The text has no null at its end, and is followed by other characters.
static WCHAR *counted(const char *text) {
    int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0) - 1;
    WCHAR *units = take((length + 2) * sizeof(WCHAR));
    MultiByteToWideChar(CP_UTF8, 0, text, -1, units + 1, length + 1);
    units[0] = (WCHAR)length;
    units[length + 1] = L'!';
    return units;
}

static XLOPER12 *read_value(FILE *file, XLOPER12 *value) {
    char line[LONGEST_LINE];
    REQUIRE(read_line(file, line), "a case ends early");
    if (strncmp(line, "number ", 7) == 0) {
        unsigned long long bits = strtoull(line + 7, NULL, 16);
        value->xltype = xltypeNum;
        memcpy(&value->val.num, &bits, sizeof bits);
    } else if (strncmp(line, "text ", 5) == 0) {
        *value = (XLOPER12){.val.str = counted(line + 5), .xltype = xltypeStr};
    } else if (sscanf(line, "error %d", &value->val.err) == 1) {
        value->xltype = xltypeErr;
    } else if (sscanf(line, "array %d %d", &value->val.array.rows, &value->val.array.columns) == 2) {
        int count = value->val.array.rows * value->val.array.columns;
        XLOPER12 *cells = value->val.array.lparray = take(count * sizeof *cells);
        value->xltype = xltypeMulti;
        for (int place = 0; place < count; place++) read_value(file, &cells[place]);
    } else {
        REQUIRE(strcmp(line, "blank") == 0 || strcmp(line, "missing") == 0, "this is no value: %s", line);
        value->xltype = line[0] == 'b' ? xltypeNil : xltypeMissing;
    }
    return value;
}

const Case *read_cases(const char *name, int *count) {
    static Case cases[MOST_CASES];
    FILE *file = fopen(name, "rb");
    memory = VirtualAlloc(NULL, ROOM, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
    REQUIRE(file && memory, "cannot read %s", name);
    char line[LONGEST_LINE];
    for (*count = 0; read_line(file, line); ++*count) {
        REQUIRE(strncmp(line, "call ", 5) == 0 && *count < MOST_CASES, "this is no call, or one too many: %s", line);
        Case *next = &cases[*count];
        next->function = function_named(line + 5);
        for (int place = 0; place < next->function->count; place++) {
            next->arguments[place] = read_value(file, take(sizeof(XLOPER12)));
        }
        next->result = read_value(file, take(sizeof(XLOPER12)));
    }
    fclose(file);
    DWORD protection;
    REQUIRE(VirtualProtect(memory, ROOM, PAGE_READONLY, &protection), "cannot protect the cases");
    return cases;
}

static bool has_same_cells(const XLOPER12 *one, const XLOPER12 *other) {
    int rows = one->val.array.rows, columns = one->val.array.columns;
    if (rows != other->val.array.rows || columns != other->val.array.columns) return false;
    for (int place = 0; place < rows * columns; place++) {
        if (!is_same(&one->val.array.lparray[place], &other->val.array.lparray[place])) return false;
    }
    return true;
}

bool is_same(const XLOPER12 *one, const XLOPER12 *other) {
    DWORD type = one->xltype & ~xlbitDLLFree;
    if (type != (other->xltype & ~xlbitDLLFree)) return false;
    switch (type) {
    case xltypeNum: return memcmp(&one->val.num, &other->val.num, sizeof(double)) == 0;
    case xltypeErr: return one->val.err == other->val.err;
    case xltypeMulti: return has_same_cells(one, other);
    case xltypeStr:
        return one->val.str[0] == other->val.str[0] &&
               memcmp(one->val.str + 1, other->val.str + 1, one->val.str[0] * sizeof(WCHAR)) == 0;
    default: return false;
    }
}
