/* Books of named columns, on a basis from memory. The figures are summed by hand. */
#include "spoil.h"

/* The Arrow C Data Interface, as its specification asks programs to declare it. */
struct ArrowSchema {
    const char *format, *name, *metadata;
    int64_t flags, n_children;
    struct ArrowSchema **children, *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};

struct ArrowArray {
    int64_t length, null_count, offset, n_buffers, n_children;
    const void **buffers;
    struct ArrowArray **children, *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};

static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }

static const char basis_file[] = "[tables.men]\nfile = 'q'\ncolumn = 'Men'\n"
                                 "[tables.women]\nfile = 'q'\ncolumn = 'Women'\n"
                                 "[pricing]\nmortality = { by = 'sex', M = 'men', F = 'women' }\n"
                                 "interest = 0\nage = 98\nterm = 1\n"
                                 "[valuation]\ninterest = 'euro'\n"
                                 "[products.RISK]\nproduct = 'term'\n"
                                 "[columns]\namount = { from = 'sum', unit = 'cents' }\n"
                                 "[shocks]\ndeaths = { mortality = '+50%' }\n";
static const char table[] = "age,Men,Women\n98,0.4,0.2\n99,1,1\n";
static const char curve[] = "maturity,discount\n1,0.8\n2,0.6\n";

static viager_basis *from_memory(void) {
    const viager_file files[] = {{"b.toml", basis_file, sizeof basis_file - 1},
                                 {"q", table, sizeof table - 1},
                                 {"euro", curve, sizeof curve - 1}};
    viager_basis *basis = NULL;
    MUST(viager_basis_new, &(viager_text){"basis", "b.toml"}, 1, files, COUNT(files), &basis);
    return basis;
}

static viager_batch *a_batch(uint32_t task) {
    const viager_text settings[] = {{"group_by", "sex"}, {"skip_refused", "true"}};
    viager_basis *basis = from_memory();
    viager_batch *batch = NULL;
    MUST(viager_batch_new, basis, task, settings, COUNT(settings), &batch);
    MUST(viager_basis_free, basis);
    return batch;
}

static double figure(const viager_frame *frame, const char *name, size_t row) {
    for (size_t column = 0; column < frame->column_count; column++) {
        if (strcmp(frame->columns[column].name, name) == 0 && row < frame->rows) {
            return frame->columns[column].numbers[row];
        }
    }
    return NAN;
}

/* A man and a woman with 1,000 each, and a man with no sum. */
static void check_book(const viager_results *found) {
    CHECK(found->policies.rows == 3 && found->totals.rows == 2);
    NEAR(figure(&found->policies, "premium", 0), 400, 1e-10);
    NEAR(figure(&found->policies, "reserve", 1), 0.8 * 200 - 200, 1e-10);
    NEAR(figure(&found->policies, "reserve_deaths", 0), 0.8 * 600 - 400, 1e-10);
    CHECK(found->codes[1] == VIAGER_OK && found->messages[1] == NULL);
    CHECK(found->codes[2] == VIAGER_ERROR_MISSING && figure(&found->policies, "reserve", 2) == VIAGER_UNSET);
    CHECK(strcmp(found->messages[2], "amount: is needed") == 0);
    CHECK(strcmp(found->totals.columns[0].texts[1], "M") == 0);
    NEAR(figure(&found->totals, "pv_benefits", 1), 320, 1e-10);
}

static const char *const products[] = {"RISK", "RISK", "RISK"}, *const sexes[] = {"M", "F", "M"};
static const int32_t sums[] = {100000, 100000, VIAGER_UNSET_WHOLE};
static const viager_cells cells[] = {
    {.name = "product", .texts = products}, {.name = "sex", .texts = sexes}, {.name = "sum", .whole = sums}};

static void test_arrays(viager_batch *batch) {
    const viager_results *found;
    FAILS(VIAGER_ERROR_ROWS, viager_batch_run, batch, &(viager_frame){3, cells, 3}, &found);
    CHECK(error.row == 2 && error.word == VIAGER_WORD_AMOUNT);
    check_book(found);
    TRY(viager_batch_run, pointer(batch), pointer(&(viager_frame){length(2), pointer(cells), length(3)}),
        pointer(&out.found));

    viager_cells odd[] = {cells[0], {.name = "sex", .texts = (const char *[]){"\xff"}}, cells[2]};
    FAILS(VIAGER_ERROR_INPUT, viager_batch_run, batch, &(viager_frame){1, odd, 3}, &found);
    CHECK(strcmp(error.text, "sex: row 0 is not UTF-8") == 0);
    odd[1].whole = sums;
    FAILS(VIAGER_ERROR_POINTER, viager_batch_run, batch, &(viager_frame){1, odd, 3}, &found);

    viager_batch *projection = a_batch(VIAGER_TASK_PROJECT);
    MUST(viager_batch_run, projection, &(viager_frame){2, cells, 3}, &found);
    NEAR(figure(&found->flows, "claims", 0), 200, 1e-10);
    MUST(viager_batch_free, projection);
}

/* A slice from the second row, of a dictionary, texts and a decimal with a null. */
static void test_arrow(viager_batch *batch) {
    static const int32_t name_ends[] = {0, 4}, sex_ends[] = {0, 1, 2, 3, 4};
    static const int8_t entries[4] = {0};
    static const int64_t tenths[] = {0, 1000000, 1000000, 0};
    static const uint8_t present = 7;
    const void *buffers[][3] = {
        {NULL, entries}, {NULL, sex_ends, "XMFM"}, {&present, tenths}, {NULL, name_ends, "RISK"}, {NULL}};
    const char *formats[] = {"c", "u", "d:9,1,64", "u", "+s"}, *names[] = {"product", "sex", "sum", "", ""};
    const int64_t lengths[] = {4, 4, 4, 1, 3}, counts[] = {2, 3, 2, 3, 1};
    struct ArrowSchema schemas[5], *fields[] = {&schemas[0], &schemas[1], &schemas[2]}, *schema = &schemas[4];
    struct ArrowArray arrays[5], *children[] = {&arrays[0], &arrays[1], &arrays[2]}, *array = &arrays[4];
    for (size_t at = 0; at < 5; at++) {
        schemas[at] = (struct ArrowSchema){.format = formats[at], .name = names[at], .release = release_schema};
        arrays[at] = (struct ArrowArray){.length = lengths[at], .null_count = -1, .n_buffers = counts[at],
                                         .buffers = buffers[at], .release = release_array};
    }
    schemas[0].dictionary = &schemas[3];
    arrays[0].dictionary = &arrays[3];
    schema->children = fields;
    array->children = children;
    schema->n_children = array->n_children = 3;
    array->offset = 1;
    const viager_results *found;
    FAILS(VIAGER_ERROR_ROWS, viager_batch_run_arrow, batch, schema, array, &found);
    check_book(found);

    array->length = 4;
    FAILS(VIAGER_ERROR_INPUT, viager_batch_run_arrow, batch, schema, array, &found);
    array->length = 2;
    TRY(viager_batch_run_arrow, pointer(batch), pointer(schema), pointer(array), pointer(&out.found));
    schemas[2].format = "tss:UTC";
    FAILS(VIAGER_ERROR_INPUT, viager_batch_run_arrow, batch, schema, array, &found);
    CHECK(strstr(error.text, "sum: row 0 is a time in a zone") != NULL);
}

static void test_one_policy(viager_batch *batch) {
    const viager_cell policy[] = {{"product", "RISK", 0}, {"sex", "M", 0}, {"sum", NULL, 100000}, {"trem", NULL, 2}};
    const char *wanted[] = {"reserve_deaths", "premium", "gross_premium"};
    double found[3];
    MUST(viager_batch_value_one, batch, policy, 3, wanted, 2, found);
    NEAR(found[0], 80, 1e-10);
    NEAR(found[1], 400, 1e-10);
    FAILS(VIAGER_ERROR_INPUT, viager_batch_value_one, batch, policy, 4, wanted, 2, found);
    CHECK(strstr(error.text, "did you mean term?") != NULL);
    FAILS(VIAGER_ERROR_INPUT, viager_batch_value_one, batch, policy, 3, wanted, 3, found);
    TRY(viager_batch_value_one, pointer(batch),
        pointer((viager_cell[]){policy[0], {text("sex"), "M", 0}, {"sum", NULL, number(100)}}), length(3),
        pointer((const char *[]){text("reserve")}), length(1), pointer(out.results.numbers));
}

static void test_files(viager_batch *batch) {
    FILE *file = fopen("book.csv", "w");
    CHECK(file != NULL && fputs("product,sex,sum\nRISK,F,500\n", file) >= 0 && fclose(file) == 0);
    const viager_results *found;
    MUST(viager_batch_run_file, batch, "book.csv", &found);
    NEAR(figure(&found->policies, "premium", 0), 1, 1e-12);
    TRY(viager_batch_run_file, pointer(batch), text("book.csv"), pointer(&out.found));
    CHECK(remove("book.csv") == 0);
}

/* Each of these gives a new handle, and frees the last if a spoiled call has left it. */
static void *to_free(int is_batch) {
    static void *left[2];
    if (left[is_batch] != NULL) {
        CHECK((is_batch ? viager_batch_free(left[1], NULL) : viager_basis_free(left[0], NULL)) == VIAGER_OK);
    }
    void *made = is_batch ? (void *)a_batch(VIAGER_TASK_VALUE) : (void *)from_memory(), *given = pointer(made);
    left[is_batch] = given == made ? NULL : made;
    return given;
}

static void test_handles(void) {
    TRY(viager_basis_new, pointer(&(viager_text){text("mortality"), text("q")}), length(1),
        pointer(&(viager_file){text("q"), text("age,qx\n98,0.5\n99,1\n"), 19}), length(1), pointer(&out.new_basis));
    TRY(viager_basis_free, to_free(0));
    TRY(viager_batch_free, to_free(1));

    viager_basis *basis = from_memory(), own;
    FAILS(VIAGER_ERROR_OBJECT, viager_basis_close, basis);
    TRY(viager_batch_new, OBJECT(*basis), code(VIAGER_TASK_VALUE),
        pointer(&(viager_text){text("figures"), text("instalment")}), length(1), pointer(&out.batch));
    viager_name names[8];
    size_t count;
    MUST(viager_names, basis, "product", names, COUNT(names), &count);
    CHECK(count == 6 && names[4].value == VIAGER_PRODUCT_ANNUITY && strcmp(names[5].text, "RISK") == 0);
    MUST(viager_names, basis, "shock", names, COUNT(names), &count);
    CHECK(count == 1 && strcmp(names[0].text, "deaths") == 0);
    TRY(viager_names, NULL, text("timing"), pointer(out.results.names), room(2), pointer(&out.results.count));
    MUST(viager_basis_free, basis);

    MUST(viager_basis_open, &(viager_text){"mortality", "sssm"}, 1, &own);
    FAILS(VIAGER_ERROR_OBJECT, viager_basis_free, &own);
    TRY(viager_basis_mortality, OBJECT(own), pointer(&out.mortality));
    MUST(viager_basis_close, &own);
}

void test_books(void) {
    viager_batch *batch = a_batch(VIAGER_TASK_VALUE);
    test_arrays(batch);
    test_arrow(batch);
    test_one_policy(batch);
    test_files(batch);
    MUST(viager_batch_free, batch);
    test_handles();
}
