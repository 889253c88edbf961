#pragma once

#include <vector>

#include "normpack/reporting.hpp"
#include "normpack/table.hpp"

namespace normpack::api {

// By row: the columns x and y, or the longitude and the latitude in degrees.
[[nodiscard]] std::vector<Coordinates::Point> coordinates_in(const Table& table,
                                                             bool is_geographic);

}  // namespace normpack::api
