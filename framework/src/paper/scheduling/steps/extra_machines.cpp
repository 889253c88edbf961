#include "paper/scheduling/steps/extra_machines.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace normpack::paper::ptas {

void add_a_machine_for_each(std::span<const Index> ranks, Schedule& bins) {
  for (const Index rank : ranks) bins.push_back({rank});
}

void pack_on_extra_machines(const SchedulingInstance& instance, std::span<const Index> ranks,
                            double capacity, Schedule& bins) {
  double room = 0;
  for (const Index rank : ranks) {
    if (instance.jobs.sizes[rank] > room) {
      bins.emplace_back();
      room = capacity;
    }
    bins.back().push_back(rank);
    room -= instance.jobs.sizes[rank];
  }
}

void keep_richest_machines(const SchedulingInstance& instance, std::size_t count, Schedule& bins) {
  std::vector<std::pair<double, std::size_t>> by_reward;
  by_reward.reserve(bins.size());
  for (const Bin& bin : bins) by_reward.emplace_back(-instance.jobs.reward(bin), by_reward.size());
  std::ranges::sort(by_reward);
  Schedule kept(std::min(count, bins.size()));
  for (std::size_t i = 0; i < kept.size(); ++i) kept[i] = std::move(bins[by_reward[i].second]);
  bins = std::move(kept);
}

}  // namespace normpack::paper::ptas
