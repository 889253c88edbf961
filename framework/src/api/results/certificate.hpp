#pragma once

#include <string>
#include <vector>

#include "api/results/claims.hpp"

namespace normpack::api {

using Faults = std::vector<std::string>;

// To within rounding. Integers must be equal, however large they are.
[[nodiscard]] bool agree(double one, double other);

// What is true of a result's solution.
struct Verified {
  double reward = 0;  // or minus the objective
  bool minimises = false;
  double wanted_gap = 0;
  bool uses_violation = false;  // it is past a limit, as a bicriteria result may be
};

// The claims on the bound, the gap, the status and the guarantee.
void check_certificate(const Claims& claims, const Verified& solution, Faults& faults);

}  // namespace normpack::api
