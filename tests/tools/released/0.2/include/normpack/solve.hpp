#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "normpack/algorithm.hpp"
#include "normpack/problem.hpp"
#include "normpack/result.hpp"
#include "normpack/stop.hpp"

namespace normpack {

// The config's `solver` section, less the algorithm.
struct SolverOptions {
  double time_limit = 10;  // seconds from RunControl::start
  double gap = 0.001;
  double epsilon = 0.1;
  // The most to use; 0 allows all. Any number but 1 says that every component is thread-safe.
  std::size_t threads = 1;
  std::uint64_t seed = 0;
  std::size_t memory_limit = usual_memory_limit;  // in bytes; see Stop
};

// How the caller starts, watches and ends a run. The callbacks are called one at a time, and the
// search waits for them.
struct RunControl {
  std::optional<Clock::time_point> start = {};            // by default, when the run does
  const std::atomic<bool>* cancel = nullptr;              // set it, from any thread, to end the run
  std::function<void(const Progress&)> on_progress = {};  // on each better solution or bound
  // On each better solution: what the run would return if it were interrupted now, less `progress`
  // and each budget's `binds`.
  std::function<void(const Result&)> on_solution = {};
  // The run's first solution, less whatever must go to make it feasible.
  Solution first_solution = {};
};

// Runs the algorithm, which was made for this problem, and returns its best verified solution. A
// problem that is not well formed is an InputError. What a component or a callback throws ends the
// run and becomes the result's `failure`. Several threads may solve at once.
[[nodiscard]] Result solve(const Problem& problem, const Algorithm& algorithm,
                           const SolverOptions& options = {}, const RunControl& control = {});

}  // namespace normpack
