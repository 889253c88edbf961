#include <algorithm>
#include <cmath>

#include "norms.hpp"

namespace normpack::norms {
namespace {

// For an exponent strictly between 1 and infinity.
class Lp final : public Norm, public NormValue, public SeparableForm, public Subgradient {
 public:
  explicit Lp(double exponent)
      : exponent_(exponent),
        integer_exponent_(exponent == std::floor(exponent) && exponent <= largest_integer_exponent
                              ? static_cast<int>(exponent)
                              : 0),
        largest_plain_(std::pow(largest_plain_power, 1 / exponent)) {}

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    if (is_zero(entries)) return true;
    return entries[0] <= limit && sum_of_powers(entries, unit_for(limit)) <= capacity(limit);
  }

  [[nodiscard]] bool is_true_norm() const override { return true; }

  [[nodiscard]] double value(Entries entries) const override {
    if (is_zero(entries)) return 0;
    const double unit = unit_for(entries[0]);
    const double total = sum_of_powers(entries, unit);
    const double root = integer_exponent_ == 3 ? std::cbrt(total) : std::pow(total, 1 / exponent_);
    // The cube root of 37 cubed is a last bit below 37, and would pass a limit that `within` keeps.
    return std::max(entries[0], unit * root);
  }

  [[nodiscard]] double cost(double entry, double limit) const override {
    return limit == 0 ? entry : power(entry / unit_for(limit));
  }

  [[nodiscard]] double capacity(double limit) const override {
    if (limit == 0) return 0;
    return is_plain(limit) ? power(limit) : 1;
  }

  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    std::vector<double> weights(entries.size());
    if (is_zero(entries)) return weights;
    // Dividing by the largest entry, not by the rounded value, keeps the dual norm at 1 for any p.
    const double first = std::pow(sum_of_powers(entries, entries[0]), (1 / exponent_) - 1);
    double previous = first;
    for (std::size_t position = 0; position < entries.size(); ++position) {
      const double share = std::pow(entries[position] / entries[0], exponent_ - 1);
      weights[position] = previous = std::min(previous, first * share);
    }
    return weights;
  }

 private:
  static constexpr int largest_integer_exponent = 8;
  static constexpr double largest_plain_power = 1e18;

  // Plain powers of integers are integers, which knapsack solvers exploit. Elsewhere, entries are
  // measured in units of the largest that matters, so that no power overflows or vanishes.
  [[nodiscard]] bool is_plain(double largest) const {
    return integer_exponent_ != 0 && largest <= largest_plain_ && largest * largest_plain_ >= 1;
  }
  [[nodiscard]] double unit_for(double largest) const { return is_plain(largest) ? 1 : largest; }

  [[nodiscard]] double power(double base) const {
    if (integer_exponent_ == 0) return std::pow(base, exponent_);
    double product = base * base;
    for (int factors = 2; factors < integer_exponent_; ++factors) product *= base;
    return product;
  }

  [[nodiscard]] double sum_of_powers(Entries entries, double unit) const {
    if (unit == 1) return sum_of_terms(entries, [&](double entry) { return power(entry); });
    return sum_of_terms(entries, [&](double entry) { return power(entry / unit); });
  }

  double exponent_;
  int integer_exponent_;  // 0 unless the exponent is a small integer
  double largest_plain_;
};

std::shared_ptr<Norm> make_lp(const Arguments& arguments) {
  const double exponent = arguments.number("p");
  if (exponent == 1) return make_sum();
  if (std::isinf(exponent)) return make_max();
  return std::make_shared<Lp>(exponent);
}

}  // namespace

void add_lp(Registry& registry) {
  registry.add<Norm>(
      {.name = "lp",
       .help = "The p-th root of the sum of entry^p.",
       .parameters = {Parameter::number("p", "the exponent").at_least(1).or_infinity()},
       .guarantee = true_norm,
       .thread_safe = true,
       .samples = {{"{p: 2}"}, {"{p: 3.5}"}}},
      make_lp);
}

}  // namespace normpack::norms
