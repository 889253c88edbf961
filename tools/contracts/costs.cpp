#include <cmath>
#include <limits>

#include "contracts/kinds.hpp"
#include "normpack/cost.hpp"

namespace normpack::contracts {
namespace {

double cost_at(const Cost& cost, double size) {
  const auto call = [&] { return fmt::format("at({})", shown(size)); };
  const double value = answer_of([&] { return cost.at(size); }, call);
  if (std::isnan(value) || value < 0) {
    breach("a cost is a number of at least 0", "{} is {}", call(), shown(value));
  }
  return value;
}

// Formulas such as exp(x) - 1 lose digits near 0, so the room has an absolute part.
double room_around(double cost) { return (rounding * cost) + 1e-14; }

void check_slope(const Cost& cost, double size, double other) {
  constexpr std::string_view promise = "slope() is the slope of at() just above the size";
  const double value = cost_at(cost, size);
  const double slope = cost.slope(size);
  if (std::isinf(value)) return;
  const double there = cost_at(cost, other);
  const bool has_overflowed = std::isinf(slope) && value > 1e200;
  if (has_overflowed) return;
  if (!is_amount(slope) || value + (slope * (other - size)) > there + room_around(value + there)) {
    breach(promise, "at({0}) is {1} and slope({0}) is {2}, but at({3}) is {4}, below that line",
           shown(size), shown(value), shown(slope), shown(other), shown(there));
  }

  // The line test passes the slope just below a corner too. A straight stretch tells them apart.
  constexpr double step = 0x1p-6;
  const double near = cost_at(cost, size + step);
  const double far = cost_at(cost, size + (2 * step));
  const bool is_straight = std::abs((far - near) - (near - value)) <= room_around(far);
  if (std::isinf(far) || !is_straight ||
      near - value <= (slope * step) + (1000 * room_around(far))) {
    return;
  }
  breach(promise, "slope({}) is {}, and from there at() rises with the slope {}", shown(size),
         shown(slope), shown((near - value) / step));
}

}  // namespace

void try_cost(const Subject& subject, Trial& trial) {
  const auto cost = subject.make<Cost>();
  if (cost_at(*cost, 0) != 0) breach("a cost is 0 at 0", "at(0) is {}", shown(cost->at(0)));
  if (cost_at(*cost, std::numeric_limits<double>::infinity()) == 0) {
    breach("a cost is not 0 everywhere", "at(inf) is 0");
  }

  const double unit = trial.random.pick({1.0, 1.0, 0x1p-4, 0x1p6});
  const double low = unit * trial.random.amount();
  const double high = low + (unit * trial.random.amount());
  const double at_low = cost_at(*cost, low);
  const double at_high = cost_at(*cost, high);
  if (at_low > at_high + room_around(at_high)) {
    breach("a cost never falls", "at({}) is {}, and at({}) only {}", shown(low), shown(at_low),
           shown(high), shown(at_high));
  }
  const double middle = (low + high) / 2;
  const double at_middle = cost_at(*cost, middle);
  if (at_middle > (at_low / 2) + (at_high / 2) + room_around(at_high)) {
    breach("a cost is convex", "at({}) is {} and at({}) is {}, but halfway, at({}) is {}",
           shown(low), shown(at_low), shown(high), shown(at_high), shown(middle), shown(at_middle));
  }
  check_slope(*cost, low, high);
  check_slope(*cost, high, low);
}

}  // namespace normpack::contracts
