#include "paper/scheduling/steps/shifting.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <tuple>
#include <utility>

namespace normpack::paper::ptas {
namespace {

Shifted with_first_set_aside(const std::vector<RoundedJob>& jobs, std::size_t count) {
  const auto first_kept = jobs.begin() + static_cast<std::ptrdiff_t>(count);
  return {.set_aside = {jobs.begin(), first_kept}, .kept = {first_kept, jobs.end()}};
}

}  // namespace

Shifted shift_sizes(std::vector<RoundedJob> jobs, std::uint64_t groups) {
  // Among equal sizes a higher rank earns less, and is better set aside.
  std::ranges::sort(jobs, std::greater{},
                    [](const RoundedJob& job) { return std::pair(job.size, job.rank); });
  const std::size_t length = jobs.size() / groups;
  for (std::size_t k = length; k < length * groups; ++k) jobs[k].size = jobs[k - (k % length)].size;
  return with_first_set_aside(jobs, length);
}

Shifted shift_rewards(std::vector<RoundedJob> jobs, std::uint64_t precision) {
  std::ranges::sort(jobs, std::greater{},
                    [](const RoundedJob& job) { return std::pair(job.reward, job.rank); });
  const std::uint64_t groups = precision * precision * precision;
  const std::size_t length = jobs.size() / groups;
  for (std::size_t k = length * precision; k < length * groups; ++k) {
    jobs[k].reward = jobs[k - (k % length) + length - 1].reward;
  }
  return with_first_set_aside(jobs, length * precision);
}

void move_up_one_group(const Shifted& by_size, std::vector<Index>& machine_of) {
  const std::size_t length = by_size.set_aside.size();
  for (std::size_t k = by_size.kept.size(); k-- > 0;) {
    const RoundedJob& earlier = k < length ? by_size.set_aside[k] : by_size.kept[k - length];
    machine_of[by_size.kept[k].rank] = machine_of[earlier.rank];
  }
}

std::vector<JobType> types_of(std::vector<RoundedJob> jobs) {
  std::ranges::sort(jobs, [](const RoundedJob& a, const RoundedJob& b) {
    return std::tie(b.size, b.reward, a.rank) < std::tie(a.size, a.reward, b.rank);
  });
  std::vector<JobType> types;
  for (const RoundedJob& job : jobs) {
    if (types.empty() || types.back().size != job.size || types.back().reward != job.reward) {
      types.push_back({.size = job.size, .reward = job.reward, .ranks = {}});
    }
    types.back().ranks.push_back(job.rank);
  }
  return types;
}

}  // namespace normpack::paper::ptas
