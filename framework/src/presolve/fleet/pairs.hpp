#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/problem.hpp"
#include "normpack/run.hpp"
#include "presolve/fixings.hpp"

namespace normpack::presolve {

// A job on a machine.
struct Pair {
  Index item = 0;
  Index job = 0;
  Index machine = 0;
  Index position = 0;  // among the items of the machine's own problem and system
  double size = 0;     // not divided by the speed
  double reward = 0;   // of the item alone
};

// The pairs left by presolve: those that earn something and are feasible alone, on machines that
// some optimum uses. Through them an algorithm for assignment serves every fleet.
struct Pairs {
  std::vector<Pair> all;                      // by machine, then by item
  std::vector<std::size_t> machine_starts;    // one for each machine, and the end
  std::vector<std::vector<Index>> job_pairs;  // each job's rising numbers in `all`

  [[nodiscard]] std::span<const Pair> on(std::size_t machine) const {
    return std::span(all).subspan(machine_starts[machine],
                                  machine_starts[machine + 1] - machine_starts[machine]);
  }
  [[nodiscard]] std::size_t machine_count() const { return machine_starts.size() - 1; }
  // Of one that lies in `all`.
  [[nodiscard]] Index number_of(const Pair& pair) const {
    return static_cast<Index>(&pair - all.data());
  }
  // 0 for a job with no pair.
  [[nodiscard]] double best_reward(std::size_t job) const;
  [[nodiscard]] Solution solution(std::span<const Index> numbers) const;
  // The numbers of those of the solution's pairs that are here.
  [[nodiscard]] std::vector<Index> numbers(const Solution& solution) const;
};

// Also bounds the run by each job's best reward. If the fleet takes any job anywhere, this is a
// table of jobs by machines, which a stop leaves unfinished and of no use.
[[nodiscard]] Pairs find_pairs(Run& run);
[[nodiscard]] Pairs find_pairs(Run& run, const FleetFixings& fixings);

}  // namespace normpack::presolve
