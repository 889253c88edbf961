#pragma once

#include <optional>
#include <string>
#include <vector>

#include "auto/minimum/location/site_relaxation.hpp"
#include "auto/minimum/location/site_swaps.hpp"
#include "auto/shared_nodes.hpp"

namespace normpack::automatic {

// Branch and bound for a location problem. A node takes the Lagrangian bound at its chords' costs,
// tries the sites that this opens as a solution, and fixes sites by reduced cost. It branches on a
// threshold while the chords may hide much of the gap, and otherwise on a site. Under capacities it
// ends with a gap, since it does not branch on clients.
class SiteTree {
 public:
  // Both must outlive it.
  SiteTree(parallel::Worker& worker, const Sites& sites);

  [[nodiscard]] bool finished() const { return open_.finished(); }
  // Works on a node and bounds the run. False if other workers hold all the nodes.
  bool step();
  void step_aside() { open_.step_aside(); }

 private:
  struct Node {
    [[nodiscard]] std::size_t bytes() const;
    [[nodiscard]] std::string packed() const;
    void unpack(const std::string& bytes);

    std::vector<kernels::Fixing> fixings;  // by site
    std::vector<CountLimit> limits = {};
    std::vector<double> multipliers = {};
    double bound = 0;
    int rounds = 0;  // of iterations, since the last branch on a threshold
  };

  [[nodiscard]] static Node root_of(const Sites& sites);
  [[nodiscard]] const LinearCosts* costs_of(const Node& node);
  void work_on(Node node);
  void try_solution(const LinearCosts& linear, const SiteRelaxation::Answer& answer);
  [[nodiscard]] bool close_if_full(Node& node) const;
  // Says whether it has fixed many.
  bool fix_sites(Node& node, const SiteRelaxation::Answer& answer);
  void branch(Node node, const LinearCosts& linear, const SiteRelaxation::Answer& answer);

  Run* run_;
  const Sites* sites_;
  SiteRelaxation relaxation_;
  SiteSwaps swaps_;
  base::QuickRandom random_;
  SharedNodes<Node> open_;
  // The costs of the last node, with what they were made for.
  std::optional<LinearCosts> linear_;
  std::vector<CountLimit> limits_;
  double cutoff_ = -1;
  bool has_new_costs_ = false;
  std::uint64_t bound_work_ = 0;
  std::uint64_t solution_work_ = 0;
};

}  // namespace normpack::automatic
