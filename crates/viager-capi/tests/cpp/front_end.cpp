// The C++ classes, as the suite on front ends drives them (viager-cli/tests/all/front_ends.rs).
//
// Each line of standard input has a kind and its fields, apart by tabs: `basis` and `batch` give a
// setting, `cell` a word of a question, `column` a heading and its cells, and the last line says
// what to do. The tables of results are printed, or else the refusal.
#include <viager.hpp>

#include <iostream>
#include <map>
#include <sstream>

namespace {

using Fields = std::vector<std::string>;

std::string first_line(const std::string &message) { return message.substr(0, message.find('\n')); }

void print(const viager::Table &table, const viager::Results *results) {
    for (const auto &column : table.number_columns) {
        std::cout << column.first << '\t';
    }
    std::cout << '\n';
    for (std::size_t row = 0; row < table.rows; row++) {
        const viager_code code = results != nullptr ? results->codes[row] : VIAGER_OK;
        if (code != VIAGER_OK && code != VIAGER_ERROR_NOT_IN_FORCE) {
            std::cout << "refused: " << first_line(results->messages[row]) << '\n';
            continue;
        }
        for (const auto &column : table.number_columns) {
            if (const auto figure = column.second[row]) {
                std::cout << *figure;
            }
            std::cout << '\t';
        }
        std::cout << '\n';
    }
}

} // namespace

int main() try {
    std::map<std::string, std::vector<viager::Text>> texts;
    std::vector<viager::Cells> columns;
    Fields fields;
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream parts(line + '\t');
        fields.clear();
        for (std::string field; std::getline(parts, field, '\t');) {
            fields.push_back(field);
        }
        if (fields[0] == "column") {
            columns.emplace_back(fields[1], Fields(fields.begin() + 2, fields.end()));
        } else if (fields.size() == 3) {
            texts[fields[0]].push_back({fields[1], fields[2]});
        }
    }
    std::cout.precision(17);
    const auto basis = viager::Basis::open(texts["basis"]);
    if (fields[0] == "calc") {
        std::cout << basis.calc_text(texts["cell"]) << '\n';
        return 0;
    }
    const bool projects = fields[0] == "project";
    viager::Batch batch(basis, projects ? viager::Task::project : viager::Task::value, texts["batch"]);
    const viager::Results results = fields.size() == 2 ? batch.run_file(fields[1]) : batch.run(columns);
    print(projects ? results.flows : results.policies, projects ? nullptr : &results);
    print(results.totals, nullptr);
} catch (const viager::Error &error) {
    std::cout << "refused: " << first_line(error.what()) << '\n';
}
