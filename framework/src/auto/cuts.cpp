#include "auto/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

namespace normpack::automatic {
namespace {

// Makes rows for one norm at one set.
class CutMaker {
 public:
  CutMaker(const presolve::Candidates& candidates, const presolve::NormLimit& budget,
           std::span<const Index> ranks, const Stop& stop)
      : candidates_(&candidates),
        budget_(&budget),
        ranks_(ranks),
        probe_(budget, candidates.entries(ranks), stop),
        stop_(&stop) {}

  [[nodiscard]] std::uint64_t work() const { return probe_.work(); }

  std::optional<presolve::BudgetRow> make(CutKind kind) {
    if (probe_.is_within()) return std::nullopt;
    if (std::optional<OrderedCut> cut = probe_.ordered_cut(kind, candidates_->count())) {
      return presolve::ordered_row(*candidates_, std::move(cut->weights), cut->capacity);
    }
    if (kind == CutKind::estimated) return estimate_costs();
    return std::nullopt;
  }

 private:
  // What one more entry adds, measured at some sizes and interpolated between them.
  presolve::BudgetRow estimate_costs() {
    const double base = probe_.value(probe_.entries());
    const auto added_by = [&](double size) {
      if (stop_->requested()) return 0.0;
      std::vector<double> more = probe_.entries();
      more.insert(std::ranges::lower_bound(more, size, std::greater{}), size);
      return std::max(0.0, probe_.value(more) - base);
    };
    const std::vector<double>& sizes = candidates_->sizes;
    const std::size_t stride = 1 + (sizes.size() / probe_.most_probes());
    presolve::BudgetRow row;
    row.costs = {added_by(sizes[0])};
    for (std::size_t first = 0; first + 1 < sizes.size(); first += stride) {
      const std::size_t last = std::min(first + stride, sizes.size() - 1);
      const double cost = sizes[last] == sizes[first] ? row.costs[first] : added_by(sizes[last]);
      const double slope =
          cost == row.costs[first] ? 0 : (row.costs[first] - cost) / (sizes[first] - sizes[last]);
      for (std::size_t rank = first + 1; rank <= last; ++rank) {
        row.costs.push_back(cost + (slope * (sizes[rank] - sizes[last])));
      }
    }
    row.capacity = budget_->limit - base + row.use(*candidates_, ranks_);
    return row;
  }

  const presolve::Candidates* candidates_;
  const presolve::NormLimit* budget_;
  std::span<const Index> ranks_;
  NormProbe probe_;
  const Stop* stop_;
};

}  // namespace

Cuts find_cuts(const presolve::Candidates& candidates, std::span<const presolve::NormLimit> norms,
               std::span<const Index> ranks, std::span<const presolve::BudgetRow> known,
               CutKind kind, const Stop& stop) {
  const auto fullness = [&](const presolve::BudgetRow& row) {
    return row.use(candidates, ranks) / row.capacity;
  };
  double to_beat = 1;
  for (const presolve::BudgetRow& row : known) to_beat = std::max(to_beat, fullness(row));

  Cuts cuts;
  for (const presolve::NormLimit& budget : norms) {
    CutMaker maker(candidates, budget, ranks, stop);
    std::optional<presolve::BudgetRow> row = maker.make(kind);
    cuts.work += maker.work();
    if (!row || row->capacity <= 0 || stop.requested()) continue;
    const double filled = fullness(*row);
    if (std::isfinite(filled) && filled > to_beat * (1 + 1e-6))
      cuts.rows.push_back(std::move(*row));
  }
  return cuts;
}

}  // namespace normpack::automatic
