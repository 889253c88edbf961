#include "paper/scheduling/identical/water_filling.hpp"

#include <algorithm>
#include <cstddef>

#include "normpack/toolkit/compensated_sum.hpp"
#include "paper/scheduling/steps/rounding.hpp"

namespace normpack::paper::ptas {
namespace {

// Removes the poorest job that covers the excess. The first one always does.
Index take_off_one_job(const presolve::Candidates& jobs, double excess, Bin& bin) {
  auto poorest = bin.begin();
  for (auto job = bin.begin(); job != bin.end() && jobs.sizes[*job] >= excess; ++job) {
    if (jobs.rewards[*job] < jobs.rewards[*poorest]) poorest = job;
  }
  const Index rank = *poorest;
  bin.erase(poorest);
  return rank;
}

}  // namespace

double water_level(std::vector<double> preloads, double work) {
  std::ranges::sort(preloads);
  CompensatedSum total;
  total.add(work);
  for (std::size_t wet = 1;; ++wet) {
    total.add(preloads[wet - 1]);
    const double level = total.value() / static_cast<double>(wet);
    if (wet == preloads.size() || level <= preloads[wet]) return level;
  }
}

std::vector<Index> fill_to_level(const SchedulingInstance& instance, std::span<const Index> ranks,
                                 Schedule& bins) {
  // The last machine gets what rounding errors leave over, so it must be one with room.
  put_most_work_first(instance, bins);
  std::vector<double> rooms = instance.works(bins);
  const double level = water_level(rooms, instance.work(ranks));
  for (double& room : rooms) room = std::max(0.0, level - room);

  std::vector<JobPortion> portions;
  portions.reserve(ranks.size());
  for (const Index rank : ranks) portions.push_back({rank, instance.jobs.sizes[rank], bins.size()});
  Schedule added = round_portions(instance.jobs, portions, rooms);

  std::vector<Index> overflow;
  for (std::size_t i = 0; i < bins.size(); ++i) {
    const double excess = instance.work(added[i]) - rooms[i];
    if (excess > 0) overflow.push_back(take_off_one_job(instance.jobs, excess, added[i]));
    bins[i].insert(bins[i].end(), added[i].begin(), added[i].end());
  }
  return overflow;
}

}  // namespace normpack::paper::ptas
