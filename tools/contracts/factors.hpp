#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "contracts/trial.hpp"
#include "normpack/oracles/oracle.hpp"

namespace normpack::contracts {

// Draws the epsilon of a case.
[[nodiscard]] double draw_epsilon(Trial& trial);

// What a declared factor or violation comes to. One below 1 is a Breach.
[[nodiscard]] double checked_factor(const Factor& factor, double epsilon, std::string_view call);

// The oracle's factor, once all that it declares is checked. Epsilon is 0 for a kind that has none.
[[nodiscard]] double declared_factor(const Oracle& oracle, double epsilon);

// A solution in words, and what it earns.
struct Earning {
  std::string solution;
  double reward = 0;
};

void require_factor(double factor, const Earning& answer, const Earning& best);

// For an answer that is not certain of its factor. If it falls short, other seeds are tried, and
// their mean must not fall short by more than chance explains.
void require_factor_on_average(double factor, const Earning& answer, const Earning& best,
                               const std::function<double(std::uint64_t seed)>& reward_with);

void require_bound(double bound, const Earning& best);

}  // namespace normpack::contracts
