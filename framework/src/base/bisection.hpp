#pragma once

#include <cstddef>
#include <numeric>

namespace normpack::base {

// Where a test that passes up to some point begins to fail.
struct Bracket {
  double passing = 0;
  double failing = 0;
};

// The bracket after `halvings` bisection steps. Its initial ends are not tested.
template <class Test>
[[nodiscard]] Bracket bisected(Bracket bracket, int halvings, const Test& passes) {
  for (; halvings > 0; --halvings) {
    const double middle = std::midpoint(bracket.passing, bracket.failing);
    (passes(middle) ? bracket.passing : bracket.failing) = middle;
  }
  return bracket;
}

// The highest count up to `most` that fits, given that 0 does. Once `is_hurried` says so, any
// count above 0 that fits will do.
template <class Test, class Hurry>
[[nodiscard]] std::size_t longest_fitting(std::size_t most, const Test& fits,
                                          const Hurry& is_hurried) {
  std::size_t fitting = 0;
  for (std::size_t too_many = most + 1; too_many - fitting > 1;) {
    const std::size_t middle = std::midpoint(fitting, too_many);
    (fits(middle) ? fitting : too_many) = middle;
    if (fitting > 0 && is_hurried()) break;
  }
  return fitting;
}

}  // namespace normpack::base
