// max, top and ordered: each weighs an entry by its position, and reads no entry of weight 0.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "norms.hpp"

namespace normpack::norms {
namespace {

class ByPosition : public Norm, public NormValue, public OrderedWeights, public Subgradient {
 public:
  [[nodiscard]] bool within(Entries entries, double limit) const final {
    return value(entries) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const final { return true; }
  [[nodiscard]] std::vector<double> subgradient(Entries entries) const final {
    return weights(entries.size());
  }
};

class Top final : public ByPosition {
 public:
  explicit Top(double count) : count_(count) {}

  [[nodiscard]] double value(Entries entries) const override {
    const std::size_t full = integer_count(entries.size());
    CompensatedSum total;
    for (const double entry : entries.first(full)) total.add(entry);
    if (full < entries.size()) total.add(fraction() * entries[full]);
    return total.value();
  }

  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    const std::size_t full = integer_count(length);
    std::vector<double> found(length);
    std::fill_n(found.begin(), full, 1.0);
    if (full < length) found[full] = fraction();
    return found;
  }

 private:
  [[nodiscard]] std::size_t integer_count(std::size_t length) const {
    return static_cast<std::size_t>(std::min(count_, static_cast<double>(length)));
  }
  [[nodiscard]] double fraction() const { return count_ - std::floor(count_); }

  double count_;
};

class Ordered final : public ByPosition {
 public:
  explicit Ordered(std::vector<double> positive_weights) : weights_(std::move(positive_weights)) {}

  [[nodiscard]] double value(Entries entries) const override {
    const std::size_t length = std::min(entries.size(), weights_.size());
    CompensatedSum total;
    for (std::size_t position = 0; position < length; ++position) {
      total.add(weights_[position] * entries[position]);
    }
    return total.value();
  }

  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> found(length);
    std::copy_n(weights_.begin(), std::min(length, weights_.size()), found.begin());
    return found;
  }

 private:
  std::vector<double> weights_;
};

std::shared_ptr<Norm> make_ordered(const Arguments& arguments) {
  std::vector<double> weights = arguments.numbers("weights");
  const auto rise = std::ranges::is_sorted_until(weights, std::greater{});
  if (rise != weights.end()) {
    const auto position = rise - weights.begin();
    arguments.reject("weights",
                     fmt::format("weight {} is {}, which is more than weight {} ({}); expected "
                                 "weights that never rise",
                                 position + 1, *rise, position, *(rise - 1)));
  }
  std::erase(weights, 0.0);
  if (weights.empty()) {
    arguments.reject("weights", "weight 1 is 0 or missing; expected a first weight above 0");
  }
  return std::make_shared<Ordered>(std::move(weights));
}

}  // namespace

std::shared_ptr<Norm> make_max() { return std::make_shared<Top>(1); }

void add_ordered_norms(Registry& registry) {
  registry.add<Norm>(
      {.name = "max", .help = "The largest entry.", .guarantee = true_norm, .thread_safe = true},
      [](const Arguments&) { return make_max(); });
  registry.add<Norm>(
      {.name = "top",
       .help = "The total of the largest few entries.",
       .parameters = {Parameter::number("count", "how many; 2.5 adds half of the third").above(0)},
       .guarantee = true_norm,
       .thread_safe = true,
       .samples = {{"{count: 2}"}, {"{count: 2.5}"}}},
      [](const Arguments& arguments) { return std::make_shared<Top>(arguments.number("count")); });
  registry.add<Norm>(
      {.name = "ordered",
       .help = "The sum of the k-th weight times the k-th largest entry.",
       .parameters =
           {Parameter::numbers("weights", "non-increasing; missing ones are 0").at_least(0)},
       .guarantee = true_norm,
       .thread_safe = true,
       .samples = {{"{weights: [3, 2, 2, 0.5]}"}}},
      make_ordered);
}

}  // namespace normpack::norms
