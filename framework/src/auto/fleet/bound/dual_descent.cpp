#include "auto/fleet/bound/dual_descent.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernels/multipliers/adam.hpp"

namespace normpack::automatic {
namespace {

class FleetAdam final : public kernels::Adam {
 public:
  FleetAdam(const FleetRelaxation& relaxation, const std::vector<double>& start,
            const DescentPlan& plan)
      : Adam(start, plan.steps, plan.first_rate, plan.last_rate),
        relaxation_(&relaxation),
        fleet_(&relaxation.fleet()),
        band_moments_(start.size() + 16) {
    relaxation.charges().project_threshold_multipliers(next_point());
    const auto rewards = fleet_->model->best_rewards();
    mean_reward_ =
        std::reduce(rewards.begin(), rewards.end()) / static_cast<double>(rewards.size());
    // Symmetric machines all take the same jobs, so a job's subgradient has rare, large spikes.
    for (const MachineGroup& group : relaxation.choices().groups) {
      job_noise_ =
          std::max(job_noise_, 0.6 * std::sqrt(static_cast<double>(group.machines.size())));
    }
  }

 private:
  void move(const kernels::Observation& seen, double rate) override {
    const bool shares_jobs = fleet_->model->shares_job_list();
    if (shares_jobs) move_bands(seen.subgradient, rate);
    const auto rewards = fleet_->model->best_rewards();
    for (std::size_t kind = 0; kind < rewards.size(); ++kind) {
      lower(seen, kind, rate * rewards[kind] * (shares_jobs ? 1.3 : 1), job_noise_);
      next_point()[kind] = std::min(point()[kind], rewards[kind]);
    }
    const auto rows = fleet_->layout.rows(point());
    const double least_scale = (0.2 * std::reduce(rows.begin(), rows.end())) + (0.02 * seen.value);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      lower(seen, fleet_->layout.row(row), rate * (rows[row] + least_scale),
            0.004 * job_noise_ * job_noise_);
    }
    for (std::size_t group = 0; group < relaxation_->responses().size(); ++group) {
      move_machine(seen, group, rate);
    }
    relaxation_->charges().project_threshold_multipliers(next_point());
  }

  // Jobs of about one size are substitutes, so the sum of their subgradients is far steadier than
  // each one's. Bands of 4, 12, 36, ... neighbours therefore also move together.
  void move_bands(std::span<const double> subgradient, double rate) {
    band_moments_.next_round();
    std::vector<double>& multipliers = next_point();
    const auto rewards = fleet_->model->best_rewards();
    std::size_t band = 0;
    for (std::size_t width = 4; width < rewards.size(); width *= 3) {
      for (std::size_t first = 0; first < rewards.size(); first += width, ++band) {
        const std::size_t end = std::min(first + width, rewards.size());
        double total = 0;
        double reward = 0;
        for (std::size_t kind = first; kind < end; ++kind) {
          total += multipliers[kind] > 0 ? subgradient[kind] : std::min(0.0, subgradient[kind]);
          reward += rewards[kind] / static_cast<double>(end - first);
        }
        const double step = 0.25 * rate * reward * band_moments_.direction(band, total, job_noise_);
        for (std::size_t kind = first; kind < end; ++kind) {
          if (multipliers[kind] > 0) multipliers[kind] -= step;
        }
      }
    }
  }

  void move_machine(const kernels::Observation& seen, std::size_t number, double rate) {
    const MachineGroup& group = relaxation_->choices().groups[number];
    const Index machine = group.machines.front();
    for (std::size_t row = 0; row < group.row_room.size(); ++row) {
      lower(seen, fleet_->layout.system_row(machine, row), rate * mean_reward_, 0.2);
    }
    for (std::size_t level = 0; level < fleet_->levels.counts.size(); ++level) {
      const std::size_t index = fleet_->layout.threshold_multiplier(machine, level);
      double& multiplier = next_point()[index];
      const double before = multiplier;
      multiplier -= rate * (group.site == Site::open ? 2 : 0.4) * direction(seen, index, 0.15);
      // For a closed machine L has a breakpoint at 0, so a step that crosses it stops there.
      if (!relaxation_->responses()[number].is_open && before * multiplier <= 0) multiplier = 0;
    }
  }

  const FleetRelaxation* relaxation_;
  const FleetDual* fleet_;
  kernels::Moments band_moments_;
  double mean_reward_ = 0;
  double job_noise_ = 0.5;
};

class PrimalAverager {
 public:
  explicit PrimalAverager(const FleetRelaxation& relaxation) : relaxation_(&relaxation) {
    for (const MachineGroup& group : relaxation.choices().groups) {
      const EligibleJobs& eligible = relaxation.fleet().model->eligible(group.machines.front());
      mean_.groups.emplace_back().copies.resize(eligible.jobs.size());
    }
    mean_.thresholds.resize(relaxation.fleet().levels.counts.size());
    mean_.level_gains = mean_.thresholds;
  }

  void add_last_solution() {
    ++solutions_;
    for (std::size_t group = 0; group < mean_.groups.size(); ++group) {
      const FleetRelaxation::Response& response = relaxation_->responses()[group];
      PrimalAverage::Machine& total = mean_.groups[group];
      total.size_multiplier += response.size_multiplier;
      if (!response.is_open) continue;
      total.open += 1;
      total.load += response.load;
      for (const auto& taken : response.taken) total.copies[taken.job] += taken.copies;
    }
    for (std::size_t level = 0; level < mean_.thresholds.size(); ++level) add_level(level);
  }

  PrimalAverage mean() && {
    for (PrimalAverage::Machine& total : mean_.groups) {
      for (double& copies : total.copies) copies /= solutions_;
      total.load /= std::max(1.0, total.open);
      total.open /= solutions_;
      total.size_multiplier /= solutions_;
    }
    for (double& gain : mean_.level_gains) gain /= solutions_;
    return std::move(mean_);
  }

 private:
  void add_level(std::size_t level) {
    double& threshold = mean_.thresholds[level];
    threshold += (relaxation_->mean_threshold(level) - threshold) / solutions_;
    if (!relaxation_->charges().range(level).is_wide(*relaxation_->fleet().model)) return;
    double use = static_cast<double>(relaxation_->fleet().levels.counts[level]) * threshold;
    for (std::size_t group = 0; group < mean_.groups.size(); ++group) {
      const FleetRelaxation::Response& response = relaxation_->responses()[group];
      if (!response.is_open) continue;
      use += static_cast<double>(relaxation_->choices().groups[group].machines.size()) *
             std::max(0.0, response.load - threshold);
    }
    mean_.level_gains[level] +=
        relaxation_->charges().multiplier(level) * (use - relaxation_->level_use(level));
  }

  const FleetRelaxation* relaxation_;
  PrimalAverage mean_;
  double solutions_ = 0;
};

// A machine that leaves its group later starts from the group's threshold multipliers.
void share_threshold_multipliers(const FleetRelaxation& relaxation,
                                 std::vector<double>& multipliers) {
  const FleetDual& fleet = relaxation.fleet();
  for (const MachineGroup& group : relaxation.choices().groups) {
    for (const Index machine : group.machines) {
      for (std::size_t level = 0; level < fleet.levels.counts.size(); ++level) {
        multipliers[fleet.layout.threshold_multiplier(machine, level)] =
            multipliers[fleet.layout.threshold_multiplier(group.machines.front(), level)];
      }
    }
  }
}

}  // namespace

DescentPlan plan_descent(const Run& run, const FleetModel& model, double bound, std::size_t steps,
                         double reach) {
  const double highest = std::clamp(bound, run.reward(), run.upper_bound());
  const double gap = (highest - run.reward()) / run.upper_bound();
  const double rate = std::clamp(reach * std::pow(gap, 0.7), 1e-7, 0.05);
  // On a tiny problem, branching closes the gap sooner than a long descent.
  return {.steps = std::min(steps, 6 + (model.pair_count() * model.machine_count() / 2)),
          .first_rate = rate,
          .last_rate = rate / std::max(4.0, static_cast<double>(steps) / 5),
          .machine_work = full_machine_work};
}

std::vector<double> first_multipliers(const FleetDual& fleet, double reward) {
  std::vector<double> multipliers(fleet.layout.size());
  const auto rewards = fleet.model->best_rewards();
  const double served = std::min(1.0, reward / std::reduce(rewards.begin(), rewards.end()));
  for (std::size_t kind = 0; kind < rewards.size(); ++kind) {
    multipliers[kind] = 0.7 * served * rewards[kind];
  }
  for (std::size_t row = 0; row < fleet.rows.size(); ++row) {
    multipliers[fleet.layout.row(row)] = 0.4 * reward / static_cast<double>(fleet.rows.size());
  }
  return multipliers;
}

Descent descend(parallel::Worker& worker, FleetRelaxation& relaxation,
                const std::vector<double>& start, const DescentPlan& plan) {
  Run& run = worker.run();
  const FleetModel& model = *relaxation.fleet().model;
  FleetAdam method(relaxation, start, plan);
  std::vector<double> subgradient(start.size());
  PrimalAverager totals(relaxation);
  Descent best{.multipliers = method.point(), .mean = {}};
  const auto consider = [&](const std::vector<double>& tried) {
    const double bound = relaxation.evaluate(tried, plan.machine_work, run.stop());
    if (bound < best.bound) {
      best.bound = bound;
      best.multipliers = tried;
    }
    return bound;
  };
  // The iterates oscillate around the optimum, so their recent mean often beats each of them.
  std::vector<double> averaged = method.point();
  const FleetDual& fleet = relaxation.fleet();
  const auto coupling_rows = static_cast<std::ptrdiff_t>(fleet.layout.row(fleet.rows.size()));
  const std::size_t memory = 2 + (plan.steps / 8);
  for (std::size_t step = 0; step < plan.steps; ++step) {
    const double bound = consider(method.point());
    if (std::isinf(bound) && run.stop().requested()) return best;
    if (step == 0) best.first_bound = bound;
    relaxation.find_subgradient(subgradient);
    if (std::all_of(subgradient.begin(), subgradient.begin() + coupling_rows,
                    [](double slack) { return slack > -1e-9; })) {
      const Plan picks = relaxation.plan();
      if (model.reward(picks) > run.reward()) run.offer(model.solution(picks));
    }
    worker.catch_up();
    if (plan.ends_at_gap && run.closes_gap(best.bound)) return best;
    if (2 * (step + 1) > plan.steps) totals.add_last_solution();
    method.observe({.value = std::clamp(best.bound, run.reward(), run.upper_bound()),
                    .subgradient = subgradient});
    for (std::size_t k = 0; k < averaged.size(); ++k) {
      averaged[k] += (method.point()[k] - averaged[k]) / static_cast<double>(memory);
    }
    if ((plan.steps - 1 - step) % memory == 0) consider(averaged);
  }
  if (run.stop().requested()) return best;
  best.mean = std::move(totals).mean();
  best.step_work = relaxation.work() / std::max<std::size_t>(1, plan.steps);
  share_threshold_multipliers(relaxation, best.multipliers);
  return best;
}

}  // namespace normpack::automatic
