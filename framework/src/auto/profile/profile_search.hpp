#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "auto/norm_probe.hpp"
#include "auto/profile/node.hpp"
#include "auto/profile/relaxation.hpp"
#include "auto/shared_nodes.hpp"
#include "auto/system/system_heuristic.hpp"
#include "normpack/run.hpp"

namespace normpack::automatic {

// Branch and bound on the size profile. Offers its solutions to the run, and leaves it to the
// caller to pass on its bound, which is as trustworthy as the rows and cuts.
class ProfileSearch {
 public:
  ProfileSearch(parallel::Worker& worker, const presolve::BudgetRows& budgets,
                const SystemModel& system, const MwisOracle* oracle, Region region,
                CutKind cut_kind);

  [[nodiscard]] bool finished() const { return open_.finished(); }
  [[nodiscard]] double bound() const;
  // About the nanoseconds spent so far.
  [[nodiscard]] std::uint64_t work() const { return work_ + heuristic_work(); }

  // Bounds one node, and splits it unless that closes the gap. In a pool, it may seek solutions
  // instead.
  void step();

 private:
  void work_on(Node node);
  void seek_beside_the_tree(const RegionBound& fractional);
  [[nodiscard]] bool drop_if_closed(double bound);
  [[nodiscard]] std::uint64_t heuristic_work() const {
    return threshold_work_ + system_heuristic_.work();
  }
  [[nodiscard]] bool needs_search(Region& region);
  [[nodiscard]] Pass choose_pass(const Node& node, const Region& region) const;
  [[nodiscard]] std::optional<RegionBound> bound_node(Node& node, const Region& region);
  void learn_from(const RegionBound& bound);
  [[nodiscard]] bool are_solutions_due() const;
  void seek_solutions(const RegionBound& bound);
  void seek_by_tabu(const RegionBound& bound);
  [[nodiscard]] bool add_cuts(const RegionBound& bound);
  [[nodiscard]] Branch choose_branch(Node& node, const Region& region, const RegionBound& bound);
  void split(Node node, Region region, const RegionBound& bound);

  Run* run_;
  const presolve::Candidates* candidates_;
  const presolve::BudgetRows* budgets_;
  const SystemModel* system_;
  SystemHeuristic system_heuristic_;
  CutKind cut_kind_;
  parallel::WorkerRole role_;
  Relaxation relaxation_;
  std::vector<std::uint64_t>
      last_active_;  // for each row, the work done when it last had a multiplier

  SharedNodes<Node> open_;
  std::optional<RegionBound>
      fractional_;  // in a pool, the last node's, kept until its children are out
  bool is_fractional_new_ = false;
  std::uint64_t work_ = 0;
  std::uint64_t threshold_work_ = 0;
  std::uint64_t tabu_runs_ = 0;
};

}  // namespace normpack::automatic
