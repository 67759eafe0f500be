/* closing BASIS.toml POLICIES.csv: values a book on one basis file, with its products, choices and
 * shocks, and prints the totals. The file stands in for your database, and has no quotes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <viager.h>

enum { MOST_COLUMNS = 64, LONGEST_LINE = 1024, PAGE_ROWS = 2048 };

static viager_error error;
static size_t rows_before;

static void must(int holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, rows_before > 0 ? "%s (in the page after %zu policies)\n" : "%s\n", otherwise, rows_before);
    exit(EXIT_FAILURE);
}

/* Reads a line into some room, and cuts it into a row of cells. Gives how many, or 0 at the end. */
static size_t read_row(FILE *file, char **room, const char *cells[][1 + PAGE_ROWS], size_t row) {
    char *text = fgets(*room, LONGEST_LINE, file), end = ',';
    size_t width = 0;
    for (; text != NULL && end == ','; *text++ = '\0', *room = text) {
        must(width < MOST_COLUMNS, "a line has too many cells");
        cells[width++][row] = text;
        while ((end = *text) != ',' && end != '\n' && end != '\0') text++;
        must(end != '\0', "a line is too long, or has no end");
    }
    return width;
}

int main(int count, char **arguments) {
    static char heading[LONGEST_LINE], page[PAGE_ROWS * LONGEST_LINE];
    static const char *cells[MOST_COLUMNS][1 + PAGE_ROWS];
    static double sums[MOST_COLUMNS];
    FILE *file = count == 3 ? fopen(arguments[2], "r") : NULL;
    must(file != NULL, "usage: closing BASIS.toml POLICIES.csv");
    char *room = heading;
    viager_cells columns[MOST_COLUMNS];
    viager_frame book = {PAGE_ROWS, columns, read_row(file, &room, cells, 0)};
    for (size_t at = 0; at < book.column_count; at++) {
        columns[at] = (viager_cells){.name = cells[at][0], .texts = cells[at] + 1};
    }
    const viager_text word = {"basis", arguments[1]};
    viager_basis *basis;
    viager_batch *batch;
    const viager_results *found = NULL;
    must(viager_basis_new(&word, 1, NULL, 0, &basis, &error) == VIAGER_OK, error.text);
    must(viager_batch_new(basis, VIAGER_TASK_VALUE, NULL, 0, &batch, &error) == VIAGER_OK, error.text);
    /* A page at a time, so that a book of any length needs little memory. */
    for (; book.rows == PAGE_ROWS; rows_before += book.rows) {
        for (book.rows = 0, room = page; book.rows < PAGE_ROWS; book.rows++) {
            const size_t width = read_row(file, &room, cells, 1 + book.rows);
            if (width == 0 && feof(file)) break;
            must(width == book.column_count, "a line has too few or too many cells");
        }
        must(viager_batch_run(batch, &book, &found, &error) == VIAGER_OK, error.text);
        for (size_t at = 0; at < found->totals.column_count && at < MOST_COLUMNS; at++) {
            const double sum = found->totals.columns[at].numbers[0];
            sums[at] += sum == VIAGER_UNSET ? NAN : sum;
        }
    }
    must(found->totals.column_count <= MOST_COLUMNS, "there are too many figures");
    for (size_t at = 0; at < found->totals.column_count; at++) {
        printf(isnan(sums[at]) ? "%s not known\n" : "%s %.17g\n", found->totals.columns[at].name, sums[at]);
    }
    fputs(found->notes, stderr);
    return viager_batch_free(batch, NULL) != VIAGER_OK || viager_basis_free(basis, NULL) != VIAGER_OK;
}
