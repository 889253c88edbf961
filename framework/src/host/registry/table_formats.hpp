#pragma once

#include "io/table/formats.hpp"
#include "normpack/registry.hpp"

namespace normpack::host {

// The registry must outlive the answer.
[[nodiscard]] io::TableFormats table_formats(const Registry& registry);

}  // namespace normpack::host
