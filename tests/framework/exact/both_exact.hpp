#pragma once

#include <doctest/doctest.h>

#include <string>

#include "support/instances.hpp"

namespace normpack::test {

// Of milp and exhaustive.
inline void check_both_exact(const Problem& problem) {
  const double optimum = brute_force_optimum(problem);
  for (const std::string algorithm : {"milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const Result result = solve_with(problem, algorithm);
    check_promises(problem, result, optimum);
    CHECK(result.reward >= optimum * (1 - 1e-15));
    CHECK(result.gap <= 1e-7);
  }
}

}  // namespace normpack::test
