#include "base/turn.hpp"

namespace normpack::base {

std::unique_lock<std::recursive_mutex> take_turn(bool thread_safe) {
  // Never destroyed, since a program's static objects may hold components.
  static auto* const turn = new std::recursive_mutex;
  return thread_safe ? std::unique_lock<std::recursive_mutex>() : std::unique_lock(*turn);
}

}  // namespace normpack::base
