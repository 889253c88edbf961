#pragma once

#include <string>
#include <string_view>

#include "normpack/registry.hpp"

namespace normpack {

// Loads plugins that are source files. The one for files that end in `.EXT` is a plugin in
// `loaders/EXT/` of the standard plugins' folder, and is itself loaded only for such a file.
class Loader : public Component {
 public:
  static constexpr std::string_view kind = "loader";

  // Adds the file's components, which must not need this object. Several threads may call it, each
  // with a registry of its own.
  virtual void load(const std::string& file, Registry& registry) const = 0;
};

}  // namespace normpack
