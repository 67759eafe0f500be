// viager: life-contingency mathematics for C++17 and later. The manual is docs/cpp.md.
//
//     const auto basis = viager::Basis::open({{"mortality", "sult"}, {"interest", "5%"}});
//     const auto found = basis.value({.product = viager::Product::term, .age = 40, .term = 20});
//
// Every class but Batch is a cheap handle to something that never changes, so threads can share it.
// A call that fails throws viager::Error. All of it is in the headers, and calls only the C library.

#ifndef VIAGER_HPP
#define VIAGER_HPP

#include "viager/columns.hpp"
#include "viager/request.hpp"

namespace viager {

/// A word and its text in UTF-8, as on the command line: `{"interest", "3%"}`.
struct Text {
    std::string word, text;
};

/// The content of a file, to be read in place of any file of that name.
struct File {
    std::string name, content;
};

/// A word, or a value that goes by name.
struct Name {
    std::string text, meaning;
    /// Its constant in viager.h, unless a basis gives the name.
    std::optional<double> value;
};

/// A word's value for each row of a batch, or `unset` where a row gives none. Nothing is copied.
class Column {
  public:
    Column(Word word, Span<const double> numbers)
        : column_{detail::code(word), 0, numbers.data(), nullptr}, rows_(numbers.size()) {}

    /// Whole years, the codes of names, or dates as yyyymmdd.
    Column(Word word, Span<const std::int32_t> whole)
        : column_{detail::code(word), 0, nullptr, whole.data()}, rows_(whole.size()) {}

    /// A temporary vector is kept, so that the column can outlive the statement that made it.
    template <class T> Column(Word word, std::vector<T> &&cells)
        : Column(word, std::make_shared<const std::vector<T>>(std::move(cells))) {}

  private:
    friend class Basis;

    template <class T> Column(Word word, std::shared_ptr<const std::vector<T>> cells)
        : Column(word, Span<const T>(*cells)) {
        kept_ = std::move(cells);
    }

    viager_column column_;
    std::size_t rows_;
    std::shared_ptr<const void> kept_{};
};

/// Where a figure goes for each row of a batch.
struct Output {
    Figure figure;
    Span<double> values;
};

/// What became of the rows of a batch. One that failed keeps its figures as they were.
struct [[nodiscard]] Rows {
    /// VIAGER_OK or an error code, for each row.
    std::vector<viager_code> codes;
    /// Why the first row that failed did so.
    std::optional<Error> first_error;
};

/// A payment that may be made.
struct Flow {
    FlowKind kind;
    /// The period that it falls in, from 0 at the valuation date.
    std::uint32_t period;
    /// Years from the valuation date.
    double time;
    double probability, amount, discount;
    /// What it adds to the reserve: the product of those three, and negative for a premium.
    double present_value;
};

/// A policy on an anniversary, and in the year that then starts. See viager_year.
struct Year {
    double duration, age, premium, reserve;
    std::optional<double> death_benefit, surrender_value, paid_up_amount;
};

/// The parts of a basis. See viager_basis_parts.
struct Parts {
    std::optional<Mortality> mortality{};
    /// The effective yearly rate: 0.03 is 3%.
    std::optional<double> interest{};
    std::optional<Discount> discount{};
    /// Each of these two stands in for the mortality and the interest.
    std::optional<Prepared> prepared{};
    std::optional<Printed> printed{};
    Conventions conventions{};
    /// A rate for each policy year. The last goes on.
    std::vector<double> lapses{};
    std::optional<Mortality> mortality2{}, death_mortality{}, death_mortality2{};
    std::optional<Mortality> payout_mortality{}, payout_mortality2{};
    /// Whether a rate of 1 or more is meant, here or in a request. Otherwise 3 is refused, as it may
    /// be meant for 3%.
    bool large_rates = false;
};

namespace detail {

/// A request as the C interface takes it, for the length of one call.
class CRequest {
  public:
    explicit CRequest(const Request &request, const Printing &printing = {})
        : words_(settings_of(request)), leg_words_(request.legs.size()) {
        words_.add(Word::round_lx, printing.round_lx);
        words_.add(Word::round_columns, printing.round_columns);
        words_.add(Word::lx_from, printing.lx_from);
        words_.add(Word::sums_from, printing.sums_from);
        for (std::size_t leg = 0; leg < request.legs.size(); leg++) {
            legs_.push_back(c_leg(request.legs[leg], leg_words_[leg]));
        }
        request_.settings = words_.data();
        request_.setting_count = words_.size();
        request_.legs = legs_.data();
        request_.leg_count = legs_.size();
    }

    CRequest(const CRequest &) = delete;
    CRequest &operator=(const CRequest &) = delete;

    const viager_request *get() const { return &request_; }

  private:
    Settings words_;
    std::vector<Settings> leg_words_;
    std::vector<viager_leg> legs_;
    viager_request request_ = initial(viager_request_init);
};

/// Texts as the C interface takes them. It borrows them.
inline std::vector<viager_text> c_texts(const std::vector<Text> &texts) {
    std::vector<viager_text> pairs;
    for (const Text &pair : texts) {
        pairs.push_back({c_text(pair.word), c_text(pair.text)});
    }
    return pairs;
}

/// All the items of a C call that first counts them.
template <class Item, class Call, class... Arguments>
std::vector<Item> series(Call function, Arguments... arguments) {
    std::size_t count = 0;
    call(function, arguments..., nullptr, count, &count);
    std::vector<Item> items(count);
    call(function, arguments..., items.data(), items.size(), &count);
    items.resize(count);
    return items;
}

inline std::vector<Name> names(const viager_basis *basis, const std::string &of) {
    std::vector<Name> names;
    for (const viager_name &name : series<viager_name>(viager_names, basis, of.c_str())) {
        names.push_back({name.text, name.meaning, known(name.value)});
    }
    return names;
}

} // namespace detail

/// The vocabulary, for "word"; or the values that a word such as "timing" or "figure" takes by name.
inline std::vector<Name> names(const std::string &of) { return detail::names(nullptr, of); }

/// Mortality, interest, lapses and conventions: all that a valuation needs.
class Basis : public detail::Shared<viager_basis> {
  public:
    /// From the words of the command line: built-in tables, laws, table and curve files,
    /// conventions, and "basis" for a TOML file. Words about policies become defaults.
    static Basis open(const std::vector<Text> &texts) { return open(texts, {}); }

    /// The same, where the basis file or any table or curve is among these files in memory.
    static Basis open(const std::vector<Text> &texts, const std::vector<File> &files) {
        std::vector<viager_file> contents;
        for (const File &file : files) {
            contents.push_back({detail::c_text(file.name), file.content.data(), file.content.size()});
        }
        const std::vector<viager_text> pairs = detail::c_texts(texts);
        viager_basis *opened = nullptr;
        call(viager_basis_new, pairs.data(), pairs.size(), contents.data(), contents.size(), &opened);
        std::shared_ptr<viager_basis> owned(opened, [](viager_basis *basis) { viager_basis_free(basis, nullptr); });
        Basis made;
        made.stand_for(made.keep(std::move(owned)).get());
        made.is_opened_ = true;
        return made;
    }

    /// From the program's own data.
    static Basis build(Parts parts) { return Basis(std::move(parts), nullptr); }

    /// The same, for policies whose premiums and surrender values were set on another built basis.
    /// Its round_premium and surrender apply. Nothing else is inherited: give the expenses here too.
    static Basis build(Parts parts, const Basis &pricing) { return Basis(std::move(parts), &pricing); }

    /// Answers the request's `quantity`.
    double calc(const Request &request) const {
        double value = 0;
        call(viager_calc, c_object(), detail::CRequest(request).get(), &value);
        return value;
    }

    /// Answers a question in text, on an opened basis, as `viager calc` does. The "quantity" may name
    /// a figure, and the products of the basis file and the columns that it chooses by are known.
    double calc_text(const std::vector<Text> &texts) const {
        if (!is_opened_) {
            throw Error(VIAGER_ERROR_UNSUPPORTED, "basis: must come from Basis::open");
        }
        double value = 0;
        const std::vector<viager_text> pairs = detail::c_texts(texts);
        call(viager_calc_text, c_object(), pairs.data(), pairs.size(), &value);
        return value;
    }

    /// A policy's premium, and its prospective reserve at its duration.
    Valuation value(const Request &policy) const {
        viager_valuation found;
        call(viager_value, c_object(), detail::CRequest(policy).get(), &found);
        return detail::valuation(found);
    }

    /// Any figure of a policy, its intermediate factors among them.
    double figure(const Request &policy, Figure figure) const {
        const std::uint32_t code = detail::code(figure);
        double value = 0;
        call(viager_figures, c_object(), detail::CRequest(policy).get(), &code, 1U, &value);
        return value;
    }

    /// The expected cash flows, stream by stream, with `periods` a year. Their present values add
    /// up to the net or gross reserve, before any floor or rounding.
    std::vector<Flow> flows(const Request &policy, PremiumKind kind, double periods = 1) const {
        std::vector<Flow> flows;
        for (const viager_flow &flow :
             detail::series<viager_flow>(viager_flows, c_object(), detail::CRequest(policy).get(),
                                         detail::code(kind), periods)) {
            flows.push_back({static_cast<FlowKind>(flow.kind), flow.period, flow.time,
                             flow.probability, flow.amount, flow.discount, flow.present_value});
        }
        return flows;
    }

    /// The policy's values on each anniversary from its duration on.
    std::vector<Year> illustrate(const Request &policy) const {
        std::vector<viager_year> found(VIAGER_MOST_YEARS);
        std::size_t count = 0;
        call(viager_illustrate, c_object(), detail::CRequest(policy).get(), found.data(), found.size(), &count);
        found.resize(count);
        std::vector<Year> years;
        for (const viager_year &year : found) {
            years.push_back({year.duration, year.age, year.premium, year.reserve, detail::known(year.death_benefit),
                             detail::known(year.surrender_value), detail::known(year.paid_up_amount)});
        }
        return years;
    }

    /// The number of policies expected in force at the start of each period.
    std::vector<double> in_force(const Request &policy, double periods = 1) const {
        return detail::series<double>(viager_in_force, c_object(), detail::CRequest(policy).get(),
                                      periods);
    }

    /// Values a batch: each row is `defaults` with the words of `columns` set. All the spans have
    /// the same length. A bad row does not throw; it is marked in the result.
    Rows value_rows(const Request &defaults, const std::vector<Column> &columns,
                    const std::vector<Output> &outputs) const {
        const std::size_t count = outputs.empty() ? 0 : outputs.front().values.size();
        std::vector<viager_column> c_columns;
        for (const Column &column : columns) {
            detail::expect_length("a column", column.rows_, count);
            c_columns.push_back(column.column_);
        }
        std::vector<viager_output> c_outputs;
        for (const Output &output : outputs) {
            detail::expect_length("an output", output.values.size(), count);
            c_outputs.push_back({detail::code(output.figure), 0, output.values.data()});
        }
        Rows rows{std::vector<viager_code>(count), std::nullopt};
        try {
            call(viager_value_rows, c_object(), detail::CRequest(defaults).get(), count,
                 c_columns.data(), c_columns.size(), c_outputs.data(), c_outputs.size(),
                 rows.codes.data());
        } catch (const Error &error) {
            if (error.code() != VIAGER_ERROR_ROWS) {
                throw;
            }
            rows.first_error = error;
        }
        return rows;
    }

    /// The table of the request's first life, from its age or else the mortality's first. It stops
    /// where life or the data end, or after `most_ages`.
    LifeTable life_table(const Request &person = {}, const Printing &printing = {},
                         std::size_t most_ages = 131) const {
        LifeTable table;
        std::vector<double> ages, storage(most_ages * VIAGER_AGE_STORAGE);
        Printed::Columns &sums = table.columns;
        const std::pair<std::uint32_t, std::vector<double> *> wanted[] = {
            {VIAGER_TABLE_AGE, &ages},           {VIAGER_TABLE_DEATH_RATE, &table.qx},
            {VIAGER_TABLE_SURVIVORS, &table.lx}, {VIAGER_TABLE_DEATHS, &table.dx},
            {VIAGER_TABLE_EXPECTATION, &table.ex},
            {VIAGER_TABLE_D, &sums.d}, {VIAGER_TABLE_N, &sums.n}, {VIAGER_TABLE_S, &sums.s},
            {VIAGER_TABLE_C, &sums.c}, {VIAGER_TABLE_M, &sums.m}, {VIAGER_TABLE_R, &sums.r}};
        std::vector<viager_output> outputs;
        for (const auto &[code, column] : wanted) {
            column->resize(most_ages);
            outputs.push_back({code, 0, column->data()});
        }
        std::size_t rows = 0;
        call(viager_life_table, c_object(), detail::CRequest(person, printing).get(), storage.data(),
             storage.size(), outputs.data(), outputs.size(), most_ages, &rows);
        for (const auto &output : wanted) {
            output.second->resize(rows);
        }
        table.first_age = sums.first_age = rows == 0 ? 0 : static_cast<std::uint32_t>(ages.front());
        return table;
    }

    /// The mortality of an opened basis, whole, as for Prepared.
    Mortality mortality() const {
        Mortality made;
        made.make(viager_basis_mortality, made.keep(*this).c_object());
        return made;
    }

    /// As viager::names, with an opened basis's own for "product" and "shock".
    std::vector<Name> names(const std::string &of) const { return detail::names(c_object(), of); }

    /// What a user should know of an opened basis's tables, and of its results so far.
    std::vector<std::string> notes() const {
        std::vector<std::string> notes;
        std::string note;
        for (const char letter : is_opened_ ? detail::series<char>(viager_basis_notes, c_object()) : std::vector<char>()) {
            letter == '\n' ? notes.push_back(std::exchange(note, {})) : note.push_back(letter);
        }
        return notes;
    }

  private:
    Basis() = default;

    Basis(Parts given, const Basis *pricing) {
        const Parts &parts = keep(std::move(given));
        const detail::Settings words = detail::settings_of(parts.conventions);
        viager_basis_parts made = detail::initial(viager_basis_parts_init);
        made.interest = parts.interest.value_or(VIAGER_UNSET);
        made.discount = detail::c_object(parts.discount);
        made.mortality = detail::c_object(parts.mortality);
        made.prepared = detail::c_object(parts.prepared);
        made.printed = detail::c_object(parts.printed);
        made.settings = words.data();
        made.setting_count = words.size();
        made.lapses = parts.lapses.data();
        made.lapse_count = parts.lapses.size();
        made.pricing = pricing != nullptr ? keep(*pricing).c_object() : nullptr;
        made.mortality2 = detail::c_object(parts.mortality2);
        made.death_mortality = detail::c_object(parts.death_mortality);
        made.death_mortality2 = detail::c_object(parts.death_mortality2);
        made.payout_mortality = detail::c_object(parts.payout_mortality);
        made.payout_mortality2 = detail::c_object(parts.payout_mortality2);
        made.large_rates = parts.large_rates;
        make(viager_basis_build, &made);
    }

    bool is_opened_ = false;
};

} // namespace viager

#include "viager/batch.hpp"

#endif
