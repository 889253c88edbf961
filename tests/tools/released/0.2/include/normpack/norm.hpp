#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"

namespace normpack {

// Finite non-negative numbers, largest first.
using Entries = std::span<const double>;

// A monotone symmetric function of vectors of any length: it is 0 on the empty vector, raising an
// entry never lowers it, and appending zeros keeps it.
class Norm : public Component {
 public:
  static constexpr std::string_view kind = "norm";

  // Whether the value at `entries` is at most `limit`, for any limit >= 0. Compare plainly: the
  // caller has allowed for rounding.
  [[nodiscard]] virtual bool within(Entries entries, double limit) const = 0;

  // Whether the function is also convex and homogeneous. A wrong "yes" makes bounds wrong.
  [[nodiscard]] virtual bool is_true_norm() const { return false; }
};

// Capability: the value itself.
class NormValue {
 public:
  static constexpr std::string_view capability_name = "value";
  virtual ~NormValue() = default;

  [[nodiscard]] virtual double value(Entries entries) const = 0;
};

// Capability: the value is the sum of weight[k] x entries[k].
class OrderedWeights {
 public:
  static constexpr std::string_view capability_name = "ordered_weights";
  virtual ~OrderedWeights() = default;

  // The first `length` weights, non-negative and non-increasing.
  [[nodiscard]] virtual std::vector<double> weights(std::size_t length) const = 0;
};

// Capability: a vector is within a limit exactly when its entries' costs sum to at most a capacity.
class SeparableForm {
 public:
  static constexpr std::string_view capability_name = "separable_form";
  virtual ~SeparableForm() = default;

  // 0 at 0, non-decreasing, and finite for an entry that is within the limit by itself.
  [[nodiscard]] virtual double cost(double entry, double limit) const = 0;
  [[nodiscard]] virtual double capacity(double limit) const = 0;
};

// Capability of a true norm: an ordered norm that touches it from below.
class Subgradient {
 public:
  static constexpr std::string_view capability_name = "subgradient";
  virtual ~Subgradient() = default;

  // One non-negative, non-increasing weight for each entry. The weighted sum equals the value at
  // `entries`, and is at most the value at every other vector, with missing weights taken as 0.
  [[nodiscard]] virtual std::vector<double> subgradient(Entries entries) const = 0;
};

// Capability: the value is the largest of factor x norm over some parts, which bounds can then
// price one by one.
class MaximumOfParts {
 public:
  static constexpr std::string_view capability_name = "maximum_of_parts";
  virtual ~MaximumOfParts() = default;

  struct Part {
    std::shared_ptr<const Norm> norm;
    double factor = 1;  // positive
  };
  [[nodiscard]] virtual std::vector<Part> parts() const = 0;
};

// The value from the capability if there is one. Otherwise the least limit that `within` accepts,
// found by bisection, or infinity if it accepts none.
[[nodiscard]] double norm_value(const Norm& norm, Entries entries);

}  // namespace normpack
