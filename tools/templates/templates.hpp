#pragma once

#include <map>
#include <string>

namespace normpack::tool {

// The text of each template, by its path in this folder.
[[nodiscard]] std::map<std::string, std::string> plugin_templates();

}  // namespace normpack::tool
