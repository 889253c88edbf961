#pragma once

#include <ranges>
#include <vector>

#include "auto/effort.hpp"
#include "auto/general/constraints.hpp"
#include "normpack/run.hpp"
#include "normpack/toolkit/groups.hpp"
#include "presolve/rules/domains.hpp"

namespace normpack::automatic {

// The choices that presolve leaves: those that fit alone, and earn something or may serve a rule.
// Where jobs may go anywhere, similar machines are pooled, and a column is a job in a pool, so that
// no list holds all pairs. Elsewhere each machine is a pool. A selection's items are jobs, on one
// machine.
struct Columns {
  struct Column {
    Index item = 0;
    Index job = 0;  // among those that have a column
    Index pool = 0;
  };

  Columns(const Run& run, const Constraints& constraints,
          const presolve::Domains* domains = nullptr, std::size_t most_pools = effort::most_pools);

  [[nodiscard]] Index count() const { return static_cast<Index>(all.size()); }
  [[nodiscard]] Index job_count() const { return static_cast<Index>(job_starts.size() - 1); }
  [[nodiscard]] auto of_job(Index job) const {
    return std::views::iota(job_starts[job], job_starts[job + 1]);
  }
  [[nodiscard]] std::ranges::iota_view<Index, Index> of_item(Index item) const;
  // The job's column for the machine, or absent_item.
  [[nodiscard]] Index find(Index job, Index machine) const;
  // What the column adds to the objective, if all entries weighed the same.
  [[nodiscard]] double mean_cost(const Constraints& constraints, Index column) const;
  [[nodiscard]] bool are_choices() const { return pools.size() == pool_of.size(); }

  std::vector<Column> all;  // by job, and then by pool
  std::vector<Index> job_starts{0};
  std::vector<double> rewards;    // by item, alone, with their signs; 0 if the model minimises
  std::vector<bool> is_required;  // by job
  std::vector<Index> job_of;      // by item, or absent_item if it has no column
  std::vector<std::vector<Index>> pools;
  std::vector<Index> pool_of;  // by machine
  double least_reward = 0;     // no solution earns less
  double reward_scale = 1;     // the mean magnitude of the rewards or costs, unless that is 0
};

// At most `most` pools of machines that the constraints treat alike, or nearly so.
[[nodiscard]] std::vector<std::vector<Index>> pool_machines(const Constraints& constraints,
                                                            std::size_t machines, std::size_t most);

}  // namespace normpack::automatic
