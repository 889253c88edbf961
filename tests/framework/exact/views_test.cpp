// The exact algorithms and auto on budgets with views, against brute force.
#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "mip/exact/exact.hpp"
#include "mip/exact/milp.hpp"
#include "normpack/reward_shapes.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/run_model.hpp"
#include "support/seeds.hpp"
#include "support/signed_instances.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

bool has_linear_reward(const Problem& problem) {
  return problem.reward->capability<ItemRewards>() != nullptr ||
         problem.reward->capability<SumOfTerms>() != nullptr;
}

void check_all_exact(const Instance& instance, unsigned seed) {
  CAPTURE(seed);
  CAPTURE(instance.description);
  const double optimum = brute_force_optimum(instance.problem);
  for (const std::string algorithm : {"exhaustive", "milp", "auto"}) {
    if (algorithm == "milp" && !has_linear_reward(instance.problem)) continue;
    CAPTURE(algorithm);
    const Result result = solve_with(instance.problem, algorithm);
    check_promises(instance.problem, result, optimum);
    if (optimum == -HUGE_VAL) continue;
    CHECK(result.reward >= optimum * (1 - 1e-15));
    CHECK(result.gap <= 1e-7);
    CHECK(signed_value(*instance.problem.reward, result.solution.items) >= optimum * (1 - 1e-12));
  }
}

TEST_CASE("auto, milp and exhaustive find the optimum under any mix of views") {
  for_seeds(600, [](unsigned seed) {
    check_all_exact(viewed_instance(seed, {.opaque_reward = true}), seed);
  });
}

TEST_CASE("machines that differ in one column only are not taken for symmetric") {
  for_seeds(200, [](unsigned seed) {
    check_all_exact(viewed_instance(seed, {.size = 4, .most_machines = 5, .types = {"identical"}}),
                    seed);
  });
}

TEST_CASE("negative rewards are left out, with or without budgets") {
  for_seeds(150, [](unsigned seed) { check_all_exact(signed_instance(seed), seed); });
}

TEST_CASE("the drawn views bind, and some bases break a budget") {
  unsigned infeasible = 0;
  unsigned binding = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Problem problem = viewed_instance(seed, {.size = 5}).problem;
    const double optimum = brute_force_optimum(problem);
    std::erase_if(problem.budgets, view_of);
    if (optimum == -HUGE_VAL) ++infeasible;
    if (optimum > 0 && optimum < brute_force_optimum(problem)) ++binding;
  }
  CHECK(infeasible >= 3);
  CHECK(binding >= 75);
}

TEST_CASE("milp and exhaustive agree where a machine is kept open") {
  for_seeds(300, [](unsigned seed) {
    const Instance instance = viewed_instance(seed, {.types = {"assignment", "identical"}});
    if (!has_linear_reward(instance.problem)) return;
    CAPTURE(seed);
    CAPTURE(instance.description);
    model::Model model(instance.problem);
    model.kept_open = {static_cast<Index>(seed % instance.problem.fleet->machines.size())};
    const SolverOptions to_a_proof{.time_limit = 1e9, .gap = 0};
    const auto searched = run::run_of(model, to_a_proof);
    const auto enumerated = run::run_of(model, to_a_proof);
    mip::search_by_milp(*searched, *registry().make<MilpSolver>({}));
    mip::search_exhaustively(*enumerated);
    REQUIRE(run::has_incumbent(*searched) == run::has_incumbent(*enumerated));
    if (!run::has_incumbent(*searched)) return;
    CHECK(std::abs(searched->reward() - enumerated->reward()) <= 1e-14 * enumerated->reward());
    CHECK(searched->upper_bound() <= enumerated->reward() * (1 + 1e-7));
  });
}

}  // namespace
}  // namespace normpack::test
