#include "report/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "report/numbers.hpp"

namespace normpack::report {
namespace {

constexpr int most_ticks = 6;

std::vector<double> even_ticks(const Axis& axis) {
  const double least_step =
      std::max((axis.to - axis.from) / most_ticks, axis.is_integer ? 1.0 : 0.0);
  const double decade = std::pow(10.0, std::floor(std::log10(least_step)));
  if (!std::isnormal(decade)) return {};
  double step = 10 * decade;
  for (const double multiple : {5, 2, 1}) {
    if (multiple * decade > least_step) step = multiple * decade;
  }
  if (axis.is_integer && axis.to - axis.from <= most_ticks) step = 1;
  std::vector<double> values;
  for (int k = 0; k <= most_ticks; ++k) {
    const double value = (std::ceil(axis.from / step) + k) * step;
    if (value <= axis.to) values.push_back(value);
  }
  return values;
}

std::vector<double> geometric_ticks(const Axis& axis) {
  const double decades = std::log10(axis.to) - std::log10(axis.from);
  if (!std::isfinite(decades)) return {};
  if (decades < 0.8) return even_ticks(axis);
  const int stride = 1 + static_cast<int>(decades / most_ticks);
  std::vector<double> values;
  const auto first = static_cast<int>(std::floor(std::log10(axis.from)));
  for (int power = first; power <= std::log10(axis.to); power += stride) {
    for (const double multiple : {1, 2, 5}) {
      const double value = multiple * std::pow(10.0, power);
      if (value >= axis.from && value <= axis.to) values.push_back(value);
      if (decades > 2) break;
    }
  }
  return values;
}

std::string tick_label(double value, double largest) {
  if (value != 0 && largest >= 1e6 && largest < 1e12) {
    return largest < 1e9 ? in_full(value / 1e6) + "M" : in_full(value / 1e9) + "bn";
  }
  return largest < 1e12 ? in_full(value) : fmt::format("{:.12g}", value);
}

}  // namespace

double Axis::share(double value) const {
  const double part = is_logarithmic ? std::log(std::max(value, 0.0) / from) / std::log(to / from)
                                     : (value - from) / (to - from);
  return std::isnan(part) ? 0 : std::clamp(part, -1.0, 2.0);
}

std::vector<Axis::Tick> Axis::ticks() const {
  std::vector<Tick> all;
  for (const double value : is_logarithmic ? geometric_ticks(*this) : even_ticks(*this)) {
    all.push_back({value, is_share ? in_full(100 * value) + "%"
                                   : tick_label(value, is_logarithmic ? value : to) + unit});
  }
  return all;
}

Axis axis_around(double least, double most) {
  const double size = std::max(std::abs(least), std::abs(most));
  const double margin = size > 0 ? std::max(0.08 * (most - least), 1e-3 * size) : 1;
  return {.from = least < 0 ? least - margin : std::max(least - margin, 0.0),
          .to = std::min(most + margin, std::numeric_limits<double>::max())};
}

}  // namespace normpack::report
