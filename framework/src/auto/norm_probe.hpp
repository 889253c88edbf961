#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "normpack/stop.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

enum class CutKind : std::uint8_t {
  valid,     // no feasible set breaks it
  estimated  // measured through the yes/no test: closer to the norm, but fit only to find solutions
};

// The k-th largest entry uses weights[k] times itself.
struct OrderedCut {
  std::vector<double> weights;
  double capacity = 0;
};

// Whether the valid cuts describe the norm fully, so that estimates have nothing to add.
[[nodiscard]] bool has_tight_cuts(const Norm& norm);

// Measures one norm around one vector, whose entries fall.
class NormProbe {
 public:
  NormProbe(const presolve::NormLimit& budget, std::vector<double> entries, const Stop& stop)
      : budget_(&budget), entries_(std::move(entries)), stop_(&stop) {}

  [[nodiscard]] const std::vector<double>& entries() const { return entries_; }
  // About the nanoseconds spent.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  // Fewer for long vectors, so that a cut takes a fraction of a second.
  [[nodiscard]] std::size_t most_probes() const;

  [[nodiscard]] bool is_within();
  [[nodiscard]] double value(Entries entries);
  // With `length` weights, for entries that exceed the limit. Only a true norm has one.
  [[nodiscard]] std::optional<OrderedCut> ordered_cut(CutKind kind, std::size_t length);

 private:
  [[nodiscard]] double safe_limit() const;
  OrderedCut from_subgradient(std::size_t length);
  OrderedCut from_flat_vectors(std::size_t length);
  OrderedCut from_rises(std::size_t length);

  const presolve::NormLimit* budget_;
  std::vector<double> entries_;
  const Stop* stop_;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
