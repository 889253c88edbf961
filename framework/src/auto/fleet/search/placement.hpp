#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "auto/fleet/search/spot.hpp"

namespace normpack::automatic {

// Where each job is, and where it was in the best state so far. The jobs of a kind are numbered
// consecutively. Every machine's set stays independent.
class Placement {
 public:
  struct Move {
    Index job = 0;
    Spot to;  // its machine may be `nowhere`
  };

  Placement(const FleetModel& model, const Plan& start);

  [[nodiscard]] Index first_job(Index kind) const { return first_jobs_[kind]; }
  [[nodiscard]] Index supply(Index kind) const { return first_jobs_[kind + 1] - first_jobs_[kind]; }
  [[nodiscard]] const Spot& place(Index job) const { return places_[job]; }
  [[nodiscard]] std::span<const Index> jobs_on(Index machine) const { return members_[machine]; }
  [[nodiscard]] std::vector<double> sizes() const;

  // Moves distinct jobs at once, unless a machine's system forbids the outcome.
  bool apply(std::span<const Move> moves);

  void mark_best();
  [[nodiscard]] Plan plan() const { return picks_in(places_); }
  [[nodiscard]] Plan best_plan() const { return picks_in(best_places_); }

 private:
  static Plan picks_in(const std::vector<Spot>& places);
  bool systems_allow(std::span<const Move> moves);
  void move(Index job, const Spot& to);

  const FleetModel* model_;
  std::vector<Index> first_jobs_;
  std::vector<Spot> places_;
  std::vector<Index> slots_;  // of each job among its machine's members
  std::vector<std::vector<Index>> members_;
  std::vector<std::unique_ptr<SystemState>> states_;  // null where counting is enough
  std::vector<Spot> best_places_;
  std::vector<Index> moved_;  // since the best state
  std::vector<bool> has_moved_;
};

}  // namespace normpack::automatic
