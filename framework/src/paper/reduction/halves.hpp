#pragma once

#include <functional>
#include <limits>
#include <string>
#include <string_view>

#include "normpack/algorithm.hpp"
#include "normpack/arguments.hpp"
#include "normpack/run.hpp"
#include "paper/search/search_settings.hpp"
#include "parallel/worker.hpp"

namespace normpack::paper {

// The algorithm in a role slot, with what it promises.
struct HalfSolver {
  std::string role;
  DerivedSlot<Algorithm> slot;
  Factor factor;
  Factor violation;  // 1 if it keeps the limits

  [[nodiscard]] bool counts_work() const {
    return slot.sample->capability<CountsWork>() != nullptr;
  }
};

[[nodiscard]] HalfSolver read_half_solver(const Arguments& arguments, std::string_view role,
                                          const Problem& sample);
// The same, but refuses a bicriteria algorithm.
[[nodiscard]] HalfSolver read_strict_half_solver(const Arguments& arguments, std::string_view role,
                                                 const Problem& sample);

// A problem whose solutions, as its solver returns them, are feasible for the whole.
struct Half {
  Problem problem;
  // Turns its solution into one of the whole; empty if they are the same.
  std::function<Solution(const Solution&)> lift = {};
  // On its optimum, known before its solver starts.
  double upper_bound = std::numeric_limits<double>::infinity();
};

// Two halves whose optima together bound the optimum of the whole.
struct TwoHalves {
  struct Part {
    const HalfSolver* solver = nullptr;
    Half half;
  };
  Part quick;
  Part slow;
  double epsilon = 0;  // for the solvers
  double factor = 1;   // of the better half, if both solvers keep their promises
  // A bound on the whole, from bounds on the quick and the slow half.
  std::function<double(double, double)> bound;
};

// Solves both halves and keeps the better solution. With `order: guided`, auto adds a bound on the
// whole, but never a solution. In a pool, each half in turn has this rank's threads.
void solve_by_halves(parallel::Worker& worker, const TwoHalves& split, SearchSettings settings);

}  // namespace normpack::paper
