#include "normpack/table.hpp"

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

#include "io/files/reading_scope.hpp"
#include "io/table/columns.hpp"
#include "io/table/join.hpp"
#include "io/table/table_data.hpp"
#include "io/text/unicode.hpp"

namespace normpack {
namespace {

// `[]` names no columns, so it lacks none.
bool is_blank(const Table::Data& table) { return table.columns.empty() && table.lines.empty(); }

std::vector<double> numbers_under(const Table::Data& table, std::string_view column,
                                  const io::NumberRule& rule) {
  if (is_blank(table)) return {};
  return table.numbers(table.require(column, table.header), rule);
}

template <class Integer>
std::vector<Integer> integer_column(const Table::Data& table, std::string_view column,
                                    const std::string& expected) {
  const std::vector<double> numbers = numbers_under(
      table, column,
      {.expected = expected, .at_least_zero = std::is_unsigned_v<Integer>, .integer = true});
  std::vector<Integer> converted;
  converted.reserve(numbers.size());
  for (const double number : numbers) converted.push_back(static_cast<Integer>(number));
  return converted;
}

}  // namespace

Table::Table() : data_(std::make_shared<Data>()) {}

Table::Table(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

std::size_t Table::row_count() const { return data_->lines.size(); }

std::vector<std::string> Table::column_names() const {
  std::vector<std::string> names = data_->columns;
  for (const auto& [name, column] : data_->renamed) names[column] = name;
  return names;
}

bool Table::has_column(std::string_view name) const { return data_->find(name).has_value(); }

std::vector<std::string_view> Table::texts(std::string_view column) const {
  if (is_blank(*data_)) return {};
  const std::size_t index = data_->require(column, data_->header);
  io::TableFaults faults;
  std::vector<std::string_view> cells = io::checked_names(*data_, index, faults);
  faults.throw_if_any(data_->source_of(index));
  return cells;
}

std::vector<std::vector<std::string_view>> Table::lists(std::string_view column) const {
  if (is_blank(*data_)) return {};
  const std::size_t index = data_->require(column, data_->header);
  std::vector<std::vector<std::string_view>> names(row_count());
  io::TableFaults faults;
  io::ReadingPace pace;
  for (std::size_t row = 0; row < names.size() && !faults.is_full(); ++row) {
    pace.step();
    std::string_view rest = data_->at(row, index);
    if (io::is_spreadsheet_error(rest)) {
      faults.add_cell(*data_, row, index, "names with ; or | between them, or nothing");
    }
    while (!rest.empty()) {
      const std::size_t end = std::min(rest.find_first_of(";|"), rest.size());
      const std::string_view name = io::without_spaces(rest.substr(0, end));
      if (!name.empty()) names[row].push_back(name);
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
  }
  faults.throw_if_any(data_->source_of(index));
  return names;
}

std::vector<double> Table::numbers(std::string_view column) const {
  return numbers_under(*data_, column, {"a number"});
}

std::vector<std::int64_t> Table::integers(std::string_view column) const {
  return integer_column<std::int64_t>(*data_, column, "a whole number");
}

std::vector<std::size_t> Table::counts(std::string_view column) const {
  return integer_column<std::size_t>(*data_, column, "a whole number at least 0");
}

std::vector<double> Table::amounts(std::string_view column) const {
  return numbers_under(*data_, column, io::amount_rule());
}

std::vector<std::string> Table::ids() const {
  const std::optional<std::size_t> column = data_->find_optional("id");
  std::vector<std::string_view> cells;
  if (column) {
    io::TableFaults faults;
    cells = io::checked_ids(*data_, *column, faults);
    faults.throw_if_any(data_->source_of(*column));
  }
  std::vector<std::string> ids;
  ids.reserve(row_count());
  io::ReadingPace pace;
  for (std::size_t row = 0; row < row_count(); ++row) {
    if (column) {
      ids.emplace_back(cells[row]);
    } else {
      ids.push_back(std::to_string(row + 1));
    }
    pace.step();
  }
  return ids;
}

Table Table::rows(std::span<const std::uint32_t> wanted) const {
  io::Join part(*this, wanted);
  part.add_columns(*this, wanted);
  return part.table();
}

Location Table::location(std::size_t row, std::string_view column) const {
  if (row >= row_count()) return data_->header;
  if (const auto index = data_->find(column)) return data_->location(row, *index);
  return {data_->header.file, data_->lines[row], data_->header.field};
}

}  // namespace normpack
