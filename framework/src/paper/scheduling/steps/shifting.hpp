#pragma once

#include <cstdint>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::paper::ptas {

// A job with the size and the scaled reward that a scheme reckons with: no less than its true size,
// and worth no more than its true reward.
struct RoundedJob {
  Index rank = 0;
  double size = 0;
  std::uint64_t reward = 0;
};

// Both lists are in the order in which the jobs were grouped.
struct Shifted {
  std::vector<RoundedJob> set_aside;
  std::vector<RoundedJob> kept;
};

// Forms that many equal groups, largest jobs first. The first is set aside, and the others take the
// size of their largest job. The remainder keeps its sizes, as it may outnumber a group.
[[nodiscard]] Shifted shift_sizes(std::vector<RoundedJob> jobs, std::uint64_t groups);

// Forms 1 / e^3 equal groups, richest jobs first. The first 1 / e are set aside, and the others
// take the reward of their poorest job, which loses at most e of the total. The remainder is
// unchanged.
[[nodiscard]] Shifted shift_rewards(std::vector<RoundedJob> jobs, std::uint64_t precision);

// Why size shifting is safe: moves each kept job to the machine of the job one group earlier, which
// was at least as large as it is now.
void move_up_one_group(const Shifted& by_size, std::vector<Index>& machine_of);

// Jobs that a scheme cannot tell apart.
struct JobType {
  double size = 0;
  std::uint64_t reward = 0;
  std::vector<Index> ranks;
};

// Largest first.
[[nodiscard]] std::vector<JobType> types_of(std::vector<RoundedJob> jobs);

}  // namespace normpack::paper::ptas
