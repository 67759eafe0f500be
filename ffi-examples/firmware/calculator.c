/* A premium calculator with no heap and no C library. It answers each line of the serial port.
 *
 *     PRODUCT AGE TERM AMOUNT DURATION    gives the yearly premium and the reserve
 *     stop                                gives the most stack that was used, and restarts
 *
 * The numbers are whole, and a term of 0 is for life. The table and its columns stay in flash. */
#include <stdbool.h>

#include <viager.h>

#define NAN __builtin_nan("") /* For tariff.h, as there is no math.h. */

#include "board.h"
#include "tariff.h"

static const struct {
    const char *name;
    uint32_t code;
} products[] = {
    {"whole-life", VIAGER_PRODUCT_WHOLE_LIFE},
    {"term", VIAGER_PRODUCT_TERM},
    {"endowment", VIAGER_PRODUCT_ENDOWMENT},
    {"pure-endowment", VIAGER_PRODUCT_PURE_ENDOWMENT},
    {"annuity", VIAGER_PRODUCT_ANNUITY},
};

static viager_mortality mortality;
static viager_prepared prepared;

/* No call here asks for a viager_error, which would take a kilobyte. */
static viager_code load_tariff(void) {
    const viager_code status = viager_mortality_table(
        TARIFF_FIRST_AGE, TARIFF_RATES, TARIFF_RATES_LENGTH, TARIFF_CLOSURE, &mortality, NULL);
    if (status != VIAGER_OK) {
        return status;
    }
    return viager_prepared_from_columns(&mortality, TARIFF_INTEREST, NULL, TARIFF_COLUMNS,
                                        TARIFF_COLUMNS_LENGTH, &prepared, NULL);
}

/* Reads up to the end of a line. It is false if that did not fit. */
static bool read_line(char *line, size_t size) {
    size_t length = 0;
    bool fits = true;
    for (char letter; (letter = board_read()) != '\n' && letter != '\r';) {
        fits = length + 1 < size;
        if (fits) {
            line[length++] = letter;
        }
    }
    line[length] = '\0';
    return fits;
}

/* Passes over a word, if the text starts with it. */
static bool take_word(const char **text, const char *word) {
    const char *rest = *text;
    for (; *word != '\0'; word++) {
        if (*rest++ != *word) {
            return false;
        }
    }
    *text = rest;
    return true;
}

/* Takes a space, and a number of up to nine digits. */
static bool take_number(const char **text, uint32_t *number) {
    if (!take_word(text, " ")) {
        return false;
    }
    int digits = 0;
    for (*number = 0; '0' <= **text && **text <= '9'; digits++) {
        *number = 10 * *number + (uint32_t)(*(*text)++ - '0');
    }
    return 1 <= digits && digits <= 9;
}

static bool read_policy(const char *line, viager_plain *policy) {
    viager_plain_init(policy, sizeof *policy);
    for (size_t product = 0; product < sizeof products / sizeof *products; product++) {
        if (policy->product == 0 && take_word(&line, products[product].name)) {
            policy->product = products[product].code;
        }
    }
    uint32_t term, amount;
    if (!(take_number(&line, &policy->age) && take_number(&line, &term) &&
          take_number(&line, &amount) && take_number(&line, &policy->duration))) {
        return false;
    }
    policy->term = term == 0 ? VIAGER_PLAIN_LIFE : term;
    policy->amount = amount;
    return policy->product != 0 && *line == '\0';
}

static bool is_printable(double money) { return -4e9 < money && money < 4e9; }

static void write_money(const char *label, double money) {
    const double rounded = (money < 0 ? -money : money) + 0.005;
    const uint32_t units = (uint32_t)rounded, cents = (uint32_t)(100 * (rounded - units));
    board_write(label);
    board_write(money < 0 && (units != 0 || cents != 0) ? "-" : "");
    board_write_number(units);
    board_write(cents < 10 ? ".0" : ".");
    board_write_number(cents);
}

static void refuse(const char *reason) {
    board_write("refused: ");
    board_write(reason);
    board_write("\r\n");
}

static void answer(const char *line) {
    viager_plain policy;
    if (!read_policy(line, &policy)) {
        refuse("write PRODUCT AGE TERM AMOUNT DURATION");
        return;
    }
    viager_valuation found;
    const viager_code status = viager_quote(&prepared, &policy, &found, NULL);
    if (status != VIAGER_OK) {
        refuse(viager_code_text(status));
    } else if (!is_printable(found.premium) || !is_printable(found.reserve)) {
        refuse("the figures are too large");
    } else {
        write_money("premium ", found.premium);
        write_money(", reserve ", found.reserve);
        board_write("\r\n");
    }
}

int main(void) {
    const viager_code status = load_tariff();
    if (status != VIAGER_OK) {
        refuse("the tariff is damaged, or was printed by another release");
        return 1;
    }
    for (char line[64];;) {
        const char *rest = line;
        if (!read_line(line, sizeof line)) {
            refuse("the line is too long");
        } else if (take_word(&rest, "stop") && *rest == '\0') {
            break;
        } else if (*line != '\0') {
            answer(line);
        }
    }
    const uintptr_t used = (uintptr_t)board_stack_top - board_stack_mark();
    board_write("stack ");
    board_write_number(used);
    board_write("\r\n");
    return 0;
}
