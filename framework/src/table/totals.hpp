#pragma once

#include <string_view>

#include "table/table_data.hpp"

namespace normpack {

// Such as "Total", "Sum:" or "Gesamt".
[[nodiscard]] bool names_a_total(std::string_view text);

// Refuses, drops or keeps a last row that seems to sum the others, as the table's `totals` says.
void settle_total_row(Table::Data& table);

}  // namespace normpack
