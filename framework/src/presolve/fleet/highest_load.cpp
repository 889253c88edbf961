#include "presolve/fleet/highest_load.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "model/exactness.hpp"

namespace normpack::presolve {
namespace {

// A load that no machine can pass, whatever it holds.
double load_ceiling(const Problem& problem) {
  double ceiling = 0;
  for (const double load : model::highest_entries(problem)) ceiling = std::max(ceiling, load);
  return std::min(ceiling * (1 + 1e-6), std::numeric_limits<double>::max());
}

}  // namespace

double highest_equal_load(Run& run, std::size_t count) {
  const double ceiling = load_ceiling(run.problem());
  std::vector<double> loads(count);
  const auto fits = [&](std::uint64_t bits) {
    std::ranges::fill(loads, std::bit_cast<double>(bits));
    return run.admits(loads);
  };
  // Non-negative doubles are ordered as their bits are.
  std::uint64_t low = 0;
  auto high = std::bit_cast<std::uint64_t>(ceiling);
  if (fits(high)) return ceiling;
  constexpr std::size_t quick_to_test = 10'000;
  while (high - low > 1) {
    if (count > quick_to_test && run.stop().requested()) return std::bit_cast<double>(high);
    const std::uint64_t middle = low + ((high - low) / 2);
    (fits(middle) ? low : high) = middle;
  }
  return std::bit_cast<double>(low);
}

}  // namespace normpack::presolve
