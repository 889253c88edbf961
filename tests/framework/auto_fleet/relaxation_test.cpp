#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "auto/fleet/bound/dual_descent.hpp"
#include "auto/fleet/scheduling/fluid_loads.hpp"
#include "auto/fleet/scheduling/packing.hpp"
#include "auto/fleet/scheduling/subset_sum.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

double best_net_value(const std::vector<automatic::PricedJob>& jobs,
                      const automatic::MachineKnapsack::Query& query) {
  double best = -HUGE_VAL;
  for (unsigned subset = 0; subset < 1U << jobs.size(); ++subset) {
    double size = query.held;
    double value = 0;
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      if (((subset >> job) & 1U) == 0) continue;
      size += jobs[job].size;
      value += jobs[job].value;
    }
    if (size <= query.capacity) best = std::max(best, value - (*query.cost)(size));
  }
  return best;
}

TEST_CASE("a machine's knapsack is exact with enough work, and a bound with any") {
  automatic::MachineKnapsack knapsack;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const bool is_integer = random.one_in(2);
    std::vector<automatic::PricedJob> jobs(random.below(10));
    for (automatic::PricedJob& job : jobs) {
      job.size = is_integer ? random.integer(0, 20) : 20 * random.fraction();
      job.value = job.size + (random.one_in(3) ? 1 : random.integer(1, 6));
      job.density = job.value / job.size;
    }
    automatic::LoadCost cost;
    cost.ordered.reset(1, random.fraction());
    for (std::size_t size = random.below(40); size < 80; size += random.below(40)) {
      cost.ordered.bend(static_cast<double>(size), random.fraction());
    }
    cost.below = cost.ordered;
    automatic::MachineKnapsack::Query query{
        .cost = &cost, .held = random.integer(0, 9), .size_step = is_integer ? 1.0 : 0};
    query.capacity = query.held + random.integer(0, 70);
    const double best = best_net_value(jobs, query);
    for (const unsigned work : {0, 100, 600}) {
      query.most_work = work;
      CHECK(knapsack.solve(jobs, query).bound >= best - 1e-11);
    }
    query.most_work = 1'000'000;
    const automatic::MachineKnapsack::Answer& answer = knapsack.solve(jobs, query);
    double value = 0;
    for (const auto& part : answer.taken) value += part.share * jobs[part.job].value;
    CHECK(std::abs(answer.bound - best) < 1e-9);
    CHECK(std::abs(value - cost(answer.size) - best) < 1e-9);
  }
}

// The run that the search sees holds no solution, so no bound can hide behind one.
TEST_CASE("the relaxation bounds the optimum at any prices") {
  int tight_descents = 0;
  int tight_pools = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const auto [problem, description] = small_fleet_instance(seed, {.most_machines = 4});
    INFO("seed ", seed, ": ", description);
    Run run(problem, {.time_limit = 1e9, .gap = 0}, {});
    const automatic::FleetModel model(run);
    if (model.pair_count() == 0) continue;
    const double optimum = brute_force_optimum(problem) * (1 - 1e-15);
    const automatic::LoadRows rows(run, model);
    const automatic::FleetDual fleet(model, rows.rows());
    automatic::Subproblem whole(model, fleet.levels);
    REQUIRE(whole.propagate(run, model, fleet.levels));
    automatic::FleetRelaxation relaxation(fleet, whole);

    RandomSource random(seed);
    std::vector<double> multipliers = automatic::first_multipliers(fleet, optimum);
    for (Index machine = 0; machine < model.machine_count(); ++machine) {
      for (std::size_t level = 0; level < fleet.levels.counts.size(); ++level) {
        multipliers[fleet.layout.threshold_multiplier(machine, level)] =
            (2 * random.fraction()) - 1;
      }
    }
    CHECK(relaxation.evaluate(multipliers, 0, {}) >= optimum);
    const automatic::DescentPlan plan{80, 0.1, 0.001, automatic::full_machine_work, false};
    parallel::Worker serial(run);
    const double bound = automatic::descend(serial, relaxation, multipliers, plan).bound;
    CHECK(bound >= optimum);
    tight_descents += bound < 1.05 * optimum ? 1 : 0;
    if (!model.shares_job_list()) continue;
    const double room = automatic::fluid_loads(model, rows.rows(), {}).most_size;
    const double pooled = automatic::choose_pooled(run, model, room).bound;
    CHECK(pooled >= optimum);
    tight_pools += pooled < 1.05 * optimum ? 1 : 0;
  }
  CHECK(tight_descents > 220);
  CHECK(tight_pools > 120);
}

TEST_CASE("a subset sum fills a small machine as far as any subset does") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    std::vector<double> sizes(random.below(10));
    for (double& size : sizes) size = random.integer(0, 90);
    sizes.push_back(90);
    std::ranges::sort(sizes, std::greater{});
    const double capacity = random.integer(0, 400);
    double filled = 0;
    for (const std::size_t position : automatic::fullest_subset(sizes, capacity, 1))
      filled += sizes[position];
    CHECK(filled == brute_force_optimum(knapsack(sizes, sizes, {{"sum", capacity}})));
  }
}

}  // namespace
}  // namespace normpack::test
