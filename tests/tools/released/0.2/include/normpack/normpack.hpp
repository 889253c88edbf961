#pragma once

// All that a program needs to solve problems:
//
//   normpack::Registry registry;
//   registry.load_standard_plugins();
//   const normpack::Config config = normpack::load_config(registry, "config.yaml");
//   const normpack::Result result = normpack::solve(config);
//
// A plugin includes plugin.hpp and the header of its kind instead: norm.hpp, cost.hpp, system.hpp,
// reward.hpp, rule.hpp, problem.hpp, algorithm.hpp, or one in oracles/. toolkit/ holds parts to
// build it from.

#include <string_view>

#include "normpack/config.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/errors.hpp"
#include "normpack/export.hpp"
#include "normpack/objective.hpp"
#include "normpack/output_file.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/reporting.hpp"
#include "normpack/result_files.hpp"
#include "normpack/study.hpp"
#include "normpack/study_inputs.hpp"
#include "normpack/trace.hpp"
#include "normpack/usage.hpp"
#include "normpack/view.hpp"
#include "normpack/work_limit.hpp"

namespace normpack {

[[nodiscard]] std::string_view version();

}  // namespace normpack
