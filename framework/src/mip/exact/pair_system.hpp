#pragma once

#include <memory>

#include "presolve/fleet/pairs.hpp"

namespace normpack::mip {

// The sets of pairs, by their numbers, that hold no job twice and that each machine's system
// allows. The fleet and the pairs must outlive it.
[[nodiscard]] std::shared_ptr<const IndependenceSystem> pair_system(const Fleet& fleet,
                                                                    const presolve::Pairs& pairs);

}  // namespace normpack::mip
