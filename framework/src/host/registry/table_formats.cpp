#include "host/registry/table_formats.hpp"

#include <algorithm>

#include "host/registry/registry_state.hpp"

namespace normpack::host {

io::TableFormats table_formats(const Registry& registry) {
  io::TableFormats formats{
      .make = [&registry](const Value& name) { return registry.make<TableFormat>(name); }};
  for (const auto& [key, entry] : Registry::State::of(registry).entries) {
    if (entry.kind == TableFormat::kind &&
        std::ranges::none_of(entry.description.parameters, &Parameter::is_required)) {
      formats.names.push_back(entry.description.name);
    }
  }
  return formats;
}

}  // namespace normpack::host
