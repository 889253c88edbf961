#pragma once

#include <cstddef>
#include <functional>

namespace normpack::parallel {

// Calls `work` with each number below `count`, on this thread and on the pool's spare ones, and
// returns when all calls have. The calls must not wait for each other.
void side_by_side(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace normpack::parallel
