#include "auto/minimum/chord_costs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <ranges>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {
namespace {

struct Chord {
  // On a range of one count it is a tangent.
  Chord(std::span<const double> totals, Index fewest, Index most) : low(fewest), high(most) {
    const Index end = std::max(high, low + 1);
    slope = (totals[end] - totals[low]) / (end - low);
    at_zero = std::max(0.0, totals[low] - (slope * low));
    const auto counts = std::views::iota(low, end);
    furthest = low + static_cast<Index>(std::ranges::partition_point(counts,
                                                                     [&](Index count) {
                                                                       return totals[count + 1] -
                                                                                  totals[count] >
                                                                              slope * (1 + 1e-9);
                                                                     }) -
                                        counts.begin());
    if (furthest > low && furthest < high) error = totals[furthest] - at_zero - (slope * furthest);
  }

  Index low;
  Index high;
  double slope = 0;
  double at_zero = 0;
  Index furthest = 0;  // where W is furthest above it
  double error = 0;
};

bool sees_own_sizes(const View& view) {
  return view.over == View::Over::choices && view.item_groups.empty() &&
         view.machine_groups.empty() && view.counts_on.empty() && !view.has_parts();
}

std::vector<double> falling_sizes(std::span<const double> sizes, std::span<const Index> items) {
  std::vector<double> entries;
  entries.reserve(items.size());
  for (const Index item : items) entries.push_back(sizes[item]);
  std::ranges::sort(entries, std::greater{});
  return entries;
}

}  // namespace

std::optional<ChordCosts> ChordCosts::of(const model::Model& model,
                                         const presolve::Domains& domains,
                                         std::span<const model::ObjectiveTerm> terms) {
  if (domains.takes_any_job()) return std::nullopt;
  const std::size_t jobs = std::max<std::size_t>(1, domains.live_counts.size());
  std::map<Index, std::vector<double>> weights;  // by vector
  for (const model::ObjectiveTerm& term : terms) {
    if (term.weight == 0) continue;
    const auto* ordered = term.norm->capability<OrderedWeights>();
    if (ordered == nullptr || !sees_own_sizes(model.vectors[term.vector])) return std::nullopt;
    std::vector<double>& joint = weights.try_emplace(term.vector, jobs).first->second;
    std::ranges::transform(joint, ordered->weights(jobs), joint.begin(),
                           [&](double sum, double weight) { return sum + (term.weight * weight); });
  }
  ChordCosts found;
  found.vector_count_ = weights.size();
  for (const bool is_live : domains.is_live) found.linear_.push_back(is_live ? 0 : HUGE_VAL);
  for (const auto& [vector, joint] : weights) {
    Profile profile{model.vectors[vector].sizes, OrderedNorm::of(joint)};
    const double tail = std::exchange(profile.norm.tail, 0);
    for (std::size_t item = 0; item < profile.sizes.size(); ++item)
      found.linear_[item] += tail * profile.sizes[item];
    if (profile.norm.steps.empty()) continue;
    profile.totals = profile.norm.totals(jobs + 1);
    find_levels(profile, domains);
    found.profiles_.push_back(std::move(profile));
  }
  return found;
}

void ChordCosts::find_levels(Profile& profile, const presolve::Domains& domains) {
  std::vector<std::pair<double, Index>> rising;
  for (Index item = 0; item < profile.sizes.size(); ++item) {
    if (domains.is_live[item]) rising.emplace_back(profile.sizes[item], item);
  }
  std::ranges::sort(rising);
  profile.heights = {0};
  profile.levels.resize(profile.sizes.size());
  std::vector<bool> is_seen(domains.live_counts.size());
  std::vector<Index> least(is_seen.size());  // these two by job
  std::vector<Index> most(is_seen.size());
  for (const auto& [size, item] : rising) {
    if (size > profile.heights.back()) profile.heights.push_back(size);
    const Index job = domains.job_of(item);
    most[job] = profile.levels[item] = static_cast<Index>(profile.heights.size() - 1);
    if (!is_seen[job] && domains.is_required[job]) least[job] = most[job];
    is_seen[job] = true;
  }
  for (const auto& [by_job, counts] :
       {std::pair(&least, &profile.fewest), std::pair(&most, &profile.most)}) {
    counts->resize(profile.heights.size());
    for (const Index level : *by_job) ++(*counts)[level];
    std::partial_sum(counts->rbegin(), counts->rend(), counts->rbegin());
  }
}

bool ChordCosts::add_chords(Index number, std::span<const CountLimit> limits, double cutoff,
                            LinearCosts& linear) const {
  const Profile& profile = profiles_[number];
  const std::size_t count = profile.heights.size();
  std::vector<Index> fewest = profile.fewest;
  std::vector<Index> most = profile.most;
  for (const CountLimit& limit : limits) {
    if (limit.profile != number) continue;
    Index& end = (limit.is_floor ? fewest : most)[limit.level];
    end = limit.is_floor ? std::max(end, limit.count) : std::min(end, limit.count);
  }
  for (std::size_t level = count - 1; level > 1; --level)
    fewest[level - 1] = std::max(fewest[level - 1], fewest[level]);

  std::vector<double> costs(count);
  std::vector<double> errors(count);  // up to each level
  CompensatedSum cost;
  CompensatedSum constant;
  Chord chord(profile.totals, 0, 0);
  for (std::size_t level = 1; level < count; ++level) {
    Index& high = most[level] = std::min(most[level], most[level - 1]);
    while (high > 0 && profile.totals[high] * profile.heights[level] > cutoff * (1 + 1e-12)) --high;
    if (fewest[level] > high) return false;
    if (chord.low != fewest[level] || chord.high != high)
      chord = Chord(profile.totals, fewest[level], high);
    const double width = profile.heights[level] - profile.heights[level - 1];
    cost.add(chord.slope * width);
    constant.add(chord.at_zero * width);
    costs[level] = high > 0 ? cost.value() : HUGE_VAL;
    errors[level] = errors[level - 1] + (chord.error * width);
  }
  for (std::size_t item = 0; item < linear.costs.size(); ++item)
    linear.costs[item] += costs[profile.levels[item]];
  linear.constant += constant.value();
  if (errors.back() > linear.error) {
    const auto level =
        static_cast<Index>(std::ranges::lower_bound(errors, errors.back() / 2) - errors.begin());
    linear.split = {number, level, Chord(profile.totals, fewest[level], most[level]).furthest};
  }
  linear.error += errors.back();
  return true;
}

std::optional<LinearCosts> ChordCosts::under(std::span<const CountLimit> limits,
                                             double cutoff) const {
  LinearCosts linear{linear_};
  for (Index number = 0; number < profiles_.size(); ++number) {
    if (!add_chords(number, limits, cutoff, linear)) return std::nullopt;
  }
  return linear;
}

LinearCosts ChordCosts::around(std::span<const Index> items, double scale) const {
  LinearCosts linear{linear_};
  for (const Profile& profile : profiles_) {
    const ThresholdCost cost(profile.norm, falling_sizes(profile.sizes, items), scale);
    for (std::size_t item = 0; item < linear.costs.size(); ++item)
      linear.costs[item] += cost.at(profile.sizes[item]);
    linear.constant += cost.constant();
  }
  return linear;
}

double ChordCosts::value(std::span<const Index> items) const {
  CompensatedSum total;
  for (const Index item : items) total.add(linear_[item]);
  for (const Profile& profile : profiles_)
    total.add(profile.norm.value(falling_sizes(profile.sizes, items)));
  return total.value();
}

std::vector<double> ChordCosts::ranks() const {
  std::vector<double> found = linear_;
  for (const Profile& profile : profiles_) {
    for (std::size_t item = 0; item < found.size(); ++item)
      found[item] += profile.totals[1] * profile.sizes[item];
  }
  return found;
}

bool ChordCosts::is_bottleneck() const {
  const auto is_cost = [](double cost) { return cost > 0 && cost < HUGE_VAL; };
  return profiles_.size() == 1 && profiles_.front().norm.steps.back().count == 1 &&
         std::ranges::none_of(linear_, is_cost);
}

std::uint64_t ChordCosts::work() const {
  std::uint64_t total = 200 + linear_.size();
  for (const Profile& profile : profiles_)
    total += (2 * linear_.size()) + (25 * profile.heights.size());
  return total;
}

}  // namespace normpack::automatic
