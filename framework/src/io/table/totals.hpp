#pragma once

#include <string_view>

#include "io/table/table_data.hpp"

namespace normpack::io {

// Such as "Total", "Sum:" or "Gesamt".
[[nodiscard]] bool names_a_total(std::string_view text);
// Also as one of several words, such as "North Total".
[[nodiscard]] bool mentions_a_total(std::string_view text);

// Refuses, drops or keeps a last row that seems to sum the others, as the table's `totals` says.
// Unless it says keep, a total among the other rows is refused.
void handle_total_row(Table::Data& table);

}  // namespace normpack::io
