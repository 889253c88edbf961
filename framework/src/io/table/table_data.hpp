#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/table/csv_options.hpp"
#include "io/table/number_rule.hpp"
#include "io/text/encode.hpp"
#include "normpack/table.hpp"

namespace normpack {

// One buffer holds the text of all cells, so that a row costs no allocation.
struct Table::Data {
  struct Cell {
    std::uint32_t start = 0;
    std::uint32_t length = 0;
  };

  enum class Origin : std::uint8_t {
    text,     // a CSV file, the config or memory
    sheet,    // of a workbook, whose `lines` are its rows
    records,  // a file whose rows have no lines; `lines` counts them
  };

  // A column whose cells are another table's, by their numbers there; see Join.
  struct Borrowed {
    std::shared_ptr<const Data> owner;  // with no columns if nobody wrote the cells
    std::vector<std::uint32_t> cells;
  };

  struct Place {
    const Data* table;
    std::size_t row;
    std::size_t column;
  };

  // A cell that is a number with only one of the decimal marks.
  struct Clue {
    io::DecimalMark mark;
    std::uint32_t line;
    std::string cell;
  };
  struct Clues {
    std::mutex mutex;
    std::map<std::size_t, std::optional<Clue>> by_column;  // of those searched so far
  };

  std::string text;
  std::vector<std::string> columns;                          // as written
  std::vector<std::pair<std::string, std::size_t>> renamed;  // a name asked for, and its column
  std::vector<Cell> cells;                                   // row by row
  std::vector<std::uint32_t> lines;                          // one for each row
  Location header;                  // of a file; or the key of a table written in place
  char separator = 0;               // 0 unless it is a CSV file
  std::vector<Borrowed> borrowed;   // empty, or one for each column in place of text and cells
  std::string advice;               // for a column that is missing, in place of the usual
  std::vector<std::string> absent;  // optional columns that the config says it lacks
  Origin origin = Origin::text;
  std::vector<std::uint32_t> sheet_columns;   // where each column stands in its sheet
  std::vector<bool> is_stored_number;         // empty, or by cell: it has a decimal point for sure
  std::map<std::size_t, Location> constants;  // the columns that the config fills, and where
  std::optional<io::DecimalMark> decimal;
  io::Totals totals = io::Totals::refuse;
  bool takes_options = false;        // whether messages may name the options of a table's file
  std::optional<io::TextForm> form;  // of a CSV file, so that a plan can be written alike
  bool announces_separator = false;  // in a first line such as sep=;
  std::shared_ptr<Clues> clues = std::make_shared<Clues>();

  [[nodiscard]] static const std::shared_ptr<const Data>& of(const Table& table) {
    return table.data_;
  }

  [[nodiscard]] std::string_view view(Cell cell) const {
    return {text.data() + cell.start, cell.length};
  }
  [[nodiscard]] std::string_view at(std::size_t row, std::size_t column) const {
    if (borrowed.empty()) return view(cells[(row * columns.size()) + column]);
    const Data& owner = *borrowed[column].owner;
    return owner.view(owner.cells[borrowed[column].cells[row]]);
  }

  [[nodiscard]] bool stores_number(std::size_t row, std::size_t column) const;
  // In the config or in memory, where 1.234 has a decimal point.
  [[nodiscard]] bool is_written_in_place() const {
    return separator == 0 && origin == Origin::text;
  }

  // Ignores case. A name that several columns have is an InputError.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  // For a column that may be left out. A heading that is a slip of the name, or is `alike`, is an
  // InputError.
  [[nodiscard]] std::optional<std::size_t> find_optional(
      std::string_view name, bool (*alike)(std::string_view folded_heading) = nullptr) const;
  // A missing column is an InputError at `asked_at`.
  [[nodiscard]] std::size_t require(std::string_view name, const Location& asked_at) const;
  [[nodiscard]] Place where_written(std::size_t row, std::size_t column) const;
  // The table in which the column was written.
  [[nodiscard]] const Data& source_of(std::size_t column) const;
  // "column size", or "column 3" if it has no name.
  [[nodiscard]] std::string column_label(std::size_t column) const;
  // "on line 5", or "in row 5".
  [[nodiscard]] std::string line_label(std::size_t line) const;
  [[nodiscard]] Location location(std::size_t row, std::size_t column) const;
  [[noreturn]] void reject(std::size_t row, std::size_t column, const std::string& expected) const;

  [[nodiscard]] std::vector<double> numbers(std::size_t column, const io::NumberRule& rule) const;
};

}  // namespace normpack
