#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/table.hpp"

namespace normpack {

enum class CellKind : std::uint8_t {
  text,    // as a person typed it, so `1.200,50 €` may still be read as a number
  number,  // as C writes a double, with a decimal point
  error    // of a formula, such as #DIV/0!
};

// Takes what a format reads. Any call may throw, when a limit is passed or the run is cancelled.
class CellSink {
 public:
  virtual ~CellSink() = default;

  // Returns whether the sheet's cells are wanted; if not, none may be added. A format that holds
  // one table gives it no name, and puts the names of its columns in row 0.
  [[nodiscard]] virtual bool begin_sheet(std::string_view name) = 0;
  // Row by row, from left to right, both counted from 0. The text is UTF-8. Empty cells may be left
  // out.
  virtual void add(std::size_t row, std::size_t column, CellKind kind, std::string_view text) = 0;
  // A compressed format reports each block that it unpacks, so that the limits on size hold.
  virtual void unpacked(std::size_t bytes) = 0;
};

// A kind of file that holds tables. It is registered under the ending of its files' names, such as
// `xlsx`. It only lists cells: the framework finds the header, the totals and the numbers.
class TableFormat : public Component {
 public:
  static constexpr std::string_view kind = "table_format";

  // Whether to take a file. The format of its ending is asked first; what none takes is CSV.
  [[nodiscard]] virtual bool recognises(std::string_view /*bytes*/, bool has_ending) const {
    return has_ending;
  }
  // If so, `read` gets UTF-8 with \n as line ends, whatever the file's encoding.
  [[nodiscard]] virtual bool is_text() const { return false; }
  // A malformed file is an InputError, to which the framework adds the file's name.
  virtual void read(std::string_view bytes, CellSink& sink) const = 0;
};

// As a spreadsheet calls it: C5 for row 4 and column 2.
[[nodiscard]] std::string cell_name(std::size_t row, std::size_t column);

struct Sheet {
  std::string name;
  std::vector<Table::Column> columns;  // of one length; NaN is an empty cell
};

// A capability of a format: it can write tables, with their headings in the first row.
class SheetWriter {
 public:
  static constexpr std::string_view capability_name = "sheet_writer";
  virtual ~SheetWriter() = default;

  // The bytes of the file. Texts stay text, even `007` and `=A1`.
  [[nodiscard]] virtual std::string write(std::span<const Sheet> sheets) const = 0;
};

}  // namespace normpack
