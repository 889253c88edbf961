#include "planted.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>

#include "support/instances.hpp"

namespace normpack::test {

void Planted::add_unused_job(double size, double reward) {
  sizes.push_back(size);
  rewards.push_back(reward);
}

void Planted::add_job(std::size_t machine, double size, double reward) {
  solution.items.push_back(static_cast<Index>(sizes.size()));
  solution.machines.push_back(static_cast<Index>(machine));
  add_unused_job(size, reward);
}

void Planted::fill(RandomSource& random, std::size_t machine, double work, double largest) {
  while (work > 0) {
    const double size = std::min(work, std::ceil(largest * (0.3 + (0.7 * random.fraction()))));
    add_job(machine, size, random.integer(1, 100));
    work -= size;
  }
}

Problem Planted::problem(const std::string& norm) const {
  Problem made = knapsack(sizes, rewards, {{norm, 0}});
  auto fleet = std::make_shared<Fleet>();
  for (const double speed : speeds) {
    fleet->machines.push_back({.id = std::to_string(fleet->machines.size()), .speed = speed});
  }
  fleet->most_used = speeds.size();
  fleet->job_ids = made.ids;
  fleet->takes_any_job = true;
  made.fleet = std::move(fleet);
  made.budgets[0].limit = norm_value(*made.budgets[0].norm, entries_of(made, solution));
  return made;
}

paper::ptas::SchedulingInstance Planted::instance(std::uint64_t precision) const {
  const Problem made = problem();
  Run run(made, {}, {});
  std::optional<paper::ptas::SchedulingInstance> prepared =
      paper::ptas::prepare_instance(run, precision);
  if (!prepared) throw std::logic_error("no job was planted");
  return std::move(*prepared);
}

bool has_no_job_twice(const paper::ptas::Schedule& schedule) {
  std::vector<Index> ranks = paper::ptas::jobs_in(schedule);
  std::ranges::sort(ranks);
  return std::ranges::adjacent_find(ranks) == ranks.end();
}

bool is_majorised(std::vector<double> entries, std::vector<double> others) {
  std::ranges::sort(entries, std::greater{});
  std::ranges::sort(others, std::greater{});
  others.resize(entries.size());
  double lead = 0;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    lead += others[k] - entries[k];
    if (lead < -1e-6) return false;
  }
  return true;
}

}  // namespace normpack::test
