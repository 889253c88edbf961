#pragma once

#include <cstdint>

#include "normpack/algorithm.hpp"

namespace normpack::run {

// The limit that with_work_limit has put on the algorithm, or else `unlimited_work`.
[[nodiscard]] std::uint64_t work_limit_of(const Algorithm& algorithm);

}  // namespace normpack::run
