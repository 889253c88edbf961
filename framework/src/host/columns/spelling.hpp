#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "normpack/toolkit/groups.hpp"

namespace normpack::host {

// A warning of two of these distinct values that seem one, such as east and East, or 1 and 1.0. If
// `wanted` is given, by value, only of two that it tells apart.
[[nodiscard]] std::optional<std::string> look_alikes_among(std::span<const std::string> values,
                                                           const std::vector<bool>& wanted = {});

// Numbers the ids as tables spell them, which is in NFC, though a program may have set others.
// Two that become one are an InputError.
[[nodiscard]] Names numbered_ids(std::span<const std::string> ids);

}  // namespace normpack::host
