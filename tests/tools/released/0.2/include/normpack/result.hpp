#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/problem.hpp"

namespace normpack {

// Why the search ended.
enum class Status : std::uint8_t {
  optimal,
  within_gap,
  finished,
  time_limit,
  interrupted,
  work_limit,
  // Only where the empty solution is not feasible. The reward is then -infinity; see usage.hpp.
  infeasible,  // proved
  no_solution  // none was found
};

[[nodiscard]] std::string_view name_of(Status status);

struct Progress {
  double seconds = 0;
  double reward = 0;
  double upper_bound = 0;
};

// optimum <= factor x reward, which is certain for this run only if `proved`.
struct Guarantee {
  double factor = 1;
  bool proved = false;
};

// How a named algorithm came to a solution.
struct GuessOrigin {
  std::string source;  // where the guess came from
  std::string branch;  // the case of the algorithm that completed it
};

struct BudgetUse {
  std::string name;
  double used = 0;  // NaN only if the norm failed to say
  double limit = 0;
  // Something with a reward was left out, and this budget is 99% used or has no room for any of it.
  bool binds = false;
};

struct Result {
  Status status = Status::finished;
  Solution solution;  // verified, with its items in the order of the table
  double reward = 0;
  double upper_bound = 0;
  double gap = 0;  // (upper_bound - reward) / upper_bound, or 0 if the reward reaches the bound
  double seconds = 0;
  std::optional<Guarantee> guarantee;
  // Of a bicriteria algorithm: the solution is within each limit times this. The bound is on the
  // optimum within the limits themselves, so the reward may lie above it.
  std::optional<double> violation;
  std::optional<GuessOrigin> guess;
  std::vector<BudgetUse> budgets;
  std::vector<Progress> progress;
  std::map<std::string, std::uint64_t, std::less<>> counts;
  std::vector<std::string> notes;  // for people: what held the run back, such as its memory limit
  // Set if a component failed. The rest then describes the best solution before that.
  std::optional<std::string> failure;
};

}  // namespace normpack
