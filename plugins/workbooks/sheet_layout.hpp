#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "cell_text.hpp"
#include "normpack/errors.hpp"
#include "normpack/table_format.hpp"

// What the two writers share. Row 0 holds the headings.
namespace normpack::workbooks {

// A sheet that a spreadsheet program would cut short is an InputError.
[[nodiscard]] inline std::size_t height_of(const Sheet& sheet) {
  constexpr std::size_t most_rows = std::size_t{1} << 20U;
  constexpr std::size_t most_columns = std::size_t{1} << 14U;
  std::size_t rows = 1;
  for (const Table::Column& column : sheet.columns) {
    rows = std::max(rows, 1 + column.numbers.size() + column.texts.size());
  }
  if (rows <= most_rows && sheet.columns.size() <= most_columns) return rows;
  throw InputError(fmt::format(
      "the sheet '{}' has {} rows and {} columns, and a workbook holds at most {} and {}",
      sheet.name, rows, sheet.columns.size(), most_rows, most_columns));
}

[[nodiscard]] inline CellText cell_of(const Table::Column& column, std::size_t row) {
  if (row == 0) return {.text = column.name};
  if (row <= column.texts.size()) return {.text = column.texts[row - 1]};
  if (row > column.numbers.size() || std::isnan(column.numbers[row - 1])) return {};
  CellText cell = number_text(column.numbers[row - 1]);
  if (std::isinf(column.numbers[row - 1])) cell.kind = CellKind::text;
  return cell;
}

// In characters, from the first rows.
[[nodiscard]] inline std::size_t width_of(const Table::Column& column) {
  constexpr std::size_t sampled_rows = 200;
  constexpr std::size_t shown_digits = 12;
  constexpr std::size_t widest = 60;
  std::size_t width = 8;
  for (std::size_t row = 0; row < sampled_rows; ++row) {
    const CellText cell = cell_of(column, row);
    width = std::max(
        width, std::min(cell.text.size(), cell.kind == CellKind::number ? shown_digits : widest));
  }
  return width + 2;
}

}  // namespace normpack::workbooks
