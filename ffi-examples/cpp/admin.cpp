// A small policy-administration service. It answers the commands on its standard input.
//
//     admin BASIS.toml < commands.txt
//
//     issue ID endowment|term AGE TERM AMOUNT    sells a policy, and gives its yearly premium
//     wait YEARS                                 moves the clock on, and drops expired policies
//     illustrate ID                              gives its guaranteed values on each anniversary to come
//     alter ID AMOUNT                            changes its cover, once, and gives the new premium
//     surrender ID                               ends a policy, and gives what that pays
//     reserves                                   values the whole book in one batch
#include <viager.hpp>

#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>
#include <utility>

namespace {

using viager::Figure;
using viager::Product;
using viager::Word;

class Book {
  public:
    explicit Book(const viager::Basis &basis) : basis_(basis) {}

    double issue(const std::string &id, Product product, double age, double term, double amount) {
        if (policies_.contains(id)) {
            throw std::invalid_argument("there is already a policy " + id);
        }
        const viager::Request policy{
            .product = product, .age = age, .term = term, .amount = amount, .duration = 0};
        const double premium = basis_.figure(policy, Figure::premium);
        policies_.emplace(id, policy);
        return premium;
    }

    std::size_t wait(double years) {
        if (years < 0) {
            throw std::invalid_argument("the clock cannot go back");
        }
        for (auto &[id, policy] : policies_) {
            *policy.duration += years;
        }
        std::erase_if(policies_, [](auto &entry) { return entry.second.duration > entry.second.term; });
        return policies_.size();
    }

    std::vector<viager::Year> illustrate(const std::string &id) { return basis_.illustrate(find(id)); }

    /// The stored policy says what it was, so it can be valued later from its own words alone.
    double alter(const std::string &id, double amount) {
        viager::Request policy = find(id);
        if (policy.altered_at) {
            throw std::invalid_argument(id + " has been altered already");
        }
        policy.altered_at = policy.duration;
        policy.former_amount = std::exchange(policy.amount, amount);
        const double premium = basis_.figure(policy, Figure::premium);
        find(id) = policy;
        return premium;
    }

    double surrender(const std::string &id) {
        const double paid = basis_.figure(find(id), Figure::surrender_value);
        policies_.erase(id);
        return paid;
    }

    double reserves() const {
        std::vector<std::int32_t> products;
        std::vector<double> ages, terms, amounts, durations, altered, former, reserves(policies_.size());
        for (const auto &[id, policy] : policies_) {
            products.push_back(static_cast<std::int32_t>(*policy.product));
            ages.push_back(*policy.age);
            terms.push_back(*policy.term);
            amounts.push_back(*policy.amount);
            durations.push_back(*policy.duration);
            altered.push_back(policy.altered_at.value_or(VIAGER_UNSET));
            former.push_back(policy.former_amount.value_or(VIAGER_UNSET));
        }
        const std::vector<viager::Column> columns{{Word::product, products},
                                                  {Word::age, ages},
                                                  {Word::term, terms},
                                                  {Word::amount, amounts},
                                                  {Word::duration, durations},
                                                  {Word::altered_at, altered},
                                                  {Word::former_amount, former}};
        const viager::Rows rows = basis_.value_rows({}, columns, {{Figure::reserve, reserves}});
        if (rows.first_error) {
            throw *rows.first_error;
        }
        return viager::total(reserves);
    }

  private:
    viager::Request &find(const std::string &id) {
        if (!policies_.contains(id)) {
            throw std::invalid_argument("there is no policy " + id);
        }
        return policies_.at(id);
    }

    viager::Basis basis_;
    std::map<std::string, viager::Request> policies_;
};

void answer(Book &book, const std::string &command) {
    static const std::map<std::string, Product> products{{"endowment", Product::endowment},
                                                         {"term", Product::term}};
    std::istringstream words(command);
    const auto takes = [&](auto &...values) { return (words >> ... >> values) && (words >> std::ws).eof(); };
    std::string verb, id, product;
    double age = 0, years = 0, amount = 0;
    words >> verb;
    if (verb == "issue" && takes(id, product, age, years, amount) && products.contains(product)) {
        const double premium = book.issue(id, products.at(product), age, years, amount);
        std::cout << id << " pays " << premium << " a year\n";
    } else if (verb == "wait" && takes(years)) {
        std::cout << book.wait(years) << " in force\n";
    } else if (verb == "illustrate" && takes(id)) {
        for (const viager::Year &year : book.illustrate(id)) {
            std::cout << "at age " << static_cast<int>(year.age) << " it is worth " << year.surrender_value.value()
                      << ", or cover of " << year.paid_up_amount.value() << "\n";
        }
    } else if (verb == "alter" && takes(id, amount)) {
        const double premium = book.alter(id, amount);
        std::cout << id << " now pays " << premium << " a year\n";
    } else if (verb == "surrender" && takes(id)) {
        const double paid = book.surrender(id);
        std::cout << id << " is paid " << paid << "\n";
    } else if (command == "reserves") {
        const double reserves = book.reserves();
        std::cout << "reserves are " << reserves << "\n";
    } else {
        throw std::invalid_argument("cannot read \"" + command + "\"");
    }
}

} // namespace

int main(int count, char **arguments) try {
    if (count != 2) {
        std::cerr << "usage: admin BASIS.toml < COMMANDS\n";
        return 2;
    }
    Book book(viager::Basis::open({{"basis", arguments[1]}}));
    std::cout << std::fixed << std::setprecision(2);
    for (std::string command; std::getline(std::cin, command);) {
        try {
            answer(book, command);
        } catch (const std::exception &error) {
            std::cout << "refused: " << error.what() << "\n";
        }
    }
} catch (const viager::Error &error) {
    std::cerr << error.what() << "\n";
    return 1;
}
