#pragma once

#include <string>
#include <vector>

#include "auto/minimum/chord_costs.hpp"
#include "auto/shared_nodes.hpp"

namespace normpack::automatic {

// Ordered norms on the choices' sizes, under counts that form a network, as with one job a machine.
// It branches on thresholds, and each node is a minimum-cost flow.
class FlowTree {
 public:
  // All must outlive it.
  FlowTree(parallel::Worker& worker, const ChordCosts& chords, const presolve::Domains& domains);

  [[nodiscard]] bool finished() const { return open_.finished(); }
  // Works on a node and bounds the run. False if other workers hold all the nodes.
  bool step();

 private:
  struct Node {
    [[nodiscard]] std::size_t bytes() const {
      return sizeof(Node) + (sizeof(CountLimit) * limits.size());
    }
    [[nodiscard]] std::string packed() const;
    void unpack(const std::string& bytes);

    std::vector<CountLimit> limits = {};
    double bound = 0;
  };

  void work_on(Node node);

  Run* run_;
  const ChordCosts* chords_;
  const presolve::Domains* domains_;
  SharedNodes<Node> open_;
};

// Solves the flow at these costs, and offers its solution.
struct FlowBound {
  double bound = 0;  // on minus the objective
  bool is_feasible = false;
};
// None if there is no network, or the run stops.
[[nodiscard]] std::optional<FlowBound> bound_by_flow(Run& run, const presolve::Domains& domains,
                                                     const LinearCosts& linear);

}  // namespace normpack::automatic
