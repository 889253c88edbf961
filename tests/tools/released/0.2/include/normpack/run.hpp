#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "normpack/problem.hpp"
#include "normpack/result.hpp"
#include "normpack/solve.hpp"
#include "normpack/stop.hpp"
#include "normpack/work_limit.hpp"

namespace normpack {

// A run's best solution, bound, deadline and counts. It verifies each solution before accepting
// it, so no algorithm can emit an infeasible one. It starts from the empty solution and the reward
// of all items. Use it from one thread at a time.
//
// A run with a `violation` accepts solutions within each limit times that. Its bound is still on
// the optimum within the limits themselves, and its reward may pass that bound.
class Run {
 public:
  struct State;  // private to the library

  Run(const Problem& problem, const SolverOptions& options, const RunControl& control,
      std::optional<double> violation = std::nullopt);
  // A part of `parent`'s work, with a solution and bound of its own. It shares the parent's counts
  // and notes, and ends no later than the parent does. It does not inherit the parent's violation.
  Run(Run& parent, const Problem& problem, const SolverOptions& options,
      std::optional<double> violation = std::nullopt);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  [[nodiscard]] const Problem& problem() const;
  [[nodiscard]] const SolverOptions& options() const;
  [[nodiscard]] const Stop& stop() const;

  // Whether every budget admits the entries: the one folded norm of the paper's algorithms.
  [[nodiscard]] bool admits(Entries entries);
  // The same with each limit times the run's violation: the test that solutions must pass.
  [[nodiscard]] bool tolerates(Entries entries);

  // Keeps the solution, and says so, if it is feasible and earns more than the best so far.
  bool offer(Solution solution, std::optional<GuessOrigin> origin = std::nullopt);

  // Takes a proof that no solution earns more than both `bound` and the best so far. An algorithm
  // proves its factor this way too, with factor x reward.
  void tighten_bound(double bound);

  [[nodiscard]] const Solution& best() const;
  [[nodiscard]] const std::optional<GuessOrigin>& origin() const;  // of the best
  [[nodiscard]] double reward() const;
  [[nodiscard]] double upper_bound() const;

  // Whether a part of the search with this bound may hold a better solution.
  [[nodiscard]] bool can_improve(double bound) const;
  // Whether this bound, if it held for the whole problem, would leave no more than the wanted gap.
  [[nodiscard]] bool closes_gap(double bound) const;
  // The highest bound that does.
  [[nodiscard]] double cutoff() const;
  // A step that divides every solution's reward, or 0 if none is known.
  [[nodiscard]] double reward_step() const;
  // Whether optimum <= factor x reward is certain.
  [[nodiscard]] bool proves(double factor) const;
  // Whether the gap is closed or a stop is requested.
  [[nodiscard]] bool done() const;

  // Counts effort, here and in the parent. A stop is requested once no work is left.
  void add_work(std::uint64_t work);
  // Lowers the limit on all of this run's work, past and to come.
  void limit_work(std::uint64_t most_work);
  [[nodiscard]] std::uint64_t work() const;
  // Within its own limit and the parent's; `unlimited_work` if neither has one.
  [[nodiscard]] std::uint64_t work_left() const;

  void count(std::string_view name, std::uint64_t amount = 1);
  // Adds a sentence to the result's notes, unless they have it already.
  void note(std::string_view sentence);
  // Adds all that another run has counted and noted.
  void take_records_of(const Run& other);

  // The state so far, with the guarantee for `factor` if there is one.
  [[nodiscard]] Result result(std::optional<double> factor) const;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace normpack
