#include "auto/general/search/penalty_annealing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/general/search/neighbours.hpp"
#include "run/run_model.hpp"

namespace normpack::automatic {
namespace {

constexpr int epochs = 400;
constexpr std::uint64_t draw_work = 45;
constexpr double rule_weight_share = 0.25;  // of a budget's, for one job too many

class PenaltyAnnealing {
 public:
  PenaltyAnnealing(Run& run, SearchState& state, const Guide& guide, double most_loss,
                   base::QuickRandom& random)
      : run_(&run),
        state_(&state),
        guide_(&guide),
        random_(&random),
        greedy_(run, state, guide, random),
        neighbours_(state, guide, most_loss, random),
        best_(state.choices().begin(), state.choices().end()),
        is_changed_(best_.size()),
        best_reward_(state.is_feasible() ? state.reward() : -HUGE_VAL) {}

  [[nodiscard]] bool has_moves() const {
    return neighbours_.size() > 0 || !state_->rules().is_feasible();
  }
  [[nodiscard]] std::uint64_t work() const {
    return state_->work() + neighbours_.work() + own_work_;
  }

  void search(std::uint64_t amount, double temperature, double credit, bool swaps_machines) {
    temperature_ = temperature;
    credit_ = credit;
    const std::uint64_t end = work() + amount;
    const std::uint64_t singles_end =
        end - (swaps_machines && neighbours_.size() > 0 ? amount / 2 : 0);
    for (std::uint64_t next_look = 0; work() < end;) {
      if (work() >= next_look) {
        if (run_->stop().requested()) return;
        next_look = work() + 1'000'000;
      }
      if (work() < singles_end) {
        try_move();
      } else {
        state_->minimises() ? try_opening_and_closing() : try_machine_swap();
      }
    }
  }

  void finish() {
    if (!state_->is_feasible()) greedy_.repair();
    state_->usage().set_thresholds(state_->choices(), nullptr);
    if (!run_->stop().requested()) greedy_.fill();
    if (state_->reward() > std::max(best_reward_, run_->reward())) {
      offer_prefix(*run_, *state_, state_->choices());
    }
    offer_best();
  }

  void offer_best() {
    if (best_reward_ > run_->reward() && std::exchange(is_best_new_, false)) {
      offer_prefix(*run_, *state_, best_);
    }
  }

 private:
  // Before the penalty.
  [[nodiscard]] double gain_of(const Move& move) {
    double price = 0;
    for (const Assignment choice : move.added()) price += guide_->prices[choice.column];
    for (const Assignment choice : move.removed()) price -= guide_->prices[choice.column];
    return state_->reward_change(move) - (credit_ * price);
  }
  [[nodiscard]] double allowance() { return -temperature_ * std::log(random_->fraction()); }

  void try_move() {
    own_work_ += draw_work;
    const Move move = neighbours_.draw();
    if (move.added().empty() && move.removed().empty()) return;
    const double gain = gain_of(move);
    const double most = gain + allowance();
    if (most < 0 && state_->is_feasible()) return;
    if (!(state_->penalty_change(move, most) <= most)) return;
    if (!state_->make(move)) return;
    follow(move);
    keep_if_best();
  }

  // Moves that stand or fall together.
  struct Chain {
    std::vector<Move> made;
    double net = 0;
  };

  void extend(Chain& chain, const Move& move, double least_gain, double most_penalty) {
    const double gain = gain_of(move);
    if (gain <= least_gain) return;
    const double penalty = state_->penalty_change(move, HUGE_VAL);
    if (penalty > most_penalty || !std::isfinite(penalty) || !state_->make(move)) return;
    chain.net += gain - penalty;
    chain.made.push_back(move);
  }

  void conclude(const Chain& chain) {
    if (chain.net + allowance() < 0) {
      for (const Move& move : std::views::reverse(chain.made)) state_->undo(move);
      return;
    }
    for (const Move& move : chain.made) follow(move);
    keep_if_best();
  }

  // With the jobs that gain by it. Only its first may raise the penalty.
  void fill(Chain& chain, Assignment opened) {
    for (const Index column : ranked_in(state_->columns().all[opened.column].pool)) {
      const Assignment to{column, opened.machine};
      const bool opens = chain.made.empty() || chain.made.back().added().empty();
      const Assignment from = state_->choices()[state_->job_of(to)];
      if (from.machine != to.machine || !from.exists()) {
        extend(chain, Move::exchange(from, to), 0, opens ? HUGE_VAL : 0);
      }
      own_work_ += 20;
    }
  }

  // Empties a machine, fills another and finds room for what is left.
  void try_machine_swap() {
    own_work_ += 200;
    const Assignment opened = neighbours_.random_choice();
    const Assignment closed = state_->choices()[state_->job_of(neighbours_.random_choice())];
    if (!closed.exists() || !neighbours_.movable_on(opened.machine).empty()) return;
    Chain chain;
    const std::span<const Index> on_closed = neighbours_.movable_on(closed.machine);
    for (const Index job : on_closed)
      extend(chain, Move::exchange(state_->choices()[job], {}), -HUGE_VAL, HUGE_VAL);
    fill(chain, opened);
    for (const Index job : on_closed) {
      const Assignment room =
          state_->choices()[job].exists() ? Assignment{} : greedy_.find_room(job);
      if (room.exists()) extend(chain, Move::exchange({}, room), 0, 0);
    }
    conclude(chain);
  }

  // Where jobs must stay served: opens a machine, closes one, or both.
  void try_opening_and_closing() {
    own_work_ += 200;
    const Assignment opened = neighbours_.random_choice();
    const Assignment from = state_->choices()[state_->job_of(opened)];
    const bool opens = neighbours_.movable_on(opened.machine).empty() && random_->below(4) > 0;
    const Assignment closed = random_->below(2) == 0
                                  ? from
                                  : state_->choices()[state_->job_of(neighbours_.random_choice())];
    Chain chain;
    if (opens) {
      extend(chain, Move::exchange(from, opened), -HUGE_VAL, HUGE_VAL);
      fill(chain, opened);
    }
    const bool closes = closed.exists() && (!opens || random_->below(4) > 0);
    for (const Index job :
         closes ? neighbours_.movable_on(closed.machine) : std::span<const Index>()) {
      const Assignment now = state_->choices()[job];
      if (!now.exists() || now.machine != closed.machine) continue;
      extend(chain, Move::exchange(now, {}), -HUGE_VAL, HUGE_VAL);
      if (state_->choices()[job].exists()) continue;
      const Assignment room = greedy_.find_room(job, closed.machine);
      if (!room.exists()) {
        chain.net = -HUGE_VAL;
        break;
      }
      extend(chain, Move::exchange({}, room), -HUGE_VAL, HUGE_VAL);
    }
    conclude(chain);
  }

  // The pool's columns, by falling reward for their price.
  const std::vector<Index>& ranked_in(Index pool) {
    const Columns& columns = state_->columns();
    if (!by_pool_.empty()) return by_pool_[pool];
    by_pool_.resize(columns.pools.size());
    for (Index j = 0; j < columns.count(); ++j) by_pool_[columns.all[j].pool].push_back(j);
    for (std::vector<Index>& own : by_pool_) {
      std::ranges::sort(own, {}, [&](Index j) {
        const double reward = columns.rewards[columns.all[j].item];
        return std::tuple(reward > 0 ? guide_->prices[j] / reward : HUGE_VAL, -reward, j);
      });
    }
    own_work_ += 100 * std::uint64_t{columns.count()};
    return by_pool_[pool];
  }

  void follow(const Move& move) {
    neighbours_.follow(move);
    own_work_ += 30;
    for (const auto& choices : {move.removed(), move.added()}) {
      for (const Assignment choice : choices) {
        const Index job = state_->job_of(choice);
        if (!is_changed_[job]) changed_.push_back(job);
        is_changed_[job] = true;
      }
    }
  }

  void keep_if_best() {
    if (!state_->is_feasible() || work() < next_evaluation_) return;
    const std::uint64_t before = work();
    const double reward = state_->reward();
    next_evaluation_ = work() + (3 * (work() - before));
    if (reward <= best_reward_) return;
    best_reward_ = reward;
    is_best_new_ = true;
    for (const Index job : changed_) {
      best_[job] = state_->choices()[job];
      is_changed_[job] = false;
    }
    changed_.clear();
  }

  Run* run_;
  SearchState* state_;
  const Guide* guide_;
  base::QuickRandom* random_;
  Greedy greedy_;
  Neighbours neighbours_;
  std::vector<std::vector<Index>> by_pool_;
  double temperature_ = 0;
  double credit_ = 0;
  std::uint64_t own_work_ = 0;
  std::uint64_t next_evaluation_ = 0;  // of an objective, which may take a quarter of the work

  std::vector<Assignment> best_;  // by job
  std::vector<Index> changed_;    // the jobs in which the state may differ from it
  std::vector<bool> is_changed_;
  double best_reward_;
  bool is_best_new_ = false;
};

// A few temperatures, but enough for a core of some hundred columns.
double core_width(const Columns& columns, const Guide& guide, double temperature) {
  std::vector<double> losses = losses_of(columns, guide);
  const std::size_t kept = std::min(losses.size() - 1, columns.job_count() + std::size_t{100});
  std::ranges::nth_element(losses, losses.begin() + static_cast<std::ptrdiff_t>(kept));
  return std::max(losses[kept], 2.5 * temperature);
}

}  // namespace

void anneal(Run& run, SearchState& state, const Guide& guide, const PenaltyPlan& plan,
            base::QuickRandom& random) {
  const auto served = static_cast<double>(
      std::max<std::ptrdiff_t>(1, std::ranges::count_if(state.choices(), &Assignment::exists)));
  // Rewards may cancel, or all be 0.
  const double mean = std::max(std::abs(state.reward()) / served,
                               state.rules().empty() ? 0 : state.columns().reward_scale / 2);
  if (mean == 0) return;
  const double width = plan.swaps_machines || !run::has_incumbent(run)
                           ? HUGE_VAL
                           : core_width(state.columns(), guide, plan.first_temperature * mean);
  state.usage().set_weights(plan.least_weight * mean * served);
  state.rules().set_weights(plan.least_weight * mean * rule_weight_share);
  state.objective().take_multipliers(guide);
  PenaltyAnnealing annealing(run, state, guide, width, random);
  std::uint64_t counted = annealing.work();
  // Sizes at a threshold cost nothing, so a lower one is needed to push them down.
  const double first_scale = state.minimises() ? 1 - (0.3 * random.fraction()) : 1;
  for (int epoch = 0; epoch < epochs && annealing.has_moves() && !run.done(); ++epoch) {
    const double done = static_cast<double>(epoch) / (epochs - 1);
    const double temperature = mean * plan.first_temperature *
                               std::pow(plan.last_temperature / plan.first_temperature, done);
    if (epoch % 20 == 0)
      state.objective().set_thresholds(state.choices(), std::lerp(first_scale, 1, done));
    state.objective().update(2 * std::pow(0.3, done));
    annealing.search(plan.work / epochs, temperature,
                     std::lerp(plan.first_credit, plan.last_credit, done * done),
                     plan.swaps_machines);
    const double broken = done < 0.95 ? 1.15 : 2;
    const double satisfied = done < 0.95 ? 0.9 : 1;
    state.usage().adapt_weights(broken, satisfied);
    state.rules().adapt_weights(broken, satisfied);
    if (epoch % 20 == 19) {
      if (plan.follows_thresholds) state.usage().set_thresholds(state.choices(), nullptr);
      annealing.offer_best();
    }
    run.add_work(annealing.work() - std::exchange(counted, annealing.work()));
  }
  annealing.finish();
  run.add_work(annealing.work() - counted);
}

}  // namespace normpack::automatic
