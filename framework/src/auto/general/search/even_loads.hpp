#pragma once

#include "normpack/run.hpp"

namespace normpack::automatic {

// Breaks the incumbent's ties towards even loads, if the objective sees any. A job moves to the
// emptiest machine that takes it, if that stays below its own, nothing breaks and the objective
// does not rise. It takes a short time even after a stop, but none after a cancel.
void even_out_loads(Run& run);

}  // namespace normpack::automatic
