#pragma once

#include <cstddef>

#include "normpack/run.hpp"

namespace normpack::run {

inline constexpr std::size_t small_problem_size = 20'000;  // items and machines

// The seconds until the run's deadline, or 0 after it.
[[nodiscard]] double seconds_left(const Run& run);

// Whether a stop is requested, and the problem is too large to go on to a first solution all the
// same. A small one gets that even with no time at all.
[[nodiscard]] bool should_abort(const Run& run);

}  // namespace normpack::run
