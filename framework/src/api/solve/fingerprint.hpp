#pragma once

#include <cstdint>

#include "normpack/config.hpp"

namespace normpack::api {

// Differs between ranks whose bounds would not hold for each other's problems, or that would not
// end together.
[[nodiscard]] std::uint64_t fingerprint_of(const Config& config);

}  // namespace normpack::api
