#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/table/table_data.hpp"

namespace normpack::io {

// Gathers the first faults of a table, so that one message shows several.
class TableFaults {
 public:
  static constexpr std::size_t most_shown = 10;

  // A second fault of the same cell is passed over.
  void add(const Location& where, const std::string& message);
  // Reads "found ..., expected ...".
  void add_cell(const Table::Data& table, std::size_t row, std::size_t column,
                const std::string& expected);

  [[nodiscard]] bool empty() const { return faults_.empty(); }
  [[nodiscard]] bool is_full() const { return faults_.size() > most_shown; }

  // Throws an InputError with a line for each fault. Columns are read one at a time, so it first
  // looks for more in the usual columns of the table.
  [[noreturn]] void raise(const Table::Data& table);
  void throw_if_any(const Table::Data& table) {
    if (!empty()) raise(table);
  }

 private:
  struct Fault {
    Location where;
    std::string message;
  };

  std::vector<Fault> faults_;
};

}  // namespace normpack::io
