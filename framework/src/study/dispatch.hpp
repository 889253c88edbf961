#pragma once

#include <functional>
#include <vector>

#include "study/ledger.hpp"

namespace normpack {

// Makes the plan on rank 0, and spreads its errands over the threads of all ranks.
[[nodiscard]] std::vector<StudyRow> dispatch(const Registry& registry, const StudyOptions& options,
                                             const std::function<StudyPlan()>& make_plan);

}  // namespace normpack
