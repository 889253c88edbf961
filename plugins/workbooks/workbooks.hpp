#pragma once

#include <span>
#include <string>
#include <string_view>

#include "normpack/table_format.hpp"

namespace normpack::workbooks {

void read_xlsx(std::string_view bytes, CellSink& sink);
void read_ods(std::string_view bytes, CellSink& sink);

[[nodiscard]] std::string write_xlsx(std::span<const Sheet> sheets);
[[nodiscard]] std::string write_ods(std::span<const Sheet> sheets);

}  // namespace normpack::workbooks
