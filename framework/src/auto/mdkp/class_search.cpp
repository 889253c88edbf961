#include "auto/mdkp/class_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"
#include "kernels/mdkp/beam.hpp"
#include "run/run_model.hpp"

namespace normpack::automatic {
namespace {

using kernels::mdkp::ClassPrices;
using kernels::mdkp::infinity;

// The items of the classes, and the rows that are not classes.
struct ClassLayout {
  ClassLayout(const std::vector<Fixing>& fixings, std::span<const SparseRow> rows)
      : positions(fixings.size(), SubproblemMonitor::no_column) {
    // Of two classes that overlap, one that must be filled is the better to keep.
    for (const bool is_filled : {true, false}) {
      for (const SparseRow& row : rows) {
        if ((row.range.lowest == 1) != is_filled) continue;
        if (is_class(row)) {
          add_class(row.columns, is_filled);
        } else {
          add_sides(row);
        }
      }
    }
    stated_classes = starts.size() - 1;
    for (Index column = 0; column < fixings.size(); ++column) {
      if (fixings[column] == Fixing::free && !has_class(column)) add_class({&column, 1}, false);
    }
  }

  [[nodiscard]] bool has_class(Index column) const {
    return positions[column] != SubproblemMonitor::no_column;
  }

  [[nodiscard]] bool is_class(const SparseRow& row) const {
    return row.range.highest == 1 && !row.columns.empty() &&
           std::ranges::all_of(row.weights, [](double weight) { return weight == 1; }) &&
           std::ranges::none_of(row.columns, [&](Index column) { return has_class(column); });
  }

  void add_class(std::span<const Index> members, bool is_filled) {
    for (const Index column : members) {
      positions[column] = static_cast<Index>(columns.size());
      columns.push_back(column);
    }
    if (!is_filled) columns.push_back(SubproblemMonitor::no_column);
    starts.push_back(static_cast<Index>(columns.size()));
  }

  void add_sides(const SparseRow& row) {
    if (row.range.highest < infinity) sides.emplace_back(&row, 1);
    if (row.range.lowest > -infinity) sides.emplace_back(&row, -1);
  }

  [[nodiscard]] kernels::mdkp::Instance instance(const std::vector<double>& rewards) const {
    std::vector<double> profits;
    profits.reserve(columns.size());
    for (const Index column : columns) {
      profits.push_back(column == SubproblemMonitor::no_column ? 0 : rewards[column]);
    }
    std::vector<kernels::mdkp::Row> rows;
    for (const auto& [row, sign] : sides) {
      rows.push_back({std::vector<double>(columns.size()),
                      sign > 0 ? row->range.highest : -row->range.lowest});
      for (std::size_t k = 0; k < row->columns.size(); ++k) {
        rows.back().weights[positions[row->columns[k]]] = sign * row->weights[k];
      }
    }
    return {profits, rows};
  }

  std::vector<Index> positions;  // by column
  std::vector<Index> columns;    // by item
  std::vector<Index> starts{0};
  std::size_t stated_classes = 0;
  std::vector<std::pair<const SparseRow*, double>> sides;  // with the sign that makes it a cap
};

}  // namespace

std::unique_ptr<MultipleChoice> MultipleChoice::of(Run& run, const RuledSelection& selection) {
  if (!selection.norms.empty()) return nullptr;
  ClassLayout layout(selection.root.fixings, selection.root_rows);
  const std::size_t numbers = layout.columns.size() * (layout.sides.size() + 2);
  if (layout.stated_classes == 0 || layout.sides.size() > effort::most_mmkp_rows ||
      sizeof(double) * numbers > run.stop().memory_limit / effort::mdkp_copies) {
    return nullptr;
  }
  run.add_work(10 * numbers);
  kernels::mdkp::Classes classes{layout.instance(selection.budgets->rewards), layout.starts};
  return std::make_unique<MultipleChoice>(selection, std::move(layout.columns), std::move(classes));
}

void MultipleChoice::relax(Run& run) {
  SubproblemMonitor monitor(run, *selection_, selection_->root.fixings, columns_, false);
  path_ = kernels::mdkp::cool(classes_, monitor);
  run.tighten_bound(monitor.whole_bound(path_.back().bound * classes_.instance.unit()));
  monitor.flush();
}

void MultipleChoice::search(Run& run, std::uint64_t work, double heat,
                            base::QuickRandom& random) const {
  SubproblemMonitor monitor(run, *selection_, selection_->root.fixings, columns_, false);
  const auto rows = static_cast<double>(classes_.instance.row_count() + 1);
  // The draw must have enough outcomes to fill every row. Each row's slack then loses about T.
  double temperature = 1;
  for (const ClassPrices& prices : path_) {
    if (prices.entropy >= 4 * rows) temperature = std::min(temperature, prices.temperature);
  }
  temperature *= heat;
  if (run::has_incumbent(run)) {
    const double gap = path_.back().bound - (monitor.cutoff() / classes_.instance.unit());
    temperature =
        gap / rows * effort::mmkp_coolest * std::pow(effort::mmkp_span, random.fraction());
  }
  temperature = std::clamp(temperature, 1e-10, 100.0);
  const ClassPrices& nearest = *std::ranges::min_element(path_, {}, [&](const ClassPrices& prices) {
    return std::abs(std::log(prices.temperature / temperature));
  });
  const ClassPrices prices = price_classes(classes_, temperature, nearest.multipliers, monitor);
  const std::size_t bytes = std::min<std::size_t>(effort::most_beam_bytes,  //
                                                  run.stop().memory_limit / 8);
  search_with_beam(classes_, prices, work, bytes, random, monitor);
  monitor.flush();
}

double MultipleChoice::fix_by_loss(Run& run, std::vector<Fixing>& fixings) const {
  SubproblemMonitor monitor(run, *selection_, selection_->root.fixings, columns_, true);
  const ClassPrices& prices = path_.back();
  const double cutoff = monitor.cutoff();
  double cut_off = -infinity;
  for (Index item = 0; item < columns_.size(); ++item) {
    const Index column = columns_[item];
    if (column == SubproblemMonitor::no_column || fixings[column] != Fixing::free) continue;
    const double bound = (prices.bound - prices.losses[item]) * classes_.instance.unit();
    if (!std::isfinite(bound) || bound > cutoff) continue;
    fixings[column] = Fixing::out;
    cut_off = std::max(cut_off, bound);
  }
  monitor.flush();
  return monitor.whole_bound(cut_off);
}

}  // namespace normpack::automatic
