#pragma once

#include <functional>
#include <vector>

#include "api/study/task_queue.hpp"

namespace normpack::api {

// Makes the plan on rank 0, and spreads its tasks over the threads of all ranks.
[[nodiscard]] std::vector<StudyRow> dispatch(const ConfigSource& configs,
                                             const StudyOptions& options,
                                             const std::function<StudyPlan()>& make_plan);

}  // namespace normpack::api
