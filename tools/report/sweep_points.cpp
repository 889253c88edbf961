#include "report/sweep_points.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "report/study_rows.hpp"
#include "report/wording.hpp"

namespace normpack::report {

std::optional<double> number_in(const std::string& label) {
  double number = 0;
  const char* end = label.data() + label.size();
  const auto [rest, error] = std::from_chars(label.data(), end, number);
  if (error != std::errc() || rest != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

bool may_exceed_limits(const StudyRow& row) {
  return row.violation.value_or(1) > 1 && row.status != "optimal";
}

std::vector<SweepPoint> points_of(const std::vector<StudyRow>& rows) {
  std::vector<SweepPoint> points;
  for (const StudyRow& row : rows) {
    if (!is_sound(row)) continue;
    const double most =
        is_known_bound(row.upper_bound) ? row.upper_bound : std::numeric_limits<double>::infinity();
    points.push_back({&row, number_in(row.label), {may_exceed_limits(row) ? 0 : row.reward, most}});
  }
  if (std::ranges::all_of(points, [](const SweepPoint& one) { return one.value.has_value(); })) {
    std::ranges::sort(points, {},
                      [](const SweepPoint& one) { return std::pair(one.value, one.row); });
  } else {
    for (SweepPoint& point : points) point.value.reset();
  }
  return points;
}

Range gain_between(const SweepPoint& from, const SweepPoint& to, bool only_loosens) {
  Range gain{.least = to.optimum.least - from.optimum.most,
             .most = to.optimum.most - from.optimum.least};
  if (only_loosens && from.value && from.value <= to.value) {
    gain.least = std::max(gain.least, 0.0);
  }
  return gain;
}

}  // namespace normpack::report
