#include "report/search_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "report/control_codes.hpp"
#include "report/html.hpp"
#include "report/numbers.hpp"

namespace normpack::report {
namespace {

constexpr std::size_t rows_of_a_page = 25;

// One JSON string with "|" between the cells, and a tab, which no visible text holds, for a cell's
// own "|". With no "<" in it, nothing can end the script element early.
std::string packed(const std::vector<std::string>& cells) {
  std::string json;
  for (const std::string& cell : cells) {
    json += json.empty() ? "\"" : "|";
    for (const char byte : on_one_line(cell)) {
      if (byte == '"' || byte == '\\') json += '\\';
      if (byte == '<') {
        json += "\\u003c";
      } else if (byte == '|') {
        json += "\\t";
      } else {
        json += byte;
      }
    }
  }
  return json + '"';
}

// Cells that repeat are written once each, and then by number, if that is shorter.
std::string column_data(const SearchColumn& column) {
  constexpr std::array<std::string_view, 5> roles{"number", "text", "choice", "owner", "key"};
  std::unordered_map<std::string_view, std::size_t> numbers;
  std::vector<std::string> distinct;
  std::vector<std::string> codes;
  for (const std::string& cell : column.cells) {
    const auto [found, is_new] = numbers.try_emplace(cell, distinct.size());
    if (is_new) distinct.push_back(cell);
    codes.push_back(std::to_string(found->second));
  }
  const std::string plain = packed(column.cells);
  const std::string coded = packed(codes) + R"(,"values":)" + packed(distinct);
  return fmt::format(R"({{"role":"{}","cells":{}}})",
                     roles.at(static_cast<std::size_t>(column.role)),
                     coded.size() < plain.size() ? coded : plain);
}

}  // namespace

void append_row(std::vector<SearchColumn>& columns, std::vector<std::string> cells) {
  cells.resize(columns.size());
  for (std::size_t i = 0; i < cells.size(); ++i) columns[i].cells.push_back(std::move(cells[i]));
}

std::string search_table(const std::vector<SearchColumn>& columns) {
  const std::size_t count = columns.front().cells.size();
  if (count == 0) return "";
  std::vector<Heading> headings;
  std::vector<Cells> first_page(std::min(count, rows_of_a_page));
  std::string data;
  for (const SearchColumn& column : columns) {
    const bool is_number = column.role == SearchColumn::Role::number;
    headings.push_back({escaped(column.heading), is_number ? "number" : "text"});
    for (std::size_t row = 0; row < first_page.size(); ++row) {
      first_page[row].push_back(isolated(column.cells[row]));
    }
    data += (data.empty() ? "" : ",\n") + column_data(column);
  }
  return fmt::format(
      "<div class='searchable' data-page='{}'>{}<p class='pager'><output>Rows 1 to {} of {}. "
      "Searching and paging need JavaScript.</output></p>\n"
      "<script type='application/json'>[{}]</script></div>\n",
      rows_of_a_page, table(headings, first_page), first_page.size(),
      amount(static_cast<double>(count)), data);
}

std::string folded_table(const std::string& summary_text,
                         const std::vector<SearchColumn>& columns) {
  if (columns.front().cells.empty()) return "";
  return fmt::format("<details><summary>{}</summary>{}</details>", isolated(summary_text),
                     search_table(columns));
}

std::string owner_button(const std::string& text) {
  return "<button class='owner'>" + isolated(text) + "</button>";
}

}  // namespace normpack::report
