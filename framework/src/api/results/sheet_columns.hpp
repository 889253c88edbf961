#pragma once

#include <limits>
#include <span>
#include <string>
#include <string_view>

#include "api/results/plan_columns.hpp"

namespace normpack::api {

inline constexpr double empty_cell = std::numeric_limits<double>::quiet_NaN();

// Those rows of a column of ids, of numbers or of the input. Ids are text. One of the input's has
// numbers if all its cells are numbers, and none could be a code such as 007.
[[nodiscard]] Table::Column sheet_column(const PlanColumn& column, const Table& input,
                                         std::span<const std::string> ids,
                                         std::span<const Index> rows);

}  // namespace normpack::api
