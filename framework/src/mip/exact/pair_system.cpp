#include "mip/exact/pair_system.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "model/systems/rows.hpp"
#include "normpack/toolkit/row_system.hpp"

namespace normpack::mip {
namespace {

using Parts = std::vector<std::shared_ptr<const IndependenceSystem>>;

// Appends rows of a machine's system, with pair numbers for its positions.
void append_lifted(std::vector<SystemRow>& lifted, const std::vector<SystemRow>& rows,
                   const presolve::Pairs& pairs, Index machine) {
  const std::span<const presolve::Pair> own = pairs.on(machine);
  for (const SystemRow& row : rows) {
    lifted.push_back({.items = {}, .capacity = row.capacity});
    for (const Index position : row.items) {
      const auto pair = std::ranges::lower_bound(own, position, {}, &presolve::Pair::position);
      if (pair == own.end() || pair->position != position) continue;
      lifted.back().items.push_back(pairs.number_of(*pair));
    }
  }
}

// Those parts of the machines' systems that list no rows.
class UnlistedParts final : public IndependenceSystem, public LazyRows {
 public:
  UnlistedParts(const presolve::Pairs& pairs, std::vector<Parts> by_machine)
      : pairs_(&pairs), by_machine_(std::move(by_machine)) {}

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    for (const auto& [machine, positions] : positions_of(items)) {
      for (const auto& part : by_machine_[machine]) {
        if (!part->is_independent(positions)) return false;
      }
    }
    return true;
  }

  // True of any system.
  [[nodiscard]] std::size_t k() const override { return pairs_->all.size() + 1; }

  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& stop) const override {
    std::vector<SystemRow> rows;
    for (const auto& [machine, positions] : positions_of(items)) {
      std::vector<Index> universe;
      for (const presolve::Pair& pair : pairs_->on(machine)) universe.push_back(pair.position);
      for (const auto& part : by_machine_[machine]) {
        if (part->is_independent(positions)) continue;
        append_lifted(rows, model::find_broken_rows(*part, positions, universe, stop), *pairs_,
                      machine);
      }
    }
    return rows;
  }

 private:
  [[nodiscard]] std::map<Index, std::vector<Index>> positions_of(
      std::span<const Index> numbers) const {
    std::map<Index, std::vector<Index>> positions;
    for (const Index number : numbers) {
      const presolve::Pair& pair = pairs_->all[number];
      if (!by_machine_[pair.machine].empty()) positions[pair.machine].push_back(pair.position);
    }
    return positions;
  }

  const presolve::Pairs* pairs_;
  std::vector<Parts> by_machine_;
};

}  // namespace

std::shared_ptr<const IndependenceSystem> pair_system(const Fleet& fleet,
                                                      const presolve::Pairs& pairs) {
  std::vector<SystemRow> rows;
  rows.reserve(pairs.job_pairs.size());
  for (const std::vector<Index>& numbers : pairs.job_pairs) rows.push_back({numbers, 1});
  std::vector<Parts> unlisted(fleet.machines.size());
  for (Index machine = 0; machine < fleet.machines.size(); ++machine) {
    for (const auto& part : parts_of(fleet.machines[machine].system)) {
      if (const auto* listed = part->capability<LinearRows>()) {
        append_lifted(rows, listed->rows(), pairs, machine);
      } else {
        unlisted[machine].push_back(part);
      }
    }
  }
  return intersection_of({std::make_shared<RowSystem>(pairs.all.size(), std::move(rows)),
                          std::make_shared<UnlistedParts>(pairs, std::move(unlisted))},
                         pairs.all.size() + 1);
}

}  // namespace normpack::mip
