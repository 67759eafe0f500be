// Prepared and printed columns, and life tables. Include <viager.hpp>.

#ifndef VIAGER_COLUMNS_HPP
#define VIAGER_COLUMNS_HPP

#include <algorithm>
#include <array>

#include "parts.hpp"

namespace viager {

/// A policy's premium and reserve.
struct Valuation {
    /// The yearly total. There is none where none is left to pay and the basis does not reach
    /// back to issue.
    std::optional<double> premium{};
    /// The value of the benefits to come, at the policy's duration.
    double pv_benefits = 0;
    /// Those benefits, less the premiums to come.
    double reserve = 0;
};

namespace detail {

inline Valuation valuation(const viager_valuation &found) {
    return {known(found.premium), found.pv_benefits, found.reserve};
}

} // namespace detail

/// A level product on one standard life, in whole years. Its fields are those of viager_plain.
struct Plain {
    Product product{};
    std::uint32_t age = UINT32_MAX;
    std::uint32_t term = VIAGER_PLAIN_LIFE;
    double amount = 1;
    std::uint32_t duration = 0;
    std::uint32_t premium_term = VIAGER_PLAIN_USUAL;
    std::uint32_t deferral = 0;
    Timing timing = Timing::advance;
    std::uint32_t frequency = 1;
    std::uint32_t premium_frequency = 1;
    std::int32_t birth_year = 0;
};

/// The policies that columns are prepared for. The default is yearly payments at whole ages.
struct Scope {
    /// Up to four besides the yearly one: at most 12 a year, or VIAGER_PLAIN_CONTINUOUS.
    std::array<std::uint32_t, 4> frequencies{};
    bool fractional_ages = false;
    /// The rule of the columns, and by default of a basis that is made from them.
    Fractional fractional = Fractional::udd;
    /// The ages at issue. On a select mortality, each takes its own storage.
    std::optional<std::uint32_t> first_age{}, last_age{};
    /// On a generational mortality, each birth year takes its own storage.
    std::int32_t first_birth_year = 0, last_birth_year = 0;
    /// Takes 2 MiB more, and makes a batch of yearly policies in whole years several times as fast.
    bool batches = false;
    /// Whether a rate of 1 or more is meant. Otherwise 3 is refused, as it may be meant for 3%.
    bool large_rates = false;
};

/// A mortality and a flat rate, with columns that value a policy in nanoseconds.
class Prepared : public detail::Shared<viager_prepared> {
  public:
    Prepared(const Mortality &mortality, double interest, const Scope &scope = {}) {
        viager_scope given = detail::initial(viager_scope_init);
        std::copy(scope.frequencies.begin(), scope.frequencies.end(), given.frequencies);
        given.fractional_ages = scope.fractional_ages;
        given.fractional = detail::code(scope.fractional);
        given.first_age = scope.first_age.value_or(given.first_age);
        given.last_age = scope.last_age.value_or(given.last_age);
        given.first_birth_year = scope.first_birth_year;
        given.last_birth_year = scope.last_birth_year;
        given.batches = scope.batches;
        given.large_rates = scope.large_rates;
        std::size_t count = 0;
        call(viager_prepared_storage, mortality.c_object(), &given, &count);
        make(viager_prepared_build, keep(mortality).c_object(), interest, &given,
             storage(count).data(), count);
    }

    /// Values a policy from the columns alone, to the bits of Basis::value.
    Valuation quote(const Plain &policy) const {
        static const viager_plain usual = detail::initial(viager_plain_init);
        viager_plain plain = usual;
        plain.product = detail::code(policy.product);
        plain.age = policy.age;
        plain.term = policy.term;
        plain.amount = policy.amount;
        plain.duration = policy.duration;
        plain.premium_term = policy.premium_term;
        plain.deferral = policy.deferral;
        plain.timing = detail::code(policy.timing);
        plain.frequency = policy.frequency;
        plain.premium_frequency = policy.premium_frequency;
        plain.birth_year = policy.birth_year;
        viager_valuation found;
        call(viager_quote, c_object(), &plain, &found);
        return detail::valuation(found);
    }
};

/// Commutation columns that are used as given, even where they disagree slightly.
class Printed : public detail::Shared<viager_printed> {
  public:
    /// The columns by age. A sum may be left empty, and what needs it is then refused.
    struct Columns {
        std::uint32_t first_age = 0;
        std::vector<double> d{}, n{}, s{}, c{}, m{}, r{};
        /// The rate that they were made with.
        std::optional<double> interest{};
    };

    explicit Printed(const Columns &columns) {
        const std::size_t ages = columns.d.size();
        const auto cells = [ages](const char *name, const std::vector<double> &column) {
            detail::expect_length(name, column.size(), column.empty() ? 0 : ages);
            return column.empty() ? nullptr : column.data();
        };
        auto &room = storage(ages * VIAGER_AGE_STORAGE);
        make(viager_printed_columns, columns.first_age, columns.d.data(), cells("n", columns.n),
             cells("s", columns.s), cells("c", columns.c), cells("m", columns.m),
             cells("r", columns.r), ages, columns.interest.value_or(VIAGER_UNSET), room.data(),
             room.size());
    }
};

/// How a life table is rounded. The fields are the words of those names.
struct Printing {
    std::optional<Rounding> round_lx{};
    std::optional<Rounding> round_columns{};
    std::optional<LxFrom> lx_from{};
    std::optional<SumsFrom> sums_from{};
};

/// A life table, age by age from `first_age`. A figure that is not known is `unset`.
struct LifeTable {
    std::uint32_t first_age = 0;
    std::vector<double> qx{}, lx{}, dx{}, ex{};
    /// The commutation columns. Give them their `interest` to use them as Printed.
    Printed::Columns columns{};
};

} // namespace viager

#endif
