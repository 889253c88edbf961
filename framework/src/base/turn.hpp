#pragma once

#include <mutex>

namespace normpack::base {

// The lock that is held while a component that is not thread-safe runs. One serves them all: they
// may share static data, and may call each other in any order.
[[nodiscard]] std::unique_lock<std::recursive_mutex> take_turn(bool thread_safe);

}  // namespace normpack::base
