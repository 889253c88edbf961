#pragma once

#include "export/named_model.hpp"
#include "export/parts.hpp"
#include "fleet/pairs.hpp"

namespace normpack {

// The budgets on a fleet's loads, in a model whose first columns say which pairs are chosen.
void add_load_rows(NamedModel& model, TermCount& count, Run& run, const Pairs& pairs);

}  // namespace normpack
