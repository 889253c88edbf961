#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/reading_scope.hpp"
#include "io/table/sheet.hpp"
#include "normpack/table_format.hpp"

namespace normpack::io {

// Keeps the cells that a format reads, within the limits of a table.
class SheetSink final : public CellSink {
 public:
  // With no name, every sheet is wanted.
  SheetSink(std::size_t file_size, std::string_view wanted);

  [[nodiscard]] bool begin_sheet(std::string_view name) override;
  void add(std::size_t row, std::size_t column, CellKind kind, std::string_view text) override;
  void unpacked(std::size_t bytes) override;

  // Of a table, the empty ones too.
  [[nodiscard]] std::size_t most_cells() const;

  std::vector<std::string> names;  // of all sheets that have one
  std::vector<SheetCells> sheets;  // the wanted ones

 private:
  void require_room(std::size_t bytes) const;

  std::size_t most_bytes_;
  std::string wanted_;  // folded
  std::size_t unpacked_ = 0;
  std::size_t kept_ = 0;  // a shared or repeated cell grows a file without being unpacked
  bool is_open_ = false;
  ReadingPace pace_;
};

}  // namespace normpack::io
