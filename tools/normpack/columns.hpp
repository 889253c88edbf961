#pragma once

#include <string>
#include <vector>

namespace normpack::tool {

using Rows = std::vector<std::vector<std::string>>;

// Names on the left, then figures aligned on the right. Cells beyond the heading's are remarks.
[[nodiscard]] std::string aligned(const Rows& rows);

}  // namespace normpack::tool
