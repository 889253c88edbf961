#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "normpack/component.hpp"
#include "normpack/problem.hpp"
#include "normpack/stop.hpp"

namespace normpack {

// What a heuristic sees of auto's run during one step. Nothing that it returns outlives the step.
class HeuristicTurn {
 public:
  struct State;  // private to the library
  explicit HeuristicTurn(State& state) : state_(&state) {}

  // The one that the heuristic's factory saw.
  [[nodiscard]] const Problem& problem() const;
  // Null while there is none. It stays as it is during the step, whatever is offered.
  [[nodiscard]] const Solution* incumbent() const;
  // Of the best solution so far, or -infinity. When minimising, both are minus the objective's.
  [[nodiscard]] double reward() const;
  [[nodiscard]] double upper_bound() const;

  // These two are from the latest relaxation, and are empty while auto has none that gives them.
  // By budget: about what a unit more of its limit would earn.
  [[nodiscard]] std::span<const double> multipliers() const;
  // By item: its reward, less the price at those multipliers of all that it uses. One that presolve
  // has ruled out has the lowest of them, and one that it has fixed the highest.
  [[nodiscard]] std::span<const double> reduced_rewards() const;

  // How long the step should be, in steps of roughly a nanosecond.
  [[nodiscard]] std::uint64_t suggested_work() const;
  [[nodiscard]] const Stop& stop() const;

  // Keeps the solution, and says so, if it is feasible and better than the best so far.
  bool offer(Solution solution);
  // auto shares out its effort by this count. A step that adds none is charged the suggested work.
  void add_work(std::uint64_t work);

 private:
  State* state_;
};

// One thread's search. It may keep state from step to step, and lives no longer than its heuristic.
class HeuristicSearch {
 public:
  virtual ~HeuristicSearch() = default;

  // False if it has nothing more to try until the incumbent changes.
  virtual bool step(HeuristicTurn& turn) = 0;
};

// A task for auto's scheduler, which gives it more effort the more it gains. It only offers
// solutions, and each is verified, so it may serve any problem in its description's
// `scope`, and can spoil no bound.
class Heuristic : public Component {
 public:
  static constexpr std::string_view kind = "heuristic";

  // Each thread of a run gets a seed of its own.
  [[nodiscard]] virtual std::unique_ptr<HeuristicSearch> new_search(std::uint64_t seed) const = 0;
};

}  // namespace normpack
