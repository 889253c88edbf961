#include "auto/profile/coarse_weights.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>

namespace normpack::automatic {
namespace {

// A run of positions, and where the weights' running total lies above its chord.
struct Stretch {
  double bulge = 0;
  std::size_t first = 0;
  std::size_t middle = 0;
  std::size_t end = 0;

  bool operator<(const Stretch& other) const { return bulge < other.bulge; }
};

// Splits the run with the largest bulge until there are enough, and returns their ends.
std::vector<std::size_t> split_runs(
    std::size_t length, std::size_t most_runs,
    const std::function<Stretch(std::size_t, std::size_t)>& measure) {
  std::vector<std::size_t> ends = {length};
  std::priority_queue<Stretch> runs;
  runs.push(measure(0, length));
  while (ends.size() < most_runs && runs.top().bulge > 0) {
    const Stretch run = runs.top();
    runs.pop();
    ends.push_back(run.middle);
    runs.push(measure(run.first, run.middle));
    runs.push(measure(run.middle, run.end));
  }
  std::ranges::sort(ends);
  return ends;
}

double mean(std::span<const double> weights) {
  if (weights.front() == weights.back()) return weights.front();
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  // Rounding must not lift the mean above its exact value.
  return std::max(weights.back(), total * (1 - 1e-9) / static_cast<double>(weights.size()));
}

}  // namespace

std::vector<double> coarse_weights(std::span<const double> weights, std::size_t most_blocks) {
  const auto measure = [&](std::size_t first, std::size_t end) {
    const double average = mean(weights.subspan(first, end - first));
    Stretch run{.bulge = 0, .first = first, .middle = first, .end = end};
    while (run.middle + 1 < end && weights[run.middle] > average) {
      run.bulge += weights[run.middle++] - average;
    }
    return run;
  };
  std::vector<double> coarse;
  for (const std::size_t end : split_runs(weights.size(), most_blocks, measure)) {
    const double average = mean(weights.subspan(coarse.size(), end - coarse.size()));
    coarse.resize(end, average);
  }
  return coarse;
}

std::vector<double> weights_from_totals(const std::function<double(std::size_t)>& total,
                                        std::size_t length, std::size_t most_probes, double noise) {
  std::map<std::size_t, double> known = {{0, 0.0}, {length, total(length)}};
  const auto slope = [&](std::size_t first, std::size_t end) {
    return (known[end] - known[first]) / static_cast<double>(end - first);
  };
  const auto measure = [&](std::size_t first, std::size_t end) {
    Stretch run{.bulge = 0, .first = first, .middle = std::midpoint(first, end), .end = end};
    if (run.middle == first) return run;
    known[run.middle] = total(run.middle);
    const double chord = slope(first, end) * static_cast<double>(run.middle - first);
    run.bulge = known[run.middle] - known[first] - chord - noise;
    return run;
  };

  std::vector<double> weights;
  for (const std::size_t end : split_runs(length, most_probes / 2, measure)) {
    const std::size_t first = weights.size();
    double weight = std::max(0.0, slope(first, end));
    if (first > 0 && (weights.back() - weight) * static_cast<double>(end - first) <= noise) {
      weight = weights.back();
    }
    weights.resize(end, weight);
  }
  return weights;
}

}  // namespace normpack::automatic
