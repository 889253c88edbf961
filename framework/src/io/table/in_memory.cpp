// Tables that a program fills itself.
#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <limits>

#include "io/table/table_data.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "normpack/table.hpp"

namespace normpack {
namespace {

// The shortest text that reads back as the same number. An integer's is much quicker to find.
void append_number(double number, std::string& text) {
  if (number >= 1 && number < 1e15 && number == std::floor(number)) {
    const fmt::format_int digits(static_cast<std::int64_t>(number));
    text.append(digits.data(), digits.size());
  } else {
    fmt::format_to(std::back_inserter(text), "{}", number);
  }
}

}  // namespace

Table Table::of(const std::vector<Column>& columns, const std::string& name) {
  const auto length_of = [](const Column& column) {
    return column.numbers.size() + column.texts.size();
  };
  auto table = std::make_shared<Data>();
  table->header = {name, 0, ""};
  const std::size_t row_count = columns.empty() ? 0 : length_of(columns.front());
  for (const Column& column : columns) {
    const Location where{name, 0, "column " + io::in_quotes(column.name)};
    if (!column.numbers.empty() && !column.texts.empty()) {
      throw InputError(where, "it has both numbers and texts, expected one of the two");
    }
    if (length_of(column) != row_count) {
      throw InputError(where, fmt::format("it has {} rows, expected {} as in the first column",
                                          length_of(column), row_count));
    }
    table->columns.push_back(io::composed(column.name));
  }

  table->cells.reserve(row_count * columns.size());
  for (std::size_t row = 0; row < row_count; ++row) {
    table->lines.push_back(static_cast<std::uint32_t>(row + 1));
    for (const Column& column : columns) {
      const std::size_t start = table->text.size();
      if (column.texts.empty()) {
        append_number(column.numbers[row], table->text);
      } else {
        table->text += io::composed(column.texts[row]);
      }
      if (table->text.size() > std::numeric_limits<std::uint32_t>::max()) {
        throw InputError(table->header, "a table must hold less than 4 GiB of text");
      }
      table->cells.push_back({.start = static_cast<std::uint32_t>(start),
                              .length = static_cast<std::uint32_t>(table->text.size() - start)});
    }
  }
  return Table(std::move(table));
}

}  // namespace normpack
