#include "merged_cells.hpp"

#include <limits>

namespace normpack::workbooks {

void MergedCells::add(std::size_t row, std::size_t column, const CellText& cell) {
  if (row != row_) {
    end_row();
    row_ = row;
    next_column_ = 0;
  }
  fill_before(column);
  sink_->add(row, column, cell.kind, cell.text);
  next_column_ = column + 1;
  if (const auto merged = last_rows_.extract({row, column})) {
    open_[column] = {
        .first_row = row,
        .last_row = merged.mapped(),
        .below = cell.kind == CellKind::number ? CellText{CellKind::error, "merged number"} : cell};
  }
}

void MergedCells::end_row() { fill_before(std::numeric_limits<std::size_t>::max()); }

void MergedCells::fill_before(std::size_t column) {
  for (auto at = open_.lower_bound(next_column_); at != open_.end() && at->first < column;) {
    const Merge& merge = at->second;
    if (merge.last_row < row_) {
      at = open_.erase(at);
      continue;
    }
    if (merge.first_row < row_) sink_->add(row_, at->first, merge.below.kind, merge.below.text);
    ++at;
  }
  next_column_ = column;
}

}  // namespace normpack::workbooks
