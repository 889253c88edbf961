#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/table.hpp"

namespace normpack::host {

// Looks among a column's lists for a name that is itself a list, with the wrong separator. "crane,
// dock" beside "crane" is an InputError, as it would hide their clash. Other marks, as in
// "crane/dock", may belong to a name, and give the warning that is returned.
[[nodiscard]] std::optional<std::string> check_separators(
    const Table& table, const std::string& column,
    const std::vector<std::vector<std::string_view>>& lists);

}  // namespace normpack::host
