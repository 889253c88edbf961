#pragma once

#include <cstddef>
#include <cstdint>

namespace normpack::contracts {

struct Effort {
  std::uint64_t seed = 0;
  std::size_t rounds = 300;  // cases for each sample
};

}  // namespace normpack::contracts
