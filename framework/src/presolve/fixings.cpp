#include "presolve/fixings.hpp"

#include <algorithm>
#include <cmath>

#include "normpack/errors.hpp"
#include "normpack/reward_shapes.hpp"
#include "presolve/fleet/highest_load.hpp"
#include "run/run_model.hpp"

namespace normpack::presolve {

const model::Model& packing_of(const Run& run) {
  const model::Model& model = run::model_of(run);
  if (!model.is_packing()) throw RunError("this algorithm serves only a plain packing problem");
  return model;
}

std::vector<double> rewards_alone_in(const Run& run) {
  const Reward& reward = *run.problem().reward;
  const std::size_t count = run.problem().sizes.size();
  if (reward.capability<ItemRewards>() != nullptr) return rewards_alone(reward, count);
  std::vector<double> rewards(count, run.upper_bound());
  for (Index item = 0; item < count; ++item) {
    if (item % 256 == 255 && run.stop().requested()) break;
    rewards[item] = reward.value({&item, 1});
    if (!std::isfinite(rewards[item])) throw RunError("an item's reward is not a finite number");
  }
  return rewards;
}

FleetFixings::FleetFixings(Run& run)
    : fleet_(run.problem().fleet.get()),
      loads_(&packing_of(run).vectors.front()),
      rewards_(rewards_alone_in(run)),
      highest_load_(highest_equal_load(run, 1)) {}

std::vector<Index> FleetFixings::free_jobs(std::span<const Index> machines) const {
  if (machines.empty()) return {};
  const Index fastest =
      std::ranges::max(machines, {}, [&](Index i) { return loads_->capacity(*fleet_, i); });
  std::vector<Index> jobs;
  for (Index job = 0; job < rewards_.size(); ++job) {
    if (is_free(job, fastest)) jobs.push_back(job);
  }
  return jobs;
}

}  // namespace normpack::presolve
