#pragma once

#include <cstddef>
#include <map>
#include <utility>

#include "cell_text.hpp"
#include "normpack/table_format.hpp"

namespace normpack::workbooks {

// Passes one sheet's cells on. A text that is merged over several rows labels each of them that has
// a cell of its own. A number could be each row's or their total, so below its first it is an
// error.
class MergedCells {
 public:
  explicit MergedCells(CellSink& sink) : sink_(&sink) {}

  // Before that cell is added.
  void merge(std::size_t row, std::size_t column, std::size_t last_row) {
    if (last_row > row) last_rows_[{row, column}] = last_row;
  }
  void add(std::size_t row, std::size_t column, const CellText& cell);
  void end_row();

 private:
  struct Merge {
    std::size_t first_row;
    std::size_t last_row;
    CellText below;
  };

  void fill_before(std::size_t column);

  CellSink* sink_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> last_rows_;
  std::map<std::size_t, Merge> open_;  // by column
  std::size_t row_ = 0;
  std::size_t next_column_ = 0;
};

}  // namespace normpack::workbooks
