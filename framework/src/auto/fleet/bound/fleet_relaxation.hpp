#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "auto/fleet/bound/fleet_dual.hpp"
#include "auto/fleet/bound/level_charges.hpp"
#include "auto/fleet/bound/machine_knapsack.hpp"
#include "auto/fleet/bound/subproblem.hpp"

namespace normpack::automatic {

// With jobs, budgets and the systems' rows priced, each machine solves a knapsack of its own, and
// the best machines open. That bounds the subproblem at any multipliers, which are at least 0 apart
// from the threshold multipliers.
class FleetRelaxation {
 public:
  struct Taken {
    Index job = 0;
    double copies = 0;
  };
  // What one machine of a group does if it is open.
  struct Response {
    std::vector<Taken> taken;
    double load = 0;
    double bound = 0;
    double linear_bound = 0;
    double size_multiplier = 0;
    double advantage = 0;  // over being closed
    bool is_open = true;
  };

  FleetRelaxation(const FleetDual& fleet, const Subproblem& subproblem);
  FleetRelaxation(const FleetRelaxation&) = delete;
  FleetRelaxation& operator=(const FleetRelaxation&) = delete;
  ~FleetRelaxation() = default;

  // Infinite if a stop cuts it short. `machine_work` is what each knapsack may spend.
  [[nodiscard]] double evaluate(std::span<const double> multipliers, std::uint64_t machine_work,
                                const Stop& stop);

  // The rest describes the last evaluation.
  [[nodiscard]] std::span<const Response> responses() const { return responses_; }
  // How the bound changes with each multiplier, in jobs, in shares of a budget or of a level's
  // range.
  void find_subgradient(std::span<double> subgradient) const;
  // The mean threshold that the open machines picked.
  [[nodiscard]] double mean_threshold(std::size_t level) const;
  [[nodiscard]] double level_use(std::size_t level) const;
  // The fixed jobs and the whole ones taken, as far as supplies go.
  [[nodiscard]] Plan plan() const;
  // Bans the offers that no solution above the cutoff takes, and settles sites likewise. Says
  // whether there were any.
  [[nodiscard]] bool fix_by_reduced_cost(double cutoff, Subproblem& subproblem);

  [[nodiscard]] const FleetDual& fleet() const { return *fleet_; }
  [[nodiscard]] const OpenChoices& choices() const { return choices_; }
  [[nodiscard]] const LevelCharges& charges() const { return charges_; }
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  // What one thread works with, on cache lines of its own.
  struct alignas(64) Workspace {
    MachineKnapsack knapsack;
    LoadCost cost;
    std::vector<std::pair<Index, double>> paying;  // offers, with their values
    std::vector<PricedJob> jobs;
    std::vector<double> row_charges;  // by offer
    double rounding = 0;              // in units of the last place
    std::uint64_t work = 0;
  };

  // False if a stop cuts it short.
  [[nodiscard]] bool respond_all(std::uint64_t machine_work, const Stop& stop);
  // Returns what the rows of the machine's system dual constant.
  double dualise_system_rows(const MachineGroup& group, Workspace& workspace) const;
  void list_jobs(const MachineGroup& group, Workspace& workspace) const;
  void respond(const MachineGroup& group, Response& response, std::uint64_t machine_work,
               Workspace& workspace) const;
  void open_the_best();
  void find_system_row_subgradient(const MachineGroup& group, const Response& response,
                                   std::span<double> subgradient) const;
  void find_level_subgradient(std::size_t level, std::span<double> subgradient) const;

  const FleetDual* fleet_;
  const Subproblem* subproblem_;
  OpenChoices choices_;
  LevelCharges charges_;
  std::vector<Workspace> workspaces_;
  std::vector<Response> responses_;
  std::vector<std::size_t> undecided_;  // groups, the open ones first
  std::size_t places_left_ = 0;         // for those
  std::span<const double> multipliers_;
  double bound_ = 0;
  double tolerance_ = 0;  // of each knapsack
  double rounding_ = 0;   // in units of the last place
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
