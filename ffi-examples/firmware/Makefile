# make run DIST=path/to/dist [MORTALITY=file.csv] [INTEREST=3%]
DIST ?= ../../target/dist
VIAGER ?= viager
MORTALITY ?= sult
INTEREST ?= 5%

CC = arm-none-eabi-gcc
CFLAGS = -mcpu=cortex-m0 -mthumb -Os -std=c99 -ffreestanding -Wall -Wextra -Werror -pedantic
LDFLAGS = -nostdlib -T board.ld -Wl,--gc-sections,-z,noexecstack
LIBRARY = $(DIST)/lib/thumbv6m-none-eabi/libviager.a

calculator.elf: calculator.c board.c board.h board.ld tariff.h $(LIBRARY)
	$(CC) $(CFLAGS) -I$(DIST)/include $(LDFLAGS) calculator.c board.c $(LIBRARY) -lgcc -o $@

# It is printed afresh each time, because the table or the rate may be another.
tariff.h:
	$(VIAGER) table '$(MORTALITY)' --interest '$(INTEREST)' --format c --prepared --name tariff -o $@

run: calculator.elf
	qemu-system-arm -M microbit -nodefaults -display none -serial stdio -no-reboot -kernel $<

.PHONY: run tariff.h
