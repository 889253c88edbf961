#include "auto/fleet/load_rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/bisection.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::automatic {
namespace {

struct CostPoint {
  double share = 0;  // of the highest load
  double cost = 0;
};

double slope_between(const CostPoint& left, const CostPoint& right) {
  return (right.cost - left.cost) / (right.share - left.share);
}

// The share of the highest load at which that many equal loads about fill the row.
double usual_share(const std::function<double(double)>& cost, double highest, std::size_t loads) {
  double share = 1;
  while (share > 1e-9 && static_cast<double>(loads) * cost(highest * share) > 1) share *= 0.8;
  return share;
}

// The cost is only known to be monotone, so each sample is a lower bound up to the next.
std::vector<CostPoint> lower_hull(const std::function<double(double)>& cost, double highest,
                                  double usual, double fineness) {
  std::vector<CostPoint> hull = {{}};
  for (double share = 0; share < 1;) {
    const double below = cost(highest * share);
    share = std::min(1.0, share + (fineness * std::max(share, usual)));
    const CostPoint point{.share = share, .cost = below};
    while (hull.size() > 1 &&
           slope_between(hull[hull.size() - 2], hull.back()) >= slope_between(hull.back(), point)) {
      hull.pop_back();
    }
    hull.push_back(point);
  }
  return hull;
}

// The maximum of some of the hull's lines lies below it.
std::vector<Breakpoint> breakpoints_below(const std::vector<CostPoint>& hull, double highest,
                                          double usual) {
  std::vector<Breakpoint> breakpoints;
  CostPoint on_line;
  double slope = 0;
  for (std::size_t k = 1; k < hull.size(); ++k) {
    const double next = slope_between(hull[k - 1], hull[k]);
    const double spacing =
        std::max(usual, on_line.share) * (on_line.share < 2 * usual ? 0.04 : 0.2);
    if (next <= slope * (1 + 1e-6) || hull[k].share < on_line.share + spacing) continue;
    const double below = hull[k].cost - on_line.cost - (slope * (hull[k].share - on_line.share));
    // Crossing a little late keeps the function below the hull in spite of rounding.
    const double crossing = hull[k].share - (below / (next - slope)) + (1e-8 * hull[k].share);
    breakpoints.push_back({.load = crossing * highest, .rise = (next - slope) / highest});
    on_line = hull[k];
    slope = next;
  }
  return breakpoints;
}

}  // namespace

double LoadRow::use(Entries loads) const {
  double total = 0;
  for (std::size_t k = 0; k < loads.size(); ++k) {
    total += is_ordered() ? weights[k] * loads[k] : cost(loads[k]);
  }
  return total;
}

LoadRows::LoadRows(const Run& run, const FleetModel& model) : model_(&model) {
  const std::vector<double> highest(model.most_used(), model.highest_load());
  for (presolve::NormLimit& part :
       presolve::binding_limits(presolve::packing_of(run).budgets, 0, highest)) {
    presolve::require_comparable(run.upper_bound(), model.highest_load());
    const auto* separable = part.separable();
    const auto* ordered = part.ordered();
    if (ordered != nullptr && part.limit > 0) {
      add_ordered(ordered->weights(model.most_used()), part.limit);
    } else if (separable != nullptr && separable->capacity(part.limit) > 0) {
      add_separable([separable, limit = part.limit, most = model.highest_load(),
                     capacity = separable->capacity(part.limit)](double load) {
        // The search lets loads stray above the highest, where a cost need not be finite.
        return separable->cost(std::clamp(load, 0.0, most), limit) / capacity;
      });
    } else {
      unmodelled_.push_back(std::move(part));
    }
  }
}

void LoadRows::add_ordered(std::vector<double> weights, double capacity) {
  for (double& weight : weights) weight /= capacity;
  rows_.push_back({.weights = std::move(weights), .cost = {}, .breakpoints = {}});
}

void LoadRows::add_separable(std::function<double(double)> cost) {
  const double highest = model_->highest_load();
  const double usual = usual_share(cost, highest, model_->most_used());
  const double fineness = model_->pair_count() < 50 ? 1e-2 : 1e-4;
  std::vector<Breakpoint> breakpoints =
      breakpoints_below(lower_hull(cost, highest, usual, fineness), highest, usual);
  rows_.push_back({.weights = {}, .cost = std::move(cost), .breakpoints = std::move(breakpoints)});
}

bool LoadRows::add_cuts(Run& run, Entries loads, CutKind kind, double tolerance) {
  double to_beat = 1;
  for (const LoadRow& row : rows_) to_beat = std::max(to_beat, row.use(loads));
  const std::size_t before = rows_.size();
  for (const presolve::NormLimit& budget : unmodelled_) {
    NormProbe probe(budget, {loads.begin(), loads.end()}, run.stop());
    if (probe.is_within()) continue;
    std::optional<OrderedCut> cut = probe.ordered_cut(kind, loads.size());
    if (run.stop().requested()) break;
    if (!cut) {
      add_count_cut(budget, loads);
    } else if (cut->capacity > 0) {
      add_ordered(std::move(cut->weights), cut->capacity);
      const double use = rows_.back().use(loads);
      if (!std::isfinite(use) || use <= to_beat + tolerance) rows_.pop_back();
    }
  }
  return rows_.size() > before;
}

// If k loads at some level exceed the budget, fewer than k reach it.
bool LoadRows::add_count_cut(const presolve::NormLimit& budget, Entries loads) {
  for (std::size_t count = 2; count <= loads.size(); count += 1 + (count / 8)) {
    const auto all_fit = [&](double load) {
      return budget.norm->within(std::vector(count, load), budget.limit);
    };
    if (loads[count - 1] == 0 || all_fit(loads[count - 1])) continue;
    const double too_high = base::bisected({0, loads[count - 1]}, 50, all_fit).failing;
    add_separable([too_high, share = 1 / static_cast<double>(count - 1)](double load) {
      return load >= too_high ? share : 0;
    });
    return true;
  }
  return false;
}

}  // namespace normpack::automatic
