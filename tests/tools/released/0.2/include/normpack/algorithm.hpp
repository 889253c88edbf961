#pragma once

#include <optional>
#include <string_view>

#include "normpack/component.hpp"

namespace normpack {

class Run;

// Solves the problem that its factory saw and accepted.
class Algorithm : public Component {
 public:
  static constexpr std::string_view kind = "algorithm";

  // What a run to the end promises, with the oracles that are wired in.
  [[nodiscard]] virtual std::optional<Factor> factor() const { return std::nullopt; }

  // Of a bicriteria algorithm: the factor by which its solutions may exceed each limit. Its bound
  // and its factor still refer to the optimum within the limits. It is never a default.
  [[nodiscard]] virtual std::optional<Factor> violation() const { return std::nullopt; }

  // Offers solutions and bounds to the run, and returns soon after it asks to stop.
  virtual void solve(Run& run) const = 0;
};

// The number that an algorithm's factor or violation comes to, if it has one.
[[nodiscard]] inline std::optional<double> factor_at(const std::optional<Factor>& factor,
                                                     double epsilon) {
  return factor ? std::optional(factor->at(epsilon)) : std::nullopt;
}

}  // namespace normpack
