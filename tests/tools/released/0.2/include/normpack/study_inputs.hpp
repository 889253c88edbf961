#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "normpack/study.hpp"

namespace normpack {

// Configs and tables in memory. Each stands in for the file of its name. Every rank needs them all.
struct StudyInputs {
  std::map<std::string, Value, std::less<>> configs = {};
  NamedTables tables = {};
};

[[nodiscard]] std::vector<StudyRow> run_study(const Registry& registry, const Sweep& sweep,
                                              const StudyOptions& options,
                                              const StudyInputs& inputs);
[[nodiscard]] std::vector<StudyRow> run_study(const Registry& registry,
                                              const Comparison& comparison,
                                              const StudyOptions& options,
                                              const StudyInputs& inputs);

}  // namespace normpack
