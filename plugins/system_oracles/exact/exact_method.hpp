#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/oracles/budgeted.hpp"
#include "normpack/system.hpp"
#include "weight.hpp"

namespace normpack::oracles {

using SystemPointer = std::shared_ptr<const IndependenceSystem>;

inline constexpr Index no_item = std::numeric_limits<Index>::max();

// Asks for the heaviest set that is independent together with the fixed items.
struct WeightedQuery {
  std::span<const Weight> weights;  // by item; 0 for the fixed ones
  std::span<const Index> fixed;
  Stop stop;
};

// A cycle of steps that leads from one heaviest set to another. Any stretch of it keeps the set
// independent if it starts with a removal and ends just before an addition, and so does one that
// starts just after an addition and ends just before one.
struct Exchange {
  struct Step {
    Index item = no_item;  // none, to keep removals and additions in turn
    bool adds = false;
  };
  std::vector<Step> steps;
  bool in_pairs = false;  // the steps are a removal, then an addition, and so on
};

// Solves the maximum-weight problem on one family of systems, and knows how their optima adjoin.
class ExactMethod {
 public:
  virtual ~ExactMethod() = default;

  // Holds only items of positive weight.
  [[nodiscard]] virtual OracleAnswer heaviest(const WeightedQuery& query) const = 0;

  // Shows exchanges that turn one heaviest set into another, until `go_on` says no, the set holds
  // all of `to`, or the stop comes.
  virtual void walk(const WeightedQuery& query, std::span<const Index> from,
                    std::span<const Index> to,
                    const std::function<bool(const Exchange&)>& go_on) const = 0;

  // About the nanoseconds that `heaviest` takes.
  [[nodiscard]] virtual double work() const = 0;
};

// Each is null unless the problem's system is of its family.
[[nodiscard]] std::unique_ptr<ExactMethod> one_matroid_method(const Problem& problem);
[[nodiscard]] std::unique_ptr<ExactMethod> two_matroids_method(const Problem& problem);
// Refuses a graph whose capacities make it too large.
[[nodiscard]] std::unique_ptr<ExactMethod> matching_method(const Arguments& arguments);

// The capability of the system or of its only part, or null. It lives as long as the pointer.
template <class Shape>
[[nodiscard]] std::shared_ptr<const Shape> shape_of(const SystemPointer& system) {
  if (!system) return nullptr;
  if (const auto* shape = system->capability<Shape>()) return {system, shape};
  const std::vector<SystemPointer> parts = parts_of(system);
  const Shape* shape = parts.size() == 1 ? parts.front()->capability<Shape>() : nullptr;
  return shape != nullptr ? std::shared_ptr<const Shape>(parts.front(), shape) : nullptr;
}

}  // namespace normpack::oracles
