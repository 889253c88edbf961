#include "paper/scheduling/steps/extra_machines.hpp"

#include <algorithm>
#include <utility>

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
  const auto order = bins_by(bins, [&](const Bin& bin) { return -instance.jobs.reward(bin); });
  Schedule kept(std::min(count, bins.size()));
  for (std::size_t i = 0; i < kept.size(); ++i) kept[i] = std::move(bins[order[i]]);
  bins = std::move(kept);
}

}  // namespace normpack::paper::ptas
