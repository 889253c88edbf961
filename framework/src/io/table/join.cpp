#include "io/table/join.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>
#include <utility>

#include "base/indices.hpp"

namespace normpack::io {
namespace {

void append_cell(Table::Data& table, std::string_view text) {
  table.cells.push_back({.start = static_cast<std::uint32_t>(table.text.size()),
                         .length = static_cast<std::uint32_t>(text.size())});
  table.text += text;
}

}  // namespace

Join::Join(const Table& base, Rows rows, const std::string& advice)
    : data_(std::make_shared<Table::Data>()) {
  const Table::Data& from = *Table::Data::of(base);
  data_->header = from.header;
  data_->separator = from.separator;
  data_->origin = from.origin;
  data_->takes_options = from.takes_options;
  data_->absent = from.absent;
  data_->advice = advice.empty() ? from.advice : advice;
  data_->lines.reserve(rows.size());
  for (const std::uint32_t row : rows) data_->lines.push_back(from.lines.at(row));
}

void Join::add_column(std::string name, const Table& source, std::size_t column, Rows rows) {
  const std::shared_ptr<const Table::Data>& from = Table::Data::of(source);
  const bool owns_cells = from->borrowed.empty();
  std::vector<std::uint32_t> cells;
  cells.reserve(rows.size());
  for (const std::uint32_t row : rows) {
    cells.push_back(owns_cells ? static_cast<std::uint32_t>((row * from->columns.size()) + column)
                               : from->borrowed[column].cells[row]);
  }
  add_cells(std::move(name), owns_cells ? source : Table(from->borrowed[column].owner),
            std::move(cells));
}

void Join::add_columns(const Table& source, Rows rows, std::optional<std::size_t> except) {
  const Table::Data& from = *Table::Data::of(source);
  std::vector<std::size_t> places(from.columns.size());
  for (std::size_t column = 0; column < from.columns.size(); ++column) {
    places[column] = data_->columns.size();
    if (column != except) add_column(from.columns[column], source, column, rows);
  }
  for (const auto& [alias, column] : from.renamed) {
    if (column != except) data_->renamed.emplace_back(alias, places[column]);
  }
}

void Join::add_cells(std::string name, const Table& source, std::vector<std::uint32_t> cells) {
  data_->columns.push_back(std::move(name));
  data_->borrowed.push_back({.owner = Table::Data::of(source), .cells = std::move(cells)});
}

void Join::add_texts(std::string name, const std::vector<std::string>& texts, Rows choices) {
  Table::Data made;
  for (const std::string& text : texts) append_cell(made, text);
  add_made(std::move(name), std::move(made), {choices.begin(), choices.end()});
}

void Join::add_numbers(std::string name, std::span<const double> numbers) {
  Table::Data made;
  made.cells.reserve(numbers.size());
  std::array<char, 32> digits{};  // the shortest that read back as the same number
  for (const double number : numbers) {
    append_cell(made, {digits.data(), fmt::format_to(digits.data(), "{}", number)});
  }
  add_made(std::move(name), std::move(made), base::indices_below(numbers.size()));
}

void Join::add_made(std::string name, Table::Data made, std::vector<std::uint32_t> cells) {
  data_->renamed.emplace(data_->renamed.begin(), name, data_->columns.size());
  add_cells(std::move(name), Table(std::make_shared<Table::Data>(std::move(made))),
            std::move(cells));
}

}  // namespace normpack::io
