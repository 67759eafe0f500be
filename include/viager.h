/*
 * viager: life-contingency mathematics for C. The manual is docs/c.md.
 * Made by `cargo xtask header` from crates/viager-capi. Do not edit.
 *
 * Every call keeps these rules.
 *
 * - It returns VIAGER_OK or an error code. Its last argument gets the details, and may be null.
 * - Results come last, and are written only on success. Memory named `storage` is the library's
 *   to work in, and may change on a failure too.
 * - A pointer is checked for null and alignment, and a code for being one of its values. An array
 *   must be as long as its count says, and may be null if that is 0.
 * - NaN is an error. A number that is not given, or not known, is VIAGER_UNSET.
 * - A struct with a `size` starts with its _init call. Later versions only add fields at its end.
 * - An object is made in the caller's memory, and needs no freeing. It cannot be copied or moved.
 *   What it borrows, and its `storage`, must outlive it unchanged.
 * - What a _new call makes is the library's memory, and has a _free call.
 * - A rate is a fraction. One of 1 or more is refused, unless `large_rates` is set.
 * - There is no global state. Any number of threads may use one object at once, except a batch.
 *
 * The types come first, then the calls, the status codes, other constants, and the vocabulary.
 * The bare library has every call but those marked "Hosted". It never allocates.
 */

#ifndef VIAGER_H
#define VIAGER_H

#include <float.h>
#include <stddef.h>
#include <stdint.h>

/* A number that is not given, or not known. */
#define VIAGER_UNSET (-DBL_MAX)

/* The same, in a column of integers. */
#define VIAGER_UNSET_WHOLE INT32_MIN

/* No end, or no interval. Firmware may have no math.h. */
#if defined(__GNUC__)
#define VIAGER_INFINITY __builtin_inf()
#else
#include <math.h>
#define VIAGER_INFINITY HUGE_VAL
#endif

/* The two structs of the Arrow C Data Interface. */
struct ArrowSchema;
struct ArrowArray;

/* 1000000 x major + 1000 x minor + patch. */
#define VIAGER_VERSION 2000

/* The doubles that columns of the default scope take. */
#define VIAGER_YEARLY_STORAGE 536

// A handle that values or projects books on an opened basis, with all that its basis file says:
// columns, products, choices and shocks. One thread uses it at a time; make one for each.
typedef struct viager_batch viager_batch;

// What a call returns: VIAGER_OK, or one of the VIAGER_ERROR_ codes.
typedef int32_t viager_code;

// An object: how lives die. One of the viager_mortality_ calls makes it.
typedef struct {
    uint64_t opaque[24];
} viager_mortality;

// Why a call failed. It needs no setting up, and is written only on failure.
typedef struct {
    // What the call returned.
    viager_code code;
    // The VIAGER_WORD_ at fault, or 0.
    uint32_t word;
    // The value that was refused, or VIAGER_UNSET.
    double seen;
    // The bound that it passed, or VIAGER_UNSET.
    double limit;
    // With VIAGER_ERROR_ROWS, the first row that failed, from 0. The other fields are about it.
    uint64_t row;
    // The message, in UTF-8. The bare library prints no numbers: it gives the rule that was
    // broken, with `{seen}` and `{limit}` where those belong.
    char text[1024];
} viager_error;

// The caller's own function of an age or a time. Any thread that uses the object may call it. It
// must return, and not throw or jump out. It returns NaN to make the call fail.
typedef double (*viager_function)(void *context, double argument);

// An object: what 1 at a later time is worth. One of the viager_discount_ calls makes it.
typedef struct {
    uint64_t opaque[24];
} viager_discount;

// The policies that columns are prepared for. The default, which a null scope also means, is
// yearly payments on standard lives of whole ages.
typedef struct {
    // Set by viager_scope_init.
    uint32_t size;
    // The VIAGER_FRACTIONAL_ rule of the columns, and by default of a basis that is made from them.
    uint32_t fractional;
    // Other frequencies than 1: up to 12, or VIAGER_PLAIN_CONTINUOUS. Unused places are 0.
    uint32_t frequencies[4];
    // The first age at issue. On a select mortality, each age takes its own storage.
    uint32_t first_age;
    // The last age at issue.
    uint32_t last_age;
    // The first birth year, or 0. On a generational mortality, each takes its own storage.
    int32_t first_birth_year;
    // The last birth year, or 0.
    int32_t last_birth_year;
    // 1 to cover fractional ages too.
    uint32_t fractional_ages;
    // 1 for 2 MiB more, with which viager_value_rows is several times as fast on yearly policies
    // in whole years. The bits are the same.
    uint32_t batches;
    // 1 to take a rate of 1 or more as it is. Otherwise 3 is refused, as it may be meant for 3%.
    uint32_t large_rates;
    // Zero.
    uint32_t reserved;
} viager_scope;

// An object: a mortality and a flat rate, with columns that value a policy in a few look-ups.
typedef struct {
    uint64_t opaque[80];
} viager_prepared;

// A level product on one standard life, in whole years.
typedef struct {
    // Set by viager_plain_init.
    uint32_t size;
    // A VIAGER_PRODUCT_. It must be given.
    uint32_t product;
    // The age at issue. It must be given.
    uint32_t age;
    // Years of cover. Default: VIAGER_PLAIN_LIFE.
    uint32_t term;
    // The sum assured, or an annuity's yearly amount. Default 1.
    double amount;
    // Years since issue. Default 0.
    uint32_t duration;
    // Years of premiums, or 0 for a single premium. Default: VIAGER_PLAIN_USUAL.
    uint32_t premium_term;
    // Years before cover starts. Default 0.
    uint32_t deferral;
    // A VIAGER_TIMING_. Default: advance.
    uint32_t timing;
    // The benefits' periods a year, which the scope must hold. Default 1.
    uint32_t frequency;
    // Premiums a year, which the scope must hold. Default 1.
    uint32_t premium_frequency;
    // Picks the cohort of a generational mortality. Default 0, for none.
    int32_t birth_year;
    // Zero.
    uint32_t reserved;
} viager_plain;

// A policy's premium and reserve.
typedef struct {
    // The yearly total of the premium: the one charged, or else the net one by equivalence at
    // issue. It is VIAGER_UNSET where none is left to pay and the basis does not reach back to issue.
    double premium;
    // The value of the benefits to come, at the policy's duration.
    double pv_benefits;
    // Those benefits, less the premiums to come.
    double reserve;
} viager_valuation;

// A way from one state to another. Give just one of `mortality`, `constant` and `at_age`.
typedef struct {
    // Set by viager_transition_init.
    uint32_t size;
    // The state that it leaves, from 0.
    uint32_t from;
    // The state that it enters.
    uint32_t to;
    // The one cause of a decrement table that it stands for, from 1. Default 0: all of them.
    uint32_t cause;
    // 1 if it is a death. Only deaths have the life's ratings.
    uint32_t is_death;
    // 1 if it goes by the second life's age.
    uint32_t is_of_second_life;
    // The same force, or yearly probability, at every age.
    double constant;
    // The exact age at which it is made all at once.
    double at_age;
    // Multiplies the force or the probability. At an exact age, the share who move. Default 1.
    double times;
    // The age from which it can be made. Default 0.
    double start_age;
    // The age from which it can no longer be made. Default: none.
    double end_age;
    // A law or a table for it.
    const viager_mortality *mortality;
    // Zero.
    size_t reserved;
} viager_transition;

// Salaries by age, for the legs that pay a multiple of one.
typedef struct {
    // Their rise on each birthday, besides the scale's.
    double growth;
    // The salary at each whole age, in any unit. With none, the scale is level.
    const double *scale;
    // How many ages the scale has.
    size_t count;
    // The first of them.
    size_t first_age;
    // Zero.
    size_t reserved;
} viager_salaries;

// An object: up to eight states and the transitions between them. Policies start in state 0.
typedef struct {
    uint64_t opaque[800];
} viager_states;

// An object: commutation columns that are used as given, even where they disagree slightly.
typedef struct {
    uint64_t opaque[24];
} viager_printed;

// Any word of the vocabulary, and its value. Fields that the word does not use are zero:
//
// - `{.word = VIAGER_WORD_GUARANTEE, .value = 10}`
// - `{.word = VIAGER_WORD_AMOUNTS, .list = amounts, .count = 3}`
// - `{.word = VIAGER_WORD_ROUND_PREMIUM, .value = 2, .rounding = VIAGER_ROUNDING_HALF_UP}`
typedef struct {
    // A VIAGER_WORD_.
    uint32_t word;
    // For a word that rounds: a VIAGER_ROUNDING_.
    uint32_t rounding;
    // A number, the code of a name, a date as yyyymmdd, or a rounding's decimals.
    double value;
    // For a word that takes a list.
    const double *list;
    // The length of the list.
    size_t count;
} viager_setting;

// An object: mortality, interest, lapses and conventions. It is all that a valuation needs.
typedef struct {
    uint64_t opaque[96];
} viager_basis;

// The parts of a basis. A basis borrows the objects and the lapses. Any part may be left out.
typedef struct {
    // Set by viager_basis_parts_init.
    uint32_t size;
    // Zero.
    uint32_t reserved;
    // The effective yearly rate: 0.03 is 3%.
    double interest;
    // In place of `interest`: another sort of rate, a curve or a function.
    const viager_discount *discount;
    // The mortality.
    const viager_mortality *mortality;
    // In place of the mortality and the interest: both, with columns that make them fast.
    const viager_prepared *prepared;
    // In place of the mortality and the interest: printed commutation columns.
    const viager_printed *printed;
    // The words of the expenses and the conventions, roundings among them.
    const viager_setting *settings;
    // How many settings there are.
    size_t setting_count;
    // A lapse rate for each policy year. The last goes on.
    const double *lapses;
    // How many lapse rates there are.
    size_t lapse_count;
    // The basis that premiums and surrender values were set on, if it is another. Its
    // round_premium and surrender apply. Nothing else is inherited: give the expenses here too.
    const viager_basis *pricing;
    // The second life's mortality. Default: that of the first.
    const viager_mortality *mortality2;
    // The mortality for death benefits, where it differs.
    const viager_mortality *death_mortality;
    // The second life's mortality for death benefits.
    const viager_mortality *death_mortality2;
    // The mortality from the end of the deferral, where it differs.
    const viager_mortality *payout_mortality;
    // The second life's mortality from the end of the deferral.
    const viager_mortality *payout_mortality2;
    // 1 to take a rate of 1 or more as it is. Otherwise 3 is refused, as it may be meant for 3%.
    // It holds for the discount, the settings and every request on this basis too.
    uint32_t large_rates;
    // Zero.
    uint32_t reserved2;
    // In place of the mortality: a model of states.
    const viager_states *model;
    // Zero.
    size_t reserved3;
} viager_basis_parts;

// One stream of payments. A policy of legs has the usual premiums, unless a leg is a premium.
typedef struct {
    // Set by viager_leg_init.
    uint32_t size;
    // A VIAGER_TRIGGER_: what makes it pay. It must be given.
    uint32_t trigger;
    // A VIAGER_ROLE_. Default: benefit.
    uint32_t role;
    // A VIAGER_PER_: what it pays a multiple of. Default: the policy's amount.
    uint32_t per;
    // A VIAGER_WINDOW_. Default: the cover.
    uint32_t window;
    // The VIAGER_STATUS_ that it depends on. Default 0: the policy's.
    uint32_t status;
    // A VIAGER_STATUS_ that must hold when the window opens, or 0.
    uint32_t provided;
    // Zero.
    uint32_t reserved;
    // How much it pays: in a year, if it pays instalments. Default 1.
    double multiple;
    // With VIAGER_WINDOW_YEARS: the years from issue to its start. Default 0.
    double from;
    // With VIAGER_WINDOW_YEARS: its length. Default: to the end of the policy.
    double term;
    // If given, it pays what is still owed of a level loan at this yearly rate.
    double loan_interest;
    // The leg's own frequency, timing, cause, pattern, growth, steps, cap and amounts.
    const viager_setting *settings;
    // How many settings there are.
    size_t setting_count;
    // If given, what it pays by the years since the window opened.
    viager_function function;
    // Handed to that function.
    void *context;
    // The first life's mortality for this leg, in place of the basis's.
    const viager_mortality *mortality;
    // The second life's.
    const viager_mortality *mortality2;
    // On a model: the states in which it pays or, with VIAGER_TRIGGER_DEATH, on entering which.
    // State n is the bit `1 << n`. Default 0: as for a plain policy.
    uint32_t states;
    // With VIAGER_TRIGGER_DEATH: the states that the transition must leave. Default 0: any.
    uint32_t from_states;
    // 1 if it pays a multiple of the salary.
    uint32_t salary;
    // The years over which that salary is averaged. Default 0: none.
    uint32_t average;
    // 1 if it pays that for each year of service, or 2 for each up to the valuation date. Default 0.
    uint32_t service;
    // Zero.
    uint32_t reserved2;
    // The years of each stay in those states before an annuity starts. Default 0.
    double waiting;
    // The age at which it stops. Default: none.
    double end_age;
    // The yearly rise of an annuity from the day of entry. Default 0.
    double increase;
} viager_leg;

// A policy, and for viager_calc a question about it. Each field is the VIAGER_WORD_ of its name.
// It starts as not given, which is 0 for a code and VIAGER_UNSET for a number.
typedef struct {
    // Set by viager_request_init.
    uint32_t size;
    // A VIAGER_QUANTITY_: what viager_calc is to calculate.
    uint32_t quantity;
    // A VIAGER_PRODUCT_.
    uint32_t product;
    // A VIAGER_TIMING_. Default: advance.
    uint32_t timing;
    // The age at issue, in years.
    double age;
    // Years of cover or payment, from the end of the deferral. Default: for life.
    double term;
    // The sum assured, or an annuity's yearly amount. Default 1, except beside a charged premium.
    double amount;
    // Years since issue. Default 0.
    double duration;
    // Years before cover or payment starts. Default 0.
    double deferral;
    // Instalments a year; a death benefit is paid at the end of such a period. Default 1.
    double frequency;
    // Years of premiums. Default: to the end of cover; for an annuity its deferral, or single.
    double premium_term;
    // Premiums a year. Default 1.
    double premium_frequency;
    // An annuity's first years, paid regardless.
    double guarantee;
    // Yearly compound growth of the amount.
    double growth;
    // Picks the cohort of a generational mortality.
    double birth_year;
    // The second life's age at issue.
    double age2;
    // In place of a status: the share of the first life's annuity that goes on to the second.
    double reversion;
    // The level of a quantile, or the probability of solvency.
    double probability;
    // A VIAGER_STATUS_: which of two lives the policy depends on.
    uint32_t status;
    // A VIAGER_ALIVE_: who is alive at the duration. Default: every life.
    uint32_t alive;
    // A VIAGER_PATTERN_. Default: level.
    uint32_t pattern;
    // A VIAGER_STATISTIC_. Default: the mean.
    uint32_t statistic;
    // Every other word of the lives, the benefits, the premiums, the dates and the question.
    const viager_setting *settings;
    // How many settings there are.
    size_t setting_count;
    // In place of a product: an array of its payments.
    const viager_leg *legs;
    // How many legs there are, up to VIAGER_MOST_LEGS.
    size_t leg_count;
} viager_request;

// A payment that may be made.
typedef struct {
    // A VIAGER_FLOW_KIND_: what it is for.
    uint32_t kind;
    // The period that it falls in, from 0 at the valuation date.
    uint32_t period;
    // Years from the valuation date.
    double time;
    // The probability that it is paid.
    double probability;
    // What is then paid.
    double amount;
    // The value at the valuation date of 1 at that time.
    double discount;
    // What it adds to the reserve: the product of those three, and negative for a premium.
    double present_value;
} viager_flow;

// A policy on an anniversary, and in the year that then starts. A figure that is not known is
// VIAGER_UNSET.
typedef struct {
    // The years since issue.
    double duration;
    // The first life's age.
    double age;
    // The premiums of the year.
    double premium;
    // What a death at the start of the year pays. It is not known where it depends on the cause.
    double death_benefit;
    // The reserve.
    double reserve;
    // The surrender value. It is known if the basis has the word `surrender`.
    double surrender_value;
    // The amount of paid-up cover that this buys.
    double paid_up_amount;
} viager_year;

// A word's value for each row, in one of two arrays. The other is null. Nothing is copied.
typedef struct {
    // A VIAGER_WORD_.
    uint32_t word;
    // Zero.
    uint32_t reserved;
    // The values, as doubles. A row with VIAGER_UNSET does not give the word.
    const double *numbers;
    // The values, as integers: whole years, codes, dates as yyyymmdd, or VIAGER_UNSET_WHOLE.
    const int32_t *whole;
} viager_column;

// Where a figure goes for each row.
typedef struct {
    // A VIAGER_FIGURE_, or for a life table a VIAGER_TABLE_.
    uint32_t figure;
    // Zero.
    uint32_t reserved;
    // An array with a place for each row.
    double *values;
} viager_output;

// A fitted law, as a force a + b c^x and as survivors kappa s^x g^(c^x). A figure that the
// estimator does not give is VIAGER_UNSET.
typedef struct {
    // The force that does not depend on age.
    double a;
    // The rest of the force at age 0.
    double b;
    // The factor by which that rest grows in a year.
    double c;
    // exp(-a).
    double s;
    // exp(-b / ln c).
    double g;
    // For the `lives` given, or else for 1,000,000 at age 0.
    double kappa;
    // The first age whose data were used.
    double first_age;
    // The last age whose data were used.
    double last_age;
    // The correlation reached.
    double correlation;
    // The standard error of a.
    double a_error;
    // The standard error of b.
    double b_error;
    // The standard error of c.
    double c_error;
    // The sum of the squared deviance residuals.
    double deviance;
    // The rows with exposure, less the parameters that have a standard error.
    double degrees_of_freedom;
} viager_fit;

// The single premiums of a group, which earn interest and pay its claims. What it earns is one of
// `interest`, `earned` and `integrated_force`.
typedef struct {
    // Set by viager_fund_init.
    uint32_t size;
    // A VIAGER_FUND_: what the steps are.
    uint32_t kind;
    // The lives at the start. It must be given.
    double count;
    // What each pays at the start. It must be given.
    double premium;
    // One effective yearly rate throughout.
    double interest;
    // The steps.
    const double *steps;
    // How many steps there are.
    size_t step_count;
    // The death benefit of each step, or one for them all.
    const double *benefits;
    // How many benefits there are.
    size_t benefit_count;
    // With VIAGER_FUND_DEATH_TIMES: the years to expiry.
    double term;
    // Paid to each life that reaches expiry. Default 0.
    double survival_benefit;
    // An effective rate for each year.
    const double *earned;
    // How many such rates there are.
    size_t earned_count;
    // The integral of the force of interest from the start to a time.
    viager_function integrated_force;
    // Handed to that function.
    void *context;
    // 1 to take a rate of 1 or more as it is. Otherwise 3 is refused, as it may be meant for 3%.
    uint32_t large_rates;
    // Zero.
    uint32_t reserved;
} viager_fund;

// A word and its text, both in UTF-8, as on the command line: `{"interest", "3%"}`.
typedef struct {
    // The name of a flag, without its dashes.
    const char *word;
    // Its value.
    const char *text;
} viager_text;

// The content of a file, to be read in place of any file of that name.
typedef struct {
    // The name, as a text or the basis file gives it.
    const char *name;
    // The bytes that the file would hold. They are copied.
    const void *content;
    // How many bytes there are.
    size_t size;
} viager_file;

// A heading, and a cell for each row in one of three arrays. The other two are null.
typedef struct {
    // The heading, as in a policy file: a word, a column that the basis chooses by, or one that
    // the basis file's `[columns]` name.
    const char *name;
    // Numbers. VIAGER_UNSET is an empty cell.
    const double *numbers;
    // Whole numbers, or dates as yyyymmdd. VIAGER_UNSET_WHOLE is an empty cell. These are your own
    // codes, as in a file, and never the library's constants.
    const int32_t *whole;
    // Texts in UTF-8, each read as a cell of a file is. Null is an empty cell.
    const char *const *texts;
} viager_cells;

// Columns of one length.
typedef struct {
    // How many cells each column has.
    size_t rows;
    // The columns.
    const viager_cells *columns;
    // How many columns there are.
    size_t column_count;
} viager_frame;

// What a batch gives. A column has `texts` or `numbers`, and a figure that is not known is
// VIAGER_UNSET. The batch owns all this until its next run. Later versions add fields at the end.
typedef struct {
    // A row for each policy, in the order given, under the headings of `viager value`. A file's
    // rows start with their id. A projection gives each policy's flows over all periods.
    viager_frame policies;
    // A status for each of those rows. One that has expired or not begun is
    // VIAGER_ERROR_NOT_IN_FORCE, and does not fail the call.
    const viager_code *codes;
    // For each row, why it has no figures, or null.
    const char *const *messages;
    // A row for each group, or one for the whole book: its labels, "policies", and exact sums. It
    // has no columns if a row was refused, unless the batch has "skip_refused".
    viager_frame totals;
    // The periods of a projection or a profit test, or the years of illustrations. Likewise.
    viager_frame flows;
    // What the user should know, a line for each note.
    const char *notes;
    // The measures of a profit test, or the capital for each risk. It is empty when `totals` is.
    viager_frame summary;
} viager_results;

// A heading and one cell: `{"sex", "F", 0}` or `{"amount", NULL, 100000}`.
typedef struct {
    // The heading, as in a viager_cells.
    const char *name;
    // The cell as text in UTF-8, or null for a number. Empty text is an empty cell.
    const char *text;
    // The cell as a number, where `text` is null. VIAGER_UNSET is an empty cell.
    double number;
} viager_cell;

// A word, or a value that goes by name.
typedef struct {
    // Its constant in this header, or VIAGER_UNSET for a name that a basis gives.
    double value;
    // How it is written, in UTF-8.
    char text[256];
    // What it means, in a line.
    char meaning[256];
} viager_name;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, in the form of VIAGER_VERSION.
uint32_t viager_version(void);

// A few words for any status code. The text is never null, and is never freed.
const char *viager_code_text(viager_code code);

// A table of yearly death rates from `first_age`. It borrows `rates`, which may be in flash.
// `closure` is a VIAGER_CLOSURE_.
viager_code viager_mortality_table(uint32_t first_age,
                                   const double *rates,
                                   size_t count,
                                   uint32_t closure,
                                   viager_mortality *mortality,
                                   viager_error *error);

// A table from survivors, lx. It keeps its rates in `storage`, of `count` doubles.
viager_code viager_mortality_survivors(uint32_t first_age,
                                       const double *survivors,
                                       size_t count,
                                       uint32_t closure,
                                       double *storage,
                                       viager_mortality *mortality,
                                       viager_error *error);

// A select table. `select` has a row of `period` rates for each age at selection from `first_age`,
// and `ultimate` a rate for each attained age from `ultimate_age`. It borrows both. A NaN in
// `select` fails only the lives that need that cell.
viager_code viager_mortality_select(uint32_t first_age,
                                    uint32_t period,
                                    const double *select,
                                    size_t select_count,
                                    uint32_t ultimate_age,
                                    const double *ultimate,
                                    size_t ultimate_count,
                                    uint32_t closure,
                                    viager_mortality *mortality,
                                    viager_error *error);

// A generational table. `rates`, which it borrows, has a row of `ages` rates for each year from
// `first_year`. A NaN fails only the lives that need that cell. `axis` is a VIAGER_AXIS_.
viager_code viager_mortality_generational(uint32_t first_age,
                                          uint32_t ages,
                                          int32_t first_year,
                                          const double *rates,
                                          size_t count,
                                          uint32_t axis,
                                          uint32_t closure,
                                          viager_mortality *mortality,
                                          viager_error *error);

// A table of exits by several causes, all acting together. `rates`, which it borrows, has a row of
// `causes` rates for each age from `first_age`.
viager_code viager_mortality_decrements(uint32_t first_age,
                                        uint32_t causes,
                                        const double *rates,
                                        size_t count,
                                        uint32_t closure,
                                        viager_mortality *mortality,
                                        viager_error *error);

// `base`, the mortality of `base_year`, projected by a scale. It borrows both. `scale` has a row
// of `ages` figures for each year from `first_year`, and its last row goes on. `improvement` is a
// VIAGER_IMPROVEMENT_.
viager_code viager_mortality_improved(const viager_mortality *base,
                                      int32_t base_year,
                                      uint32_t first_age,
                                      uint32_t ages,
                                      int32_t first_year,
                                      const double *scale,
                                      size_t count,
                                      uint32_t improvement,
                                      viager_mortality *mortality,
                                      viager_error *error);

// `base`, read at an age that is shifted by year of birth. `shifts` has the years to add for each
// year of birth from `first_year`. It borrows both.
viager_code viager_mortality_age_shifts(const viager_mortality *base,
                                        int32_t first_year,
                                        const double *shifts,
                                        size_t count,
                                        viager_mortality *mortality,
                                        viager_error *error);

// `base`, which it borrows, made heavier or lighter for everybody: a best estimate or a shock. The
// four numbers are the words of those names, and 1, 1, 0, 0 changes nothing.
viager_code viager_mortality_rated(const viager_mortality *base,
                                   double rating,
                                   double qx_factor,
                                   double added_force,
                                   double age_shift,
                                   viager_mortality *mortality,
                                   viager_error *error);

// A built-in table by its name, such as "sult" or "be-mk".
viager_code viager_mortality_built_in(const char *name,
                                      viager_mortality *mortality,
                                      viager_error *error);

// Makeham's law, a force of a + b c^x. Gompertz's has a = 0, and a constant force has b = 0, c = 1.
viager_code viager_mortality_makeham(double a,
                                     double b,
                                     double c,
                                     viager_mortality *mortality,
                                     viager_error *error);

// Any other law. `law` is a VIAGER_LAW_, which lists its parameters.
viager_code viager_mortality_law(uint32_t law,
                                 const double *parameters,
                                 size_t count,
                                 viager_mortality *mortality,
                                 viager_error *error);

// The caller's own mortality. `kind` is a VIAGER_FUNCTION_. The function is smooth except at the
// ages in `breaks`, which the mortality borrows.
viager_code viager_mortality_function(uint32_t kind,
                                      viager_function function,
                                      void *context,
                                      const double *breaks,
                                      size_t count,
                                      viager_mortality *mortality,
                                      viager_error *error);

// A flat rate, compounded `frequency` times a year. `kind` is a VIAGER_RATE_. With
// VIAGER_FREQUENCY_CONTINUOUS it is a force of interest.
viager_code viager_discount_rate(uint32_t kind,
                                 double rate,
                                 double frequency,
                                 viager_discount *discount,
                                 viager_error *error);

// A yield curve, which starts at the valuation date: a figure for each maturity, in rising order
// of years. `quotes`, `interpolation` and `extrapolation` are a VIAGER_QUOTES_, a
// VIAGER_INTERPOLATION_ and a VIAGER_EXTRAPOLATION_. `shift` is added to every spot rate. The
// curve lives in `storage`, of at least twice `count` doubles.
viager_code viager_discount_curve(const double *maturities,
                                  const double *figures,
                                  size_t count,
                                  uint32_t quotes,
                                  uint32_t interpolation,
                                  uint32_t extrapolation,
                                  double shift,
                                  double *storage,
                                  size_t storage_count,
                                  viager_discount *discount,
                                  viager_error *error);

// The caller's own discount factor, as a function of the years since `origin`, a VIAGER_ORIGIN_.
// It is 1 at 0, which this call checks. It is smooth except at whole years and at the times in
// `breaks`, which the discount borrows.
viager_code viager_discount_function(uint32_t origin,
                                     viager_function function,
                                     void *context,
                                     const double *breaks,
                                     size_t count,
                                     viager_discount *discount,
                                     viager_error *error);

// Fills a viager_scope with its defaults. `size` is the `sizeof` of it.
viager_code viager_scope_init(viager_scope *scope, size_t size);

// How many doubles the columns take. For the default scope, on a mortality that is neither select
// nor generational, that is VIAGER_YEARLY_STORAGE.
viager_code viager_prepared_storage(const viager_mortality *mortality,
                                    const viager_scope *scope,
                                    size_t *count,
                                    viager_error *error);

// Builds the columns of a mortality, which it borrows, at an effective yearly rate. They live in
// `storage`.
viager_code viager_prepared_build(const viager_mortality *mortality,
                                  double interest,
                                  const viager_scope *scope,
                                  double *storage,
                                  size_t count,
                                  viager_prepared *prepared,
                                  viager_error *error);

// Borrows columns that this version built earlier, such as those that `viager table --format c`
// prints. They may be in flash. A checksum ties them to the mortality, the rate and the scope.
viager_code viager_prepared_from_columns(const viager_mortality *mortality,
                                         double interest,
                                         const viager_scope *scope,
                                         const double *columns,
                                         size_t count,
                                         viager_prepared *prepared,
                                         viager_error *error);

// Fills a viager_plain with its defaults. `size` is the `sizeof` of it.
viager_code viager_plain_init(viager_plain *policy, size_t size);

// Values a plain policy from the columns alone, in nanoseconds, to the bits of viager_value. A
// program that values in no other way does not link the general engine.
viager_code viager_quote(const viager_prepared *prepared,
                         const viager_plain *policy,
                         viager_valuation *valuation,
                         viager_error *error);

// Fills a viager_transition with its defaults. `size` is the `sizeof` of it.
viager_code viager_transition_init(viager_transition *transition, size_t size);

// Makes a model of so many `states`. Its transitions give forces, or yearly probabilities if
// `is_yearly` is 1. It borrows their mortalities and any salary scale. `salaries` may be null.
viager_code viager_states_build(uint32_t states,
                                uint32_t is_yearly,
                                const viager_transition *transitions,
                                size_t count,
                                const viager_salaries *salaries,
                                viager_states *model,
                                viager_error *error);

// Fills a viager_basis_parts with its defaults. `size` is the `sizeof` of it.
viager_code viager_basis_parts_init(viager_basis_parts *parts, size_t size);

// Makes a basis from its parts.
viager_code viager_basis_build(const viager_basis_parts *parts,
                               viager_basis *basis,
                               viager_error *error);

// Fills a viager_leg with its defaults. `size` is the `sizeof` of it.
viager_code viager_leg_init(viager_leg *leg, size_t size);

// Fills a viager_request with its defaults. `size` is the `sizeof` of it.
viager_code viager_request_init(viager_request *request, size_t size);

// Answers the request's `quantity`: a probability, an expectation, an annuity, an insurance, a
// rate, a commutation value, or any statistic of one.
viager_code viager_calc(const viager_basis *basis,
                        const viager_request *request,
                        double *value,
                        viager_error *error);

// A policy's premium, and its prospective reserve at its duration.
viager_code viager_value(const viager_basis *basis,
                         const viager_request *request,
                         viager_valuation *valuation,
                         viager_error *error);

// Any figures of a policy, its intermediate factors among them: one of `values` for each
// VIAGER_FIGURE_ in `figures`.
viager_code viager_figures(const viager_basis *basis,
                           const viager_request *request,
                           const uint32_t *figures,
                           size_t count,
                           double *values,
                           viager_error *error);

// A policy's expected cash flows, stream by stream, with `periods` a year. Their present values
// add up to the reserve that `kind`, a VIAGER_PREMIUM_KIND_, names, before any floor or rounding.
// With a `capacity` of 0 it only counts them.
viager_code viager_flows(const viager_basis *basis,
                         const viager_request *request,
                         uint32_t kind,
                         double periods,
                         viager_flow *flows,
                         size_t capacity,
                         size_t *count,
                         viager_error *error);

// The number of policies expected in force at the start of each period, from the valuation date
// on, with `periods` a year. With a `capacity` of 0 it only counts the periods.
viager_code viager_in_force(const viager_basis *basis,
                            const viager_request *request,
                            double periods,
                            double *in_force,
                            size_t capacity,
                            size_t *count,
                            viager_error *error);

// A policy's values on each anniversary from its duration on. With a `capacity` of 0 it only counts
// the years, which takes as long.
viager_code viager_illustrate(const viager_basis *basis,
                              const viager_request *request,
                              viager_year *years,
                              size_t capacity,
                              size_t *count,
                              viager_error *error);

// The last age of an open table, if the policy runs past it and so its figures depend on the
// closure. Otherwise -1.
viager_code viager_closed_age(const viager_basis *basis,
                              const viager_request *request,
                              int32_t *age,
                              viager_error *error);

// Values a batch. Each row is `defaults` with the words of `columns` set, and gets a figure in
// each of `outputs` and a status in `codes`. A row that fails keeps its figures as they were; the
// call then returns VIAGER_ERROR_ROWS, with the first such row in `error`. A row has the bits
// of viager_value, however the rows are shared out among calls or threads. On an opened basis, a
// column has the unit that the basis file gives to a column of its name.
viager_code viager_value_rows(const viager_basis *basis,
                              const viager_request *defaults,
                              size_t rows,
                              const viager_column *columns,
                              size_t column_count,
                              const viager_output *outputs,
                              size_t output_count,
                              viager_code *codes,
                              viager_error *error);

// The life table of the request's first life. It starts with the radix at the life's age, or else
// at the table's first. The request may also set round_lx, round_columns, lx_from and sums_from.
// The table stops where life, the data or `capacity` rows end. Each output takes a VIAGER_TABLE_
// column, with VIAGER_UNSET for a figure that is not known. The work is done in `storage`:
// VIAGER_AGE_STORAGE doubles a row.
viager_code viager_life_table(const viager_basis *basis,
                              const viager_request *request,
                              double *storage,
                              size_t storage_count,
                              const viager_output *outputs,
                              size_t output_count,
                              size_t capacity,
                              size_t *rows,
                              viager_error *error);

// Printed commutation columns of `count` ages from `first_age`. `n`, `s`, `m` and `r` may be null,
// and `interest`, the rate that they were made with, VIAGER_UNSET: what needs them is then
// refused. The columns are copied into `storage`: VIAGER_AGE_STORAGE doubles an age.
viager_code viager_printed_columns(uint32_t first_age,
                                   const double *d,
                                   const double *n,
                                   const double *s,
                                   const double *c,
                                   const double *m,
                                   const double *r,
                                   size_t count,
                                   double interest,
                                   double *storage,
                                   size_t storage_count,
                                   viager_printed *printed,
                                   viager_error *error);

// The age at which printed columns disagree most with each other, and by how much. If their
// rounding explains every gap, those are -1 and 0.
viager_code viager_printed_disagreement(const viager_printed *printed,
                                        int32_t *age,
                                        double *gap,
                                        viager_error *error);

// Fits a VIAGER_MODEL_, by a VIAGER_ESTIMATOR_, to the yearly death rates of consecutive ages.
// `lives` is the table's survivors at its first age, or VIAGER_UNSET.
viager_code viager_fit_rates(uint32_t model,
                             uint32_t estimator,
                             double first_age,
                             const double *rates,
                             size_t count,
                             double lives,
                             viager_fit *fit,
                             viager_error *error);

// Fits a VIAGER_MODEL_ to the deaths and central exposures in the year from each age, by Poisson
// likelihood.
viager_code viager_fit_deaths(uint32_t model,
                              const double *ages,
                              const double *deaths,
                              const double *exposures,
                              size_t count,
                              viager_fit *fit,
                              viager_error *error);

// The deviance residual of actual against expected deaths. Under a law that fits, it is roughly
// standard normal.
viager_code viager_fit_residual(double deaths,
                                double expected,
                                double *residual,
                                viager_error *error);

// The experimental probabilities of a closed group of `lives`, from its exits by each cause.
viager_code viager_decrements_from_counts(double lives,
                                          const double *exits,
                                          size_t causes,
                                          double *rates,
                                          viager_error *error);

// Restates one year's probabilities from one VIAGER_FORM_ to another, under a VIAGER_WITHIN_YEAR_.
viager_code viager_decrements_convert(const double *rates,
                                      size_t causes,
                                      uint32_t from,
                                      uint32_t to,
                                      uint32_t within_year,
                                      double *converted,
                                      viager_error *error);

// The probability of leaving by any cause, from one year's probabilities in a VIAGER_FORM_.
viager_code viager_decrements_leaving(const double *rates,
                                      size_t causes,
                                      uint32_t form,
                                      double *probability,
                                      viager_error *error);

// The order under several causes. `rates` has a row of `causes` probabilities, in a VIAGER_FORM_,
// for each of `years`. `remaining` gets `radix`, and then those who remain after each year.
viager_code viager_decrements_order(double radix,
                                    const double *rates,
                                    size_t years,
                                    size_t causes,
                                    uint32_t form,
                                    double *remaining,
                                    size_t capacity,
                                    viager_error *error);

// Those who are alive but have left an order, such as invalids: all lives less the order, age by age.
viager_code viager_decrements_complement(const double *all_lives,
                                         const double *order,
                                         size_t count,
                                         double *others,
                                         viager_error *error);

// Fills a viager_fund with its defaults. `size` is the `sizeof` of it.
viager_code viager_fund_init(viager_fund *fund, size_t size);

// Follows a fund to expiry. `balances` gets the balance after each step, unless its `capacity` is
// 0, and `left` what remains once the survivors too are paid.
viager_code viager_fund_follow(const viager_fund *fund,
                               double *balances,
                               size_t capacity,
                               double *left,
                               viager_error *error);

// Rounds as a decimal calculator would, by a VIAGER_ROUNDING_: 2.675 goes half up to 2.68.
viager_code viager_round(double figure,
                         int32_t digits,
                         uint32_t rounding,
                         double *rounded,
                         viager_error *error);

// The exact sum of an array, rounded once. It has the same bits in any order.
viager_code viager_total(const double *terms, size_t count, double *total, viager_error *error);

// The years from one date to a later one, both as yyyymmdd, by a VIAGER_AGE_RULE_ and a
// VIAGER_DAY_COUNT_: an age, or with the exact rule a duration.
viager_code viager_years(uint32_t from,
                         uint32_t to,
                         uint32_t age_rule,
                         uint32_t day_count,
                         double *years,
                         viager_error *error);

// The total premium with which a mixed portfolio meets its claims with this probability, by the
// normal approximation, and the share by which it exceeds their mean. Each of `kinds` of
// independent contract has a count, and the mean and variance of one present value.
viager_code viager_portfolio_premium(const double *counts,
                                     const double *means,
                                     const double *variances,
                                     size_t kinds,
                                     double probability,
                                     double *premium,
                                     double *loading,
                                     viager_error *error);

// Hosted. Makes a basis from the words of the command line: built-in tables, laws, table and curve
// files, conventions, and "basis" for a TOML file. Words about policies become the defaults of
// every request. It prepares columns as they are needed, and viager_basis_close frees them.
viager_code viager_basis_open(const viager_text *texts,
                              size_t count,
                              viager_basis *basis,
                              viager_error *error);

// Hosted. Opens a basis as viager_basis_open does, in memory of the library's own, so that another
// language need not know its size. The basis file, and any table or curve, may be among `files`.
// Free it with viager_basis_free.
viager_code viager_basis_new(const viager_text *texts,
                             size_t count,
                             const viager_file *files,
                             size_t file_count,
                             viager_basis **basis,
                             viager_error *error);

// Hosted. Frees a basis from viager_basis_new. No other thread may be using it. Its batches last.
viager_code viager_basis_free(viager_basis *basis, viager_error *error);

// Hosted. Frees what a basis holds. No other thread may be using it, and any later use is an error.
viager_code viager_basis_close(viager_basis *basis, viager_error *error);

// Hosted. The mortality of an opened basis, whole, as for viager_prepared_build. It borrows from
// the basis. Words about policies, such as a rating, are not part of it.
viager_code viager_basis_mortality(const viager_basis *basis,
                                   viager_mortality *mortality,
                                   viager_error *error);

// Hosted. Answers a question as `viager calc` does, on an opened basis. The "quantity" may name a
// figure, the "product" may be one of the basis file's, and a column that the basis chooses by,
// such as "sex", is a word too. So is a heading of the file's `[columns]`, whose unit then applies.
viager_code viager_calc_text(const viager_basis *basis,
                             const viager_text *texts,
                             size_t count,
                             double *value,
                             viager_error *error);

// Hosted. What a user should know of an opened basis's tables and its results so far: a line for
// each note, and a closing NUL. `size` gets the bytes of that. With a `capacity` of 0 it only
// counts them.
viager_code viager_basis_notes(const viager_basis *basis,
                               char *notes,
                               size_t capacity,
                               size_t *size,
                               viager_error *error);

// Hosted. Makes a batch for a VIAGER_TASK_ on an opened basis. Free it with viager_batch_free.
// Its settings are the flags of that command that choose results, such as "figures", "group_by",
// "every" and "risk_discount"; and "skip_refused".
viager_code viager_batch_new(const viager_basis *basis,
                             uint32_t task,
                             const viager_text *settings,
                             size_t count,
                             viager_batch **batch,
                             viager_error *error);

// Hosted. Frees a batch and its results.
viager_code viager_batch_free(viager_batch *batch, viager_error *error);

// Hosted. Runs a batch on a policy for each row of `book`, on the caller's thread. If some rows are
// refused it still gives `results`, and returns VIAGER_ERROR_ROWS with the first of them in `error`.
viager_code viager_batch_run(viager_batch *batch,
                             const viager_frame *book,
                             const viager_results **results,
                             viager_error *error);

// Hosted. The same on a record batch of the Arrow C Data Interface, which is read in place and is
// not released. Columns may be numbers, decimals, booleans, dates, times with no zone or text, also
// in a dictionary. A null or a NaN is an empty cell.
viager_code viager_batch_run_arrow(viager_batch *batch,
                                   const struct ArrowSchema *schema,
                                   const struct ArrowArray *array,
                                   const viager_results **results,
                                   viager_error *error);

// Hosted. The same on a policy file in text or a workbook, on all cores. The path is in UTF-8.
viager_code viager_batch_run_file(viager_batch *batch,
                                  const char *path,
                                  const viager_results **results,
                                  viager_error *error);

// Hosted. Values one policy, given by named cells, and gives one of `values` for each heading in
// `figures`, such as "reserve", or "reserve_deaths" for a shock "deaths". A cell that is not used
// is refused.
viager_code viager_batch_value_one(viager_batch *batch,
                                   const viager_cell *cells,
                                   size_t count,
                                   const char *const *figures,
                                   size_t figure_count,
                                   double *values,
                                   viager_error *error);

// Hosted. Lists names. `of` is "word" for the vocabulary, a word such as "timing" or "figure" for
// the values that it takes by name, or "shock". An opened `basis`, which may be null, adds its
// products and its shocks. With a `capacity` of 0 it only counts them.
viager_code viager_names(const viager_basis *basis,
                         const char *of,
                         viager_name *names,
                         size_t capacity,
                         size_t *count,
                         viager_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#define VIAGER_OK                                      0 // The call succeeded.
#define VIAGER_ERROR_POINTER                           1 // A pointer is null or misaligned, or an output overlaps another array.
#define VIAGER_ERROR_SIZE                              2 // A struct was not set up by its `_init` call, or is from a later version of this header.
#define VIAGER_ERROR_OBJECT                            3 // An object was never made, or has been copied or moved since.
#define VIAGER_ERROR_OUT_OF_RANGE                     10 // A value lies outside what is allowed.
#define VIAGER_ERROR_MEANINGLESS                      11 // A word has no meaning for this request, or contradicts another.
#define VIAGER_ERROR_MISSING                          12 // A word that the request needs was not given.
#define VIAGER_ERROR_NO_DATA                          13 // A table or curve has no figure where the request needs one.
#define VIAGER_ERROR_DIVERGENT                        14 // The value is infinite, or too large for a double.
#define VIAGER_ERROR_STORAGE                          15 // An array is too short. The error's `limit` is the length needed.
#define VIAGER_ERROR_UNSUPPORTED                      16 // The request has a meaning, but the chosen method cannot express it.
#define VIAGER_ERROR_NO_SOLUTION                      17 // An iteration did not settle, or the data do not fit the model.
#define VIAGER_ERROR_NOT_IN_FORCE                     18 // By its dates, the policy has expired or has not begun.
#define VIAGER_ERROR_ROWS                             20 // Some rows of a batch failed. The others have their figures.
#define VIAGER_ERROR_INPUT                            21 // A file or a text could not be read.
#define VIAGER_ERROR_INTERNAL                         99 // A bug in the library. It was stopped, and the program can go on.

#define VIAGER_AGE_STORAGE                            24 // The doubles of storage that a life table, or printed columns, need for each age.

#define VIAGER_AXIS_BIRTH                              1 // A generational table's years are years of birth: a life stays in one row.
#define VIAGER_AXIS_CALENDAR                           2 // A generational table's years are calendar years: a life follows a diagonal.

#define VIAGER_ESTIMATOR_CORRELATION                   1 // Fits by the a that makes ln(-ln px - a) most nearly a straight line.
#define VIAGER_ESTIMATOR_KING_HARDY                    2 // Fits by King and Hardy's sums of ln lx, over four blocks of ages.
#define VIAGER_ESTIMATOR_KING_HARDY_THREE_BLOCKS       3 // Fits by sums of ln px, over three blocks of ages.

#define VIAGER_FORM_EXPERIMENTAL                       1 // A cause's probability is its exits over the lives at the start, with all causes acting.
#define VIAGER_FORM_CORRECTED                          2 // The same, with those who leave by another cause exposed for half the year.
#define VIAGER_FORM_INDEPENDENT                        3 // A cause's probability is what it would be if the cause acted alone.

#define VIAGER_FUNCTION_FORCE                          1 // The caller's function is the force of mortality at an age.
#define VIAGER_FUNCTION_SURVIVAL                       2 // The caller's function is the survivors at an age, on any scale.

#define VIAGER_FUND_DEATH_TIMES                        1 // A fund's steps are the times of single deaths, in order, each paid at once.
#define VIAGER_FUND_OBSERVED_DEATHS                    2 // A fund's steps are each year's number of deaths, paid at its end.
#define VIAGER_FUND_DEATH_RATES                        3 // A fund's steps are each year's death rate, with the expected deaths paid at its end.

#define VIAGER_IMPROVEMENT_YEARLY                      1 // A year of improvement multiplies a death rate by 1 - r.
#define VIAGER_IMPROVEMENT_EXPONENTIAL                 2 // A year of improvement multiplies a death rate by exp(-r).

#define VIAGER_LAW_MAKEHAM_TABLE_FORM                  1 // Makeham's law in table form, lx = k s^x g^(c^x). Parameters: 1 - s, 1 - g, c.
#define VIAGER_LAW_DE_MOIVRE                           2 // De Moivre's law, lx = (omega - x)^alpha. Parameters: omega, alpha.
#define VIAGER_LAW_WEIBULL                             3 // Weibull's law, a force of k x^n. Parameters: k, n.
#define VIAGER_LAW_HELIGMAN_POLLARD                    4 // Heligman and Pollard's law. Parameters: A to H.
#define VIAGER_LAW_DOUBLE_MAKEHAM                      5 // One Makeham law below an age and another from it on. Parameters: A, B, c, the age, A, B, c.
#define VIAGER_LAW_SELECT_MAKEHAM                      6 // A Makeham force times k^(period - t), t years after selection. Parameters: A, B, c, k, period.
#define VIAGER_LAW_PROSPECTIVE_MAKEHAM                 7 // A Makeham force that decays with calendar time. Parameters: A, B, c, the base year, the speed; and A, B, c of a limit law, if it has one.

#define VIAGER_MODEL_MAKEHAM                           1 // The law to fit is a force of a + b c^x.
#define VIAGER_MODEL_GOMPERTZ                          2 // The law to fit is a force of b c^x.

#define VIAGER_MOST_TRANSITIONS                       64 // The most transitions that a model can have.
#define VIAGER_MOST_LEGS                              16 // The most legs that a request can have.
#define VIAGER_MOST_YEARS                            128 // The most years that an illustration can have.
#define VIAGER_MOST_COLUMNS                           64 // The most columns that a batch can have.
#define VIAGER_MOST_OUTPUTS                           32 // The most outputs that a batch can have.
#define VIAGER_MOST_CAUSES                            64 // The most causes that can be converted together.

#define VIAGER_PLAIN_LIFE                            1048576 // The term of a plain policy with no end.
#define VIAGER_PLAIN_USUAL                           4294967295 // The premium term of a plain policy by default: to the end of cover; for an annuity its deferral.
#define VIAGER_PLAIN_CONTINUOUS                      4294967294 // The frequency of continuous payments, in a plain policy or a scope.

#define VIAGER_RATE_INTEREST                           1 // A nominal rate of interest.
#define VIAGER_RATE_DISCOUNT                           2 // A nominal rate of discount.

#define VIAGER_ROUNDING_HALF_UP                        1 // A rounding to the nearest; a half goes away from zero.
#define VIAGER_ROUNDING_HALF_EVEN                      2 // A rounding to the nearest; a half goes to the even digit.
#define VIAGER_ROUNDING_DOWN                           3 // A rounding towards zero.
#define VIAGER_ROUNDING_UP                             4 // A rounding away from zero.
#define VIAGER_ROUNDING_SIGNIFICANT                  256 // Joined to a rounding by `|`: it keeps so many significant digits, and not decimals.

#define VIAGER_TABLE_AGE                             101 // The age, x.
#define VIAGER_TABLE_DEATH_RATE                      102 // The death rate, qx.
#define VIAGER_TABLE_SURVIVORS                       103 // The survivors, lx.
#define VIAGER_TABLE_DEATHS                          104 // The deaths, dx.
#define VIAGER_TABLE_EXPECTATION                     105 // The complete expectation of life.
#define VIAGER_TABLE_D                               106 // The commutation column Dx.
#define VIAGER_TABLE_N                               107 // Nx.
#define VIAGER_TABLE_S                               108 // Sx.
#define VIAGER_TABLE_C                               109 // Cx.
#define VIAGER_TABLE_M                               110 // Mx.
#define VIAGER_TABLE_R                               111 // Rx.

#define VIAGER_TASK_VALUE                              1 // A batch gives each policy's figures, as `viager value` does.
#define VIAGER_TASK_PROJECT                            2 // A batch gives expected cash flows by period, as `viager project` does.
#define VIAGER_TASK_PROFIT                             3 // A batch gives expected profits by period and their measures, as `viager profit` does.
#define VIAGER_TASK_SOLVENCY                           4 // A batch gives the capital for life underwriting risk, as `viager solvency` does.
#define VIAGER_TASK_ILLUSTRATE                         5 // A batch gives each policy's values by year, as `viager illustrate` does.

#define VIAGER_WINDOW_COVER                            1 // A leg runs in the policy's years of cover.
#define VIAGER_WINDOW_DEFERRAL                         2 // A leg runs in the policy's deferral.
#define VIAGER_WINDOW_YEARS                            3 // A leg runs for its own `term`, from `from`.

#define VIAGER_WITHIN_YEAR_PROPORTIONAL_FORCES         1 // Within the year, the forces of the causes keep their proportions.
#define VIAGER_WITHIN_YEAR_UNIFORM_SINGLY              2 // Within the year, each cause's exits would be uniform if it acted alone.

/* Words: basis. */
#define VIAGER_WORD_MORTALITY                          1 // A built-in table, a law such as `makeham(A=0.0007,B=5e-5,c=1.1)`, or a file.
#define VIAGER_WORD_MORTALITY2                         2 // The second life's mortality. Default: that of the first.
#define VIAGER_WORD_DEATH_MORTALITY                    3 // The mortality for death benefits, where it differs.
#define VIAGER_WORD_DEATH_MORTALITY2                   4 // The second life's mortality for death benefits.
#define VIAGER_WORD_PAYOUT_MORTALITY                   5 // The mortality from the end of the deferral, where it differs.
#define VIAGER_WORD_PAYOUT_MORTALITY2                  6 // The second life's mortality from the end of the deferral.
#define VIAGER_WORD_INTEREST                           7 // Effective yearly rate: 3%, 0.03, force(0.03), discount(3%), nominal(3%,12); or a curve.
#define VIAGER_WORD_LAPSES                             8 // Lapse rates by policy year, as a list or a file. The last rate goes on.
#define VIAGER_WORD_CLOSURE                            9 // How a table whose last rate is below 1 ends. It is needed where that moves a result by over 0.5%.
#define VIAGER_WORD_PRINTED_COLUMNS                   10 // Printed commutation columns, used as given in place of the mortality.
#define VIAGER_WORD_ROUND_LX                          11 // Rounds the survivors, as a printed table does.
#define VIAGER_WORD_ROUND_COLUMNS                     12 // Values from commutation columns rounded like this.
#define VIAGER_WORD_LX_FROM                           13 // Whether each rounded lx comes from the exact or the rounded one before. Default: exact.
#define VIAGER_WORD_SUMS_FROM                         14 // Whether N, S, M and R add up exact or rounded terms. Default: rounded.
#define VIAGER_WORD_MODEL                             15 // A model of states from the basis file, in place of the mortality.

/* Words: lives. */
#define VIAGER_WORD_AGE                               20 // Age at issue, in years.
#define VIAGER_WORD_AGE2                              21 // The second life's age at issue.
#define VIAGER_WORD_STATUS                            22 // Which of two lives the policy depends on.
#define VIAGER_WORD_REVERSION                         23 // In place of a status: the share of the first life's annuity that goes on to the second.
#define VIAGER_WORD_DURATION                          24 // Years since issue. Default 0.
#define VIAGER_WORD_ALIVE                             25 // Who is alive at that duration. Default: every life.
#define VIAGER_WORD_BIRTH_YEAR                        26 // Picks the cohort of a generational mortality.
#define VIAGER_WORD_BIRTH_YEAR2                       27 // The second life's birth year.
#define VIAGER_WORD_CALENDAR_YEAR                     28 // Reads a generational mortality as the period table of this year.
#define VIAGER_WORD_CALENDAR_YEAR2                    29 // The second life's calendar year.
#define VIAGER_WORD_SINCE_SELECTION                   30 // Years from selection to issue. Default 0.
#define VIAGER_WORD_SINCE_SELECTION2                  31 // The second life's years since selection.
#define VIAGER_WORD_RATING                            32 // Multiplies the force of mortality: 150% is half as much again.
#define VIAGER_WORD_RATING2                           33 // The second life's rating.
#define VIAGER_WORD_QX_FACTOR                         34 // Multiplies a table's yearly death rates, up to 1.
#define VIAGER_WORD_QX_FACTOR2                        35 // The second life's factor on death rates.
#define VIAGER_WORD_ADDED_FORCE                       36 // Adds to the force of mortality.
#define VIAGER_WORD_ADDED_FORCE2                      37 // The second life's added force.
#define VIAGER_WORD_AGE_SHIFT                         38 // Reads the mortality this many years older, or younger if negative.
#define VIAGER_WORD_AGE_SHIFT2                        39 // The second life's age shift.
#define VIAGER_WORD_STATE                             40 // On a model: the state that the policy is in at its duration. Default: the first.
#define VIAGER_WORD_TIME_IN_STATE                     41 // On a model: the years since a claim began, or since the life left the first state.

/* Words: benefits. */
#define VIAGER_WORD_PRODUCT                           50 // The kind of policy.
#define VIAGER_WORD_AMOUNT                            51 // The sum assured, or an annuity's yearly amount.
#define VIAGER_WORD_TERM                              52 // Years of cover or payment, from the end of the deferral. Default: for life.
#define VIAGER_WORD_DEFERRAL                          53 // Years before cover or payment starts. Default 0.
#define VIAGER_WORD_FREQUENCY                         54 // Instalments a year; a death benefit is paid at the end of such a period. Default 1.
#define VIAGER_WORD_TIMING                            55 // When in its period an annuity's instalment is paid. Default: advance.
#define VIAGER_WORD_GUARANTEE                         56 // The annuity's first years, paid regardless if the status is alive when the deferral ends.
#define VIAGER_WORD_PATTERN                           57 // How the amount runs over the years of cover. Default: level.
#define VIAGER_WORD_GROWTH                            58 // Yearly compound growth of the amount, from the end of the deferral.
#define VIAGER_WORD_STEPS                             59 // How many times a year the pattern, the growth or the amounts step. Default 1.
#define VIAGER_WORD_CAP                               60 // Years after which an increasing pattern stays level.
#define VIAGER_WORD_AMOUNTS                           61 // In place of a pattern: a multiple of the amount for each year of cover, as a list.
#define VIAGER_WORD_AMOUNT_AT                         62 // The date at which a varying cover is the amount. A decreasing one, or a duration, needs it.
#define VIAGER_WORD_APPORTIONABLE                     63 // Whether an annuity is settled to the day of death.
#define VIAGER_WORD_CAUSE                             64 // The cause of exit that an insurance is paid on, in a decrement table. Default: any.
#define VIAGER_WORD_COUNT                             65 // How many like policies or lives this stands for. Default 1.
#define VIAGER_WORD_DECLARED_BONUS                    66 // The bonuses declared so far, as a sum that is paid with the amount.
#define VIAGER_WORD_INDEXATION                        67 // The yearly rises of today's amount from now on, as a rate or a list. The last goes on.
#define VIAGER_WORD_INDEX_IN_DEFERRAL                 68 // Whether the indexation applies during the deferral too.
#define VIAGER_WORD_SOLVE_AMOUNT                      69 // Whether an amount that is left out is the one that the premium buys.
#define VIAGER_WORD_STARTS_IN                         79 // For a policy that has not begun: the years from the valuation date to its issue.

/* Words: premiums. */
#define VIAGER_WORD_PREMIUM_TERM                      80 // Years of premiums. Default: until cover ends or an annuity starts, or single.
#define VIAGER_WORD_PREMIUM_FREQUENCY                 81 // Premiums a year, in advance. Default 1.
#define VIAGER_WORD_PREMIUM_GROWTH                    82 // Yearly compound growth of the premium.
#define VIAGER_WORD_PREMIUM_WEIGHTS                   83 // A multiple of the premium for each year of premiums, as a list.
#define VIAGER_WORD_CHARGED_PREMIUM                   84 // The premium actually charged, in place of the premium by equivalence.
#define VIAGER_WORD_CHARGED_AS                        85 // Whether the charged premium is net or gross.
#define VIAGER_WORD_CHARGED_PER                       86 // Whether the charged premium is a year's or an instalment's.
#define VIAGER_WORD_PAID_UP                           87 // Whether premiums have stopped.
#define VIAGER_WORD_COMMISSION                        88 // The share of the premiums that goes in commission, by policy year. The last goes on.
#define VIAGER_WORD_CLAWBACK                          89 // The share of all commission paid that a lapse brings back, by policy year. Later it is 0.
#define VIAGER_WORD_SURRENDER_CHARGE                  90 // The share that is taken off a surrender value, by policy year. The last goes on.

/* Words: alterations. */
#define VIAGER_WORD_ALTERED_AT                        70 // The duration at which the policy got its present terms.
#define VIAGER_WORD_FORMER_AMOUNT                     71 // The amount before that. Default: the present one.
#define VIAGER_WORD_FORMER_TERM                       72 // The term before that. Default: the present one.
#define VIAGER_WORD_FORMER_PREMIUM_TERM               73 // The premium term before that. Default: the present one.
#define VIAGER_WORD_FORMER_PREMIUM                    74 // The premium that was charged before that. Default: the tariff's.
#define VIAGER_WORD_FORMER_BONUS                      91 // The part of `declared_bonus` that had been declared by then.
#define VIAGER_WORD_CARRIED_RESERVE                   75 // In place of the former terms: the value that was carried into the present ones.
#define VIAGER_WORD_PAID_IN                           76 // A sum paid in at the alteration, or taken out if negative.
#define VIAGER_WORD_ALTERATION_CHARGE                 77 // What the alteration cost the policy.
#define VIAGER_WORD_PREMIUMS_RESUME                   78 // The duration until which the alteration suspended the premiums.

/* Words: dates. */
#define VIAGER_WORD_VALUATION_DATE                   100 // The date of the valuation, in place of a duration.
#define VIAGER_WORD_ISSUE_DATE                       101 // The date of issue.
#define VIAGER_WORD_BIRTH_DATE                       102 // The date of birth, in place of an age.
#define VIAGER_WORD_BIRTH_DATE2                      103 // The second life's date of birth.
#define VIAGER_WORD_FIRST_PAYMENT_DATE               104 // The date of an annuity's first instalment, in place of a deferral.
#define VIAGER_WORD_AGE_RULE                         105 // How the age at issue follows from the dates. Default: exact.
#define VIAGER_WORD_DAY_COUNT                        106 // How days become years. Default: anniversary.
#define VIAGER_WORD_INDEXATION_DATE                  107 // Any date on whose anniversaries the indexation falls. Default: the date of issue.
#define VIAGER_WORD_ALTERATION_DATE                  108 // The date of an alteration, in place of `altered_at`.
#define VIAGER_WORD_NEW_BUSINESS                     109 // Whether a policy that is issued after the valuation date is valued.

/* Words: question. */
#define VIAGER_WORD_QUANTITY                         120 // What to calculate.
#define VIAGER_WORD_FIGURE                           121 // Which figure of a valuation to give.
#define VIAGER_WORD_STATISTIC                        122 // What to say of a random quantity. Default: its mean.
#define VIAGER_WORD_PROBABILITY                      123 // The level of a quantile, or the probability of solvency.
#define VIAGER_WORD_ORDER                            124 // Which moment: 2 is the mean square.
#define VIAGER_WORD_PRINCIPLE                        125 // How one policy's premium is set from its loss, expenses included.
#define VIAGER_WORD_LOADING                          126 // How many standard deviations the premium covers.
#define VIAGER_WORD_OTHER_DEFERRAL                   127 // For a covariance: the years before the other stretch starts.
#define VIAGER_WORD_OTHER_TERM                       128 // For a covariance: the length of the other stretch. Default: for life.
#define VIAGER_WORD_OBSERVED_DEATHS                  129 // For a fund: the deaths seen in each year, as a list.
#define VIAGER_WORD_DEATH_TIMES                      131 // For a fund: the time of each death, paid at once, as a list.
#define VIAGER_WORD_EARNED_INTEREST                  130 // For a fund: the rate earned in each year, as a list. Default: the interest.
#define VIAGER_WORD_TO_STATE                         132 // On a model: the state to be in or, for an insurance, to enter.
#define VIAGER_WORD_THRESHOLD                        133 // The figure that the statistic `at-most` holds a random quantity against.
#define VIAGER_WORD_MARGIN                           134 // The profit that a premium should make, as a share of the value of the premiums.
#define VIAGER_WORD_RISK_DISCOUNT                    135 // The yearly rate at which profits are discounted.
#define VIAGER_WORD_RESERVE_HELD                     136 // The reserve that a profit test holds. Default: `reserve`.

/* Words: expenses. */
#define VIAGER_WORD_INITIAL_PER_POLICY               150 // Paid at issue, for each policy.
#define VIAGER_WORD_INITIAL_PER_PREMIUM              151 // A share of the first year's premiums.
#define VIAGER_WORD_INITIAL_PER_AMOUNT               152 // Paid at issue, as a share of the amount.
#define VIAGER_WORD_RENEWAL_PER_POLICY               153 // Paid on each anniversary while in force, for each policy.
#define VIAGER_WORD_RENEWAL_PER_PREMIUM              154 // A share of the premiums from the second year on.
#define VIAGER_WORD_RENEWAL_PER_AMOUNT               155 // Paid on each anniversary while in force, as a share of the amount.
#define VIAGER_WORD_CLAIM_PER_POLICY                 156 // Paid with a death or maturity benefit, for each policy.
#define VIAGER_WORD_CLAIM_PER_AMOUNT                 157 // A share of every benefit, an annuity's instalments too.
#define VIAGER_WORD_EXPENSE_INFLATION                158 // Yearly growth of the expenses per policy, on each anniversary.
#define VIAGER_WORD_EXPENSES_AT                      159 // When the expenses per policy have the amounts given. Default for pricing: issue.
#define VIAGER_WORD_EXPENSE_FREQUENCY                160 // Instalments a year of the renewal expenses per policy and per amount. Default 1.
#define VIAGER_WORD_RENEWAL_PER_RESERVE              161 // For valuation: paid on each anniversary, as a share of the tariff's reserve.
#define VIAGER_WORD_INITIAL_PER_PREMIUM_SUM          162 // Paid at issue, as a share of the sum of all the premiums.
#define VIAGER_WORD_PAID_UP_PER_AMOUNT               163 // Takes the place of `renewal_per_amount` once no more premiums are due.

/* Words: conventions. */
#define VIAGER_WORD_FRACTIONAL                       170 // How survivors run between a table's ages. Default: udd.
#define VIAGER_WORD_ANNUITY_METHOD                   171 // How instalments within the year are valued, premiums too. Default: exact.
#define VIAGER_WORD_INSURANCE_METHOD                 172 // How a death benefit paid within the year is valued. Default: exact.
#define VIAGER_WORD_FORCE_METHOD                     173 // How the force of mortality is found. Default: exact.
#define VIAGER_WORD_RADIX                            174 // Survivors at the first age of a table. Default 1000000.
#define VIAGER_WORD_LAPSE_FREQUENCY                  175 // Lapse dates a year. Default 1: policies lapse on their anniversaries.
#define VIAGER_WORD_SURRENDER                        176 // The share of the pricing reserve that a surrender pays.
#define VIAGER_WORD_ZILLMER                          177 // The acquisition cost that the Zillmer reserve spreads, as a share of the amount.
#define VIAGER_WORD_RESERVE_FLOOR                    178 // Whether a negative reserve is raised to zero.
#define VIAGER_WORD_RESERVE_INTERPOLATION            179 // How reserves run between anniversaries. Default: exact.
#define VIAGER_WORD_PREMIUM_LOADING                  180 // Values premiums as yearly, and adds this share where they are paid in instalments.
#define VIAGER_WORD_ROUND_FACTOR                     181 // Rounds the value of 1 of benefit, and that of 1 of premium.
#define VIAGER_WORD_ROUND_PREMIUM                    182 // Rounds the premium, before the reserve is found from it.
#define VIAGER_WORD_ROUND_RESERVE                    183 // Rounds the reserve and the present values.
#define VIAGER_WORD_ZILLMER_PER_PREMIUM_SUM          184 // The acquisition cost that the Zillmer reserve spreads, as a share of the sum of gross premiums.
#define VIAGER_WORD_ZILLMER_YEARS                    185 // A surrender value bears that cost evenly over these first years, and not all at once.
#define VIAGER_WORD_SURRENDER_EXPENSES               186 // Whether a surrender value includes the reserve for running costs.
#define VIAGER_WORD_BONUS_RATE                       187 // The bonus that is expected on each anniversary to come.
#define VIAGER_WORD_BONUS_KIND                       188 // Whether that is a share of the amount alone, or of the bonuses too.
#define VIAGER_WORD_TERMINAL_BONUS                   189 // Added to a benefit on death or survival, as a share of it with its bonuses.

/* closure: How a table whose last rate is below 1 ends. It is needed where that moves a result by over 0.5%. */
#define VIAGER_CLOSURE_NEXT_AGE                        1 // Everybody left dies in the next year of age.
#define VIAGER_CLOSURE_LAST_AGE                        2 // The last rate is replaced by 1.
#define VIAGER_CLOSURE_REPEAT                          3 // The last rate goes on for ever.
#define VIAGER_CLOSURE_REFUSE                          4 // A result that needs an older age is an error.

/* lx_from: Whether each rounded lx comes from the exact or the rounded one before. Default: exact. */
#define VIAGER_LX_FROM_EXACT                           1 // The exact figures.
#define VIAGER_LX_FROM_ROUNDED                         2 // The figures as printed.

/* sums_from: Whether N, S, M and R add up exact or rounded terms. Default: rounded. */
#define VIAGER_SUMS_FROM_EXACT                         1 // The exact figures.
#define VIAGER_SUMS_FROM_ROUNDED                       2 // The figures as printed.

/* status: Which of two lives the policy depends on. */
#define VIAGER_STATUS_JOINT                            1 // While both are alive.
#define VIAGER_STATUS_LAST_SURVIVOR                    2 // While at least one is alive.
#define VIAGER_STATUS_REVERSIONARY                     3 // While the second is alive and the first is not.
#define VIAGER_STATUS_EXACTLY_ONE                      4 // While one is alive and the other is not.
#define VIAGER_STATUS_FIRST                            5 // While the first is alive.
#define VIAGER_STATUS_SECOND                           6 // While the second is alive.
#define VIAGER_STATUS_CERTAIN                          7 // Whoever is alive.

/* alive: Who is alive at that duration. Default: every life. */
#define VIAGER_ALIVE_FIRST                             1 // Only the first life.
#define VIAGER_ALIVE_SECOND                            2 // Only the second life.
#define VIAGER_ALIVE_BOTH                              3 // Both lives.
#define VIAGER_ALIVE_NONE                              4 // Nobody.

/* since_selection: Years from selection to issue. Default 0. */
#define VIAGER_SINCE_SELECTION_ULTIMATE              VIAGER_INFINITY // Past the select period.

/* product: The kind of policy. */
#define VIAGER_PRODUCT_WHOLE_LIFE                      1 // The amount on death, whenever it comes.
#define VIAGER_PRODUCT_TERM                            2 // The amount on death within the term.
#define VIAGER_PRODUCT_ENDOWMENT                       3 // The amount on death within the term, or on survival to its end.
#define VIAGER_PRODUCT_PURE_ENDOWMENT                  4 // The amount on survival to the end of the term.
#define VIAGER_PRODUCT_ANNUITY                         5 // The amount each year, in instalments.

/* term: Years of cover or payment, from the end of the deferral. Default: for life. */
#define VIAGER_TERM_LIFE                             VIAGER_INFINITY // With no end.

/* frequency: Instalments a year; a death benefit is paid at the end of such a period. Default 1. */
#define VIAGER_FREQUENCY_CONTINUOUS                  VIAGER_INFINITY // At every instant.

/* timing: When in its period an annuity's instalment is paid. Default: advance. */
#define VIAGER_TIMING_ADVANCE                          1 // At the start.
#define VIAGER_TIMING_ARREARS                          2 // At the end.

/* pattern: How the amount runs over the years of cover. Default: level. */
#define VIAGER_PATTERN_LEVEL                           1 // 1 in every year.
#define VIAGER_PATTERN_INCREASING                      2 // k in the k-th year.
#define VIAGER_PATTERN_DECREASING                      3 // n - k + 1 in the k-th of n years.

/* steps: How many times a year the pattern, the growth or the amounts step. Default 1. */
#define VIAGER_STEPS_CONTINUOUS                      VIAGER_INFINITY // At every instant.

/* amount_at: The date at which a varying cover is the amount. A decreasing one, or a duration, needs it. */
#define VIAGER_AMOUNT_AT_ISSUE                         1 // At issue.
#define VIAGER_AMOUNT_AT_VALUATION                     2 // At the valuation date.

/* premium_term: Years of premiums. Default: until cover ends or an annuity starts, or single. */
#define VIAGER_PREMIUM_TERM_SINGLE                     0 // One premium.
#define VIAGER_PREMIUM_TERM_LIFE                     VIAGER_INFINITY // With no end.

/* premium_frequency: Premiums a year, in advance. Default 1. */
#define VIAGER_PREMIUM_FREQUENCY_CONTINUOUS          VIAGER_INFINITY // At every instant.

/* charged_as: Whether the charged premium is net or gross. */
#define VIAGER_CHARGED_AS_NET                          1 // The benefits alone.
#define VIAGER_CHARGED_AS_GROSS                        2 // The benefits and the expenses.

/* charged_per: Whether the charged premium is a year's or an instalment's. */
#define VIAGER_CHARGED_PER_YEAR                        1 // A whole year.
#define VIAGER_CHARGED_PER_INSTALMENT                  2 // One instalment.

/* former_term: The term before that. Default: the present one. */
#define VIAGER_FORMER_TERM_LIFE                      VIAGER_INFINITY // With no end.

/* former_premium_term: The premium term before that. Default: the present one. */
#define VIAGER_FORMER_PREMIUM_TERM_SINGLE              0 // One premium.
#define VIAGER_FORMER_PREMIUM_TERM_LIFE              VIAGER_INFINITY // With no end.

/* age_rule: How the age at issue follows from the dates. Default: exact. */
#define VIAGER_AGE_RULE_EXACT                          1 // With its fraction.
#define VIAGER_AGE_RULE_LAST                           2 // At the last birthday, which may be that very day.
#define VIAGER_AGE_RULE_NEAREST                        3 // At the nearest birthday; half-way, the next.
#define VIAGER_AGE_RULE_NEXT                           4 // One more than at the last birthday.

/* day_count: How days become years. Default: anniversary. */
#define VIAGER_DAY_COUNT_ANNIVERSARY                   1 // Whole years by anniversaries, then actual days over the days to the next one.
#define VIAGER_DAY_COUNT_MONTHLY                       2 // Whole months by monthly anniversaries, then actual days over the days to the next one.
#define VIAGER_DAY_COUNT_ACTUAL_365                    3 // Actual days over 365.
#define VIAGER_DAY_COUNT_ACTUAL_365_25                 4 // Actual days over 365.25.
#define VIAGER_DAY_COUNT_30_360                        5 // 30E/360: every month has 30 days, and the 31st counts as the 30th.
#define VIAGER_DAY_COUNT_30_360_BOND                   6 // The bond basis: like 30E/360, but a period ends on the 31st unless it starts on the 30th or 31st.

/* quantity: What to calculate. */
#define VIAGER_QUANTITY_SURVIVAL                       1 // P(T > term).
#define VIAGER_QUANTITY_DEATH                          2 // P(deferral < T <= deferral + term).
#define VIAGER_QUANTITY_FORCE                          3 // The force of mortality, after `term` years or at once.
#define VIAGER_QUANTITY_DENSITY                        4 // The density of T at `term`, or at 0.
#define VIAGER_QUANTITY_LIFETIME                       5 // min(T, term). Its mean is the complete expectation of life.
#define VIAGER_QUANTITY_CURTATE_LIFETIME               6 // min(floor(T), term). Its mean is the curtate expectation of life.
#define VIAGER_QUANTITY_EQUAL_AGE                      7 // The one age that gives two lives the same joint survival over `term` years, or over 1.
#define VIAGER_QUANTITY_SURVIVORS                      8 // How many of `count` lives survive the term.
#define VIAGER_QUANTITY_DEATHS                         9 // How many of `count` lives die in the term after the deferral.
#define VIAGER_QUANTITY_DEATHS_COVARIANCE             10 // The covariance of those deaths with the deaths in another stretch.
#define VIAGER_QUANTITY_LIFETIME_GIVEN_DEATH          11 // The mean of T, given death within the term.
#define VIAGER_QUANTITY_INSURANCE                     20 // 1 on death within the term.
#define VIAGER_QUANTITY_PURE_ENDOWMENT                21 // 1 on survival to the end of the term.
#define VIAGER_QUANTITY_ENDOWMENT                     22 // 1 on death within the term, or on survival to its end.
#define VIAGER_QUANTITY_ANNUITY                       23 // 1 a year.
#define VIAGER_QUANTITY_ACCUMULATED_ANNUITY           24 // That annuity, carried to the end of its term with interest and survivorship.
#define VIAGER_QUANTITY_ANNUITY_CERTAIN               30 // 1 a year, on no life. With no term, a perpetuity.
#define VIAGER_QUANTITY_ACCUMULATED_CERTAIN           31 // That annuity, carried to the end of its term with interest.
#define VIAGER_QUANTITY_EFFECTIVE_INTEREST            32 // i, the effective yearly rate.
#define VIAGER_QUANTITY_FORCE_OF_INTEREST             33 // delta = ln(1 + i).
#define VIAGER_QUANTITY_DISCOUNT_RATE                 34 // d = i/(1 + i).
#define VIAGER_QUANTITY_NOMINAL_INTEREST              35 // i(m), for m = `frequency`.
#define VIAGER_QUANTITY_NOMINAL_DISCOUNT              36 // d(m), for m = `frequency`.
#define VIAGER_QUANTITY_REAL_INTEREST                 37 // The rate net of `growth`, (i - g)/(1 + g).
#define VIAGER_QUANTITY_DISCOUNT_FACTOR               38 // v to the power `term`, or 1.
#define VIAGER_QUANTITY_ACCUMULATION_FACTOR           39 // 1 + i to the power `term`, or 1.
#define VIAGER_QUANTITY_ALPHA                         40 // alpha(m), which multiplies a yearly annuity under uniform deaths.
#define VIAGER_QUANTITY_BETA                          41 // beta(m), which is then taken off one in advance.
#define VIAGER_QUANTITY_GAMMA                         42 // gamma(m), which is then added to one in arrears.
#define VIAGER_QUANTITY_FIGURE                        50 // The figure of a product's valuation that `figure` names.
#define VIAGER_QUANTITY_LOSS                          51 // Benefits less premiums, as a random variable. Its mean is the reserve.
#define VIAGER_QUANTITY_GROSS_LOSS                    52 // The same with expenses and the gross premium.
#define VIAGER_QUANTITY_RETROSPECTIVE_RESERVE         53 // Past premiums less past benefits, with interest, for each survivor.
#define VIAGER_QUANTITY_RECURSIVE_RESERVE             54 // The reserve by the yearly recursion.
#define VIAGER_QUANTITY_RELATIVE_LOADING              55 // The share by which the premium of a `principle` exceeds that by equivalence.
#define VIAGER_QUANTITY_CONTRACTS_NEEDED              56 // How many policies are solvent together with `probability`, at the charged premium.
#define VIAGER_QUANTITY_FUND                          57 // The fund of `count` policies: expected at the duration, or after the deaths observed.
#define VIAGER_QUANTITY_LX                            60 // lx, the survivors of the radix.
#define VIAGER_QUANTITY_COMMUTATION_D                 61 // Dx = lx v^x.
#define VIAGER_QUANTITY_COMMUTATION_N                 62 // Nx, the sum of D from x on.
#define VIAGER_QUANTITY_COMMUTATION_S                 63 // Sx, the sum of N.
#define VIAGER_QUANTITY_COMMUTATION_C                 64 // Cx = dx v^(x+1).
#define VIAGER_QUANTITY_COMMUTATION_M                 65 // Mx, the sum of C.
#define VIAGER_QUANTITY_COMMUTATION_R                 66 // Rx, the sum of M.

/* figure: Which figure of a valuation to give. */
#define VIAGER_FIGURE_PREMIUM                          1 // The premium charged, or else the net premium by equivalence at issue.
#define VIAGER_FIGURE_PV_BENEFITS                      2 // The value of the benefits to come.
#define VIAGER_FIGURE_RESERVE                          3 // Benefits less premiums; the gross reserve if the premium charged is gross or the valuation states expenses.
#define VIAGER_FIGURE_INSTALMENT                       4 // One instalment of the premium.
#define VIAGER_FIGURE_NET_PREMIUM                      5 // The premium that pays for the benefits.
#define VIAGER_FIGURE_GROSS_PREMIUM                    6 // The premium that pays for the benefits and the expenses.
#define VIAGER_FIGURE_PV_PREMIUMS                      7 // The value of the premiums to come.
#define VIAGER_FIGURE_PV_EXPENSES                      8 // The value of the expenses to come.
#define VIAGER_FIGURE_NET_RESERVE                      9 // Benefits less net premiums.
#define VIAGER_FIGURE_GROSS_RESERVE                   10 // Benefits and expenses, less gross premiums.
#define VIAGER_FIGURE_EXPENSE_RESERVE                 11 // The gross reserve less the net one.
#define VIAGER_FIGURE_ZILLMER_RESERVE                 12 // The net reserve, less the acquisition cost that premiums have yet to repay.
#define VIAGER_FIGURE_FPT_RESERVE                     13 // The full preliminary term reserve: the first year's premium only pays for that year.
#define VIAGER_FIGURE_SURRENDER_VALUE                 14 // What a surrender pays.
#define VIAGER_FIGURE_PAID_UP_AMOUNT                  15 // The amount that the surrender value buys, with its running costs, if premiums stop.
#define VIAGER_FIGURE_BENEFIT_FACTOR                  16 // The value of the benefits for an amount of 1.
#define VIAGER_FIGURE_PREMIUM_FACTOR                  17 // The value of premiums of 1 a year.
#define VIAGER_FIGURE_ISSUE_BENEFIT_FACTOR            18 // The benefit factor at issue, on the pricing basis.
#define VIAGER_FIGURE_ISSUE_PREMIUM_FACTOR            19 // The premium factor at issue, on the pricing basis.
#define VIAGER_FIGURE_AMOUNT                          20 // The amount, or the one that the charged premium buys if that is left out.

/* statistic: What to say of a random quantity. Default: its mean. */
#define VIAGER_STATISTIC_MEAN                          1 // The expected value.
#define VIAGER_STATISTIC_VARIANCE                      2 // The variance.
#define VIAGER_STATISTIC_SD                            3 // The standard deviation.
#define VIAGER_STATISTIC_QUANTILE                      4 // The least z with P(Z <= z) >= `probability`.
#define VIAGER_STATISTIC_MEDIAN                        5 // The quantile at one half.
#define VIAGER_STATISTIC_MOMENT                        6 // The mean of the power `order`.
#define VIAGER_STATISTIC_MODE                          7 // The likeliest value of a lifetime.
#define VIAGER_STATISTIC_AT_MOST                       8 // The probability that it is at most `threshold`.

/* principle: How one policy's premium is set from its loss, expenses included. */
#define VIAGER_PRINCIPLE_EQUIVALENCE                   1 // The expected loss is 0.
#define VIAGER_PRINCIPLE_STANDARD_DEVIATION            2 // The premium also covers `loading` standard deviations of the loss.
#define VIAGER_PRINCIPLE_QUANTILE                      3 // One policy makes no loss with `probability`.
#define VIAGER_PRINCIPLE_PORTFOLIO                     4 // `count` policies together make no loss with `probability`, by the normal approximation.

/* other_term: For a covariance: the length of the other stretch. Default: for life. */
#define VIAGER_OTHER_TERM_LIFE                       VIAGER_INFINITY // With no end.

/* reserve_held: The reserve that a profit test holds. Default: `reserve`. */
#define VIAGER_RESERVE_HELD_NET                        1 // The net reserve.
#define VIAGER_RESERVE_HELD_GROSS                      2 // The gross reserve.
#define VIAGER_RESERVE_HELD_NONE                       3 // No reserve.

/* expenses_at: When the expenses per policy have the amounts given. Default for pricing: issue. */
#define VIAGER_EXPENSES_AT_ISSUE                       1 // At issue.
#define VIAGER_EXPENSES_AT_VALUATION                   2 // At the valuation date.

/* fractional: How survivors run between a table's ages. Default: udd. */
#define VIAGER_FRACTIONAL_UDD                          1 // Deaths are spread uniformly over the year.
#define VIAGER_FRACTIONAL_CONSTANT_FORCE               2 // The force is constant through the year.
#define VIAGER_FRACTIONAL_BALDUCCI                     3 // The reciprocal of the survivors is linear.

/* annuity_method: How instalments within the year are valued, premiums too. Default: exact. */
#define VIAGER_ANNUITY_METHOD_EXACT                    1 // One by one, under the mortality itself.
#define VIAGER_ANNUITY_METHOD_UDD                      2 // From the yearly annuity, as if deaths were uniform in each year: alpha a - beta.
#define VIAGER_ANNUITY_METHOD_TRADITIONAL              3 // From the yearly annuity, less (m - 1)/2m.
#define VIAGER_ANNUITY_METHOD_WOOLHOUSE                4 // The traditional rule with Woolhouse's third term.

/* insurance_method: How a death benefit paid within the year is valued. Default: exact. */
#define VIAGER_INSURANCE_METHOD_EXACT                  1 // Period by period, under the mortality itself.
#define VIAGER_INSURANCE_METHOD_UDD                    2 // From the year-end value, as if deaths were uniform in each year: times i/i(m).
#define VIAGER_INSURANCE_METHOD_ACCELERATED            3 // From the year-end value, paid (m - 1)/2m years sooner.

/* force_method: How the force of mortality is found. Default: exact. */
#define VIAGER_FORCE_METHOD_EXACT                      1 // From the law or the fractional-age rule. Woolhouse on a table uses log-rates instead.
#define VIAGER_FORCE_METHOD_SURVIVORS                  2 // From the survivors a year each way.
#define VIAGER_FORCE_METHOD_LOG_RATES                  3 // The mean force over the year before and the year after.

/* reserve_interpolation: How reserves run between anniversaries. Default: exact. */
#define VIAGER_RESERVE_INTERPOLATION_EXACT             1 // Prospectively, from the valuation date.
#define VIAGER_RESERVE_INTERPOLATION_LINEAR            2 // In a straight line between the two anniversaries' reserves.
#define VIAGER_RESERVE_INTERPOLATION_LINEAR_UNEARNED   3 // That line, plus the unearned part of the last premium.

/* bonus_kind: Whether that is a share of the amount alone, or of the bonuses too. */
#define VIAGER_BONUS_KIND_SIMPLE                       1 // The amount.
#define VIAGER_BONUS_KIND_COMPOUND                     2 // The amount and all earlier bonuses.

/* quotes: What the figures of a curve are. */
#define VIAGER_QUOTES_SPOT                             1 // Effective yearly rates from now to each maturity.
#define VIAGER_QUOTES_FORWARD                          2 // Effective yearly rates from the maturity before to each maturity.
#define VIAGER_QUOTES_DISCOUNT                         3 // Discount factors.

/* interpolation: A curve between maturities. */
#define VIAGER_INTERPOLATION_LOG_LINEAR                1 // The forward rate is constant: the logarithm of the factor is linear.
#define VIAGER_INTERPOLATION_LINEAR_SPOT               2 // The spot rate is linear.

/* extrapolation: A curve past its last maturity. */
#define VIAGER_EXTRAPOLATION_REFUSE                    1 // A result that needs a later maturity is an error.
#define VIAGER_EXTRAPOLATION_FLAT_FORWARD              2 // The last forward rate goes on.
#define VIAGER_EXTRAPOLATION_FLAT_SPOT                 3 // The last spot rate goes on.

/* origin: When a discount function starts. */
#define VIAGER_ORIGIN_ISSUE                            1 // At issue.
#define VIAGER_ORIGIN_VALUATION                        2 // At the valuation date.

/* trigger: What makes a leg pay. */
#define VIAGER_TRIGGER_ANNUITY                         1 // Instalments, while the status holds.
#define VIAGER_TRIGGER_DEATH                           2 // Once, when the status fails within the window.
#define VIAGER_TRIGGER_SURVIVAL                        3 // Once, at the end of the window, if the status then holds.

/* role: Which side of the account a leg is on. */
#define VIAGER_ROLE_BENEFIT                            1 // Paid to the insured.
#define VIAGER_ROLE_PREMIUM                            2 // Paid by the insured. Its size is a multiple of the premium.
#define VIAGER_ROLE_EXPENSE                            3 // Paid to others. It counts in the gross figures only.

/* per: What a leg pays a multiple of. */
#define VIAGER_PER_AMOUNT                              1 // The policy's amount.
#define VIAGER_PER_POLICY                              2 // Nothing: the size is a sum of money.
#define VIAGER_PER_PREMIUM                             3 // The yearly premium.
#define VIAGER_PER_PREMIUMS_PAID                       4 // The level premiums paid so far, without interest.

/* premium_kind: Which cash flows count. */
#define VIAGER_PREMIUM_KIND_NET                        1 // The benefits alone.
#define VIAGER_PREMIUM_KIND_GROSS                      2 // The benefits and the expenses.

/* flow_kind: What a cash flow is for. */
#define VIAGER_FLOW_KIND_PREMIUM                       1 // A premium. It is the only kind that comes in.
#define VIAGER_FLOW_KIND_CLAIM                         2 // A benefit on death, or on another exit.
#define VIAGER_FLOW_KIND_ANNUITY                       3 // An instalment of an annuity.
#define VIAGER_FLOW_KIND_MATURITY                      4 // A benefit on survival.
#define VIAGER_FLOW_KIND_SURRENDER                     5 // A surrender value.
#define VIAGER_FLOW_KIND_EXPENSE                       6 // An expense.

#endif /* VIAGER_H */
