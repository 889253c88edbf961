#pragma once

#include <optional>
#include <string>
#include <vector>

#include "normpack/study.hpp"

namespace normpack::report {

struct Range {
  double least = 0;
  double most = 0;  // may be infinite
};

struct SweepPoint {
  const StudyRow* row = nullptr;
  std::optional<double> value;  // set only if every label of the sweep is a number
  Range optimum;
};

// Nothing unless the whole label is a finite number.
[[nodiscard]] std::optional<double> number_in(const std::string& label);

// The sound rows: by rising value if they have one, and otherwise in their own order.
[[nodiscard]] std::vector<SweepPoint> points_of(const std::vector<StudyRow>& rows);

// Whether the reward may come from exceeding a limit, and so says nothing of the optimum.
[[nodiscard]] bool may_exceed_limits(const StudyRow& row);

// What the optimum gains from one point to the next. See SweepSubject for the last.
[[nodiscard]] Range gain_between(const SweepPoint& from, const SweepPoint& to, bool only_loosens);

}  // namespace normpack::report
