#pragma once

#include "mip/formulation/program.hpp"

namespace normpack::mip {

// Writes the rows that serve a job at most once, and those that the systems list. Returns all of
// these rules as one system on the columns, which finds the other rows; null if none can bind.
[[nodiscard]] std::shared_ptr<const IndependenceSystem> add_system_rows(Program& program);

}  // namespace normpack::mip
