#include "base/common_step.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>

namespace normpack::base {
namespace {

constexpr double largest_exact_integer = 9007199254740992.0;
// Decimals are not exact in binary, so their sums get a margin, which must stay far below a unit.
constexpr double decimal_margin = 1e-14;
constexpr double largest_decimal_total = 1e13;

std::optional<std::uint64_t> common_units(std::span<const double> numbers, double scale) {
  const double largest_total = scale == 1 ? largest_exact_integer : largest_decimal_total;
  std::uint64_t divisor = 0;
  double total = 0;
  for (const double number : numbers) {
    const double units = std::rint(std::abs(number) * scale);
    total += units;
    if (units / scale != std::abs(number) || total >= largest_total) return std::nullopt;
    if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::uint64_t>(units));
  }
  return divisor;
}

}  // namespace

CommonStep::CommonStep(std::span<const double> numbers) {
  double scale = 1;
  for (int decimals = 0; decimals <= 9; ++decimals, scale *= 10) {
    if (const auto units = common_units(numbers, scale)) {
      units_ = static_cast<double>(*units);
      scale_ = scale;
      for (const double number : numbers) cancelled_ -= 2 * std::min(0.0, number);
      return;
    }
  }
}

CommonStep CommonStep::times(double unit) const {
  CommonStep scaled = *this;
  scaled.scale_ /= unit;
  scaled.cancelled_ *= unit;
  return std::isnormal(scaled.scale_) ? scaled : CommonStep();
}

double CommonStep::round_down(double bound) const {
  if (units_ == 0 || !std::isfinite(bound)) return bound;
  const double margin = decimal_margin * scale_ * (std::abs(bound) + cancelled_);
  const double scaled = std::floor(scale_ == 1 ? bound : (bound * scale_) + margin);
  const double rest = std::fmod(scaled, units_);
  return (scaled - (rest < 0 ? rest + units_ : rest)) / scale_;
}

double CommonStep::steps_in(double number) const {
  return std::rint(round_down(number) * scale_) / units_;
}

bool CommonStep::leaves_room(double sum, double bound) const {
  return round_down(bound) > sum + (step() / 2);
}

}  // namespace normpack::base
