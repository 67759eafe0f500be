/* The chip has more memory. The link fails if the program needs more than this. */
flash_size = DEFINED(flash_size) ? flash_size : 32K;
ram_size = DEFINED(ram_size) ? ram_size : 4K;
stack_size = DEFINED(stack_size) ? stack_size : 3K;

MEMORY {
    FLASH : ORIGIN = 0, LENGTH = flash_size
    RAM : ORIGIN = 0x20000000, LENGTH = ram_size
}

ENTRY(board_start)

SECTIONS {
    .text : {
        LONG(board_stack_top)
        KEEP(*(.vectors))
        *(.text .text.* .rodata .rodata.*)
        . = ALIGN(8);
    } > FLASH

    /* The stack comes first, so that an overflow is a fault and spoils no data. */
    .stack (NOLOAD) : { stack_end = .; . += stack_size; board_stack_top = .; } > RAM
    .data : { data_start = .; *(.data .data.*) . = ALIGN(8); data_end = .; } > RAM AT > FLASH
    .bss (NOLOAD) : { zeros_start = .; *(.bss .bss.*) . = ALIGN(8); zeros_end = .; } > RAM
    data_in_flash = LOADADDR(.data);

    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}
