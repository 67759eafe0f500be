ENTRY(reset)
stack_top = 0x81000000;

SECTIONS {
    .text 0x80000000 : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.* .srodata .srodata.*) }
    /DISCARD/ : { *(.eh_frame) }
}
