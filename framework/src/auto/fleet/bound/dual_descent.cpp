#include "auto/fleet/bound/dual_descent.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "parallel/worker.hpp"

namespace normpack::automatic {
namespace {

// Turns noisy slopes into steps of about 1, as the Adam method does.
class StepSizes {
 public:
  explicit StepSizes(std::size_t count) : means_(count), squares_(count) {}

  void next_round() {
    mean_weight_ += (1 - mean_weight_) * mean_rate;
    square_weight_ += (1 - square_weight_) * square_rate;
  }

  // Slopes far below `noise` give short steps.
  double step(std::size_t multiplier, double slope, double noise) {
    means_[multiplier] += (slope - means_[multiplier]) * mean_rate;
    squares_[multiplier] += ((slope * slope) - squares_[multiplier]) * square_rate;
    return means_[multiplier] / mean_weight_ /
           (std::sqrt(squares_[multiplier] / square_weight_) + noise);
  }

 private:
  static constexpr double square_rate = 0.01;
  static constexpr double mean_rate = 0.3;

  std::vector<double> means_;
  std::vector<double> squares_;
  double mean_weight_ = 0;
  double square_weight_ = 0;
};

class MultiplierUpdate {
 public:
  MultiplierUpdate(FleetRelaxation& relaxation, std::vector<double> multipliers)
      : relaxation_(&relaxation),
        fleet_(&relaxation.fleet()),
        multipliers_(std::move(multipliers)),
        slopes_(multipliers_.size()),
        sizes_(multipliers_.size()),
        band_sizes_(multipliers_.size() + 16) {
    relaxation.charges().project_threshold_multipliers(multipliers_);
    const auto rewards = fleet_->model->best_rewards();
    mean_reward_ =
        std::reduce(rewards.begin(), rewards.end()) / static_cast<double>(rewards.size());
    // Equal machines all want the same jobs at once, which makes slopes rare and large.
    for (const MachineGroup& group : relaxation.choices().groups) {
      job_noise_ =
          std::max(job_noise_, 0.6 * std::sqrt(static_cast<double>(group.machines.size())));
    }
  }

  [[nodiscard]] const std::vector<double>& multipliers() const { return multipliers_; }

  // Returns whether the last answer took no job too often and broke no budget's row.
  bool read_subgradient() {
    relaxation_->find_subgradient(slopes_);
    const auto shared = std::span(slopes_).first(fleet_->layout.row(fleet_->rows.size()));
    return std::ranges::all_of(shared, [](double slope) { return slope > -1e-9; });
  }

  void step(double rate, double bound) {
    sizes_.next_round();
    if (fleet_->model->shares_job_list()) step_bands(rate);
    const auto rewards = fleet_->model->best_rewards();
    for (std::size_t kind = 0; kind < rewards.size(); ++kind) {
      lower(kind, rate * rewards[kind] * (fleet_->model->shares_job_list() ? 1.3 : 1), job_noise_);
      multipliers_[kind] = std::min(multipliers_[kind], rewards[kind]);
    }
    const auto rows = fleet_->layout.rows(multipliers_);
    const double least_scale = (0.2 * std::reduce(rows.begin(), rows.end())) + (0.02 * bound);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      lower(fleet_->layout.row(row), rate * (rows[row] + least_scale),
            0.004 * job_noise_ * job_noise_);
    }
    for (std::size_t group = 0; group < relaxation_->responses().size(); ++group) {
      step_machine(group, rate);
    }
    relaxation_->charges().project_threshold_multipliers(multipliers_);
  }

 private:
  void lower(std::size_t multiplier, double scale, double noise) {
    const double step = scale * sizes_.step(multiplier, slopes_[multiplier], noise);
    multipliers_[multiplier] = std::max(0.0, multipliers_[multiplier] - step);
  }

  // On a shared job list, jobs of about one size can stand in for each other. Their slopes together
  // are far steadier than each one's, so bands of them also move as one.
  void step_bands(double rate) {
    band_sizes_.next_round();
    const auto rewards = fleet_->model->best_rewards();
    std::size_t band = 0;
    for (std::size_t width = 4; width < rewards.size(); width *= 3) {
      for (std::size_t first = 0; first < rewards.size(); first += width, ++band) {
        const std::size_t end = std::min(first + width, rewards.size());
        double slope = 0;
        double reward = 0;
        for (std::size_t kind = first; kind < end; ++kind) {
          slope += multipliers_[kind] > 0 ? slopes_[kind] : std::min(0.0, slopes_[kind]);
          reward += rewards[kind] / static_cast<double>(end - first);
        }
        const double step = 0.25 * rate * reward * band_sizes_.step(band, slope, job_noise_);
        for (std::size_t kind = first; kind < end; ++kind) {
          if (multipliers_[kind] > 0) multipliers_[kind] -= step;
        }
      }
    }
  }

  void step_machine(std::size_t number, double rate) {
    const MachineGroup& group = relaxation_->choices().groups[number];
    const Index machine = group.machines.front();
    for (std::size_t row = 0; row < group.row_room.size(); ++row) {
      lower(fleet_->layout.system_row(machine, row), rate * mean_reward_, 0.2);
    }
    for (std::size_t level = 0; level < fleet_->levels.counts.size(); ++level) {
      const std::size_t multiplier = fleet_->layout.threshold_multiplier(machine, level);
      const double before = multipliers_[multiplier];
      multipliers_[multiplier] -= rate * (group.site == Site::open ? 2 : 0.4) *
                                  sizes_.step(multiplier, slopes_[multiplier], 0.15);
      // A closed machine pays for any threshold multiplier, so its threshold multiplier rests at 0.
      if (!relaxation_->responses()[number].is_open && before * multipliers_[multiplier] <= 0) {
        multipliers_[multiplier] = 0;
      }
    }
  }

  FleetRelaxation* relaxation_;
  const FleetDual* fleet_;
  std::vector<double> multipliers_;
  std::vector<double> slopes_;
  StepSizes sizes_;
  StepSizes band_sizes_;
  double mean_reward_ = 0;
  double job_noise_ = 0.5;
};

class AnswerTotals {
 public:
  explicit AnswerTotals(const FleetRelaxation& relaxation) : relaxation_(&relaxation) {
    for (const MachineGroup& group : relaxation.choices().groups) {
      const EligibleJobs& eligible = relaxation.fleet().model->eligible(group.machines.front());
      mean_.groups.emplace_back().copies.resize(eligible.jobs.size());
    }
    mean_.thresholds.resize(relaxation.fleet().levels.counts.size());
    mean_.level_gains = mean_.thresholds;
  }

  void add_last_answer() {
    ++answers_;
    for (std::size_t group = 0; group < mean_.groups.size(); ++group) {
      const FleetRelaxation::Response& response = relaxation_->responses()[group];
      MeanAnswer::Machine& total = mean_.groups[group];
      total.size_multiplier += response.size_multiplier;
      if (!response.is_open) continue;
      total.open += 1;
      total.load += response.load;
      for (const auto& taken : response.taken) total.copies[taken.job] += taken.copies;
    }
    for (std::size_t level = 0; level < mean_.thresholds.size(); ++level) add_level(level);
  }

  MeanAnswer mean() && {
    for (MeanAnswer::Machine& total : mean_.groups) {
      for (double& copies : total.copies) copies /= answers_;
      total.load /= std::max(1.0, total.open);
      total.open /= answers_;
      total.size_multiplier /= answers_;
    }
    for (double& gain : mean_.level_gains) gain /= answers_;
    return std::move(mean_);
  }

 private:
  void add_level(std::size_t level) {
    double& threshold = mean_.thresholds[level];
    threshold += (relaxation_->mean_threshold(level) - threshold) / answers_;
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
  MeanAnswer mean_;
  double answers_ = 0;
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
  // Tiny problems are settled sooner by branching than by pricing.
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
                std::vector<double> multipliers, const DescentPlan& plan) {
  Run& run = worker.run();
  const FleetModel& model = *relaxation.fleet().model;
  MultiplierUpdate walk(relaxation, std::move(multipliers));
  AnswerTotals totals(relaxation);
  Descent best{.multipliers = walk.multipliers(), .mean = {}};
  const double decay =
      std::pow(plan.last_rate / plan.first_rate, 1 / static_cast<double>(plan.steps));
  const auto consider = [&](const std::vector<double>& tried) {
    const double bound = relaxation.evaluate(tried, plan.machine_work, run.stop());
    if (bound < best.bound) {
      best.bound = bound;
      best.multipliers = tried;
    }
    return bound;
  };
  // The walk jitters around the best multipliers, so its recent mean is often better than any step.
  std::vector<double> averaged = walk.multipliers();
  const std::size_t memory = 2 + (plan.steps / 8);
  double rate = plan.first_rate;
  for (std::size_t step = 0; step < plan.steps; ++step, rate *= decay) {
    const double bound = consider(walk.multipliers());
    if (std::isinf(bound) && run.stop().requested()) return best;
    if (step == 0) best.first_bound = bound;
    if (walk.read_subgradient()) {
      const Plan picks = relaxation.plan();
      if (model.reward(picks) > run.reward()) run.offer(model.solution(picks));
    }
    worker.catch_up();
    if (plan.ends_at_gap && run.closes_gap(best.bound)) return best;
    if (2 * (step + 1) > plan.steps) totals.add_last_answer();
    walk.step(rate, std::clamp(best.bound, run.reward(), run.upper_bound()));
    for (std::size_t k = 0; k < averaged.size(); ++k) {
      averaged[k] += (walk.multipliers()[k] - averaged[k]) / static_cast<double>(memory);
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
