#include "cases.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "normpack/toolkit/compensated_sum.hpp"
#include "support/random_source.hpp"

namespace normpack::test {

double sum_over(std::span<const double> values, std::span<const Index> items) {
  CompensatedSum sum;
  for (const Index item : items) sum.add(values[item]);
  return sum.value();
}

void check_chosen(const Problem& problem, std::span<const double> values,
                  std::span<const Index> items) {
  REQUIRE(std::set(items.begin(), items.end()).size() == items.size());
  CHECK(std::ranges::all_of(items, [&](Index item) { return values[item] > 0; }));
  if (problem.system) CHECK(problem.system->is_independent(items));
}

double best_by_trying_all(const Problem& problem, std::span<const double> values,
                          std::span<const double> weights, double capacity) {
  std::vector<std::vector<Index>> sets = {{}};
  double best = 0;
  for (Index item = 0; item < values.size(); ++item) {
    for (std::size_t at = sets.size(); at-- > 0;) {
      std::vector<Index> larger = sets[at];
      larger.push_back(item);
      if (!weights.empty() && sum_over(weights, larger) > capacity) continue;
      if (problem.system && !problem.system->is_independent(larger)) continue;
      best = std::max(best, sum_over(values, larger));
      sets.push_back(std::move(larger));
    }
  }
  return best;
}

Bipartite::Bipartite(unsigned seed, std::size_t nodes_a_side, std::size_t edge_count)
    : side(nodes_a_side) {
  RandomSource random(seed);
  for (std::size_t edge = 0; edge < edge_count; ++edge) {
    const bool on_ring = edge < 2 * side;
    us.push_back(on_ring ? edge / 2 : random.below(side));
    vs.push_back(side + (on_ring ? (edge + 1) / 2 % side : random.below(side)));
  }
}

Problem Bipartite::under(const std::string& system_yaml) const {
  std::string yaml = "{type: independent_set, system: " + system_yaml + ", items: [";
  for (std::size_t edge = 0; edge < us.size(); ++edge) {
    yaml += "{size: 1, reward: 1, start: 0, end: 1, u: " + std::to_string(us[edge]) +
            ", v: " + std::to_string(vs[edge]) + "}, ";
  }
  return *registry().make<Problem>(parse_yaml(yaml + "]}"));
}

std::string both_sides(std::size_t capacity, bool opaque) {
  const auto side = [&](const std::string& column) {
    const std::string partition =
        "{type: partition, column: " + column + ", capacity: " + std::to_string(capacity) + "}";
    return opaque ? "{type: opaque, of: " + partition + "}" : partition;
  };
  return "{type: intersection, of: [" + side("u") + ", " + side("v") + "]}";
}

}  // namespace normpack::test
