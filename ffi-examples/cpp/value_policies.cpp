// Values a CSV file of policies on a basis file, and prints id,premium,reserve.
//
//     value-policies BASIS.toml POLICIES.csv [COLUMN...]
//
// Each heading is `id`, a word of the vocabulary, a column that the basis chooses by, or one of the
// COLUMNs, which are passed over. A record is one line.
#include <viager.hpp>

#include <charconv>
#include <fstream>
#include <iostream>
#include <set>

namespace {

using Cells = std::vector<std::string>;

Cells split(const std::string &line) {
    Cells cells(1);
    bool is_quoted = false;
    for (std::size_t place = 0; place < line.size(); place++) {
        const char letter = line[place];
        if (letter == '"' && is_quoted && line[place + 1] == '"') {
            cells.back() += line[++place];
        } else if (letter == '"') {
            is_quoted = !is_quoted;
        } else if (letter == ',' && !is_quoted) {
            cells.emplace_back();
        } else if (letter != '\r') {
            cells.back() += letter;
        }
    }
    if (is_quoted) {
        throw std::runtime_error("a quote is not closed");
    }
    return cells;
}

std::string as_cell(const std::string &text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return text.find_first_of(",\"") == std::string::npos ? text : quoted + '"';
}

/// The shortest text that reads back as the same number.
std::string as_cell(double number) {
    char text[32];
    return {text, std::to_chars(text, text + sizeof text, number).ptr};
}

std::string value(const viager::Basis &basis, const Cells &headings, const Cells &cells,
                  const std::set<std::string> &unused, std::string id) {
    if (cells.size() != headings.size()) {
        throw std::runtime_error("the line does not have a cell for each heading");
    }
    std::vector<viager::Text> words{{"quantity", "premium"}};
    for (std::size_t column = 0; column < cells.size(); column++) {
        if (headings[column] == "id") {
            id = cells[column];
        } else if (!unused.contains(headings[column])) {
            words.push_back({headings[column], cells[column]});
        }
    }
    const double premium = basis.calc_text(words);
    words.front().text = "reserve";
    return as_cell(id) + ',' + as_cell(premium) + ',' + as_cell(basis.calc_text(words));
}

} // namespace

int main(int count, char **arguments) {
    if (count < 3) {
        std::cerr << "usage: value-policies BASIS.toml POLICIES.csv [COLUMN...]\n";
        return 2;
    }
    std::string place, line;
    try {
        const auto basis = viager::Basis::open({{"basis", arguments[1]}});
        const std::set<std::string> unused(arguments + 3, arguments + count);
        std::ifstream file(arguments[2]);
        if (!std::getline(file, line)) {
            throw std::runtime_error(std::string("cannot read ") + arguments[2]);
        }
        const Cells headings = split(line);
        std::cout << "id,premium,reserve\n";
        for (std::size_t row = 1; std::getline(file, line); row++) {
            place = arguments[2] + (":" + std::to_string(row + 1) + ": ");
            std::cout << value(basis, headings, split(line), unused, std::to_string(row)) << '\n';
        }
        for (const std::string &note : basis.notes()) {
            std::cerr << "note: " << note << '\n';
        }
    } catch (const std::exception &error) {
        std::cerr << place << error.what() << '\n';
        return 1;
    }
    return std::cout.flush() ? 0 : 1;
}
