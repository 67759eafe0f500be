#ifndef VIAGER_H
#define VIAGER_H
#include <float.h>
#include <stddef.h>
#include <stdint.h>
#define VIAGER_UNSET (-DBL_MAX)
#define VIAGER_UNSET_WHOLE INT32_MIN
#if defined(__GNUC__)
#define VIAGER_INFINITY __builtin_inf()
#else
#include <math.h>
#define VIAGER_INFINITY HUGE_VAL
#endif
struct ArrowSchema;
struct ArrowArray;
#define VIAGER_VERSION 2000
#define VIAGER_YEARLY_STORAGE 536
typedef struct viager_batch viager_batch;
typedef int32_t viager_code;
typedef struct {
    uint64_t opaque[24];
} viager_mortality;
typedef struct {
    viager_code code;
    uint32_t word;
    double seen;
    double limit;
    uint64_t row;
    char text[1024];
} viager_error;
typedef double (*viager_function)(void *context, double argument);
typedef struct {
    uint64_t opaque[24];
} viager_discount;
typedef struct {
    uint32_t size;
    uint32_t fractional;
    uint32_t frequencies[4];
    uint32_t first_age;
    uint32_t last_age;
    int32_t first_birth_year;
    int32_t last_birth_year;
    uint32_t fractional_ages;
    uint32_t batches;
    uint32_t large_rates;
    uint32_t reserved;
} viager_scope;
typedef struct {
    uint64_t opaque[80];
} viager_prepared;
typedef struct {
    uint32_t size;
    uint32_t product;
    uint32_t age;
    uint32_t term;
    double amount;
    uint32_t duration;
    uint32_t premium_term;
    uint32_t deferral;
    uint32_t timing;
    uint32_t frequency;
    uint32_t premium_frequency;
    int32_t birth_year;
    uint32_t reserved;
} viager_plain;
typedef struct {
    double premium;
    double pv_benefits;
    double reserve;
} viager_valuation;
typedef struct {
    uint32_t size;
    uint32_t from;
    uint32_t to;
    uint32_t cause;
    uint32_t is_death;
    uint32_t is_of_second_life;
    double constant;
    double at_age;
    double times;
    double start_age;
    double end_age;
    const viager_mortality *mortality;
    size_t reserved;
} viager_transition;
typedef struct {
    double growth;
    const double *scale;
    size_t count;
    size_t first_age;
    size_t reserved;
} viager_salaries;
typedef struct {
    uint64_t opaque[800];
} viager_states;
typedef struct {
    uint64_t opaque[24];
} viager_printed;
typedef struct {
    uint32_t word;
    uint32_t rounding;
    double value;
    const double *list;
    size_t count;
} viager_setting;
typedef struct {
    uint64_t opaque[96];
} viager_basis;
typedef struct {
    uint32_t size;
    uint32_t reserved;
    double interest;
    const viager_discount *discount;
    const viager_mortality *mortality;
    const viager_prepared *prepared;
    const viager_printed *printed;
    const viager_setting *settings;
    size_t setting_count;
    const double *lapses;
    size_t lapse_count;
    const viager_basis *pricing;
    const viager_mortality *mortality2;
    const viager_mortality *death_mortality;
    const viager_mortality *death_mortality2;
    const viager_mortality *payout_mortality;
    const viager_mortality *payout_mortality2;
    uint32_t large_rates;
    uint32_t reserved2;
    const viager_states *model;
    size_t reserved3;
} viager_basis_parts;
typedef struct {
    uint32_t size;
    uint32_t trigger;
    uint32_t role;
    uint32_t per;
    uint32_t window;
    uint32_t status;
    uint32_t provided;
    uint32_t reserved;
    double multiple;
    double from;
    double term;
    double loan_interest;
    const viager_setting *settings;
    size_t setting_count;
    viager_function function;
    void *context;
    const viager_mortality *mortality;
    const viager_mortality *mortality2;
    uint32_t states;
    uint32_t from_states;
    uint32_t salary;
    uint32_t average;
    uint32_t service;
    uint32_t reserved2;
    double waiting;
    double end_age;
    double increase;
} viager_leg;
typedef struct {
    uint32_t size;
    uint32_t quantity;
    uint32_t product;
    uint32_t timing;
    double age;
    double term;
    double amount;
    double duration;
    double deferral;
    double frequency;
    double premium_term;
    double premium_frequency;
    double guarantee;
    double growth;
    double birth_year;
    double age2;
    double reversion;
    double probability;
    uint32_t status;
    uint32_t alive;
    uint32_t pattern;
    uint32_t statistic;
    const viager_setting *settings;
    size_t setting_count;
    const viager_leg *legs;
    size_t leg_count;
} viager_request;
typedef struct {
    uint32_t kind;
    uint32_t period;
    double time;
    double probability;
    double amount;
    double discount;
    double present_value;
} viager_flow;
typedef struct {
    double duration;
    double age;
    double premium;
    double death_benefit;
    double reserve;
    double surrender_value;
    double paid_up_amount;
} viager_year;
typedef struct {
    uint32_t word;
    uint32_t reserved;
    const double *numbers;
    const int32_t *whole;
} viager_column;
typedef struct {
    uint32_t figure;
    uint32_t reserved;
    double *values;
} viager_output;
typedef struct {
    double a;
    double b;
    double c;
    double s;
    double g;
    double kappa;
    double first_age;
    double last_age;
    double correlation;
    double a_error;
    double b_error;
    double c_error;
    double deviance;
    double degrees_of_freedom;
} viager_fit;
typedef struct {
    uint32_t size;
    uint32_t kind;
    double count;
    double premium;
    double interest;
    const double *steps;
    size_t step_count;
    const double *benefits;
    size_t benefit_count;
    double term;
    double survival_benefit;
    const double *earned;
    size_t earned_count;
    viager_function integrated_force;
    void *context;
    uint32_t large_rates;
    uint32_t reserved;
} viager_fund;
typedef struct {
    const char *word;
    const char *text;
} viager_text;
typedef struct {
    const char *name;
    const void *content;
    size_t size;
} viager_file;
typedef struct {
    const char *name;
    const double *numbers;
    const int32_t *whole;
    const char *const *texts;
} viager_cells;
typedef struct {
    size_t rows;
    const viager_cells *columns;
    size_t column_count;
} viager_frame;
typedef struct {
    viager_frame policies;
    const viager_code *codes;
    const char *const *messages;
    viager_frame totals;
    viager_frame flows;
    const char *notes;
    viager_frame summary;
} viager_results;
typedef struct {
    const char *name;
    const char *text;
    double number;
} viager_cell;
typedef struct {
    double value;
    char text[256];
    char meaning[256];
} viager_name;
#ifdef __cplusplus
extern "C" {
#endif
uint32_t viager_version(void);
const char *viager_code_text(viager_code code);
viager_code viager_mortality_table(uint32_t first_age,
                                   const double *rates,
                                   size_t count,
                                   uint32_t closure,
                                   viager_mortality *mortality,
                                   viager_error *error);
viager_code viager_mortality_survivors(uint32_t first_age,
                                       const double *survivors,
                                       size_t count,
                                       uint32_t closure,
                                       double *storage,
                                       viager_mortality *mortality,
                                       viager_error *error);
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
viager_code viager_mortality_generational(uint32_t first_age,
                                          uint32_t ages,
                                          int32_t first_year,
                                          const double *rates,
                                          size_t count,
                                          uint32_t axis,
                                          uint32_t closure,
                                          viager_mortality *mortality,
                                          viager_error *error);
viager_code viager_mortality_decrements(uint32_t first_age,
                                        uint32_t causes,
                                        const double *rates,
                                        size_t count,
                                        uint32_t closure,
                                        viager_mortality *mortality,
                                        viager_error *error);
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
viager_code viager_mortality_age_shifts(const viager_mortality *base,
                                        int32_t first_year,
                                        const double *shifts,
                                        size_t count,
                                        viager_mortality *mortality,
                                        viager_error *error);
viager_code viager_mortality_rated(const viager_mortality *base,
                                   double rating,
                                   double qx_factor,
                                   double added_force,
                                   double age_shift,
                                   viager_mortality *mortality,
                                   viager_error *error);
viager_code viager_mortality_built_in(const char *name,
                                      viager_mortality *mortality,
                                      viager_error *error);
viager_code viager_mortality_makeham(double a,
                                     double b,
                                     double c,
                                     viager_mortality *mortality,
                                     viager_error *error);
viager_code viager_mortality_law(uint32_t law,
                                 const double *parameters,
                                 size_t count,
                                 viager_mortality *mortality,
                                 viager_error *error);
viager_code viager_mortality_function(uint32_t kind,
                                      viager_function function,
                                      void *context,
                                      const double *breaks,
                                      size_t count,
                                      viager_mortality *mortality,
                                      viager_error *error);
viager_code viager_discount_rate(uint32_t kind,
                                 double rate,
                                 double frequency,
                                 viager_discount *discount,
                                 viager_error *error);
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
viager_code viager_discount_function(uint32_t origin,
                                     viager_function function,
                                     void *context,
                                     const double *breaks,
                                     size_t count,
                                     viager_discount *discount,
                                     viager_error *error);
viager_code viager_scope_init(viager_scope *scope, size_t size);
viager_code viager_prepared_storage(const viager_mortality *mortality,
                                    const viager_scope *scope,
                                    size_t *count,
                                    viager_error *error);
viager_code viager_prepared_build(const viager_mortality *mortality,
                                  double interest,
                                  const viager_scope *scope,
                                  double *storage,
                                  size_t count,
                                  viager_prepared *prepared,
                                  viager_error *error);
viager_code viager_prepared_from_columns(const viager_mortality *mortality,
                                         double interest,
                                         const viager_scope *scope,
                                         const double *columns,
                                         size_t count,
                                         viager_prepared *prepared,
                                         viager_error *error);
viager_code viager_plain_init(viager_plain *policy, size_t size);
viager_code viager_quote(const viager_prepared *prepared,
                         const viager_plain *policy,
                         viager_valuation *valuation,
                         viager_error *error);
viager_code viager_transition_init(viager_transition *transition, size_t size);
viager_code viager_states_build(uint32_t states,
                                uint32_t is_yearly,
                                const viager_transition *transitions,
                                size_t count,
                                const viager_salaries *salaries,
                                viager_states *model,
                                viager_error *error);
viager_code viager_basis_parts_init(viager_basis_parts *parts, size_t size);
viager_code viager_basis_build(const viager_basis_parts *parts,
                               viager_basis *basis,
                               viager_error *error);
viager_code viager_leg_init(viager_leg *leg, size_t size);
viager_code viager_request_init(viager_request *request, size_t size);
viager_code viager_calc(const viager_basis *basis,
                        const viager_request *request,
                        double *value,
                        viager_error *error);
viager_code viager_value(const viager_basis *basis,
                         const viager_request *request,
                         viager_valuation *valuation,
                         viager_error *error);
viager_code viager_figures(const viager_basis *basis,
                           const viager_request *request,
                           const uint32_t *figures,
                           size_t count,
                           double *values,
                           viager_error *error);
viager_code viager_flows(const viager_basis *basis,
                         const viager_request *request,
                         uint32_t kind,
                         double periods,
                         viager_flow *flows,
                         size_t capacity,
                         size_t *count,
                         viager_error *error);
viager_code viager_in_force(const viager_basis *basis,
                            const viager_request *request,
                            double periods,
                            double *in_force,
                            size_t capacity,
                            size_t *count,
                            viager_error *error);
viager_code viager_illustrate(const viager_basis *basis,
                              const viager_request *request,
                              viager_year *years,
                              size_t capacity,
                              size_t *count,
                              viager_error *error);
viager_code viager_closed_age(const viager_basis *basis,
                              const viager_request *request,
                              int32_t *age,
                              viager_error *error);
viager_code viager_value_rows(const viager_basis *basis,
                              const viager_request *defaults,
                              size_t rows,
                              const viager_column *columns,
                              size_t column_count,
                              const viager_output *outputs,
                              size_t output_count,
                              viager_code *codes,
                              viager_error *error);
viager_code viager_life_table(const viager_basis *basis,
                              const viager_request *request,
                              double *storage,
                              size_t storage_count,
                              const viager_output *outputs,
                              size_t output_count,
                              size_t capacity,
                              size_t *rows,
                              viager_error *error);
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
viager_code viager_printed_disagreement(const viager_printed *printed,
                                        int32_t *age,
                                        double *gap,
                                        viager_error *error);
viager_code viager_fit_rates(uint32_t model,
                             uint32_t estimator,
                             double first_age,
                             const double *rates,
                             size_t count,
                             double lives,
                             viager_fit *fit,
                             viager_error *error);
viager_code viager_fit_deaths(uint32_t model,
                              const double *ages,
                              const double *deaths,
                              const double *exposures,
                              size_t count,
                              viager_fit *fit,
                              viager_error *error);
viager_code viager_fit_residual(double deaths,
                                double expected,
                                double *residual,
                                viager_error *error);
viager_code viager_decrements_from_counts(double lives,
                                          const double *exits,
                                          size_t causes,
                                          double *rates,
                                          viager_error *error);
viager_code viager_decrements_convert(const double *rates,
                                      size_t causes,
                                      uint32_t from,
                                      uint32_t to,
                                      uint32_t within_year,
                                      double *converted,
                                      viager_error *error);
viager_code viager_decrements_leaving(const double *rates,
                                      size_t causes,
                                      uint32_t form,
                                      double *probability,
                                      viager_error *error);
viager_code viager_decrements_order(double radix,
                                    const double *rates,
                                    size_t years,
                                    size_t causes,
                                    uint32_t form,
                                    double *remaining,
                                    size_t capacity,
                                    viager_error *error);
viager_code viager_decrements_complement(const double *all_lives,
                                         const double *order,
                                         size_t count,
                                         double *others,
                                         viager_error *error);
viager_code viager_fund_init(viager_fund *fund, size_t size);
viager_code viager_fund_follow(const viager_fund *fund,
                               double *balances,
                               size_t capacity,
                               double *left,
                               viager_error *error);
viager_code viager_round(double figure,
                         int32_t digits,
                         uint32_t rounding,
                         double *rounded,
                         viager_error *error);
viager_code viager_total(const double *terms, size_t count, double *total, viager_error *error);
viager_code viager_years(uint32_t from,
                         uint32_t to,
                         uint32_t age_rule,
                         uint32_t day_count,
                         double *years,
                         viager_error *error);
viager_code viager_portfolio_premium(const double *counts,
                                     const double *means,
                                     const double *variances,
                                     size_t kinds,
                                     double probability,
                                     double *premium,
                                     double *loading,
                                     viager_error *error);
viager_code viager_basis_open(const viager_text *texts,
                              size_t count,
                              viager_basis *basis,
                              viager_error *error);
viager_code viager_basis_new(const viager_text *texts,
                             size_t count,
                             const viager_file *files,
                             size_t file_count,
                             viager_basis **basis,
                             viager_error *error);
viager_code viager_basis_free(viager_basis *basis, viager_error *error);
viager_code viager_basis_close(viager_basis *basis, viager_error *error);
viager_code viager_basis_mortality(const viager_basis *basis,
                                   viager_mortality *mortality,
                                   viager_error *error);
viager_code viager_calc_text(const viager_basis *basis,
                             const viager_text *texts,
                             size_t count,
                             double *value,
                             viager_error *error);
viager_code viager_basis_notes(const viager_basis *basis,
                               char *notes,
                               size_t capacity,
                               size_t *size,
                               viager_error *error);
viager_code viager_batch_new(const viager_basis *basis,
                             uint32_t task,
                             const viager_text *settings,
                             size_t count,
                             viager_batch **batch,
                             viager_error *error);
viager_code viager_batch_free(viager_batch *batch, viager_error *error);
viager_code viager_batch_run(viager_batch *batch,
                             const viager_frame *book,
                             const viager_results **results,
                             viager_error *error);
viager_code viager_batch_run_arrow(viager_batch *batch,
                                   const struct ArrowSchema *schema,
                                   const struct ArrowArray *array,
                                   const viager_results **results,
                                   viager_error *error);
viager_code viager_batch_run_file(viager_batch *batch,
                                  const char *path,
                                  const viager_results **results,
                                  viager_error *error);
viager_code viager_batch_value_one(viager_batch *batch,
                                   const viager_cell *cells,
                                   size_t count,
                                   const char *const *figures,
                                   size_t figure_count,
                                   double *values,
                                   viager_error *error);
viager_code viager_names(const viager_basis *basis,
                         const char *of,
                         viager_name *names,
                         size_t capacity,
                         size_t *count,
                         viager_error *error);
#ifdef __cplusplus
}
#endif
#define VIAGER_OK                                      0
#define VIAGER_ERROR_POINTER                           1
#define VIAGER_ERROR_SIZE                              2
#define VIAGER_ERROR_OBJECT                            3
#define VIAGER_ERROR_OUT_OF_RANGE                     10
#define VIAGER_ERROR_MEANINGLESS                      11
#define VIAGER_ERROR_MISSING                          12
#define VIAGER_ERROR_NO_DATA                          13
#define VIAGER_ERROR_DIVERGENT                        14
#define VIAGER_ERROR_STORAGE                          15
#define VIAGER_ERROR_UNSUPPORTED                      16
#define VIAGER_ERROR_NO_SOLUTION                      17
#define VIAGER_ERROR_NOT_IN_FORCE                     18
#define VIAGER_ERROR_ROWS                             20
#define VIAGER_ERROR_INPUT                            21
#define VIAGER_ERROR_INTERNAL                         99
#define VIAGER_AGE_STORAGE                            24
#define VIAGER_AXIS_BIRTH                              1
#define VIAGER_AXIS_CALENDAR                           2
#define VIAGER_ESTIMATOR_CORRELATION                   1
#define VIAGER_ESTIMATOR_KING_HARDY                    2
#define VIAGER_ESTIMATOR_KING_HARDY_THREE_BLOCKS       3
#define VIAGER_FORM_EXPERIMENTAL                       1
#define VIAGER_FORM_CORRECTED                          2
#define VIAGER_FORM_INDEPENDENT                        3
#define VIAGER_FUNCTION_FORCE                          1
#define VIAGER_FUNCTION_SURVIVAL                       2
#define VIAGER_FUND_DEATH_TIMES                        1
#define VIAGER_FUND_OBSERVED_DEATHS                    2
#define VIAGER_FUND_DEATH_RATES                        3
#define VIAGER_IMPROVEMENT_YEARLY                      1
#define VIAGER_IMPROVEMENT_EXPONENTIAL                 2
#define VIAGER_LAW_MAKEHAM_TABLE_FORM                  1
#define VIAGER_LAW_DE_MOIVRE                           2
#define VIAGER_LAW_WEIBULL                             3
#define VIAGER_LAW_HELIGMAN_POLLARD                    4
#define VIAGER_LAW_DOUBLE_MAKEHAM                      5
#define VIAGER_LAW_SELECT_MAKEHAM                      6
#define VIAGER_LAW_PROSPECTIVE_MAKEHAM                 7
#define VIAGER_MODEL_MAKEHAM                           1
#define VIAGER_MODEL_GOMPERTZ                          2
#define VIAGER_MOST_TRANSITIONS                       64
#define VIAGER_MOST_LEGS                              16
#define VIAGER_MOST_YEARS                            128
#define VIAGER_MOST_COLUMNS                           64
#define VIAGER_MOST_OUTPUTS                           32
#define VIAGER_MOST_CAUSES                            64
#define VIAGER_PLAIN_LIFE                            1048576
#define VIAGER_PLAIN_USUAL                           4294967295
#define VIAGER_PLAIN_CONTINUOUS                      4294967294
#define VIAGER_RATE_INTEREST                           1
#define VIAGER_RATE_DISCOUNT                           2
#define VIAGER_ROUNDING_HALF_UP                        1
#define VIAGER_ROUNDING_HALF_EVEN                      2
#define VIAGER_ROUNDING_DOWN                           3
#define VIAGER_ROUNDING_UP                             4
#define VIAGER_ROUNDING_SIGNIFICANT                  256
#define VIAGER_TABLE_AGE                             101
#define VIAGER_TABLE_DEATH_RATE                      102
#define VIAGER_TABLE_SURVIVORS                       103
#define VIAGER_TABLE_DEATHS                          104
#define VIAGER_TABLE_EXPECTATION                     105
#define VIAGER_TABLE_D                               106
#define VIAGER_TABLE_N                               107
#define VIAGER_TABLE_S                               108
#define VIAGER_TABLE_C                               109
#define VIAGER_TABLE_M                               110
#define VIAGER_TABLE_R                               111
#define VIAGER_TASK_VALUE                              1
#define VIAGER_TASK_PROJECT                            2
#define VIAGER_TASK_PROFIT                             3
#define VIAGER_TASK_SOLVENCY                           4
#define VIAGER_TASK_ILLUSTRATE                         5
#define VIAGER_WINDOW_COVER                            1
#define VIAGER_WINDOW_DEFERRAL                         2
#define VIAGER_WINDOW_YEARS                            3
#define VIAGER_WITHIN_YEAR_PROPORTIONAL_FORCES         1
#define VIAGER_WITHIN_YEAR_UNIFORM_SINGLY              2
#define VIAGER_WORD_MORTALITY                          1
#define VIAGER_WORD_MORTALITY2                         2
#define VIAGER_WORD_DEATH_MORTALITY                    3
#define VIAGER_WORD_DEATH_MORTALITY2                   4
#define VIAGER_WORD_PAYOUT_MORTALITY                   5
#define VIAGER_WORD_PAYOUT_MORTALITY2                  6
#define VIAGER_WORD_INTEREST                           7
#define VIAGER_WORD_LAPSES                             8
#define VIAGER_WORD_CLOSURE                            9
#define VIAGER_WORD_PRINTED_COLUMNS                   10
#define VIAGER_WORD_ROUND_LX                          11
#define VIAGER_WORD_ROUND_COLUMNS                     12
#define VIAGER_WORD_LX_FROM                           13
#define VIAGER_WORD_SUMS_FROM                         14
#define VIAGER_WORD_MODEL                             15
#define VIAGER_WORD_AGE                               20
#define VIAGER_WORD_AGE2                              21
#define VIAGER_WORD_STATUS                            22
#define VIAGER_WORD_REVERSION                         23
#define VIAGER_WORD_DURATION                          24
#define VIAGER_WORD_ALIVE                             25
#define VIAGER_WORD_BIRTH_YEAR                        26
#define VIAGER_WORD_BIRTH_YEAR2                       27
#define VIAGER_WORD_CALENDAR_YEAR                     28
#define VIAGER_WORD_CALENDAR_YEAR2                    29
#define VIAGER_WORD_SINCE_SELECTION                   30
#define VIAGER_WORD_SINCE_SELECTION2                  31
#define VIAGER_WORD_RATING                            32
#define VIAGER_WORD_RATING2                           33
#define VIAGER_WORD_QX_FACTOR                         34
#define VIAGER_WORD_QX_FACTOR2                        35
#define VIAGER_WORD_ADDED_FORCE                       36
#define VIAGER_WORD_ADDED_FORCE2                      37
#define VIAGER_WORD_AGE_SHIFT                         38
#define VIAGER_WORD_AGE_SHIFT2                        39
#define VIAGER_WORD_STATE                             40
#define VIAGER_WORD_TIME_IN_STATE                     41
#define VIAGER_WORD_PRODUCT                           50
#define VIAGER_WORD_AMOUNT                            51
#define VIAGER_WORD_TERM                              52
#define VIAGER_WORD_DEFERRAL                          53
#define VIAGER_WORD_FREQUENCY                         54
#define VIAGER_WORD_TIMING                            55
#define VIAGER_WORD_GUARANTEE                         56
#define VIAGER_WORD_PATTERN                           57
#define VIAGER_WORD_GROWTH                            58
#define VIAGER_WORD_STEPS                             59
#define VIAGER_WORD_CAP                               60
#define VIAGER_WORD_AMOUNTS                           61
#define VIAGER_WORD_AMOUNT_AT                         62
#define VIAGER_WORD_APPORTIONABLE                     63
#define VIAGER_WORD_CAUSE                             64
#define VIAGER_WORD_COUNT                             65
#define VIAGER_WORD_DECLARED_BONUS                    66
#define VIAGER_WORD_INDEXATION                        67
#define VIAGER_WORD_INDEX_IN_DEFERRAL                 68
#define VIAGER_WORD_SOLVE_AMOUNT                      69
#define VIAGER_WORD_STARTS_IN                         79
#define VIAGER_WORD_PREMIUM_TERM                      80
#define VIAGER_WORD_PREMIUM_FREQUENCY                 81
#define VIAGER_WORD_PREMIUM_GROWTH                    82
#define VIAGER_WORD_PREMIUM_WEIGHTS                   83
#define VIAGER_WORD_CHARGED_PREMIUM                   84
#define VIAGER_WORD_CHARGED_AS                        85
#define VIAGER_WORD_CHARGED_PER                       86
#define VIAGER_WORD_PAID_UP                           87
#define VIAGER_WORD_COMMISSION                        88
#define VIAGER_WORD_CLAWBACK                          89
#define VIAGER_WORD_SURRENDER_CHARGE                  90
#define VIAGER_WORD_ALTERED_AT                        70
#define VIAGER_WORD_FORMER_AMOUNT                     71
#define VIAGER_WORD_FORMER_TERM                       72
#define VIAGER_WORD_FORMER_PREMIUM_TERM               73
#define VIAGER_WORD_FORMER_PREMIUM                    74
#define VIAGER_WORD_FORMER_BONUS                      91
#define VIAGER_WORD_CARRIED_RESERVE                   75
#define VIAGER_WORD_PAID_IN                           76
#define VIAGER_WORD_ALTERATION_CHARGE                 77
#define VIAGER_WORD_PREMIUMS_RESUME                   78
#define VIAGER_WORD_VALUATION_DATE                   100
#define VIAGER_WORD_ISSUE_DATE                       101
#define VIAGER_WORD_BIRTH_DATE                       102
#define VIAGER_WORD_BIRTH_DATE2                      103
#define VIAGER_WORD_FIRST_PAYMENT_DATE               104
#define VIAGER_WORD_AGE_RULE                         105
#define VIAGER_WORD_DAY_COUNT                        106
#define VIAGER_WORD_INDEXATION_DATE                  107
#define VIAGER_WORD_ALTERATION_DATE                  108
#define VIAGER_WORD_NEW_BUSINESS                     109
#define VIAGER_WORD_QUANTITY                         120
#define VIAGER_WORD_FIGURE                           121
#define VIAGER_WORD_STATISTIC                        122
#define VIAGER_WORD_PROBABILITY                      123
#define VIAGER_WORD_ORDER                            124
#define VIAGER_WORD_PRINCIPLE                        125
#define VIAGER_WORD_LOADING                          126
#define VIAGER_WORD_OTHER_DEFERRAL                   127
#define VIAGER_WORD_OTHER_TERM                       128
#define VIAGER_WORD_OBSERVED_DEATHS                  129
#define VIAGER_WORD_DEATH_TIMES                      131
#define VIAGER_WORD_EARNED_INTEREST                  130
#define VIAGER_WORD_TO_STATE                         132
#define VIAGER_WORD_THRESHOLD                        133
#define VIAGER_WORD_MARGIN                           134
#define VIAGER_WORD_RISK_DISCOUNT                    135
#define VIAGER_WORD_RESERVE_HELD                     136
#define VIAGER_WORD_INITIAL_PER_POLICY               150
#define VIAGER_WORD_INITIAL_PER_PREMIUM              151
#define VIAGER_WORD_INITIAL_PER_AMOUNT               152
#define VIAGER_WORD_RENEWAL_PER_POLICY               153
#define VIAGER_WORD_RENEWAL_PER_PREMIUM              154
#define VIAGER_WORD_RENEWAL_PER_AMOUNT               155
#define VIAGER_WORD_CLAIM_PER_POLICY                 156
#define VIAGER_WORD_CLAIM_PER_AMOUNT                 157
#define VIAGER_WORD_EXPENSE_INFLATION                158
#define VIAGER_WORD_EXPENSES_AT                      159
#define VIAGER_WORD_EXPENSE_FREQUENCY                160
#define VIAGER_WORD_RENEWAL_PER_RESERVE              161
#define VIAGER_WORD_INITIAL_PER_PREMIUM_SUM          162
#define VIAGER_WORD_PAID_UP_PER_AMOUNT               163
#define VIAGER_WORD_FRACTIONAL                       170
#define VIAGER_WORD_ANNUITY_METHOD                   171
#define VIAGER_WORD_INSURANCE_METHOD                 172
#define VIAGER_WORD_FORCE_METHOD                     173
#define VIAGER_WORD_RADIX                            174
#define VIAGER_WORD_LAPSE_FREQUENCY                  175
#define VIAGER_WORD_SURRENDER                        176
#define VIAGER_WORD_ZILLMER                          177
#define VIAGER_WORD_RESERVE_FLOOR                    178
#define VIAGER_WORD_RESERVE_INTERPOLATION            179
#define VIAGER_WORD_PREMIUM_LOADING                  180
#define VIAGER_WORD_ROUND_FACTOR                     181
#define VIAGER_WORD_ROUND_PREMIUM                    182
#define VIAGER_WORD_ROUND_RESERVE                    183
#define VIAGER_WORD_ZILLMER_PER_PREMIUM_SUM          184
#define VIAGER_WORD_ZILLMER_YEARS                    185
#define VIAGER_WORD_SURRENDER_EXPENSES               186
#define VIAGER_WORD_BONUS_RATE                       187
#define VIAGER_WORD_BONUS_KIND                       188
#define VIAGER_WORD_TERMINAL_BONUS                   189
#define VIAGER_CLOSURE_NEXT_AGE                        1
#define VIAGER_CLOSURE_LAST_AGE                        2
#define VIAGER_CLOSURE_REPEAT                          3
#define VIAGER_CLOSURE_REFUSE                          4
#define VIAGER_LX_FROM_EXACT                           1
#define VIAGER_LX_FROM_ROUNDED                         2
#define VIAGER_SUMS_FROM_EXACT                         1
#define VIAGER_SUMS_FROM_ROUNDED                       2
#define VIAGER_STATUS_JOINT                            1
#define VIAGER_STATUS_LAST_SURVIVOR                    2
#define VIAGER_STATUS_REVERSIONARY                     3
#define VIAGER_STATUS_EXACTLY_ONE                      4
#define VIAGER_STATUS_FIRST                            5
#define VIAGER_STATUS_SECOND                           6
#define VIAGER_STATUS_CERTAIN                          7
#define VIAGER_ALIVE_FIRST                             1
#define VIAGER_ALIVE_SECOND                            2
#define VIAGER_ALIVE_BOTH                              3
#define VIAGER_ALIVE_NONE                              4
#define VIAGER_SINCE_SELECTION_ULTIMATE              VIAGER_INFINITY
#define VIAGER_PRODUCT_WHOLE_LIFE                      1
#define VIAGER_PRODUCT_TERM                            2
#define VIAGER_PRODUCT_ENDOWMENT                       3
#define VIAGER_PRODUCT_PURE_ENDOWMENT                  4
#define VIAGER_PRODUCT_ANNUITY                         5
#define VIAGER_TERM_LIFE                             VIAGER_INFINITY
#define VIAGER_FREQUENCY_CONTINUOUS                  VIAGER_INFINITY
#define VIAGER_TIMING_ADVANCE                          1
#define VIAGER_TIMING_ARREARS                          2
#define VIAGER_PATTERN_LEVEL                           1
#define VIAGER_PATTERN_INCREASING                      2
#define VIAGER_PATTERN_DECREASING                      3
#define VIAGER_STEPS_CONTINUOUS                      VIAGER_INFINITY
#define VIAGER_AMOUNT_AT_ISSUE                         1
#define VIAGER_AMOUNT_AT_VALUATION                     2
#define VIAGER_PREMIUM_TERM_SINGLE                     0
#define VIAGER_PREMIUM_TERM_LIFE                     VIAGER_INFINITY
#define VIAGER_PREMIUM_FREQUENCY_CONTINUOUS          VIAGER_INFINITY
#define VIAGER_CHARGED_AS_NET                          1
#define VIAGER_CHARGED_AS_GROSS                        2
#define VIAGER_CHARGED_PER_YEAR                        1
#define VIAGER_CHARGED_PER_INSTALMENT                  2
#define VIAGER_FORMER_TERM_LIFE                      VIAGER_INFINITY
#define VIAGER_FORMER_PREMIUM_TERM_SINGLE              0
#define VIAGER_FORMER_PREMIUM_TERM_LIFE              VIAGER_INFINITY
#define VIAGER_AGE_RULE_EXACT                          1
#define VIAGER_AGE_RULE_LAST                           2
#define VIAGER_AGE_RULE_NEAREST                        3
#define VIAGER_AGE_RULE_NEXT                           4
#define VIAGER_DAY_COUNT_ANNIVERSARY                   1
#define VIAGER_DAY_COUNT_MONTHLY                       2
#define VIAGER_DAY_COUNT_ACTUAL_365                    3
#define VIAGER_DAY_COUNT_ACTUAL_365_25                 4
#define VIAGER_DAY_COUNT_30_360                        5
#define VIAGER_DAY_COUNT_30_360_BOND                   6
#define VIAGER_QUANTITY_SURVIVAL                       1
#define VIAGER_QUANTITY_DEATH                          2
#define VIAGER_QUANTITY_FORCE                          3
#define VIAGER_QUANTITY_DENSITY                        4
#define VIAGER_QUANTITY_LIFETIME                       5
#define VIAGER_QUANTITY_CURTATE_LIFETIME               6
#define VIAGER_QUANTITY_EQUAL_AGE                      7
#define VIAGER_QUANTITY_SURVIVORS                      8
#define VIAGER_QUANTITY_DEATHS                         9
#define VIAGER_QUANTITY_DEATHS_COVARIANCE             10
#define VIAGER_QUANTITY_LIFETIME_GIVEN_DEATH          11
#define VIAGER_QUANTITY_INSURANCE                     20
#define VIAGER_QUANTITY_PURE_ENDOWMENT                21
#define VIAGER_QUANTITY_ENDOWMENT                     22
#define VIAGER_QUANTITY_ANNUITY                       23
#define VIAGER_QUANTITY_ACCUMULATED_ANNUITY           24
#define VIAGER_QUANTITY_ANNUITY_CERTAIN               30
#define VIAGER_QUANTITY_ACCUMULATED_CERTAIN           31
#define VIAGER_QUANTITY_EFFECTIVE_INTEREST            32
#define VIAGER_QUANTITY_FORCE_OF_INTEREST             33
#define VIAGER_QUANTITY_DISCOUNT_RATE                 34
#define VIAGER_QUANTITY_NOMINAL_INTEREST              35
#define VIAGER_QUANTITY_NOMINAL_DISCOUNT              36
#define VIAGER_QUANTITY_REAL_INTEREST                 37
#define VIAGER_QUANTITY_DISCOUNT_FACTOR               38
#define VIAGER_QUANTITY_ACCUMULATION_FACTOR           39
#define VIAGER_QUANTITY_ALPHA                         40
#define VIAGER_QUANTITY_BETA                          41
#define VIAGER_QUANTITY_GAMMA                         42
#define VIAGER_QUANTITY_FIGURE                        50
#define VIAGER_QUANTITY_LOSS                          51
#define VIAGER_QUANTITY_GROSS_LOSS                    52
#define VIAGER_QUANTITY_RETROSPECTIVE_RESERVE         53
#define VIAGER_QUANTITY_RECURSIVE_RESERVE             54
#define VIAGER_QUANTITY_RELATIVE_LOADING              55
#define VIAGER_QUANTITY_CONTRACTS_NEEDED              56
#define VIAGER_QUANTITY_FUND                          57
#define VIAGER_QUANTITY_LX                            60
#define VIAGER_QUANTITY_COMMUTATION_D                 61
#define VIAGER_QUANTITY_COMMUTATION_N                 62
#define VIAGER_QUANTITY_COMMUTATION_S                 63
#define VIAGER_QUANTITY_COMMUTATION_C                 64
#define VIAGER_QUANTITY_COMMUTATION_M                 65
#define VIAGER_QUANTITY_COMMUTATION_R                 66
#define VIAGER_FIGURE_PREMIUM                          1
#define VIAGER_FIGURE_PV_BENEFITS                      2
#define VIAGER_FIGURE_RESERVE                          3
#define VIAGER_FIGURE_INSTALMENT                       4
#define VIAGER_FIGURE_NET_PREMIUM                      5
#define VIAGER_FIGURE_GROSS_PREMIUM                    6
#define VIAGER_FIGURE_PV_PREMIUMS                      7
#define VIAGER_FIGURE_PV_EXPENSES                      8
#define VIAGER_FIGURE_NET_RESERVE                      9
#define VIAGER_FIGURE_GROSS_RESERVE                   10
#define VIAGER_FIGURE_EXPENSE_RESERVE                 11
#define VIAGER_FIGURE_ZILLMER_RESERVE                 12
#define VIAGER_FIGURE_FPT_RESERVE                     13
#define VIAGER_FIGURE_SURRENDER_VALUE                 14
#define VIAGER_FIGURE_PAID_UP_AMOUNT                  15
#define VIAGER_FIGURE_BENEFIT_FACTOR                  16
#define VIAGER_FIGURE_PREMIUM_FACTOR                  17
#define VIAGER_FIGURE_ISSUE_BENEFIT_FACTOR            18
#define VIAGER_FIGURE_ISSUE_PREMIUM_FACTOR            19
#define VIAGER_FIGURE_AMOUNT                          20
#define VIAGER_STATISTIC_MEAN                          1
#define VIAGER_STATISTIC_VARIANCE                      2
#define VIAGER_STATISTIC_SD                            3
#define VIAGER_STATISTIC_QUANTILE                      4
#define VIAGER_STATISTIC_MEDIAN                        5
#define VIAGER_STATISTIC_MOMENT                        6
#define VIAGER_STATISTIC_MODE                          7
#define VIAGER_STATISTIC_AT_MOST                       8
#define VIAGER_PRINCIPLE_EQUIVALENCE                   1
#define VIAGER_PRINCIPLE_STANDARD_DEVIATION            2
#define VIAGER_PRINCIPLE_QUANTILE                      3
#define VIAGER_PRINCIPLE_PORTFOLIO                     4
#define VIAGER_OTHER_TERM_LIFE                       VIAGER_INFINITY
#define VIAGER_RESERVE_HELD_NET                        1
#define VIAGER_RESERVE_HELD_GROSS                      2
#define VIAGER_RESERVE_HELD_NONE                       3
#define VIAGER_EXPENSES_AT_ISSUE                       1
#define VIAGER_EXPENSES_AT_VALUATION                   2
#define VIAGER_FRACTIONAL_UDD                          1
#define VIAGER_FRACTIONAL_CONSTANT_FORCE               2
#define VIAGER_FRACTIONAL_BALDUCCI                     3
#define VIAGER_ANNUITY_METHOD_EXACT                    1
#define VIAGER_ANNUITY_METHOD_UDD                      2
#define VIAGER_ANNUITY_METHOD_TRADITIONAL              3
#define VIAGER_ANNUITY_METHOD_WOOLHOUSE                4
#define VIAGER_INSURANCE_METHOD_EXACT                  1
#define VIAGER_INSURANCE_METHOD_UDD                    2
#define VIAGER_INSURANCE_METHOD_ACCELERATED            3
#define VIAGER_FORCE_METHOD_EXACT                      1
#define VIAGER_FORCE_METHOD_SURVIVORS                  2
#define VIAGER_FORCE_METHOD_LOG_RATES                  3
#define VIAGER_RESERVE_INTERPOLATION_EXACT             1
#define VIAGER_RESERVE_INTERPOLATION_LINEAR            2
#define VIAGER_RESERVE_INTERPOLATION_LINEAR_UNEARNED   3
#define VIAGER_BONUS_KIND_SIMPLE                       1
#define VIAGER_BONUS_KIND_COMPOUND                     2
#define VIAGER_QUOTES_SPOT                             1
#define VIAGER_QUOTES_FORWARD                          2
#define VIAGER_QUOTES_DISCOUNT                         3
#define VIAGER_INTERPOLATION_LOG_LINEAR                1
#define VIAGER_INTERPOLATION_LINEAR_SPOT               2
#define VIAGER_EXTRAPOLATION_REFUSE                    1
#define VIAGER_EXTRAPOLATION_FLAT_FORWARD              2
#define VIAGER_EXTRAPOLATION_FLAT_SPOT                 3
#define VIAGER_ORIGIN_ISSUE                            1
#define VIAGER_ORIGIN_VALUATION                        2
#define VIAGER_TRIGGER_ANNUITY                         1
#define VIAGER_TRIGGER_DEATH                           2
#define VIAGER_TRIGGER_SURVIVAL                        3
#define VIAGER_ROLE_BENEFIT                            1
#define VIAGER_ROLE_PREMIUM                            2
#define VIAGER_ROLE_EXPENSE                            3
#define VIAGER_PER_AMOUNT                              1
#define VIAGER_PER_POLICY                              2
#define VIAGER_PER_PREMIUM                             3
#define VIAGER_PER_PREMIUMS_PAID                       4
#define VIAGER_PREMIUM_KIND_NET                        1
#define VIAGER_PREMIUM_KIND_GROSS                      2
#define VIAGER_FLOW_KIND_PREMIUM                       1
#define VIAGER_FLOW_KIND_CLAIM                         2
#define VIAGER_FLOW_KIND_ANNUITY                       3
#define VIAGER_FLOW_KIND_MATURITY                      4
#define VIAGER_FLOW_KIND_SURRENDER                     5
#define VIAGER_FLOW_KIND_EXPENSE                       6
#endif /* VIAGER_H */
