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

// Exact to the last bit, or too high if hurried. Non-negative doubles are ordered as their bits
// are.
template <class Test, class Hurry>
double highest_fitting(double ceiling, const Test& fits, const Hurry& is_hurried) {
  if (fits(ceiling)) return ceiling;
  std::uint64_t low = 0;
  auto high = std::bit_cast<std::uint64_t>(ceiling);
  while (high - low > 1) {
    if (is_hurried()) return std::bit_cast<double>(high);
    const std::uint64_t middle = low + ((high - low) / 2);
    (fits(std::bit_cast<double>(middle)) ? low : high) = middle;
  }
  return std::bit_cast<double>(low);
}

}  // namespace

double highest_equal_load(Run& run, std::size_t count) {
  constexpr std::size_t quick_to_test = 10'000;
  std::vector<double> loads(count);
  const auto fits = [&](double load) {
    std::ranges::fill(loads, load);
    return run.admits(loads);
  };
  return highest_fitting(load_ceiling(run.problem()), fits,
                         [&] { return count > quick_to_test && run.stop().requested(); });
}

double highest_entry(std::span<const model::VectorBudget> budgets, double ceiling) {
  const auto fits = [&](double entry) {
    return std::ranges::all_of(budgets, [&](const Budget& one) { return one.admits({&entry, 1}); });
  };
  return highest_fitting(ceiling, fits, [] { return false; });
}

}  // namespace normpack::presolve
