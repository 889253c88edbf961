#pragma once

#include <limits>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/stop.hpp"

namespace normpack {

// A component that solves a subproblem. Its factory sees the problem, and refuses one that it
// cannot serve. A slot left empty takes the oracle with the best factor.
class Oracle : public Component {
 public:
  [[nodiscard]] virtual Factor factor() const = 0;

  // About the nanoseconds that a call takes on this problem; infinite if there is no telling.
  // Heuristics that ask many times pass over slow oracles.
  [[nodiscard]] virtual double work() const { return std::numeric_limits<double>::infinity(); }
};

struct OracleAnswer {
  std::vector<Index> items;
  bool complete = true;  // false if cut short: the items are feasible, but the factor may not hold
};

}  // namespace normpack
