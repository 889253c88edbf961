#include "auto/general/search/even_loads.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "auto/general/search/search_state.hpp"
#include "run/run_model.hpp"

namespace normpack::automatic {
namespace {

std::optional<View> loads_in_objective(const model::Model& model) {
  for (const model::VectorBudget& term : model.terms_as_budgets()) {
    View view = model.vectors[term.vector];
    view.machine_groups.clear();
    if (view.over == View::Over::machines) return view;
  }
  return std::nullopt;
}

// Whether some job would leave a machine with the least load still below its own.
bool is_uneven(const View& view, const Fleet& fleet, const Solution& solution) {
  const std::vector<double> loads = view.loads(fleet, solution);
  const auto emptiest = static_cast<Index>(std::ranges::min_element(loads) - loads.begin());
  const double divisor = std::ranges::max(view.divisors(fleet));
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const double size = fleet.takes_any_job ? view.sizes[solution.items[k]] / divisor : 0;
    if (loads[emptiest] + size < loads[solution.machines[k]]) return true;
  }
  return false;
}

class Evening {
 public:
  Evening(const Run& run, const View& view)
      : view_(&view),
        constraints_(run::model_of(run)),
        columns_(run, constraints_, nullptr, 1),
        state_(run.problem(), constraints_, columns_),
        divisors_(view.divisors(*run.problem().fleet)),
        loads_(view.loads(*run.problem().fleet, run.best())) {
    state_.load(run.best());
    state_.usage().start_asking_oracles(state_.choices());
    state_.usage().set_thresholds(state_.choices(), nullptr);
    reward_ = state_.reward();
    last_work_ = state_.work() + effort::evening_work;
    for (Index i = 0; i < loads_.size(); ++i) rising_.emplace(loads_[i], i);
  }

  [[nodiscard]] Solution solution() const { return state_.solution(state_.choices()); }

  // Says whether any job has moved. The largest go first, as in LPT.
  bool sweep() {
    std::vector<Assignment> choices(state_.choices().begin(), state_.choices().end());
    std::erase_if(choices,
                  [&](Assignment choice) { return !choice.exists() || size_of(choice) == 0; });
    std::ranges::sort(choices, {},
                      [&](Assignment one) { return std::pair(-size_of(one), one.column); });
    bool has_moved = false;
    for (const Assignment from : choices) {
      last_work_ -= std::min<std::uint64_t>(last_work_, 200);
      if (state_.work() > last_work_) return false;
      const auto moves = [&](Assignment to) { return try_move(from, to); };
      if (std::ranges::any_of(emptier_places(from), moves)) has_moved = true;
    }
    return has_moved;
  }

 private:
  [[nodiscard]] double size_of(Assignment choice) const {
    const double size = view_->size_of(columns_.all[choice.column].item, choice.machine);
    return size == 0 ? 0 : size / divisors_[choice.machine];
  }
  [[nodiscard]] double load_with(Assignment choice) const {
    return loads_[choice.machine] + size_of(choice);
  }

  [[nodiscard]] std::vector<Assignment> emptier_places(Assignment from) const {
    constexpr std::size_t most_tried = 16;
    std::vector<Assignment> places;
    for (const Index column : columns_.of_job(state_.job_of(from))) {
      const std::vector<Index>& pool = columns_.pools[columns_.all[column].pool];
      if (pool.size() == 1) places.push_back({column, pool.front()});
      for (auto at = rising_.begin();
           pool.size() > 1 && at != rising_.end() && places.size() < most_tried; ++at) {
        places.push_back({column, at->second});
      }
    }
    std::erase_if(places, [&](Assignment to) {
      return !(load_with(to) < loads_[from.machine] * (1 - 1e-9));
    });
    std::ranges::sort(places, {},
                      [&](Assignment to) { return std::pair(load_with(to), to.machine); });
    return places;
  }

  bool try_move(Assignment from, Assignment to) {
    const Move move = Move::exchange(from, to);
    if (state_.penalty_change(move, 0) > 0 || !state_.make(move)) return false;
    if (state_.reward() < reward_) {
      state_.undo(move);
      return false;
    }
    for (const auto& [machine, change] :
         {std::pair(from.machine, -size_of(from)), std::pair(to.machine, size_of(to))}) {
      rising_.erase({loads_[machine], machine});
      rising_.emplace(loads_[machine] += change, machine);
    }
    return true;
  }

  const View* view_;
  Constraints constraints_;
  Columns columns_;
  SearchState state_;
  std::vector<double> divisors_;
  std::vector<double> loads_;
  std::set<std::pair<double, Index>> rising_;
  double reward_ = 0;
  std::uint64_t last_work_ = 0;
};

}  // namespace

void even_out_loads(Run& run) {
  const std::optional<View> view = loads_in_objective(run::model_of(run));
  if (!view || !run::has_incumbent(run) || run.stop().cancelled() ||
      view->sizes.size() > effort::most_evened_items ||
      !is_uneven(*view, *run.problem().fleet, run.best())) {
    return;
  }
  Evening evening(run, *view);
  for (bool has_moved = true; has_moved;) has_moved = evening.sweep();
  run::offer_tie(run, evening.solution());
}

}  // namespace normpack::automatic
