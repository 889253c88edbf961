#include "kernels/multipliers/bundle.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace normpack::kernels {
namespace {

// Four running sums, since the compiler may not reorder one.
double dot(std::span<const double> a, std::span<const double> b) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= a.size(); i += 4) {
    sums[0] += a[i] * b[i];
    sums[1] += a[i + 1] * b[i + 1];
    sums[2] += a[i + 2] * b[i + 2];
    sums[3] += a[i + 3] * b[i + 3];
  }
  for (; i < a.size(); ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void blend(std::vector<double>& kept, const std::vector<double>& other, double other_share) {
  kept.resize(std::max(kept.size(), other.size()));
  for (double& number : kept) number *= 1 - other_share;
  for (std::size_t i = 0; i < other.size(); ++i) kept[i] += other_share * other[i];
}

}  // namespace

Bundle::Bundle(const std::vector<double>& start)
    : MultiplierMethod(start), centre_(start), free_(start.size(), 1) {}

bool Bundle::observe(const Observation& seen) {
  const double value = seen.value;
  const std::span<const double> subgradient = seen.subgradient;
  Cut cut;
  cut.sources.resize(++observed_);
  cut.sources.back() = 1;
  if (cuts_.empty()) {
    centre_value_ = value;
    step_size_ =
        seen.gap / std::max(dot(subgradient, subgradient), std::numeric_limits<double>::min());
    step_size_ = std::min(step_size_, 1e6 * seen.gap);
    cut.weight = 1;
  } else if (const double drop = centre_value_ - value; drop > 0.01 * predicted_drop_) {
    if (drop > 0.15 * predicted_drop_) step_size_ *= 1.5;
    move_centre(value);
  } else {
    cut.error = std::max(0.0, drop + dot(subgradient, point()) - dot(subgradient, centre_));
    if (++null_steps_ >= 4 && cut.error > 0.5 * predicted_drop_) step_size_ *= 0.85;
  }
  cut.subgradient.assign(subgradient.begin(), subgradient.end());
  make_room();
  add_cut(std::move(cut));
  weigh_cuts();
  step();
  return true;
}

std::vector<double> Bundle::shares() const {
  std::vector<double> shares(observed_);
  for (const Cut& cut : cuts_) {
    for (std::size_t i = 0; i < cut.sources.size(); ++i) shares[i] += cut.weight * cut.sources[i];
  }
  return shares;
}

void Bundle::move_centre(double value) {
  std::vector<double> move = point();
  for (std::size_t i = 0; i < move.size(); ++i) move[i] -= centre_[i];
  for (Cut& cut : cuts_) {
    cut.error = std::max(0.0, cut.error + (value - centre_value_) - dot(cut.subgradient, move));
  }
  centre_ = point();
  centre_value_ = value;
  null_steps_ = 0;
}

// Merges the two cuts that count least, which keeps the last step optimal.
void Bundle::make_room() {
  if (cuts_.size() < most_cuts) return;
  const auto least = [&] {
    return static_cast<std::size_t>(std::ranges::min_element(cuts_, {}, &Cut::weight) -
                                    cuts_.begin());
  };
  const auto take_out = [&](std::size_t index) {
    Cut cut = std::move(cuts_[index]);
    cuts_.erase(cuts_.begin() + static_cast<std::ptrdiff_t>(index));
    for (Cut& other : cuts_) {
      other.products.erase(other.products.begin() + static_cast<std::ptrdiff_t>(index));
    }
    return cut;
  };
  const Cut dropped = take_out(least());
  if (dropped.weight == 0) return;
  Cut merged = take_out(least());
  merged.weight += dropped.weight;
  const double share = dropped.weight / merged.weight;
  merged.error += share * (dropped.error - merged.error);
  blend(merged.subgradient, dropped.subgradient, share);
  blend(merged.sources, dropped.sources, share);
  add_cut(std::move(merged));
}

void Bundle::add_cut(Cut cut) {
  std::vector<double> masked = cut.subgradient;
  for (std::size_t i = 0; i < masked.size(); ++i) masked[i] *= free_[i];
  cut.products.clear();
  for (Cut& other : cuts_) {
    cut.products.push_back(dot(masked, other.subgradient));
    other.products.push_back(cut.products.back());
  }
  cut.products.push_back(dot(masked, masked));
  cuts_.push_back(std::move(cut));
}

// The gradient of the step's dual in the cuts' weights.
std::array<double, Bundle::most_cuts> Bundle::weight_costs() const {
  const std::size_t count = cuts_.size();
  std::array<double, most_cuts> costs{};
  for (std::size_t a = 0; a < count; ++a) {
    costs[a] = cuts_[a].error;
    for (std::size_t b = 0; b < count; ++b) {
      costs[a] += step_size_ * cuts_[a].products[b] * cuts_[b].weight;
    }
  }
  for (std::size_t i = 0; i < centre_.size(); ++i) {
    if (free_[i] != 0 || centre_[i] == 0) continue;
    for (std::size_t a = 0; a < count; ++a) costs[a] += cuts_[a].subgradient[i] * centre_[i];
  }
  return costs;
}

// Solves the dual of the step's quadratic program, by moving weight between two cuts at a time.
void Bundle::weigh_cuts() {
  const std::size_t count = cuts_.size();
  std::array<double, most_cuts> costs = weight_costs();
  constexpr int most_moves = 150;
  for (int move = 0; move < most_moves; ++move) {
    const auto to = static_cast<std::size_t>(
        std::min_element(costs.begin(), costs.begin() + count) - costs.begin());
    std::size_t from = to;
    double best_gain = 1e-5 * predicted_drop_;
    double best_amount = 0;
    for (std::size_t a = 0; a < count; ++a) {
      const double slope = costs[a] - costs[to];
      if (cuts_[a].weight == 0 || slope <= 0) continue;
      const double curvature = step_size_ * (cuts_[a].products[a] + cuts_[to].products[to] -
                                             (2 * cuts_[a].products[to]));
      const double amount =
          slope < curvature * cuts_[a].weight ? slope / curvature : cuts_[a].weight;
      const double gain = amount * (slope - (curvature * amount / 2));
      if (gain <= best_gain) continue;
      best_gain = gain;
      best_amount = amount;
      from = a;
    }
    if (from == to) return;
    cuts_[from].weight -= best_amount;
    cuts_[to].weight += best_amount;
    for (std::size_t a = 0; a < count; ++a) {
      costs[a] += step_size_ * best_amount * (cuts_[to].products[a] - cuts_[from].products[a]);
    }
  }
}

void Bundle::step() {
  std::vector<double> subgradient(centre_.size());
  predicted_drop_ = 0;
  for (const Cut& cut : cuts_) {
    if (cut.weight == 0) continue;
    predicted_drop_ += cut.weight * cut.error;
    for (std::size_t i = 0; i < subgradient.size(); ++i)
      subgradient[i] += cut.weight * cut.subgradient[i];
  }
  for (std::size_t i = 0; i < subgradient.size(); ++i) {
    next_point()[i] = std::max(0.0, centre_[i] - (step_size_ * subgradient[i]));
    predicted_drop_ += subgradient[i] * (centre_[i] - point()[i]);
    if ((point()[i] > 0) != (free_[i] != 0)) set_free(i, point()[i] > 0);
  }
}

void Bundle::set_free(std::size_t variable, bool is_free) {
  free_[variable] = is_free ? 1 : 0;
  std::array<double, most_cuts> subgradient{};
  for (std::size_t a = 0; a < cuts_.size(); ++a) subgradient[a] = cuts_[a].subgradient[variable];
  for (std::size_t a = 0; a < cuts_.size(); ++a) {
    const double multiple = is_free ? subgradient[a] : -subgradient[a];
    if (multiple == 0) continue;
    for (std::size_t b = 0; b < cuts_.size(); ++b)
      cuts_[a].products[b] += multiple * subgradient[b];
  }
}

}  // namespace normpack::kernels
