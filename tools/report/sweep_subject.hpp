#pragma once

#include <string>

#include "normpack/study.hpp"
#include "report/words.hpp"

namespace normpack::report {

// What a sweep varies, in the user's words.
struct SweepSubject {
  SweepSubject(const std::string& key, const StudyRow& row, const Words& words);

  std::string name;  // such as "the limit on overtime"; or the key, if there is nothing better
  std::string unit;
  std::string unit_noun;      // if the value counts something with no unit: one of those
  bool only_loosens = false;  // a higher value keeps every solution
};

}  // namespace normpack::report
