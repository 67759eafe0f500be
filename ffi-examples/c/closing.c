/* closing BASIS.toml POLICIES.csv: values a book on one basis file, with its products, choices and
 * shocks, and prints the totals. The file stands in for your database, and has no quotes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <viager.h>

enum { MOST_COLUMNS = 64 };

static viager_error error;

static void must(int holds, const char *otherwise) {
    if (!holds) {
        fprintf(stderr, "%s\n", otherwise);
        exit(EXIT_FAILURE);
    }
}

/* Cuts the file into a column of texts for each heading. They last until the program ends. */
static viager_frame read_book(const char *path) {
    static viager_cells columns[MOST_COLUMNS];
    FILE *file = fopen(path, "rb");
    must(file != NULL && fseek(file, 0, SEEK_END) == 0, "cannot open the policies");
    size_t size = (size_t)ftell(file), lines = 0, width = 1;
    char *text = calloc(size + 1, 1);
    rewind(file);
    must(text != NULL && fread(text, 1, size, file) == size, "cannot read the policies");
    for (const char *end = text; (end = strchr(end, '\n')) != NULL; end++) lines++;
    for (size_t at = strcspn(text, "\n"); at > 0; at--) width += text[at - 1] == ',';
    const char **cells = malloc(width * lines * sizeof *cells);
    must(cells != NULL && lines > 0 && width <= MOST_COLUMNS, "the policies do not fit");
    for (size_t line = 0; line < lines; line++) {
        for (size_t column = 0; column < width; column++, *text++ = '\0') {
            cells[column * lines + line] = text;
            while (*text != ',' && *text != '\n') text++;
            must((*text == '\n') == (column + 1 == width), "a line has too few or too many cells");
        }
    }
    must(*text == '\0', "the last line has no end");
    for (size_t column = 0; column < width; column++, cells += lines) {
        columns[column] = (viager_cells){.name = cells[0], .texts = cells + 1};
    }
    return (viager_frame){lines - 1, columns, width};
}

int main(int count, char **arguments) {
    must(count == 3, "usage: closing BASIS.toml POLICIES.csv");
    const viager_text word = {"basis", arguments[1]};
    const viager_frame book = read_book(arguments[2]);
    viager_basis *basis;
    viager_batch *batch;
    const viager_results *found;
    must(viager_basis_new(&word, 1, NULL, 0, &basis, &error) == VIAGER_OK, error.text);
    must(viager_batch_new(basis, VIAGER_TASK_VALUE, NULL, 0, &batch, &error) == VIAGER_OK, error.text);
    must(viager_batch_run(batch, &book, &found, &error) == VIAGER_OK, error.text);
    for (size_t column = 0; column < found->totals.column_count; column++) {
        const viager_cells *sum = &found->totals.columns[column];
        printf(sum->numbers[0] == VIAGER_UNSET ? "%s not known\n" : "%s %.17g\n", sum->name, sum->numbers[0]);
    }
    fputs(found->notes, stderr);
    return viager_batch_free(batch, NULL) != VIAGER_OK || viager_basis_free(basis, NULL) != VIAGER_OK;
}
