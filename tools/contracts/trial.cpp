#include "contracts/trial.hpp"

#include <atomic>
#include <chrono>
#include <cmath>
#include <exception>
#include <limits>

namespace normpack::contracts {

Stop Trial::draw_stop() {
  static const std::atomic<bool> requested = true;
  if (!random.one_in(8)) return {.deadline = Clock::now() + std::chrono::seconds(5)};
  note("stop: requested before the call");
  was_hurried = true;
  return {.cancel = &requested};
}

bool Trial::draw_most_work(std::uint64_t& most_work) {
  if (!random.one_in(8)) return false;
  most_work = random.below(1000);
  note("most_work: {}", most_work);
  was_hurried = true;
  return true;
}

Breach breach_by_throwing(std::string_view culprit) {
  constexpr std::string_view promise = "it throws nothing on valid input";
  try {
    throw;
  } catch (const std::exception& error) {
    return {promise, fmt::format("{} threw \"{}\"", culprit, error.what())};
  } catch (...) {
    return {promise, fmt::format("{} threw something that is not a std::exception", culprit)};
  }
}

bool exceeds(double value, double limit) {
  if (value <= limit) return false;
  if (!std::isfinite(value) || !std::isfinite(limit)) return true;
  return value - limit > (rounding * std::abs(limit)) + std::numeric_limits<double>::min();
}

bool is_amount(double number) { return std::isfinite(number) && number >= 0; }

std::string shown(double number) {
  return std::isnan(number) ? "NaN" : fmt::format("{:.12g}", number);
}

std::string shown(std::span<const double> numbers) {
  std::vector<std::string> parts;
  for (const double number : numbers) parts.push_back(shown(number));
  return "[" + with_commas(parts) + "]";
}

std::string with_commas(const std::vector<std::string>& parts) {
  std::string text;
  for (const std::string& part : parts) text += (&part == parts.data() ? "" : ", ") + part;
  return text;
}

}  // namespace normpack::contracts
