#include "auto/general/search/greedy.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <tuple>

#include "auto/effort.hpp"
#include "base/indices.hpp"
#include "run/run_model.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {
namespace {

constexpr std::size_t first_machines = 12;  // that a job tries in a pool, and then
constexpr std::size_t last_machines = 48;

}  // namespace

Guide plain_guide(const Constraints& constraints, const Columns& columns) {
  const std::vector<double> zeros(columns.count());
  Guide guide{zeros, zeros, zeros};
  guide.entries.resize(constraints.vectors.size());
  for (const NumberedVector& vector : constraints.vectors) {
    if (vector.is_over_used) continue;
    const double total = std::reduce(vector.item_sizes.begin(), vector.item_sizes.end());
    const double mean = total / static_cast<double>(vector.item_sizes.size());
    for (Index j = 0; j < columns.count() && mean > 0; ++j) {
      guide.prices[j] += vector.item_sizes[columns.all[j].item] / mean;
    }
  }
  double rewards = 0;
  for (const Columns::Column& column : columns.all)
    rewards +=
        constraints.minimises ? columns.reward_scale : std::abs(columns.rewards[column.item]);
  const double prices = std::reduce(guide.prices.begin(), guide.prices.end());
  for (Index j = 0; j < columns.count(); ++j) {
    if (prices > 0) guide.prices[j] *= rewards / prices;
    guide.reduced_costs[j] = constraints.minimises
                                 ? -columns.mean_cost(constraints, j)
                                 : columns.rewards[columns.all[j].item] - guide.prices[j];
  }
  return guide;
}

Greedy::Greedy(Run& run, SearchState& state, const Guide& guide, base::QuickRandom& random)
    : run_(&run), state_(&state), guide_(&guide), random_(&random) {
  const Columns& columns = state.columns();
  std::vector<std::tuple<double, double, Index>> keys;
  for (Index job = 0; job < columns.job_count(); ++job) {
    double value = 0;
    double price = 0;
    double density = -HUGE_VAL;
    for (const Index j : columns.of_job(job)) {
      value += guide.values[j];
      price += guide.values[j] * guide.prices[j];
      const double least_price = 1e-6 * columns.reward_scale;
      density = std::max(density, guide.reduced_costs[j] / std::max(guide.prices[j], least_price));
    }
    if (value == 0 && columns.is_required[job]) price = guide.prices[columns.job_starts[job]];
    const bool is_whole = value > 0.95 || columns.is_required[job];
    const bool is_packed = is_whole && columns.pool_of.size() > 1;
    keys.emplace_back(is_whole ? -2 : -std::round(16 * value) / 16, is_packed ? -price : -density,
                      job);
  }
  std::ranges::sort(keys);
  for (const auto& key : keys) order_.push_back(std::get<2>(key));
  run.add_work((5 * std::uint64_t{columns.count()}) + (120 * order_.size()));
}

void Greedy::try_machine(Assignment choice, Fit& best) {
  if (choice.machine == barred_ || !state_->has_room_for(choice)) return;
  const Move move = Move::exchange({}, choice);
  const Fit fit{choice, state_->rules().penalty_change(move),
                state_->minimises() ? -state_->reward_change(move) : 0,
                state_->usage().crowding(choice)};
  if (std::tie(fit.penalty, fit.cost, fit.crowding) <
          std::tie(best.penalty, best.cost, best.crowding) &&
      state_->blocker(choice, {}, 0) == absent_item) {
    best = fit;
  }
}

void Greedy::try_pool(Index column, std::size_t most_machines, Fit& best) {
  const Columns& columns = state_->columns();
  const std::vector<Index>& pool = columns.pools[columns.all[column].pool];
  for (std::size_t k = 0; k < std::min(most_machines, pool.size()); ++k) {
    try_machine({column, pool[pool.size() > most_machines ? random_->below(pool.size()) : k]},
                best);
  }
}

Greedy::Fit Greedy::best_named_fit(Index job) {
  const Columns& columns = state_->columns();
  Fit best;
  for (const auto [row, term] :
       state_->rules().index().of_item(columns.all[columns.job_starts[job]].item)) {
    // Under an objective, a job that is free to move should go where it costs least.
    if (state_->minimises() && state_->rules().has_enough(row)) continue;
    const bool is_named = term->machine != RuleRow::any_machine;
    const Index column = is_named ? columns.find(job, term->machine) : absent_item;
    if (column != absent_item) try_machine({column, term->machine}, best);
  }
  return best;
}

// Before other jobs can take their room.
void Greedy::add_on_named_machines(std::vector<Assignment>& made) {
  for (const Index job : order_) {
    if (state_->choices()[job].exists()) continue;
    const Fit fit = best_named_fit(job);
    if (!fit.choice.exists() || fit.penalty >= 0) continue;
    const Move move = Move::exchange({}, fit.choice);
    if (!state_->rules().worst_after(move) && state_->make(move)) made.push_back(fit.choice);
  }
}

Greedy::Fit Greedy::best_fit(Index job) {
  const Columns& columns = state_->columns();
  const auto own = columns.of_job(job);
  Fit best = best_named_fit(job);
  double total = 0;
  for (const Index j : own) total += guide_->values[j];
  // Two draws by value, so that pools fill as in the relaxation, and the emptier one wins.
  for (int draw = 0; draw < 2 && total > 0.01; ++draw) {
    Index j = own.front();
    for (double left = total * random_->fraction(); j < own.back() && left > guide_->values[j];) {
      left -= guide_->values[j++];
    }
    if (best.choice.column != j) try_pool(j, first_machines, best);
  }
  if (best.choice.exists()) return best;

  ranked_.assign(own.begin(), own.end());
  const auto cost = [&](Index j) { return guide_->reduced_costs[j]; };
  std::ranges::sort(ranked_, {}, [&](Index j) { return std::pair(-cost(j), j); });
  run_->add_work(20 * ranked_.size());
  // Reduced costs do not say which machines are open or loaded by now.
  std::size_t spare = state_->minimises() ? first_machines : 0;
  for (const Index j : ranked_) {
    if (best.choice.exists() && cost(j) < cost(best.choice.column) && spare-- == 0) break;
    try_pool(j, last_machines, best);
  }
  return best;
}

Assignment Greedy::find_room(Index job, Index barred_machine) {
  barred_ = barred_machine;
  const Assignment found = best_fit(job).choice;
  barred_ = absent_item;
  return found;
}

void Greedy::add_in_order(bool only_for_rules, std::vector<Assignment>& made) {
  const Columns& columns = state_->columns();
  const auto may_be_needed = [&](Index j) {
    return state_->rules().index().may_be_needed(columns.all[j].item);
  };
  const std::uint64_t first_work = state_->work();
  for (std::size_t k = 0; k < order_.size(); ++k) {
    const Index job = order_[k];
    if (state_->choices()[job].exists()) continue;
    if (only_for_rules && std::ranges::none_of(columns.of_job(job), may_be_needed)) continue;
    const bool is_long = state_->work() - first_work > effort::longest_fill + (4000 * made.size());
    if (is_long || (k % 16 == 0 && run::should_abort(*run_))) break;
    const auto [choice, penalty, cost, crowding] = best_fit(job);
    if (!choice.exists()) continue;
    const Move move = Move::exchange({}, choice);
    // The relaxation may take one that earns nothing, for the sake of those that need it.
    const bool is_enabler = guide_->values[choice.column] > 0.5 && may_be_needed(choice.column) &&
                            columns.rewards[columns.all[choice.column].item] <= 0;
    const bool is_wanted =
        penalty < 0 || (only_for_rules ? is_enabler : state_->reward_change(move) > 0);
    if (is_wanted && state_->make(move)) made.push_back(choice);
  }
}

std::vector<Assignment> Greedy::fill() {
  std::vector<Assignment> made;
  if (!state_->rules().empty()) {
    add_on_named_machines(made);
    add_in_order(true, made);
  }
  add_in_order(false, made);
  // What they need may have come later in the order.
  if (!state_->rules().empty()) add_in_order(false, made);
  return made;
}

void Greedy::construct() {
  const auto has_entries = [](const auto& parts) { return !parts.empty(); };
  const bool has_thresholds = std::ranges::any_of(guide_->entries, has_entries);
  if (has_thresholds) state_->usage().set_thresholds(state_->choices(), guide_);
  const std::vector<Assignment> made = fill();
  const std::size_t kept = offer_prefix(*run_, *state_, made);
  if (kept == made.size() && !has_thresholds) {
    state_->usage().start_asking_oracles(state_->choices());
    state_->usage().set_thresholds(state_->choices(), nullptr);
    return;
  }
  for (const Assignment choice : std::span(made).subspan(kept))
    state_->make(Move::exchange(choice, {}));
  state_->usage().start_asking_oracles(state_->choices());
  state_->usage().set_thresholds(state_->choices(), nullptr);
  std::vector<Assignment> all(made.begin(), made.begin() + static_cast<std::ptrdiff_t>(kept));
  std::ranges::copy(fill(), std::back_inserter(all));
  if (all.size() > kept) offer_prefix(*run_, *state_, all);
}

void Greedy::repair() {
  for (const Index job : std::views::reverse(order_)) {
    if (state_->is_feasible()) return;
    const Move drop = Move::exchange(state_->choices()[job], {});
    if (state_->penalty_change(drop, 0) < 0) state_->make(drop);
  }
}

std::size_t offer_prefix(Run& run, const SearchState& state, std::span<const Assignment> choices) {
  const model::Model& model = run::model_of(run);
  const auto is_feasible = [&](std::size_t count) {
    run.add_work(effort::offer_work_per_item * count);
    return model.is_within_budgets(state.solution(choices.first(count)));
  };
  std::size_t kept = choices.size();
  if (run.offer(state.solution(choices))) {
    run.add_work(effort::offer_work_per_item * kept);
  } else if (!is_feasible(kept)) {
    const auto counts = std::views::iota(std::size_t{1}, std::max<std::size_t>(1, kept));
    kept = static_cast<std::size_t>(std::ranges::partition_point(counts, is_feasible) -
                                    counts.begin());
    run.offer(state.solution(choices.first(kept)));
  }
  if (!run::has_incumbent(run)) run::offer_near_miss(run, state.solution(choices));
  return kept;
}

}  // namespace normpack::automatic
