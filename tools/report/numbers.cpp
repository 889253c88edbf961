#include "report/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/wording.hpp"

namespace normpack::report {
namespace {

constexpr int most_digits = 10;

bool needs_exponent(double value) {
  return !std::isfinite(value) || std::abs(value) >= 1e18 || (value != 0 && std::abs(value) < 1e-9);
}

int decimals_for(double value, int digits) {
  if (value == std::floor(value)) return 0;
  return std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
}

int usual_decimals(double value) {
  if (needs_exponent(value) || std::abs(value) >= 1e6) return 0;
  return std::max(2, decimals_for(value, 4));
}

std::string with_decimals(double value, int decimals) {
  if (needs_exponent(value)) return figure(value);
  std::string text = fmt::format("{:.{}f}", value + 0.0, decimals);  // never -0
  const std::size_t point = std::min(text.find('.'), text.size());
  if (decimals > 0) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    // 3,997.5 would look odd as money.
    if (text.size() == point + 2 && std::abs(value) >= 1000) text += '0';
  }
  const std::size_t first_digit = text.starts_with('-') ? 1 : 0;
  for (std::size_t end = point; end > first_digit + 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

}  // namespace

std::string in_full(double value) {
  return needs_exponent(value) ? figure(value)
                               : with_decimals(value, decimals_for(value, most_digits));
}

std::string amount(double value) { return with_decimals(value, usual_decimals(value)); }

std::string amount_beside(double value, double other) {
  if (needs_exponent(value) || needs_exponent(other)) return amount(value);
  // Not only must the two differ: the rounded value must stay on its side of the other.
  const double distance = std::abs(value - other);
  int decimals = usual_decimals(value);
  while (decimals < decimals_for(value, most_digits) && distance <= 0.5 * std::pow(10, -decimals)) {
    ++decimals;
  }
  return with_decimals(value, decimals);
}

double amount_above(double value) {
  if (needs_exponent(value) || value == std::floor(value)) return value;
  const double scale = std::pow(10.0, usual_decimals(value));
  const double scaled = value * scale;
  return std::ceil(scaled - (1e-13 * std::abs(scaled))) / scale;  // 0.1 + 0.2 stays 0.3
}

std::string percentage(double share) {
  const double value = 100 * share;
  return with_decimals(value, needs_exponent(value) ? 0 : decimals_for(value, 3)) + "%";
}

std::string gap_at_most(double gap) {
  if (gap == 0) return "0%";
  return in_full(rounded_up(std::max(100 * gap, 0.001), 2)) + "%";
}

std::string with_sign(double change) {
  if (!std::isfinite(change)) return "unknown";
  return (change > 0 ? "+" : "") + in_full(change);
}

}  // namespace normpack::report
