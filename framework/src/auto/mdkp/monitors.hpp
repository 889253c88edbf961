#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "auto/mdkp/knapsack_rows.hpp"
#include "kernels/mdkp/monitor.hpp"

namespace normpack::automatic {

// Ties a search on the rows to a run. Its cutoff lets through every set that earns more.
class RunMonitor : public kernels::mdkp::Monitor {
 public:
  RunMonitor(Run& run, const KnapsackRows& rows) : run_(&run), rows_(&rows) {}

  [[nodiscard]] double cutoff() const override { return just_above(run_->reward()); }
  void offer(std::span<const Index> columns) override {
    constexpr std::uint64_t work_per_entry = 80;  // the run sorts each vector
    spend(work_per_entry * (10 + columns.size()) * (1 + run_->problem().budgets.size()));
    run_->offer(rows_->solution(columns));
  }

 protected:
  [[nodiscard]] Run& run() const { return *run_; }
  [[nodiscard]] const KnapsackRows& rows() const { return *rows_; }
  [[nodiscard]] double just_above(double reward) const {
    return reward + (0.99 * run_->reward_step());
  }

 private:
  bool report(std::uint64_t work) final {
    run_->add_work(work);
    return run_->stop().requested();
  }

  Run* run_;
  const KnapsackRows* rows_;
};

// For a proof, which may leave out whatever is within the wanted gap.
class GapMonitor final : public RunMonitor {
 public:
  using RunMonitor::RunMonitor;

  [[nodiscard]] double cutoff() const override { return run().cutoff(); }
};

// Keeps an incumbent of its own, which may be worse than the run's.
class LocalMonitor final : public RunMonitor {
 public:
  using RunMonitor::RunMonitor;

  [[nodiscard]] double cutoff() const override { return just_above(reward_); }
  void offer(std::span<const Index> columns) override {
    double reward = 0;
    for (const Index column : columns) reward += rows().rewards[column];
    if (reward <= reward_) return;
    reward_ = reward;
    best_.assign(columns.begin(), columns.end());
  }

  [[nodiscard]] double reward() const { return reward_; }
  [[nodiscard]] const std::vector<Index>& best() const { return best_; }
  void clear() {
    reward_ = 0;
    best_.clear();
  }
  void offer_to_run() {
    if (run().can_improve(reward_)) RunMonitor::offer(best_);
  }

 private:
  double reward_ = 0;
  std::vector<Index> best_;
};

}  // namespace normpack::automatic
