#pragma once

#include <cstdlib>
#include <memory>
#include <string_view>

#include "normpack/messenger.hpp"

namespace normpack::tool {

// Null unless Open MPI's mpirun has started this process with others.
[[nodiscard]] inline std::shared_ptr<Messenger> join_ranks() {
  const char* count = std::getenv("OMPI_COMM_WORLD_SIZE");
  return count != nullptr && std::string_view(count) != "1" ? start_messenger() : nullptr;
}

}  // namespace normpack::tool
