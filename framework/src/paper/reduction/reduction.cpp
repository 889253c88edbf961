#include "paper/reduction/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/bisection.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "paper/reduction/halves.hpp"
#include "paper/reduction/one_per_machine.hpp"
#include "paper/requirements.hpp"
#include "paper/search/guess_search.hpp"
#include "parallel/parallel_algorithm.hpp"
#include "presolve/fleet/pairs.hpp"
#include "run/time_left.hpp"

namespace normpack::paper {
namespace {

// The inequality of reduction.hpp. Given the solvers' factors in place of the optima, it is the
// factor.
double bound_from_pieces(double violation, double shrunken, double one_per_machine) {
  const double pieces = std::ceil(violation);
  return std::min(violation * (shrunken + one_per_machine),
                  (pieces * shrunken) + ((pieces - 1) * one_per_machine));
}

// A solution within these limits times the violation is within the true ones, to the last bit.
Half shrunken_half(const Problem& problem, double violation) {
  Half half{.problem = problem};
  for (Budget& budget : half.problem.budgets) {
    const double original = budget.limit;
    budget.limit /= violation;
    while (budget.limit * violation > original) budget.limit = std::nextafter(budget.limit, 0.0);
  }
  return half;
}

// A matching earns at most the best pair of each machine in use. An algorithm for any system does
// not see that, and could enumerate until the time limit to prove its factor.
double bound_by_best_of_machines(const presolve::Pairs& pairs, const Fleet& fleet) {
  std::vector<double> best(fleet.machines.size());
  for (const presolve::Pair& pair : pairs.all)
    best[pair.machine] = std::max(best[pair.machine], pair.reward);
  std::ranges::sort(best, std::greater{});
  CompensatedSum total;
  for (const double reward : std::span(best).first(fleet.most_used)) total.add(reward);
  return total.value();
}

class Reduction final : public parallel::ParallelAlgorithm {
 public:
  explicit Reduction(const Arguments& arguments) : settings_(read_search_settings(arguments)) {
    require_true_norms(arguments);
    const Problem& problem = arguments.problem();
    bicriteria_ = read_half_solver(arguments, "bicriteria", problem);
    one_per_machine_ = read_strict_half_solver(arguments, "one_per_machine",
                                               one_per_machine_half(problem).problem);
  }

  [[nodiscard]] std::optional<Factor> factor() const override { return promise(); }

  [[nodiscard]] bool offers(std::string_view name) const override {
    return name != CountsWork::capability_name ||
           (bicriteria_.counts_work() && one_per_machine_.counts_work());
  }

  void solve_as(parallel::Worker& worker) const override {
    Run& run = worker.run();
    const double factor = promise().at(run.options().epsilon);
    const double epsilon = epsilon_of_parts(factor, run.options().epsilon);
    const double violation = bicriteria_.violation.at(epsilon);
    const auto bound = [violation](double one_per_machine, double shrunken) {
      // A fractional violation has room for the rounding of the shrunken limits only if raised.
      const double margin = violation == std::floor(violation) ? 1 : 1 + 1e-12;
      return bound_from_pieces(violation * margin, shrunken, one_per_machine);
    };
    offer_unguessed(run, {}, "neither half earns anything");
    if (run::should_abort(run)) return;
    Half single_jobs = one_per_machine_half(run.problem());
    if (run::should_abort(run)) return;
    if (const Fleet& fleet = *run.problem().fleet; !fleet.takes_any_job) {
      single_jobs.upper_bound = bound_by_best_of_machines(presolve::find_pairs(run), fleet);
    }
    if (run::should_abort(run)) return;
    solve_by_halves(worker,
                    {.quick = {&one_per_machine_, std::move(single_jobs)},
                     .slow = {&bicriteria_, shrunken_half(run.problem(), violation)},
                     .epsilon = epsilon,
                     .factor = factor,
                     .bound = bound},
                    settings_);
  }

 private:
  // The constant is the limit as the parts' epsilon falls to 0. A violation that has an epsilon
  // stays above its own constant on the way, which matters where that is an integer.
  [[nodiscard]] Factor promise() const {
    const Factor& violation = bicriteria_.violation;
    const double first = bicriteria_.factor.constant;
    const double second = one_per_machine_.factor.constant;
    const double pieces =
        violation.with_epsilon ? std::floor(violation.constant) + 1 : std::ceil(violation.constant);
    return {.constant = std::min(violation.constant * (first + second),
                                 bound_from_pieces(pieces, first, second)),
            .with_epsilon = violation.with_epsilon || bicriteria_.factor.with_epsilon ||
                            one_per_machine_.factor.with_epsilon};
  }

  // The highest epsilon, up to `highest`, at which the parts together keep `factor`.
  [[nodiscard]] double epsilon_of_parts(double factor, double highest) const {
    const auto keeps_factor = [&](double epsilon) {
      return bound_from_pieces(bicriteria_.violation.at(epsilon), bicriteria_.factor.at(epsilon),
                               one_per_machine_.factor.at(epsilon)) <= factor;
    };
    return keeps_factor(highest) ? highest : base::bisected({0, highest}, 30, keeps_factor).passing;
  }

  SearchSettings settings_;
  HalfSolver bicriteria_;
  HalfSolver one_per_machine_;
};

}  // namespace

void add_reduction(Registry& registry) {
  registry.add<Algorithm>(
      {.name = "reduction",
       .help = "any fleet under true norms, as the better of a bicriteria solution within shrunken "
               "limits and one with a single job on each machine",
       .parameters = with_search_parameters(
           {Parameter::role("bicriteria", "solves the problem with each limit over its violation"),
            Parameter::role("one_per_machine", "solves a matching, or for scheduling a knapsack")}),
       .guarantee = "min(G (P + a), ceil(G) (P + a) - a), for the bicriteria factor P and "
                    "violation G, and the one_per_machine factor a",
       .scope = Scope::fleets,
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<Reduction>(arguments); });
}

}  // namespace normpack::paper
