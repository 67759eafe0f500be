/* Prints a line for each call that has succeeded: its name, and the most bytes of stack that it took. */
#include "measure.h"

viager_error error;
viager_code status;

static struct call {
    const char *name;
    uintptr_t most;
    bool has_succeeded;
} calls[128];

static bool same(const char *one, const char *other) {
    for (; *one == *other && *one != '\0'; one++, other++) {
    }
    return *one == *other;
}

void record(const char *name, uintptr_t start, bool succeeded) {
    const uintptr_t used = start - board_stack_mark();
    struct call *call = calls;
    while (call->name != NULL && !same(call->name, name)) {
        call++;
    }
    call->name = name;
    call->most = used > call->most ? used : call->most;
    call->has_succeeded |= succeeded;
    board_paint_stack();
}

void fail(const char *what) {
    board_write("failed: ");
    board_write(what);
    board_write(": ");
    board_write(error.text);
    board_write("\n");
}

int main(void) {
    const bool is_current = viager_version() == VIAGER_VERSION;
    record("viager_version", board_stack_pointer(), is_current);
    const bool has_text = same(viager_code_text(VIAGER_OK), "success");
    record("viager_code_text", board_stack_pointer(), has_text);
    make_bases();
    ask_policies();
    use_tools();
    for (const struct call *call = calls; call->name != NULL; call++) {
        if (call->has_succeeded) {
            board_write(call->name);
            board_write(" ");
            board_write_number(call->most);
            board_write("\n");
        }
    }
    return 0;
}
