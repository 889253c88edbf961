#pragma once

#include <cstddef>
#include <vector>

#include "normpack/oracles/balancer.hpp"

namespace normpack::balancers {

// The machines of the largest few jobs.
class Placement {
 public:
  Placement(Entries sizes, std::size_t machine_count) : sizes_(sizes), loads_(machine_count) {}

  [[nodiscard]] const std::vector<Index>& machines() const { return machines_; }
  [[nodiscard]] const std::vector<double>& loads() const { return loads_; }

  void place_next(Index machine);
  // Puts each further job on the machine with the least load.
  void place_rest();
  // Moves or swaps the job wherever that brings two loads closer, which raises no true norm. Says
  // whether it did. All jobs must be placed.
  bool even_out(std::size_t job);

 private:
  Entries sizes_;
  std::vector<Index> machines_;
  std::vector<double> loads_;
};

}  // namespace normpack::balancers
