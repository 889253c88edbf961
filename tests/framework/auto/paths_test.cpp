#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <optional>
#include <random>
#include <vector>

#include "auto/profile/coarse_weights.hpp"
#include "auto/profile/exact_path.hpp"
#include "auto/profile/position_kernel.hpp"
#include "auto/profile/relaxed_path.hpp"

namespace normpack {
namespace {

constexpr double nothing = -std::numeric_limits<double>::infinity();

std::vector<double> falling_numbers(std::mt19937& random, std::size_t count, unsigned most) {
  std::vector<double> numbers(count);
  for (double& number : numbers) number = static_cast<double>(random() % (most + 1));
  std::ranges::sort(numbers, std::greater{});
  return numbers;
}

// Whole numbers throughout, so that values compare exactly.
struct PathCase {
  PathCase(unsigned seed, Index most_items, unsigned most_branches) : random(seed) {
    const auto count = static_cast<Index>(1 + (random() % most_items));
    sizes = falling_numbers(random, count, 12);
    items.sizes = sizes;
    items.weights = falling_numbers(random, count + 1, 6);
    for (const double size : sizes) {
      items.gains.push_back((2 * size) + static_cast<double>(random() % 30) - 10);
    }
    std::vector<Index> ceilings(count + 1);
    std::iota(ceilings.begin(), ceilings.end(), Index{0});
    region = automatic::Region(ceilings);
    for (auto left = random() % (most_branches + 1); left > 0; --left) {
      const auto kind = static_cast<automatic::Branch::Kind>(random() % 4);
      const auto rank = static_cast<Index>(random() % count);
      region.apply(
          {.kind = kind, .rank = rank, .count = static_cast<Index>(random() % (rank + 1))});
    }
  }

  [[nodiscard]] double value(const std::vector<Index>& ranks) const {
    double total = 0;
    for (std::size_t k = 0; k < ranks.size(); ++k) {
      total += items.gains[ranks[k]] - (items.weights[k] * sizes[ranks[k]]);
    }
    return total;
  }

  [[nodiscard]] double relaxed_value(const std::vector<Index>& ranks) const {
    std::vector<double> totals(items.weights.size() + 1);
    std::partial_sum(items.weights.begin(), items.weights.end(), totals.begin() + 1);
    double total = -automatic::relaxed_norm(region, sizes, totals, ranks);
    for (const Index rank : ranks) total += items.gains[rank];
    return total;
  }

  [[nodiscard]] std::vector<Index> relaxed_best() const {
    std::vector<Index> steps(sizes.size() + 1);
    std::iota(steps.begin(), steps.end(), Index{0});
    return automatic::best_relaxed_set(region, items, steps);
  }

  [[nodiscard]] std::vector<std::vector<Index>> all_sets() const {
    std::vector<std::vector<Index>> sets(std::size_t{1} << sizes.size());
    for (std::size_t bits = 0; bits < sets.size(); ++bits) {
      for (Index rank = 0; rank < sizes.size(); ++rank) {
        if (((bits >> rank) & 1U) != 0) sets[bits].push_back(rank);
      }
    }
    return sets;
  }

  std::mt19937 random;
  std::vector<double> sizes;
  automatic::PricedItems items;
  automatic::Region region{{0}};
};

bool agrees_with_choices(const automatic::Region& region, const std::vector<Index>& ranks) {
  for (Index rank = 0; rank < region.choices.size(); ++rank) {
    const bool taken = std::ranges::binary_search(ranks, rank);
    if (region.choices[rank] == (taken ? automatic::Choice::out : automatic::Choice::in))
      return false;
  }
  return true;
}

bool holds(const automatic::Region& region, const std::vector<Index>& ranks) {
  for (Index rank = 0; rank < region.floor.size(); ++rank) {
    const auto count = static_cast<Index>(std::ranges::lower_bound(ranks, rank) - ranks.begin());
    if (count < region.floor[rank] || count > region.ceiling[rank]) return false;
  }
  return agrees_with_choices(region, ranks);
}

TEST_CASE("settling a region keeps its sets, and the exact path is the best of them") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    PathCase test(seed, 8, 4);
    const automatic::Region before = test.region;
    const bool has_sets = test.region.propagate();
    double best = nothing;
    for (const auto& set : test.all_sets()) {
      if (has_sets) REQUIRE(holds(test.region, set) == holds(before, set));
      if (holds(before, set)) best = std::max(best, test.value(set));
    }
    REQUIRE(has_sets == (best > nothing));
    if (!has_sets) continue;
    const std::vector<Index> found = automatic::best_set_in(test.region, test.items);
    CHECK(holds(before, found));
    CHECK(test.value(found) == best);
    CHECK(holds(before, test.region.lightest_set()));
  }
}

TEST_CASE("the relaxed norm is exact within the region, and the relaxed path is best under it") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    PathCase test(seed, 8, 4);
    if (!test.region.propagate()) continue;
    double best = nothing;
    for (const auto& set : test.all_sets()) {
      if (holds(test.region, set)) REQUIRE(test.relaxed_value(set) == test.value(set));
      if (agrees_with_choices(test.region, set)) best = std::max(best, test.relaxed_value(set));
    }
    const std::vector<Index> found = test.relaxed_best();
    CHECK(agrees_with_choices(test.region, found));
    CHECK(test.relaxed_value(found) == best);
  }
}

TEST_CASE("the two paths agree on an unrestricted region of hundreds of candidates") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const PathCase test(seed, 300, 0);
    CHECK(test.value(test.relaxed_best()) ==
          test.value(automatic::best_set_in(test.region, test.items)));
  }
}

TEST_CASE("trimming removes only sets within the bound that it reports") {
  int removed = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    PathCase test(seed, 8, 3);
    if (!test.region.propagate()) continue;
    const double top = test.relaxed_value(test.relaxed_best());
    const double cutoff = top - static_cast<double>(1 + (seed % 15));
    automatic::Region by_paths = test.region;
    automatic::Region by_costs = test.region;
    const double paths_bound = automatic::fix_by_paths(by_paths, test.items, cutoff);
    const double costs_bound = top - automatic::fix_by_costs(by_costs, test.items, top - cutoff);
    CHECK(std::max(paths_bound, costs_bound) <= cutoff);
    for (const auto& set : test.all_sets()) {
      if (!holds(test.region, set)) continue;
      if (!holds(by_paths, set)) REQUIRE(test.value(set) <= paths_bound);
      if (!holds(by_costs, set)) REQUIRE(test.value(set) <= costs_bound);
      removed += static_cast<int>(!holds(by_paths, set) && !holds(by_costs, set));
    }
  }
  CHECK(removed > 1000);
}

TEST_CASE("every kernel that this processor runs computes the same step") {
  for (std::size_t length = 0; length < 40; ++length) {
    std::mt19937 random(length);
    const std::vector<double> weights = falling_numbers(random, length, 9);
    std::vector<double> start = falling_numbers(random, length + 1, 20);
    std::ranges::shuffle(start, random);
    for (const automatic::PositionKernel kernel : automatic::position_kernels()) {
      std::vector<double> values = start;
      std::vector<std::uint64_t> taken(length, 1);
      kernel({values.data(), weights.data(), taken.data(), length, 1.7, 0.3, 4});
      for (std::size_t k = 0; k < length; ++k) {
        const double take = start[k + 1] + (1.7 - (0.3 * weights[k]));
        CHECK(values[k] == std::max(start[k], take));
        CHECK(taken[k] == (take > start[k] ? 5 : 1));
      }
      CHECK(values.back() == start.back());
    }
  }
}

TEST_CASE("coarse weights fall, never charge more, keep their total, and keep few steps exactly") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const std::vector<double> weights = falling_numbers(random, 1 + (seed % 60), 19);
    CHECK(automatic::coarse_weights(weights, 20) == weights);

    std::vector<double> coarse = automatic::coarse_weights(weights, 4);
    REQUIRE(coarse.size() == weights.size());
    CHECK(std::ranges::is_sorted(coarse, std::greater{}));
    double saved = 0;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      saved += weights[k] - coarse[k];
      REQUIRE(saved >= 0);
    }
    CHECK(saved < 1e-6);
    CHECK(std::ranges::unique(coarse).begin() - coarse.begin() <= 4);
  }
}

}  // namespace
}  // namespace normpack
