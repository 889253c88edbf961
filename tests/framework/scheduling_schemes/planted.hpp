#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "paper/scheduling/steps/scheduling_instance.hpp"
#include "support/random_source.hpp"

namespace normpack::test {

// Builds a scheduling problem around a schedule that is known to be feasible.
struct Planted {
  std::vector<double> speeds;
  std::vector<double> sizes = {};
  std::vector<double> rewards = {};
  Solution solution = {};

  void add_unused_job(double size, double reward);
  void add_job(std::size_t machine, double size, double reward);
  // Jobs of exactly this total size, each at most `largest`, and with rewards from 1 to 100.
  void fill(RandomSource& random, std::size_t machine, double work, double largest);

  // With one budget, which the schedule uses in full.
  [[nodiscard]] Problem problem(const std::string& norm = "max") const;
  [[nodiscard]] paper::ptas::SchedulingInstance instance(std::uint64_t precision) const;
};

[[nodiscard]] bool has_no_job_twice(const paper::ptas::Schedule& schedule);

// Whether every true norm is at most as high at `entries` as at `others`.
[[nodiscard]] bool is_majorised(std::vector<double> entries, std::vector<double> others);

}  // namespace normpack::test
