// lpt and min_norm_ptas: load balancing on identical machines, under every true norm.

#include <algorithm>
#include <memory>

#include "algorithms.hpp"
#include "judge.hpp"
#include "lower_bounds.hpp"
#include "normpack/plugin.hpp"
#include "placement.hpp"
#include "rounded_search.hpp"

namespace normpack::balancers {
namespace {

Placement largest_first(const BalanceQuery& query) {
  Placement placement(query.sizes, std::min(query.machine_count, query.sizes.size()));
  placement.place_rest();
  return placement;
}

// Take the k highest loads, and the last job off each that has several. What stays is at most the
// best placement's k highest. The j jobs taken off are at most jobs m + 1 to m + j, and any
// placement has 2j of the m + j largest jobs on j machines, so they add at most half as much again.
class Lpt final : public Balancer {
 public:
  [[nodiscard]] Factor factor() const override { return {.constant = 1.5}; }

  [[nodiscard]] Balancing balance(const BalanceQuery& query) const override {
    return {.machines = largest_first(query).machines()};
  }
};

// Quick placements and lower bounds decide nearly every query before the scheme's search starts.
class MinNormPtas final : public Balancer {
 public:
  [[nodiscard]] Factor factor() const override { return {.constant = 1, .with_epsilon = true}; }

  [[nodiscard]] Balancing balance(const BalanceQuery& query) const override {
    const std::size_t machine_count = query.machine_count;
    Judge judge(query);
    Placement placement = largest_first(query);
    const bool is_decided = query.sizes.size() <= machine_count || judge.accepts(placement) ||
                            judge.rules_out(fluid_loads(query.sizes, machine_count)) ||
                            judge.rules_out(crowded_loads(query.sizes, machine_count, judge)) ||
                            even_out_until_accepted(placement, judge);
    if (is_decided) return {.machines = placement.machines(), .work = judge.work()};

    const SearchOutcome outcome = search_rounded_loads(query.sizes, machine_count, judge);
    return {.machines = outcome.accepted.value_or(placement).machines(),
            .complete = outcome.complete,
            .work = judge.work()};
  }

 private:
  static bool even_out_until_accepted(Placement& placement, Judge& judge) {
    constexpr int most_passes = 10;
    const std::size_t job_count = placement.machines().size();
    bool has_moved = true;
    for (int pass = 0; pass < most_passes && has_moved; ++pass) {
      has_moved = false;
      for (std::size_t job = 0; job < job_count && !judge.must_end(); ++job) {
        judge.spend(2 * job_count);
        if (placement.even_out(job)) has_moved = true;
      }
      if (judge.accepts(placement)) return true;
    }
    return false;
  }
};

}  // namespace
}  // namespace normpack::balancers

NORMPACK_PLUGIN(registry) {
  using normpack::Arguments;
  using normpack::Balancer;
  registry.add<Balancer>(
      {.name = "min_norm_ptas",
       .help = "rounds the large jobs and tries their placements, unless a bound settles it sooner",
       .guarantee = "factor 1 + epsilon",
       .thread_safe = true},
      [](const Arguments&) { return std::make_shared<normpack::balancers::MinNormPtas>(); });
  registry.add<Balancer>(
      {.name = "lpt",
       .help = "the largest job first, each on the machine with the least load",
       .guarantee = "factor 1.5",
       .thread_safe = true},
      [](const Arguments&) { return std::make_shared<normpack::balancers::Lpt>(); });
  normpack::balancers::add_algorithms(registry);
}
