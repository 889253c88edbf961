#pragma once

#include <memory>
#include <string>
#include <vector>

#include "normpack/algorithm.hpp"

namespace normpack::api {

// A config's warnings travel with its algorithm, since the layout of Config has no room for them.
[[nodiscard]] std::shared_ptr<const Algorithm> with_warnings(
    std::shared_ptr<const Algorithm> algorithm, std::vector<std::string> warnings);
[[nodiscard]] std::vector<std::string> warnings_of(const Algorithm& algorithm);

}  // namespace normpack::api
