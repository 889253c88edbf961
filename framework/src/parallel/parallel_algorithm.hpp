#pragma once

#include "normpack/algorithm.hpp"
#include "normpack/work_limit.hpp"
#include "parallel/worker.hpp"

namespace normpack::parallel {

// An algorithm that runs the same code alone and in a pool.
class ParallelAlgorithm : public Algorithm, public RunsInParallel, public CountsWork {
 public:
  void solve(Run& run) const final {
    Worker serial(run);
    solve_as(serial);
  }
};

}  // namespace normpack::parallel
