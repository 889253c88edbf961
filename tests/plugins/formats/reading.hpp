#pragma once

#include <string>

#include "normpack/config.hpp"

namespace normpack::test {

// `keys` are the problem's, but for `file`, which is data.txt and holds the text. `rest` follows in
// the config.
[[nodiscard]] Config read_as(const std::string& keys, const std::string& text,
                             const std::string& rest = "");

// The reward of a solution that is proved optimal.
[[nodiscard]] double optimum_of(Config config);

// Those of its result, a line for each.
[[nodiscard]] std::string notes_of(const Config& config);

void check_unreadable(const std::string& keys, const std::string& text, const std::string& message);

}  // namespace normpack::test
