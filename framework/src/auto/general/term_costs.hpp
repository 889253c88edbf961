#pragma once

#include "auto/general/constraints.hpp"

namespace normpack::automatic {

// For the terms on one vector that weigh something. Norms that are not ordered are read off at the
// incumbent, if there is one.
[[nodiscard]] std::vector<TermCost> term_costs(const model::Model& model, Index vector,
                                               const Solution* incumbent);

}  // namespace normpack::automatic
