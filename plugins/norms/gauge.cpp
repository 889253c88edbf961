#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "normpack/cost.hpp"
#include "normpack/cost_lines.hpp"
#include "normpack/cost_total.hpp"
#include "norms.hpp"

namespace normpack::norms {
namespace {

// The value is the least divisor that brings the entries' summed cost down to the total.
class GaugeTest : public Norm {
 public:
  GaugeTest(std::shared_ptr<const Cost> cost, double total)
      : cost_(std::move(cost)), total_(total) {}

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return limit == 0 ? is_zero(entries) : summed_cost(entries, limit) <= total_;
  }

  [[nodiscard]] double summed_cost(Entries entries, double divisor) const {
    return sum_of_terms(entries, [&](double entry) { return cost_->at(entry / divisor); });
  }
  // A fifth of the passes of plain bisection, where the secants converge.
  [[nodiscard]] double least_divisor(Entries entries) const {
    if (is_zero(entries)) return 0;
    const double estimate = estimate_divisor(entries);
    double refused = estimate * (1 - 1e-14);
    double accepted = estimate * (1 + 1e-14);
    if (!std::isnormal(refused) || !std::isnormal(accepted) || within(entries, refused) ||
        !within(entries, accepted)) {
      return norm_value(*this, entries);
    }
    while (std::nextafter(refused, accepted) < accepted) {
      const double middle = std::midpoint(refused, accepted);
      (within(entries, middle) ? accepted : refused) = middle;
    }
    return accepted;
  }

  [[nodiscard]] const Cost& cost() const { return *cost_; }
  [[nodiscard]] double total() const { return total_; }

 private:
  // Secants through the logarithms, in which a power is a straight line.
  [[nodiscard]] double estimate_divisor(Entries entries) const {
    const auto excess_at = [&](double at) { return std::log(summed_cost(entries, at) / total_); };
    double divisor = entries.front();
    double excess = excess_at(divisor);
    double slope = -1;
    for (int round = 0; round < 12 && std::abs(excess) > 2e-15 && std::isfinite(excess); ++round) {
      const double step = -excess / slope;
      divisor *= std::exp(step);
      if (!std::isnormal(divisor)) break;
      const double next = excess_at(divisor);
      slope = std::min(-1.0, (next - excess) / step);
      excess = next;
    }
    return divisor;
  }

  std::shared_ptr<const Cost> cost_;
  double total_;
};

class Gauge final : public Norm,
                    public NormValue,
                    public SeparableForm,
                    public Subgradient,
                    public CostLines,
                    public CostTotal {
 public:
  Gauge(std::shared_ptr<const Cost> cost, double total) : test_(std::move(cost), total) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    return name != CostLines::capability_name || test_.cost().capability<CostLines>() != nullptr;
  }

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return test_.within(entries, limit);
  }
  [[nodiscard]] bool is_true_norm() const override { return true; }
  [[nodiscard]] double value(Entries entries) const override {
    return test_.least_divisor(entries);
  }

  [[nodiscard]] double cost(double entry, double limit) const override {
    return limit == 0 ? entry : test_.cost().at(entry / limit);
  }
  [[nodiscard]] double capacity(double limit) const override {
    return limit == 0 ? 0 : test_.total();
  }

  [[nodiscard]] std::vector<Line> lines(double limit) const override {
    if (limit == 0) return {{.slope = 1, .at_zero = 0}};
    return test_.cost().capability<CostLines>()->lines(limit);
  }

  [[nodiscard]] double summed_cost(Entries entries, double limit) const override {
    return test_.summed_cost(entries, limit);
  }
  [[nodiscard]] double total() const override { return test_.total(); }

  // The tangent of the summed cost where the entries meet the unit ball. Every vector in the ball
  // has slopes . vector <= slopes . point + the cost left unspent, which is 0 but for rounding.
  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    std::vector<double> weights(entries.size());
    const double divisor = value(entries);
    if (divisor == 0 || std::isinf(divisor)) return weights;
    CompensatedSum reach;
    reach.add(test_.total() - test_.summed_cost(entries, divisor));
    for (std::size_t position = 0; position < entries.size(); ++position) {
      const double point = entries[position] / divisor;
      weights[position] = test_.cost().slope(point);
      if (position > 0) weights[position] = std::min(weights[position], weights[position - 1]);
      reach.add(weights[position] * point);
    }
    const double scale = reach.value();
    for (double& weight : weights) weight = std::isfinite(scale) ? weight / scale : 0;
    return weights;
  }

 private:
  GaugeTest test_;
};

// No divisor makes an entry free, so only zeros are within any limit.
class OnlyZeros final : public Norm, public SeparableForm {
 public:
  [[nodiscard]] bool within(Entries entries, double /*limit*/) const override {
    return is_zero(entries);
  }
  [[nodiscard]] double cost(double entry, double /*limit*/) const override {
    return entry > 0 ? 1 : 0;
  }
  [[nodiscard]] double capacity(double /*limit*/) const override { return 0; }
};

// The largest size that costs nothing.
double free_size_of(const Cost& cost) {
  constexpr double least = 1e-100;  // below it, a cost of 0 is taken for underflow
  if (cost.capability<NeverFree>() != nullptr || cost.at(least) > 0) return 0;
  double free = least;
  double paid = 1;
  while (paid < 1e300 && cost.at(paid) == 0) paid *= 2;
  while (std::nextafter(free, paid) < paid) {
    const double middle = std::midpoint(free, paid);
    (cost.at(middle) == 0 ? free : paid) = middle;
  }
  return free;
}

// With a total of 0 every entry must be free: the value is the largest entry / the free size.
class FreeGauge final : public Norm, public CostTotal {
 public:
  explicit FreeGauge(std::shared_ptr<const Cost> cost) : test_(std::move(cost), 0) {
    const double free = free_size_of(test_.cost());
    same_ = free > 0 ? scaled_by(make_max(), 1 / free) : std::make_shared<OnlyZeros>();
  }

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return same_->within(entries, limit);
  }
  [[nodiscard]] bool is_true_norm() const override { return same_->is_true_norm(); }

  [[nodiscard]] double summed_cost(Entries entries, double limit) const override {
    return within(entries, limit) ? 0 : test_.summed_cost(entries, limit);
  }
  [[nodiscard]] double total() const override { return 0; }

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return same_.get(); }

  GaugeTest test_;
  std::shared_ptr<const Norm> same_;
};

std::shared_ptr<Norm> make_gauge(const Arguments& arguments) {
  auto cost = arguments.component<Cost>("cost");
  const double total = arguments.number("total");
  if (total == 0) return std::make_shared<FreeGauge>(std::move(cost));
  return std::make_shared<Gauge>(std::move(cost), total);
}

}  // namespace

void add_gauge(Registry& registry) {
  registry.add<Norm>(
      {.name = "gauge",
       .help = "At most 1 exactly when the entries' convex costs sum to at most a total.",
       .parameters = {Parameter::component("cost", Cost::kind, "what one entry costs"),
                      Parameter::number("total", "the most that all may cost").at_least(0)},
       .guarantee = "a true norm, unless the total is 0 and no size is free",
       .thread_safe = true,
       .samples = {{"{cost: {type: power, p: 2}, total: 5}"}}},
      make_gauge);
}

}  // namespace normpack::norms
