#include "cell_text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>

#include "archive.hpp"
#include "normpack/errors.hpp"

namespace normpack::workbooks {

void append_to_cell(std::string& cell, std::string_view piece) {
  if (cell.size() + piece.size() > longest_cell) throw InputError("a cell may have at most 4 MiB");
  cell += piece;
}

std::optional<std::uint32_t> count_in(std::string_view digits) {
  std::uint32_t count = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), count);
  if (error != std::errc() || end != digits.end()) return std::nullopt;
  return count;
}

double stored_number(std::string_view text) {
  double number = 0;
  const auto [end, error] = fast_float::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || !std::isfinite(number)) {
    refuse_damaged("a cell's value is not the number that it should be");
  }
  return number;
}

CellText number_text(double number, std::size_t least_digits) {
  if (number == std::floor(number) && number >= 0 && number < 0x1p63) {
    return {CellKind::number, fmt::format("{:0{}}", static_cast<std::int64_t>(number),
                                          std::max<std::size_t>(least_digits, 1))};
  }
  return {CellKind::number, fmt::format("{}", number)};
}

std::string time_text(double seconds) {
  const double length = std::round(std::abs(seconds));
  std::string text =
      fmt::format("{}{:02.0f}:{:02.0f}", seconds < 0 ? "-" : "", std::floor(length / 3600),
                  std::floor(std::fmod(length, 3600) / 60));
  if (const double rest = std::fmod(length, 60); rest > 0) text += fmt::format(":{:02.0f}", rest);
  return text;
}

CellText date_text(double days_since_1970) {
  constexpr double day = 86400;
  constexpr double most_days = 3e6;  // to the year 9999
  if (std::abs(days_since_1970) > most_days) return {CellKind::error, "date out of range"};
  const double seconds = std::round(days_since_1970 * day);
  const double days = std::floor(seconds / day);
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(static_cast<int>(days)))};
  std::string text =
      fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (seconds > days * day) text += " " + time_text(seconds - (days * day));
  return {.text = text};
}

CellText iso_date_text(std::string_view stored) {
  const std::size_t split = stored.find('T');
  std::string text(stored.substr(0, split));
  if (split == std::string_view::npos) return {.text = text};
  constexpr std::string_view midnight = "00:00:00";
  std::string_view time = stored.substr(split + 1, midnight.size());
  if (time == midnight) return {.text = text};
  if (time.size() == midnight.size() && time.ends_with(":00")) time.remove_suffix(3);
  return {.text = text.append(" ").append(time)};
}

}  // namespace normpack::workbooks
