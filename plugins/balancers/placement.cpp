#include "placement.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace normpack::balancers {

void Placement::place_next(Index machine) {
  loads_[machine] += sizes_[machines_.size()];
  machines_.push_back(machine);
}

void Placement::place_rest() {
  using Load = std::pair<double, Index>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (Index machine = 0; machine < loads_.size(); ++machine) {
    lightest.emplace(loads_[machine], machine);
  }
  while (machines_.size() < sizes_.size()) {
    const Index machine = lightest.top().second;
    lightest.pop();
    place_next(machine);
    lightest.emplace(loads_[machine], machine);
  }
}

bool Placement::even_out(std::size_t job) {
  bool has_moved = false;
  const auto shift = [&](Index to, double amount) {
    const Index from = machines_[job];
    if (amount <= 0 || loads_[to] + amount >= loads_[from] * (1 - 1e-9)) return false;
    loads_[from] = std::max(0.0, loads_[from] - amount);
    loads_[to] += amount;
    machines_[job] = to;
    has_moved = true;
    return true;
  };
  shift(static_cast<Index>(std::ranges::min_element(loads_) - loads_.begin()), sizes_[job]);
  for (std::size_t other = job + 1; other < sizes_.size(); ++other) {
    const Index from = machines_[job];
    if (shift(machines_[other], sizes_[job] - sizes_[other])) machines_[other] = from;
  }
  return has_moved;
}

}  // namespace normpack::balancers
