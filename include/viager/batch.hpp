// Books of named columns on a whole basis file. Include <viager.hpp>, which defines Basis first.

#ifndef VIAGER_BATCH_HPP
#define VIAGER_BATCH_HPP

#include <algorithm>
#include <memory>

#include "support.hpp"

namespace viager {

/// A heading as in a policy file, and a cell for each policy. It borrows its cells, unless they
/// come as a temporary vector.
class Cells {
  public:
    /// Numbers, or `unset`.
    Cells(std::string name, Span<const double> numbers)
        : name_(std::move(name)), rows_(numbers.size()), numbers_(numbers.data()) {}

    /// Whole numbers, dates as yyyymmdd, or `unset_whole`.
    Cells(std::string name, Span<const std::int32_t> whole)
        : name_(std::move(name)), rows_(whole.size()), whole_(whole.data()) {}

    /// Texts in UTF-8, each read as a cell of a file is.
    Cells(std::string name, Span<const std::string> texts) : name_(std::move(name)), rows_(texts.size()) {
        for (std::size_t row = 0; row < rows_; row++) {
            texts_.push_back(detail::c_text(texts.data()[row]));
        }
    }

    template <class T> Cells(std::string name, std::vector<T> &&cells)
        : Cells(std::move(name), std::make_shared<const std::vector<T>>(std::move(cells))) {}

  private:
    friend class Batch;

    template <class T> Cells(std::string name, std::shared_ptr<const std::vector<T>> cells)
        : Cells(std::move(name), Span<const T>(*cells)) {
        kept_ = std::move(cells);
    }

    std::string name_;
    std::size_t rows_;
    const double *numbers_ = nullptr;
    const std::int32_t *whole_ = nullptr;
    std::vector<const char *> texts_{};
    std::shared_ptr<const void> kept_{};
};

/// A heading and one cell: `{"sex", "F"}` or `{"amount", 100'000}`.
class Cell {
  public:
    Cell(std::string name, std::string text) : name_(std::move(name)), text_(std::move(text)) {}

    template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Cell(std::string name, Number number) : name_(std::move(name)), number_(static_cast<double>(number)) {}

    Cell(std::string name, Date date) : name_(std::move(name)), number_(detail::digits(date)) {}

  private:
    friend class Batch;

    std::string name_;
    std::optional<std::string> text_{};
    double number_ = 0;
};

/// Columns of results: first those of text, such as labels, and then those of numbers.
struct Table {
    std::size_t rows = 0;
    std::vector<std::pair<std::string, std::vector<std::string>>> text_columns{};
    std::vector<std::pair<std::string, std::vector<std::optional<double>>>> number_columns{};

    /// The column of text with this heading.
    const std::vector<std::string> &texts(const std::string &name) const { return find(text_columns, name); }

    /// The column of numbers with this heading. A figure that is not known is empty.
    const std::vector<std::optional<double>> &numbers(const std::string &name) const {
        return find(number_columns, name);
    }

  private:
    template <class T> static const T &find(const std::vector<std::pair<std::string, T>> &columns,
                                            const std::string &name) {
        for (const auto &column : columns) {
            if (column.first == name) {
                return column.second;
            }
        }
        throw Error(VIAGER_ERROR_INPUT, '"' + name + "\" is not among the results");
    }
};

/// What a batch gives. The fields are those of viager_results.
struct [[nodiscard]] Results {
    Table policies{};
    std::vector<viager_code> codes{};
    /// Empty for a row that was valued.
    std::vector<std::string> messages{};
    /// These have no columns if a row was refused, unless the batch has "skip_refused".
    Table totals{}, flows{}, summary{};
    /// A line for each note.
    std::string notes{};
    /// Why the first row that was refused was so.
    std::optional<Error> first_error{};
};

/// What a batch does.
enum class Task : std::uint32_t {
    value = VIAGER_TASK_VALUE,
    project = VIAGER_TASK_PROJECT,
    profit = VIAGER_TASK_PROFIT,
    solvency = VIAGER_TASK_SOLVENCY,
    illustrate = VIAGER_TASK_ILLUSTRATE,
};

/// Values or projects books on an opened basis, with all that its basis file says: columns,
/// products, choices and shocks. One thread uses it at a time; make one for each.
class Batch {
  public:
    /// The settings are those of viager_batch_new, such as `{"figures", "gross_reserve"}`.
    explicit Batch(const Basis &basis, Task task = Task::value, const std::vector<Text> &settings = {}) {
        std::vector<viager_text> texts;
        for (const Text &setting : settings) {
            texts.push_back({detail::c_text(setting.word), detail::c_text(setting.text)});
        }
        viager_batch *made = nullptr;
        call(viager_batch_new, basis.c_object(), detail::code(task), texts.data(), texts.size(), &made);
        batch_.reset(made);
    }

    /// A policy for each row of these columns. A bad row does not throw; it is marked in the results.
    Results run(const std::vector<Cells> &book) {
        const std::size_t rows = book.empty() ? 0 : book.front().rows_;
        std::vector<viager_cells> columns;
        for (const Cells &cells : book) {
            detail::expect_length(cells.name_.c_str(), cells.rows_, rows);
            const char *const *texts = cells.texts_.empty() ? nullptr : cells.texts_.data();
            columns.push_back({detail::c_text(cells.name_), cells.numbers_, cells.whole_, texts});
        }
        const viager_frame frame{rows, columns.data(), columns.size()};
        return results_of(viager_batch_run, &frame);
    }

    /// The same on a record batch of the Arrow C Data Interface, which is not released.
    Results run_arrow(const ArrowSchema *schema, const ArrowArray *array) {
        return results_of(viager_batch_run_arrow, schema, array);
    }

    /// The same on a policy file in text or a workbook, on all cores.
    Results run_file(const std::string &path) { return results_of(viager_batch_run_file, detail::c_text(path)); }

    /// One policy's figures under these headings, such as "reserve" or "reserve_deaths".
    std::vector<std::optional<double>> value_one(const std::vector<Cell> &policy,
                                                 const std::vector<std::string> &figures) {
        std::vector<viager_cell> cells;
        for (const Cell &cell : policy) {
            const char *text = cell.text_ ? detail::c_text(*cell.text_) : nullptr;
            cells.push_back({detail::c_text(cell.name_), text, cell.number_});
        }
        std::vector<const char *> names;
        for (const std::string &name : figures) {
            names.push_back(detail::c_text(name));
        }
        std::vector<double> values(names.size());
        call(viager_batch_value_one, batch_.get(), cells.data(), cells.size(), names.data(), names.size(),
             values.data());
        return all_known(values.data(), values.size());
    }

  private:
    struct Free {
        void operator()(viager_batch *batch) const { viager_batch_free(batch, nullptr); }
    };

    static std::vector<std::optional<double>> all_known(const double *numbers, std::size_t count) {
        std::vector<std::optional<double>> figures(count);
        std::transform(numbers, numbers + count, figures.begin(), detail::known);
        return figures;
    }

    static Table table_of(const viager_frame &frame) {
        Table table{frame.rows};
        for (std::size_t place = 0; place < frame.column_count; place++) {
            const viager_cells &column = frame.columns[place];
            if (column.texts != nullptr) {
                table.text_columns.push_back({column.name, {column.texts, column.texts + frame.rows}});
            } else {
                table.number_columns.push_back({column.name, all_known(column.numbers, frame.rows)});
            }
        }
        return table;
    }

    template <class Call, class... Arguments> Results results_of(Call function, Arguments... arguments) {
        Results results;
        const viager_results *found = nullptr;
        try {
            call(function, batch_.get(), arguments..., &found);
        } catch (const Error &error) {
            if (error.code() != VIAGER_ERROR_ROWS) {
                throw;
            }
            results.first_error = error;
        }
        results.policies = table_of(found->policies);
        results.codes.assign(found->codes, found->codes + found->policies.rows);
        for (std::size_t row = 0; row < found->policies.rows; row++) {
            results.messages.emplace_back(found->messages[row] != nullptr ? found->messages[row] : "");
        }
        results.totals = table_of(found->totals);
        results.flows = table_of(found->flows);
        results.summary = table_of(found->summary);
        results.notes = found->notes;
        return results;
    }

    std::unique_ptr<viager_batch, Free> batch_{};
};

} // namespace viager

#endif
