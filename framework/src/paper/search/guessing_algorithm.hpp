#pragma once

#include <cstddef>
#include <functional>

#include "parallel/parallel_algorithm.hpp"

namespace normpack::paper {

// Does the work on each worker. All must build the same guess space. Helpers start once the
// enumeration has, and the first to return ends them all.
void share_guesses(parallel::Worker& leader, parallel::Requirements requirements,
                   const std::function<void(parallel::Worker&)>& work);

// An algorithm whose guesses are divided among the workers.
class GuessingAlgorithm : public parallel::ParallelAlgorithm {
 public:
  void solve_as(parallel::Worker& leader) const final;

 protected:
  // For an oracle that gives up when its memory is short, and so loses the proof.
  static constexpr std::size_t exact_oracle_bytes = std::size_t{512} << 20;

 private:
  // Solves the worker's run, by a GuessSearch.
  virtual void guess(parallel::Worker& worker) const = 0;
  // What a worker needs, whatever the problem's size.
  [[nodiscard]] virtual std::size_t least_bytes() const { return 0; }
};

}  // namespace normpack::paper
