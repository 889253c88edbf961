#include "auto/minimum/loads/related_machines.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include "auto/minimum/lower_bound.hpp"
#include "base/bisection.hpp"
#include "base/common_step.hpp"
#include "base/indices.hpp"
#include "model/exactness.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {
namespace {

// The totals of the 0, 1, 2, ... first.
std::vector<double> running_totals(std::span<const double> numbers) {
  std::vector<double> totals{0};
  for (CompensatedSum sum; const double number : numbers) {
    sum.add(number);
    totals.push_back(sum.value());
  }
  return totals;
}

// Every placement's loads majorise these: the largest jobs alone, and the rest as even as the step
// allows.
std::vector<double> evenest_totals(std::span<const double> falling, std::size_t machines,
                                   double step) {
  std::vector<double> rests(falling.rbegin(), falling.rend());
  rests = running_totals(rests);
  std::vector<double> totals;
  const auto left = [&] { return static_cast<double>(machines - totals.size()); };
  while (totals.size() < std::min(falling.size(), machines - 1) &&
         falling[totals.size()] * left() > rests[falling.size() - totals.size()]) {
    totals.push_back(falling[totals.size()]);
  }
  for (double rest = rests[falling.size() - totals.size()]; totals.size() < machines;) {
    if (step == 0) {
      totals.resize(machines, rest / left());
    } else {
      rest -= totals.emplace_back(step * std::ceil(rest / step / left()));
    }
  }
  std::ranges::sort(totals, std::greater{});
  return totals;
}

double least_makespan(const RelatedMachines& machines, std::span<const double> falling,
                      double step) {
  std::vector<double> speeds = machines.speeds;
  std::ranges::sort(speeds, std::greater{});
  const std::vector<double> work = running_totals(falling);
  const std::vector<double> pace = running_totals(speeds);
  double least = 0;
  for (std::size_t k = 1; k < std::min(work.size(), pace.size()); ++k)
    least = std::max(least, work[k] / pace[k]);
  // Of the k m + r largest jobs, some r machines hold r (k + 1).
  for (std::size_t end = speeds.size() + 1; end < work.size(); ++end) {
    const std::size_t crowded = 1 + ((end - 1) % speeds.size());
    const std::size_t held = crowded * (1 + ((end - 1) / speeds.size()));
    least = std::max(
        least, (work[end] - work[end - held] - (step > 0 ? 0 : 1e-15 * work[end])) / pace[crowded]);
  }
  for (std::size_t i = 0; i < speeds.size(); ++i)
    least = std::max(least, machines.bases[i] / machines.speeds[i]);
  const auto is_too_low = [&](double makespan) {
    CompensatedSum room;
    for (std::size_t i = 0; i < speeds.size(); ++i) {
      const double own =
          std::max(0.0, (makespan * machines.speeds[i] * (1 + 2e-15)) - machines.bases[i]);
      room.add(step > 0 ? step * std::floor(own / step) : own);
    }
    return room.value() < work.back();
  };
  return base::bisected({least, least + (2 * work.back() / speeds.front())}, 100, is_too_low)
      .passing;
}

}  // namespace

std::unique_ptr<RelatedMachines> RelatedMachines::of(const Run& run,
                                                     const presolve::Domains& domains) {
  const model::Model& model = run::model_of(run);
  const std::vector<model::VectorBudget> terms = model.terms_as_budgets();
  if (!only_serves_all(model, domains) || !domains.takes_any_job() || !model.budgets.empty() ||
      terms.empty() ||
      std::ranges::count(terms, terms.front().vector, &model::VectorBudget::vector) <
          std::ssize(terms)) {
    return nullptr;
  }
  const Fleet& fleet = *model.problem->fleet;
  const View& view = model.vectors[terms.front().vector];
  if (view.over != View::Over::machines || !view.machine_groups.empty() || view.has_parts() ||
      !view.counts_on.empty() || fleet.most_used < fleet.machines.size()) {
    return nullptr;
  }
  auto found = std::make_unique<RelatedMachines>(
      RelatedMachines{view.sizes, domains.pins, view.divisors(fleet), view.bases});
  if (std::ranges::min(found->speeds) == 0) return nullptr;
  found->bases.resize(fleet.machines.size());
  found->falling = base::indices_below(view.sizes.size());
  std::ranges::sort(found->falling, {},
                    [&](Index job) { return std::pair(-view.sizes[job], job); });
  return found;
}

// Machines of about one speed share a heap.
std::vector<Index> RelatedMachines::largest_first() const {
  constexpr std::size_t most_heaps = 32;
  using Loaded = std::pair<double, Index>;
  std::vector<double> totals = bases;
  std::vector<Index> machine_of = pins;
  for (Index job = 0; job < pins.size(); ++job) {
    if (pins[job] != presolve::Domains::anywhere) totals[pins[job]] += sizes[job];
  }
  std::vector<Index> slowest_first = base::indices_below(speeds.size());
  std::ranges::sort(slowest_first, {}, [&](Index i) { return std::pair(speeds[i], i); });
  const double ratio =
      std::pow(speeds[slowest_first.back()] / speeds[slowest_first.front()], 1.0 / most_heaps);
  std::vector<std::priority_queue<Loaded, std::vector<Loaded>, std::greater<>>> heaps;
  for (double least = 0; const Index i : slowest_first) {
    if (speeds[i] > least * ratio) {
      heaps.emplace_back();
      least = speeds[i];
    }
    heaps.back().emplace(totals[i] / speeds[i], i);
  }
  for (const Index job : falling) {
    if (pins[job] != presolve::Domains::anywhere) continue;
    auto& heap = *std::ranges::min_element(heaps, {}, [&](const auto& one) {
      return one.top().first + (sizes[job] / speeds[one.top().second]);
    });
    const Index i = machine_of[job] = heap.top().second;
    heap.pop();
    heap.emplace((totals[i] += sizes[job]) / speeds[i], i);
  }
  return machine_of;
}

double RelatedMachines::lower_bound(const model::Model& model) const {
  std::vector<double> amounts;
  amounts.reserve(falling.size());
  for (const Index job : falling) amounts.push_back(sizes[job]);
  const bool are_integers =
      model::are_integers(amounts) && std::reduce(amounts.begin(), amounts.end()) < 1e14;
  const double step = are_integers ? base::CommonStep(amounts).step() : 0;
  const bool are_equal =
      std::ranges::min(speeds) == std::ranges::max(speeds) && std::ranges::max(bases) == 0;
  std::vector<double> evenest;
  if (are_equal) evenest = evenest_totals(amounts, speeds.size(), step);
  for (double& total : evenest) total /= speeds.front();
  const double makespan = least_makespan(*this, amounts, step);
  double bound = 0;
  for (const model::ObjectiveTerm& term : model.minimised) {
    if (term.weight == 0) continue;
    // Its bisection may end a last bit low, which only a norm with no jump forgives.
    const double alone =
        norm_value(*term.norm, std::vector{makespan * (term.norm->is_true_norm() ? 1 : 1 - 1e-14)});
    bound += term.weight *
             std::max(alone, term.norm->is_true_norm() ? norm_value(*term.norm, evenest) : 0);
  }
  return bound;
}

PairExchanges::PairExchanges(const RelatedMachines& machines, std::vector<Index> machine_of)
    : machines_(&machines),
      machine_of_(std::move(machine_of)),
      jobs_(machines.speeds.size()),
      totals_(machines.bases) {
  for (Index job = 0; job < machine_of_.size(); ++job) {
    totals_[machine_of_[job]] += machines.sizes[job];
    if (machines.pins[job] == presolve::Domains::anywhere) jobs_[machine_of_[job]].push_back(job);
  }
}

void PairExchanges::exchange(Index one, Index other, base::QuickRandom& random) {
  const std::size_t most_pooled = 6 + random.below(6);
  const double before = std::max(load(one), load(other));
  pool_.clear();
  sums_.assign(1, 0);
  std::size_t best = 0;  // the subset that goes to `one`
  while (pool_.size() < most_pooled && jobs_[one].size() + jobs_[other].size() > 0) {
    const bool is_own = jobs_[other].empty() || (!jobs_[one].empty() && random.below(2) == 0);
    std::vector<Index>& from = jobs_[is_own ? one : other];
    std::swap(from[random.below(from.size())], from.back());
    const double size = machines_->sizes[from.back()];
    if (is_own) best |= sums_.size();
    pool_.push_back(from.back());
    from.pop_back();
    totals_[is_own ? one : other] -= size;
    const std::size_t count = sums_.size();
    sums_.resize(2 * count);
    for (std::size_t k = 0; k < count; ++k) sums_[count + k] = sums_[k] + size;
  }
  const double own_pace = 1 / machines_->speeds[one];
  const double other_pace = 1 / machines_->speeds[other];
  const double all = totals_[other] + sums_.back();
  // Ties are taken, in a random order, so that jobs keep wandering.
  const std::size_t flips = random.below(sums_.size());
  double least = before;
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    const double sum = sums_[k ^ flips];
    const double higher = std::max((totals_[one] + sum) * own_pace, (all - sum) * other_pace);
    if (higher > least) continue;
    least = higher;
    best = k ^ flips;
  }
  for (std::size_t k = 0; k < pool_.size(); ++k) {
    const Index machine = machine_of_[pool_[k]] = ((best >> k) & 1U) != 0 ? one : other;
    jobs_[machine].push_back(pool_[k]);
    totals_[machine] += machines_->sizes[pool_[k]];
  }
  work_ += 100 + (30 * pool_.size()) + (2 * sums_.size());
}

std::uint64_t PairExchanges::search(std::uint64_t work, base::QuickRandom& random,
                                    const Stop& stop) {
  const auto count = static_cast<Index>(totals_.size());
  std::vector<Index> order = base::indices_below(count);
  for (work_ = 0; work_ < work && count > 1 && !stop.requested();) {
    std::ranges::sort(order, {}, [&](Index i) { return std::pair(-load(i), i); });
    work_ += 40 * std::uint64_t{count};
    for (Index k = 0; k < count / 2; ++k) {
      const Index one = order[random.below(1 + random.below(k + 1))];
      const Index other = order[random.below(2) == 0 ? count - 1 - k : random.below(count)];
      if (one != other) exchange(one, other, random);
    }
  }
  return work_;
}

}  // namespace normpack::automatic
