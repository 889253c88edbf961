#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "normpack/problem.hpp"

// Minimising a sum of norms. A run always maximises, so for such a problem each `reward` of a Run,
// Result, Progress, Verdict or StudyRow is minus the objective, and each `upper_bound` minus its
// lower bound.
namespace normpack {

struct Objective {
  struct Term {
    // A name and a norm, which may have a view. The limit is infinite, and parts are added.
    Budget measure;
    double weight = 1;  // finite, and at least 0
  };

  std::vector<Term> terms;  // at least one
  // Without it, every job must be served.
  std::optional<double> reward_at_least = {};
};

// Gives the problem this objective, and the rules that it implies: "serve all", or for an additive
// reward "reward_at_least". So the problem needs its reward and its other rules first. The
// objective survives a copy of the problem, but not a new `whole_has_id`.
void set_objective(Problem& problem, Objective objective);
// Null if the reward is maximised. Valid while the problem lives and keeps it.
[[nodiscard]] const Objective* objective_of(const Problem& problem);

// Each term's norm, before its weight.
[[nodiscard]] std::vector<double> term_values(const Problem& problem, const Solution& solution);

// Whether the bound shows that optimum <= factor x reward, or objective <= factor x optimum.
[[nodiscard]] inline bool proves_factor(double factor, double reward, double upper_bound) {
  return reward < 0 ? factor * upper_bound <= reward : upper_bound <= factor * reward;
}

// The capability of an algorithm that minimises. No other is run on a problem that has an
// objective. A factory gives it by calling Arguments::accept_objective.
class ServesObjective {
 public:
  static constexpr std::string_view capability_name = "serves_objective";
  virtual ~ServesObjective() = default;
};

}  // namespace normpack
