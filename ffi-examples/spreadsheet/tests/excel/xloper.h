// The types and numbers of Excel's C interface, from Microsoft's documentation of the XLL SDK.
// Nothing here comes from the add-in, so that a slip in either shows.
#ifndef XLOPER_H
#define XLOPER_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef struct xloper12 {
    union {
        double num;
        WCHAR *str; // The length, and then the characters
        INT32 xbool;
        int err;
        int w;
        struct {
            WORD count;
            INT32 first_row, last_row, first_column, last_column;
        } sref;
        struct {
            struct xloper12 *lparray;
            INT32 rows, columns;
        } array;
        struct {
            DWORD_PTR sheet;
            INT32 row, column;
            BYTE kind;
        } flow;
    } val;
    DWORD xltype;
} XLOPER12;

enum {
    xltypeNum = 0x0001,
    xltypeStr = 0x0002,
    xltypeBool = 0x0004,
    xltypeErr = 0x0010,
    xltypeMulti = 0x0040,
    xltypeMissing = 0x0080,
    xltypeNil = 0x0100,
    xltypeInt = 0x0800,
    xlbitDLLFree = 0x4000
};

enum { xlerrValue = 15, xlerrNum = 36, xlerrNA = 42 };

enum { xlfSetName = 88, xlfRegister = 149, xlfUnregister = 201, xlFree = 0x4000, xlGetName = 0x4009 };

#endif
