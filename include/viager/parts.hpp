// Tables, curves and legs, made from the program's own data. Include <viager.hpp>.

#ifndef VIAGER_PARTS_HPP
#define VIAGER_PARTS_HPP

#include <memory>

#include "support.hpp"

namespace viager {

class Basis;

namespace detail {

/// An object of the C interface, with all that it borrows. Copies share it, and it never changes.
template <class Object> class Shared {
  public:
    // There is no move, so that no handle is ever left empty.
    Shared(const Shared &) = default;
    Shared &operator=(const Shared &) = default;

    /// The object, for any call of viager.h. It lasts as long as any copy of this.
    const Object *c_object() const { return owner_->address; }

  protected:
    Shared() = default;
    ~Shared() = default;

    /// Keeps a value for as long as the object, at an address that does not change.
    template <class T> T &keep(T value) {
        auto kept = std::make_shared<T>(std::move(value));
        owner_->kept.push_back(kept);
        return *kept;
    }

    /// Room for the library to work in.
    std::vector<double> &storage(std::size_t count) { return keep(std::vector<double>(count)); }

    /// Makes the object with the C call that takes these arguments before it.
    template <class Call, class... Arguments> void make(Call function, Arguments... arguments) {
        call(function, arguments..., &owner_->object);
        stand_for(&owner_->object);
    }

    /// Takes an object that something kept here holds.
    void stand_for(const Object *object) { owner_->address = object; }

  private:
    struct Owner {
        Object object;
        const Object *address;
        std::vector<std::shared_ptr<const void>> kept;
    };

    std::shared_ptr<Owner> owner_ = std::make_shared<Owner>();
};

template <class Part> auto c_object(const std::optional<Part> &part) {
    return part ? part->c_object() : nullptr;
}

} // namespace detail

/// What the years of a generational table are.
enum class Axis : std::uint32_t {
    birth = VIAGER_AXIS_BIRTH,
    calendar = VIAGER_AXIS_CALENDAR,
};

/// How lives die. For a table in a file, see Basis::open.
class Mortality : public detail::Shared<viager_mortality> {
  public:
    /// A built-in table, such as "sult" or "be-mk".
    static Mortality built_in(const std::string &name) {
        Mortality made;
        made.make(viager_mortality_built_in, name.c_str());
        return made;
    }

    /// Makeham's law, a force of a + b c^x.
    static Mortality makeham(double a, double b, double c) {
        Mortality made;
        made.make(viager_mortality_makeham, a, b, c);
        return made;
    }

    /// Yearly death rates from an age.
    static Mortality table(std::uint32_t first_age, std::vector<double> rates, Closure closure) {
        Mortality made;
        const auto &kept = made.keep(std::move(rates));
        made.make(viager_mortality_table, first_age, kept.data(), kept.size(),
                  detail::code(closure));
        return made;
    }

    /// Survivors, lx, from an age.
    static Mortality survivors(std::uint32_t first_age, const std::vector<double> &survivors,
                               Closure closure) {
        Mortality made;
        made.make(viager_mortality_survivors, first_age, survivors.data(), survivors.size(),
                  detail::code(closure), made.storage(survivors.size()).data());
        return made;
    }

    /// A row of `period` rates for each age at selection, and the ultimate rates by attained age.
    static Mortality select(std::uint32_t first_age, std::uint32_t period,
                            std::vector<double> rates, std::uint32_t ultimate_age,
                            std::vector<double> ultimate, Closure closure) {
        Mortality made;
        const auto &early = made.keep(std::move(rates)), &late = made.keep(std::move(ultimate));
        made.make(viager_mortality_select, first_age, period, early.data(), early.size(),
                  ultimate_age, late.data(), late.size(), detail::code(closure));
        return made;
    }

    /// A row of `ages` rates for each year from `first_year`.
    static Mortality generational(std::uint32_t first_age, std::uint32_t ages,
                                  std::int32_t first_year, std::vector<double> rates, Axis axis,
                                  Closure closure) {
        Mortality made;
        const auto &kept = made.keep(std::move(rates));
        made.make(viager_mortality_generational, first_age, ages, first_year, kept.data(),
                  kept.size(), detail::code(axis), detail::code(closure));
        return made;
    }

    /// The force of mortality as a function of age, smooth except at the ages in `breaks`.
    static Mortality force(Function force, std::vector<double> breaks = {}) {
        Mortality made;
        const auto &kept = made.keep(std::move(breaks));
        made.make(viager_mortality_function, std::uint32_t{VIAGER_FUNCTION_FORCE},
                  detail::call_function, &made.keep(std::move(force)), kept.data(), kept.size());
        return made;
    }

    /// The same, heavier or lighter for everybody. The arguments are the words of those names.
    Mortality rated(double rating, double qx_factor = 1, double added_force = 0,
                    double age_shift = 0) const {
        Mortality made;
        made.make(viager_mortality_rated, made.keep(*this).c_object(), rating, qx_factor,
                  added_force, age_shift);
        return made;
    }

  private:
    friend class Basis;

    Mortality() = default;
};

/// What 1 at a later time is worth, where that is more than a flat rate.
class Discount : public detail::Shared<viager_discount> {
  public:
    /// A yield curve from the valuation date. `shift` is added to every spot rate.
    static Discount curve(const std::vector<double> &maturities, const std::vector<double> &figures,
                          Quotes quotes, Interpolation interpolation = Interpolation::log_linear,
                          Extrapolation extrapolation = Extrapolation::refuse, double shift = 0) {
        detail::expect_length("figures", figures.size(), maturities.size());
        Discount made;
        auto &storage = made.storage(2 * figures.size());
        made.make(viager_discount_curve, maturities.data(), figures.data(), figures.size(),
                  detail::code(quotes), detail::code(interpolation), detail::code(extrapolation),
                  shift, storage.data(), storage.size());
        return made;
    }

    /// The discount factor as a function of time, smooth except at whole years and at `breaks`.
    static Discount function(Origin origin, Function factor, std::vector<double> breaks = {}) {
        Discount made;
        const auto &kept = made.keep(std::move(breaks));
        made.make(viager_discount_function, detail::code(origin), detail::call_function,
                  &made.keep(std::move(factor)), kept.data(), kept.size());
        return made;
    }

  private:
    Discount() = default;
};

/// The years in which a leg runs.
enum class Window : std::uint32_t {
    cover = VIAGER_WINDOW_COVER,
    deferral = VIAGER_WINDOW_DEFERRAL,
    years = VIAGER_WINDOW_YEARS,
};

/// One stream of payments of a product of the program's own. See viager_leg for its fields.
struct Leg {
    Trigger trigger{};
    Role role = Role::benefit;
    double multiple = 1;
    Per per = Per::amount;
    Window window = Window::cover;
    std::optional<double> from{}, term{};
    std::optional<Status> status{}, provided{};
    std::optional<double> frequency{};
    std::optional<Timing> timing{};
    std::optional<Pattern> pattern{};
    std::optional<double> growth{}, steps{}, cap{}, cause{}, loan_interest{};
    std::vector<double> amounts{};
    Function function{};
    std::optional<Mortality> mortality{}, mortality2{};
};

namespace detail {

/// A leg as the C interface takes it. It borrows from the leg, and from `words`.
inline viager_leg c_leg(const Leg &leg, Settings &words) {
    words.add(Word::frequency, leg.frequency);
    words.add(Word::timing, leg.timing);
    words.add(Word::pattern, leg.pattern);
    words.add(Word::growth, leg.growth);
    words.add(Word::steps, leg.steps);
    words.add(Word::cap, leg.cap);
    words.add(Word::cause, leg.cause);
    words.add(Word::amounts, leg.amounts);
    viager_leg made = initial(viager_leg_init);
    made.trigger = code(leg.trigger);
    made.role = code(leg.role);
    made.per = code(leg.per);
    made.window = code(leg.window);
    made.status = code(leg.status.value_or(Status{}));
    made.provided = code(leg.provided.value_or(Status{}));
    made.multiple = leg.multiple;
    made.from = leg.from.value_or(VIAGER_UNSET);
    made.term = leg.term.value_or(VIAGER_UNSET);
    made.loan_interest = leg.loan_interest.value_or(VIAGER_UNSET);
    made.settings = words.data();
    made.setting_count = words.size();
    made.function = leg.function ? call_function : nullptr;
    made.context = const_cast<Function *>(&leg.function);
    made.mortality = c_object(leg.mortality);
    made.mortality2 = c_object(leg.mortality2);
    return made;
}

} // namespace detail
} // namespace viager

#endif
