/* A BBC micro:bit (nRF51, Cortex-M0). Only board.c and board.ld depend on the chip. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/* The serial line, at 115200 baud. Reading sleeps until a character comes. */
char board_read(void);
void board_write(const char *text);
void board_write_number(uint32_t number);

/* Marks the free stack. The board does this when it starts. */
void board_paint_stack(void);
/* The lowest address of the stack that has been written since. */
uintptr_t board_stack_mark(void);
/* Where the stack starts. It grows downwards. */
extern uint32_t board_stack_top[];

static inline __attribute__((always_inline)) uintptr_t board_stack_pointer(void) {
    uintptr_t pointer;
    __asm__ volatile("mov %0, sp" : "=r"(pointer));
    return pointer;
}

/* The program. The board restarts when it returns. */
int main(void);

#endif
