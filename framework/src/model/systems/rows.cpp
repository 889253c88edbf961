#include "model/systems/rows.hpp"

#include "normpack/errors.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/row_system.hpp"

namespace normpack::model {

std::vector<SystemRow> find_broken_rows(const IndependenceSystem& system,
                                        std::span<const Index> items,
                                        std::span<const Index> universe, const Stop& stop) {
  if (const auto* lazy = system.capability<LazyRows>()) return lazy->rows_broken_by(items, stop);
  return circuit_rows(system, items, universe, stop);
}

bool renumber_row(SystemRow& row, std::span<const Index> numbers) {
  for (Index& item : row.items) {
    if (item >= numbers.size()) throw RunError("a row of the system names an unknown item");
    item = numbers[item];
  }
  std::erase(row.items, absent_item);
  return row.items.size() > row.capacity;
}

}  // namespace normpack::model
