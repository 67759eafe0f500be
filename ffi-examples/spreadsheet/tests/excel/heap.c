#include "heap.h"

#include <string.h>

enum { FREED, IN_USE = 0x1badb10c, IN_RESULT = 0x2badb10c };

// It stands before each block, and keeps the block's alignment.
typedef struct {
    DWORD size, unused[2], state;
} Header;

static volatile LONG in_use;
static _Thread_local bool is_freeing_result;
static _Thread_local long blocks_of_result;

static Header *header_of(void *block, DWORD state) {
    Header *header = (Header *)block - 1;
    REQUIRE(header->state == state, "a block is not the add-in's, is in the wrong hands, or was freed before");
    return header;
}

static void *__stdcall watched_alloc(HANDLE heap, DWORD flags, SIZE_T size) {
    Header *header = HeapAlloc(heap, flags, sizeof(Header) + size);
    REQUIRE(header, "the heap is full");
    *header = (Header){.size = (DWORD)size, .state = IN_USE};
    InterlockedIncrement(&in_use);
    return header + 1;
}

static BOOL __stdcall watched_free(HANDLE heap, DWORD flags, void *block) {
    Header *header = header_of(block, is_freeing_result ? IN_RESULT : IN_USE);
    blocks_of_result -= is_freeing_result;
    // Whatever reads it later gets nonsense. The stores are volatile, so that they are kept.
    for (DWORD place = 0; place < header->size; place++) ((volatile BYTE *)block)[place] = 0xdd;
    header->state = FREED;
    InterlockedDecrement(&in_use);
    return HeapFree(heap, flags, header);
}

static void *__stdcall watched_realloc(HANDLE heap, DWORD flags, void *block, SIZE_T size) {
    DWORD old_size = header_of(block, IN_USE)->size;
    void *moved = memcpy(watched_alloc(heap, flags, size), block, min(old_size, size));
    watched_free(heap, 0, block);
    return moved;
}

static void replace_import(const char *name, void (*replacement)(void)) {
    BYTE *base = (BYTE *)add_in.module;
    IMAGE_NT_HEADERS *headers = (IMAGE_NT_HEADERS *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT];
    int replaced = 0;
    for (IMAGE_IMPORT_DESCRIPTOR *library = (void *)(base + table.VirtualAddress); library->Name; library++) {
        IMAGE_THUNK_DATA *import = (void *)(base + library->OriginalFirstThunk);
        IMAGE_THUNK_DATA *slot = (void *)(base + library->FirstThunk);
        for (; import->u1.AddressOfData; import++, slot++) {
            if (IMAGE_SNAP_BY_ORDINAL(import->u1.Ordinal)) continue;
            IMAGE_IMPORT_BY_NAME *named = (void *)(base + import->u1.AddressOfData);
            if (strcmp((const char *)named->Name, name) != 0) continue;
            DWORD protection;
            VirtualProtect(slot, sizeof *slot, PAGE_READWRITE, &protection);
            slot->u1.Function = (ULONG_PTR)replacement;
            replaced++;
        }
    }
    REQUIRE(replaced > 0, "the add-in does not import %s", name);
}

void watch_heap(void) {
    replace_import("HeapAlloc", (void (*)(void))watched_alloc);
    replace_import("HeapReAlloc", (void (*)(void))watched_realloc);
    replace_import("HeapFree", (void (*)(void))watched_free);
}

long blocks_in_use(void) {
    return in_use;
}

static void mark(void *block, size_t size) {
    Header *header = header_of(block, IN_USE);
    REQUIRE(header->size >= size, "a result is larger than its block");
    header->state = IN_RESULT;
    blocks_of_result++;
}

static void mark_content(const XLOPER12 *value, DWORD type) {
    if (type == xltypeStr) mark(value->val.str, (value->val.str[0] + 1) * sizeof(WCHAR));
    if (type != xltypeMulti) return;
    XLOPER12 *cells = value->val.array.lparray;
    int count = value->val.array.rows * value->val.array.columns;
    mark(cells, count * sizeof *cells);
    for (int place = 0; place < count; place++) mark_content(&cells[place], cells[place].xltype);
}

void free_result(XLOPER12 *result) {
    REQUIRE(result->xltype & xlbitDLLFree, "a result does not ask to be freed");
    mark(result, sizeof *result);
    mark_content(result, result->xltype & ~xlbitDLLFree);
    is_freeing_result = true;
    add_in.auto_free(result);
    is_freeing_result = false;
    REQUIRE(blocks_of_result == 0, "xlAutoFree12 left %ld blocks of a result", blocks_of_result);
}
