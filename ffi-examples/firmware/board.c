#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define UART_START_RECEIVING REGISTER(0x40002000)
#define UART_START_SENDING REGISTER(0x40002008)
#define UART_HAS_RECEIVED REGISTER(0x40002108)
#define UART_HAS_SENT REGISTER(0x4000211c)
#define UART_INTERRUPTS REGISTER(0x40002304)
#define UART_ENABLE REGISTER(0x40002500)
#define UART_SENDING_PIN REGISTER(0x4000250c)
#define UART_RECEIVING_PIN REGISTER(0x40002514)
#define UART_RECEIVED REGISTER(0x40002518)
#define UART_SEND REGISTER(0x4000251c)
#define UART_BAUD_RATE REGISTER(0x40002524)
#define TIMER_START REGISTER(0x40008000)
#define TIMER_STOP REGISTER(0x40008004)
#define ENABLE_INTERRUPTS REGISTER(0xe000e100)
#define CLEAR_INTERRUPTS REGISTER(0xe000e280)
#define RESET_CONTROL REGISTER(0xe000ed0c)

enum { UART_INTERRUPT = 1 << 2, ON_RECEIVING = 1 << 2, PAINT = 0x5ca1ab1e };

/* Set by board.ld. */
extern uint32_t stack_end[], data_start[], data_end[], data_in_flash[], zeros_start[], zeros_end[];

static void start_serial(void) {
    UART_SENDING_PIN = 24;
    UART_RECEIVING_PIN = 25;
    UART_BAUD_RATE = 0x01d7e000;
    UART_ENABLE = 4;
    UART_START_SENDING = 1;
    UART_START_RECEIVING = 1;
    /* QEMU looks for input only once something, such as a timer, has stirred it. */
    TIMER_START = 1;
    TIMER_STOP = 1;
    /* The interrupt is masked, so it only ends a sleep. */
    __asm__ volatile("cpsid i");
    UART_INTERRUPTS = ON_RECEIVING;
    ENABLE_INTERRUPTS = UART_INTERRUPT;
}

char board_read(void) {
    while (!UART_HAS_RECEIVED) {
        __asm__ volatile("wfi");
        CLEAR_INTERRUPTS = UART_INTERRUPT;
    }
    UART_HAS_RECEIVED = 0;
    return (char)UART_RECEIVED;
}

void board_write(const char *text) {
    for (; *text != '\0'; text++) {
        UART_HAS_SENT = 0;
        UART_SEND = (uint8_t)*text;
        while (!UART_HAS_SENT) {
        }
    }
}

void board_write_number(uint32_t number) {
    char digits[11], *first = digits + 10;
    *first = '\0';
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number != 0);
    board_write(first);
}

void board_paint_stack(void) {
    for (volatile uint32_t *word = stack_end; (uintptr_t)word < board_stack_pointer(); word++) {
        *word = PAINT;
    }
}

uintptr_t board_stack_mark(void) {
    const volatile uint32_t *word = stack_end;
    while (*word == PAINT) {
        word++;
    }
    return (uintptr_t)word;
}

static void restart(void) {
    RESET_CONTROL = 0x05fa0004;
    for (;;) {
        __asm__ volatile("wfi");
    }
}

void board_start(void) {
    for (uint32_t *from = data_in_flash, *to = data_start; to < data_end;) {
        *to++ = *from++;
    }
    for (uint32_t *word = zeros_start; word < zeros_end;) {
        *word++ = 0;
    }
    board_paint_stack();
    start_serial();
    main();
    restart();
}

/* After the stack's address, which board.ld puts first: reset, then the two kinds of fault. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    board_start, restart, restart};
