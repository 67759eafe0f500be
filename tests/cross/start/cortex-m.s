// Start-up for a Cortex-M under QEMU, which prints and exits for the program ("semihosting").

.section .vectors, "a"
    .word stack_top, reset, fault, fault

.section .text.start, "ax"
.global reset, putchar, exit

.thumb_func
fault:
    movs r0, #102
    bl exit

.thumb_func
reset:
.if {has_fpu}
    ldr r0, =0xE000ED88 // CPACR: give access to the floating-point unit.
    ldr r1, =0x00F00000
    str r1, [r0]
    isb
.endif
    bl main
.thumb_func
exit:
    mov r1, r0
    ldr r0, =0x20026 // The program has ended.
    push {{r0, r1}}
    mov r1, sp
    movs r0, #0x20 // SYS_EXIT_EXTENDED
    bkpt 0xab

.thumb_func
putchar:
    push {{r0, lr}}
    mov r1, sp
    movs r0, #3 // SYS_WRITEC
    bkpt 0xab
    pop {{r0, pc}}

.ltorg
