#pragma once

#include <cstddef>
#include <span>

#include "paper/scheduling/steps/scheduling_instance.hpp"

namespace normpack::paper::ptas {

// How much of a job a fractional assignment runs.
struct JobPortion {
  Index rank = 0;
  double work = 0;        // positive, and at most its size
  std::size_t reach = 0;  // it may use this many leading machines
};

// Pours the portions into the machines' rooms, both in order, and rounds that fractional assignment
// as Shmoys and Tardos do. The result earns at least what the portions do, and each bin is within
// its room without its first job, which is its largest. Linear time.
//
// The ranks must rise and the reaches must not fall, and each portion must find room in its reach.
[[nodiscard]] Schedule round_portions(const presolve::Candidates& jobs,
                                      std::span<const JobPortion> portions,
                                      std::span<const double> rooms);

}  // namespace normpack::paper::ptas
