// Errors, spans and the small values that requests are made of. Include <viager.hpp>.

#ifndef VIAGER_SUPPORT_HPP
#define VIAGER_SUPPORT_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../viager.h"
#include "names.hpp"

namespace viager {

/// A term or a premium term with no end.
inline constexpr double life = std::numeric_limits<double>::infinity();
/// The frequency of payments at every instant.
inline constexpr double continuous = std::numeric_limits<double>::infinity();
/// The premium term of one premium.
inline constexpr double single = 0;
/// A cell of a batch that does not give its word, or one of a life table that is not known.
inline constexpr double unset = VIAGER_UNSET;
/// The same, in a column of integers.
inline constexpr std::int32_t unset_whole = VIAGER_UNSET_WHOLE;

namespace detail {

inline std::optional<double> known(double number) {
    return number == VIAGER_UNSET ? std::nullopt : std::optional<double>(number);
}

} // namespace detail

/// Why a call failed. `what()` is the message of the command line.
class Error : public std::runtime_error {
  public:
    Error(viager_code code, const std::string &message, std::uint32_t word = 0,
          double seen = VIAGER_UNSET, double limit = VIAGER_UNSET)
        : std::runtime_error(message), code_(code), word_(word), seen_(seen), limit_(limit) {}

    /// One of the VIAGER_ERROR_ codes.
    viager_code code() const noexcept { return code_; }

    /// The word at fault, where one is.
    std::optional<Word> word() const noexcept {
        return word_ == 0 ? std::nullopt : std::optional<Word>(static_cast<Word>(word_));
    }

    /// The value that was refused.
    std::optional<double> seen() const noexcept { return detail::known(seen_); }

    /// The bound that it passed.
    std::optional<double> limit() const noexcept { return detail::known(limit_); }

  private:
    viager_code code_;
    std::uint32_t word_;
    double seen_, limit_;
};

/// A view of contiguous values: a vector, an array, a std::span, or a pointer and a length.
template <class T> class Span {
  public:
    constexpr Span() = default;
    constexpr Span(T *data, std::size_t size) : data_(data), size_(size) {}

    template <class Range, class = std::enable_if_t<std::is_convertible_v<
                               decltype(std::data(std::declval<Range &>())), T *>>>
    constexpr Span(Range &&range) : Span(std::data(range), std::size(range)) {}

    constexpr T *data() const { return data_; }
    constexpr std::size_t size() const { return size_; }

  private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

/// A day of the Gregorian calendar.
struct Date {
    int year, month, day;
};

/// A rule for rounding as a decimal calculator would.
struct Rounding {
    /// Which way a figure goes when digits are dropped.
    enum class Mode : std::uint32_t {
        half_up = VIAGER_ROUNDING_HALF_UP,
        half_even = VIAGER_ROUNDING_HALF_EVEN,
        down = VIAGER_ROUNDING_DOWN,
        up = VIAGER_ROUNDING_UP,
    };

    /// Decimals: 2 for cents, -3 for thousands.
    int digits = 0;
    Mode mode = Mode::half_up;
    /// Whether `digits` counts significant digits instead.
    bool significant = false;
};

/// The caller's own function of an age or a time. What it throws comes out of the call that used it.
using Function = std::function<double(double)>;

namespace detail {

/// An exception cannot cross the library, so it waits here for the call to return.
inline thread_local std::exception_ptr thrown;

inline double call_function(void *function, double argument) noexcept {
    try {
        return (*static_cast<const Function *>(function))(argument);
    } catch (...) {
        thrown = std::current_exception();
        return std::numeric_limits<double>::quiet_NaN();
    }
}

inline void rethrow() {
    if (thrown) {
        std::rethrow_exception(std::exchange(thrown, nullptr));
    }
}

template <class Enum> constexpr std::uint32_t code(Enum value) {
    return static_cast<std::uint32_t>(value);
}

inline std::uint32_t code(const Rounding &rounding) {
    return code(rounding.mode) | (rounding.significant ? VIAGER_ROUNDING_SIGNIFICANT : 0U);
}

/// A struct of the C interface, with its defaults.
template <class Struct> Struct initial(viager_code (*init)(Struct *, std::size_t)) {
    Struct value;
    if (const viager_code status = init(&value, sizeof value)) {
        throw Error(status, viager_code_text(status));
    }
    return value;
}

inline void expect_length(const char *name, std::size_t length, std::size_t expected) {
    if (length != expected) {
        throw Error(VIAGER_ERROR_STORAGE, std::string(name) + ": has " + std::to_string(length) +
                                              " values, not " + std::to_string(expected));
    }
}

/// The date as yyyymmdd, or 0 where a day of 101 would pass for a day of the next month.
inline double digits(Date date) {
    const bool fits = date.month >= 0 && date.month < 100 && date.day >= 0 && date.day < 100;
    return fits ? 10000.0 * date.year + 100 * date.month + date.day : 0;
}

/// The text for a C call, which would take a NUL within it for its end.
inline const char *c_text(const std::string &text) {
    if (text.find('\0') != std::string::npos) {
        throw Error(VIAGER_ERROR_INPUT, std::string("a text has a NUL after \"") + text.c_str() + '"');
    }
    return text.c_str();
}

/// The words that are given, as the C interface takes them. It borrows their lists.
class Settings : public std::vector<viager_setting> {
  public:
    template <class T> void add(Word word, const std::optional<T> &value) {
        if (value) {
            put(word, *value);
        }
    }

    void add(Word word, const std::vector<double> &list) {
        if (!list.empty()) {
            push_back({code(word), 0, 0, list.data(), list.size()});
        }
    }

  private:
    template <class T> void put(Word word, T value) {
        push_back({code(word), 0, static_cast<double>(value), nullptr, 0});
    }

    void put(Word word, Rounding rounding) {
        push_back({code(word), code(rounding), static_cast<double>(rounding.digits), nullptr, 0});
    }

    void put(Word word, Date date) { put(word, digits(date)); }
};

} // namespace detail

/// Calls any function of viager.h with these arguments, and throws if it fails.
template <class Call, class... Arguments> void call(Call function, Arguments... arguments) {
    viager_error error;
    const viager_code status = function(arguments..., &error);
    detail::rethrow();
    if (status != VIAGER_OK) {
        throw Error(error.code, error.text, error.word, error.seen, error.limit);
    }
}

/// Rounds as a decimal calculator would: 2.675 goes half up to 2.68.
inline double round(double figure, Rounding rounding) {
    call(viager_round, figure, rounding.digits, detail::code(rounding), &figure);
    return figure;
}

/// The exact sum, rounded once. It has the same bits in any order.
inline double total(Span<const double> terms) {
    double sum = 0;
    call(viager_total, terms.data(), terms.size(), &sum);
    return sum;
}

} // namespace viager

#endif
