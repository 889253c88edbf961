#pragma once

#include <array>
#include <vector>

#include "normpack/reporting.hpp"
#include "normpack/table.hpp"

namespace normpack::api {

inline constexpr std::array latitude_names{"latitude", "lat"};
inline constexpr std::array longitude_names{"longitude", "lon", "lng", "long"};

// By row: the columns x and y, or the longitude and the latitude in degrees.
[[nodiscard]] std::vector<Coordinates::Point> coordinates_in(const Table& table,
                                                             bool is_geographic);

}  // namespace normpack::api
