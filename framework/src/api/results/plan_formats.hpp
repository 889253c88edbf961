#pragma once

#include "io/table/formats.hpp"
#include "normpack/config.hpp"

// The table formats in which a config's plans are written and read.
namespace normpack::api {

// Makes each of the registry's now, since a config outlives its registry.
[[nodiscard]] io::TableFormats lasting_formats(const Registry& registry);

[[nodiscard]] io::TableFormats formats_of(const Config& config);

}  // namespace normpack::api
