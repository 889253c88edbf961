#pragma once

#include "auto/general/columns.hpp"
#include "mip/formulation/program.hpp"

namespace normpack::automatic {

// Writes rows that follow from the rules, each with only an upper limit. The parts that share a
// pool are added up, and a job in a pool counts with what suits the row best among its machines.
void add_rule_rows(mip::Program& program, const RuleIndex& rules, const Columns& columns);

}  // namespace normpack::automatic
