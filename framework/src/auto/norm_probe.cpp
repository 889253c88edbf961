#include "auto/norm_probe.hpp"

#include <algorithm>
#include <cmath>

#include "auto/profile/coarse_weights.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {

namespace {

// Past a stop it accepts everything, which ends a bisection at once. No cut is kept after a stop.
class StoppableNorm final : public Norm {
 public:
  StoppableNorm(const Norm& norm, const Stop& stop) : norm_(&norm), stop_(&stop) {}
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return stop_->requested() || norm_->within(entries, limit);
  }

 private:
  const Norm* norm_;
  const Stop* stop_;
};

}  // namespace

bool has_tight_cuts(const Norm& norm) {
  return norm.is_true_norm() && norm.capability<Subgradient>() != nullptr;
}

std::size_t NormProbe::most_probes() const {
  return std::clamp<std::size_t>(500'000 / (entries_.size() + 1), 8, 256);
}

bool NormProbe::is_within() {
  work_ += 3 * entries_.size();
  return budget_->norm->within(entries_, budget_->limit);
}

double NormProbe::value(Entries entries) {
  const bool direct = budget_->norm->capability<NormValue>() != nullptr;
  work_ += (direct ? 1 : 64) * (20 + (2 * entries.size()));
  constexpr std::size_t quick_to_test = 1000;
  if (direct || entries.size() <= quick_to_test) return norm_value(*budget_->norm, entries);
  return norm_value(StoppableNorm(*budget_->norm, *stop_), entries);
}

std::optional<OrderedCut> NormProbe::ordered_cut(CutKind kind, std::size_t length) {
  if (!budget_->norm->is_true_norm()) return std::nullopt;
  if (has_tight_cuts(*budget_->norm)) return from_subgradient(length);
  return kind == CutKind::estimated ? from_rises(length) : from_flat_vectors(length);
}

// Room for the rounding in a norm's own arithmetic.
double NormProbe::safe_limit() const { return budget_->limit * (1 + 1e-12); }

OrderedCut NormProbe::from_subgradient(std::size_t length) {
  std::vector<double> padded = entries_;
  padded.resize(length);
  std::vector<double> weights = budget_->norm->capability<Subgradient>()->subgradient(padded);
  for (std::size_t k = 1; k < weights.size(); ++k) {
    weights[k] = std::min(weights[k], weights[k - 1]);
  }
  work_ += 40 * padded.size();
  return {.weights = std::move(weights), .capacity = safe_limit()};
}

// Averaging the k largest entries and dropping the rest cannot raise a true norm, so their mean
// times the norm of k ones is within the limit.
OrderedCut NormProbe::from_flat_vectors(std::size_t length) {
  std::size_t best_count = 0;
  double best_weight = 0;
  double most_use = 0;
  double total = 0;
  const std::size_t fineness = std::max<std::size_t>(1, most_probes() / 32);
  for (std::size_t count = 1, next = 1; count <= entries_.size(); ++count) {
    total += entries_[count - 1];
    if (count < next && count < entries_.size()) continue;
    next = count + 1 + (count / fineness);
    // At the entries' own scale, where the norm is sure to be computed well.
    const double weight =
        value(std::vector(count, entries_[0])) / entries_[0] / static_cast<double>(count);
    if (std::isfinite(weight) && weight * total > most_use) {
      most_use = weight * total;
      best_weight = weight;
      best_count = count;
    }
    if (stop_->requested()) break;
  }
  OrderedCut cut{.weights = std::vector(best_count, best_weight), .capacity = safe_limit()};
  cut.weights.resize(length);
  return cut;
}

// Finite differences: raising the k largest entries a little measures the first k weights' sum.
OrderedCut NormProbe::from_rises(std::size_t length) {
  const std::size_t measured = std::min(length, (2 * entries_.size()) + 16);
  const double base = value(entries_);
  const double rise = 1e-6 * entries_[0];
  const auto total = [&](std::size_t count) {
    if (stop_->requested()) return 0.0;
    std::vector<double> raised = entries_;
    raised.resize(std::max(count, raised.size()));
    for (std::size_t k = 0; k < count; ++k) raised[k] += rise;
    return (value(raised) - base) / rise;
  };
  OrderedCut cut;
  cut.weights = weights_from_totals(total, measured, most_probes(), 1e-12 * base / rise);
  cut.weights.resize(length, cut.weights.back());
  CompensatedSum use;
  for (std::size_t k = 0; k < entries_.size(); ++k) use.add(cut.weights[k] * entries_[k]);
  cut.capacity = budget_->limit * use.value() / base;
  return cut;
}

}  // namespace normpack::automatic
