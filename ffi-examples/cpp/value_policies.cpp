// Values a policy file on a basis file, as `viager value` does, and prints id,premium,reserve.
//
//     value-policies BASIS.toml POLICIES [COLUMN...]
//
// A column that is not used is named in a note, unless all such columns are among the COLUMNs.
#include <viager.hpp>

#include <charconv>
#include <iostream>
#include <sstream>

namespace {

std::string as_cell(const std::string &text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return text.find_first_of(",\"\r\n") == std::string::npos ? text : quoted + '"';
}

/// The shortest text that reads back as the same number, or nothing if there is no number.
std::string as_cell(std::optional<double> number) {
    char text[32];
    return {text, number ? std::to_chars(text, text + sizeof text, *number).ptr : text};
}

void tell(const std::string &notes, const std::vector<std::string> &unused) {
    std::string expected = "columns not used:";
    for (const std::string &column : unused) {
        expected += (expected.back() == ':' ? " \"" : ", \"") + column + '"';
    }
    std::istringstream lines(notes);
    for (std::string note; std::getline(lines, note);) {
        if (note != expected) {
            std::cerr << "note: " << note << '\n';
        }
    }
}

} // namespace

int main(int count, char **arguments) try {
    if (count < 3) {
        std::cerr << "usage: value-policies BASIS.toml POLICIES [COLUMN...]\n";
        return 2;
    }
    viager::Batch batch(viager::Basis::open({{"basis", arguments[1]}}));
    const viager::Results results = batch.run_file(arguments[2]);
    if (results.first_error) {
        throw *results.first_error;
    }
    const auto &ids = results.policies.texts("id");
    const auto &premiums = results.policies.numbers("premium"), &reserves = results.policies.numbers("reserve");
    std::cout << "id,premium,reserve\n";
    for (std::size_t row = 0; row < results.policies.rows; row++) {
        std::cout << as_cell(ids[row]) << ',' << as_cell(premiums[row]) << ',' << as_cell(reserves[row]) << '\n';
    }
    tell(results.notes, {arguments + 3, arguments + count});
    return std::cout.flush() ? 0 : 1;
} catch (const viager::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
