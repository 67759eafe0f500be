// Watches every block that the add-in takes from the heap.
#ifndef HEAP_H
#define HEAP_H

#include "host.h"

// Takes the place of the add-in's imports of HeapAlloc, HeapReAlloc and HeapFree.
void watch_heap(void);

long blocks_in_use(void);

// Hands a result to xlAutoFree12, which must free each of its blocks once, and nothing else.
void free_result(XLOPER12 *result);

#endif
