#pragma once

#include "mip/export/named_model.hpp"
#include "mip/export/parts.hpp"
#include "presolve/fleet/pairs.hpp"

namespace normpack::mip {

// The budgets on a fleet's loads, in a model whose first columns say which pairs are chosen.
void add_load_rows(NamedModel& model, TermCount& count, Run& run, const presolve::Pairs& pairs);

}  // namespace normpack::mip
