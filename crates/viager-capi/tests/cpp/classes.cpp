// Tests of the C++ classes. Published figures are from Dickson, Hardy and Waters.
#include <viager.hpp>

#include <array>
#include <cmath>
#include <iostream>
#include <span>

using namespace viager;

namespace {

int failures = 0;

void check(bool holds, int line) {
    if (!holds) {
        failures++;
        std::cerr << "classes.cpp:" << line << ": the check failed\n";
    }
}

#define CHECK(...) check((__VA_ARGS__), __LINE__)

bool near(double found, double expected, double tolerance = 1e-12) {
    return std::abs(found - expected) <= tolerance;
}

template <class Body> Error error_of(Body body) {
    try {
        body();
    } catch (const Error &error) {
        return error;
    }
    return Error(VIAGER_OK, "nothing was thrown");
}

Basis standard() { return Basis::open({{"mortality", "sult"}, {"interest", "5%"}}); }

void requests() {
    const Basis basis = standard();
    CHECK(near(basis.calc({.quantity = Quantity::annuity, .age = 65}), 13.5498, 5e-5));
    CHECK(near(basis.calc_text({{"quantity", "annuity"}, {"age", "65"}}), 13.5498, 5e-5));
    const auto twice = [] { Basis::open({{"interest", "5%"}, {"interest", "3%"}}); };
    CHECK(error_of(twice).what() == std::string("interest: is given twice"));
    CHECK(near(basis.calc({.quantity = Quantity::annuity, .age = 60, .age2 = 70,
                           .status = Status::joint}), 11.2220, 5e-5));

    const Request aged{.product = Product::endowment, .age = 40, .term = 20, .duration = 5};
    Request dated{.product = Product::endowment,
                  .term = 20,
                  .valuation_date = Date{2025, 3, 1},
                  .issue_date = Date{2020, 3, 1},
                  .birth_date = Date{1980, 3, 1}};
    CHECK(basis.value(dated).reserve == basis.value(aged).reserve);
    dated.birth_date = Date{1980, 2, 101};
    CHECK(error_of([&] { basis.value(dated); }).word() == Word::birth_date);

    const Request legs{.age = 34, .term = 20,
                       .legs = {{.trigger = Trigger::death, .function = [](double) { return 2.0; }},
                                {.trigger = Trigger::survival, .multiple = 2}}};
    CHECK(near(basis.value(legs).pv_benefits, 2 * 0.37961, 1e-5));
}

void errors() {
    const Error late = error_of(
        [] { standard().value({.product = Product::term, .age = 45, .term = 10, .duration = 12}); });
    CHECK(late.what() == std::string("duration: 12 is past the end of cover, at 10"));
    CHECK(late.code() == VIAGER_ERROR_OUT_OF_RANGE && late.word() == Word::duration);
    CHECK(late.seen() == 12 && late.limit() == 10);

    const Error typo = error_of([] { Basis::open({{"intrest", "5%"}}); });
    CHECK(std::string(typo.what()).find("did you mean interest?") != std::string::npos);
    CHECK(error_of([] { Basis::open({{"mortality", "\xff"}}); }).code() == VIAGER_ERROR_INPUT);
    CHECK(error_of([] { standard().calc({.quantity = Quantity::annuity, .age = NAN}); }).word() ==
          Word::age);

    const auto broken = Mortality::force([](double) -> double { throw Error(-7, "its own"); });
    const Basis basis = Basis::build({.mortality = broken});
    CHECK(error_of([&] { basis.calc({.quantity = Quantity::lifetime, .age = 40}); }).code() == -7);
    CHECK(error_of([&] { basis.calc_text({}); }).code() == VIAGER_ERROR_UNSUPPORTED);
}

// Every part is a temporary, so Valgrind sees it if the basis does not keep one alive.
Basis two_years() {
    const auto table = [] { return Mortality::table(39, {0.1, 0.2}, Closure::refuse).rated(1, 1, 0, -1); };
    const Conventions tariff{.initial_per_policy = 10,
                             .round_premium = Rounding{0, Rounding::Mode::up}};
    return Basis::build({.mortality = table(),
                         .discount = Discount::curve({1, 2}, {0.8, 0.64}, Quotes::discount),
                         .lapses = {0.5}},
                        Basis::build({.mortality = table(), .interest = 0, .conventions = tariff}));
}

void built_bases() {
    const Basis basis = two_years();
    const Request term{.product = Product::term, .age = 40, .term = 2, .amount = 1000};
    const double reserve = 1000 * (0.1 * 0.8 + 0.45 * 0.2 * 0.64) - 148 * (1 + 0.45 * 0.8);
    CHECK(basis.value(term).premium == 148 && near(basis.value(term).reserve, reserve));
    CHECK(near(basis.figure(term, Figure::issue_premium_factor), 1.9));
    CHECK(near(basis.in_force(term).at(1), 0.45));
    std::vector<double> values;
    for (const Flow &flow : basis.flows(term, PremiumKind::net)) {
        values.push_back(flow.present_value);
    }
    CHECK(near(total(values), reserve));
    CHECK(viager::round(2.675, {2}) == 2.68);
}

void other_parts() {
    const Request annuity{.quantity = Quantity::annuity, .age = 98};
    const Printed printed({.first_age = 98, .d = {10, 4}, .n = {14, 4}, .c = {5.5, 3.8}});
    CHECK(Basis::build({.printed = printed}).calc(annuity) == 1.4);
    const auto select = Mortality::select(98, 1, {0.5}, 99, {1}, Closure::refuse);
    const auto halving = Discount::function(Origin::issue, [](double t) { return std::pow(0.5, t); });
    CHECK(near(Basis::build({.mortality = select, .discount = halving}).calc(annuity), 1.25));

    const Prepared prepared(Mortality::makeham(0.00022, 2.7e-6, 1.124), 0.05);
    const Valuation quoted = prepared.quote({.product = Product::endowment, .age = 34, .term = 20});
    const Request same{.product = Product::endowment, .age = 34, .term = 20};
    CHECK(near(quoted.pv_benefits, 0.37961, 5e-6));
    CHECK(quoted.premium == Basis::build({.prepared = prepared}).value(same).premium);
    CHECK(error_of([] { Mortality::built_in("none"); }).code() == VIAGER_ERROR_OUT_OF_RANGE);
}

void more_tables() {
    const Request year{.quantity = Quantity::survival, .age = 41, .term = 1, .birth_year = 1961};
    const auto cohorts =
        Mortality::generational(40, 2, 1960, {0.1, 0.2, 0.3, 0.4}, Axis::birth, Closure::next_age);
    CHECK(near(Basis::build({.mortality = cohorts}).calc(year), 0.6));
    const auto counted = Mortality::survivors(40, {100, 80, 50}, Closure::next_age);
    CHECK(near(Basis::build({.mortality = counted}).calc(year), 0.625));

    const Prepared quarterly(Mortality::built_in("sult"), 0.05, {.frequencies = {4}});
    const Plain annuity{.product = Product::annuity, .age = 80, .term = 10, .frequency = 4};
    CHECK(near(quarterly.quote(annuity).pv_benefits, 6.539, 5e-4));
}

// Ten lives at 10%: D is 10 and 6.36, and C is 2.73 and 5.79. Worked by hand.
void legacy_tariffs() {
    const Basis exact = Basis::build({.mortality = Mortality::table(0, {0.31, 1}, Closure::refuse),
                                      .interest = 0.1,
                                      .conventions = {.radix = 10}});
    const LifeTable table = exact.life_table({}, {.round_lx = Rounding{0}, .round_columns = Rounding{2}});
    CHECK(table.first_age == 0 && table.lx == std::vector<double>{10, 7});
    CHECK(table.columns.n == std::vector<double>{16.36, 6.36} && table.columns.m.at(0) == 8.52);

    const Basis tariff = Basis::build({.printed = Printed(table.columns),
                                       .conventions = {.reserve_interpolation = ReserveInterpolation::linear,
                                                       .round_factor = Rounding{3},
                                                       .round_premium = Rounding{2},
                                                       .round_reserve = Rounding{2}}});
    Request policy{.product = Product::whole_life, .age = 0, .amount = 1000, .duration = 1};
    CHECK(tariff.figure(policy, Figure::issue_benefit_factor) == 0.852);
    CHECK(tariff.figure(policy, Figure::issue_premium_factor) == 1.636);
    CHECK(tariff.figure(policy, Figure::benefit_factor) == 0.910);
    CHECK(tariff.value(policy).premium == 520.78 && tariff.value(policy).reserve == 389.22);
    policy.duration = 0.5;
    CHECK(tariff.value(policy).reserve == 194.61);
}

// A year's term assurance, priced at no interest: 100 of claims, and expenses.
void expenses() {
    const Basis basis = Basis::build(
        {.mortality = Mortality::table(40, {0.1}, Closure::refuse),
         .interest = 0,
         .conventions = {.initial_per_policy = 15, .initial_per_premium = 0.2, .claim_per_policy = 50}});
    const Request term{.product = Product::term, .age = 40, .term = 1, .amount = 1000};
    CHECK(near(basis.figure(term, Figure::gross_premium), 150));
    double paid = 0;
    for (const Flow &flow : basis.flows(term, PremiumKind::gross, 12)) {
        paid += flow.kind == FlowKind::expense ? flow.present_value : 0;
    }
    CHECK(near(paid, 50));
}

// A year's endowment of 110 costs 100 at the tariff's 10%, whatever it is valued on.
void a_shock_keeps_the_premium() {
    const auto mortality = Mortality::built_in("sult");
    const Basis tariff = Basis::build({.mortality = mortality, .interest = 0.1});
    const Basis valuation = Basis::build({.mortality = mortality, .interest = 0.05}, tariff);
    const Basis shocked = Basis::build({.mortality = mortality, .interest = 0}, valuation);
    const Request policy{.product = Product::endowment, .age = 40, .term = 1, .amount = 110};
    CHECK(near(shocked.figure(policy, Figure::premium), 100));
    CHECK(near(shocked.value(policy).reserve, 10));
}

void batches() {
    const Basis basis = standard();
    const Request defaults{.product = Product::endowment, .term = 20, .amount = 1000};
    const std::array<std::int32_t, 3> ages{40, 45, 50};
    const std::vector<double> durations{20, 21, unset};
    std::vector<double> reserves(3, -1);
    const Rows rows = basis.value_rows(defaults, {{Word::age, ages}, {Word::duration, durations}},
                                       {{Figure::reserve, std::span(reserves)}});
    CHECK(reserves == std::vector<double>{1000, -1, 0});
    CHECK(rows.codes == std::vector<viager_code>{VIAGER_OK, VIAGER_ERROR_OUT_OF_RANGE, VIAGER_OK});
    CHECK(rows.first_error && rows.first_error->word() == Word::duration);

    const std::vector<Column> kept{{Word::age, std::vector<std::int32_t>{40, 45, 50}},
                                   {Word::duration, std::vector<double>(3, 20)}};
    CHECK(!basis.value_rows(defaults, kept, {{Figure::reserve, reserves}}).first_error);
    CHECK(reserves == std::vector<double>(3, 1000));

    reserves.pop_back();
    const auto ragged = [&] {
        return basis.value_rows(defaults, {{Word::age, ages}}, {{Figure::reserve, reserves}}).codes;
    };
    CHECK(error_of(ragged).code() == VIAGER_ERROR_STORAGE);
}

void bases_from_memory() {
    const Basis basis = Basis::open({{"basis", "b.toml"}},
                                    {{"b.toml", "[pricing]\nmortality = 'q'\ninterest = 0\n[products.RISK]\nproduct = 'term'"},
                                     {"q", "age,qx\n98,0.25\n99,1\n"}});
    CHECK(basis.names("product").back().text == "RISK" && names("timing").back().value == VIAGER_TIMING_ARREARS);
    const Plain plain{.product = Product::term, .age = 98, .term = 1, .amount = 100};
    CHECK(near(*Prepared(basis.mortality(), 0).quote(plain).premium, 25));

    Batch batch(basis);
    const std::vector<double> amounts{100, unset};
    const Results results = batch.run({{"product", std::vector<std::string>{"RISK", "RISK"}},
                                       {"age", std::vector<std::int32_t>{98, 98}},
                                       {"term", std::vector<std::int32_t>{1, 1}},
                                       {"amount", amounts}});
    CHECK(near(*results.policies.numbers("premium")[0], 25) && !results.policies.numbers("premium")[1]);
    CHECK(results.messages[1] == "amount: is needed" && results.first_error);
    CHECK(error_of([&] { return results.totals.numbers("reserve"); }).code() == VIAGER_ERROR_INPUT);
    const auto one = batch.value_one({{"product", "RISK"}, {"birth_date", Date{1926, 3, 1}}, {"duration", 0},
                                      {"issue_date", Date{2024, 3, 1}}, {"term", 1}, {"amount", 100}},
                                     {"premium"});
    CHECK(near(*one[0], 25));
}

void large_rates() {
    const Mortality sult = Mortality::built_in("sult");
    CHECK(error_of([&] { Basis::build({.mortality = sult, .interest = 3}); }).word() == Word::interest);
    CHECK(error_of([&] { Prepared(sult, 3); }).word() == Word::interest);
    const Basis meant = Basis::build({.interest = 3, .large_rates = true});
    CHECK(near(meant.calc({.quantity = Quantity::discount_factor}), 0.25));
}

} // namespace

int main() {
    requests();
    errors();
    built_bases();
    other_parts();
    more_tables();
    legacy_tariffs();
    expenses();
    a_shock_keeps_the_premium();
    batches();
    bases_from_memory();
    large_rates();
    return failures == 0 ? 0 : 1;
}
