#include "auto/fleet/bound/fleet_branching.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace normpack::automatic {
namespace {

// The best of several candidates, and their total.
struct BranchingCandidate {
  std::size_t index = 0;
  Index job = 0;
  double score = -1;
  double total = 0;

  void consider(std::size_t candidate, double own, Index candidate_job = 0) {
    total += own;
    if (own <= score) return;
    index = candidate;
    job = candidate_job;
    score = own;
  }
  [[nodiscard]] double share() const { return total > 0 ? score / total : 0; }
};

double fractionality(double number) { return std::abs(number - std::round(number)); }

BranchingCandidate level_candidate(const PrimalAverage& mean) {
  BranchingCandidate found;
  for (std::size_t level = 0; level < mean.level_gains.size(); ++level) {
    if (mean.level_gains[level] > 0) found.consider(level, mean.level_gains[level]);
  }
  return found;
}

BranchingCandidate site_candidate(const Subproblem& subproblem, const OpenChoices& choices,
                                  const PrimalAverage& mean) {
  BranchingCandidate found;
  for (std::size_t group = 0; group < choices.groups.size(); ++group) {
    if (subproblem.sites[choices.groups[group].machines.front()] != Site::undecided) continue;
    const double open = mean.groups[group].open;
    if (fractionality(open) > 0.05) found.consider(group, open * open * (1 - open));
  }
  return found;
}

// The most fractional pick, weighted by size. If none is fractional, one that is taken.
BranchingCandidate pick_candidate(const FleetModel& model, const OpenChoices& choices,
                                  const PrimalAverage& mean) {
  BranchingCandidate found;
  for (std::size_t number = 0; number < choices.groups.size(); ++number) {
    const MachineGroup& group = choices.groups[number];
    for (const Index job : group.jobs) {
      const double copies = mean.groups[number].copies[job];
      const double size = model.job({group.machines.front(), job}).size;
      const double score = fractionality(copies * static_cast<double>(group.machines.size()));
      const double weight = group.capacity > 0 ? std::sqrt(size / group.capacity) : 0;
      found.consider(number, (score + (1e-3 * copies)) * (weight + 1e-3), job);
    }
  }
  return found;
}

// With few picks left, branching on them ends sooner than branching on thresholds.
bool has_many_picks(const Subproblem& subproblem, const OpenChoices& choices) {
  std::size_t picks = 0;
  for (const MachineGroup& group : choices.groups)
    picks += group.jobs.size() * group.machines.size();
  return picks > 16 * (1 + subproblem.threshold_splits);
}

}  // namespace

FleetSplit split(const Subproblem& subproblem, const FleetRelaxation& relaxation,
                 const PrimalAverage& mean, double gap) {
  const FleetModel& model = *relaxation.fleet().model;
  const OpenChoices& choices = relaxation.choices();
  const BranchingCandidate level = level_candidate(mean);
  const BranchingCandidate site = site_candidate(subproblem, choices, mean);
  const BranchingCandidate pick = pick_candidate(model, choices, mean);
  const double site_gain = site.total > 0 ? site.share() * gap : -1;
  const double pick_gain = site.total > 0 ? 0 : pick.share() * gap;

  FleetSplit made{.halves = {subproblem, subproblem}, .moves_multipliers_far = true};
  auto& [first, second] = made.halves;
  if (level.score > std::max(site_gain, pick_gain) && has_many_picks(subproblem, choices)) {
    first.threshold_splits = ++second.threshold_splits;
    const LoadRange& range = subproblem.thresholds[level.index];
    const double margin = 0.2 * (range.high - range.low);
    const auto [below, above] = model.loads_around(
        std::clamp(mean.thresholds[level.index], range.low + margin, range.high - margin));
    first.thresholds[level.index].high = below;
    second.thresholds[level.index].low = above;
  } else if (site.total > 0) {
    const Index machine = choices.groups[site.index].machines.front();
    first.sites[machine] = Site::closed;
    second.sites[machine] = Site::open;
  } else {
    // The machines of a group are symmetric: if any takes the job, the first may as well.
    const std::vector<Index>& machines = choices.groups[pick.index].machines;
    for (const Index machine : machines) first.ban(model, {machine, pick.job});
    second.fixed.push_back({machines.front(), pick.job});
    made.moves_multipliers_far = false;
  }
  return made;
}

}  // namespace normpack::automatic
