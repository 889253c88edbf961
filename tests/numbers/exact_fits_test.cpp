// A limit near 1e15, or just under a whole number, has next to no room for rounding. Here the best
// solution meets such a limit exactly, so any sum that rounds the wrong way would lose it.

#include <doctest/doctest.h>

#include <cmath>
#include <functional>

#include "every_wiring.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"
#include "support/seeds.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

struct Fit {
  std::string problem;
  std::string norm;
  double limit = 0;
};

// Positions in in_every_type.
constexpr std::size_t scheduling = 3;
constexpr std::size_t assignment = 4;

// Perhaps with speeds, and with a system that the planted items meet.
std::string with_extras(std::string problem, std::size_t type, std::size_t machines,
                        RandomSource& random) {
  const std::string speeds =
      machines == 1 ? "[{id: m0, speed: 3}]" : "[{id: m0, speed: 3}, {id: m1, speed: 0.7}]";
  problem.pop_back();
  if (random.one_in(2) && (type == scheduling || type == assignment)) {
    if (type == scheduling) problem.erase(problem.rfind(", machines"));
    problem += ", machines: " + speeds;
  }
  if (random.one_in(2) && type > scheduling) problem += ", system: {type: uniform, rank: 4}";
  return problem + "}";
}

// Each of the planted items earns more than all the others together.
Fit planted_fit(RandomSource& random, const std::function<double()>& draw_size, double weight = 1) {
  const std::vector<std::string> norms = {"sum",
                                          "sum",
                                          "max",
                                          "{type: top, count: 2}",
                                          "{type: top, count: 3}",
                                          "{type: lp, p: 2}",
                                          "{type: ordered, weights: [0.7, 0.7]}",
                                          "{type: ordered, weights: [1, 0.7, 0.1]}"};
  Fit fit{.problem = {}, .norm = norms[random.below(norms.size())]};
  if (weight != 1)
    fit.norm = "{type: scaled, of: " + fit.norm + ", factor: " + text_of(weight) + "}";
  const std::size_t planted = 2 + random.below(3);
  const std::size_t type = random.below(6);
  const std::size_t machines = 1 + random.below(2);
  Items items;
  for (std::size_t item = 0; item < 6; ++item) {
    items.sizes.push_back(draw_size());
    items.rewards.push_back(item < planted ? random.integer(100, 102) : random.integer(1, 20));
  }
  fit.problem = with_extras(in_every_type(items, machines)[type], type, machines, random);
  const Problem problem = problem_with(fit.problem, {{"max", 1}});
  Solution solution;
  for (Index item = 0; item < planted; ++item) {
    const auto machine = static_cast<Index>(random.below(machines));
    const bool has_options = type > scheduling;
    solution.items.push_back(has_options ? (item * static_cast<Index>(machines)) + machine : item);
    if (problem.fleet) solution.machines.push_back(machine);
  }
  const std::vector<double> entries = entries_of(problem, solution);
  const auto norm = make_norm(fit.norm);
  fit.limit = norm_value(*norm, entries);
  while (!norm->within(entries, fit.limit)) fit.limit = std::nextafter(fit.limit, HUGE_VAL);
  return fit;
}

Fit fit_without_room(unsigned seed) {
  RandomSource random(seed);
  if (seed % 4 == 0) return planted_fit(random, [&] { return 1e14 + (7e14 * random.fraction()); });
  if (seed % 4 == 1) {
    const double most = random.pick({3e14, 4e15});
    while (true) {
      Fit fit = planted_fit(random, [&] { return std::floor(most * (0.1 + random.fraction())); });
      const bool has_speeds = fit.problem.find("speed") != std::string::npos;
      if (fit.limit * (has_speeds ? 3 : 1) < 0x1p53) return fit;  // more is refused
    }
  }
  while (true) {
    RandomSource again = random;
    const double limit = planted_fit(again, [&] { return again.integer(1, 40); }).limit;
    const double scale = (7 - 1e-15) / limit;
    const bool keeps_sizes_integer = seed % 4 == 2;
    Fit fit = planted_fit(
        random, [&] { return (keeps_sizes_integer ? 1 : scale) * random.integer(1, 40); },
        keeps_sizes_integer ? scale : 1);
    const double room = std::ceil(fit.limit) - fit.limit;
    if (room > 0 && room < 1e-13) return fit;
  }
}

void check_fit(unsigned seed) {
  const Fit fit = fit_without_room(seed);
  INFO("seed ", seed, ": ", fit.norm, " <= ", text_of(fit.limit), " of ", fit.problem);
  const Problem problem = problem_with(fit.problem, {{fit.norm, fit.limit}});
  const double optimum = brute_force_optimum(problem);
  CHECK(optimum >= 200);
  std::vector<std::string> wirings = algorithms_and_oracles();
  for (const Registry::Entry* entry : registry().entries(Algorithm::kind)) {
    wirings.push_back("{type: " + entry->description.name + ", order: plain}");
  }
  // A set that is past the limit by rounding alone can neither be taken nor ruled out.
  for (const std::string& wiring : wirings) check_wiring(problem, wiring, optimum, Proof::may_fail);
}

TEST_CASE("exact fits: no algorithm loses a solution that meets a limit with no room") {
  for_seeds(90, check_fit);
}

TEST_CASE("the schemes' bounds allow for a set of jobs that fits only when spread one way") {
  const auto check = [](const Items& jobs, const char* norm, double limit, double optimum) {
    const Problem problem = problem_with(in_every_type(jobs, 2)[scheduling], {{norm, limit}});
    REQUIRE(brute_force_optimum(problem) == optimum);
    for (const char* scheme : {"identical_ptas", "related_ptas"}) {
      CHECK(check_wiring(problem, scheme, optimum, Proof::may_fail));
    }
  };
  check({{0.8, 1.9, 3.3, 2, 0.3, 0.5}, {100, 102, 102, 12, 9, 1}}, "sum", 5.999999999999999, 304);
  check({{8, 20, 2, 5}, {100, 100, 100, 1}}, "{type: ordered, weights: [0.7, 0.7]}",
        20.999999999999996, 300);
}

}  // namespace
}  // namespace normpack::test
