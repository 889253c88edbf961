#pragma once

#include <string_view>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/config.hpp"

namespace normpack {

// A norm's declaration of that name, which is listed as a capability.
inline constexpr std::string_view true_norm_name = "is_true_norm";

// The `capability_name` of each that the component offers.
[[nodiscard]] std::vector<std::string_view> capabilities_of(const Component& component);

// The same for each of the config's `parts`. Empty if its algorithm has been replaced.
[[nodiscard]] std::vector<std::vector<std::string_view>> capabilities_of_parts(
    const Config& config);

// Starts each of a result's notes that names a component and a capability that it lacks.
inline constexpr std::string_view advice_opening = "auto was held back by ";

}  // namespace normpack
