#pragma once

#include <string_view>

#include "normpack/table_format.hpp"

namespace normpack::json_tables {

// Each element of a list, or member of an object, is a row, and a member's name is its `id`. A row
// is an object of cells, or one value, its `size`.
void read_json_table(std::string_view text, CellSink& sink);

}  // namespace normpack::json_tables
