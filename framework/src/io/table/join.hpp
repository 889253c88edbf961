#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/table/table_data.hpp"

namespace normpack::io {

// Puts a table together from the cells of others. It copies no text, and a fault in a cell is still
// reported where that cell was written.
class Join {
 public:
  using Rows = std::span<const std::uint32_t>;

  // A row for each of those of `base`, and no columns yet. `advice` ends the message for a column
  // that is missing. Each list below has one number for each row.
  Join(const Table& base, Rows rows, const std::string& advice = {});

  void add_column(std::string name, const Table& source, std::size_t column, Rows rows);
  void add_columns(const Table& source, Rows rows, std::optional<std::size_t> except = {});
  // Of a table as it was read, whose cells are numbered row by row.
  void add_cells(std::string name, const Table& source, std::vector<std::uint32_t> cells);

  // These two hold what nobody wrote, and hide any other column of their name.
  void add_texts(std::string name, const std::vector<std::string>& texts, Rows choices);
  void add_numbers(std::string name, std::span<const double> numbers);

  [[nodiscard]] Table table() const { return Table(data_); }

 private:
  void add_made(std::string name, Table::Data made, std::vector<std::uint32_t> cells);

  std::shared_ptr<Table::Data> data_;
};

}  // namespace normpack::io
