// sum, count_above and power_sum: each adds up one term for each entry.

#include <algorithm>
#include <cmath>

#include "norms.hpp"

namespace normpack::norms {
namespace {

class EntrySum : public Norm, public NormValue, public EntryTerms, public SeparableForm {
 public:
  [[nodiscard]] bool within(Entries entries, double limit) const final {
    return value(entries) <= limit;
  }
  [[nodiscard]] double cost(double entry, double /*limit*/) const final { return term(entry); }
  [[nodiscard]] double capacity(double limit) const override { return limit; }
};

class Sum final : public EntrySum, public OrderedWeights, public Subgradient {
 public:
  [[nodiscard]] bool is_true_norm() const override { return true; }
  [[nodiscard]] double term(double entry) const override { return entry; }
  [[nodiscard]] double value(Entries entries) const override {
    return sum_of_terms(entries, [](double entry) { return entry; });
  }
  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> ones(length, 1.0);
    return ones;
  }
  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    return weights(entries.size());
  }
};

class CountAbove final : public EntrySum {
 public:
  explicit CountAbove(double size) : size_(size) {}

  [[nodiscard]] double term(double entry) const override { return entry > size_ ? 1 : 0; }
  [[nodiscard]] double value(Entries entries) const override {
    const auto end = std::ranges::partition_point(entries, [&](double e) { return e > size_; });
    return static_cast<double>(end - entries.begin());
  }
  [[nodiscard]] double capacity(double limit) const override { return std::floor(limit); }

 private:
  double size_;
};

class PowerSum final : public EntrySum {
 public:
  explicit PowerSum(double exponent) : exponent_(exponent) {}

  [[nodiscard]] double term(double entry) const override { return std::pow(entry, exponent_); }
  [[nodiscard]] double value(Entries entries) const override {
    return sum_of_terms(entries, [&](double entry) { return term(entry); });
  }

 private:
  double exponent_;
};

}  // namespace

std::shared_ptr<Norm> make_sum() { return std::make_shared<Sum>(); }

void add_entry_sums(Registry& registry) {
  registry.add<Norm>({.name = "sum",
                      .help = "The total of the entries.",
                      .guarantee = true_norm,
                      .thread_safe = true},
                     [](const Arguments&) { return make_sum(); });
  registry.add<Norm>(
      {.name = "count_above",
       .help = "How many entries are larger than a size.",
       .parameters =
           {Parameter::number("size", "an entry counts if it is strictly larger").at_least(0)},
       .guarantee = not_a_norm,
       .thread_safe = true,
       .samples = {{"{size: 3}"}}},
      [](const Arguments& arguments) {
        return std::make_shared<CountAbove>(arguments.number("size"));
      });
  registry.add<Norm>({.name = "power_sum",
                      .help = "The sum of entry^p, a concave cost with economies of scale.",
                      .parameters = {Parameter::number("p", "the exponent").above(0).at_most(1)},
                      .guarantee = not_a_norm,
                      .thread_safe = true,
                      .samples = {{"{p: 0.5}"}}},
                     [](const Arguments& arguments) -> std::shared_ptr<Norm> {
                       const double exponent = arguments.number("p");
                       if (exponent == 1) return make_sum();
                       return std::make_shared<PowerSum>(exponent);
                     });
}

}  // namespace normpack::norms
