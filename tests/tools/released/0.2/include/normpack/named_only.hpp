#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "normpack/registry.hpp"

namespace normpack {

// Makes a component that has been added one that is never a default, however good its factor. Its
// factory then runs only where a config names it.
void set_named_only(Registry& registry, std::string_view kind, const std::string& name);

[[nodiscard]] bool is_named_only(const Registry& registry, const Registry::Entry& entry);

// Registry::add, for a component that is never a default.
template <class Interface>
void add_named_only(Registry& registry, Description description,
                    std::function<std::shared_ptr<Interface>(const Arguments&)> factory) {
  const std::string name = description.name;
  registry.add<Interface>(std::move(description), std::move(factory));
  set_named_only(registry, Interface::kind, name);
}

// The capability of a component that is no default for the problem that it was made for.
class NamedOnly {
 public:
  static constexpr std::string_view capability_name = "named_only";

  virtual ~NamedOnly() = default;
};

}  // namespace normpack
