#pragma once

#include <string>

#include "mip/export/named_model.hpp"

// Each number is the shortest text that reads back as the same double. The model needs a column,
// and each row a term.
namespace normpack::mip {

[[nodiscard]] std::string lp_text(const NamedModel& model);
[[nodiscard]] std::string mps_text(const NamedModel& model);

}  // namespace normpack::mip
