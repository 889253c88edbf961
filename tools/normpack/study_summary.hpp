#pragma once

#include <string>
#include <vector>

#include "normpack/study.hpp"

namespace normpack::tool {

// A study's rows as a table for people.
[[nodiscard]] std::string summary_of(const Sweep& sweep, const std::vector<StudyRow>& rows);
[[nodiscard]] std::string summary_of(const Comparison& comparison,
                                     const std::vector<StudyRow>& rows);

// What became of one run, on one line.
[[nodiscard]] std::string outcome_of(const StudyRow& row);

}  // namespace normpack::tool
