#include "io/table/table_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/columns.hpp"
#include "io/table/faults.hpp"
#include "io/table/wanted_columns.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "io/yaml/locate.hpp"
#include "normpack/table_format.hpp"

namespace normpack {
namespace {

// Too many words are one letter away from `id`, such as bid and idx.
bool is_slip_of(std::string heading, std::string_view name) {
  std::erase_if(heading, [](char byte) {
    return std::string_view(" _-.:#*'\"").find(byte) != std::string_view::npos;
  });
  if (name == "id")
    return heading == "id" || heading == "ids" || heading == "di" || heading == "idd";
  return heading.size() <= name.size() + 1 && io::edit_distance(heading, name) <= 1;
}

[[noreturn]] void reject_duplicates(const Table::Data& table, std::size_t first, std::size_t second,
                                    std::string_view name) {
  if (table.borrowed.empty() || table.borrowed[first].owner == table.borrowed[second].owner) {
    throw InputError(table.header, fmt::format("columns {} and {} are both named {}; rename one",
                                               first + 1, second + 1, io::in_quotes(name)));
  }
  const Location& other = table.borrowed[first].owner->header;
  throw InputError(
      table.borrowed[second].owner->header,
      fmt::format("the column {} is given both here and by {}; keep one", io::in_quotes(name),
                  other.field.empty() ? other.file : other.field));
}

}  // namespace

std::optional<std::size_t> Table::Data::find(std::string_view name) const {
  const std::string wanted = io::folded(name);
  for (const auto& [alias, column] : renamed) {
    if (io::folded(alias) == wanted) return column;
  }
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (io::folded(columns[column]) != wanted) continue;
    if (found) reject_duplicates(*this, *found, column, name);
    found = column;
  }
  return found;
}

std::optional<std::size_t> Table::Data::find_optional(std::string_view name,
                                                      bool (*alike)(std::string_view)) const {
  if (const auto column = find(name)) return column;
  if (std::ranges::count(absent, name) > 0) return std::nullopt;
  std::vector<std::string> headings = columns;
  for (const auto& [alias, column] : renamed) headings[column] = alias;
  for (const std::string& heading : headings) {
    const std::string plain = io::folded(heading);
    if (!is_slip_of(plain, name) && (alike == nullptr || !alike(plain))) continue;
    if (io::ColumnScope::is_named(heading)) continue;
    std::string message = fmt::format("found the column {}, but none named {}; rename it",
                                      io::in_quotes(heading), name);
    if (takes_options) {
      message += fmt::format(
          ", or set {{file: ..., columns: {{{0}: NAME}}}}; {{{0}: null}} says that there is none",
          name);
    }
    throw InputError(header, message);
  }
  return std::nullopt;
}

std::size_t Table::Data::require(std::string_view name, const Location& asked_at) const {
  if (const auto column = find(name)) return *column;
  std::string message =
      fmt::format("there is no column {}{}; the columns are {}", io::in_quotes(name),
                  io::suggestion(name, columns), io::listed(columns));
  if (!advice.empty()) {
    message += ". " + advice;
  } else if (takes_options && asked_at.field.empty()) {
    message += fmt::format(
        ". {{file: ..., columns: {{{0}: NAME}}}} picks one of them, and constants: {{{0}: VALUE}} "
        "gives every row the same",
        name);
    if (origin != Origin::records) {
      message += fmt::format("; if they are not the column names, set header_line or {} there",
                             origin == Origin::sheet ? "sheet" : "separator");
    }
  }
  throw InputError(asked_at, message);
}

Table::Data::Place Table::Data::where_written(std::size_t row, std::size_t column) const {
  if (borrowed.empty()) return {this, row, column};
  const auto& [owner, places] = borrowed[column];
  const std::size_t width = owner->columns.size();
  if (width == 0) return {this, row, column};
  return {owner.get(), places[row] / width, places[row] % width};
}

std::string Table::Data::column_label(std::size_t column) const {
  const std::string& name = columns[column];
  return "column " + (name.empty() ? std::to_string(column + 1) : io::printable(name));
}

std::string Table::Data::line_label(std::size_t line) const {
  return fmt::format("{} {}", origin == Origin::text ? "on line" : "in row", line);
}

bool Table::Data::stores_number(std::size_t row, std::size_t column) const {
  const Place place = where_written(row, column);
  const Data& owner = *place.table;
  return !owner.is_stored_number.empty() &&
         owner.is_stored_number[(place.row * owner.columns.size()) + place.column];
}

Location Table::Data::location(std::size_t row, std::size_t column) const {
  if (const Place written = where_written(row, column); written.table != this) {
    return written.table->location(written.row, written.column);
  }
  if (constants.contains(column)) return constants.at(column);
  std::string field = column_label(column);
  if (origin == Origin::records)
    return {header.file, 0, fmt::format("row {}, {}", lines.at(row), field)};
  if (origin == Origin::sheet && column < sheet_columns.size()) {
    field = "cell " + cell_name(lines.at(row) - 1, sheet_columns[column]) +
            (columns[column].empty() ? "" : ", " + field);
  } else if (is_written_in_place()) {
    field = io::child_field(io::child_field(header.field, std::to_string(row)), columns[column]);
  }
  return {header.file, lines.at(row), field};
}

void Table::Data::reject(std::size_t row, std::size_t column, const std::string& expected) const {
  io::TableFaults faults;
  faults.add_cell(*this, row, column, expected);
  faults.raise(*where_written(row, column).table);
}

const Table::Data& Table::Data::source_of(std::size_t column) const {
  return lines.empty() ? *this : *where_written(0, column).table;
}

std::vector<double> Table::Data::numbers(std::size_t column, const io::NumberRule& rule) const {
  io::TableFaults faults;
  std::vector<double> parsed = io::checked_numbers(*this, column, rule, faults);
  faults.throw_if_any(source_of(column));
  return parsed;
}

}  // namespace normpack
