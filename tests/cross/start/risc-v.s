// Start-up for RISC-V under QEMU, which prints and exits for the program ("semihosting").

.section .vectors, "ax"
.global reset, putchar, exit

reset:
    la sp, stack_top
    la t0, fault
    csrw mtvec, t0
    call main
exit:
    li t0, 0x20026 // The program has ended.
    sw t0, -8(sp)
    sw a0, -4(sp)
    addi a1, sp, -8
    li a0, 0x20 // SYS_EXIT_EXTENDED
    j call_host

.balign 4
fault:
    li a0, 102
    j exit

putchar:
    sb a0, -4(sp)
    addi a1, sp, -4
    li a0, 3 // SYS_WRITEC
    jal t1, call_host
    li a0, 0
    ret

// The host knows a call by these three instructions, at full length and within one page.
.balign 16
.option push
.option norvc
call_host:
    slli zero, zero, 0x1f
    ebreak
    srai zero, zero, 7
    jr t1
.option pop
