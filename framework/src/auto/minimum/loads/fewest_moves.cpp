#include "auto/minimum/loads/fewest_moves.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "auto/effort.hpp"
#include "auto/general/ordered_norm.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "run/run_model.hpp"

namespace normpack::automatic {
namespace {

// At least so many of some jobs are each on one machine.
const RuleRow* row_of_stays(const presolve::Domains& domains) {
  for (const RuleRow* row : domains.open_rows) {
    const auto is_a_stay = [&](const RuleRow::Term& term) {
      return term.coefficient == 1 &&
             (term.machine != RuleRow::any_machine || !domains.takes_any_job());
    };
    if (row->machines || row->range.lowest < 1 || !std::ranges::all_of(row->terms, is_a_stay))
      continue;
    std::vector<Index> jobs(row->terms.size());
    std::ranges::transform(row->terms, jobs.begin(),
                           [&](auto& term) { return domains.job_of(term.item); });
    std::ranges::sort(jobs);
    if (std::ranges::adjacent_find(jobs) == jobs.end() &&
        2 * row->range.lowest > static_cast<double>(jobs.size()))
      return row;
  }
  return nullptr;
}

bool is_on_loads(const model::Model& model, const model::ObjectiveTerm& term) {
  const View& view = model.vectors[term.vector];
  return term.weight > 0 && term.norm->capability<OrderedWeights>() != nullptr &&
         view.over == View::Over::machines && view.machine_groups.empty() && !view.has_parts();
}

class Removals {
 public:
  Removals(const View& view, const presolve::Domains& domains, const RuleRow& stays)
      : items_(domains.fleet->machines.size()),
        loads_(items_.size()),
        moves_(stays.terms.size() -
               std::min(stays.terms.size(),
                        static_cast<std::size_t>(stays.range.lowest * (1 - 1e-12) + 1 - 1e-9))) {
    for (const RuleRow::Term& term : stays.terms) {
      items_[domains.takes_any_job() ? term.machine : domains.machine_of(term.item)].push_back(
          term.item);
    }
    const std::vector<double> divisors = view.divisors(*domains.fleet);
    for (Index i = 0; i < items_.size(); ++i) {
      std::ranges::sort(items_[i], {},
                        [&](Index item) { return std::pair(view.size_of(item, i), item); });
      CompensatedSum total;
      total.add(view.base_of(i));
      for (std::size_t k = 0; k <= items_[i].size(); ++k) {
        if (items_[i].size() - k <= moves_)
          loads_[i].push_back(divisors[i] > 0 ? total.value() / divisors[i] : 0);
        if (k < items_[i].size()) total.add(view.size_of(items_[i][k], i));
      }
      std::ranges::reverse(loads_[i]);
      thresholds_.insert(thresholds_.end(), loads_[i].begin(), loads_[i].end());
    }
    thresholds_.push_back(0);
    std::ranges::sort(thresholds_);
    thresholds_.erase(std::ranges::unique(thresholds_).begin(), thresholds_.end());
  }

  // A bound on Top_count, and the best threshold that it has seen.
  [[nodiscard]] std::pair<double, double> least_top(Run& run, std::size_t count) {
    using Range = std::tuple<double, std::size_t, std::size_t>;  // its bound, first and last
    std::priority_queue<Range, std::vector<Range>, std::greater<>> open;
    std::pair<double, double> best{HUGE_VAL, 0};
    const auto add = [&](std::size_t first, std::size_t last) {
      const double rest = excess(thresholds_[last]);
      best = std::min(best,
                      {(static_cast<double>(count) * thresholds_[last]) + rest, thresholds_[last]});
      open.emplace((static_cast<double>(count) * thresholds_[first]) + rest, first, last);
      run.add_work((10 * loads_.size()) + (30 * gains_.size()));
    };
    const std::uint64_t last_work = run.work() + effort::rebalancing_work;
    add(0, thresholds_.size() - 1);
    while (std::get<1>(open.top()) < std::get<2>(open.top()) && run.work() < last_work) {
      const auto [bound, first, last] = open.top();
      open.pop();
      add(first, (first + last) / 2);
      add(((first + last) / 2) + 1, last);
    }
    return {std::get<0>(open.top()), best.second};
  }

  [[nodiscard]] Solution staying_at(double threshold) {
    std::ignore = excess(threshold);
    Solution found;
    for (Index i = 0; i < items_.size(); ++i) {
      found.items.insert(found.items.end(), items_[i].begin(), items_[i].end() - removed_[i]);
      found.machines.resize(found.items.size(), i);
    }
    return found;
  }

 private:
  // The least sum (load - t)+.
  [[nodiscard]] double excess(double threshold) {
    gains_.clear();
    for (Index i = 0; i < loads_.size(); ++i) {
      for (std::size_t k = 1; k < loads_[i].size() && loads_[i][k - 1] > threshold; ++k) {
        gains_.emplace_back(loads_[i][k - 1] - std::max(loads_[i][k], threshold), i);
      }
    }
    const std::size_t made = std::min(moves_, gains_.size());
    std::ranges::nth_element(gains_, gains_.begin() + static_cast<std::ptrdiff_t>(made),
                             std::greater{});
    removed_.assign(loads_.size(), 0);
    for (const auto& [gain, machine] : std::span(gains_).first(made)) ++removed_[machine];
    CompensatedSum total;
    for (Index i = 0; i < loads_.size(); ++i)
      total.add(std::max(0.0, loads_[i][removed_[i]] - threshold));
    return total.value();
  }

  std::vector<std::vector<Index>> items_;   // by machine, the smallest first
  std::vector<std::vector<double>> loads_;  // by machine and number of jobs removed
  std::size_t moves_;
  std::vector<double> thresholds_;
  std::vector<std::pair<double, Index>> gains_;
  std::vector<Index> removed_;  // by machine
};

}  // namespace

bool limits_moves(const model::Model& model, const presolve::Domains& domains) {
  return domains.fleet != nullptr && row_of_stays(domains) != nullptr &&
         std::ranges::any_of(model.minimised,
                             [&](const auto& term) { return is_on_loads(model, term); });
}

Rebalancing rebalance(Run& run, const presolve::Domains& domains) {
  constexpr std::size_t most_steps = 4;
  const model::Model& model = run::model_of(run);
  const std::size_t machines = domains.fleet->machines.size();
  Rebalancing found;
  double most_weight = 0;
  for (const model::ObjectiveTerm& term : model.minimised) {
    if (!is_on_loads(model, term)) continue;
    Removals removals(model.vectors[term.vector], domains, *row_of_stays(domains));
    OrderedNorm norm = OrderedNorm::of(term.norm->capability<OrderedWeights>()->weights(machines))
                           .coarsened(most_steps);
    if (norm.tail > 0) norm.steps.push_back({machines, norm.tail});
    for (const auto& [count, weight] : norm.steps) {
      const auto [bound, threshold] = removals.least_top(run, count);
      found.lower_bound += term.weight * weight * bound;
      if (term.weight * weight * bound > most_weight)
        found.staying = removals.staying_at(threshold);
      most_weight = std::max(most_weight, term.weight * weight * bound);
    }
    run.add_work(effort::offer_work_per_item * model.problem->sizes.size());
  }
  return found;
}

}  // namespace normpack::automatic
