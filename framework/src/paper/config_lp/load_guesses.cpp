#include "paper/config_lp/load_guesses.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "base/bisection.hpp"
#include "paper/search/best_first.hpp"
#include "parallel/packing.hpp"
#include "presolve/fleet/highest_load.hpp"
#include "run/memory.hpp"

namespace normpack::paper {
namespace {

constexpr int bisection_steps = 16;
constexpr std::uint64_t least_guess_work = 1'000'000;

std::size_t open_count(std::span<const double> loads) {
  return std::ranges::count_if(loads, [](double load) { return load >= 0; });
}

bool admits_loads(Run& run, std::vector<double> loads) {
  std::erase_if(loads, [](double load) { return load <= 0; });
  std::ranges::sort(loads, std::greater{});
  return run.admits(loads);
}

// A load that the machine cannot pass while the others have at least theirs.
double highest_load_beside(Run& run, std::vector<double> loads, std::size_t machine,
                           double ceiling) {
  const double own = std::max(0.0, loads[machine]);
  const auto is_admitted = [&](double load) {
    loads[machine] = load;
    return admits_loads(run, loads);
  };
  if (is_admitted(ceiling)) return ceiling;
  return base::bisected({own, ceiling}, bisection_steps, is_admitted).failing;
}

}  // namespace

LoadGuesses::LoadGuesses(LayoutCompletion& completion, LoadClasses classes)
    : completion_(&completion),
      run_(&completion.pricer().run()),
      classes_(classes),
      most_used_(run_->problem().fleet->most_used) {
  const std::vector<Machine>& machines = run_->problem().fleet->machines;
  const double highest = presolve::highest_equal_load(*run_, 1);
  Box root{.low = Loads(machines.size(), closed_machine), .high = {}, .bound = run_->upper_bound()};
  root.high = root.low;
  for (std::size_t machine = 0; machine < machines.size(); ++machine) {
    const std::span<const presolve::Pair> pairs = completion.pricer().pairs().on(machine);
    if (pairs.empty()) continue;
    double total = 0;
    for (const presolve::Pair& pair : pairs) total += pair.size;
    root.high[machine] = std::min(highest, total / machines[machine].speed * (1 + 1e-6));
  }
  boxes_.push(std::move(root));
}

void LoadGuesses::follow(const Solution& suggestion, GuessSearch& search) {
  Loads loads = loads_of(run_->problem(), suggestion);
  if (most_used_ < loads.size()) {
    Loads used(loads.size(), closed_machine);
    for (const Index machine : suggestion.machines) used[machine] = loads[machine];
    loads = std::move(used);
  }
  if (!fits(loads)) return;
  // The proof's guess leaves most of the violation unused, so every threshold grows.
  const double idle_room = std::ranges::max(loads) / 4;
  Loads wider = loads;
  for (double& load : wider) {
    if (load < 0) continue;
    load = std::min((2 * load) + idle_room, std::numeric_limits<double>::max());
  }
  complete(classes_.layout_for(stretched(loads, wider)), search);
}

bool LoadGuesses::advance(GuessSearch& search) {
  if (boxes_.empty() || !run_->can_improve(boxes_.top().bound)) return false;
  Box box = boxes_.top();
  boxes_.pop();
  examine(std::move(box), search);
  search.note_work(take_work());
  return true;
}

std::optional<parallel::PackedNode> LoadGuesses::give_part(double least_bound,
                                                           const GuessSearch& /*search*/) {
  const std::optional<Box> box = take_second_best(boxes_, std::max(least_bound, run_->reward()));
  if (!box) return std::nullopt;
  return parallel::PackedNode{box->bound, parallel::pack_parts(box->low, box->high)};
}

void LoadGuesses::take_part(const parallel::PackedNode& part) {
  Box box{.low = {}, .high = {}, .bound = part.bound};
  parallel::unpack_parts(part.bytes, box.low, box.high);
  boxes_.push(std::move(box));
}

void LoadGuesses::examine(Box box, GuessSearch& search) {
  if (!propagate(box, search)) return;
  const std::vector<Index> undecided = relax(box);
  if (!run_->can_improve(box.bound)) return;

  if (undecided.empty() && fits(box.high)) {
    const Layout layout = classes_.layout_for(box.high);
    box.bound = std::min(box.bound, complete(layout, search));
    // Drawn classes may lose more than the factor allows, which guessed machines do not.
    if (!layout.classes.empty() && !completion_->keeps_factor(box.bound)) {
      box.bound = std::min(box.bound, complete(layout_of_machines(box.high), search));
    }
    closed_bound_ = std::max(closed_bound_, box.bound);
    return;
  }

  Loads inside = box.low;
  const std::size_t spare = std::min(undecided.size(), most_used_ - open_count(inside));
  for (const Index machine : std::span(undecided).first(spare)) inside[machine] = 0;
  if (fits(inside)) complete(classes_.layout_for(stretched(inside, box.high)), search);
  if (!undecided.empty()) {
    split(box, undecided.front(), closed_machine, 0);
    return;
  }
  Index widest = 0;
  for (Index machine = 0; machine < box.low.size(); ++machine) {
    if (box.high[machine] - box.low[machine] > box.high[widest] - box.low[widest]) widest = machine;
  }
  const double middle = std::midpoint(box.low[widest], box.high[widest]);
  if (middle > box.low[widest] && middle < box.high[widest]) {
    split(box, widest, middle, middle);
  } else {
    closed_bound_ = std::max(closed_bound_, box.bound);
  }
}

// Tightens the box by the budgets. False if it holds no solution.
bool LoadGuesses::propagate(Box& box, GuessSearch& search) const {
  if (!admits_loads(*run_, box.low)) return false;
  const bool is_full = open_count(box.low) == most_used_;
  const bool has_room_for_all = open_count(box.high) <= most_used_;
  const double ceiling = std::ranges::max(box.high);
  std::map<double, double> highest_by_low;  // the norms are symmetric
  for (std::size_t machine = 0; machine < box.low.size(); ++machine) {
    if (is_full && box.low[machine] < 0) box.high[machine] = closed_machine;
    if (box.high[machine] < 0) continue;
    if (has_room_for_all) box.low[machine] = std::max(0.0, box.low[machine]);
    const auto [highest, is_new] = highest_by_low.emplace(box.low[machine], ceiling);
    if (is_new && !run_->stop().requested()) {
      highest->second = highest_load_beside(*run_, box.low, machine, ceiling);
      search.spend(bisection_steps * (200 + (20 * box.low.size())));
    }
    box.high[machine] = std::min(box.high[machine], highest->second);
  }
  return true;
}

// Lowers the box's bound. Returns the machines that may be open or closed, most promising first.
std::vector<Index> LoadGuesses::relax(Box& box) {
  Layout layout = layout_of_machines(box.high);
  const std::size_t spare = most_used_ - open_count(box.low);
  layout.classes = {{.planned = spare, .drawn = spare}};
  std::vector<Index> undecided;
  for (Opening& opening : layout.openings) {
    if (box.low[opening.machine] >= 0) continue;
    opening.load_class = 0;
    undecided.push_back(opening.machine);
  }
  const PricedLayout priced = completion_->relax(layout);
  box.bound = std::min(box.bound, priced.bound);
  std::vector<double> surpluses(box.low.size());
  for (std::size_t k = 0; k < priced.best.size(); ++k) {
    surpluses[layout.openings[k].machine] = priced.best[k].surplus;
  }
  std::ranges::sort(undecided, {},
                    [&](Index machine) { return std::pair(-surpluses[machine], machine); });
  return undecided;
}

void LoadGuesses::split(const Box& box, Index machine, double lower_end, double upper_start) {
  const std::size_t box_bytes = 2 * (sizeof(Box) + (sizeof(double) * box.low.size()));
  if (boxes_.size() * box_bytes > run_->stop().memory_limit / 4) {
    run::note_memory(*run_, "some guesses were given up; the bound allows for them");
    closed_bound_ = std::max(closed_bound_, box.bound);
    return;
  }
  Box upper = box;
  upper.low[machine] = upper_start;
  boxes_.push(std::move(upper));
  Box lower = box;
  lower.high[machine] = lower_end;
  boxes_.push(std::move(lower));
}

// Whether every rounding that is kept for this guess is within the run's violation.
bool LoadGuesses::fits(const Loads& thresholds) const {
  std::vector<double> envelope = envelope_of(classes_.layout_for(thresholds), most_used_);
  for (double& entry : envelope) {
    entry = std::min(entry * completion_->pricer().violation(), std::numeric_limits<double>::max());
  }
  return run_->tolerates(envelope);
}

// The last guess that fits on the line from one that does. Closed machines stay closed.
LoadGuesses::Loads LoadGuesses::stretched(const Loads& from, const Loads& towards) const {
  const auto at = [&](double share) {
    Loads loads = from;
    for (std::size_t machine = 0; machine < loads.size(); ++machine) {
      if (from[machine] >= 0) loads[machine] += share * (towards[machine] - from[machine]);
    }
    return loads;
  };
  const auto fits_at = [&](double share) { return fits(at(share)); };
  return at(fits_at(1) ? 1 : base::bisected({0, 1}, 2 * bisection_steps, fits_at).passing);
}

double LoadGuesses::complete(const Layout& layout, GuessSearch& search) {
  CompletedLayout completed = completion_->complete(layout, ClassDraw::independent);
  search.note_work(take_work());
  search.count_guess(least_guess_work);
  search.offer(std::move(completed.solution), std::move(completed.branch));
  return completed.bound;
}

std::uint64_t LoadGuesses::take_work() {
  const std::uint64_t total = completion_->pricer().work();
  return total - std::exchange(reported_work_, total);
}

}  // namespace normpack::paper
