#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/files/reading_scope.hpp"
#include "io/table/columns.hpp"
#include "io/table/text_index.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {

bool is_spreadsheet_error(std::string_view cell) {
  if (!cell.starts_with('#')) return false;
  static constexpr std::array<std::string_view, 12> errors{"#N/A",   "#REF!", "#DIV/0!", "#VALUE!",
                                                           "#NAME?", "#NUM!", "#NULL!",  "#SPILL!",
                                                           "#NV",    "#N/D",  "#WERT!",  "#BEZUG!"};
  return std::ranges::count(errors, cell) > 0 || cell.starts_with(other_error);
}

std::vector<std::string_view> checked_names(const Table::Data& table, std::size_t column,
                                            TableFaults& faults) {
  std::vector<std::string_view> cells;
  cells.reserve(table.lines.size());
  ReadingPace pace;
  for (std::size_t row = 0; row < table.lines.size() && !faults.is_full(); ++row) {
    const std::string_view cell = cells.emplace_back(table.at(row, column));
    if (cell.empty() || is_spreadsheet_error(cell)) faults.add_cell(table, row, column, "a name");
    pace.step();
  }
  return cells;
}

std::vector<std::string_view> checked_ids(const Table::Data& table, std::size_t column,
                                          TableFaults& faults) {
  std::vector<std::string_view> ids = checked_names(table, column, faults);
  // Hashing them all first lets the look-ups overlap their waits for memory.
  std::vector<std::uint32_t> hashes;
  hashes.reserve(ids.size());
  ReadingPace pace;
  for (const std::string_view id : ids) {
    hashes.push_back(TextIndex::hash_of(id));
    pace.step();
  }
  TextIndex index(ids.size());
  for (std::size_t row = 0; row < ids.size() && !faults.is_full(); ++row) {
    index.fetch_slot(hashes[std::min(row + 16, ids.size() - 1)]);
    if (const auto earlier = index.find(ids[row], hashes[row], ids)) {
      faults.add(table.location(row, column),
                 fmt::format("the id {} is repeated; it is also {}", in_quotes(ids[row]),
                             table.line_label(table.lines[*earlier])));
    }
    index.add(hashes[row]);
    pace.step();
  }
  return ids;
}

}  // namespace normpack::io
